//! The escapes of the strict grammar, and the classes that they name.

use std::sync::LazyLock;

use crate::base::charset::{CharSet, CodePoint, unicode};
use crate::base::error::Result;
use crate::syntax::engines::common::{self, BAD_CODE, BAD_ESCAPE, LAST_BACKSLASH};
use crate::syntax::engines::properties;
use crate::syntax::flags::Flags;
use crate::syntax::parser::{Class, Lexeme, PatternCursor, Spellings};
use crate::syntax::tree::Sign;

pub(super) const STRICT_ESCAPES: Spellings = &[
    (r"\v", Lexeme::char('\x0B')),
    (r"\c", Lexeme::Read(|s| Ok(s.take_if(|c| c.is_ascii_alphabetic()).map_or(BAD_CODE, control)))),
    (r"\x", Lexeme::Read(|s| Ok(common::code(s.number(16, 2..=2))))),
    (r"\u", Lexeme::Read(|s| Ok(common::code(unicode_escape(s))))),
    (r"\p{", Lexeme::Read(|s| Ok(property(s, Sign::Positive)))),
    (r"\P{", Lexeme::Read(|s| Ok(property(s, Sign::Negative)))),
    (r"\", Lexeme::Read(strict_escape)),
];

fn property<'t>(s: &mut PatternCursor<'t>, sign: Sign) -> Lexeme<'t> {
    s.take_through("}").map_or(BAD_ESCAPE, |name| Lexeme::Class(Class::Property(name), sign))
}

pub(super) fn control<'t>(letter: char) -> Lexeme<'t> {
    Lexeme::Char(CodePoint::from(letter) % 32)
}

/// What follows `\u` in the strict grammar.
pub(super) fn unicode_escape(s: &mut PatternCursor) -> Option<CodePoint> {
    if s.eat("{") { common::braced_number(s, 16) } else { common::surrogate_escape(s) }
}

fn strict_escape<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    if !s.is_in_bracket()
        && s.peek() != Some('0')
        && let Some(number) = s.decimal()
    {
        return Ok(common::numbered_reference(number));
    }
    Ok(match s.take() {
        Some('0') if !s.peek().is_some_and(|c| c.is_ascii_digit()) => Lexeme::Char(0),

        Some(c) if r"^$\.*+?()[]{}|/".contains(c) => Lexeme::char(c),
        Some(_) => BAD_ESCAPE,
        None => LAST_BACKSLASH,
    })
}

pub(super) fn word(flags: Flags) -> CharSet {
    let word = unicode::ASCII_WORD;
    if flags.has('i') && flags.has('u') { word.case_folded() } else { word }
}

pub(super) fn class_set(class: Class, flags: Flags) -> Result<CharSet> {
    static SPACE: LazyLock<CharSet> = LazyLock::new(|| unicode::class(r"[\t-\r\uFEFF\p{Z}]"));
    match class {
        Class::Space => Ok(SPACE.clone()),
        Class::Word => Ok(word(flags)),
        Class::Property(name) => properties::js(name),
        _ => common::ascii_class(class),
    }
}
