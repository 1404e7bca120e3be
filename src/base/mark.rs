//! A place in the user's text, and the excerpt that shows it in a report.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Snippet};

use super::escape::printable;
use super::location::Location;

/// How many characters are shown of the marked text, and on each side of it.
const CONTEXT: usize = 44;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mark {
    pub(crate) span: Range<usize>,
    pub(crate) location: Location,
    /// The whole line on which the span starts.
    line_text: String,
    /// The part of the span that lies in `line_text`, on character boundaries.
    marked: Range<usize>,
}

impl Mark {
    pub(crate) fn new(source: &str, span: Range<usize>) -> Self {
        let boundary = |offset: usize| {
            let offsets = (0..=offset.min(source.len())).rev();
            offsets.into_iter().find(|&at| source.is_char_boundary(at)).unwrap_or(0)
        };
        let start = boundary(span.start);
        let line_start = source[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = source[start..].find('\n').map_or(source.len(), |at| start + at);
        let end = boundary(span.end).clamp(start, line_end);
        Self {
            span,
            location: Location {
                line: source[..start].bytes().filter(|&byte| byte == b'\n').count() + 1,
                column: source[line_start..start].chars().count() + 1,
            },
            line_text: source[line_start..line_end].to_owned(),
            marked: start - line_start..end - line_start,
        }
    }

    /// The text around the mark, cut to fit a screen and safe to print.
    pub(crate) fn snippet<'a>(&self) -> Snippet<'a, Annotation<'a>> {
        let head = |text: &str| match text.char_indices().nth(CONTEXT) {
            Some((cut, _)) => printable(&text[..cut]) + "...",
            None => printable(text),
        };
        let before = &self.line_text[..self.marked.start];
        let mut excerpt = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) => format!("...{}", printable(&before[cut..])),
            None => printable(before),
        };
        let start = excerpt.len();
        excerpt += &head(&self.line_text[self.marked.clone()]);
        let end = excerpt.len();
        excerpt += &head(&self.line_text[self.marked.end..]);
        Snippet::source(excerpt)
            .line_start(self.location.line)
            .annotation(AnnotationKind::Primary.span(start..end))
    }
}
