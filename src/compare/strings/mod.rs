//! Compares two automata by looking for the three witnesses.
//!
//! The plain way is a breadth-first walk of the product of the two subset constructions, and it
//! settles most questions at once. When it has cost as much as the simulation game would, the
//! game is solved, and the witnesses still open are found by searches that it guides.

mod common;
mod difference;
mod distances;
mod guided;
mod overlap;
mod product;
mod relation;
#[cfg(test)]
mod tests;
mod words;

use self::difference::first_witness;
use self::guided::Guided;
pub(crate) use self::overlap::first_shared;
use self::product::{Product, Witnesses};
pub use self::relation::{Comparison, Relation};
use self::words::Word;
use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::base::method::Method;
use crate::dfa::LazyDfa;
use crate::nfa::Nfa;
use crate::nfa::alphabet::Alphabet;
use crate::nfa::simulation::{Compact, Game, Simulation};

/// How long the plain walk goes on before the game is turned to, in units of work.
#[derive(Clone, Copy)]
enum Patience {
    /// Until it has cost about as much as the game would.
    BreakEven,
    Fixed(u64),
}

pub(crate) fn compare(
    left: &Nfa,
    right: &Nfa,
    method: Method,
    budget: &Budget,
) -> Result<Comparison> {
    let patience =
        if method == Method::Fast { Patience::BreakEven } else { Patience::Fixed(u64::MAX) };
    compare_within(left, right, method, patience, budget)
}

fn compare_within(
    left: &Nfa,
    right: &Nfa,
    method: Method,
    patience: Patience,
    budget: &Budget,
) -> Result<Comparison> {
    let _inputs = budget.reserve(2 * (left.heap_bytes() + right.heap_bytes()))?;
    let (mut alphabet, labels) = Alphabet::new(left.classes.iter().chain(&right.classes), budget)?;
    let (left_labels, right_labels) = labels.split_at(left.classes.len());
    let nfas = [left.with_labels(left_labels), right.with_labels(right_labels)];
    let mut dfas =
        [LazyDfa::new(&nfas[0], method, budget)?, LazyDfa::new(&nfas[1], method, budget)?];
    let mut product = Product::new(&dfas, budget)?;

    // The game's cost is first guessed from the states, and known once the edges are laid out.
    let pairs = left.graph.state_count() as u64 * right.graph.state_count() as u64;
    let first_walk = match patience {
        Patience::BreakEven => 10_000 + pairs / 16,
        Patience::Fixed(work) => work,
    };
    let mut is_settled = product.walk(&mut dfas, &mut alphabet, first_walk, budget)?;
    // Where the game runs out of memory the walk may not. Out of time, the walk fails at once.
    if !is_settled
        && let Ok(left) = Compact::new(&nfas[0], &mut alphabet, budget)
        && let Ok(right) = Compact::new(&nfas[1], &mut alphabet, budget)
    {
        let second_walk = match patience {
            Patience::BreakEven => (Game::cost(&left, &right) + Game::cost(&right, &left)) / 16,
            Patience::Fixed(_) => 0,
        };
        is_settled = product.walk(&mut dfas, &mut alphabet, second_walk, budget)?
            || search_guided(&[left, right], &mut dfas, &mut product.found, &mut alphabet, budget)
                .unwrap_or(false);
    }
    if !is_settled {
        product.walk(&mut dfas, &mut alphabet, u64::MAX, budget)?;
    }
    let spell = |word: Option<Word>| word.map(|word| alphabet.spell(word));
    let Witnesses { only_left, only_right, both } = product.found;
    Ok(Comparison::new(spell(only_left), spell(only_right), spell(both)))
}

/// Looks for the witnesses not yet `found`. Returns false if a game is out of reach.
fn search_guided<'a>(
    sides: &[Compact; 2],
    dfas: &mut [LazyDfa<'a>; 2],
    found: &mut Witnesses,
    alphabet: &mut Alphabet,
    budget: &'a Budget,
) -> Result<bool> {
    for (inside, outside, witness) in [(0, 1, &mut found.only_left), (1, 0, &mut found.only_right)]
    {
        if witness.is_some() {
            continue;
        }
        let (accepting, rejecting) = (&sides[inside], &sides[outside]);
        let Some(game) = Game::solve(accepting, rejecting, &alphabet.labels, budget)? else {
            return Ok(false);
        };
        let mut seeker = Guided { accepting, rejecting, game: &game };
        if seeker.is_hopeless(&dfas[outside]) {
            continue;
        }
        if let Some(simulation) = Simulation::new(rejecting, &alphabet.labels, budget)? {
            dfas[outside].subsets.prune_with(simulation);
        }
        *witness = first_witness(&mut seeker, &mut dfas[outside], alphabet, budget)?;
    }
    if found.both.is_none() {
        found.both = common::first_common(&sides[0], &sides[1], &alphabet.labels, budget)?;
    }
    Ok(true)
}
