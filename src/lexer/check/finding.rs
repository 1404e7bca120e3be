//! What a check reports.

use std::fmt;

use annotate_snippets::{AnnotationKind, Level, Renderer};
use itertools::Itertools;
use serde::Serialize;
use serde::ser::Serializer;

use crate::base::escape::printable;
use crate::base::named::named_enum;
use crate::base::prose::counted;
use crate::base::severity::Severity;
use crate::lexer::example::{Example, InputFields};
use crate::lexer::source::Excerpt;

/// All that [`Grammar::check`](crate::Grammar::check) found. It displays as a line for each
/// finding, and then their numbers.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Findings {
    /// By kind, warnings first.
    pub findings: Vec<Finding>,
}

/// A mistake or a surprise in a grammar. It displays as one line that is safe to print.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// What was found.
    pub kind: FindingKind,
    /// Whether it fails the check.
    pub severity: Severity,
    /// The rules involved.
    pub rules: Vec<RuleMention>,
    /// The mode in which the example is to be scanned.
    pub mode: String,
    /// The shortest input that shows it, if any input does.
    pub example: Option<Example>,
    /// For [`FindingKind::Backtrack`], how far the scanner backs up.
    pub backup: Option<Backup>,
    /// A sentence for people. It holds the grammar's names as they are, controls and all.
    pub message: String,
    /// What to do about it, where that is not plain.
    pub help: Option<String>,
    /// The file, and the patterns in it to show: the one at fault first.
    pub(crate) origin: Option<String>,
    pub(crate) excerpts: Vec<Excerpt>,
}

/// What a [`Finding`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// A rule can never win.
    Shadowed,
    /// A rule matches the empty string.
    EmptyMatch,
    /// No input leads into a mode.
    UnreachableMode,
    /// Two kinds match the same text, so their order matters.
    Overlap,
    /// No rule of a mode begins with some character.
    Gap,
    /// The scanner may read past the end of a token.
    Backtrack,
    /// A lazy repeat does not stop early, since the longest match wins.
    Lazy,
    /// No rule of a mode matches at the start of some input.
    Unmatched,
    /// A rule is not regular, so less is known of what it matches.
    Recursive,
}

named_enum!(FindingKind, "kind of finding", {
    Shadowed => "shadowed",
    EmptyMatch => "empty-match",
    UnreachableMode => "unreachable-mode",
    Overlap => "overlap",
    Gap => "gap",
    Backtrack => "backtrack",
    Lazy => "lazy",
    Unmatched => "unmatched",
    Recursive => "recursive",
});

/// A rule that a [`Finding`] names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleMention {
    /// Its place among [`Grammar::rules`](crate::Grammar::rules), from 0.
    pub index: usize,
    /// The name of its kind.
    pub name: String,
    /// The line on which it starts.
    pub line: usize,
    /// The file that it stands in, if the grammar imports that.
    pub file: Option<String>,
}

/// How far a scanner may have to go back, in characters or bytes as its grammar counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Backup {
    /// No further than this.
    AtMost(u32),
    /// Any distance.
    Unbounded,
}

impl FindingKind {
    pub(super) fn severity(self) -> Severity {
        match self {
            Self::Shadowed | Self::EmptyMatch | Self::UnreachableMode | Self::Lazy => {
                Severity::Warning
            }
            Self::Overlap | Self::Gap | Self::Backtrack | Self::Unmatched | Self::Recursive => {
                Severity::Note
            }
        }
    }
}

impl Findings {
    /// The findings that fail the check.
    pub fn warnings(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.severity == Severity::Warning)
    }

    /// Makes the findings of a kind notes, which pass the check.
    #[must_use]
    pub fn allow(self, kind: FindingKind) -> Self {
        self.with_severity(&[kind], Severity::Note)
    }

    /// Makes the findings of a kind warnings. To deny unmatched input is to deny gaps too.
    #[must_use]
    pub fn deny(self, kind: FindingKind) -> Self {
        match kind {
            FindingKind::Unmatched => {
                self.with_severity(&[kind, FindingKind::Gap], Severity::Warning)
            }
            _ => self.with_severity(&[kind], Severity::Warning),
        }
    }

    fn with_severity(mut self, kinds: &[FindingKind], severity: Severity) -> Self {
        for finding in self.findings.iter_mut().filter(|finding| kinds.contains(&finding.kind)) {
            finding.severity = severity;
        }
        Self::new(self.findings)
    }

    pub(super) fn new(mut findings: Vec<Finding>) -> Self {
        findings.sort_by_key(|finding| finding.severity != Severity::Warning);
        Self { findings }
    }

    /// "1 warning, 2 notes"
    pub(crate) fn summary(&self) -> String {
        let warnings = self.warnings().count();
        let notes = self.findings.len() - warnings;
        format!("{}, {}", counted(warnings, "warning"), counted(notes, "note"))
    }
}

impl Finding {
    /// The finding with its rules as they stand in the file, as rustc shows a warning.
    pub fn to_report(&self) -> String {
        self.report(&Renderer::plain())
    }

    pub(crate) fn report(&self, renderer: &Renderer) -> String {
        let title =
            self.severity.level().primary_title(printable(&self.message)).id(self.kind.to_string());
        let kinds =
            [AnnotationKind::Primary].into_iter().chain(std::iter::repeat(AnnotationKind::Context));
        let marks = self.excerpts.iter().zip(kinds).collect_vec();
        let sources =
            self.excerpts.iter().map(|excerpt| &excerpt.source).unique_by(|source| &source.name);
        let snippets = sources.map(|source| {
            let own = marks
                .iter()
                .filter(|(excerpt, _)| excerpt.source.name == source.name)
                .cloned()
                .collect_vec();
            source
                .snippet(&own)
                .path(source.name.as_ref().or(self.origin.as_ref()).map(|name| printable(name)))
        });
        let help = self.help.iter().map(|help| Level::HELP.message(printable(help)));
        renderer.render(&[title.elements(snippets).elements(help)])
    }
}

impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for finding in &self.findings {
            writeln!(f, "{finding}")?;
        }
        writeln!(f, "{}", self.summary())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]: {}", self.severity, self.kind, printable(&self.message))
    }
}

#[derive(Serialize)]
struct FindingFields<'a> {
    kind: FindingKind,
    severity: Severity,
    rules: Vec<&'a str>,
    lines: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    files: Option<Vec<Option<&'a str>>>,
    mode: &'a str,
    #[serde(flatten)]
    example: InputFields<'a>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    at_end: bool,
    #[serde(flatten)]
    backup: Option<BackupFields>,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<&'a str>,
}

#[derive(Serialize)]
struct BackupFields {
    bounded: bool,
    distance: Option<u32>,
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let backup = self.backup.map(|backup| match backup {
            Backup::AtMost(distance) => BackupFields { bounded: true, distance: Some(distance) },
            Backup::Unbounded => BackupFields { bounded: false, distance: None },
        });
        let example = self.example.as_ref().map(Example::as_bytes);
        let fields = FindingFields {
            kind: self.kind,
            severity: self.severity,
            rules: self.rules.iter().map(|rule| rule.name.as_str()).collect(),
            lines: self.rules.iter().map(|rule| rule.line).collect(),
            files: self
                .rules
                .iter()
                .any(|rule| rule.file.is_some())
                .then(|| self.rules.iter().map(|rule| rule.file.as_deref()).collect()),
            mode: &self.mode,
            example: InputFields { name: "example", input: example },
            at_end: self.example.as_ref().is_some_and(Example::is_last),
            backup,
            message: &self.message,
            help: self.help.as_deref(),
        };
        fields.serialize(serializer)
    }
}
