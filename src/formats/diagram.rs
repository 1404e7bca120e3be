//! What the writers draw: a DFA or an NFA, with one start.

use std::borrow::Cow;

use crate::charset::CharSet;
use crate::class_name::ClassNamer;
use crate::dfa::Dfa;
use crate::error::Result;
use crate::graph::{Edge, Graph, LabelId, StateId};
use crate::limits::{Budget, Reservation};
use crate::nfa::Nfa;

pub(crate) struct Diagram<'a> {
    pub(crate) graph: Cow<'a, Graph>,
    pub(crate) classes: Cow<'a, [CharSet]>,
}

/// The text of each label.
pub(crate) struct LabelTexts<'b> {
    texts: Vec<String>,
    /// Some text names a Unicode class, so it means what it does only in one Unicode version.
    pub(crate) uses_unicode_names: bool,
    _output: Reservation<'b>,
}

impl<'a> Diagram<'a> {
    pub(crate) fn of_dfa(dfa: &'a Dfa) -> Self {
        Self { graph: Cow::Borrowed(&dfa.graph), classes: Cow::Borrowed(&dfa.classes) }
    }

    /// The reachable part of an NFA, numbered breadth first.
    pub(crate) fn of_nfa(nfa: &Nfa) -> Self {
        let (order, _) = nfa.graph.breadth_first([nfa.graph.start()]);
        let mut number = vec![StateId::DEAD; nfa.graph.state_count()];
        for (index, state) in order.iter().enumerate() {
            number[state.index()] = StateId::new(index);
        }
        let mut drawn = Nfa::default();
        for &state in &order {
            let mut edges = Vec::new();
            for edge in nfa.graph.edges(state) {
                let to = number[edge.to.index()];
                if edge.is_epsilon() {
                    edges.push(Edge::epsilon(to));
                } else if !nfa.class(edge.label).is_empty() {
                    edges.push(Edge { label: drawn.label(nfa.class(edge.label)), to });
                }
            }
            drawn.graph.add_state(nfa.graph.tag(state), edges);
        }
        drawn.graph.starts.extend(order.first().map(|_| StateId::new(0)));
        Self { graph: Cow::Owned(drawn.graph), classes: drawn.classes.into_iter().collect() }
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = (StateId, Edge)> {
        let from = |state| self.graph.edges(state).iter().map(move |&edge| (state, edge));
        self.graph.states().flat_map(from)
    }

    /// Names the labels, passes each through `escape`, and reserves memory for the output.
    pub(crate) fn label_texts<'b>(
        &self,
        escape: impl Fn(&str) -> String,
        budget: &'b Budget,
    ) -> Result<LabelTexts<'b>> {
        let mut namer = ClassNamer::default();
        let mut texts = Vec::with_capacity(self.classes.len());
        for class in self.classes.iter() {
            texts.push(escape(&namer.label(class, budget)?));
        }
        let mut labels = LabelTexts {
            texts,
            uses_unicode_names: namer.used_unicode_names(),
            _output: budget.reserve(self.graph.heap_bytes() + 24 * self.graph.state_count())?,
        };
        let lines = self.edges().map(|(_, edge)| 40 + labels.get(edge.label).len()).sum();
        labels._output.grow(lines)?;
        Ok(labels)
    }
}

impl LabelTexts<'_> {
    pub(crate) fn get(&self, label: LabelId) -> &str {
        self.texts.get(label.index()).map_or("ε", String::as_str)
    }

    pub(crate) fn all(&self) -> &[String] {
        &self.texts
    }
}
