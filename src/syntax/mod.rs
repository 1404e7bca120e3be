//! The first stage: from the text of a pattern to its ordered [`Tree`], and on to its [`Expr`].

pub(crate) mod advice;
pub(crate) mod assertions;
mod atomic;
pub(crate) mod engines;
mod expr;
pub(crate) mod flags;
mod lengths;
mod name;
mod parser;
mod pattern;
pub(crate) mod rules;
pub(crate) mod shape;
#[cfg(test)]
mod tests;
pub(crate) mod textbook;
pub(crate) mod tidy;
pub(crate) mod tree;
pub(crate) mod utf8;

pub(crate) use self::expr::{Direction, Expr, Look, Repeat};
pub use self::name::Syntax;
pub(crate) use self::pattern::{Notation, Pattern};
pub(crate) use self::tidy::{tidy, tidy_part};
pub(crate) use self::tree::{SURROGATE_STAND_IN, Tree, Unit};
use crate::base::error::Result;
use crate::base::limits::Budget;

pub(crate) fn parse(text: &str, notation: Notation, budget: &Budget) -> Result<Pattern> {
    Pattern::read(text, notation, budget)
        .map_err(|error| advice::on_failure(error, text, notation, budget))
}
