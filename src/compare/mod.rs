//! Compares two automata by looking for the three witnesses.
//!
//! The plain way is a breadth-first walk of the product of the two subset constructions, and it
//! settles most questions at once. When it has cost as much as the simulation game would, the
//! game is solved, and the witnesses still open are found by searches that it guides.

mod common;
mod difference;
mod lazy;
mod product;
mod relation;
mod words;

use self::lazy::LazyDfa;
use self::product::Product;
pub use self::relation::{Comparison, Relation};
use self::words::Word;
use crate::alphabet::Alphabet;
use crate::dfa::Method;
use crate::error::Result;
use crate::limits::Budget;
use crate::nfa::{Nfa, SymbolNfa};
use crate::simulation::{Compact, Game, Simulation};

/// The first string of each kind, in witness order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Witnesses {
    only_left: Option<Word>,
    only_right: Option<Word>,
    both: Option<Word>,
}

pub(crate) fn compare(
    left: &Nfa,
    right: &Nfa,
    method: Method,
    budget: &Budget,
) -> Result<Comparison> {
    let game_cost = left.graph.state_count() as u64 * right.graph.state_count() as u64;
    let patience = if method == Method::Fast { 10_000 + game_cost / 4 } else { u64::MAX };
    compare_within(left, right, method, patience, budget)
}

/// `patience` is the work to give the plain walk before turning to the game.
fn compare_within(
    left: &Nfa,
    right: &Nfa,
    method: Method,
    patience: u64,
    budget: &Budget,
) -> Result<Comparison> {
    let _inputs = budget.reserve(2 * (left.heap_bytes() + right.heap_bytes()))?;
    let (mut alphabet, labels) = Alphabet::new(left.classes.iter().chain(&right.classes), budget)?;
    let (left_labels, right_labels) = labels.split_at(left.classes.len());
    let nfas = [left.with_labels(left_labels), right.with_labels(right_labels)];
    let mut dfas =
        [LazyDfa::new(&nfas[0], method, budget)?, LazyDfa::new(&nfas[1], method, budget)?];

    let mut product = Product::new(&dfas, budget)?;
    let is_settled = product.walk(&mut dfas, &mut alphabet, patience, budget)?
        || search_guided(&nfas, &mut dfas, &mut product.found, &mut alphabet, budget)?;
    if !is_settled {
        product.walk(&mut dfas, &mut alphabet, u64::MAX, budget)?;
    }
    let spell = |word: Option<Word>| word.map(|word| alphabet.spell(word));
    let Witnesses { only_left, only_right, both } = product.found;
    Ok(Comparison::new(spell(only_left), spell(only_right), spell(both)))
}

/// Looks for the witnesses not yet `found`. Returns false if a game is out of reach.
fn search_guided<'a>(
    nfas: &[SymbolNfa; 2],
    dfas: &mut [LazyDfa<'a>; 2],
    found: &mut Witnesses,
    alphabet: &mut Alphabet,
    budget: &'a Budget,
) -> Result<bool> {
    let sides =
        [Compact::new(&nfas[0], alphabet, budget)?, Compact::new(&nfas[1], alphabet, budget)?];
    for (inside, outside, witness) in [(0, 1, &mut found.only_left), (1, 0, &mut found.only_right)]
    {
        if witness.is_some() {
            continue;
        }
        let (accepting, rejecting) = (&sides[inside], &sides[outside]);
        let Some(game) = Game::solve(accepting, rejecting, &alphabet.labels, budget)? else {
            return Ok(false);
        };
        let problem = difference::Problem { accepting, rejecting, game: &game };
        if problem.is_hopeless(&dfas[outside]) {
            continue;
        }
        if let Some(simulation) = Simulation::new(rejecting, &alphabet.labels, budget)? {
            dfas[outside].subsets.prune_with(simulation);
        }
        *witness = problem.solve(&mut dfas[outside], alphabet, budget)?;
    }
    if found.both.is_none() {
        found.both = common::first_common(&sides[0], &sides[1], &alphabet.labels, budget)?;
    }
    Ok(true)
}

#[cfg(test)]
mod tests;
