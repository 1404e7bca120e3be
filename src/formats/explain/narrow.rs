//! Fits prose and tables into a narrow terminal.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

pub(super) type CellRow = Vec<String>;

/// Before each column.
pub(super) const GUTTER: &str = "  ";

/// A column is not narrowed below this, so that it stays a column of phrases.
const NARROWEST: usize = 14;

/// Lines of at most `width` columns. They end at a space, or within a long set after a comma.
pub(super) fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in text.split_inclusive(' ') {
        let is_long = word.trim_end().width() > width;
        for piece in word.split_inclusive(|c| is_long && c == ',') {
            match lines.last_mut() {
                Some(line)
                    if line.is_empty() || line.width() + piece.trim_end().width() <= width =>
                {
                    *line += piece
                }
                _ => lines.push(piece.to_owned()),
            }
        }
    }
    lines.into_iter().map(|line| line.trim_end().to_owned()).collect()
}

/// The table in parts that each have its first columns, which name the rows, and some of the rest.
pub(super) fn fitted(rows: &[CellRow], width: usize) -> Vec<Vec<CellRow>> {
    let mut widths =
        (0..rows[0].len()).map(|column| widest(rows, column, usize::MAX)).collect_vec();
    let total = |widths: &[usize]| widths.iter().map(|width| GUTTER.len() + width).sum::<usize>();
    let floors = (0..widths.len())
        .map(|column| widest(rows, column, NARROWEST).max(NARROWEST))
        .collect_vec();
    while total(&widths) > width {
        let loose = (0..widths.len()).filter(|&column| widths[column] > floors[column]);
        let Some(column) = loose.max_by_key(|&column| widths[column]) else { break };
        widths[column] -= (widths[column] - floors[column]).min(total(&widths) - width).div_ceil(4);
    }
    let has_marks = rows.iter().all(|row| row[0].chars().all(|c| "->* ".contains(c)));
    let keys = (1 + usize::from(has_marks)).min(widths.len());
    let mut parts: Vec<Vec<usize>> = vec![(0..keys).collect()];
    for column in keys..widths.len() {
        let used = |part: &[usize]| {
            total(&part.iter().chain([&column]).map(|&own| widths[own]).collect_vec())
        };
        match parts.last_mut() {
            Some(part) if part.len() == keys || used(part) <= width => part.push(column),
            _ => parts.push((0..keys).chain([column]).collect()),
        }
    }
    let is_whole = parts.len() == 1;
    let part = |columns: Vec<usize>| {
        let says_something = |row: &&CellRow| {
            is_whole || columns[keys..].iter().any(|&column| !row[column].is_empty())
        };
        let lines = |row: &CellRow| {
            let cells =
                columns.iter().map(|&column| wrapped(&row[column], widths[column])).collect_vec();
            let line = |index: usize| {
                cells.iter().map(|cell| cell.get(index).cloned().unwrap_or_default()).collect()
            };
            (0..cells.iter().map(Vec::len).max().unwrap_or(0)).map(line).collect_vec()
        };
        rows.iter().filter(says_something).flat_map(lines).collect()
    };
    parts.into_iter().map(part).collect()
}

/// The width of a column whose cells are wrapped at `width`.
fn widest(rows: &[CellRow], column: usize, width: usize) -> usize {
    rows.iter()
        .flat_map(|row| wrapped(&row[column], width))
        .map(|line| line.width())
        .max()
        .unwrap_or(0)
}
