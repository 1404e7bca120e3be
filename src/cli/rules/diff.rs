//! `regeq rules diff`

use std::path::PathBuf;

use clap::Args;

use super::list::{ListReading, status, with_progress};
use crate::base::file::InputFile;
use crate::base::json::json_line;
use crate::base::markup::Markup;
use crate::cli::global::Global;
use crate::cli::output::{self, CommandResult, DiffFormat};
use crate::cli::{input, notes};
use crate::compare::Sameness;
use crate::compare::lists::MOST_CHANGES_SHOWN;
use crate::syntax::Syntax;

/// Tell which inputs an edit sends to another rule; exit with 1 if any
#[derive(Args)]
#[command(after_help = "Examples:
  regeq rules diff --search old.txt new.txt
  regeq rules diff --search --same groups old.jsonl new.jsonl --format markdown
  git difftool -y -x 'regeq rules diff --search' -- routes.txt

Exit codes: 0 no change, 1 a change, 2 bad input, 3 no change found but a rule is undecided.")]
pub(crate) struct ListDiffArguments {
    /// The list before the edit: a pattern on each line, or JSON
    old: PathBuf,
    /// The list after it
    new: PathBuf,
    /// What must agree besides the winner
    #[arg(long, value_name = "WHAT", default_value = "strings")]
    same: Sameness,
    /// How to write the changes
    #[arg(long, default_value = "text")]
    format: DiffFormat,
    /// Print every change, rather than the first few of each rule
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    reading: ListReading,
    /// The dialect of the old list, in place of --syntax
    #[arg(long, value_name = "NAME", hide_possible_values = true)]
    left_syntax: Option<Syntax>,
    /// The dialect of the new list, in place of --syntax
    #[arg(long, value_name = "NAME", hide_possible_values = true)]
    right_syntax: Option<Syntax>,
}

pub(super) fn run(arguments: &ListDiffArguments, global: &Global) -> CommandResult {
    let [old, new] = input::read_revisions([&arguments.old, &arguments.new])?;
    let read = |file: Option<InputFile>, syntax| {
        let file = file.unwrap_or(InputFile { name: String::new(), bytes: Vec::new(), path: None });
        arguments.reading.read_file(&file, syntax, global)
    };
    let (old, new) = (read(old, arguments.left_syntax)?, read(new, arguments.right_syntax)?);
    let diff = with_progress("comparing", &old, || old.diff(&new, arguments.same))?;
    let status = status(!diff.changes.is_empty(), !diff.undecided.is_empty());
    let markup = match if global.json { DiffFormat::Json } else { arguments.format } {
        DiffFormat::Text => Markup::Plain,
        DiffFormat::Markdown => Markup::Markdown,
        DiffFormat::Json => return output::print(json_line(&diff), status),
    };
    output::print(
        diff.report(markup, if arguments.all { usize::MAX } else { MOST_CHANGES_SHOWN }),
        status,
    )?;
    notes::tell(&diff.notes);
    Ok(status)
}
