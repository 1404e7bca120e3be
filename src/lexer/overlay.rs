//! Runs several automata side by side. Their product is the subset construction of their union.

use crate::base::charset::{CharSet, MARKER};
use crate::base::error::Result;
use crate::base::graph::{Edge, StateId, Tag};
use crate::base::limits::Budget;
use crate::base::method::Method;
use crate::dfa::{self, Dfa};
use crate::nfa::Nfa;
use crate::syntax::Expr;

/// What a layer makes of the marker between a token and its trailing context.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Markers {
    /// It reads them where its automaton does.
    Kept,
    /// Its automaton has none, and lets those of other layers pass.
    Ignored,
    /// Its automaton's markers read nothing.
    Erased,
}

/// Layers keep their states' tags apart by the `retag` that they are added with.
#[derive(Default)]
pub(crate) struct Overlay {
    pub(crate) nfa: Nfa,
}

impl Overlay {
    /// Copies what can be reached from `roots`, and gives their new numbers.
    pub(crate) fn add(
        &mut self,
        dfa: &Dfa,
        roots: &[StateId],
        markers: Markers,
        retag: impl Fn(Tag) -> Tag,
    ) -> Vec<StateId> {
        let nfa = &mut self.nfa;
        let (order, _) = dfa.graph.breadth_first(roots.iter().copied());
        let mut number = vec![StateId::DEAD; dfa.graph.state_count()];
        for (state, index) in order.iter().zip(nfa.graph.state_count()..) {
            number[state.index()] = StateId::new(index);
        }
        let passing = (markers == Markers::Ignored).then(|| nfa.label(&CharSet::single(MARKER)));
        let mut labels = vec![None; dfa.classes.len()];
        let mut edges = Vec::new();
        for &state in &order {
            for edge in dfa.graph.edges(state) {
                let (class, to) = (dfa.class(edge.label), number[edge.to.index()]);
                edges.push(match markers == Markers::Erased && class.contains(MARKER) {
                    true => Edge::epsilon(to),
                    false => Edge {
                        label: *labels[edge.label.index()].get_or_insert_with(|| nfa.label(class)),
                        to,
                    },
                });
            }
            if let Some(label) = passing {
                edges.push(Edge { label, to: number[state.index()] });
            }
            nfa.graph.add_state(dfa.graph.tag(state).map(&retag), edges.drain(..));
        }
        roots
            .iter()
            .map(|root| number.get(root.index()).copied().unwrap_or(StateId::DEAD))
            .collect()
    }

    /// Adds the strings of `dfa`, each followed by one of `context`, and gives their start.
    pub(crate) fn add_followed_by(
        &mut self,
        dfa: &Dfa,
        context: &Expr,
        tag: Tag,
        budget: &Budget,
    ) -> Result<StateId> {
        let context = dfa::of_expr(context, budget)?;
        let joint = self.add(&context, &context.graph.starts, Markers::Kept, |_| tag)[0];
        let first_new = self.nfa.graph.state_count();
        let start = self.add(dfa, &dfa.graph.starts, Markers::Kept, |_| tag)[0];
        let graph = &mut self.nfa.graph;
        for state in graph.states().skip(first_new) {
            if graph.accepts(state) {
                let onward = (joint != StateId::DEAD).then(|| Edge::epsilon(joint));
                let edges: Vec<_> = graph.edges(state).iter().copied().chain(onward).collect();
                graph.set_edges(state, edges);
                graph.set_tag(state, None);
            }
        }
        Ok(start)
    }

    /// Adds a start from which the layers run, each from one of `roots`.
    pub(crate) fn start_at(&mut self, roots: impl IntoIterator<Item = StateId>) {
        let live = roots.into_iter().filter(|&root| root != StateId::DEAD);
        let start = self.nfa.graph.add_state(None, live.map(Edge::epsilon));
        self.nfa.graph.starts.push(start);
    }

    pub(crate) fn minimal(
        &self,
        choose_tag: impl FnMut(&[Tag]) -> Option<Tag>,
        budget: &Budget,
    ) -> Result<Dfa> {
        Ok(dfa::minimal(&self.nfa, choose_tag, Method::Fast, budget)?.dfa)
    }
}
