//! The simulation game, which proves that one state accepts all that another does.
//!
//! A challenger in state `p` takes an edge and names its symbol; a defender in state `q` answers
//! with an edge on that symbol. The challenger wins on accepting where the defender does not.
//! A string that `p` accepts and `q` does not is a way to win, so the number of rounds that the
//! challenger needs is a lower bound on the length of any such string. If the challenger cannot
//! win, there is none. The game is solved for all pairs at once, in polynomial time.
//!
//! Source: M. R. Henzinger, T. A. Henzinger and P. W. Kopke, "Computing simulations on finite and
//! infinite graphs", FOCS 1995. They reach the same fixed point in O(mn) time; here whole rows are
//! worked out again, and hold a number of rounds in place of a yes or no.

use super::compact::Compact;
use super::rounds::{NEVER, Rounds, one_more};
use crate::base::error::Result;
use crate::base::graph::StateId;
use crate::base::limits::{Budget, Reservation};
use crate::nfa::alphabet::{Labels, bits};

/// Long cycles can take a pass for each lap. Beyond this many, the game is not worth its price.
const MAX_PASSES: usize = 48;

/// The rounds in which each state of one automaton beats each state of another.
#[derive(Debug)]
pub(crate) struct Game<'b> {
    /// A row for each challenger.
    rounds: Vec<Rounds>,
    defenders: usize,
    _memory: Reservation<'b>,
}

impl<'b> Game<'b> {
    /// `None` if the table does not fit comfortably in memory, or is slow to settle.
    pub(crate) fn solve(
        challenger: &Compact,
        defender: &Compact,
        labels: &Labels,
        budget: &'b Budget,
    ) -> Result<Option<Self>> {
        let (rows, defenders) = (challenger.graph.state_count(), defender.graph.state_count());
        let bytes = rows.saturating_mul(defenders).saturating_mul(size_of::<Rounds>());
        if bytes > budget.free_memory() / 3 {
            return Ok(None);
        }
        let _memory = budget.reserve(bytes)?;
        let mut game = Self { rounds: vec![NEVER; rows * defenders], defenders, _memory };

        // Values only fall, from "never" to the greatest fixed point. Most edges lead to states
        // with lower numbers, so one pass in ascending order settles all but the loops.
        let predecessors = challenger.graph.reversed();
        let mut stale = vec![true; rows];
        let mut updates_left = MAX_PASSES * rows;
        while stale.contains(&true) {
            for state in challenger.graph.states() {
                while stale[state.index()] {
                    stale[state.index()] = false;
                    let Some(left) = updates_left.checked_sub(1) else { return Ok(None) };
                    updates_left = left;
                    budget
                        .spend(defender.move_count() * (1 + challenger.graph.edges(state).len()))?;
                    if game.update_row(state, challenger, defender, labels) {
                        for edge in predecessors.edges(state) {
                            stale[edge.to.index()] = true;
                        }
                    }
                }
            }
        }
        Ok(Some(game))
    }

    /// Returns whether any value fell.
    fn update_row(
        &mut self,
        state: StateId,
        challenger: &Compact,
        defender: &Compact,
        labels: &Labels,
    ) -> bool {
        let row = state.index() * self.defenders;
        let mut changed = false;
        let mut lower = |rounds: &mut [Rounds], other: StateId, value: Rounds| {
            let cell = &mut rounds[row + other.index()];
            changed |= value < *cell;
            *cell = value.min(*cell);
        };
        if challenger.graph.accepts(state) {
            for other in defender.graph.states().filter(|&other| !defender.graph.accepts(other)) {
                lower(&mut self.rounds, other, 0);
            }
        }
        for edge in challenger.graph.edges(state) {
            let symbols = labels.get(edge.label);
            let overlaps =
                defender.labels.iter().map(|&label| bits::intersect(symbols, labels.get(label)));
            let overlaps: Vec<bool> = overlaps.collect();
            let unopposed = challenger.shortest(edge.to);
            for other in defender.graph.states() {
                let mut best = NEVER;
                for (_, answers) in defender.moves(other).filter(|(label, _)| overlaps[*label]) {
                    let rounds = answers.iter().map(|&answer| self.rounds(edge.to, answer));
                    best = best.min(rounds.fold(unopposed, Rounds::max));
                }
                lower(&mut self.rounds, other, one_more(best));
            }
        }
        changed
    }

    /// The number of steps in one pass.
    pub(crate) fn cost(challenger: &Compact, defender: &Compact) -> u64 {
        challenger.graph.edge_count() as u64 * defender.move_count() as u64
    }

    #[inline]
    pub(crate) fn rounds(&self, challenger: StateId, defender: StateId) -> Rounds {
        debug_assert!(defender.index() < self.defenders);
        self.rounds[challenger.index() * self.defenders + defender.index()]
    }

    /// The rows, end to end, and the memory that they hold.
    pub(super) fn into_rows(self) -> (Vec<Rounds>, Reservation<'b>) {
        (self.rounds, self._memory)
    }
}
