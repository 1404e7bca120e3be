//! A parsed pattern in both its forms.

use std::ops::Range;

use super::engines::{go, js, pcre, posix, python, rust};
use super::expr::Expr;
use super::name::Syntax;
use super::parser::{Parsed, check_regular};
use super::textbook;
use super::tidy::{loosen, tidy};
use super::tree::{Tree, Unit};
use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::base::method::Method;

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub(crate) tree: Tree,
    /// Derived from `tree`, unless that [must be run](super::shape::Shape::must_be_run).
    pub(crate) expr: Option<Expr>,
    pub(crate) syntax: Syntax,
    /// It was read as a JavaScript literal, `/.../flags`.
    pub(crate) is_literal: bool,
    pub(super) is_raw: bool,
    /// The first text that the engine only tolerates, such as `\e` for `e`.
    pub(super) stray: Option<Range<usize>>,
}

/// How the text of a pattern is to be read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Notation<'a> {
    pub(crate) syntax: Syntax,
    /// The dialect's own letters, such as `im`.
    pub(crate) flags: &'a str,
    /// All of the text is the pattern, even if it looks like a literal.
    pub(crate) is_raw: bool,
    pub(crate) method: Method,
}

impl Pattern {
    pub(super) fn read(text: &str, notation: Notation, budget: &Budget) -> Result<Self> {
        let mut pattern = Self::read_tree(text, notation, budget)?;
        match pattern.tree[pattern.tree.root()].shape.must_be_run {
            true => check_regular(&pattern.tree, budget)?,
            false => pattern.expr = Some(tidy(&pattern.tree, notation.method, budget)?),
        }
        Ok(pattern)
    }

    /// For a pattern that need not be regular: an expression that matches all that it does, and
    /// perhaps more.
    pub(crate) fn loosened(
        text: &str,
        notation: Notation,
        budget: &Budget,
    ) -> Result<(Expr, Unit)> {
        let Self { tree, .. } = Self::read_tree(text, notation, budget)?;
        Ok((loosen(&tree, tree.root()), tree.unit))
    }

    fn read_tree(text: &str, notation: Notation, budget: &Budget) -> Result<Self> {
        let Notation { syntax, flags, is_raw, .. } = notation;
        let literal = if syntax == Syntax::Js && !is_raw { js::literal(text) } else { None };
        let Parsed { tree, stray } = match syntax {
            Syntax::Rust => rust::parse(text, flags, budget),
            Syntax::Js => js::parse(text, literal, flags, budget),
            Syntax::Python => python::parse(text, flags, budget),
            Syntax::Pcre => pcre::parse(text, flags, budget),
            Syntax::Go => go::parse(text, flags, budget),
            Syntax::Posix => posix::extended(text, flags, budget),
            Syntax::PosixBasic => posix::basic(text, flags, budget),
            Syntax::Textbook => textbook::parse(text, flags, budget),
        }?;
        Ok(Self { tree, expr: None, syntax, is_literal: literal.is_some(), is_raw, stray })
    }
}
