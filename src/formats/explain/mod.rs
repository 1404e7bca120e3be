//! The textbook methods, carried out step by step on automata small enough to follow.
//!
//! These work on a full table and keep every step, which the real algorithms in `dfa` must not.

pub(crate) mod classes;
mod document;
mod grid;
mod narrow;
mod pairs;
mod partition;
mod phrases;
mod subset;
mod triangle;

use std::borrow::Cow;

pub use self::document::Explanation;
use self::grid::{Grid, Inputs};
use self::phrases::too_large;
use super::machine::{Machine, Names};
use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::base::named::named_enum;

/// The most pairs of states that a comparison shows by default.
pub(crate) const READABLE_PAIRS: usize = 200;

/// The working to show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Working {
    /// Minimising by refining a partition, round by round
    #[default]
    Partition,
    /// Minimising by filling the triangle of pairs
    Table,
    /// The Myhill–Nerode classes, and suffixes that tell them apart
    Classes,
    /// The subset construction, set by set
    Subset,
}

named_enum!(Working, "method", {
    Partition => "partition",
    Table => "table",
    Classes => "classes",
    Subset => "subset",
});

impl Working {
    /// The most states that are shown by default.
    pub(crate) fn readable_states(self) -> usize {
        match self {
            Self::Table => 24,
            Self::Partition | Self::Classes => 40,
            Self::Subset => 100,
        }
    }
}

/// `Working::Partition` or `Working::Table`.
pub(crate) fn minimizing(
    machine: &Machine,
    working: Working,
    most: usize,
    budget: &Budget,
) -> Result<Explanation> {
    let mut out = Explanation::default();
    let mut dfa = deterministic(machine, most, budget)?;
    if let Cow::Owned(subsets) = &mut dfa {
        // Sets of sets are hard to read.
        let letters: Names = (0..subsets.names.len()).map(|index| format!("D{index}")).collect();
        out.say(["The subset construction makes a DFA of the NFA. Its states are these sets:"]);
        let rows = letters
            .iter()
            .zip(subsets.names.iter())
            .map(|(letter, set)| vec![letter.into(), set.into()]);
        out.table(["state", "NFA states"], rows);
        subsets.names = letters;
    }
    let inputs = Inputs::of(&[&dfa], most, budget)?;
    let grid = Grid::new(&dfa, &inputs);
    out.say(["The DFA:"]);
    grid.show(&inputs, &mut out);
    match working {
        Working::Table => triangle::explain(&grid, &inputs, &mut out, budget)?,
        _ => partition::explain(&grid, &inputs, &mut out, budget)?,
    }
    Ok(out)
}

/// `minimal` is a complete minimal DFA.
pub(crate) fn classes(minimal: &Machine, most: usize, budget: &Budget) -> Result<Explanation> {
    if minimal.names.len() > most {
        return Err(too_large("the language", most, "classes"));
    }
    let mut out = Explanation::default();
    let inputs = Inputs::of(&[minimal], most, budget)?;
    classes::explain(&Grid::new(minimal, &inputs), &inputs, &mut out, budget).map(|()| out)
}

pub(crate) fn subsets(nfa: &Machine, most: usize, budget: &Budget) -> Result<Explanation> {
    if nfa.names.len() > most {
        return Err(too_large("the NFA", most, "states"));
    }
    let dfa =
        nfa.determinized(most, budget)?.ok_or_else(|| too_large("the DFA", most, "states"))?;
    let mut out = Explanation::default();
    let inputs = Inputs::of(&[nfa], most, budget)?;
    subset::explain(nfa, &Grid::new(&dfa, &inputs), &inputs, &mut out);
    Ok(out)
}

pub(crate) fn comparing(
    [left, right]: [&Machine; 2],
    most: usize,
    budget: &Budget,
) -> Result<Explanation> {
    let (left, right) = (deterministic(left, most, budget)?, deterministic(right, most, budget)?);
    let inputs = Inputs::of(&[&left, &right], most, budget)?;
    let mut out = Explanation::default();
    let grids = [&left, &right].map(|dfa| Grid::new(dfa, &inputs));
    out.is_equal = Some(pairs::explain(&grids, &inputs, most, &mut out, budget)?);
    Ok(out)
}

/// The machine itself if it is a DFA, and otherwise its subset construction.
fn deterministic<'m>(
    machine: &'m Machine,
    most: usize,
    budget: &Budget,
) -> Result<Cow<'m, Machine>> {
    let graph = &machine.nfa.graph;
    let dfa = match machine.first_choice(budget)? {
        Some(_) => machine.determinized(most, budget)?.map(Cow::Owned),
        None => {
            let (reachable, _) = graph.breadth_first([graph.start()]);
            (reachable.len() <= most).then_some(Cow::Borrowed(machine))
        }
    };
    dfa.ok_or_else(|| too_large("the DFA", most, "states"))
}
