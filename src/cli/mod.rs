//! The command line. Each command is a file that parses its arguments and prints its results.
//!
//! This module is public only for the binary to call. It is no part of the library's interface.

mod arguments;
mod batch;
mod combine;
mod compare;
mod dfa;
mod examples;
mod explain;
mod flex;
mod global;
mod info;
mod input;
mod isomorphic;
mod lexer;
mod lines;
mod manual;
mod marking;
mod matches;
mod mistyped;
mod notes;
mod operands;
mod output;
mod progress;
mod reading;
mod rules;
mod snapshot;
mod syntax_value;
mod writing;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use self::arguments::Prepared;
pub use self::flex::flex_main;
use self::global::Global;
use self::mistyped::Mistyped;
use self::output::{CommandResult, Failure, Status};
use crate::base::error::Error;

const EXAMPLES: &str = "\
Examples:
  regeq 'gray|grey' 'gr(a|e)y'             do they match the same strings?
  regeq --search 'ab*c' 'ac|ab+c'          the same, matching anywhere in a text
  regeq --search --same groups OLD NEW     does an engine find the same, groups and all?
  regeq --expect equal,subset OLD NEW      does NEW accept all that OLD did?
  regeq dfa '(a|b)*abb'                    the minimal DFA
  regeq match '[0-9]+' 42 x                is each text in the language?

Exit codes: 0 yes, 1 no, 2 bad input or usage, 3 a limit was reached.";

/// Regular expressions as languages: compare them exactly, and minimise them.
#[derive(Parser)]
#[command(
    name = "regeq",
    version,
    override_usage = "regeq [OPTIONS] <LEFT> <RIGHT>\n       regeq <COMMAND> [OPTIONS]",
    after_help = EXAMPLES,
    arg_required_else_help = true,
    max_term_width = 100
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    global: Global,
}

#[derive(Subcommand)]
enum Command {
    Compare(compare::CompareArguments),
    Dfa(dfa::DfaArguments),
    Match(matches::MatchArguments),
    Info(info::InfoArguments),
    Examples(examples::ExamplesArguments),
    Combine(combine::CombineArguments),
    Explain(explain::ExplainArguments),
    Isomorphic(isomorphic::IsomorphicArguments),
    /// Check, compare and run lists of rules in which the first match wins
    #[command(subcommand)]
    Rules(rules::RulesCommand),
    /// Build, run, check and compare the token rules of a lexer
    #[command(subcommand)]
    Lexer(lexer::LexerCommand),
    Snapshot(snapshot::SnapshotArguments),
    Completions(manual::Completions),
    /// Print the manual page
    Man,
}

/// Runs the command that the process's arguments give.
pub fn main() -> ExitCode {
    let command = Cli::command();
    let Prepared { words, mistyped } = arguments::prepare(&command, std::env::args_os().collect());
    let wants_json = words.iter().take_while(|word| *word != "--").any(|word| word == "--json");
    let parsed = command.try_get_matches_from(words).and_then(|m| Cli::from_arg_matches(&m));
    let status = match parsed {
        Ok(cli) => {
            output::set_color(cli.global.color);
            run(cli.command, mistyped.as_ref(), &cli.global).unwrap_or_else(|failure| {
                match (failure, &mistyped) {
                    (Failure::Error(error), Some(word)) => error.with_help(word.message()).into(),
                    (failure, _) => failure,
                }
                .report(wants_json)
            })
        }
        Err(error) => {
            let status = usage_error(&error, wants_json);
            if let Some(word) = mistyped.filter(|_| !wants_json) {
                notes::note(&word.message());
            }
            status
        }
    };
    ExitCode::from(status as u8)
}

fn run(command: Command, mistyped: Option<&Mistyped>, global: &Global) -> CommandResult {
    match command {
        Command::Compare(arguments) => compare::run(&arguments, mistyped, global),
        Command::Dfa(arguments) => dfa::run(&arguments, global),
        Command::Match(arguments) => matches::run(&arguments, global),
        Command::Info(arguments) => info::run(&arguments, global),
        Command::Examples(arguments) => examples::run(&arguments, global),
        Command::Combine(arguments) => combine::run(&arguments, global),
        Command::Explain(arguments) => explain::run(&arguments, global),
        Command::Isomorphic(arguments) => isomorphic::run(&arguments, global),
        Command::Rules(command) => rules::run(&command, global),
        Command::Lexer(command) => lexer::run(&command, global),
        Command::Snapshot(arguments) => snapshot::run(&arguments, global),
        Command::Completions(arguments) => manual::completions(&arguments, Cli::command()),
        Command::Man => manual::man(Cli::command()),
    }
}

/// Also the way out for `--help` and `--version`.
fn usage_error(error: &clap::Error, wants_json: bool) -> Status {
    if wants_json && error.use_stderr() {
        let text = error.to_string();
        let reason = text.lines().take_while(|line| !line.is_empty()).map(str::trim);
        let reason = reason.collect::<Vec<_>>().join(" ");
        return Failure::from(Error::input(reason.trim_start_matches("error: "))).report(true);
    }
    _ = error.print();
    if error.use_stderr() { Status::BadInput } else { Status::Yes }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        Cli::command().debug_assert();
    }
}
