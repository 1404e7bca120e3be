//! A parsed pattern in both its forms.

use std::ops::Range;

use super::engines::{go, java, js, pcre, posix, python, ruby, rust};
use super::expr::Expr;
use super::name::Syntax;
use super::parser::{Parsed, check_regular};
use super::textbook::{self, Sigma};
use super::tidy::{loosen, tidy};
use super::tree::{Tree, Unit};
use crate::base::charset::CharSet;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Budget;
use crate::base::method::Method;

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub(crate) tree: Tree,
    /// Derived from `tree`, unless that [must be run](super::shape::Shape::must_be_run).
    pub(crate) expr: Option<Expr>,
    /// As it was named, and the version that read it.
    pub(crate) syntax: Syntax,
    pub(crate) edition: Syntax,
    flags: Box<str>,
    /// It was read as a JavaScript literal, `/.../flags`.
    pub(crate) is_literal: bool,
    pub(super) is_raw: bool,
    /// The first text that the engine only tolerates, such as `\e` for `e`.
    pub(super) stray: Option<Range<usize>>,
    /// What a textbook's Σ was taken for, where another operand told it.
    pub(super) told_sigma: Option<Box<CharSet>>,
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
    pub(crate) sigma: Sigma<'a>,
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

    /// How it was read, apart from its Σ.
    pub(crate) fn notation(&self, method: Method) -> Notation<'_> {
        let Self { syntax, is_raw, .. } = *self;
        Notation { syntax, flags: &self.flags, is_raw, method, sigma: Sigma::Unknown }
    }

    /// The same text as another version of its engine reads it.
    pub(crate) fn in_edition(
        &self,
        syntax: Syntax,
        method: Method,
        budget: &Budget,
    ) -> Result<Self> {
        Self::read(&self.tree.source, Notation { syntax, ..self.notation(method) }, budget)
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

    /// By the oldest version that does not reject it. If all do, the error is of the one that got
    /// furthest.
    fn read_tree(text: &str, notation: Notation, budget: &Budget) -> Result<Self> {
        let mut furthest: Option<Error> = None;
        for edition in notation.syntax.editions() {
            let error = match Self::read_edition(text, edition, notation, budget) {
                Err(error) if matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Input) => error,
                outcome => return outcome,
            };
            let reach = |error: &Error| error.span().map(|span| span.start);
            if furthest.as_ref().is_none_or(|earlier| reach(earlier) <= reach(&error)) {
                furthest = Some(error);
            }
        }
        Err(furthest.expect("a syntax has an edition"))
    }

    fn read_edition(
        text: &str,
        edition: Syntax,
        notation: Notation,
        budget: &Budget,
    ) -> Result<Self> {
        let (Notation { syntax, flags, is_raw, .. }, version) = (notation, edition.version());
        let literal =
            if syntax.engine() == Syntax::Js && !is_raw { js::literal(text) } else { None };
        let Parsed { tree, stray } = match syntax.engine() {
            Syntax::Js => js::parse(text, literal, flags, version, budget),
            Syntax::Python => python::parse(text, flags, version, budget),
            Syntax::Pcre => pcre::parse(text, flags, version, budget),
            Syntax::Go => go::parse(text, flags, version, budget),
            Syntax::Java => java::parse(text, flags, version, budget),
            Syntax::Ruby => ruby::parse(text, flags, budget),
            Syntax::Posix => posix::extended(text, flags, budget),
            Syntax::PosixBasic => posix::basic(text, flags, budget),
            Syntax::Textbook => textbook::parse(text, flags, notation.sigma, budget),
            _ => rust::parse(text, flags, budget),
        }?;
        let (flags, is_literal) = (flags.into(), literal.is_some());
        let is_textbook = syntax == Syntax::Textbook;
        let told_sigma = is_textbook
            .then(|| textbook::told_alphabet(text, notation.sigma))
            .flatten()
            .map(Box::new);
        Ok(Self { tree, expr: None, syntax, edition, flags, is_literal, is_raw, stray, told_sigma })
    }
}
