//! The texts on which some run passes a slot, whether or not that run is the engine's.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::automaton::{OrderedNfa, RunMark, Slot};
use crate::base::charset::{CharSet, CodePoint, MARKER};
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, LabelId, StateId};
use crate::base::limits::Budget;
use crate::base::placed::PlacedText;
use crate::nfa::automaton::{Nfa, Rank};
use crate::nfa::utf16;
use crate::syntax::Unit;

type StateSet = IndexSet<StateId, FxBuildHasher>;

pub(crate) struct Passages<'a> {
    ordered: &'a OrderedNfa,
    universe: &'a CharSet,
    incoming: Graph,
    /// For each state, the fewest edges from the start, and to an accepting state.
    from_start: Vec<u32>,
    to_end: Vec<u32>,
    /// The states that set each slot and lie on some run.
    setters: FxHashMap<Slot, Vec<StateId>>,
}

impl<'a> Passages<'a> {
    pub(crate) fn new(ordered: &'a OrderedNfa, universe: &'a CharSet) -> Self {
        let graph = &ordered.nfa.graph;
        let incoming = graph.reversed();
        let (reached, from_start) = graph.breadth_first([graph.start()]);
        let (_, to_end) =
            incoming.breadth_first(graph.states().filter(|&state| graph.accepts(state)));
        let mut setters: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for state in reached.into_iter().filter(|state| to_end[state.index()] != u32::MAX) {
            if let Some(RunMark::Set(slot)) = ordered.mark(state) {
                setters.entry(slot).or_default().push(state);
            }
        }
        Self { ordered, universe, incoming, from_start, to_end, setters }
    }

    /// One such text, if the shortest path through the slot spells one. It costs only its length.
    pub(crate) fn guess(&self, slot: Slot) -> Option<PlacedText> {
        let setter = *self.setters.get(&slot)?.first()?;
        let mut input = self.descend(&self.incoming, &self.from_start, setter)?;
        input.reverse();
        input.extend(self.descend(&self.ordered.nfa.graph, &self.to_end, setter)?);
        if self.ordered.unit == Unit::Utf16 {
            input = utf16::joined_units(&input)?;
        }
        let is_text = input.iter().all(|&c| c == MARKER || self.universe.contains(c));
        is_text.then(|| PlacedText::from_marked(&input))
    }

    /// What is read on a way from `state` to where the distance is 0.
    fn descend(
        &self,
        graph: &Graph,
        distance: &[u32],
        mut state: StateId,
    ) -> Option<Vec<CodePoint>> {
        let mut read = Vec::new();
        while let Some(nearer) = distance[state.index()].checked_sub(1) {
            let edge =
                graph.edges(state).iter().find(|edge| distance[edge.to.index()] == nearer)?;
            if !edge.is_epsilon() {
                let class = self.ordered.nfa.class(edge.label);
                read.push(class.intersection(self.universe).first().or_else(|| class.first())?);
            }
            state = edge.to;
        }
        Some(read)
    }

    /// All such texts. Its states are those that lead to the slot, and then those that follow it.
    pub(crate) fn automaton(&self, slot: Slot, budget: &Budget) -> Result<Nfa> {
        let Nfa { graph, hints, .. } = &self.ordered.nfa;
        let setters = self.setters.get(&slot).map_or(&[][..], Vec::as_slice);
        let [before, after] = [&self.incoming, graph].map(|graph| reachable(graph, setters));
        budget.spend(4 * (before.len() + after.len()))?;
        let number = |own: StateId, has_passed: bool| match has_passed {
            false => before.get_index_of(&own).map(StateId::new),
            true => after.get_index_of(&own).map(|index| StateId::new(before.len() + index)),
        };
        let mut nfa = Nfa::default();
        let mut edges = Vec::new();
        for (states, is_after) in [(&before, false), (&after, true)] {
            for &state in states {
                let has_passed = is_after || self.ordered.mark(state) == Some(RunMark::Set(slot));
                for edge in graph.edges(state) {
                    let Some(to) = number(edge.to, has_passed) else { continue };
                    let label = match edge.is_epsilon() {
                        true => LabelId::EPSILON,
                        false => nfa.label(self.ordered.nfa.class(edge.label)),
                    };
                    edges.push(Edge { label, to });
                }
                nfa.graph.add_state(graph.tag(state).filter(|_| is_after), edges.drain(..));
                let own_family =
                    |rank: Rank| Rank { family: 2 * rank.family + u32::from(is_after), ..rank };
                nfa.hints.ranks.push(hints.rank(state).map(own_family));
            }
        }
        let start = number(graph.start(), false).unwrap_or_else(|| nfa.graph.add_state(None, []));
        nfa.graph.starts.push(start);
        nfa.hints.universal = hints.universal.and_then(|state| number(state, true));
        if self.ordered.unit == Unit::Utf16 {
            nfa = utf16::join_surrogates(nfa, budget)?;
        }
        Ok(nfa.restricted(self.universe))
    }
}

/// It costs only as much as it finds, which in a long list of words is little.
fn reachable(graph: &Graph, roots: &[StateId]) -> StateSet {
    let mut states: StateSet = roots.iter().copied().collect();
    let mut next = 0;
    while let Some(&state) = states.get_index(next) {
        states.extend(graph.edges(state).iter().map(|edge| edge.to));
        next += 1;
    }
    states
}
