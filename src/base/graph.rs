//! The flat storage that every automaton shares.
//!
//! Labels are numbers. What they stand for, character sets or sets of symbols, is the business
//! of the graph's owner.

use std::num::NonZeroU32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct StateId(u32);

impl StateId {
    /// No state: where a missing edge leads. It sorts after all others.
    pub(crate) const DEAD: Self = Self(u32::MAX);

    pub(crate) const fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LabelId(u32);

impl LabelId {
    /// The label of an edge that reads nothing.
    pub(crate) const EPSILON: Self = Self(u32::MAX);

    pub(crate) const fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an accepting state accepts as: a lexer's rule or token, or just [`Tag::ACCEPT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Tag(NonZeroU32);

impl Tag {
    pub(crate) const ACCEPT: Self = Self::new(0);

    pub(crate) const fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub(crate) const fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub(crate) label: LabelId,
    pub(crate) to: StateId,
}

impl Edge {
    pub(crate) fn epsilon(to: StateId) -> Self {
        Self { label: LabelId::EPSILON, to }
    }

    pub(crate) fn is_epsilon(self) -> bool {
        self.label == LabelId::EPSILON
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct State {
    first_edge: u32,
    end_edge: u32,
    tag: Option<Tag>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Graph {
    states: Vec<State>,
    edges: Vec<Edge>,
    /// One for a language, one for each mode of a lexer. Any may be [`StateId::DEAD`].
    pub(crate) starts: Vec<StateId>,
}

impl Graph {
    pub(crate) fn with_capacity(states: usize, edges: usize) -> Self {
        Self {
            states: Vec::with_capacity(states),
            edges: Vec::with_capacity(edges),
            starts: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn add_state(
        &mut self,
        tag: Option<Tag>,
        edges: impl IntoIterator<Item = Edge>,
    ) -> StateId {
        let first_edge = self.edges.len() as u32;
        // Most states have so few edges that a call to copy them would cost more.
        edges.into_iter().for_each(|edge| self.edges.push(edge));
        self.states.push(State { first_edge, end_edge: self.edges.len() as u32, tag });
        StateId::new(self.states.len() - 1)
    }

    /// Replaces the edges of a state. The old ones stay in memory, so this is for filling in a
    /// state that was added without any.
    pub(crate) fn set_edges(&mut self, state: StateId, edges: impl IntoIterator<Item = Edge>) {
        let state = &mut self.states[state.index()];
        state.first_edge = self.edges.len() as u32;
        self.edges.extend(edges);
        state.end_edge = self.edges.len() as u32;
    }

    pub(crate) fn set_tag(&mut self, state: StateId, tag: Option<Tag>) {
        self.states[state.index()].tag = tag;
    }

    pub(crate) fn state_count(&self) -> usize {
        self.states.len()
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub(crate) fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// The first start state.
    pub(crate) fn start(&self) -> StateId {
        self.starts.first().copied().unwrap_or(StateId::DEAD)
    }

    /// The dead state has none.
    #[inline]
    pub(crate) fn edges(&self, state: StateId) -> &[Edge] {
        match self.states.get(state.index()) {
            Some(state) => &self.edges[state.first_edge as usize..state.end_edge as usize],
            None => &[],
        }
    }

    /// `None` for a state that does not accept, such as the dead one.
    #[inline]
    pub(crate) fn tag(&self, state: StateId) -> Option<Tag> {
        self.states.get(state.index())?.tag
    }

    pub(crate) fn accepts(&self, state: StateId) -> bool {
        self.tag(state).is_some()
    }

    pub(crate) fn map_edges(&self, change: impl FnMut(Edge) -> Edge) -> Self {
        let edges = self.edges.iter().copied().map(change).collect();
        Self { states: self.states.clone(), edges, starts: self.starts.clone() }
    }

    fn for_each_edge(&self, visit: impl FnMut(&Edge)) {
        self.states().flat_map(|state| self.edges(state)).for_each(visit);
    }

    /// The same states with every edge turned round, and no start.
    pub(crate) fn reversed(&self) -> Self {
        let mut states: Vec<State> =
            self.states.iter().map(|state| State { end_edge: 0, ..*state }).collect();
        self.for_each_edge(|edge| states[edge.to.index()].end_edge += 1);
        let mut total = 0;
        for state in &mut states {
            let count = state.end_edge;
            (state.first_edge, state.end_edge) = (total, total);
            total += count;
        }
        let mut edges = vec![Edge::epsilon(StateId::DEAD); total as usize];
        for from in self.states() {
            for edge in self.edges(from) {
                let end = &mut states[edge.to.index()].end_edge;
                edges[*end as usize] = Edge { label: edge.label, to: from };
                *end += 1;
            }
        }
        Self { states, edges, starts: Vec::new() }
    }

    /// The states that can be reached from `roots`, breadth first, and for every state the
    /// number of edges from the nearest root, or `u32::MAX`.
    pub(crate) fn breadth_first(
        &self,
        roots: impl IntoIterator<Item = StateId>,
    ) -> (Vec<StateId>, Vec<u32>) {
        let mut order = Vec::with_capacity(self.states.len());
        let mut distance = vec![u32::MAX; self.states.len()];
        for root in roots {
            if distance.get(root.index()) == Some(&u32::MAX) {
                distance[root.index()] = 0;
                order.push(root);
            }
        }
        let mut next = 0;
        while let Some(&state) = order.get(next) {
            next += 1;
            for edge in self.edges(state) {
                if distance[edge.to.index()] == u32::MAX {
                    distance[edge.to.index()] = distance[state.index()] + 1;
                    order.push(edge.to);
                }
            }
        }
        (order, distance)
    }

    /// For each state, the number of edges to the nearest accepting one, or `u32::MAX`.
    pub(crate) fn distances_to_acceptance(&self) -> Vec<u32> {
        let accepting = self.states().filter(|&state| self.accepts(state));
        let (_, distances) = self.reversed().breadth_first(accepting);
        distances
    }

    /// The states that no cycle leads to, each before its successors.
    pub(crate) fn before_cycles(&self) -> Vec<StateId> {
        let mut incoming = vec![0u32; self.state_count()];
        self.for_each_edge(|edge| incoming[edge.to.index()] += 1);
        let mut order = Vec::with_capacity(self.state_count());
        order.extend(self.states().filter(|state| incoming[state.index()] == 0));
        let mut next = 0;
        while let Some(&state) = order.get(next) {
            next += 1;
            for edge in self.edges(state) {
                incoming[edge.to.index()] -= 1;
                if incoming[edge.to.index()] == 0 {
                    order.push(edge.to);
                }
            }
        }
        order
    }

    /// For each state, the length of the longest path from it that enters only `allowed` states;
    /// `None` where there is no longest. `incoming` is this graph reversed.
    pub(crate) fn longest_paths(
        &self,
        incoming: &Self,
        allowed: impl Fn(StateId) -> bool,
    ) -> Vec<Option<u32>> {
        let onward = |state| self.edges(state).iter().filter(|edge| allowed(edge.to)).count();
        let mut open_edges: Vec<_> = self.states().map(onward).collect();
        let mut settled: Vec<_> = self.states().filter(|s| open_edges[s.index()] == 0).collect();
        let mut length = vec![0; self.states.len()];
        while let Some(state) = settled.pop() {
            if !allowed(state) {
                continue;
            }
            for before in incoming.edges(state).iter().map(|edge| edge.to) {
                length[before.index()] = length[before.index()].max(length[state.index()] + 1);
                open_edges[before.index()] -= 1;
                if open_edges[before.index()] == 0 {
                    settled.push(before);
                }
            }
        }
        length
            .into_iter()
            .zip(open_edges)
            .map(|(length, open)| (open == 0).then_some(length))
            .collect()
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        size_of_val(&*self.states) + size_of_val(&*self.edges)
    }
}
