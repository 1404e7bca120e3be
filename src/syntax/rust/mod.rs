//! Rust's regex syntax, parsed by regex-syntax.
//!
//! Its syntax tree is lowered here rather than by its own translator, which rebuilds `\d` and
//! `\w` at each use and would take most of the time of an everyday question.

mod flags;
mod lower;

use regex_syntax::ast::{self, Ast, ErrorKind, parse::ParserBuilder};

use self::flags::Flags;
use super::{Direction, Expr};
use crate::error::{Error, Result};
use crate::limits::{Budget, MAX_NESTING, nested_too_deep};

/// What the two trees take at most, for each byte of a pattern.
const TREE_BYTES_PER_BYTE: usize = 256;

/// A look-around group, which regex-syntax sees as a plain one.
#[derive(Clone, Copy)]
struct LookGroup {
    offset: usize,
    direction: Direction,
    negated: bool,
}

pub(crate) fn parse(text: &str, flags: &str, budget: &Budget) -> Result<Expr> {
    let flags = Flags::from_letters(flags)?;
    let mut memory = budget.reserve(text.len().saturating_mul(TREE_BYTES_PER_BYTE))?;
    let (ast, looks) = parse_tree(text, flags, budget)?;
    lower::lower(text, &ast, flags, &looks, budget, &mut memory)
}

/// regex-syntax refuses look-around but says where it is. Each such opening is overwritten by
/// a plain one of the same length, so that all spans stay true, and the parse is tried again.
fn parse_tree(text: &str, flags: Flags, budget: &Budget) -> Result<(Ast, Vec<LookGroup>)> {
    let mut builder = ParserBuilder::new();
    builder.nest_limit(MAX_NESTING).ignore_whitespace(flags.verbose);
    let mut patched = std::borrow::Cow::Borrowed(text);
    let mut looks = Vec::new();
    loop {
        let error = match builder.build().parse(&patched) {
            Ok(ast) => return Ok((ast, looks)),
            Err(error) if *error.kind() == ErrorKind::UnsupportedLookAround => error,
            Err(error) => return Err(explain(text, &error)),
        };
        let span = byte_range(error.span());
        let opening = &text[span.clone()];
        let (direction, plain) = match opening.ends_with("?<=") || opening.ends_with("?<!") {
            // `U` swaps greed, which means nothing to a set of strings.
            true => (Direction::Behind, "?U:"),
            false => (Direction::Ahead, "?:"),
        };
        looks.push(LookGroup { offset: span.start, direction, negated: opening.ends_with('!') });
        patched.to_mut().replace_range(span.end - plain.len()..span.end, plain);
        budget.spend(16 * span.end)?;
    }
}

fn byte_range(span: &ast::Span) -> std::ops::Range<usize> {
    span.start.offset..span.end.offset
}

/// Constructs of other dialects that regex-syntax reports as mere misspellings, by how they begin.
const FOREIGN_GROUPS: [(&str, &str); 6] = [
    ("(?P=", "back-references"),
    ("(?>", "atomic groups"),
    ("(?(", "conditionals"),
    ("(?&", "recursive patterns"),
    ("(?P>", "recursive patterns"),
    ("(?#", "comment groups"),
];

fn explain(text: &str, error: &ast::Error) -> Error {
    let span = byte_range(error.span());
    let refuse = |what: &str| Error::unsupported(format!("{what} are not supported"));
    let rest = &text[span.start..];
    let group = text[..span.start].rfind("(?").filter(|start| span.start - start <= 2);
    let foreign = group.and_then(|start| {
        let (opening, what) = FOREIGN_GROUPS.iter().find(|(o, _)| text[start..].starts_with(o))?;
        Some(refuse(what).at(text, start..start + opening.len()))
    });
    let calls_group = group.is_some() && rest.starts_with(|c: char| c.is_ascii_digit());
    let names_group = [r"\k<", r"\k{", r"\k'", r"\g{", r"\g<"].iter().any(|o| rest.starts_with(o));
    let error = match (error.kind(), foreign) {
        (ErrorKind::NestLimitExceeded(_), _) => nested_too_deep(),
        (ErrorKind::UnsupportedBackreference, _) if rest.starts_with(r"\0") => {
            Error::syntax(r"octal escapes are not Rust syntax; write \x00 for a NUL")
        }
        (ErrorKind::UnsupportedBackreference, _) => refuse("back-references"),
        (ErrorKind::EscapeUnrecognized, _) if names_group => refuse("back-references"),
        (ErrorKind::FlagUnrecognized, Some(foreign)) => return foreign,
        (ErrorKind::FlagUnrecognized, None) if calls_group => refuse("recursive patterns"),
        (kind, _) => Error::syntax(kind.to_string()),
    };
    error.at(text, span)
}
