//! `regeq lexer`

mod build;
pub(super) mod changes;
mod check;
pub(super) mod diff;
mod run;

use std::path::Path;

use clap::Subcommand;

use super::Global;
use super::operands::{is_stdin, source_name};
use super::output::Outcome;
use crate::error::Result;
use crate::{Grammar, decode};

#[derive(Subcommand)]
pub(super) enum Command {
    Build(build::Arguments),
    Run(run::Arguments),
    Check(check::Arguments),
    Diff(diff::Arguments),
}

pub(super) fn run(command: &Command, global: &Global) -> Outcome {
    match command {
        Command::Build(arguments) => build::run(arguments, global),
        Command::Run(arguments) => run::run(arguments, global),
        Command::Check(arguments) => check::run(arguments, global),
        Command::Diff(arguments) => diff::run(arguments, global),
    }
}

/// The bytes of a file, or for `-` of standard input.
pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let bytes = match is_stdin(path) {
        true => decode::read_bytes(std::io::stdin().lock()),
        false => std::fs::File::open(path).map_err(decode::unreadable).and_then(decode::read_bytes),
    };
    bytes.map_err(|error| error.in_source(source_name(path)))
}

fn read_grammar(path: &Path, global: &Global) -> Result<Grammar> {
    Grammar::from_file(&source_name(path), &read_bytes(path)?, global.limits())
}
