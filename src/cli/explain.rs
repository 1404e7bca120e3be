//! `regeq explain`

use clap::{Args, ValueEnum};
use serde_json::json;

use super::global::Global;
use super::operands::Operands;
use super::output::{self, CommandResult, Status};
use super::reading::{Reading, Sides};
use super::{notes, progress};
use crate::base::error::Error;
use crate::base::json::json_line;
use crate::formats::Working;
use crate::formats::explain::READABLE_PAIRS;

/// Show the working: how an automaton is minimised, or how two are compared
#[derive(Args)]
#[command(
    override_usage = "regeq explain [OPTIONS] <PATTERN>\n       regeq explain [OPTIONS] <LEFT> <RIGHT>",
    after_help = "Examples:
  regeq explain -f machine.csv --method table
  regeq explain '(a|b)*abb' --method subset --format markdown
  regeq explain -f answer.jff -f solution.jff"
)]
pub(super) struct ExplainArguments {
    #[command(flatten)]
    operands: Operands,
    /// What to show of one operand [default: partition]
    #[arg(long)]
    method: Option<Working>,
    /// How to write it
    #[arg(long, default_value = "text")]
    format: ExplainFormat,
    /// The most states, or pairs of states, to show [default: 24 to 200, by method]
    #[arg(long, value_name = "N")]
    max_states: Option<usize>,
    /// The columns that the text is to fit [default: COLUMNS, or the terminal's]
    #[arg(long, value_name = "N")]
    width: Option<usize>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    sides: Sides,
}

#[derive(Clone, Copy, ValueEnum)]
enum ExplainFormat {
    /// Aligned plain text
    Text,
    /// Markdown with tables
    #[value(alias = "md")]
    Markdown,
}

pub(super) fn run(arguments: &ExplainArguments, global: &Global) -> CommandResult {
    let ExplainArguments { operands, method, format, max_states, width, reading, sides } =
        arguments;
    let explanation = if operands.0.len() == 2 {
        if method.is_some() {
            return Err(Error::input("--method is for one operand; two are always compared").into());
        }
        let [left, right] = sides.read(operands.exactly("two patterns")?, reading, global)?;
        let most = max_states.unwrap_or(READABLE_PAIRS);
        let explanation =
            progress::show("working", || left.explain_comparison_within(&right, most))?;
        notes::tell(&left.notes_with(&right));
        explanation
    } else {
        let language = sides.read_one(operands.exactly("one pattern or two")?, reading, global)?;
        let working = method.unwrap_or_default();
        let most = max_states.unwrap_or(working.readable_states());
        let explanation = progress::show("working", || language.explain_within(working, most))?;
        notes::tell(&notes::of_operand(&language));
        explanation
    };
    let mut text = match format {
        ExplainFormat::Text => {
            explanation.to_text(width.or_else(|| terminal_width(global)).unwrap_or(usize::MAX))
        }
        ExplainFormat::Markdown => explanation.to_markdown(),
    };
    if global.json {
        text = json_line(&json!({ "text": text }));
    }
    output::print(text, Status::yes_if(explanation.is_equal() != Some(false)))
}

fn terminal_width(global: &Global) -> Option<usize> {
    let stated = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    let measured = || Some(terminal_size::terminal_size_of(std::io::stdout())?.0.0.into());
    stated.or_else(measured).filter(|&width| width > 0 && !global.json)
}
