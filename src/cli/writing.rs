//! The options that say how a resulting automaton is written.

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::json;

use super::global::Global;
use super::reading::Reading;
use super::{notes, output};
use crate::api::{Options, Rendering, Stage};
use crate::base::error::Error;
use crate::base::escape::printable;
use crate::base::file::extension_of;
use crate::base::json::json_line;
use crate::base::note::Note;
use crate::formats::detect::format_by_extension;
use crate::formats::{Format, InputFormat};
use crate::syntax::Syntax;

#[derive(Args)]
pub(super) struct Writing {
    /// How to write the automaton [default: by the ending of -o FILE, else table; for combine, regex]
    #[arg(long)]
    pub(super) format: Option<Format>,
    /// Write a pattern for this engine that means the same under the same call: whole, or with --search
    #[arg(long, value_name = "SYNTAX", hide_possible_values = true)]
    pub(super) to: Option<Syntax>,
    /// Add the dead state, so that every state has an edge on every character
    #[arg(long)]
    pub(super) complete: bool,
    /// Write to a file, replacing it atomically
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
}

impl Writing {
    pub(super) fn format(&self, default: Format, global: &Global) -> Format {
        if self.to.is_some() {
            return self.format.unwrap_or(Format::Regex);
        }
        let default = if global.json && default != Format::Regex { Format::Json } else { default };
        let by_name = self.output.as_deref().filter(|_| !global.json).and_then(format_of_file);
        self.format.or(by_name).unwrap_or(default)
    }

    fn ending(&self) -> String {
        self.output.as_deref().map(extension_of).unwrap_or_default()
    }

    /// Tells where the file will not be what its name promises, or its program will not take it.
    fn tell_doubts(&self, text: &str, format: Format, global: &Global) {
        let ending = printable(&self.ending());
        let is_chosen = self.format.is_some() || self.to.is_some() || global.json;
        if !is_chosen && !["", "txt"].contains(&&*ending) && format_by_extension(&ending).is_none()
        {
            let written = if format == Format::Regex { "pattern" } else { "table" };
            notes::note(&format!(
                "the ending .{ending} names no format, so a {written} is written; .svg gives a picture, and --format lists the others"
            ));
        }
        let structure = || {
            Options::new()
                .input_format(InputFormat::Forlan)
                .read_str(text)
                .ok()?
                .structure()
                .ok()?
        };
        match (format == Format::Forlan).then(structure).flatten() {
            Some(own) if !own.deterministic && ending == "dfa" => notes::note(
                "this is no DFA, so Forlan reads it with FA.input and not with DFA.input",
            ),
            Some(own) if own.deterministic && !own.complete && ["", "dfa"].contains(&&*ending) => {
                notes::note(
                    "transitions are missing, so Forlan reads this with FA.input; DFA.input needs --complete",
                )
            }
            _ => {}
        }
        if format == Format::Mermaid {
            notes::on_mermaid(text);
        }
    }

    pub(super) fn rendering(&self, format: Format, stage: Stage, reading: &Reading) -> Rendering {
        // Forlan takes no DFA in which a transition is missing.
        let is_forlan_dfa =
            format == Format::Forlan && stage != Stage::Nfa && self.ending() == "dfa";
        let rendering =
            Rendering::new(format).stage(stage).complete(self.complete || is_forlan_dfa);
        self.to.map_or(rendering, |syntax| rendering.to(syntax).search(reading.search))
    }

    /// Under `--json`, a text that is not JSON goes into an object. `own_notes` are on the pattern
    /// that was written.
    pub(super) fn deliver(
        &self,
        text: &str,
        format: Format,
        own_notes: Vec<Note>,
        reading: &Reading,
        global: &Global,
    ) -> output::CommandResult {
        if format == Format::Regex && self.to != Some(Syntax::Textbook) && self.ending() == "reg" {
            let message = "a .reg file is read in textbook syntax, and this pattern is in another";
            return Err(Error::input(message)
                .with_help("name the file .regex, or give --to textbook")
                .into());
        }
        if format == Format::Regex
            && self.to.is_none()
            && (reading.search || reading.syntax.is_some_and(|syntax| syntax != Syntax::Rust))
        {
            let syntax = reading.syntax.unwrap_or_default();
            notes::note(&format!(
                "the result is in Rust syntax, and matches whole strings; --to {syntax} writes one for the same engine and call"
            ));
        }
        self.tell_doubts(text, format, global);
        let wrapped = match format {
            _ if !global.json => None,
            Format::Json => None,
            Format::Regex if self.to.is_some() => {
                Some(json!({ "regex": text.strip_suffix('\n'), "notes": own_notes }))
            }
            Format::Regex => Some(json!({ "regex": text.strip_suffix('\n') })),
            _ => Some(json!({ "text": text })),
        };
        if wrapped.is_none() {
            notes::tell(&own_notes);
        }
        let line = wrapped.map(|object| json_line(&object));
        output::deliver(line.as_deref().unwrap_or(text), self.output.as_deref())
    }
}

/// The format in which a file of this name would be read back.
fn format_of_file(path: &Path) -> Option<Format> {
    let extension = extension_of(path);
    Some(match format_by_extension(&extension)? {
        InputFormat::Pattern => Format::Regex,
        InputFormat::Table if extension == "csv" => Format::Csv,
        InputFormat::Table | InputFormat::List => Format::Table,
        InputFormat::Json => Format::Json,
        InputFormat::Forlan => Format::Forlan,
        InputFormat::Jflap => Format::Jflap,
        InputFormat::Dot => Format::Dot,
        InputFormat::Mermaid => Format::Mermaid,
        InputFormat::Svg => Format::Svg,
    })
}
