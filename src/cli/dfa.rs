//! `regeq dfa`

use clap::Args;

use super::batch::Batch;
use super::global::Global;
use super::notes::{self, Noted};
use super::operands::{Operand, Operands};
use super::output::{self, CommandResult, Status};
use super::progress;
use super::reading::Reading;
use super::writing::Writing;
use crate::api::{Stage, StateNames, Stats};
use crate::base::error::Error;
use crate::base::json::json_line;
use crate::dfa::Algorithm;
use crate::formats::Format;

/// Print the minimal DFA, which is the same for all spellings of a language
#[derive(Args)]
#[command(mut_arg("output", |arg| arg.conflicts_with("batch")), after_help = "Examples:
  regeq dfa '(a|b)*abb'
  regeq dfa --complete --alphabet '[ab]' 'ab*'
  regeq dfa --stage nfa --format dot 'a+b?' -o nfa.dot
  regeq dfa -f machine.jff --names --format svg -o minimal.svg
  regeq dfa --format regex 'gray|grey'
  regeq dfa --syntax pcre --search --to go '^(?!tmp_)\\w+$'
  regeq dfa --stats --batch patterns.jsonl")]
pub(super) struct DfaArguments {
    #[command(flatten)]
    operands: Operands,
    #[command(flatten)]
    writing: Writing,
    /// Which automaton of the pipeline to write
    #[arg(long, default_value = "minimal")]
    stage: Stage,
    /// How to minimise; the result is the same
    #[arg(long, default_value = "hopcroft")]
    algorithm: Algorithm,
    /// Name states after those of the file that they merge, as in <B,D> [default: without --format]
    #[arg(long)]
    names: bool,
    /// Print the size of each stage and the language's fingerprint instead
    #[arg(long, conflicts_with_all = ["format", "stage", "names", "to"])]
    stats: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    batch: Batch,
}

pub(super) fn run(arguments: &DfaArguments, global: &Global) -> CommandResult {
    let DfaArguments { operands, writing, reading, batch, .. } = arguments;
    let read = |reading: &Reading, operand: &Operand| {
        let mut language = reading.read(operand, global)?;
        language.algorithm = arguments.algorithm;
        Ok::<_, Error>(language)
    };
    if let Some(path) = &batch.batch {
        if !arguments.stats {
            return Err(Error::input("`dfa --batch` needs --stats").into());
        }
        return batch.run(path, false, |row| {
            let language = read(&row.reading(reading)?, &Operand::Text(row.text("pattern")?))?;
            let answer = language.stats_of(writing.complete)?;
            Ok((Noted { answer, notes: notes::of_operand(&language) }, Status::Yes))
        });
    }
    let [operand] = operands.exactly("one pattern")?;
    let language = read(reading, operand)?;
    if arguments.stats {
        let stats =
            progress::show("building the automaton", || language.stats_of(writing.complete))?;
        let notes = notes::of_operand(&language);
        let text = if global.json {
            json_line(&Noted { answer: stats, notes })
        } else {
            notes::tell(&notes);
            describe(&stats)
        };
        return output::deliver(&text, writing.output.as_deref());
    }
    let format = writing.format(Format::Table, global);
    // A format that is asked for by name is canonical, unless the names are asked for too.
    let names = match (arguments.names, writing.format, format) {
        (true, ..) => StateNames::Always,
        (false, None, Format::Table) => StateNames::WhereKnown,
        _ => StateNames::Never,
    };
    let rendering = writing.rendering(format, arguments.stage, reading).names(names);
    let text = progress::show("building the automaton", || language.render(rendering))?;
    notes::tell(&notes::of_operand(&language));
    let own_notes = writing.to.map_or(Vec::new(), |syntax| language.notes_on_port(&text, syntax));
    writing.deliver(&text, format, own_notes, reading, global)
}

fn describe(Stats { states, nfa_states, subset_states, fingerprint }: &Stats) -> String {
    format!(
        "states         {states}\nNFA states     {nfa_states}\n\
         subset states  {subset_states}\nfingerprint    {fingerprint}\n"
    )
}
