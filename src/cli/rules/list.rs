//! What the commands on lists have in common.

use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;

use clap::Args;

use crate::api::RuleList;
use crate::base::error::Result;
use crate::base::file::InputFile;
use crate::cli::global::Global;
use crate::cli::output::Status;
use crate::cli::reading::Reading;
use crate::cli::{input, progress};
use crate::formats::ListFormat;
use crate::syntax::Syntax;

#[derive(Args)]
#[command(next_help_heading = "Reading lists")]
pub(super) struct ListReading {
    /// Rules match anywhere in a text, rather than the whole of it
    #[arg(long)]
    search: bool,
    /// Rules match at a position within a text, as a lexer's do
    #[arg(long, conflicts_with = "search")]
    prefix: bool,
    /// The dialect of the rules that name none [default: rust]
    #[arg(long, value_name = "NAME")]
    syntax: Option<Syntax>,
    /// Flags for the rules that have none, such as imsx
    #[arg(long, value_name = "LETTERS", allow_hyphen_values = true)]
    flags: Option<String>,
    /// Ignore case: adds i to those flags
    #[arg(short, long)]
    ignore_case: bool,
    /// Take each pattern as it is, even if it looks like a /.../ literal
    #[arg(long)]
    raw: bool,
    /// Consider only texts of these characters: `ascii`, or a class such as '[ -~]'
    #[arg(long, value_name = "CLASS")]
    alphabet: Option<String>,
    /// How the lists are written [default: told from the extension and the content]
    #[arg(long, value_name = "FORMAT")]
    from: Option<ListFormat>,
    /// Use the textbook constructions, without shortcuts; the answers are the same
    #[arg(long)]
    plain: bool,
    /// The number of rules to work on at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl ListReading {
    pub(super) fn read(&self, path: &Path, global: &Global) -> Result<RuleList> {
        self.read_file(&input::read(path)?, None, global)
    }

    /// `syntax` stands in place of `--syntax`.
    pub(super) fn read_file(
        &self,
        file: &InputFile,
        syntax: Option<Syntax>,
        global: &Global,
    ) -> Result<RuleList> {
        let Self { search, ignore_case, raw, plain, .. } = *self;
        let (flags, alphabet, syntax) =
            (self.flags.clone(), self.alphabet.clone(), syntax.or(self.syntax));
        let reading = Reading {
            search,
            syntax,
            flags,
            ignore_case,
            raw,
            alphabet,
            plain,
            ..Reading::default()
        };
        let options = self
            .from
            .into_iter()
            .fold(reading.options(global), |options, from| options.list_format(from));
        let list = RuleList::read_file(file, &options)?;
        Ok(list.prefix(self.prefix).threads(self.jobs.map_or(0, NonZeroUsize::get)))
    }
}

/// Runs `work`, and shows how many of the rules are done if it takes long.
pub(super) fn with_progress<T>(activity: &str, list: &RuleList, work: impl FnOnce() -> T) -> T {
    let tally = &list.settings.workers.progress;
    let line = || {
        format!("{activity}: {} of {} rules", tally.done.load(Relaxed), tally.total.load(Relaxed))
    };
    progress::show_changing(line, work)
}

pub(super) fn status(fails: bool, is_undecided: bool) -> Status {
    if is_undecided && !fails { Status::Limit } else { Status::yes_if(!fails) }
}
