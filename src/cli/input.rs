//! Files, where `-` is standard input.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;

use super::global::Global;
use crate::api::{GrammarOptions, Options};
use crate::base::error::{Error, Result};
use crate::base::file::{self, InputFile};
use crate::lexer::Grammar;

pub(super) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) fn source_name(path: &Path) -> String {
    if is_stdin(path) { "standard input".into() } else { path.display().to_string() }
}

pub(super) fn read(path: &Path) -> Result<InputFile> {
    if is_stdin(path) {
        InputFile::from_reader(source_name(path), std::io::stdin())
    } else {
        InputFile::read(path)
    }
}

/// An old file and a new one. `None` for what git gives as the missing side of a file that was
/// added or deleted.
pub(super) fn read_revisions(paths: [&Path; 2]) -> Result<[Option<InputFile>; 2]> {
    if paths.into_iter().all(is_stdin) {
        return Err(Error::input("only one side can be standard input"));
    }
    let [old, new] =
        paths.map(|path| (path != Path::new("/dev/null")).then(|| read(path)).transpose());
    Ok([old?, new?])
}

pub(super) fn open(path: &Path) -> Result<Box<dyn Read + Send>> {
    Ok(if is_stdin(path) { Box::new(std::io::stdin()) } else { Box::new(file::open(path)?) })
}

/// The grammar that a command is about.
#[derive(Args)]
pub(super) struct GrammarOperand {
    /// The grammar: TOML, a flex file, an ANTLR grammar, or Rust with a logos enum
    #[arg(value_name = "GRAMMAR")]
    pub(super) path: PathBuf,
    #[command(flatten)]
    choice: EnumChoice,
}

#[derive(Args)]
pub(super) struct EnumChoice {
    /// The logos enum to read, where a file has several
    #[arg(long = "enum", value_name = "NAME")]
    name: Option<String>,
}

impl GrammarOperand {
    pub(super) fn read(&self, global: &Global) -> Result<Grammar> {
        let options = GrammarOptions::new().limits(global.limits());
        self.choice
            .name
            .iter()
            .fold(options, |options, name| options.logos_enum(name))
            .read_file(&read(&self.path)?)
    }
}

impl EnumChoice {
    pub(super) fn applied_to(&self, options: Options) -> Options {
        self.name.iter().fold(options, |options, name| options.logos_enum(name))
    }
}
