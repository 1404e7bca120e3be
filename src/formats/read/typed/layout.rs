//! Finds the header of a table among its titles, and the column of each cell.
//!
//! The row of the start state is the one line that is surely a row, so it shows the separator
//! and where the names stand. The header is somewhere above it.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use super::cells::{Marked, Separator};
use crate::base::error::{Error, Result};
use crate::formats::machine::spelling;
use crate::formats::read::content::span_in;
use crate::formats::read::labels::TypedLabel;
use crate::formats::read::markup;

/// What a column is for.
#[derive(Clone, PartialEq)]
pub(super) enum Heading {
    Input(TypedLabel),
    /// Its cells say whether the state is the start.
    Start,
    Accepting,
    /// A heading such as `# name`: the cells are for people.
    Remark,
    /// The cells have to be empty too.
    Blank,
}

impl Heading {
    pub(super) fn parse(cell: &str) -> Option<Self> {
        if cell.is_empty() {
            Some(Self::Blank)
        } else if cell.starts_with("# ") {
            Some(Self::Remark)
        } else {
            Self::of_marks(cell)
                .or_else(|| TypedLabel::parse(&cell.replace("\"\"", "\"")).map(Self::Input))
        }
    }

    fn of_marks(cell: &str) -> Option<Self> {
        let cell = cell.to_lowercase();
        let words = cell.split(|c: char| !c.is_alphabetic());
        match words.filter(|word| !["", "is", "state"].contains(word)).exactly_one().ok()? {
            "start" | "starting" | "initial" => Some(Self::Start),
            "accept" | "accepts" | "accepting" | "final" => Some(Self::Accepting),
            _ => None,
        }
    }
}

/// The index of a line that is surely a row, for a table in which no arrow marks the start.
pub(super) fn unmarked_row(lines: &[&str], start: Option<&str>) -> Option<usize> {
    let rows = (1..lines.len()).filter(|&index| !is_comment(lines[index]));
    let cells =
        |row: usize, line: usize| Separator::of(lines[row], lines[row - 1]).split(lines[line]);
    let is_below_marks = |&row: &usize| {
        let header = cells(row, row - 1);
        header.iter().any(|cell| Heading::of_marks(cell).is_some())
            && header.iter().filter(|cell| Heading::parse(cell).is_none()).count() <= 1
    };
    let bare = |name: &str| spelling::without_subscripts(&markup::plain(name));
    let is_start = |&row: &usize| {
        let name = cells(row, row)
            .into_iter()
            .map(|cell| Marked::of(cell).name)
            .find(|name| !name.is_empty());
        name.map(bare) == start.map(bare)
    };
    // Of a start that has no row, the error is told once the table is read.
    let last = || start.and(rows.clone().next_back());
    rows.clone()
        .take(32)
        .find(is_below_marks)
        .or_else(|| start.and_then(|_| rows.clone().rfind(is_start)))
        .or_else(last)
}

/// Whether a cell is what people write above the names of the states.
pub(super) fn is_corner(cell: &str) -> bool {
    let cell = cell.to_lowercase();
    cell.is_empty() || ["state", "δ", "delta"].iter().any(|word| cell.contains(word))
}

pub(super) struct TableRow<'t> {
    pub(super) state: Marked<'t>,
    pub(super) cells: Vec<&'t str>,
}

pub(super) struct TableLayout<'t> {
    pub(super) separator: Separator,
    /// Cells before this one hold only marks.
    name_column: usize,
    /// In a table with a column such as `Start`, how many stand before the names. They are read as if after them.
    leading_columns: usize,
    /// The index of the header among the lines.
    pub(super) header_line: usize,
    pub(super) header: TableRow<'t>,
}

impl<'t> TableLayout<'t> {
    /// `lines[start]` is the start row, and not the first line.
    pub(super) fn find(lines: &[&'t str], start: usize) -> Self {
        let separator = Separator::of(
            lines[start],
            lines[..start].iter().rfind(|line| !is_comment(line)).unwrap_or(&""),
        );
        let layout = Self::with(separator, lines, start);
        // Bars and tabs also serve to rule and align a table whose cells are parted by spaces.
        let is_dense =
            layout.is_valid(&layout.header) && !layout.header.cells.iter().any(|c| c.is_empty());
        if !is_dense && matches!(separator, Separator::Bar | Separator::Frame | Separator::Tab) {
            let spaced = Self::with(Separator::Space, lines, start);
            let width = spaced.header.cells.len();
            let is_full = |line: &&str| spaced.row(line).cells.len() == width;
            if spaced.is_valid(&spaced.header)
                && lines[spaced.header_line + 1..].iter().all(is_full)
            {
                return spaced;
            }
        }
        layout
    }

    fn with(separator: Separator, lines: &[&'t str], start: usize) -> Self {
        let above = separator.split(lines[start - 1]);
        let has_marks = above.iter().any(|cell| Heading::of_marks(cell).is_some());
        let corner = above.iter().position(|cell| Heading::parse(cell).is_none());
        let leading_columns =
            corner.filter(|&corner| has_marks && !above[..corner].contains(&"")).unwrap_or(0);
        let cells = separator.split(lines[start]);
        let name_column =
            cells.iter().skip(leading_columns).position(|cell| !Marked::of(cell).name.is_empty());
        let header = TableRow { state: Marked::of(lines[0]), cells: Vec::new() };
        let mut layout = Self {
            separator,
            name_column: name_column.unwrap_or(0),
            leading_columns,
            header_line: 0,
            header,
        };
        // Titles are few, but the start row may be the last of a million.
        let candidates = (0..start.min(32)).filter(|&index| !is_comment(lines[index]));
        let candidates: Vec<_> =
            candidates.map(|index| (index, layout.as_header(lines, index, start))).collect();

        let start_cells = layout.row(lines[start]).cells;
        let width =
            start_cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let is_valid = |(_, row): &&(usize, TableRow)| layout.is_valid(row);
        let is_as_wide = |(_, row): &&(usize, TableRow)| {
            row.cells.len() >= width && row.cells.iter().any(|cell| !cell.is_empty())
        };
        let names = || lines.iter().take(1000).map(|line| layout.row(line).state.name).collect();
        let first_wide = candidates.iter().find(is_as_wide);
        // A row of one-letter names looks like a header too, so the first line that could be
        // the header is passed over only for one that is clearly no row.
        let mut valid = candidates.iter().filter(is_as_wide).filter(is_valid);
        let chosen = (valid.clone().find(|(_, row)| is_corner(row.state.name)))
            .or(first_wide.filter(is_valid))
            .or_else(|| {
                let names: FxHashSet<_> = names();
                valid.find(|(_, row)| !row.cells.iter().any(|cell| names.contains(cell)))
            })
            .or(first_wide);
        layout.header_line = chosen.map_or(start - 1, |(index, _)| *index);
        layout.header = layout.as_header(lines, layout.header_line, start);
        layout
    }

    fn is_valid(&self, header: &TableRow) -> bool {
        !header.cells.is_empty() && header.cells.iter().all(|cell| Heading::parse(cell).is_some())
    }

    fn cells(&self, line: &'t str) -> Vec<&'t str> {
        let mut cells = self.separator.split(line);
        if let Some(head) = cells.get_mut(..=self.leading_columns) {
            head.rotate_right(1);
        }
        cells
    }

    pub(super) fn row(&self, line: &'t str) -> TableRow<'t> {
        let mut cells = self.cells(line);
        let is_marks = |cell: &&&str| Marked::of(cell).name.is_empty();
        let name_column = match self.separator {
            Separator::Space => cells.iter().take_while(is_marks).count(),
            _ => cells.iter().take(self.name_column).take_while(is_marks).count(),
        };
        let mut state = Marked::of(&line[..0]);
        for cell in cells.drain(..cells.len().min(name_column + 1)) {
            let Marked { name, is_start, accepts } = Marked::of(cell);
            state = Marked {
                name,
                is_start: is_start || state.is_start,
                accepts: accepts || state.accepts,
            };
        }
        TableRow { state, cells }
    }

    /// A line read as the header: its corner in place of a state, and its headings.
    fn as_header(&self, lines: &[&'t str], index: usize, start: usize) -> TableRow<'t> {
        let line = lines[index];
        let mut cells = self.cells(line);
        let stub = match (self.separator, cells.first()) {
            (Separator::Space, Some(&first)) => {
                let names_end = columns(lines[start], self.row(lines[start]).state.name).end;
                let is_full = |line: &&str| self.row(line).cells.len() == cells.len();
                let has_no_corner = !is_corner(first)
                    && Heading::parse(first).is_some()
                    && (columns(line, first).start > names_end
                        || lines[index + 1..].iter().filter(|line| !is_comment(line)).all(is_full));
                usize::from(!has_no_corner)
            }
            _ => self.name_column + 1,
        };
        let corner = cells.drain(..stub.min(cells.len())).next_back().unwrap_or(&line[..0]);
        while cells.last().is_some_and(|cell| cell.is_empty()) {
            cells.pop();
        }
        TableRow { state: Marked { name: corner, is_start: false, accepts: false }, cells }
    }

    /// The cells of `row`, one for each heading. `header_line` and `line` are their lines.
    pub(super) fn fit(
        &self,
        header_line: &str,
        line: &'t str,
        row: TableRow<'t>,
    ) -> Result<Vec<&'t str>> {
        let (mut cells, width) = (row.cells, self.header.cells.len());
        while cells.len() > width && cells.last().is_some_and(|cell| cell.is_empty()) {
            cells.pop();
        }
        let fitted = match self.separator {
            _ if cells.len() == width => return Ok(cells),
            _ if cells.len() > width => None,
            // Editors strip the tabs at the end of a line.
            Separator::Tab => Some([&cells[..], &vec![&line[..0]; width - cells.len()]].concat()),
            Separator::Space if !line.contains('\t') => self.align(header_line, line, &cells),
            _ => None,
        };
        fitted.ok_or_else(|| {
            let help = match cells.len() > width {
                true => "write a set of states in braces, as in {A,B}",
                false => "write - where there is no transition",
            };
            let (name, count) = (row.state.name, cells.len());
            let cells = if count == 1 { "cell" } else { "cells" };
            Error::input(format!(
                "the row of `{name}` has {count} {cells}, but the header has {width}"
            ))
            .with_help(help)
        })
    }

    /// Puts each cell under the one heading that it overlaps, if there is such a one.
    fn align(&self, header_line: &str, line: &'t str, cells: &[&'t str]) -> Option<Vec<&'t str>> {
        let mut fitted = vec![&line[..0]; self.header.cells.len()];
        if fitted.len() > 256 {
            return None;
        }
        let headings: Vec<_> =
            self.header.cells.iter().map(|cell| columns(header_line, cell)).collect();
        for cell in cells {
            let own = columns(line, cell);
            let overlaps =
                |&index: &usize| headings[index].start < own.end && own.start < headings[index].end;
            let mut above = (0..headings.len()).filter(overlaps);
            let index = above.next()?;
            if above.next().is_some() || !fitted[index].is_empty() {
                return None;
            }
            fitted[index] = cell;
        }
        Some(fitted)
    }
}

/// The columns of the screen that `part` takes up in `line`.
fn columns(line: &str, part: &str) -> Range<usize> {
    let start = line[..span_in(line, part).start].width();
    start..start + part.width()
}

/// A comment, or a heading in Markdown.
pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim_start().trim_start_matches('"');
    line.starts_with("//")
        || line.strip_prefix('#').is_some_and(|rest| !rest.starts_with([',', ';', '\t']))
}
