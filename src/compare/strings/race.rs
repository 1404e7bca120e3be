//! The searches by antichains for all open witnesses, forward and backward in turn.

use super::antichain::Antichain;
use super::dense::{Bearing, DensePair};
use super::product::Witnesses;
use super::words::Sought;
use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::nfa::alphabet::{Alphabet, bits};
use crate::nfa::simulation::Compact;

/// The searches of one bearing.
struct Heat<'b> {
    pair: DensePair<'b>,
    /// For what only the left accepts, and only the right.
    searches: [Antichain<'b>; 2],
    is_merged: bool,
}

enum HeatState<'b> {
    Unbegun,
    Running(Box<Heat<'b>>),
    OutOfMemory,
}

pub(super) struct Race<'b> {
    heats: [(Bearing, HeatState<'b>); 2],
}

impl<'b> Race<'b> {
    pub(super) fn new() -> Self {
        Self {
            heats: [Bearing::Backward, Bearing::Forward]
                .map(|bearing| (bearing, HeatState::Unbegun)),
        }
    }

    /// About the work that it takes to begin.
    pub(super) fn entry_cost(sides: &[Compact; 2], alphabet: &Alphabet) -> u64 {
        let edges = sides
            .iter()
            .flat_map(|side| side.graph.states().flat_map(|state| side.graph.edges(state)));
        edges.map(|edge| 8 * bits::members(alphabet.labels.get(edge.label)).count() as u64).sum()
    }

    /// Gives each search about `patience` more units of work.
    pub(super) fn run(
        &mut self,
        sides: &[Compact; 2],
        alphabet: &Alphabet,
        found: &mut Witnesses,
        patience: u64,
        budget: &'b Budget,
    ) -> Result<()> {
        for (bearing, state) in &mut self.heats {
            let mut advance = || {
                if matches!(state, HeatState::Unbegun) && found.only.iter().any(Sought::is_open) {
                    *state =
                        HeatState::Running(Box::new(Heat::new(sides, *bearing, alphabet, budget)?));
                }
                match state {
                    HeatState::Running(heat) => heat.run(found, patience, budget),
                    _ => Ok(()),
                }
            };
            if budget.attempt(u64::MAX, &mut advance)?.is_none() {
                *state = HeatState::OutOfMemory;
            }
        }
        Ok(())
    }

    #[cfg(test)]
    pub(super) fn only(bearing: Bearing) -> Self {
        Self { heats: [(bearing, HeatState::Unbegun), (bearing, HeatState::OutOfMemory)] }
    }
}

impl<'b> Heat<'b> {
    fn new(
        sides: &[Compact; 2],
        bearing: Bearing,
        alphabet: &Alphabet,
        budget: &'b Budget,
    ) -> Result<Self> {
        let pair = DensePair::new(sides, bearing, alphabet, budget)?;
        Ok(Self { searches: Self::searches(&pair, budget)?, pair, is_merged: false })
    }

    fn searches(pair: &DensePair, budget: &'b Budget) -> Result<[Antichain<'b>; 2]> {
        let search =
            |side: usize| Antichain::new(pair, &pair.starts[side], &pair.starts[1 - side], budget);
        Ok([search(0)?, search(1)?])
    }

    fn run(&mut self, found: &mut Witnesses, patience: u64, budget: &'b Budget) -> Result<()> {
        // Once a turn is as long as merging states is likely to take, they begin anew with that done.
        if !self.is_merged
            && patience >= 2 * self.pair.round_cost()
            && found.only.iter().any(Sought::is_open)
        {
            self.pair.merge(budget)?;
            (self.searches, self.is_merged) = (Self::searches(&self.pair, budget)?, true);
        }
        let pair = &self.pair;
        for (side, search) in self.searches.iter_mut().enumerate() {
            if found.only[side].is_open() {
                found.only[side] = search.run(pair, patience, budget)?;
            }
            // All that this side accepts, both do.
            if found.only[side] == Sought::Absent && found.both.is_open() {
                let mut any =
                    Antichain::new(pair, &pair.starts[side], &vec![0; pair.width()], budget)?;
                found.both = any.run(pair, u64::MAX, budget)?;
            }
        }
        Ok(())
    }
}
