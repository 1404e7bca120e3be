//! From the text of a file to the pattern or the automaton in it.

use super::detect::{self, FileText, InputFormat};
use super::read::content::span_in;
use super::read::{Content, Warnings, dot, forlan, jflap, json, listed, pictures, table, typed};
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::syntax::{self, Notation, Syntax};

pub(crate) fn load(input: &FileText, warnings: &mut Warnings, budget: &Budget) -> Result<Content> {
    let _text = budget.reserve(input.text.len())?;
    let content = match input.format {
        Some(format) => read_as(format, input, warnings, budget)?,
        None => read_detected(input, warnings, budget)?,
    };
    if let Content::Machine(machine) = &content {
        input.marks.check(machine, warnings);
    }
    Ok(content)
}

fn read_detected(input: &FileText, warnings: &mut Warnings, budget: &Budget) -> Result<Content> {
    let mut notation = input.notation;
    notation.syntax = detect::syntax_by_extension(input.extension).unwrap_or(notation.syntax);
    let format = detect::format(input)?;
    read_as(format, &FileText { notation, ..*input }, warnings, budget).map_err(|error| {
        let is_guess = format != InputFormat::Pattern && !detect::names_automaton(input.extension);
        if !is_guess || error.is_interruption() {
            return error;
        }
        error.with_help(detect::say_it_is_a_pattern())
    })
}

fn read_as(
    format: InputFormat,
    &FileText { text, notation, marks, .. }: &FileText,
    warnings: &mut Warnings,
    budget: &Budget,
) -> Result<Content> {
    Ok(Content::Machine(Box::new(match format {
        InputFormat::Pattern => {
            let bare = (notation.syntax == Syntax::Textbook).then(|| forlan::without_console(text));
            let bare = bare.as_deref().unwrap_or(text);
            let pattern = without_blank_edges(bare);
            let parsed = syntax::parse(pattern, notation, budget);
            let offset = span_in(bare, pattern).start;
            if let Some(doubt) = doubt_about(pattern, notation) {
                warnings.add(text, offset, doubt);
            }
            // A fault in the flags has its place in them, and says so by its origin.
            let place = |error: Error| match (error.span(), error.origin()) {
                (Some(span), None) => error.at(text, offset + span.start..offset + span.end),
                _ => error,
            };
            return parsed.map(Content::Pattern).map_err(place);
        }
        InputFormat::Jflap => {
            return jflap::read(text, notation, marks, warnings, budget);
        }
        InputFormat::Table if table::has_signature(text) => table::read(text, budget)?,
        InputFormat::Table => typed::read(text, marks, warnings, budget)?,
        InputFormat::List => listed::read(text, marks, warnings, budget)?,
        InputFormat::Json => json::read(text, budget)?,
        InputFormat::Forlan => forlan::read(text, budget)?,
        InputFormat::Dot => dot::read(text, marks, warnings, budget)?,
        InputFormat::Mermaid => pictures::read_mermaid(text, budget)?,
        InputFormat::Svg => pictures::read_svg(text, budget)?,
    })))
}

/// What in a pattern file is more often a slip than meant.
fn doubt_about(pattern: &str, Notation { syntax, flags, .. }: Notation) -> Option<&'static str> {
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
