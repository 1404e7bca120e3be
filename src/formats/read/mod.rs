//! From the text of a file to the pattern or the automaton in it.

mod detect;
mod forlan;
mod jflap;
mod json;
mod pictures;
mod table;
mod typed;

use std::ops::Range;

use rustc_hash::FxHashMap;

pub(crate) use self::detect::{format_by_extension, is_language_file};
use crate::charset::{CharSet, unicode};
use crate::error::{Error, Result};
use crate::escape::printable;
use crate::graph::LabelId;
use crate::limits::Budget;
use crate::machine::{Builder, Machine};
use crate::syntax::{self, Pattern, Syntax};

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum InputFormat {
    /// One pattern, in the chosen syntax
    #[cfg_attr(feature = "cli", value(alias = "regex"))]
    Pattern,
    /// A transition table: CSV, TSV, Markdown, aligned text or regeq's own
    #[cfg_attr(feature = "cli", value(aliases = ["csv", "tsv", "markdown", "md"]))]
    Table,
    /// regeq's own JSON
    Json,
    /// A finite automaton as Forlan writes it
    Forlan,
    /// A JFLAP file with a finite automaton or a regular expression
    #[cfg_attr(feature = "cli", value(alias = "jff"))]
    Jflap,
    /// A graph for Graphviz, as regeq writes it
    Dot,
    /// A flowchart for Mermaid, as regeq writes it
    Mermaid,
    /// A picture that regeq drew
    Svg,
}

pub(crate) enum Content {
    Pattern(Pattern),
    Machine(Box<Machine>),
}

/// A text to be read, and what is known about it.
pub(crate) struct Input<'a> {
    pub(crate) text: &'a str,
    /// In lower case; empty if there is none.
    pub(crate) extension: &'a str,
    pub(crate) format: Option<InputFormat>,
    pub(crate) syntax: Syntax,
    pub(crate) flags: &'a str,
}

/// What was read in a way that its author may not have meant. Each begins with its line.
#[derive(Default)]
pub(crate) struct Warnings(pub(crate) Vec<String>);

impl Warnings {
    const MOST: usize = 10;

    fn add(&mut self, text: &str, offset: usize, message: &str) {
        match self.0.len() {
            0..Self::MOST => {
                self.0.push(format!("line {}: {}", line_of(text, offset), printable(message)));
            }
            Self::MOST => self.0.push("further warnings are left out".into()),
            _ => {}
        }
    }
}

pub(crate) fn read(input: &Input, warnings: &mut Warnings, budget: &Budget) -> Result<Content> {
    let _text = budget.reserve(input.text.len())?;
    if let Some(format) = input.format {
        return read_as(format, input, input.syntax, warnings, budget);
    }
    let syntax = if input.extension == "reg" { Syntax::Textbook } else { input.syntax };
    let format = detect::format(input)?;
    read_as(format, input, syntax, warnings, budget).map_err(|error| {
        let is_guess = format != InputFormat::Pattern && !detect::names_automaton(input.extension);
        match is_guess && error.kind() != crate::ErrorKind::Limit {
            true => error.with_help("if the file holds a pattern, say --from pattern"),
            false => error,
        }
    })
}

fn read_as(
    format: InputFormat,
    input: &Input,
    syntax: Syntax,
    warnings: &mut Warnings,
    budget: &Budget,
) -> Result<Content> {
    let text = input.text;
    Ok(Content::Machine(Box::new(match format {
        InputFormat::Pattern => {
            let pattern = without_blank_edges(text);
            let parsed = syntax::parse(pattern, syntax, input.flags, budget);
            warnings.0.extend(syntax::advice::notes(pattern, syntax, budget));
            let offset = span_in(text, pattern).start;
            if let Some(doubt) = doubt_about(pattern, input.flags, syntax) {
                warnings.add(text, offset, doubt);
            }
            // A fault in the flags has its place in them, and says so by its origin.
            let place = |error: Error| match (error.span(), error.origin()) {
                (Some(span), None) => error.at(text, offset + span.start..offset + span.end),
                _ => error,
            };
            return parsed.map(Content::Pattern).map_err(place);
        }
        InputFormat::Jflap => return jflap::read(text, input.flags, warnings, budget),
        InputFormat::Table if table::has_signature(text) => table::read(text, budget)?,
        InputFormat::Table => typed::read(text, warnings, budget)?,
        InputFormat::Json => json::read(text, budget)?,
        InputFormat::Forlan => forlan::read(text, budget)?,
        InputFormat::Dot => pictures::read_dot(text, budget)?,
        InputFormat::Mermaid => pictures::read_mermaid(text, budget)?,
        InputFormat::Svg => pictures::read_svg(text, budget)?,
    })))
}

/// What in a pattern file is more often a slip than meant.
fn doubt_about(pattern: &str, flags: &str, syntax: Syntax) -> Option<&'static str> {
    if pattern.is_empty() {
        Some("the file is empty, so its pattern matches only the empty string")
    } else if syntax == Syntax::Textbook || detect::is_verbose(pattern, flags) {
        None
    } else if pattern.contains('\n') && !matches!(syntax, Syntax::Posix | Syntax::PosixBasic) {
        Some("the lines are one pattern, with line breaks in it")
    } else {
        pattern
            .ends_with([' ', '\t'])
            .then_some("the white space at the end is part of the pattern")
    }
}

/// Drops blank lines before and after a pattern. Spaces on the pattern's own lines are its own.
fn without_blank_edges(text: &str) -> &str {
    let is_content = |c: char| !matches!(c, ' ' | '\t' | '\n');
    let (Some(first), Some(last)) = (text.find(is_content), text.rfind(is_content)) else {
        return text.trim_matches('\n');
    };
    let start = text[..first].rfind('\n').map_or(0, |at| at + 1);
    &text[start..text[last..].find('\n').map_or(text.len(), |at| last + at)]
}

/// Where `part`, a slice of `text`, lies in it.
fn span_in(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

fn line_of(text: &str, offset: usize) -> usize {
    1 + text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
}

fn only_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.next().is_none())
}

/// The characters of a label as `ClassNamer::label` writes it.
fn class_of_label(label: &str) -> Option<CharSet> {
    match only_char(label) {
        Some(c) => Some(CharSet::single(c)),
        None if label == "any" => Some(CharSet::ALL),
        None if label.starts_with(['[', '\\']) => unicode::try_class(label),
        None => None,
    }
}

/// Reads the labels that regeq writes, and each class only once.
#[derive(Default)]
struct LabelReader<'t>(FxHashMap<&'t str, LabelId>);

impl<'t> LabelReader<'t> {
    fn get(
        &mut self,
        text: &'t str,
        builder: &mut Builder,
        place: impl Fn(Error) -> Error,
    ) -> Result<LabelId> {
        if text == "ε" {
            return Ok(LabelId::EPSILON);
        } else if let Some(&label) = self.0.get(text) {
            return Ok(label);
        }
        let unknown = || place(Error::input("expected one character, a class, `any` or `ε`"));
        let label = builder.label(&class_of_label(text).ok_or_else(unknown)?)?;
        Ok(*self.0.entry(text).or_insert(label))
    }
}

fn newer_version(format: &str, version: impl std::fmt::Display) -> Error {
    Error::unsupported(format!(
        "this is version {version} of {format}, and this regeq reads only version 1"
    ))
}
