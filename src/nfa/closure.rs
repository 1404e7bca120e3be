//! The ε-closure of a set of states.

use crate::base::graph::{Edge, Graph, StateId, Tag};

/// The last closure taken, and the memory to take the next one.
#[derive(Clone, Debug)]
pub(crate) struct Closure {
    /// The members.
    pub(crate) states: Vec<StateId>,
    /// The members' edges that read something.
    pub(crate) edges: Vec<Edge>,
    /// The tags of the accepting members, in no order.
    pub(crate) tags: Vec<Tag>,
    is_member: Vec<bool>,
}

impl Closure {
    pub(crate) fn new(graph: &Graph) -> Self {
        Self {
            states: Vec::with_capacity(16),
            edges: Vec::with_capacity(16),
            tags: Vec::new(),
            is_member: vec![false; graph.state_count()],
        }
    }

    /// Takes the closure of `roots`. If it holds `universal`, that one state stands for it all.
    #[inline]
    pub(crate) fn take(&mut self, graph: &Graph, roots: &[StateId], universal: Option<StateId>) {
        self.follow(graph, roots);
        if let Some(universal) = universal.filter(|state| self.is_member[state.index()]) {
            self.follow(graph, &[universal]);
        }
    }

    #[inline]
    fn follow(&mut self, graph: &Graph, roots: &[StateId]) {
        for state in &self.states {
            self.is_member[state.index()] = false;
        }
        self.states.clear();
        self.edges.clear();
        self.tags.clear();
        roots.iter().for_each(|&root| self.add(root));
        let mut next = 0;
        while let Some(&state) = self.states.get(next) {
            next += 1;
            if let Some(tag) = graph.tag(state) {
                self.tags.push(tag);
            }
            for &edge in graph.edges(state) {
                if edge.is_epsilon() { self.add(edge.to) } else { self.edges.push(edge) }
            }
        }
    }

    #[inline]
    fn add(&mut self, state: StateId) {
        if let Some(is_member @ false) = self.is_member.get_mut(state.index()) {
            *is_member = true;
            self.states.push(state);
        }
    }

    /// The work that the last closure took.
    pub(crate) fn work(&self) -> usize {
        self.states.len() + self.edges.len()
    }
}
