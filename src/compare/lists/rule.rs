//! A rule of a list, as its author wrote it.

use std::fmt;

use serde::Serialize;
use serde_json::Value;

use crate::base::markup::Markup;
use crate::base::prose::{clipped, list};
use crate::syntax::Syntax;

/// Where a rule is named, so much of its pattern is shown.
const WIDEST_PATTERN: usize = 60;

/// What a rule is called. It serialises as a number or a string.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum RuleId {
    /// A number that the rule was given, or its place in the list from 1.
    Number(i64),
    /// A name that the rule was given.
    Name(String),
}

/// One rule of a [`RuleList`](crate::RuleList). What it does not set comes from the list's options.
///
/// ```
/// let rule = regeq::ListRule::new(r"\.cgi$").with_id("scripts").with_flags("i");
/// assert_eq!(rule.id().to_string(), "scripts");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct ListRule {
    pub(crate) pattern: String,
    pub(crate) own_id: Option<RuleId>,
    pub(crate) flags: Option<String>,
    pub(crate) syntax: Option<Syntax>,
    pub(crate) is_raw: Option<bool>,
    pub(crate) result: Option<Value>,
    pub(crate) line: Option<usize>,
    /// Its place in its list, from 0.
    pub(crate) index: usize,
}

impl ListRule {
    /// A rule with just a pattern.
    pub fn new(pattern: impl Into<String>) -> Self {
        Self {
            pattern: pattern.into(),
            own_id: None,
            flags: None,
            syntax: None,
            is_raw: None,
            result: None,
            line: None,
            index: 0,
        }
    }

    /// Names it. A diff pairs the rules that have the same id.
    pub fn with_id(self, id: impl Into<RuleId>) -> Self {
        Self { own_id: Some(id.into()), ..self }
    }

    /// Sets its flags, in place of the list's.
    pub fn with_flags(self, flags: &str) -> Self {
        Self { flags: Some(flags.to_owned()), ..self }
    }

    /// Sets its dialect, in place of the list's.
    pub fn with_syntax(self, syntax: Syntax) -> Self {
        Self { syntax: Some(syntax), ..self }
    }

    /// Says what comes of its winning. To a diff, an input that keeps its result is no change.
    pub fn with_result(self, result: &str) -> Self {
        Self { result: Some(result.into()), ..self }
    }

    /// The pattern as it was written.
    pub fn pattern(&self) -> &str {
        &self.pattern
    }

    /// The id that it was given, or else its number from 1.
    pub fn id(&self) -> RuleId {
        self.own_id.clone().unwrap_or(RuleId::Number(self.index as i64 + 1))
    }

    /// Its place in its list, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The line on which it begins, if it was read from a file or a text.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// As "rule 3".
    pub(crate) fn name(&self, markup: Markup) -> String {
        format!("rule {}", self.id().shown(markup))
    }

    pub(crate) fn shown_pattern(&self, markup: Markup) -> String {
        markup.code(clipped(&self.pattern, WIDEST_PATTERN))
    }

    /// As "rule 3 `a+`".
    pub(crate) fn title(&self, markup: Markup) -> String {
        format!("{} {}", self.name(markup), self.shown_pattern(markup))
    }
}

impl RuleId {
    pub(crate) fn shown(&self, markup: Markup) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Name(name) => markup.name(name),
        }
    }

    /// As "rule 3", or "rules 1, 2, 3 and 4 more".
    pub(crate) fn listed(ids: &[Self], markup: Markup) -> String {
        let noun = if ids.len() == 1 { "rule" } else { "rules" };
        format!("{noun} {}", list(ids.iter().map(|id| id.shown(markup))))
    }

    /// What follows a verdict on a text that these undecided rules may take.
    pub(crate) fn proviso(undecided: &[Self], markup: Markup) -> String {
        match undecided.len() {
            0 => String::new(),
            1 => format!(", unless the undecided {} takes it", Self::listed(undecided, markup)),
            _ => format!(
                ", unless one of the undecided {} takes it",
                Self::listed(undecided, markup)
            ),
        }
    }
}

impl fmt::Display for RuleId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Name(name) => name.fmt(f),
        }
    }
}

impl From<&str> for RuleId {
    fn from(name: &str) -> Self {
        Self::Name(name.to_owned())
    }
}

impl From<String> for RuleId {
    fn from(name: String) -> Self {
        Self::Name(name)
    }
}

impl From<i64> for RuleId {
    fn from(number: i64) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for ListRule {
    fn from(pattern: &str) -> Self {
        Self::new(pattern)
    }
}

impl From<String> for ListRule {
    fn from(pattern: String) -> Self {
        Self::new(pattern)
    }
}
