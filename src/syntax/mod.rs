//! From the text of a pattern to an [`Expr`].

pub(crate) mod assertions;
mod expr;
mod lengths;
pub(crate) mod rust;
mod textbook;

pub(crate) use expr::{Direction, Expr, Look, Repeat};

use crate::error::Result;
use crate::limits::Budget;

/// The dialect in which a pattern is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Syntax {
    /// Rust's regex crate, with look-around added
    #[default]
    Rust,
    /// Automata courses and Forlan: + is union, % or ε the empty string, $ or ∅ the empty set
    Textbook,
}

/// What one step of an expression reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Char,
    /// A UTF-16 code unit. Sets hold the surrogate `0xD800 + n` as `SURROGATE_STAND_IN + n`,
    /// and their other members above U+FFFF mean nothing.
    Utf16,
}

pub(crate) const SURROGATE_STAND_IN: u32 = 0x1_0000;

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub(crate) expr: Expr,
    pub(crate) unit: Unit,
}

/// `flags` are the dialect's own letters, such as `im`.
pub(crate) fn parse(text: &str, syntax: Syntax, flags: &str, budget: &Budget) -> Result<Pattern> {
    match syntax {
        Syntax::Rust => Ok(Pattern { expr: rust::parse(text, flags, budget)?, unit: Unit::Char }),
        Syntax::Textbook => {
            Ok(Pattern { expr: textbook::parse(text, flags, budget)?, unit: Unit::Char })
        }
    }
}
