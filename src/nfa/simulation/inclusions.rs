//! The game of an automaton against itself, for its own state numbers.

use std::sync::Arc;

use super::compact::Compact;
use super::game::Game;
use super::rounds::{NEVER, Rounds};
use crate::base::error::Result;
use crate::base::graph::StateId;
use crate::base::limits::{Budget, Reservation};
use crate::nfa::alphabet::Labels;

/// The solved game, and the memory that it holds.
#[derive(Debug)]
pub(crate) struct Simulation<'b> {
    pub(crate) inclusions: Arc<Inclusions>,
    _memory: Reservation<'b>,
}

/// Unlike a reservation, threads can share it.
#[derive(Debug)]
pub(crate) struct Inclusions {
    /// A row for each compact state as the challenger.
    rounds: Vec<Rounds>,
    row_length: usize,
    compact_state: Vec<StateId>,
}

impl<'b> Simulation<'b> {
    pub(crate) fn new(nfa: &Compact, labels: &Labels, budget: &'b Budget) -> Result<Option<Self>> {
        let Some(game) = Game::solve(nfa, nfa, labels, budget)? else { return Ok(None) };
        let (rounds, _memory) = game.into_rows();
        let (row_length, compact_state) = (nfa.graph.state_count(), nfa.state_of.clone());
        let inclusions = Arc::new(Inclusions { rounds, row_length, compact_state });
        Ok(Some(Self { inclusions, _memory }))
    }
}

impl Inclusions {
    /// Whether `larger` is known to accept all that `smaller` does.
    #[inline]
    pub(crate) fn includes(&self, larger: StateId, smaller: StateId) -> bool {
        self.rounds(smaller, larger) == NEVER
    }

    /// A lower bound on the length of a string that `own` accepts and `rival` does not.
    #[inline]
    pub(crate) fn rounds(&self, own: StateId, rival: StateId) -> Rounds {
        let [own, rival] = [own, rival].map(|state| self.compact_state[state.index()]);
        if own.max(rival) == StateId::DEAD {
            return 0;
        }
        self.rounds[own.index() * self.row_length + rival.index()]
    }

    /// Drops the states that add nothing to the language of the set. Keeps the order.
    pub(crate) fn prune<'s>(&self, states: &'s mut [StateId]) -> &'s [StateId] {
        let mut kept = 0;
        for next in 0..states.len() {
            let state = states[next];
            if states[..kept].iter().any(|&other| self.includes(other, state)) {
                continue;
            }
            let mut survivors = 0;
            for index in 0..kept {
                if !self.includes(state, states[index]) {
                    states[survivors] = states[index];
                    survivors += 1;
                }
            }
            states[survivors] = state;
            kept = survivors + 1;
        }
        &states[..kept]
    }
}
