//! The one error type, and the place in the user's text that it points at.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{Level, Renderer};
use serde::Serialize;
use serde::ser::Serializer;

use super::escape::printable;
use super::location::Location;
use super::mark::Mark;
use super::phrase::{Audience, Phrase};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a question got no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A pattern is malformed.
    Syntax,
    /// The input is well formed, but uses something that has no exact answer here.
    Unsupported,
    /// The time, memory or nesting limit was reached.
    Limit,
    /// A file or an option is unreadable or malformed.
    Input,
    /// The question was [cancelled](crate::Cancellation).
    Cancelled,
}

/// A refusal, with its reason. It displays as a report that marks the place, and serialises as
/// what the command line's JSON has under `error`.
///
/// ```
/// let error = regeq::Language::parse("a(b").unwrap_err();
/// assert_eq!(error.kind(), regeq::ErrorKind::Syntax);
/// assert_eq!(error.message(), "unclosed group");
/// assert_eq!(error.span(), Some(1..2));
/// assert_eq!(error.location().map(|at| (at.line, at.column)), Some((1, 2)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: Phrase,
    audience: Audience,
    origin: Option<String>,
    place: Option<Mark>,
    help: Vec<Phrase>,
}

impl Error {
    fn new(kind: ErrorKind, message: Phrase) -> Self {
        let (audience, help) = (Audience::Library, Vec::new());
        Self(Box::new(Details { kind, message, audience, origin: None, place: None, help }))
    }

    pub(crate) fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "the question was cancelled".into())
    }

    pub(crate) fn syntax(message: impl Into<Phrase>) -> Self {
        Self::new(ErrorKind::Syntax, message.into())
    }

    pub(crate) fn unsupported(message: impl Into<Phrase>) -> Self {
        Self::new(ErrorKind::Unsupported, message.into())
    }

    pub(crate) fn limit(message: impl Into<Phrase>) -> Self {
        Self::new(ErrorKind::Limit, message.into())
    }

    pub(crate) fn input(message: impl Into<Phrase>) -> Self {
        Self::new(ErrorKind::Input, message.into())
    }

    /// Marks a byte range of `source`, in place of any earlier mark.
    pub(crate) fn at(mut self, source: &str, span: Range<usize>) -> Self {
        self.0.place = Some(Mark::new(source, span));
        self
    }

    pub(crate) fn without_place(mut self) -> Self {
        self.0.place = None;
        self
    }

    /// Names the file or operand that the error is in, unless it has a name already.
    pub(crate) fn in_source(mut self, name: impl Into<String>) -> Self {
        self.0.origin.get_or_insert_with(|| name.into());
        self
    }

    /// Says what the message is about, as in "rule IDENT: unclosed group".
    pub(crate) fn about(mut self, subject: &str) -> Self {
        self.0.message = Phrase::new(|to| format!("{subject}: {}", self.0.message.to(to)));
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<Phrase>) -> Self {
        self.0.help.push(help.into());
        self
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The reason, on one line and without the marked text.
    pub fn message(&self) -> &str {
        self.0.message.to(self.0.audience)
    }

    /// The bytes of the pattern or file that are at fault, where that is known.
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.place.as_ref().map(|place| place.span.clone())
    }

    /// The name of the file or the operand that is at fault, where there is one.
    pub fn origin(&self) -> Option<&str> {
        self.0.origin.as_deref()
    }

    /// Where the [span](Self::span) starts.
    pub fn location(&self) -> Option<Location> {
        self.0.place.as_ref().map(|place| place.location)
    }

    /// What might be done about it, a line for each suggestion.
    pub fn help(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.help.iter().map(|help| help.to(self.0.audience))
    }

    /// Whether the work was stopped, rather than the input found wanting.
    pub(crate) fn is_interruption(&self) -> bool {
        matches!(self.0.kind, ErrorKind::Limit | ErrorKind::Cancelled)
    }

    /// The same error, naming flags or methods.
    pub(crate) fn worded_for(mut self, audience: Audience) -> Self {
        self.0.audience = audience;
        self
    }

    pub(crate) fn report(&self, renderer: &Renderer) -> String {
        let message = self.message();
        let title = match (self.origin(), self.location()) {
            (Some(origin), Some(Location { line, column })) => {
                format!("{origin}:{line}:{column}: {message}")
            }
            (Some(origin), None) => format!("{origin}: {message}"),
            (None, _) => message.to_owned(),
        };
        let snippet = self.0.place.as_ref().map(Mark::snippet);
        let help = self.help().map(|help| Level::HELP.message(printable(help)));
        let group = Level::ERROR.primary_title(printable(&title)).elements(snippet).elements(help);
        renderer.render(&[group])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = self.report(&Renderer::plain());
        f.write_str(report.strip_prefix("error: ").unwrap_or(&report))
    }
}

impl std::error::Error for Error {}

#[derive(Serialize)]
struct ErrorFields<'a> {
    kind: ErrorKind,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<&'a str>,
    #[serde(flatten)]
    location: Option<Location>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    help: Vec<&'a str>,
}

impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fields = ErrorFields {
            kind: self.kind(),
            message: self.message(),
            source: self.origin(),
            location: self.location(),
            help: self.help().collect(),
        };
        fields.serialize(serializer)
    }
}
