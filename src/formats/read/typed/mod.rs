//! Transition tables as people type them: a column for each symbol and a row for each state.

mod cells;
mod layout;

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use self::cells::Marked;
use self::layout::{Heading, TableLayout};
use super::content::{Warnings, line_of, span_in};
use super::labels::{TypedLabel, only_char};
use super::marks::{self, Marks};
use super::markup;
use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::base::graph::{LabelId, StateId};
use crate::base::limits::Budget;
use crate::formats::machine::{Machine, MachineBuilder};

pub(super) const NO_STATE: [&str; 11] = ["", "-", "--", "–", "—", "∅", "Ø", "ø", "⌀", "ϕ", "φ"];

pub(crate) fn has_start_row(text: &str) -> bool {
    text.lines().any(cells::is_start_row)
}

/// Whether a header has a column such as `Start` or `Accepting`.
pub(crate) fn has_column_of_marks(text: &str) -> bool {
    let lines: Vec<_> = significant_lines(text).take(32).collect();
    let has_symbols = |row: usize| {
        let header = TableLayout::find(&lines, row).header.cells;
        header.iter().any(|cell| matches!(Heading::parse(cell), Some(Heading::Input(_))))
    };
    layout::unmarked_row(&lines, None).is_some_and(has_symbols)
}

fn significant_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !cells::is_rule(line) && !line.trim_start().starts_with("```"))
}

/// Whether the lines after the first look like rows: one names what another begins with.
pub(crate) fn has_linked_rows(text: &str) -> bool {
    let is_plain = |line: &Cow<str>| !line.contains(['\\', '?', '+', '^', '$']);
    let rows: Vec<_> =
        text.trim().lines().skip(1).take(1000).map(markup::plain).filter(is_plain).collect();
    let words = |line| {
        str::split(line, |c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
    };
    let names: FxHashSet<_> = rows.iter().filter_map(|line| words(line).next()).collect();
    rows.iter().flat_map(|line| words(line).skip(1)).any(|word| names.contains(word))
}

pub(crate) fn read(
    text: &str,
    marks: &Marks,
    warnings: &mut Warnings,
    budget: &Budget,
) -> Result<Machine> {
    let longest = text.lines().map(str::len).max().unwrap_or(0);
    let _lines = budget.reserve(2 * size_of::<&str>() * (text.lines().count() + longest))?;
    let lines: Vec<_> = significant_lines(text).collect();
    // In a column of marks an arrow need not begin its row, and says less than the heading does.
    let marked = lines.iter().position(|line| cells::is_start_row(line));
    let sure_row = layout::unmarked_row(&lines, None).or(marked);
    let start = match sure_row.or_else(|| layout::unmarked_row(&lines, marks.start.as_deref())) {
        None if lines.is_empty() => return Err(Error::input("the file holds no table")),
        None => return Err(marks::with_remedy(no_start())),
        Some(0) => {
            let error = Error::input("expected a header with the input symbols above this row");
            return Err(error.at(text, span_in(text, lines[0])));
        }
        Some(start) => start,
    };
    let layout = TableLayout::find(&lines, start);
    if layout.header.cells.is_empty() && !layout.header.state.name.eq_ignore_ascii_case("state") {
        let error = Error::input("expected a header with the input symbols");
        return Err(error.at(text, span_in(text, lines[layout.header_line])));
    }
    let is_row = |line: &&str| !layout::is_comment(line) && !layout.separator.is_foreign(line);
    let rows = lines[layout.header_line + 1..].iter().copied().filter(is_row).collect();
    let header_line = lines[layout.header_line];
    let mut table = Table {
        text,
        header_line,
        rows,
        layout,
        start: None,
        builder: MachineBuilder::new(budget)?,
    };

    table.declare_states()?;
    let labels = table.labels()?;
    table.read_cells(&labels)?;
    marks.complete(&mut table.builder, no_start())?;
    table.warn_of_doubts(warnings);
    Ok(table.builder.finish())
}

fn no_start() -> Error {
    Error::input("no row is marked as the start state with `->` or `→`")
        .with_help("each row begins with its state, and the mark goes before that, as in ->q0")
}

struct Table<'t, 'b> {
    text: &'t str,
    header_line: &'t str,
    rows: Vec<&'t str>,
    layout: TableLayout<'t>,
    start: Option<StateId>,
    builder: MachineBuilder<'b>,
}

impl Table<'_, '_> {
    fn at(&self, part: &str, error: Error) -> Error {
        error.at(self.text, span_in(self.text, part))
    }

    fn declare_states(&mut self) -> Result<()> {
        for index in 0..self.rows.len() {
            let line = self.rows[index];
            let Marked { name, is_start, accepts } = self.layout.row(line).state;
            if name.is_empty() {
                return Err(self.at(line, Error::input("this row names no state")));
            }
            let Some(state) = self.builder.declare(&tidy(name))? else {
                let first =
                    self.builder.find(&tidy(name)).map_or(line, |state| self.rows[state.index()]);
                let first = line_of(self.text, span_in(self.text, first).start);
                let message = format!("the state `{name}` has a row already, on line {first}");
                return Err(self.at(name, Error::input(message)));
            };
            if is_start {
                self.set_start(state, name)?;
            }
            if accepts {
                self.builder.set_accepting(state);
            }
        }
        Ok(())
    }

    fn set_start(&mut self, state: StateId, mark: &str) -> Result<()> {
        if self.start.replace(state).is_some_and(|earlier| earlier != state) {
            return Err(
                self.at(mark, Error::input("more than one row is marked as the start state"))
            );
        }
        self.builder.set_start(state);
        Ok(())
    }

    fn warn_of_doubts(&self, warnings: &mut Warnings) {
        let header = &self.layout.header;
        let mut warn =
            |message| warnings.add(self.text, span_in(self.text, self.header_line).start, message);
        if !self.builder.has_accepting() {
            warn("no row is marked as accepting with `*`, so the language is empty");
        }
        let is_state = |cell: &&str| self.builder.find(cell).is_some();
        if !layout::is_corner(header.state.name) && header.cells.iter().all(is_state) {
            warn("this line is read as the header, though it could be a row");
        }
        if only_char(header.state.name).is_some_and(|c| matches!(c, '0' | 'a')) {
            warn(
                "the first cell is read as the heading of the states, though it could be a symbol",
            );
        }
    }

    /// The heading of each column, with its label if it has one.
    fn labels(&mut self) -> Result<Vec<(Heading, Option<LabelId>)>> {
        let mut columns = Vec::new();
        let (mut seen, mut has_epsilon) = (CharSet::EMPTY, false);
        for &cell in &self.layout.header.cells {
            let Some(heading) = Heading::parse(cell) else {
                let error = Error::input(format!("the heading `{cell}` is not an input symbol"));
                let help = "a column is headed by one character, a class such as [0-9], or ε";
                return Err(self.at(cell, error.with_help(help)));
            };
            let (label, is_repeated) = match &heading {
                Heading::Input(TypedLabel::Symbols(set)) => {
                    let overlaps = !seen.intersection(set).is_empty();
                    seen = seen.union(set);
                    (Some(self.builder.label(set)?), overlaps)
                }
                Heading::Input(TypedLabel::Epsilon) => {
                    let is_repeated = has_epsilon;
                    has_epsilon = true;
                    (Some(LabelId::EPSILON), is_repeated)
                }
                _ => (None, false),
            };
            if is_repeated {
                let message = format!("the heading `{cell}` repeats a symbol of an earlier column");
                return Err(self.at(cell, Error::input(message)));
            }
            columns.push((heading, label));
        }
        Ok(columns)
    }

    fn read_cells(&mut self, columns: &[(Heading, Option<LabelId>)]) -> Result<()> {
        for index in 0..self.rows.len() {
            let (state, line) = (StateId::new(index), self.rows[index]);
            let cells = self.layout.fit(self.header_line, line, self.layout.row(line));
            let cells = cells.map_err(|error| self.at(line, error))?;
            for (cell, column) in cells.into_iter().zip(columns) {
                let says_yes = || {
                    let error = || Error::input("expected yes or no in this column");
                    cells::yes_or_no(cell).ok_or_else(|| self.at(cell, error()))
                };
                match column {
                    (_, Some(label)) => self.add_edges(state, *label, cell)?,
                    (Heading::Start, _) if says_yes()? => self.set_start(state, cell)?,
                    (Heading::Accepting, _) if says_yes()? => self.builder.set_accepting(state),
                    (Heading::Blank, _) if !cell.is_empty() => {
                        return Err(
                            self.at(cell, Error::input("this cell's column has no heading"))
                        );
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    fn add_edges(&mut self, from: StateId, label: LabelId, cell: &str) -> Result<()> {
        // A row may itself be named `{A,B}` or `∅`, as after the subset construction.
        if let Some(to) = self.builder.find(&tidy(cell)) {
            return self.builder.add_edge(from, label, to);
        }
        for member in cells::members(cell).filter(|member| !NO_STATE.contains(&&*tidy(member))) {
            let name = tidy(Marked::of(member).name);
            let to = self.builder.find_loosely(&name);
            let to = to.ok_or_else(|| self.at(member, self.builder.undeclared(&name)))?;
            self.builder.add_edge(from, label, to)?;
        }
        Ok(())
    }
}

/// `{A, B}` and `{A,B}` are one name.
fn tidy(name: &str) -> Cow<'_, str> {
    let name = markup::plain(name);
    if name.contains(',') { name.replace(' ', "").into() } else { name }
}
