//! What a kernel does, in terms of the NFA's states alone.

use super::pruner::Pruner;
use crate::base::graph::{Edge, Graph, LabelId, StateId, Tag};
use crate::base::method::Method;
use crate::nfa::alphabet::{Labels, MoveSplitter};
use crate::nfa::{Closure, SymbolNfa};

/// It knows no kernel's number, so each thread can have its own.
#[derive(Clone, Debug)]
pub(super) struct MoveFinder<'a> {
    graph: &'a Graph,
    universal: Option<StateId>,
    closure: Closure,
    splitter: MoveSplitter,
    pub(super) pruner: Pruner<'a>,
}

impl<'a> MoveFinder<'a> {
    pub(super) fn new(nfa: &'a SymbolNfa, method: Method) -> Self {
        Self {
            graph: &nfa.graph,
            universal: nfa.hints.universal.filter(|_| method == Method::Fast),
            closure: Closure::new(&nfa.graph),
            splitter: MoveSplitter::default(),
            pruner: Pruner::new(nfa.hints, method),
        }
    }

    /// Within a literal there is nothing to close or to split, and no tag.
    #[inline]
    pub(super) fn only_move(&self, kernel: &[StateId]) -> Option<Edge> {
        let [only] = *kernel else { return None };
        let [edge] = *self.graph.edges(only) else { return None };
        (!edge.is_epsilon() && !self.graph.accepts(only)).then_some(edge)
    }

    /// Takes up a kernel, of which the other methods then speak.
    #[inline(always)]
    pub(super) fn close(&mut self, kernel: &[StateId]) {
        self.closure.take(self.graph, kernel, self.universal);
        self.closure.tags.sort_unstable();
        self.closure.tags.dedup();
    }

    /// Sorted and distinct.
    pub(super) fn tags(&self) -> &[Tag] {
        &self.closure.tags
    }

    /// Calls `visit` with each move's label and the kernel that it leads to. Returns the work done.
    #[inline]
    pub(super) fn split(
        &mut self,
        labels: &mut Labels,
        mut visit: impl FnMut(LabelId, &[StateId]),
    ) -> usize {
        let work = self.splitter.split(
            &mut self.closure.edges,
            labels,
            #[inline(always)]
            |label, targets| {
                visit(label, self.pruner.prune(targets));
            },
        );
        work + self.closure.work()
    }
}
