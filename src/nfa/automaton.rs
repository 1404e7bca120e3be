//! Nondeterministic automata, with ε-edges and without assertions.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::alphabet::Alphabet;
use crate::base::charset::{CharSet, MARKER};
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, LabelId, StateId};
use crate::base::limits::Budget;

/// An automaton whose labels are sets of characters.
#[derive(Clone, Debug, Default)]
pub(crate) struct Nfa {
    pub(crate) graph: Graph,
    /// The characters of each label.
    pub(crate) classes: IndexSet<CharSet, FxBuildHasher>,
    pub(crate) hints: Hints,
}

/// What the builder of an automaton knows of how its states' languages include each other.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hints {
    /// For each of the first so many states.
    pub(crate) ranks: Vec<Option<Rank>>,
    /// A state that accepts whatever the others do, whatever follows.
    pub(crate) universal: Option<StateId>,
}

/// The copies of one state in an expanded count form a family: in `.{0,200}`, the copy with 70
/// repeats left accepts all that the copy with 30 does. The higher `height` includes the lower.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rank {
    pub(crate) family: u32,
    pub(crate) height: u32,
}

impl Hints {
    #[inline]
    pub(crate) fn rank(&self, state: StateId) -> Option<Rank> {
        *self.ranks.get(state.index())?
    }
}

/// An automaton whose labels are the non-empty sets of symbols of some [`Alphabet`].
#[derive(Debug)]
pub(crate) struct SymbolNfa<'a> {
    pub(crate) graph: Graph,
    pub(crate) hints: &'a Hints,
}

impl Nfa {
    pub(crate) fn label(&mut self, class: &CharSet) -> LabelId {
        LabelId::new(self.classes.insert_full(class.clone()).0)
    }

    pub(crate) fn class(&self, label: LabelId) -> &CharSet {
        &self.classes[label.index()]
    }

    /// The same automaton, reading no characters but those of `universe`.
    pub(crate) fn restricted(mut self, universe: &CharSet) -> Self {
        let universe = &universe.union(&CharSet::single(MARKER));
        let old_classes = std::mem::take(&mut self.classes);
        let labels: Vec<_> =
            old_classes.iter().map(|class| self.label(&class.intersection(universe))).collect();
        self.graph = self.relabeled(&labels);
        self
    }

    /// This automaton over the symbols that it tells apart.
    pub(crate) fn to_symbols(&self, budget: &Budget) -> Result<(Alphabet, SymbolNfa<'_>)> {
        let (alphabet, labels) = Alphabet::new(&self.classes, budget)?;
        Ok((alphabet, self.with_labels(&labels)))
    }

    /// This automaton over an alphabet in which its classes have the given labels.
    pub(crate) fn with_labels(&self, labels: &[LabelId]) -> SymbolNfa<'_> {
        let mut graph = self.relabeled(labels);
        if let Some(empty) = self.classes.get_index_of(&CharSet::EMPTY) {
            let all_edges = graph.clone();
            for state in graph.states() {
                let edges = all_edges.edges(state);
                if edges.iter().any(|edge| edge.label == labels[empty]) {
                    let live = edges.iter().filter(|edge| edge.label != labels[empty]);
                    graph.set_edges(state, live.copied());
                }
            }
        }
        SymbolNfa { graph, hints: &self.hints }
    }

    fn relabeled(&self, labels: &[LabelId]) -> Graph {
        self.graph.map_edges(|edge| match edge.is_epsilon() {
            true => edge,
            false => Edge { label: labels[edge.label.index()], ..edge },
        })
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        let classes = self.classes.len() * (size_of::<CharSet>() + 32);
        self.graph.heap_bytes() + size_of_val(&*self.hints.ranks) + classes
    }
}
