//! Prose and tables, written as plain text or as Markdown.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;
use serde::ser::Serializer;
use unicode_width::UnicodeWidthStr;

use super::narrow::{self, CellRow, GUTTER};
use crate::base::escape::printable;

/// The working behind an answer. It displays as plain text, and its wording may change.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Explanation {
    blocks: Vec<Passage>,
    pub(super) is_equal: Option<bool>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Passage {
    Paragraph(Vec<String>),
    /// The first row is the header.
    Table(Vec<CellRow>),
}

impl Explanation {
    /// Adds a paragraph. As plain text it keeps the line breaks that it has.
    pub(super) fn say(&mut self, lines: impl IntoIterator<Item = impl AsRef<str>>) {
        self.blocks.push(Passage::Paragraph(
            lines.into_iter().map(|line| printable(line.as_ref())).collect(),
        ));
    }

    pub(super) fn table(
        &mut self,
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) {
        let header: Vec<String> = header.into_iter().map(Into::into).collect();
        let width = header.len();
        let clean = |row: Vec<String>| {
            row.iter().map(|cell| printable(cell)).pad_using(width, |_| String::new()).collect()
        };
        self.blocks.push(Passage::Table([header].into_iter().chain(rows).map(clean).collect()));
    }

    /// For a comparison, whether the two languages are equal; `None` for any other working.
    pub fn is_equal(&self) -> Option<bool> {
        self.is_equal
    }

    /// As plain text that fits so many columns, as far as its words allow. A table that is too
    /// wide has its cells wrapped, or is given in several parts.
    pub fn to_text(&self, width: usize) -> String {
        let blocks = self.blocks.iter().flat_map(|block| match block {
            Passage::Paragraph(lines) if lines.iter().all(|line| line.width() <= width) => {
                vec![lines.clone()]
            }
            Passage::Paragraph(lines) => vec![narrow::wrapped(&lines.join(" "), width)],
            Passage::Table(rows) => {
                let line = |row: CellRow| format!("{GUTTER}{}", row.join(GUTTER).trim_end());
                let parts = narrow::fitted(rows, width).into_iter();
                parts.map(|part| padded(&part, 0).into_iter().map(line).collect()).collect()
            }
        });
        blocks.map(|lines| lines.join("\n") + "\n").join("\n")
    }

    /// The same as Markdown, with GitHub's tables.
    pub fn to_markdown(&self) -> String {
        let blocks = self.blocks.iter().map(|block| match block {
            Passage::Paragraph(lines) => lines.iter().map(|line| escape(line) + "\n").collect(),
            Passage::Table(rows) => {
                let escaped = rows.iter().map(|row| row.iter().map(|cell| escape(cell)).collect());
                let mut rows = padded(&escaped.collect::<Vec<_>>(), 3);
                rows.insert(1, rows[0].iter().map(|cell| "-".repeat(cell.width())).collect());
                rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect::<String>()
            }
        });
        blocks.collect::<Vec<String>>().join("\n")
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(usize::MAX))
    }
}

/// As `{"text": ...}`, with the plain text.
impl Serialize for Explanation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([("text", self.to_string())])
    }
}

/// The cells, each as wide as its column.
fn padded(rows: &[CellRow], least: usize) -> Vec<CellRow> {
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).fold(least, usize::max);
    let widths: Vec<_> = (0..rows[0].len()).map(widest).collect();
    let pad = |(cell, width): (&String, &usize)| format!("{cell}{:1$}", "", width - cell.width());
    rows.iter().map(|row| row.iter().zip(&widths).map(pad).collect()).collect()
}

/// No line begins with a user's text, so only what has a meaning within a line is escaped.
fn escape(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        if r"\`*_[]<>|&~$".contains(c) {
            out.push('\\');
        }
        out.push(c);
    }
    out
}
