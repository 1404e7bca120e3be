//! Other automata that are made from an NFA without subsets.

use super::automaton::{Hints, Nfa};
use super::closure::Closure;
use crate::base::charset::{CharSet, MARKER};
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, Tag};
use crate::base::limits::Budget;

impl Nfa {
    /// For the reversed strings.
    pub(crate) fn reversed(&self) -> Self {
        let mut graph = self.graph.reversed();
        let ends = self.graph.states().filter(|&state| self.graph.accepts(state));
        for state in self.graph.states() {
            graph.set_tag(state, self.graph.starts.contains(&state).then_some(Tag::ACCEPT));
        }
        graph.starts = vec![graph.add_state(None, ends.map(Edge::epsilon))];
        Self { graph, classes: self.classes.clone(), hints: Hints::default() }
    }

    /// For the strings, with any markers, that this deterministic automaton rejects.
    pub(super) fn complemented(mut self) -> Self {
        let sink = self.graph.add_state(None, []);
        for state in self.graph.states() {
            let mut edges = self.graph.edges(state).to_vec();
            let read = CharSet::union_of(edges.iter().map(|edge| self.class(edge.label)));
            // No complement holds the marker.
            let marker =
                if read.contains(MARKER) { CharSet::EMPTY } else { CharSet::single(MARKER) };
            for unread in [read.complement(), marker].iter().filter(|set| !set.is_empty()) {
                edges.push(Edge { label: self.label(unread), to: sink });
            }
            self.graph.set_edges(state, edges);
            self.graph.set_tag(state, (!self.graph.accepts(state)).then_some(Tag::ACCEPT));
        }
        self.graph.starts = vec![self.graph.start().min(sink)];
        self
    }

    /// With the same states, each of which has the edges of its ε-closure.
    pub(super) fn without_epsilon(self, budget: &Budget) -> Result<Self> {
        let (mut graph, mut closure) = (Graph::default(), Closure::new(&self.graph));
        let mut memory = budget.reserve(0)?;
        for state in self.graph.states() {
            closure.take(&self.graph, &[state], self.hints.universal);
            graph.add_state(closure.tags.first().copied(), closure.edges.iter().copied());
            budget.spend(closure.work())?;
            memory.resize(graph.heap_bytes())?;
        }
        graph.starts.clone_from(&self.graph.starts);
        Ok(Self { graph, ..self })
    }

    /// With the same states, but no edge into one that accepts nothing.
    pub(super) fn trimmed(self) -> Self {
        let distances = self.graph.distances_to_acceptance();
        let mut graph = Graph::with_capacity(self.graph.state_count(), self.graph.edge_count());
        for state in self.graph.states() {
            let edges = self.graph.edges(state).iter().copied();
            graph.add_state(
                self.graph.tag(state),
                edges.filter(|edge| distances[edge.to.index()] != u32::MAX),
            );
        }
        graph.starts.clone_from(&self.graph.starts);
        Self { graph, ..self }
    }
}
