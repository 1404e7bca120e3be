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
use crate::cli::input::{self, GrammarOperand, is_stdin, source_name};
use crate::cli::output::{CommandResult, Failure, Status};
use crate::cli::{notes, progress};
use crate::lexer::grammar::MAIN_MODE;
use crate::lexer::{Example, Token};

/// Split a file into tokens; exit with 1 if some of it matches no rule
#[derive(Args)]
#[command(after_help = "Examples:
  regeq lexer run tokens.toml program.txt
  echo 'x = 1' | regeq lexer run tokens.toml --json")]
pub(crate) struct RunArguments {
    #[command(flatten)]
    grammar: GrammarOperand,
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
    if is_stdin(path) && is_stdin(&arguments.grammar.path) {
        return Err(Error::input("the grammar and the input cannot both be standard input").into());
    }
    let input = input::open(path)?;
    let grammar = arguments.grammar.read(global)?;
    let lexer = progress::show("building the scanner", || grammar.lexer())?;
    let output = RefCell::new(BufWriter::with_capacity(1 << 16, io::stdout().lock()));
    let mut stream = lexer.stream(Flushing { input, output: &output }).with_skipped();
    let mut status = Status::Yes;
    let mut entrances = Entrances(vec![(MAIN_MODE, None)]);
    while let Some((token, location)) = stream.next_token().map_err(in_input)? {
        if token.kind().is_none() {
            status = Status::No;
            explain_byte_order_mark(&token);
        }
        if arguments.all || !token.is_skipped() {
            let line = if global.json {
                json_line(&token.at(location))
            } else {
                describe(&token, location)
            };
            output
                .borrow_mut()
                .write_all(line.as_bytes())
                .map_err(|e| Failure::of_write(e, status))?;
        }
        entrances.follow(stream.mode(), stream.depth(), location);
    }
    output.borrow_mut().flush().map_err(|error| Failure::of_write(error, status))?;
    if let Some(mode) = stream.open_mode() {
        let entrance = entrances
            .of(mode)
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
    format!("{:8} {name:12} {}\n", format!("{line}:{column}"), Example::of_bytes(token.bytes()))
}

/// Where each mode on the scanner's stack was entered. The first is the one that was not pushed.
struct Entrances<'g>(Vec<(&'g str, Option<Location>)>);

impl<'g> Entrances<'g> {
    /// Takes note of the mode and the depth after the token at `location`.
    fn follow(&mut self, mode: &'g str, depth: usize, location: Location) {
        self.0.resize(depth + 1, (mode, Some(location)));
        if self.0[depth].0 != mode {
            self.0[depth] = (mode, Some(location));
        }
    }

    fn of(&self, mode: &str) -> Option<Location> {
        self.0.iter().rfind(|(own, _)| *own == mode).and_then(|&(_, location)| location)
    }
}
