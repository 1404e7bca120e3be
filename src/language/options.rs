//! How a pattern is to be read.

use std::sync::OnceLock;

use super::{Language, Source};
use crate::charset::CharSet;
use crate::compile::Extent;
use crate::dfa::Method;
use crate::error::{Error, Result};
use crate::limits::{Budget, Limits};
use crate::syntax::{self, Expr, Syntax};

/// A builder for [`Language`]s.
///
/// ```
/// use regeq::{Options, Relation};
///
/// let options = Options::new().search(true).flags("i").alphabet("ascii");
/// let comparison = options.parse(r"k\d+")?.compare(&options.parse("K[0-9]")?)?;
/// assert_eq!(comparison.relation(), Relation::Equal);
/// # Ok::<(), regeq::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    syntax: Syntax,
    flags: String,
    extent: Extent,
    alphabet: Option<String>,
    limits: Limits,
    method: Method,
}

impl Options {
    /// Rust syntax, no flags, whole strings, all of Unicode, and the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the dialect.
    pub fn syntax(self, syntax: Syntax) -> Self {
        Self { syntax, ..self }
    }

    /// Sets the flags, as the dialect's own letters: `"im"`.
    pub fn flags(self, flags: &str) -> Self {
        Self { flags: flags.to_owned(), ..self }
    }

    /// Makes a pattern stand for the strings in which it finds a match, as `is_match` does.
    pub fn search(self, search: bool) -> Self {
        Self { extent: if search { Extent::Anywhere } else { Extent::Whole }, ..self }
    }

    /// Considers only strings of these characters: `"ascii"`, or a class in Rust syntax.
    pub fn alphabet(self, class: &str) -> Self {
        Self { alphabet: Some(class.to_owned()), ..self }
    }

    /// Sets the limits for parsing, and for each later question.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Uses the textbook constructions without any shortcut. The answers are the same, where
    /// they still come within the limits.
    pub fn plain(self, plain: bool) -> Self {
        Self { method: if plain { Method::Plain } else { Method::Fast }, ..self }
    }

    /// The language of `pattern`. Malformed flags and alphabets are reported here too.
    pub fn parse(&self, pattern: &str) -> Result<Language> {
        let budget = &self.limits.start();
        let universe = self.universe(budget)?.unwrap_or(CharSet::ALL);
        let pattern = syntax::parse(pattern, self.syntax, &self.flags, budget)?;
        let source = Source::Pattern { pattern, extent: self.extent, compiled: OnceLock::new() };
        Ok(Language { source, universe, limits: self.limits, method: self.method })
    }

    /// The alphabet, if one was set.
    fn universe(&self, budget: &Budget) -> Result<Option<CharSet>> {
        let Some(class) = self.alphabet.as_deref() else { return Ok(None) };
        if class.eq_ignore_ascii_case("ascii") {
            return Ok(Some(CharSet::ASCII));
        }
        let parsed = syntax::rust::parse(class, "", budget).and_then(|expr| match expr {
            Expr::Set(set) => Ok(Some(set)),
            _ => Err(Error::input("expected `ascii` or one class, such as [01]")
                .at(class, 0..class.len())),
        });
        parsed.map_err(|error| error.in_source("alphabet"))
    }
}
