//! `regeq info`

use clap::Args;

use super::global::Global;
use super::notes::{self, Noted};
use super::operands::Operands;
use super::output::{CommandResult, Status};
use super::progress;
use super::reading::Reading;
use crate::api::Info;
use crate::base::escape::quoted;
use crate::base::prose::counted;
use crate::compare::Lengths;
use crate::formats::Structure;

/// Count a language's strings, and tell whether an automaton is deterministic, complete and minimal
#[derive(Args)]
#[command(after_help = "Examples:
  regeq info '[0-9a-f]{32}'
  regeq info --json -f machine.jff")]
pub(super) struct InfoArguments {
    #[command(flatten)]
    operands: Operands,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(
    InfoArguments { operands, reading }: &InfoArguments,
    global: &Global,
) -> CommandResult {
    let [operand] = operands.exactly("one pattern")?;
    let language = reading.read(operand, global)?;
    let answer = progress::show("counting", || language.info())?;
    Noted { answer, notes: notes::of_operand(&language) }.print(describe, Status::Yes, global)
}

fn describe(info: &Info) -> String {
    let length = match info.facts.lengths() {
        Lengths::Empty => None,
        Lengths::Unbounded { min } => Some(format!("{min} or more")),
        Lengths::Bounded { min, max } if max == min => Some(min.to_string()),
        Lengths::Bounded { min, max } => Some(format!("{min} to {max}")),
    };
    let lines = [
        ("states", Some(info.states.to_string())),
        ("strings", Some(info.facts.count().unwrap_or("infinitely many").to_owned())),
        ("length", length),
        ("first", info.first.as_deref().map(quoted)),
        ("characters", info.characters.clone()),
        ("as given", info.structure.map(describe_structure)),
    ];
    let lines =
        lines.into_iter().filter_map(|(title, value)| Some(format!("{title:10}  {}\n", value?)));
    lines.collect()
}

fn describe_structure(Structure { states, deterministic, complete, minimal }: Structure) -> String {
    let qualities =
        [(deterministic, "deterministic"), (complete, "complete"), (minimal, "minimal")];
    let qualities =
        qualities.map(|(holds, word)| if holds { word.to_owned() } else { format!("not {word}") });
    format!("{}: {}", counted(states, "state"), qualities.join(", "))
}
