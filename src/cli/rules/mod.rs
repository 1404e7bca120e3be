//! `regeq rules`

mod check;
mod diff;
mod list;
mod run;

use clap::Subcommand;

use super::global::Global;
use super::output::CommandResult;

#[derive(Subcommand)]
pub(super) enum RulesCommand {
    Check(check::ListCheckArguments),
    Diff(diff::ListDiffArguments),
    Run(run::ListRunArguments),
}

pub(super) fn run(command: &RulesCommand, global: &Global) -> CommandResult {
    match command {
        RulesCommand::Check(arguments) => check::run(arguments, global),
        RulesCommand::Diff(arguments) => diff::run(arguments, global),
        RulesCommand::Run(arguments) => run::run(arguments, global),
    }
}
