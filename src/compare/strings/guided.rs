//! One NFA as a seeker, with the bounds that the simulation game gives against another.

use super::difference::Seeker;
use crate::base::graph::{Graph, StateId};
use crate::dfa::LazyDfa;
use crate::nfa::simulation::{Compact, Game, NEVER, Rounds};

pub(super) struct Guided<'p> {
    pub(super) accepting: &'p Compact<'p>,
    pub(super) rejecting: &'p Compact<'p>,
    /// Of `accepting` against `rejecting`.
    pub(super) game: &'p Game<'p>,
}

impl Guided<'_> {
    /// Whether the game alone shows that there is no witness.
    pub(super) fn is_hopeless(&self, dfa: &LazyDfa) -> bool {
        let start = self.accepting.graph.start();
        start == StateId::DEAD || self.rest(start, dfa.graph.start(), dfa).is_none()
    }
}

impl Seeker<'_> for Guided<'_> {
    fn graph(&self) -> &Graph {
        &self.accepting.graph
    }

    fn rest(&self, state: StateId, rivals: StateId, dfa: &LazyDfa) -> Option<u32> {
        let rivals =
            dfa.subsets.kernel(rivals).iter().map(|rival| self.rejecting.state_of[rival.index()]);
        let rounds = rivals.map(|rival| self.game.rounds(state, rival));
        let most = rounds.fold(self.accepting.shortest(state), Rounds::max);
        (most != NEVER).then_some(most.into())
    }
}
