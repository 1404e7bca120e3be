//! Automata as people give them: with their own state names and their own alphabet.

mod builder;
mod names;

pub(crate) use self::builder::Builder;
pub(crate) use self::names::Names;
use crate::charset::CharSet;
use crate::graph::{Edge, Tag};
use crate::nfa::Nfa;

#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub(crate) nfa: Nfa,
    /// One for each state.
    pub(crate) names: Names,
    /// The states from this one on were not in the file: they lie within long labels.
    pub(crate) declared_states: usize,
    /// Every symbol that the file mentions, whether or not an edge reads it.
    pub(crate) alphabet: CharSet,
}

impl Machine {
    /// The machine without its symbols outside `universe`.
    pub(crate) fn restricted(self, universe: &CharSet) -> Self {
        let alphabet = self.alphabet.intersection(universe);
        Self { nfa: self.nfa.restricted(universe), alphabet, ..self }
    }

    /// The machine for the strings over `universe` that have a part which this one accepts.
    pub(crate) fn searching(mut self, universe: &CharSet) -> Self {
        let label = self.nfa.label(universe);
        let graph = &mut self.nfa.graph;
        let accepting: Vec<_> = graph.states().filter(|&state| graph.accepts(state)).collect();
        let before = graph.add_state(None, []);
        let after = graph.add_state(Some(Tag::ACCEPT), []);
        let starts = std::mem::replace(&mut graph.starts, vec![before]);
        let enter = starts.into_iter().map(Edge::epsilon);
        graph.set_edges(before, enter.chain([Edge { label, to: before }]));
        graph.set_edges(after, [Edge { label, to: after }]);
        for state in accepting {
            let edges = [graph.edges(state), &[Edge::epsilon(after)]].concat();
            graph.set_edges(state, edges);
            graph.set_tag(state, None);
        }
        self.names.push("~before");
        self.names.push("~after");
        Self { alphabet: universe.clone(), ..self }
    }
}
