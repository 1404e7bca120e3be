//! `regeq rules check`

use std::path::PathBuf;

use annotate_snippets::Renderer;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser as _};

use super::list::{ListReading, status, with_progress};
use crate::base::escape::printable;
use crate::base::json::json_line;
use crate::base::markup::Markup;
use crate::base::severity::Severity;
use crate::cli::global::Global;
use crate::cli::notes;
use crate::cli::output::{self, CommandResult};
use crate::compare::{ListCheck, ListFinding, ListFindingKind, Reach, RuleId};

/// Ids are padded to at most this width.
const WIDEST_ID: usize = 32;

/// Find the rules and branches that can never win; exit with 1 on a warning
#[derive(Args)]
#[command(after_help = "Examples:
  regeq rules check --search routes.txt
  regeq rules check --prefix --syntax python tokens.jsonl --examples

Exit codes: 0 no warning, 1 a warning, 2 bad input, 3 no warning but a rule is undecided.")]
pub(crate) struct ListCheckArguments {
    /// A pattern on each line, or JSON; - is standard input
    list: PathBuf,
    /// Print the shortest text that each rule wins
    #[arg(long)]
    examples: bool,
    /// Only count the findings of this kind, and pass them
    #[arg(long, value_name = "KIND", value_delimiter = ',', value_parser = PossibleValuesParser::new(["shadowed", "never-matches", "dead-branch"]).try_map(|name| name.parse::<ListFindingKind>()))]
    allow: Vec<ListFindingKind>,
    #[command(flatten)]
    reading: ListReading,
}

pub(super) fn run(arguments: &ListCheckArguments, global: &Global) -> CommandResult {
    let list = arguments.reading.read(&arguments.list, global)?;
    let check = with_progress("checking", &list, || list.check())?;
    let check = arguments.allow.iter().copied().fold(check, ListCheck::allow);
    let status = status(check.warnings().next().is_some(), check.undecided().next().is_some());
    if global.json {
        return output::print(json_line(&check), status);
    }
    let is_shown = |finding: &&ListFinding| {
        finding.severity == Severity::Warning || finding.kind == ListFindingKind::Undecided
    };
    let reports = check
        .findings
        .iter()
        .filter(is_shown)
        .map(|finding| finding.report(&Renderer::styled()) + "\n\n");
    let examples = if arguments.examples { examples(&check.rules) } else { String::new() };
    output::print_styled(
        &format!("{}{examples}{}\n", reports.collect::<String>(), check.summary()),
        status,
    )?;
    notes::tell(&check.notes);
    Ok(status)
}

fn examples(reaches: &[Reach]) -> String {
    let id = |reach: &Reach| printable(&reach.rule.id().to_string());
    let width =
        reaches.iter().map(|reach| id(reach).chars().count()).max().unwrap_or(0).min(WIDEST_ID);
    let line = |reach: &Reach| {
        let proviso = Markup::finished(&RuleId::proviso(&reach.rests_on, Markup::Plain));
        Some(format!("{:width$}  {}{proviso}\n", id(reach), reach.example.as_ref()?))
    };
    reaches.iter().filter_map(line).collect()
}
