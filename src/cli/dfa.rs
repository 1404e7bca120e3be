//! `regeq dfa`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde::Serialize;

use super::batch::Batch;
use super::operands::{Operand, Operands};
use super::output::{self, Outcome, Status};
use super::reading::Reading;
use super::{Global, progress};
use crate::dfa::{self, Minimized};
use crate::error::Result;
use crate::formats::{self, Diagram};
use crate::{Format, Language};

/// Print the minimal DFA, which is the same for all spellings of a language
#[derive(Args)]
#[command(after_help = "Examples:
  regeq dfa '(a|b)*abb'
  regeq dfa --complete --alphabet '[ab]' 'ab*'
  regeq dfa --stage nfa --format dot 'a+b?' -o nfa.dot
  regeq dfa --stats --batch patterns.jsonl")]
pub(super) struct Arguments {
    #[command(flatten)]
    operands: Operands,
    /// How to write the automaton [default: table]
    #[arg(long)]
    format: Option<Format>,
    /// Which automaton of the pipeline to write
    #[arg(long, default_value = "minimal")]
    stage: Stage,
    /// Add the dead state, so that every state has an edge on every character
    #[arg(long)]
    complete: bool,
    /// Print the size of each stage and the language's fingerprint instead
    #[arg(long, conflicts_with_all = ["format", "stage"])]
    stats: bool,
    /// Write to a file, replacing it atomically
    #[arg(short, long, value_name = "FILE", conflicts_with = "batch")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    batch: Batch,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Stage {
    /// Thompson's NFA, with assertions compiled away
    Nfa,
    /// The result of the subset construction
    Subset,
    /// The canonical minimal DFA
    Minimal,
}

#[derive(Serialize)]
struct Stats {
    states: usize,
    nfa_states: usize,
    subset_states: usize,
    fingerprint: String,
}

pub(super) fn run(arguments: &Arguments, global: &Global) -> Outcome {
    let Arguments { operands, reading, batch, .. } = arguments;
    if let Some(path) = &batch.batch {
        if !arguments.stats {
            return Err(crate::Error::input("`dfa --batch` needs --stats").into());
        }
        return batch.run(path, false, |row| {
            let language =
                row.reading(reading)?.read(&Operand::Text(row.text("pattern")?), global)?;
            Ok((stats(&language, arguments)?, Status::Yes))
        });
    }
    let [operand] = operands.exactly("one pattern")?;
    let language = reading.read(operand, global)?;
    let text = progress::show("building the automaton", || match (arguments.stats, global.json) {
        (true, true) => stats(&language, arguments).map(|stats| output::json_line(&stats)),
        (true, false) => stats(&language, arguments).map(|stats| describe(&stats)),
        (false, true) => draw(&language, arguments, Format::Json),
        (false, false) => draw(&language, arguments, Format::Table),
    })?;
    output::deliver(&text, arguments.output.as_deref())
}

fn draw(language: &Language, arguments: &Arguments, default_format: Format) -> Result<String> {
    let budget = &language.limits.start();
    let format = arguments.format.unwrap_or(default_format);
    let nfa = language.nfa(budget)?;
    let mut dfa = match arguments.stage {
        Stage::Nfa if arguments.complete => {
            return Err(crate::Error::input("--complete needs a DFA, not --stage nfa"));
        }
        Stage::Nfa => return formats::render(&Diagram::of_nfa(nfa), format, budget),
        Stage::Subset => dfa::unminimized(nfa, language.method, budget)?,
        Stage::Minimal => language.minimize(budget)?.dfa,
    };
    if arguments.complete {
        dfa = dfa.completed(&language.universe, budget)?;
    }
    formats::render(&Diagram::of_dfa(&dfa), format, budget)
}

fn stats(language: &Language, arguments: &Arguments) -> Result<Stats> {
    let budget = &language.limits.start();
    let Minimized { dfa, subset_states } = language.minimize(budget)?;
    let states = match arguments.complete {
        true => dfa.completed(&language.universe, budget)?.graph.state_count(),
        false => dfa.graph.state_count(),
    };
    let nfa = &language.nfa(budget)?.graph;
    let nfa_states = nfa.breadth_first([nfa.start()]).0.len();
    Ok(Stats { states, nfa_states, subset_states, fingerprint: dfa.fingerprint() })
}

fn describe(Stats { states, nfa_states, subset_states, fingerprint }: &Stats) -> String {
    format!(
        "states         {states}\nNFA states     {nfa_states}\n\
         subset states  {subset_states}\nfingerprint    {fingerprint}\n"
    )
}
