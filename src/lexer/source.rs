//! The text of a grammar's files, kept so that reports can show a rule as it is written.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{Annotation, AnnotationKind, Snippet};
use itertools::Itertools;

use crate::base::error::Error;
use crate::base::escape::printable;

#[derive(PartialEq, Eq)]
pub(crate) struct SourceText {
    /// `None` for the grammar's own file, rather than one that it imports.
    pub(crate) name: Option<String>,
    pub(crate) text: String,
    /// The offset of each `\n`.
    line_ends: Vec<usize>,
}

/// A part of a [`SourceText`].
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Excerpt {
    pub(crate) source: Arc<SourceText>,
    span: Range<usize>,
}

impl SourceText {
    pub(crate) fn new(name: Option<String>, text: String) -> Arc<Self> {
        let line_ends = text.bytes().positions(|byte| byte == b'\n').collect();
        Arc::new(Self { name, text, line_ends })
    }

    /// From 1.
    pub(crate) fn line_at(&self, offset: usize) -> usize {
        self.line_ends.partition_point(|&end| end < offset) + 1
    }

    /// Without its end.
    fn line_span(&self, line: usize) -> Range<usize> {
        let start = line.checked_sub(2).map_or(0, |before| self.line_ends[before] + 1);
        start..self.line_ends.get(line - 1).copied().unwrap_or(self.text.len())
    }

    /// The lines on which some parts of this text begin, safe to print and with those parts marked.
    pub(crate) fn snippet<'a>(
        &self,
        marks: &[(&Excerpt, AnnotationKind)],
    ) -> Snippet<'a, Annotation<'a>> {
        let show = |span: Range<usize>| {
            printable(&self.text.get(span).unwrap_or_default().replace('\t', " "))
        };
        let lines = marks.iter().map(|(excerpt, _)| self.line_at(excerpt.span.start)).collect_vec();
        let (first, last) = lines.iter().copied().minmax().into_option().unwrap_or((1, 1));
        let (mut shown, mut annotations) = (String::new(), Vec::new());
        for line in first..=last {
            let Range { start, end } = self.line_span(line);
            for ((excerpt, kind), _) in marks.iter().zip(&lines).filter(|&(_, &own)| own == line) {
                let [from, to] = [excerpt.span.start, excerpt.span.end.min(end)]
                    .map(|at| shown.len() + show(start..at).len());
                annotations.push(kind.span(from..to));
            }
            // The lines that are further from a mark are folded away.
            if lines.iter().any(|marked| marked.abs_diff(line) <= 1) {
                shown += &show(start..end);
            }
            shown.push('\n');
        }
        Snippet::source(shown).line_start(first).annotations(annotations)
    }

    pub(crate) fn excerpt(self: &Arc<Self>, span: Range<usize>) -> Excerpt {
        Excerpt { source: Arc::clone(self), span }
    }
}

impl Excerpt {
    /// Marks it in an error.
    pub(crate) fn blame(&self, error: Error) -> Error {
        let error = error.at(&self.source.text, self.span.clone());
        self.source.name.iter().fold(error, Error::in_source)
    }

    pub(crate) fn line(&self) -> usize {
        self.source.line_at(self.span.start)
    }

    /// Equal only for the same place in the same file.
    pub(crate) fn key(&self) -> (*const SourceText, usize) {
        (Arc::as_ptr(&self.source), self.span.start)
    }

    pub(crate) fn text(&self) -> &str {
        self.source.text.get(self.span.clone()).unwrap_or_default()
    }
}

impl fmt::Debug for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text().fmt(f)
    }
}
