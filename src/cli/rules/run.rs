//! `regeq rules run`

use std::io::BufReader;
use std::path::PathBuf;

use clap::Args;

use super::list::{ListReading, status};
use crate::base::error::{Error, Result};
use crate::base::json::json_line;
use crate::base::markup::Markup;
use crate::cli::global::Global;
use crate::cli::input;
use crate::cli::lines::Lines;
use crate::cli::output::{self, CommandResult, Status};
use crate::compare::{RuleId, Winner};

/// Tell which rule wins each text
#[derive(Args)]
#[command(after_help = "Examples:
  regeq rules run --search routes.txt /files/a.cgi /index.html
  regeq rules run --search agents.jsonl --json < agents.log")]
pub(crate) struct ListRunArguments {
    /// A pattern on each line, or JSON; - is standard input
    list: PathBuf,
    /// The texts [default: the lines of standard input]
    #[arg(value_name = "TEXT")]
    texts: Vec<String>,
    /// The position at which the rules are tried, in characters
    #[arg(long, value_name = "N", default_value = "0", requires = "prefix")]
    at: usize,
    #[command(flatten)]
    reading: ListReading,
}

pub(super) fn run(arguments: &ListRunArguments, global: &Global) -> CommandResult {
    if arguments.texts.is_empty() && input::is_stdin(&arguments.list) {
        return Err(Error::input("the list and the texts cannot both be standard input").into());
    }
    let list = arguments.reading.read(&arguments.list, global)?;
    let answer = |so_far: Status, text: Result<String>| {
        let winner = list.run_at(&text?, arguments.at)?;
        let line = if global.json { json_line(&winner) } else { describe(&winner) };
        output::print(line, so_far.max(status(false, !winner.rests_on.is_empty())))
    };
    if !arguments.texts.is_empty() {
        return arguments.texts.iter().cloned().map(Ok).try_fold(Status::Yes, answer);
    }
    let mut lines = Lines::new(BufReader::new(std::io::stdin()))?.map(|(_, line)| {
        let line = line.map_err(|error| error.in_source("standard input"))?;
        Ok(line.trim_end_matches(['\n', '\r']).to_owned())
    });
    lines.try_fold(Status::Yes, answer)
}

fn describe(Winner { text, rule, rests_on }: &Winner) -> String {
    let rule = rule.as_ref().map_or("no rule".to_owned(), |rule| rule.title(Markup::Plain));
    format!(
        "{text} goes to {}\n",
        Markup::finished(&(rule + &RuleId::proviso(rests_on, Markup::Plain)))
    )
}
