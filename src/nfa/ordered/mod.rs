//! A pattern as its engine runs it: an NFA whose ε-edges stand in order of preference.
//!
//! The tree is compiled to a [`Program`] like a backtracking engine's. All that such an engine
//! keeps besides its instruction is finite here: whether a round has read anything, and what a
//! referred group holds. So the configurations are the states of an NFA. Its assertions are
//! compiled away as in any other, which keeps the order.
//!
//! A run reads the whole text, before, within and after the matches, and passes [`RunMark`]s where
//! matches and groups begin and end. The engine's run is the first.

mod automaton;
mod configuration;
mod explore;
mod factor;
mod faults;
mod groups;
mod instruction;
mod longest;
mod loops;
mod passages;
mod program;
mod steps;

pub(crate) use self::automaton::{OrderedNfa, RunMark, Slot};
use self::explore::explore;
pub(crate) use self::groups::{GroupUse, group_uses, traced_groups};
pub(crate) use self::passages::Passages;
pub(crate) use self::program::Tracing;
use self::program::{Goal, Program};
use super::automaton::Nfa;
use super::compile::{Extent, Toolkit};
use crate::base::charset::CharSet;
use crate::base::error::Result;
use crate::syntax::Tree;
use crate::syntax::rules::Preference;

/// The NFA of the strings of a tree that has no expression, over the tree's own units.
pub(super) fn strings(
    tree: &Tree,
    extent: Extent,
    universe: &CharSet,
    tools: Toolkit,
) -> Result<Nfa> {
    let extent = if extent == Extent::Everywhere { Extent::Anywhere } else { extent };
    let program = Program::new(tree, extent, Goal::Strings, tools)?;
    Ok(explore(&program, universe, tools)?.0)
}

impl OrderedNfa {
    /// Where the longest match wins, no branch is preferred. With traced branches the order of its
    /// runs then means nothing.
    pub(crate) fn new(
        tree: &Tree,
        extent: Extent,
        tracing: Tracing,
        universe: &CharSet,
        tools: Toolkit,
    ) -> Result<Self> {
        let program = Program::new(tree, extent, Goal::Runs(tracing), tools)?;
        let (nfa, marks) = explore(&program, universe, tools)?;
        let mut ordered =
            Self { nfa, marks, unit: tree.unit, extent, may_change: program.may_change };
        if program.rules.preference == Preference::Longest && tracing.branches.is_empty() {
            longest::prefer_longest(&mut ordered, tools.budget)?;
        }
        Ok(ordered)
    }
}
