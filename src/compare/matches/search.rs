//! The search for the first text on which two runs, each the engine's, have different results.
//!
//! It goes breadth first, and takes all situations of one text together, so texts come in witness
//! order. Three things keep it small:
//!
//! - A situation is dropped where the runs agree so far, and can pass no more marks that count.
//! - A situation is dropped where a state that must fail accepts all that one of the runs does.
//! - One is dropped where an earlier text led to the same runs and claim with less that must fail.

use std::ops::Range;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::claims::{Claim, Referee, SlotPair};
use super::languages::BothSides;
use super::moves::Runs;
use crate::base::charset::CharSet;
use crate::base::error::Result;
use crate::base::graph::StateId;
use crate::base::limits::Budget;
use crate::base::method::Method;
use crate::base::placed::PlacedText;
use crate::dfa::{LatePruning, LazyDfa};
use crate::nfa::alphabet::{Alphabet, Symbol, bits};
use crate::nfa::ordered::OrderedNfa;
use crate::nfa::{Nfa, SymbolNfa};

/// A situation, its share of the tables, and of the texts.
const BYTES_PER_SITUATION: usize = 128;

/// Of the earlier sets of one situation, the first and the last so many are tried.
const SETS_TRIED: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Situation {
    runs: [StateId; 2],
    claim: Claim,
    /// The subset of the states that must fail on the rest of the text.
    failing: StateId,
}

/// A text, as an earlier one and a symbol, with the situations that it is the first to lead to.
struct Prefix {
    parent: usize,
    symbol: Symbol,
    situations: Range<usize>,
}

struct MatchSearch<'a> {
    sides: [Runs<'a>; 2],
    both: &'a BothSides,
    referee: Referee<'a>,
    /// For each state of each side.
    may_claim: [Vec<bool>; 2],
    alphabet: Alphabet,
    dfa: LazyDfa<'a>,
    method: Method,
    situations: IndexSet<Situation, FxBuildHasher>,
    /// The sets that each pair of runs has been met with, under each claim.
    antichains: FxHashMap<([StateId; 2], Claim), Vec<StateId>>,
    /// The successors of the current text's situations.
    successors: Vec<(Symbol, Situation)>,
    budget: &'a Budget,
}

/// The first text over `universe` in which the sides find different numbers of matches, or in
/// which the slots of one of `pairs` disagree. The texts of `avoided` are passed over.
pub(crate) fn first_difference(
    sides: [&OrderedNfa; 2],
    pairs: &[SlotPair],
    avoided: &[&Nfa],
    universe: &CharSet,
    method: Method,
    budget: &Budget,
) -> Result<Option<PlacedText>> {
    let inputs = sides.iter().map(|side| &side.nfa).chain(avoided.iter().copied());
    let _inputs = budget.reserve(4 * inputs.map(Nfa::heap_bytes).sum::<usize>())?;
    let both = BothSides::new(sides, avoided, universe, budget)?;
    let (alphabet, labels) = both.alphabet(sides, universe, budget)?;
    let nfa = both.nfa.with_labels(&labels);
    let referee = Referee { pairs, sides };
    let search = MatchSearch {
        may_claim: [0, 1].map(|side| referee.states_that_may_claim(side)),
        sides: sides.map(|side| Runs::new(side, budget)),
        both: &both,
        referee,
        alphabet,
        dfa: LazyDfa::new(&nfa, method, budget)?,
        method,
        situations: IndexSet::default(),
        antichains: FxHashMap::default(),
        successors: Vec::new(),
        budget,
    };
    search.run(&nfa)
}

impl<'a> MatchSearch<'a> {
    fn run(mut self, nfa: &'a SymbolNfa<'a>) -> Result<Option<PlacedText>> {
        let runs = self.sides.each_ref().map(|side| side.ordered.nfa.graph.start());
        let failing = self.dfa.subsets.state_for_all(&mut self.both.avoided.clone());
        self.admit(Situation { runs, claim: Claim::None, failing })?;
        let mut prefixes =
            vec![Prefix { parent: 0, symbol: 0, situations: 0..self.situations.len() }];
        let mut memory = self.budget.reserve(0)?;
        let mut pruning = LatePruning::new(nfa, self.method, self.budget);
        let mut next = 0;
        while let Some(prefix) = prefixes.get(next) {
            for index in prefix.situations.clone() {
                if self.visit(self.situations[index])? {
                    return Ok(Some(self.spell(&prefixes, next)));
                }
                let tables = self.sides[0].heap_bytes() + self.sides[1].heap_bytes();
                memory.resize(
                    BYTES_PER_SITUATION * (self.situations.len() + self.successors.len()) + tables,
                )?;
            }
            let mut successors = std::mem::take(&mut self.successors);
            successors.sort_by_key(|successor| successor.0);
            for same_symbol in successors.chunk_by(|a, b| a.0 == b.0) {
                let first = self.situations.len();
                same_symbol.iter().try_for_each(|successor| self.admit(successor.1))?;
                if first < self.situations.len() {
                    prefixes.push(Prefix {
                        parent: next,
                        symbol: same_symbol[0].0,
                        situations: first..self.situations.len(),
                    });
                }
            }
            pruning.start_if_due(&mut self.dfa, &mut self.alphabet)?;
            next += 1;
        }
        Ok(None)
    }

    fn spell(&self, prefixes: &[Prefix], mut index: usize) -> PlacedText {
        let mut input = Vec::new();
        while index != 0 {
            input.push(self.alphabet.first_char(prefixes[index].symbol));
            index = prefixes[index].parent;
        }
        input.reverse();
        PlacedText::from_marked(&input)
    }

    fn is_hopeless(&self, Situation { runs, claim, failing }: Situation) -> bool {
        let subsets = &self.dfa.subsets;
        let needed = [self.both.state(0, runs[0]), self.both.state(1, runs[1])];
        let universal = self.both.nfa.hints.universal;
        let may_claim = |side: usize| self.may_claim[side][runs[side].index()];
        self.method == Method::Fast
            && (claim == Claim::None && !may_claim(0) && !may_claim(1)
                || needed.iter().any(|&state| subsets.includes(failing, state))
                || universal.is_some_and(|state| subsets.kernel(failing).contains(&state)))
    }

    fn admit(&mut self, situation: Situation) -> Result<()> {
        if self.situations.contains(&situation) || self.is_hopeless(situation) {
            return Ok(());
        }
        if self.method == Method::Fast {
            let earlier = self.antichains.entry((situation.runs, situation.claim)).or_default();
            let (first, later) = earlier.split_at(earlier.len().min(SETS_TRIED));
            let mut tried = first.iter().chain(later.iter().rev().take(SETS_TRIED));
            self.budget.spend(first.len())?;
            if tried.any(|&weaker| self.dfa.subsets.covers(situation.failing, weaker)) {
                return Ok(());
            }
            earlier.push(situation.failing);
        }
        self.situations.insert(situation);
        Ok(())
    }

    /// Returns whether the text that led here is a witness. If not, adds to `successors`.
    fn visit(&mut self, situation: Situation) -> Result<bool> {
        if self.is_hopeless(situation) {
            return Ok(false);
        }
        self.dfa.expand(situation.failing, &mut self.alphabet.labels)?;
        for (side, state) in self.sides.iter_mut().zip(situation.runs) {
            side.prepare(state, &self.alphabet)?;
        }
        if self.differs_at_end(situation) {
            return Ok(true);
        }
        let mut failing_after = vec![StateId::DEAD; self.alphabet.symbol_count()];
        for edge in self.dfa.graph.edges(situation.failing) {
            for symbol in bits::members(self.alphabet.labels.get(edge.label)) {
                failing_after[symbol] = edge.to;
            }
        }
        // Of the symbols that do the same, only the first matters.
        let (mut done, mut previous) = (FxHashSet::default(), None);
        for (symbol, &failing) in failing_after.iter().enumerate() {
            let lists =
                [0, 1].map(|side| self.sides[side].choices(situation.runs[side]).moves[symbol]);
            let can_move = !self.sides[0].moves(lists[0]).is_empty()
                && !self.sides[1].moves(lists[1]).is_empty();
            if can_move && previous != Some((lists, failing)) && done.insert((lists, failing)) {
                self.add_successors(symbol, situation.claim, lists, failing)?;
            }
            previous = Some((lists, failing));
        }
        self.budget.spend(failing_after.len())?;
        Ok(false)
    }

    fn differs_at_end(&self, Situation { runs, claim, failing }: Situation) -> bool {
        let marks = [0, 1].map(|side| self.sides[side].choices(runs[side]).at_end);
        let ([Some(left), Some(right)], false) = (marks, self.dfa.graph.accepts(failing)) else {
            return false;
        };
        let mut claims = vec![claim];
        self.referee.pass([self.sides[0].marks(left), self.sides[1].marks(right)], &mut claims);
        claims.iter().any(|claim| claim.holds())
    }

    fn add_successors(
        &mut self,
        symbol: Symbol,
        claim: Claim,
        lists: [u32; 2],
        failing: StateId,
    ) -> Result<()> {
        let [left_side, right_side] = &self.sides;
        let (mut claims, mut states) = (Vec::new(), Vec::new());
        for (&left, &right) in
            left_side.moves(lists[0]).iter().cartesian_product(right_side.moves(lists[1]))
        {
            claims.clear();
            claims.push(claim);
            for half in 0..2 {
                self.referee.pass(
                    [left_side.marks(left.marks[half]), right_side.marks(right.marks[half])],
                    &mut claims,
                );
            }
            states.clear();
            states.extend(left_side.preferred(left).iter().map(|&state| self.both.state(0, state)));
            states
                .extend(right_side.preferred(right).iter().map(|&state| self.both.state(1, state)));
            let mut failing = failing;
            if !states.is_empty() {
                states.extend(self.dfa.subsets.kernel(failing));
                failing = self.dfa.subsets.state_for_all(&mut states);
            }
            self.budget.spend(8 + states.len())?;
            let runs = [left.to, right.to];
            self.successors
                .extend(claims.iter().map(|&claim| (symbol, Situation { runs, claim, failing })));
        }
        Ok(())
    }
}
