//! Both sides as one NFA over characters, for the sets of states that must fail.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::charset::CharSet;
use crate::base::error::Result;
use crate::base::graph::{LabelId, StateId};
use crate::base::limits::Budget;
use crate::nfa::alphabet::Alphabet;
use crate::nfa::ordered::{OrderedNfa, RunMark};
use crate::nfa::{Joined, JoinedPart, Nfa, utf16};
use crate::syntax::Unit;

/// A state of a side accepts the texts on which its current search succeeds.
pub(super) struct BothSides {
    pub(super) nfa: Nfa,
    parts: [JoinedPart; 2],
    /// The starts of the automata whose texts are passed over.
    pub(super) avoided: Vec<StateId>,
}

impl BothSides {
    pub(super) fn new(
        sides: [&OrderedNfa; 2],
        avoided: &[&Nfa],
        universe: &CharSet,
        budget: &Budget,
    ) -> Result<Self> {
        let (mut joined, mut roots) = (Joined::default(), Vec::new());
        let mut add = |ordered: &OrderedNfa| -> Result<JoinedPart> {
            let mut own = ordered.nfa.clone();
            let mut own_roots = vec![own.graph.start()];
            for state in own
                .graph
                .states()
                .filter(|&state| ordered.mark(state).is_some_and(RunMark::ends_search))
            {
                let edges = ordered.nfa.graph.edges(state);
                own.graph.set_edges(state, [edges[0]]);
                own_roots.push(edges[1].to);
            }
            if ordered.unit == Unit::Utf16 {
                own = utf16::join_surrogates(own, budget)?;
            }
            let part = joined.add(&own.restricted(universe));
            roots.extend(own_roots.into_iter().map(|root| part.state(root)));
            Ok(part)
        };
        let parts = [add(sides[0])?, add(sides[1])?];
        let avoided = joined.add_all(avoided);
        roots.extend(&avoided);
        Ok(Self { nfa: joined.finish(roots), parts, avoided })
    }

    /// The number here of a side's own state.
    #[inline]
    pub(super) fn state(&self, side: usize, own: StateId) -> StateId {
        self.parts[side].state(own)
    }

    /// An alphabet in which no run tells the characters of a symbol apart, and this NFA's labels.
    pub(super) fn alphabet(
        &self,
        sides: [&OrderedNfa; 2],
        universe: &CharSet,
        budget: &Budget,
    ) -> Result<(Alphabet, Vec<LabelId>)> {
        let over_units = sides.into_iter().filter(|side| side.unit == Unit::Utf16);
        let halves = over_units.flat_map(|side| &side.nfa.classes).flat_map(utf16::told_apart_by);
        let halves: IndexSet<_, FxBuildHasher> =
            halves.map(|set| set.intersection(universe)).collect();
        Alphabet::new(self.nfa.classes.iter().chain(&halves), budget)
    }
}
