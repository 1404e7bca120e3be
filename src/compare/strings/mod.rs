//! Compares two automata by looking for the three witnesses.
//!
//! The plain way is a breadth-first walk of the product of the two subset constructions, and it
//! settles most questions at once. If it does not, it takes turns with searches by antichains. When
//! those have cost as much as the simulation game would, the game is solved, and the witnesses still
//! open are found by searches that it guides. Each way finds the same witnesses.

mod antichain;
mod common;
mod dense;
mod difference;
mod distances;
mod guided;
mod overlap;
mod product;
mod race;
mod relation;
#[cfg(test)]
mod tests;
mod words;

use self::difference::first_witness;
use self::guided::Guided;
pub(crate) use self::overlap::first_shared;
use self::product::{Product, Witnesses};
use self::race::Race;
pub use self::relation::{Comparison, Relation};
use self::words::Sought;
use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::base::method::Method;
use crate::dfa::LazyDfa;
use crate::nfa::Nfa;
use crate::nfa::alphabet::Alphabet;
use crate::nfa::simulation::{Compact, Game, Simulation};

/// What the guided searches may cost at first, besides the game.
const WORK_FOR_GUIDED: u64 = 5_000_000;

/// A game that costs more than this is put off for longer, since it also takes more passes.
const QUICK_GAME: u64 = 10_000_000;

/// The way to the witnesses that the walk's first steps leave open.
#[derive(Clone, Copy, Debug)]
enum Strategy {
    Walk,
    /// All ways, each for as long as it is worth trying.
    Turns,
    /// The tests take each way alone, after a walk of so many units of work.
    #[cfg(test)]
    Guided(u64),
    #[cfg(test)]
    Antichains(u64, dense::Bearing),
}

/// A comparison under way.
struct Contest<'a> {
    alphabet: Alphabet,
    dfas: [LazyDfa<'a>; 2],
    product: Product<'a>,
    budget: &'a Budget,
}

pub(crate) fn compare(
    left: &Nfa,
    right: &Nfa,
    method: Method,
    budget: &Budget,
) -> Result<Comparison> {
    let strategy = if method == Method::Fast { Strategy::Turns } else { Strategy::Walk };
    compare_by(left, right, method, strategy, budget)
}

fn compare_by(
    left: &Nfa,
    right: &Nfa,
    method: Method,
    strategy: Strategy,
    budget: &Budget,
) -> Result<Comparison> {
    let _inputs = budget.reserve(2 * (left.heap_bytes() + right.heap_bytes()))?;
    let (alphabet, labels) = Alphabet::new(left.classes.iter().chain(&right.classes), budget)?;
    let (left_labels, right_labels) = labels.split_at(left.classes.len());
    let nfas = [left.with_labels(left_labels), right.with_labels(right_labels)];
    let dfas = [LazyDfa::new(&nfas[0], method, budget)?, LazyDfa::new(&nfas[1], method, budget)?];
    let mut contest = Contest { product: Product::new(&dfas, budget)?, alphabet, dfas, budget };

    let size = (left.graph.edge_count() + right.graph.edge_count()) as u64;
    let first_walk = match strategy {
        Strategy::Walk => u64::MAX,
        Strategy::Turns => 10_000 + 2 * size,
        #[cfg(test)]
        Strategy::Guided(work) | Strategy::Antichains(work, _) => work,
    };
    // Where the other ways run out of memory the walk may not. Out of time, the walk fails at once.
    if !contest.walk(first_walk)?
        && let Ok(left) = Compact::new(&nfas[0], &mut contest.alphabet, budget)
        && let Ok(right) = Compact::new(&nfas[1], &mut contest.alphabet, budget)
    {
        let sides = &[left, right];
        match strategy {
            Strategy::Walk | Strategy::Turns => {
                let has_counts = nfas.iter().any(|nfa| !nfa.hints.ranks.is_empty());
                contest.take_turns(sides, first_walk, has_counts)?
            }
            #[cfg(test)]
            Strategy::Guided(_) => assert!(contest.search_guided(sides)?),
            #[cfg(test)]
            Strategy::Antichains(_, bearing) => {
                Race::only(bearing).run(
                    sides,
                    &contest.alphabet,
                    &mut contest.product.found,
                    u64::MAX,
                    budget,
                )?;
            }
        }
    }
    contest.walk(u64::MAX)?;
    let spell = |sought| match sought {
        Sought::Found(word) => Some(contest.alphabet.spell(word)),
        Sought::Open | Sought::Absent => None,
    };
    let Witnesses { only: [only_left, only_right], both } = contest.product.found;
    Ok(Comparison::new(spell(only_left), spell(only_right), spell(both)))
}

impl<'a> Contest<'a> {
    /// Returns whether the witnesses are now final.
    fn walk(&mut self, patience: u64) -> Result<bool> {
        self.product.walk(&mut self.dfas, &mut self.alphabet, patience, self.budget)
    }

    /// Each turn is twice as long as the last, until the witnesses are final.
    ///
    /// The game sees at once how the copies in a count include each other, and antichains do not. So
    /// if an automaton `has_counts`, they get only short turns.
    fn take_turns(&mut self, sides: &[Compact; 2], mut turn: u64, has_counts: bool) -> Result<()> {
        let budget = self.budget;
        let game_cost = Game::cost(&sides[0], &sides[1]) + Game::cost(&sides[1], &sides[0]);
        let (mut race, race_cost) = (Race::new(), Race::entry_cost(sides, &self.alphabet));
        // The turn at which the guided searches are tried next, and what they may then cost.
        let head_start = if has_counts { 0 } else { race_cost.min(game_cost / 2) };
        let due = game_cost / 32 + head_start + game_cost.saturating_sub(QUICK_GAME) / 4;
        let mut guided = Some((due, WORK_FOR_GUIDED + 16 * game_cost));
        loop {
            if let Some((_, allowance)) = guided.filter(|&(due, _)| turn >= due) {
                guided = match budget.attempt(allowance, || self.search_guided(sides))? {
                    Some(_) => None,
                    None => Some((allowance / 4, allowance.saturating_mul(4))),
                };
            }
            let race_turn = if has_counts { turn / 32 } else { turn };
            if race_turn >= race_cost / 4 {
                race.run(sides, &self.alphabet, &mut self.product.found, race_turn, budget)?;
            }
            let Witnesses { only, both } = &mut self.product.found;
            if both.is_open() && !only.iter().any(Sought::is_open) {
                let common = || common::first_common(sides, &mut self.alphabet.labels, budget);
                *both = budget
                    .attempt(turn.saturating_mul(16), common)?
                    .map_or(Sought::Open, Sought::settled);
            }
            if self.walk(turn / 2)? {
                return Ok(());
            }
            turn = turn.saturating_mul(2);
        }
    }

    /// Settles the open witnesses. Returns false if a game is out of reach.
    fn search_guided(&mut self, sides: &[Compact; 2]) -> Result<bool> {
        let Self { alphabet, dfas, product: Product { found, .. }, budget } = self;
        for (inside, outside) in [(0, 1), (1, 0)] {
            if !found.only[inside].is_open() {
                continue;
            }
            let (accepting, rejecting) = (&sides[inside], &sides[outside]);
            let Some(game) = Game::solve(accepting, rejecting, &alphabet.labels, budget)? else {
                return Ok(false);
            };
            let mut seeker = Guided { accepting, rejecting, game: &game };
            if seeker.is_hopeless(&dfas[outside]) {
                found.only[inside] = Sought::Absent;
                continue;
            }
            if let Some(simulation) = Simulation::new(rejecting, &alphabet.labels, budget)? {
                dfas[outside].subsets.prune_with(simulation);
            }
            found.only[inside] =
                Sought::settled(first_witness(&mut seeker, &mut dfas[outside], alphabet, budget)?);
        }
        if found.both.is_open() {
            found.both =
                Sought::settled(common::first_common(sides, &mut alphabet.labels, budget)?);
        }
        Ok(true)
    }
}
