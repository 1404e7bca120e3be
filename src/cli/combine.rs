//! `regeq combine`

use clap::{Args, ValueEnum};

use super::global::Global;
use super::operands::Operands;
use super::output::CommandResult;
use super::reading::{Reading, Sides};
use super::writing::Writing;
use super::{notes, progress};
use crate::api::{Language, Stage};
use crate::dfa::Operation;
use crate::formats::Format;

/// Intersect, unite, subtract or complement languages, and print the result as a pattern
#[derive(Args)]
#[command(after_help = "Examples:
  regeq combine minus '[a-z]+' 'if|else'
  regeq combine and '.*[0-9].*' '[0-9a-f]{2}'
  regeq combine not -f even.dfa --format forlan")]
pub(super) struct CombineArguments {
    /// Which strings to keep
    operation: OperationChoice,
    #[command(flatten)]
    operands: Operands,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    sides: Sides,
}

#[derive(Clone, Copy, ValueEnum)]
enum OperationChoice {
    /// Those in both languages
    And,
    /// Those in either
    Or,
    /// Those in the left one and not in the right one
    Minus,
    /// Those in just one
    Xor,
    /// Those of the alphabet that are not in the one language
    Not,
}

pub(super) fn run(arguments: &CombineArguments, global: &Global) -> CommandResult {
    let CombineArguments { operation, operands, writing, reading, sides } = arguments;
    let operation = match operation {
        OperationChoice::And => Some(Operation::And),
        OperationChoice::Or => Some(Operation::Or),
        OperationChoice::Minus => Some(Operation::Minus),
        OperationChoice::Xor => Some(Operation::Xor),
        OperationChoice::Not => None,
    };
    let (left, right) = match operation {
        Some(operation) => {
            let [left, right] = sides.read(operands.exactly("two patterns")?, reading, global)?;
            (left, Some((operation, right)))
        }
        None => (sides.read_one(operands.exactly("one pattern")?, reading, global)?, None),
    };
    let format =
        writing.format(if writing.complete { Format::Table } else { Format::Regex }, global);
    let text = progress::show("combining", || {
        let budget = &left.allowance.start();
        let result = match &right {
            Some((operation, right)) => left.combined(*operation, right, budget)?,
            None => left.complemented(budget)?,
        };
        result.render_within(writing.rendering(format, Stage::Minimal, reading), budget)
    })?;
    notes::tell(&match &right {
        Some((_, right)) => left.notes_with(right),
        None => notes::of_operand(&left),
    });
    let mut operands = [&left].into_iter().chain(right.as_ref().map(|(_, right)| right));
    let own_notes = writing.to.and_then(|_| operands.find_map(Language::groups_lost));
    writing.deliver(&text, format, own_notes.into_iter().collect(), reading, global)
}
