//! `regeq lexer diff`

use std::path::PathBuf;

use clap::Args;
use clap::builder::styling::AnsiColor;

use crate::base::json::json_line;
use crate::cli::global::Global;
use crate::cli::input::{self, EnumChoice};
use crate::cli::output::{self, CommandResult, DiffFormat, Status};
use crate::cli::reading::Reading;
use crate::cli::{notes, progress};
use crate::lexer::{ChangeKind, Diff};

/// Tell what an edit changed in a grammar's meaning; exit with 1 if anything
#[derive(Args)]
#[command(after_help = "Examples:
  regeq lexer diff old.toml new.toml
  regeq lexer diff snapshots/tokens.snap tokens.toml --format markdown
  regeq lexer diff --search snapshots/date.snap date.regex
  git difftool -y -x 'regeq lexer diff' -- tokens.toml")]
pub(crate) struct DiffArguments {
    /// A grammar, a snapshot, or a file with a pattern or an automaton
    old: PathBuf,
    /// A grammar, a snapshot, or a file with a pattern or an automaton
    new: PathBuf,
    /// How to write the changes
    #[arg(long, default_value = "text")]
    format: DiffFormat,
    /// Exit with 1 too if something changed that cannot be compared, such as a macro
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    choice: EnumChoice,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(arguments: &DiffArguments, global: &Global) -> CommandResult {
    let [old, new] = input::read_revisions([&arguments.old, &arguments.new])?;
    let options = arguments.choice.applied_to(arguments.reading.options(global));
    let files = [old.as_ref(), new.as_ref()];
    let diff = progress::show("comparing", || options.diff_inputs(files, &mut notes::warn))?;
    if !diff.is_of_languages && arguments.reading != Reading::default() {
        notes::note("the options for reading patterns have no effect on grammars");
    }
    if diff.has_untold_code {
        notes::note(
            "the snapshot does not tell of the code around the rules, so that was not compared",
        );
    }
    let status =
        Status::yes_if(if arguments.strict { diff.is_strictly_empty() } else { diff.is_empty() });
    match if global.json { DiffFormat::Json } else { arguments.format } {
        DiffFormat::Text => output::print_styled(&text(&diff), status),
        DiffFormat::Markdown => output::print(diff.to_markdown(), status),
        DiffFormat::Json => output::print(json_line(&diff), status),
    }
}

pub(crate) fn text(diff: &Diff) -> String {
    diff.to_text(|kind, name| {
        let color = match kind {
            ChangeKind::Removed => AnsiColor::Red,
            ChangeKind::Changed | ChangeKind::Effect => AnsiColor::Yellow,
            ChangeKind::Added => AnsiColor::Green,
            ChangeKind::Renamed => AnsiColor::Cyan,
        };
        let style = color.on_default().bold();
        format!("{style}{name}{style:#}")
    })
}
