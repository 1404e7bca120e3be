//! What the check of a list reports.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{Level, Renderer};
use serde::Serialize;
use serde::ser::Serializer;

use super::rule::{ListRule, RuleId};
use crate::base::error::Error;
use crate::base::escape::printable;
use crate::base::mark::Mark;
use crate::base::markup::Markup;
use crate::base::named::named_enum;
use crate::base::note::Note;
use crate::base::placed::PlacedText;
use crate::base::prose::counted;
use crate::base::severity::Severity;

/// A report shows the patterns of so many of the rules that take another's texts.
const MOST_TAKERS_SHOWN: usize = 8;

/// All that [`RuleList::check`](crate::RuleList::check) found. It displays as a line for each
/// finding and then their numbers, and serialises as `regeq rules check --json` prints it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ListCheck {
    /// In the order of their rules.
    pub findings: Vec<ListFinding>,
    /// One for each rule, in order.
    pub rules: Vec<Reach>,
    /// On how the rules were read.
    pub notes: Vec<Note>,
}

/// Whether a rule can win, and on what.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reach {
    /// The rule.
    pub rule: ListRule,
    /// The shortest text that it wins, and of those the first in the order of a
    /// [`Comparison`](crate::Comparison). `None` if it wins none, or is undecided.
    pub example: Option<PlacedText>,
    /// The undecided rules that may take the example, or a text that showed a branch to be taken.
    pub rests_on: Vec<RuleId>,
}

/// A mistake in a list, or a rule that could not be decided. It displays as one line that is safe
/// to print.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListFinding {
    /// What was found.
    pub kind: ListFindingKind,
    /// Whether it fails the check.
    pub severity: Severity,
    /// The rule, and then those that take its texts, of which none can be dropped.
    pub rules: Vec<ListRule>,
    /// The bytes of the rule's pattern that it is about, if not all are.
    pub span: Option<Range<usize>>,
    /// A text that the rule or the branch matches, and does not get.
    pub example: Option<PlacedText>,
    /// A sentence for people.
    pub message: String,
    /// Why the rule is undecided.
    pub error: Option<Error>,
    pub(super) help: Vec<String>,
    pub(super) origin: Option<String>,
}

/// What a [`ListFinding`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ListFindingKind {
    /// Earlier rules take all that a rule matches.
    Shadowed,
    /// A rule matches nothing.
    NeverMatches,
    /// On no text that a rule wins does its engine take this branch of it.
    DeadBranch,
    /// A rule reached a limit, or cannot be read.
    Undecided,
}

named_enum!(ListFindingKind, "kind of finding", {
    Shadowed => "shadowed",
    NeverMatches => "never-matches",
    DeadBranch => "dead-branch",
    Undecided => "undecided",
});

impl ListCheck {
    /// The findings that fail the check.
    pub fn warnings(&self) -> impl Iterator<Item = &ListFinding> {
        self.findings.iter().filter(|finding| finding.severity == Severity::Warning)
    }

    /// The findings on rules that could not be decided.
    pub fn undecided(&self) -> impl Iterator<Item = &ListFinding> {
        self.findings.iter().filter(|finding| finding.kind == ListFindingKind::Undecided)
    }

    /// Makes the findings of a kind notes, which pass the check.
    #[must_use]
    pub fn allow(mut self, kind: ListFindingKind) -> Self {
        for finding in self.findings.iter_mut().filter(|finding| finding.kind == kind) {
            finding.severity = Severity::Note;
        }
        self
    }

    /// "3 rules: 1 warning, 1 undecided"
    pub(crate) fn summary(&self) -> String {
        let (warnings, undecided) = (self.warnings().count(), self.undecided().count());
        let allowed = self.findings.len() - warnings - undecided;
        let mut summary =
            format!("{}: {}", counted(self.rules.len(), "rule"), counted(warnings, "warning"));
        for (count, what) in [(allowed, "allowed"), (undecided, "undecided")] {
            if count > 0 {
                summary += &format!(", {count} {what}");
            }
        }
        summary
    }
}

impl ListFinding {
    pub(super) fn new(kind: ListFindingKind, rule: &ListRule, message: String) -> Self {
        let severity =
            if kind == ListFindingKind::Undecided { Severity::Note } else { Severity::Warning };
        let rules = vec![rule.clone()];
        Self {
            kind,
            severity,
            rules,
            span: None,
            example: None,
            message,
            error: None,
            help: Vec::new(),
            origin: None,
        }
    }

    /// The finding with its place marked in the pattern, as rustc shows a warning.
    pub fn to_report(&self) -> String {
        self.report(&Renderer::plain())
    }

    pub(crate) fn report(&self, renderer: &Renderer) -> String {
        let Some((rule, takers)) = self.rules.split_first() else { return self.to_string() };
        let line = rule.line.unwrap_or(rule.index + 1);
        let place = self.origin.as_ref().map_or(String::new(), |path| format!("{path}:{line}: "));
        let title = self
            .severity
            .level()
            .primary_title(printable(&(place + &self.message)))
            .id(self.kind.to_string());
        let mark = Mark::new(&rule.pattern, self.span.clone().unwrap_or(0..rule.pattern.len()));
        let taker = |taker: &ListRule| {
            let note =
                format!("{} is {}", taker.name(Markup::Plain), taker.shown_pattern(Markup::Plain));
            Level::NOTE.message(Markup::finished(&note))
        };
        let help = self.help.iter().map(|help| Level::HELP.message(printable(help)));
        let group = title.element(mark.snippet().line_start(line));
        renderer.render(&[group
            .elements(takers.iter().take(MOST_TAKERS_SHOWN).map(taker))
            .elements(help)])
    }
}

impl fmt::Display for ListCheck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.findings.iter().try_for_each(|finding| writeln!(f, "{finding}"))?;
        writeln!(f, "{}", self.summary())
    }
}

impl fmt::Display for ListFinding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]: {}", self.severity, self.kind, printable(&self.message))
    }
}

/// `example` and `at`, which are null together.
#[derive(Serialize)]
pub(super) struct ExampleFields<'a> {
    example: Option<&'a str>,
    at: Option<usize>,
}

impl<'a> ExampleFields<'a> {
    pub(super) fn of(example: Option<&'a PlacedText>) -> Self {
        Self {
            example: example.map(|example| &*example.text),
            at: example.map(|example| example.at),
        }
    }
}

#[derive(Serialize)]
struct ReachFields<'a> {
    id: RuleId,
    #[serde(flatten)]
    example: ExampleFields<'a>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    rests_on: &'a [RuleId],
}

impl Serialize for Reach {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let example = ExampleFields::of(self.example.as_ref());
        ReachFields { id: self.rule.id(), example, rests_on: &self.rests_on }.serialize(serializer)
    }
}

#[derive(Serialize)]
struct ListFindingFields<'a> {
    kind: ListFindingKind,
    severity: Severity,
    rules: Vec<RuleId>,
    lines: Vec<Option<usize>>,
    #[serde(flatten)]
    example: ExampleFields<'a>,
    /// In characters.
    #[serde(skip_serializing_if = "Option::is_none")]
    span: Option<[usize; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    branch: Option<&'a str>,
    message: &'a str,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    help: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<&'a Error>,
}

impl Serialize for ListFinding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let pattern = self.rules.first().map_or("", ListRule::pattern);
        let in_chars = |end: usize| pattern.char_indices().take_while(|&(at, _)| at < end).count();
        let branch = self.span.clone().filter(|_| self.kind == ListFindingKind::DeadBranch);
        let fields = ListFindingFields {
            kind: self.kind,
            severity: self.severity,
            rules: self.rules.iter().map(ListRule::id).collect(),
            lines: self.rules.iter().map(ListRule::line).collect(),
            example: ExampleFields::of(self.example.as_ref()),
            span: self.span.as_ref().map(|span| [span.start, span.end].map(in_chars)),
            branch: branch.and_then(|span| pattern.get(span)),
            message: &self.message,
            help: &self.help,
            cause: self.error.as_ref(),
        };
        fields.serialize(serializer)
    }
}
