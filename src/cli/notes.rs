//! Notes and warnings: on standard error, or as the field `notes` of a JSON answer.

use std::io::Write;

use clap::builder::styling::{AnsiColor, Style};
use serde::Serialize;

use super::global::Global;
use super::output::{self, CommandResult, Status};
use crate::api::Language;
use crate::base::escape::printable;
use crate::base::json::json_line;
use crate::base::note::Note;

const WARNING: Style = AnsiColor::Yellow.on_default().bold();
const NOTE: Style = AnsiColor::Cyan.on_default().bold();

/// An answer with its notes.
#[derive(Serialize)]
pub(super) struct Noted<T> {
    #[serde(flatten)]
    pub(super) answer: T,
    pub(super) notes: Vec<Note>,
}

impl<T: Serialize> Noted<T> {
    /// Prints it as JSON, or as `describe` writes it and then its notes.
    pub(super) fn print(
        &self,
        describe: impl FnOnce(&T) -> String,
        status: Status,
        global: &Global,
    ) -> CommandResult {
        if global.json {
            return output::print(json_line(self), status);
        }
        output::print_styled(&describe(&self.answer), status)?;
        tell(&self.notes);
        Ok(status)
    }
}

/// The notes on a command's only operand.
pub(super) fn of_operand(language: &Language) -> Vec<Note> {
    language.notes().into_iter().map(|note| note.about("pattern")).collect()
}

pub(super) fn tell(notes: &[Note]) {
    for Note { message, .. } in notes {
        note(message);
    }
}

pub(super) fn note(text: &str) {
    _ = writeln!(anstream::stderr(), "{NOTE}note{NOTE:#}: {text}");
}

pub(super) fn warn(source: &str, message: &str) {
    _ = writeln!(
        anstream::stderr(),
        "{WARNING}warning{WARNING:#}: {}: {message}",
        printable(source)
    );
}

/// Tells if a flowchart passes the limits that Mermaid has by default. A chart cannot raise them.
pub(super) fn on_mermaid(chart: &str) {
    const MOST_EDGES: usize = 500;
    const MOST_CHARACTERS: usize = 50_000;
    if chart.matches(" -->").count() > MOST_EDGES || chart.encode_utf16().count() > MOST_CHARACTERS
    {
        note(
            "by default Mermaid draws at most 500 edges and 50,000 characters, and this chart has more; raise its maxEdges and maxTextSize, or write DOT",
        );
    }
}
