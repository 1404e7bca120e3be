//! Drops the members of a kernel whose language another member includes. That turns the 2^200
//! subsets of a gap such as `.{0,200}` into 200.

use std::sync::Arc;

use crate::base::graph::StateId;
use crate::base::method::Method;
use crate::nfa::Hints;
use crate::nfa::automaton::Rank;
use crate::nfa::simulation::Inclusions;

#[derive(Clone, Debug)]
pub(super) struct Pruner<'a> {
    hints: &'a Hints,
    /// For each family, the greatest height met plus one. All zero between uses, and empty if
    /// ranks are not to be used.
    tallest: Vec<u32>,
    pub(super) inclusions: Option<Arc<Inclusions>>,
}

impl<'a> Pruner<'a> {
    pub(super) fn new(hints: &'a Hints, method: Method) -> Self {
        let families = hints.ranks.iter().flatten().map(|rank| rank.family as usize + 1);
        let family_count = if method == Method::Fast { families.max().unwrap_or(0) } else { 0 };
        Self { hints, tallest: vec![0; family_count], inclusions: None }
    }

    /// Whether a member of `kernel` is known to accept all that `state` does.
    #[inline]
    pub(super) fn includes(&self, kernel: &[StateId], state: StateId) -> bool {
        let Self { hints, tallest, inclusions } = self;
        let outranks = |other, own: Rank| {
            hints
                .rank(other)
                .is_some_and(|other| other.family == own.family && other.height >= own.height)
        };
        kernel.binary_search(&state).is_ok()
            || hints.rank(state).is_some_and(|own| {
                !tallest.is_empty() && kernel.iter().any(|&other| outranks(other, own))
            })
            || inclusions.as_ref().is_some_and(|inclusions| {
                kernel.iter().any(|&other| inclusions.includes(other, state))
            })
    }

    /// The members that are left, in their order.
    #[inline(always)]
    pub(super) fn prune<'s>(&mut self, mut states: &'s mut [StateId]) -> &'s [StateId] {
        if states.len() < 2 {
            return states;
        }
        if !self.tallest.is_empty() {
            states = self.keep_tallest(states);
        }
        match &self.inclusions {
            Some(inclusions) => inclusions.prune(states),
            None => states,
        }
    }

    fn keep_tallest<'s>(&mut self, states: &'s mut [StateId]) -> &'s mut [StateId] {
        let Self { hints, tallest, .. } = self;
        if states.iter().filter(|&&state| hints.rank(state).is_some()).count() < 2 {
            return states;
        }
        for rank in states.iter().filter_map(|&state| hints.rank(state)) {
            let tallest = &mut tallest[rank.family as usize];
            *tallest = (*tallest).max(rank.height + 1);
        }
        let mut kept = 0;
        for next in 0..states.len() {
            let state = states[next];
            states[kept] = state;
            let is_tallest = |rank: Rank| tallest[rank.family as usize] == rank.height + 1;
            kept += usize::from(hints.rank(state).is_none_or(is_tallest));
        }
        for rank in states[..kept].iter().filter_map(|&state| hints.rank(state)) {
            tallest[rank.family as usize] = 0;
        }
        &mut states[..kept]
    }
}
