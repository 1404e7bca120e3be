//! Operands: patterns and `-f` files, in the order in which they were given.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueHint, value_parser};

use super::input::{self, is_stdin};
use super::notes::warn;
use crate::api::{Language, Options};
use crate::base::error::{Error, Result};
use crate::base::escape::quoted;
use crate::base::file::{InputFile, extension_of};
use crate::formats::detect::format_by_extension;

pub(super) const PATTERNS: &str = "operands";
pub(super) const FILES: &str = "file";

#[derive(Debug)]
pub(super) enum Operand {
    Text(String),
    File(PathBuf),
}

#[derive(Debug)]
pub(super) struct Operands(pub(super) Vec<Operand>);

impl Operands {
    /// The operands, if there are `N`. `wanted` says what they should be.
    pub(super) fn exactly<const N: usize>(&self, wanted: &str) -> Result<&[Operand; N]> {
        self.0.as_slice().try_into().map_err(|_| {
            let given: Vec<_> = self.0.iter().map(Operand::to_string).collect();
            let error = match given.len() {
                0 => Error::input(format!("expected {wanted}, but got none")),
                count => Error::input(format!(
                    "expected {wanted}, but got {count}: {}",
                    given.join(", ")
                )),
            };
            error.with_help("quote each pattern for the shell; `regeq --help` lists the commands")
        })
    }
}

impl Operand {
    pub(super) fn load(&self) -> Result<Loaded<'_>> {
        match self {
            Self::Text(pattern) => {
                if format_by_extension(&extension_of(Path::new(pattern))).is_some()
                    && Path::new(pattern).is_file()
                {
                    warn(pattern, "this is read as a pattern; to read the file, put -f before it");
                }
                Ok(Loaded::Text(pattern))
            }
            Self::File(path) => input::read(path).map(Loaded::File),
        }
    }

    pub(super) fn is_file(&self) -> bool {
        matches!(self, Self::File(_))
    }
}

/// An operand that can be read more than once, as standard input cannot.
pub(super) enum Loaded<'a> {
    Text(&'a str),
    File(InputFile),
}

impl Loaded<'_> {
    /// `role` names a pattern in errors, as a path names a file.
    pub(super) fn language(&self, options: &Options, role: &str) -> Result<Language> {
        match self {
            Self::Text(pattern) => options.parse(pattern).map_err(|error| error.in_source(role)),
            Self::File(file) => options.read_file(file),
        }
    }

    /// As [`language`](Self::language), and prints the warnings.
    pub(super) fn told_language(&self, options: &Options, role: &str) -> Result<Language> {
        let language = self.language(options, role)?;
        if let Self::File(file) = self {
            own_warnings(&language).for_each(|warning| warn(&file.name, warning));
        }
        Ok(language)
    }
}

/// Those that are not told with the answer, as notes.
pub(super) fn own_warnings(language: &Language) -> impl Iterator<Item = &String> {
    let notes = language.notes_on_notation();
    language
        .warnings()
        .iter()
        .filter(move |warning| notes.iter().all(|note| note.message != **warning))
}

impl std::fmt::Display for Operand {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Text(text) => f.write_str(&quoted(text)),
            Self::File(path) => write!(f, "-f {}", path.display()),
        }
    }
}

impl Args for Operands {
    fn augment_args(command: Command) -> Command {
        let patterns = Arg::new(PATTERNS)
            .value_name("PATTERN")
            .help("A pattern, or in its place -f FILE")
            .action(ArgAction::Append)
            .value_parser(operand);
        let files = Arg::new(FILES)
            .short('f')
            .long("file")
            .value_name("FILE")
            .help("Read a pattern or an automaton from a file; - is standard input")
            .action(ArgAction::Append)
            .value_hint(ValueHint::FilePath)
            .value_parser(value_parser!(PathBuf));
        command.arg(patterns).arg(files)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Operands {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let positions = |id| matches.indices_of(id).into_iter().flatten();
        let patterns = matches.get_many(PATTERNS).into_iter().flatten().cloned().map(Operand::Text);
        let files: Vec<PathBuf> = matches.get_many(FILES).into_iter().flatten().cloned().collect();
        if files.iter().filter(|path| is_stdin(path)).count() > 1 {
            let kind = clap::error::ErrorKind::ArgumentConflict;
            return Err(clap::Error::raw(kind, "only one operand can be standard input\n"));
        }
        let files = positions(FILES).zip(files.into_iter().map(Operand::File));
        let mut operands: Vec<_> = positions(PATTERNS).zip(patterns).chain(files).collect();
        operands.sort_by_key(|&(position, _)| position);
        Ok(Self(operands.into_iter().map(|(_, operand)| operand).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

/// Put before an operand that clap would take for an option. No real argument can hold it.
pub(super) const SHIELD: char = '\0';

/// The value parser for operands.
pub(super) fn operand(word: &str) -> Result<String, std::convert::Infallible> {
    Ok(word.trim_start_matches(SHIELD).to_owned())
}
