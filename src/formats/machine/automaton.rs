//! An automaton with named states.

use super::names::Names;
use crate::base::charset::CharSet;
use crate::base::graph::{Edge, Graph, Tag};
use crate::dfa::reachable_part;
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
    /// It is no longer as it was given: see [`searching`](Self::searching).
    pub(crate) is_for_search: bool,
}

impl Machine {
    /// The part of an automaton that can be reached, with its states numbered breadth first.
    pub(crate) fn numbered(nfa: &Nfa) -> Self {
        let (reachable, _) = reachable_part(&nfa.graph);
        Self::with_numbers(without_idle_labels(&reachable, nfa))
    }

    /// The automaton with the numbers of its states as their names.
    pub(crate) fn with_numbers(nfa: Nfa) -> Self {
        let names: Names = nfa.graph.states().map(|state| state.index().to_string()).collect();
        Self {
            alphabet: CharSet::union_of(&nfa.classes),
            declared_states: names.len(),
            names,
            nfa,
            is_for_search: false,
        }
    }

    /// The machine without its symbols outside `universe`.
    pub(crate) fn restricted(self, universe: &CharSet) -> Self {
        let alphabet = self.alphabet.intersection(universe);
        let nfa = self.nfa.restricted(universe);
        Self { nfa: without_idle_labels(&nfa.graph, &nfa), alphabet, ..self }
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
        Self { alphabet: universe.clone(), is_for_search: true, ..self }
    }
}

/// `graph`, labelled as in `labeled`, without the edges that read no character and the classes
/// that no edge reads.
fn without_idle_labels(graph: &Graph, labeled: &Nfa) -> Nfa {
    let mut nfa = Nfa::default();
    for state in graph.states() {
        let mut edges = Vec::new();
        for &edge in graph.edges(state) {
            if edge.is_epsilon() {
                edges.push(edge);
            } else if !labeled.class(edge.label).is_empty() {
                edges.push(Edge { label: nfa.label(labeled.class(edge.label)), ..edge });
            }
        }
        nfa.graph.add_state(graph.tag(state), edges);
    }
    nfa.graph.starts.clone_from(&graph.starts);
    nfa
}
