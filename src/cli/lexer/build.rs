//! `regeq lexer build`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::base::error::Error;
use crate::base::escape::printable;
use crate::cli::global::Global;
use crate::cli::input::GrammarOperand;
use crate::cli::output::{self, CommandResult};
use crate::cli::{notes, progress};
use crate::lexer::{Emit, Style};

/// Write a grammar's minimal automaton as tables, a scanner or a picture, or convert it to TOML
#[derive(Args)]
#[command(after_help = "Examples:
  regeq lexer build tokens.toml --emit rust -o src/scanner.rs
  regeq lexer build tokens.toml --emit c --prefix calc -o calc.h
  regeq lexer build tokens.toml -o tokens.svg
  regeq lexer build scan.l -o tokens.toml")]
pub(crate) struct BuildArguments {
    #[command(flatten)]
    grammar: GrammarOperand,
    /// What to write [default: by the ending of -o FILE, else json]
    #[arg(long, value_name = "WHAT")]
    emit: Option<EmitChoice>,
    /// Write to a file, replacing it atomically
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// What the generated names begin with [default: `scanner` in C, nothing in Rust]
    #[arg(long, value_name = "NAME")]
    prefix: Option<String>,
    /// How a scanner holds its automaton
    #[arg(long)]
    style: Option<Style>,
    /// Make the scanner tell which rule matched, and not only which kind
    #[arg(long)]
    rule_numbers: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum EmitChoice {
    /// Versioned tables, for a scanner in any language
    Json,
    /// One file that needs only `core`
    Rust,
    /// One C99 header
    C,
    /// The grammar itself in TOML, to convert it from another format
    Toml,
    /// A picture of the automaton, with its kinds
    Svg,
    /// The picture for Graphviz
    Dot,
    /// The picture for Mermaid
    Mermaid,
}

impl EmitChoice {
    fn of_ending(ending: &str) -> Option<Self> {
        Some(match ending {
            "json" => Self::Json,
            "rs" => Self::Rust,
            "h" | "hh" | "hpp" | "c" | "cc" | "cpp" => Self::C,
            "toml" => Self::Toml,
            "svg" => Self::Svg,
            "dot" | "gv" => Self::Dot,
            "mmd" | "mermaid" => Self::Mermaid,
            _ => return None,
        })
    }

    fn emit(self) -> Emit {
        match self {
            Self::Json => Emit::json(),
            Self::Rust => Emit::rust(),
            Self::C => Emit::c(),
            Self::Toml => Emit::toml(),
            Self::Svg => Emit::svg(),
            Self::Dot => Emit::dot(),
            Self::Mermaid => Emit::mermaid(),
        }
    }
}

pub(super) fn run(arguments: &BuildArguments, global: &Global) -> CommandResult {
    let output = arguments.output.as_ref().and_then(|path| path.canonicalize().ok());
    if output.is_some() && output == arguments.grammar.path.canonicalize().ok() {
        return Err(Error::input("-o names the grammar itself, which would be lost").into());
    }
    let ending = arguments.output.as_ref().and_then(|path| path.extension()?.to_str());
    let choice = arguments.emit.or(ending.and_then(EmitChoice::of_ending));
    if let (None, Some(ending)) = (choice, ending) {
        notes::note(&format!(
            "the ending .{} names no format, so JSON tables are written; --emit chooses another",
            printable(ending)
        ));
    }
    let mut emit = choice.unwrap_or(EmitChoice::Json).emit().rule_numbers(arguments.rule_numbers);
    if let Some(prefix) = &arguments.prefix {
        emit = emit.prefix(prefix);
    }
    if let Some(style) = arguments.style {
        emit = emit.style(style);
    }
    let grammar = arguments.grammar.read(global)?;
    let text = progress::show("building the scanner", || grammar.emit(&emit))?;
    if matches!(choice, Some(EmitChoice::Mermaid)) {
        notes::on_mermaid(&text);
    }
    output::deliver(&text, arguments.output.as_deref())
}
