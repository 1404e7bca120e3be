//! The plain comparison: breadth first over pairs of DFA states.
//!
//! Symbols are tried in witness order, so each pair is first met by its first string, and the
//! first pair of each kind gives that kind's witness.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::words::{Sought, Word};
use crate::base::error::Result;
use crate::base::graph::StateId;
use crate::base::limits::{Budget, Reservation};
use crate::dfa::LazyDfa;
use crate::nfa::alphabet::{Alphabet, Symbol, bits};

/// The first string of each kind, in witness order.
#[derive(Default)]
pub(super) struct Witnesses {
    /// Those that only the left accepts, and only the right.
    pub(super) only: [Sought; 2],
    pub(super) both: Sought,
}

impl Witnesses {
    pub(super) fn are_settled(&self) -> bool {
        !self.only.iter().chain([&self.both]).any(Sought::is_open)
    }
}

type Pair = [StateId; 2];

/// How a pair was first reached.
#[derive(Clone, Copy)]
struct Arrival {
    /// The index of the pair before.
    parent: u32,
    symbol: u32,
}

/// An entry, its hash, and its share of a table that may be growing.
const BYTES_PER_PAIR: usize = 56;

pub(super) struct Product<'b> {
    /// The pairs met.
    pairs: IndexMap<Pair, Arrival, FxBuildHasher>,
    /// The index of the next pair to visit.
    next: usize,
    pub(super) found: Witnesses,
    memory: Reservation<'b>,
}

impl<'b> Product<'b> {
    pub(super) fn new(dfas: &[LazyDfa; 2], budget: &'b Budget) -> Result<Self> {
        let start = dfas.each_ref().map(|dfa| dfa.graph.start());
        let pairs = IndexMap::from_iter([(start, Arrival { parent: 0, symbol: 0 })]);
        Ok(Self { pairs, next: 0, found: Witnesses::default(), memory: budget.reserve(0)? })
    }

    /// Goes on for about `patience` units of work. Returns whether `found` is now final.
    pub(super) fn walk(
        &mut self,
        dfas: &mut [LazyDfa; 2],
        alphabet: &mut Alphabet,
        patience: u64,
        budget: &Budget,
    ) -> Result<bool> {
        let work_limit = budget.work().saturating_add(patience);
        let mut successors = vec![[StateId::DEAD; 2]; alphabet.symbol_count()];
        while let Some((&pair, _)) = self.pairs.get_index(self.next) {
            if self.found.are_settled() {
                break;
            }
            if budget.work() >= work_limit {
                return Ok(false);
            }
            if self.may_lead_to_witness(pair) {
                successors.fill([StateId::DEAD; 2]);
                for (side, dfa) in dfas.iter_mut().enumerate() {
                    dfa.expand(pair[side], &mut alphabet.labels)?;
                    for edge in dfa.graph.edges(pair[side]) {
                        for symbol in bits::members(alphabet.labels.get(edge.label)) {
                            debug_assert!(
                                successors[symbol][side] == StateId::DEAD,
                                "labels overlap"
                            );
                            successors[symbol][side] = edge.to;
                        }
                    }
                }
                self.record(dfas[0].graph.accepts(pair[0]), dfas[1].graph.accepts(pair[1]));
                self.add_successors(&successors);
                budget.spend(1 + successors.len())?;
                self.memory.resize(BYTES_PER_PAIR * self.pairs.len())?;
            }
            self.next += 1;
        }
        Ok(true)
    }

    fn may_lead_to_witness(&self, pair: Pair) -> bool {
        let [left_lives, right_lives] = pair.map(|state| state != StateId::DEAD);
        left_lives && self.found.only[0].is_open()
            || right_lives && self.found.only[1].is_open()
            || left_lives && right_lives && self.found.both.is_open()
    }

    fn record(&mut self, left_accepts: bool, right_accepts: bool) {
        let witness = match (left_accepts, right_accepts) {
            (true, false) => &mut self.found.only[0],
            (false, true) => &mut self.found.only[1],
            (true, true) => &mut self.found.both,
            (false, false) => return,
        };
        if witness.is_open() {
            let mut word = Word::new();
            let mut index = self.next;
            while index != 0 {
                let Arrival { parent, symbol } = self.pairs[index];
                word.push(symbol as Symbol);
                index = parent as usize;
            }
            word.reverse();
            *witness = Sought::Found(word);
        }
    }

    fn add_successors(&mut self, successors: &[Pair]) {
        let mut previous = None;
        for (&pair, symbol) in successors.iter().zip(0..) {
            if previous != Some(pair) && self.may_lead_to_witness(pair) {
                self.pairs.entry(pair).or_insert(Arrival { parent: self.next as u32, symbol });
                previous = Some(pair);
            }
        }
    }
}
