//! The words of a snapshot. None holds a space, so a line is read by splitting it.

use std::fmt::Write;

use crate::base::charset::{CharRange, CodePoint, INPUT_END, MARKER};

/// Version 2 adds `more`, `pop N` and [`END_WORD`]. It is written only for what has those.
pub(super) const LATEST_VERSION: u32 = 2;

/// In a label, the end of the input.
pub(super) const END_WORD: &str = "EOF";

fn push_unit(word: &mut String, unit: CodePoint, special: &str) {
    match char::from_u32(unit) {
        None if unit == INPUT_END => word.push_str(r"\z"),
        None => word.push_str(r"\/"),
        Some('\n') => word.push_str(r"\n"),
        Some('\r') => word.push_str(r"\r"),
        Some('\t') => word.push_str(r"\t"),
        Some(c) if special.contains(c) => word.extend(['\\', c]),
        Some(c) if c.is_ascii_graphic() => word.push(c),
        _ if unit <= 0xFF => _ = write!(word, r"\x{unit:02X}"),
        _ => _ = write!(word, r"\u{{{unit:X}}}"),
    }
}

/// Takes one unit from the front of `rest`.
fn take_unit(rest: &mut &str) -> Option<CodePoint> {
    let hex = |digits: &str| u32::from_str_radix(digits, 16).ok().filter(|&unit| unit < MARKER);
    let (unit, length) = match rest.as_bytes() {
        [b'\\', b'n', ..] => (0x0A, 2),
        [b'\\', b'r', ..] => (0x0D, 2),
        [b'\\', b't', ..] => (0x09, 2),
        [b'\\', b'x', ..] => (hex(rest.get(2..4)?)?, 4),
        [b'\\', b'u', b'{', ..] => {
            rest.find('}').and_then(|end| Some((hex(&rest[3..end])?, end + 1)))?
        }
        [b'\\', byte, ..] if byte.is_ascii_punctuation() => (u32::from(*byte), 2),
        [byte, ..] if byte.is_ascii_graphic() && *byte != b'\\' => (u32::from(*byte), 1),
        _ => return None,
    };
    *rest = &rest[length..];
    Some(unit)
}

pub(super) fn string(units: impl IntoIterator<Item = CodePoint>) -> String {
    let mut word = String::from('"');
    for unit in units {
        push_unit(&mut word, unit, "\"\\");
    }
    word + "\""
}

/// Bare if it is an identifier.
pub(super) fn name(text: &str) -> String {
    let is_plain = !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_plain { text.to_owned() } else { string(text.chars().map(u32::from)) }
}

pub(super) fn read_name(word: &str) -> Option<String> {
    let Some(quoted) = word.strip_prefix('"') else { return Some(word.to_owned()) };
    let mut rest = quoted.strip_suffix('"')?;
    let mut name = String::new();
    while !rest.is_empty() {
        name.push(char::from_u32(take_unit(&mut rest)?)?);
    }
    Some(name)
}

pub(super) fn class(ranges: &[CharRange]) -> String {
    let mut word = String::from('[');
    for &(first, last) in ranges {
        push_unit(&mut word, first, r"\[]^-");
        if last > first + 1 {
            word.push('-');
        }
        if last > first {
            push_unit(&mut word, last, r"\[]^-");
        }
    }
    word + "]"
}

pub(super) fn read_class(word: &str) -> Option<Vec<CharRange>> {
    let mut rest = word.strip_prefix('[')?.strip_suffix(']')?;
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        let first = take_unit(&mut rest)?;
        let last = match rest.strip_prefix('-') {
            Some(after) => {
                rest = after;
                take_unit(&mut rest)?
            }
            None => first,
        };
        ranges.push((first, last));
    }
    Some(ranges)
}

/// A range in the definition of a set: `AA` or `C0-D6`.
pub(super) fn range((first, last): CharRange) -> String {
    if first == last { format!("{first:X}") } else { format!("{first:X}-{last:X}") }
}

pub(super) fn read_range(word: &str) -> Option<CharRange> {
    let (first, last) = word.split_once('-').unwrap_or((word, word));
    let hex = |digits| u32::from_str_radix(digits, 16).ok().filter(|&unit| unit < MARKER);
    Some((hex(first)?, hex(last)?))
}
