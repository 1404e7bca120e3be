//! Results to standard output or a file, errors to standard error, and the exit code.

use std::io::{self, Write};
use std::path::Path;

use annotate_snippets::Renderer;
use clap::builder::styling::{AnsiColor, Style};
use clap::{ColorChoice, ValueEnum};
use serde::Serialize;

use super::input::is_stdin;
use crate::base::error::{Error, ErrorKind};
use crate::base::file::replace_file;
use crate::base::json::json_line;
use crate::base::phrase::Audience;

pub(super) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(super) const BAD: Style = AnsiColor::Red.on_default().bold();

/// The exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Yes = 0,
    No = 1,
    BadInput = 2,
    Limit = 3,
}

impl Status {
    pub(super) fn yes_if(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }

    pub(super) fn of(error: &Error) -> Self {
        if error.kind() == ErrorKind::Limit { Self::Limit } else { Self::BadInput }
    }
}

pub(super) type CommandResult = Result<Status, Failure>;

pub(super) enum Failure {
    Error(Error),
    /// Nobody reads the output any more. The command ends quietly, with the status so far.
    ClosedPipe(Status),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl Failure {
    /// A failed write, by a command whose status so far is `status`.
    pub(super) fn of_write(error: io::Error, status: Status) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe(status),
            _ => Error::input(format!("cannot write the output: {error}")).into(),
        }
    }

    pub(super) fn report(self, as_json: bool) -> Status {
        let error = match self {
            Self::ClosedPipe(status) => return status,
            Self::Error(error) => error.worded_for(Audience::CommandLine),
        };
        if as_json {
            _ = io::stdout().write_all(json_line(&ErrorObject::from(&error)).as_bytes());
        } else {
            _ = writeln!(anstream::stderr(), "{}", error.report(&Renderer::styled()));
        }
        Status::of(&error)
    }
}

/// `{"error": {...}}`
#[derive(Serialize)]
pub(super) struct ErrorObject {
    error: Error,
}

impl From<&Error> for ErrorObject {
    fn from(error: &Error) -> Self {
        Self { error: error.clone().worded_for(Audience::CommandLine) }
    }
}

pub(super) fn set_color(choice: ColorChoice) {
    match choice {
        ColorChoice::Auto => {}
        ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
        ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
    }
}

/// Prints text that may hold styles, and passes `status` on.
pub(super) fn print_styled(text: &str, status: Status) -> CommandResult {
    write(anstream::stdout().lock(), text.as_bytes(), status)
}

/// Prints text as it is, and passes `status` on.
pub(super) fn print(text: impl AsRef<[u8]>, status: Status) -> CommandResult {
    write(io::stdout().lock(), text.as_ref(), status)
}

fn write(mut out: impl Write, bytes: &[u8], status: Status) -> CommandResult {
    let written = out.write_all(bytes).and_then(|()| out.flush());
    written.map(|()| status).map_err(|error| Failure::of_write(error, status))
}

/// Writes `text` to the file of `-o`, or without one to standard output.
pub(super) fn deliver(text: &str, file: Option<&Path>) -> CommandResult {
    match file.filter(|path| !is_stdin(path)) {
        Some(path) => Ok(replace_file(path, text).map(|()| Status::Yes)?),
        None => print(text, Status::Yes),
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum DiffFormat {
    /// For a terminal
    Text,
    /// For a pull request
    #[value(alias = "md")]
    Markdown,
    /// For tools; the same as --json
    Json,
}
