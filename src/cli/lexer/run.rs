//! `regeq lexer run`

use std::cell::RefCell;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use crate::base::error::Error;
use crate::base::escape::printable;
use crate::base::json::json_line;
use crate::base::location::Location;
use crate::cli::global::Global;
use crate::cli::input::{self, is_stdin, read_grammar, source_name};
use crate::cli::output::{CommandResult, Failure, Status};
use crate::cli::{notes, progress};
use crate::lexer::ids::ModeId;
use crate::lexer::{Example, ModeChange, Token};

/// Split a file into tokens; exit with 1 if some of it matches no rule
#[derive(Args)]
#[command(after_help = "Examples:
  regeq lexer run tokens.toml program.txt
  echo 'x = 1' | regeq lexer run tokens.toml --json")]
pub(crate) struct RunArguments {
    /// The grammar file
    grammar: PathBuf,
    /// The input, taken byte for byte [default: standard input]
    file: Option<PathBuf>,
    /// Print the skipped tokens too
    #[arg(long)]
    all: bool,
    /// Exit with 1 too if the input ends inside a mode
    #[arg(long)]
    strict: bool,
}

/// Flushes the output before each read, so that no token is held back while input is awaited.
struct Flushing<'a, W> {
    input: Box<dyn Read>,
    output: &'a RefCell<W>,
}

impl<W: Write> Read for Flushing<'_, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A failure shows again at the next write.
        _ = self.output.borrow_mut().flush();
        self.input.read(buffer)
    }
}

pub(super) fn run(arguments: &RunArguments, global: &Global) -> CommandResult {
    let path = arguments.file.as_deref().unwrap_or(Path::new("-"));
    let in_input = |error: Error| error.in_source(source_name(path));
    if is_stdin(path) && is_stdin(&arguments.grammar) {
        return Err(Error::input("the grammar and the input cannot both be standard input").into());
    }
    let input = input::open(path)?;
    let grammar = read_grammar(&arguments.grammar, global)?;
    let lexer = progress::show("building the scanner", || grammar.lexer())?;
    let output = RefCell::new(BufWriter::with_capacity(1 << 16, io::stdout().lock()));
    let mut stream = lexer.stream(Flushing { input, output: &output }).with_skipped();
    let mut status = Status::Yes;
    let mut entrances = Entrances::default();
    while let Some((token, location)) = stream.next_token().map_err(in_input)? {
        if let Some(rule) = token.rule() {
            entrances.follow(grammar.rules[rule].change, location);
        }
        if token.is_skipped() && !arguments.all {
            continue;
        }
        if token.kind().is_none() {
            status = Status::No;
            explain_byte_order_mark(&token);
        }
        let line =
            if global.json { json_line(&token.at(location)) } else { describe(&token, location) };
        output.borrow_mut().write_all(line.as_bytes()).map_err(|e| Failure::of_write(e, status))?;
    }
    output.borrow_mut().flush().map_err(|error| Failure::of_write(error, status))?;
    if let Some(mode) = stream.open_mode() {
        let entrance = entrances
            .of_open_mode()
            .map(|Location { line, column }| format!(", which was entered at {line}:{column}"));
        let message = format!(
            "the input ends inside the mode {}{}",
            printable(mode),
            entrance.unwrap_or_default()
        );
        notes::warn(&source_name(path), &message);
        status = status.max(Status::yes_if(!arguments.strict));
    }
    Ok(status)
}

/// Where each mode on the scanner's stack was entered. The first is the one that was not pushed.
struct Entrances(Vec<(ModeId, Option<Location>)>);

impl Default for Entrances {
    fn default() -> Self {
        Self(vec![(ModeId::MAIN, None)])
    }
}

impl Entrances {
    fn follow(&mut self, change: ModeChange<ModeId>, location: Location) {
        let top = self.0.len() - 1;
        match change {
            ModeChange::Push(mode) => self.0.push((mode, Some(location))),
            ModeChange::Goto(mode) if mode != self.0[top].0 => self.0[top] = (mode, Some(location)),
            ModeChange::Pop if top > 0 => self.0.truncate(top),
            _ => {}
        }
    }

    fn of_open_mode(&self) -> Option<Location> {
        let &(_, location) =
            self.0.iter().rfind(|&&(mode, _)| mode != ModeId::MAIN).or(self.0.last())?;
        location
    }
}

/// Offsets must stay true to the file, so the input is not decoded as a grammar is.
fn explain_byte_order_mark(token: &Token) {
    let note = match (token.span().start, token.bytes()) {
        (0, [0xEF, 0xBB, 0xBF]) => {
            r"begins with a byte-order mark; a rule for '\u{FEFF}' can skip it"
        }
        (0, [0xFE | 0xFF]) => "seems to be UTF-16; scanners read UTF-8",
        _ => return,
    };
    _ = writeln!(io::stderr(), "note: the input {note}");
}

fn describe(token: &Token, Location { line, column }: Location) -> String {
    let name = token.name().map_or("(no match)".into(), printable);
    format!("{:8} {name:12} {}\n", format!("{line}:{column}"), Example(token.bytes().into()))
}
