//! What the writers draw: a DFA or an NFA, with one start, or a lexer with one for each mode.

use std::borrow::Cow;

use itertools::Itertools;

use crate::base::charset::CharSet;
use crate::base::class_name::ClassNamer;
use crate::base::error::Result;
use crate::base::escape::printable;
use crate::base::graph::{Edge, Graph, LabelId, StateId};
use crate::base::limits::{Budget, Reservation};
use crate::dfa::Dfa;
use crate::formats::machine::Names;
use crate::nfa::Nfa;

pub(crate) struct Diagram<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) classes: Cow<'a, [CharSet]>,
    /// Without them, states go by their numbers.
    pub(crate) names: Option<&'a Names>,
    /// For a lexer, each start with the name of its mode. The names of its states are then kinds.
    pub(crate) entrances: Option<Vec<(StateId, String)>>,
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
        Self {
            graph: &dfa.graph,
            classes: Cow::Borrowed(&dfa.classes),
            names: None,
            entrances: None,
        }
    }

    pub(crate) fn of_nfa(nfa: &'a Nfa) -> Self {
        Self {
            graph: &nfa.graph,
            classes: nfa.classes.iter().cloned().collect(),
            names: None,
            entrances: None,
        }
    }

    pub(crate) fn named(self, names: &'a Names) -> Self {
        Self { names: Some(names), ..self }
    }

    pub(crate) fn of_lexer(self, kinds: &'a Names, entrances: Vec<(StateId, String)>) -> Self {
        Self { entrances: Some(entrances), ..self.named(kinds) }
    }

    pub(super) fn is_of_lexer(&self) -> bool {
        self.entrances.is_some()
    }

    /// The states at which a run begins, each with a printable label that may be empty.
    pub(super) fn starts(&self) -> Vec<(StateId, String)> {
        let Some(entrances) = &self.entrances else {
            let start = Some(self.graph.start()).filter(|&start| start != StateId::DEAD);
            return Vec::from_iter(start.map(|start| (start, String::new())));
        };
        let modes = |state| {
            entrances
                .iter()
                .filter(|(own, _)| *own == state)
                .map(|(_, mode)| printable(mode))
                .join(", ")
        };
        entrances
            .iter()
            .map(|&(state, _)| state)
            .unique()
            .map(|state| (state, modes(state)))
            .collect()
    }

    /// On one line, and with nothing invisible.
    pub(super) fn name(&self, state: StateId) -> String {
        self.names.map_or_else(|| state.index().to_string(), |names| printable(names.get(state)))
    }

    /// Whether the states have names that can serve to refer to them.
    pub(super) fn has_names(&self, is_valid: impl Fn(&str) -> bool) -> bool {
        self.names.is_some_and(|names| names.iter().all(is_valid) && names.iter().all_unique())
    }

    pub(super) fn name_bytes(&self) -> usize {
        self.names.map_or(0, |names| 4 * names.heap_bytes())
    }

    /// The states by their distance from the start, and then those that cannot be reached.
    pub(super) fn layers(&self) -> Vec<Vec<StateId>> {
        let (order, distances) =
            self.graph.breadth_first(self.starts().into_iter().map(|(start, _)| start));
        let reached = order.chunk_by(|a, b| distances[a.index()] == distances[b.index()]);
        let rest =
            self.graph.states().filter(|state| distances[state.index()] == u32::MAX).collect_vec();
        reached.chain(rest.chunks(rest.len().isqrt().max(1))).map(<[_]>::to_vec).collect()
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
        let lines: usize = self.edges().map(|(_, edge)| 40 + labels.get(edge.label).len()).sum();
        labels._output.grow(lines + self.name_bytes())?;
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

/// What a language of graphs calls the point from which the arrow to a start comes.
pub(super) fn start_name(index: usize) -> String {
    if index == 0 { "start".to_owned() } else { format!("start{}", index + 1) }
}
