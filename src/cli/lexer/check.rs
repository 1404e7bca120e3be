//! `regeq lexer check`

use annotate_snippets::Renderer;
use clap::Args;

use crate::base::error::Error;
use crate::base::json::json_line;
use crate::base::severity::Severity;
use crate::cli::global::Global;
use crate::cli::input::GrammarOperand;
use crate::cli::output::{self, CommandResult, Status};
use crate::cli::progress;
use crate::lexer::{FindingKind, Findings};

/// Find a grammar's mistakes, each with the shortest example; exit with 1 on a warning
#[derive(Args)]
#[command(after_help = "Kinds:
  warnings  shadowed, empty-match, unreachable-mode, lazy
  notes     overlap, gap, unmatched, backtrack, recursive

Examples:
  regeq lexer check tokens.toml
  regeq lexer check scan.l --deny unmatched --allow unreachable-mode")]
pub(crate) struct CheckArguments {
    #[command(flatten)]
    grammar: GrammarOperand,
    /// Print the notes too, rather than only count them
    #[arg(long)]
    notes: bool,
    /// Make the findings of this kind notes
    #[arg(long, value_name = "KIND", value_delimiter = ',', value_parser = kind)]
    allow: Vec<FindingKind>,
    /// Make the findings of this kind warnings
    #[arg(long, value_name = "KIND", value_delimiter = ',', value_parser = kind)]
    deny: Vec<FindingKind>,
}

fn kind(name: &str) -> Result<FindingKind, String> {
    name.parse().map_err(|error: Error| {
        itertools::join([error.message()].into_iter().chain(error.help()), "; ")
    })
}

pub(super) fn run(arguments: &CheckArguments, global: &Global) -> CommandResult {
    if let Some(kind) = arguments.allow.iter().find(|kind| arguments.deny.contains(kind)) {
        return Err(Error::input(format!("`{kind}` is both allowed and denied")).into());
    }
    let grammar = arguments.grammar.read(global)?;
    let findings = progress::show("checking", || grammar.check())?;
    let findings = arguments.deny.iter().copied().fold(findings, Findings::deny);
    let findings = arguments.allow.iter().copied().fold(findings, Findings::allow);
    let status = Status::yes_if(findings.warnings().next().is_none());
    if global.json {
        return output::print(json_line(&findings), status);
    }
    output::print_styled(&describe(&findings, arguments.notes), status)
}

fn describe(findings: &Findings, with_notes: bool) -> String {
    let (shown, hidden): (Vec<_>, Vec<_>) = findings
        .findings
        .iter()
        .partition(|finding| with_notes || finding.severity == Severity::Warning);
    let reports = shown.iter().map(|finding| finding.report(&Renderer::styled()) + "\n\n");
    let hint = if hidden.is_empty() { "" } else { " (--notes prints the notes)" };
    format!("{}{}{hint}\n", reports.collect::<String>(), findings.summary())
}
