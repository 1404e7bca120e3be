//! `regeq snapshot`

use std::path::PathBuf;

use clap::Args;
use itertools::Itertools;

use super::global::Global;
use super::input::{EnumChoice, is_stdin};
use super::lexer::diff;
use super::output::{self, BAD, CommandResult, Failure, GOOD, Status};
use super::reading::Reading;
use super::{notes, progress};
use crate::api::{SnapshotCheck, Snapshots};
use crate::base::error::Error;
use crate::base::escape::printable;
use crate::base::json::json_line;
use crate::base::phrase::Audience;
use crate::snapshot::store;

/// Check grammars, patterns and automata against their stored meanings; exit with 1 on a change
#[derive(Args)]
#[command(after_help = "Examples:
  regeq snapshot --accept tokens.toml
  regeq snapshot grammars/")]
pub(super) struct SnapshotArguments {
    /// Grammar, pattern or automaton files, or folders of them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The folder of the snapshots
    #[arg(long, value_name = "FOLDER", default_value = store::DEFAULT_FOLDER)]
    dir: PathBuf,
    /// Store the present meanings
    #[arg(long)]
    accept: bool,
    /// Fail too if something changed that cannot be compared, such as a macro
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    choice: EnumChoice,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(arguments: &SnapshotArguments, global: &Global) -> CommandResult {
    if arguments.files.iter().any(|path| is_stdin(path)) {
        let message = "a snapshot is named after its file, and standard input has no name";
        return Err(Error::input(message).into());
    }
    let options = arguments.choice.applied_to(arguments.reading.options(global));
    let snapshots = Snapshots::new()
        .folder(&arguments.dir)
        .options(options)
        .accept(arguments.accept)
        .strict(arguments.strict);
    let mut checks = snapshots.check(&arguments.files)?;
    let (mut status, mut can_accept) = (Status::Yes, false);
    while let Some(check) = progress::show("checking", || checks.next()) {
        status = status.max(check.error.as_ref().map_or(Status::yes_if(check.passed), Status::of));
        can_accept |= check.can_be_accepted();
        print(check, status, global)?;
    }
    if !can_accept || global.json {
        return Ok(status);
    }
    output::print(format!("\nTo accept: regeq {}\n", accepting_command()), status)
}

fn print(mut check: SnapshotCheck, status: Status, global: &Global) -> CommandResult {
    for warning in &check.warnings {
        notes::warn(&check.source.to_string_lossy(), warning);
    }
    check.error = check.error.map(|error| error.worded_for(Audience::CommandLine));
    if global.json {
        return output::print(json_line(&check), status);
    }
    if let Some(error) = check.error {
        return Ok(Failure::from(error).report(false));
    }
    let style = if check.passed { GOOD } else { BAD };
    let details = check.details(diff::text);
    output::print_styled(&format!("{style}{:8}{style:#}  {details}", check.status), status)
}

/// This process's arguments, with `--accept` among them.
fn accepting_command() -> String {
    let words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let mut words = words.collect_vec();
    let after_command = words.iter().position(|word| word == "snapshot").map_or(0, |at| at + 1);
    words.insert(after_command, "--accept".into());
    printable(&words.iter().map(|word| shell_word(word)).join(" "))
}

fn shell_word(word: &str) -> String {
    let is_plain =
        !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./=:,".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
