//! The classes of Ruby. `\d`, `\s` and `\w` are ASCII, and POSIX classes and `\b` are Unicode, unless
//! `(?a)` or `(?u)` makes them all alike.

use std::sync::LazyLock;

use crate::base::charset::case::{self, LONG_FOLDINGS};
use crate::base::charset::{CharSet, unicode};
use crate::base::error::{Error, Result};
use crate::syntax::engines::{common, properties};
use crate::syntax::flags::Flags;
use crate::syntax::parser::{Class, Member, StringClass};
use crate::syntax::tree::Sign;

/// With this among the flags, the classes that are ASCII hold nothing.
pub(super) const WITHOUT_ASCII_CLASSES: &str = "A";

static WORD: LazyLock<CharSet> = LazyLock::new(|| unicode::class(r"[\p{Alphabetic}\p{M}\d\p{Pc}]"));

/// Outside a bracket, Onigmo's table for Latin-1 has these as word characters too.
const LATIN_1_NUMBERS: &str = "²³¹¼½¾";

pub(super) fn boundary_word(flags: Flags) -> CharSet {
    if flags.has('a') { unicode::ASCII_WORD } else { WORD.union(&CharSet::of(LATIN_1_NUMBERS)) }
}

pub(super) fn meaning(member: Member, flags: Flags) -> Result<CharSet> {
    let (class, sign) = match member {
        Member::Char(c) if flags.has('i') => return Ok(CharSet::single(c).case_folded()),
        Member::Char(c) => return Ok(CharSet::single(c)),
        Member::Range(first, last) => return common::range(first, last),
        Member::Class(class, sign) => (class, sign),
    };
    let (name, is_ascii) = match class {
        Class::Digit => ("digit".into(), !flags.has('u')),
        Class::Space => ("space".into(), !flags.has('u')),
        Class::Word => ("word".into(), !flags.has('u')),
        Class::HexDigit => ("xdigit".into(), true),
        Class::Posix(name) => (name.into(), flags.has('a')),
        Class::Property(name) => (properties::loose(name), false),
    };
    if (is_ascii || name == "ascii")
        && WITHOUT_ASCII_CLASSES.chars().all(|letter| flags.has(letter))
    {
        return Ok(CharSet::EMPTY);
    }
    Ok(sign.apply(match &*name {
        name if is_ascii => common::ascii_class(Class::Posix(name))?,
        "ascii" | "xdigit" => common::ascii_class(Class::Posix(&name))?,
        "word" => WORD.clone(),
        "alnum" => unicode::class(r"[\p{Alphabetic}\d]"),
        "blank" => unicode::class(r"[\t\p{Zs}]"),
        "graph" => unicode::class(r"[^\s\p{Cc}\p{Cn}]"),
        "print" => unicode::class(r"[[^\s\p{Cc}\p{Cn}]\p{Zs}]"),
        "punct" if matches!(class, Class::Posix(_)) => unicode::class(r"[\p{P}[:punct:]]"),
        "xposixpunct" => unicode::class(r"[\p{P}[:punct:]]"),
        name => properties::ruby(name)?,
    }))
}

/// A bracket or a property, with case folded and then its sign applied. Of `members`, only those of
/// `crossing` are paired across the edge of ASCII. One that is not negated also takes `ss` for `ß`.
pub(super) fn finished(
    members: CharSet,
    crossing: &CharSet,
    sign: Sign,
    flags: Flags,
) -> Result<StringClass> {
    let mut class =
        StringClass { chars: members.clone(), prefers_chars: true, ..StringClass::default() };
    if flags.has('i') {
        class.chars = case::folded_apart(&members)
            .union(&case::simply_folded(&members.intersection(crossing)));
        let is_one_letter = members.len() == 1 && sign == Sign::Positive;
        if !is_one_letter
            && !class
                .chars
                .difference(&members)
                .intersection(&CharSet::range(0x80u32, 0xFFu32))
                .is_empty()
        {
            let error = Error::unsupported(
                "when case is ignored, a class with one case of a Latin-1 letter is not supported",
            );
            return Err(
                error.with_help("Ruby 3.1 misses the other case, as É for [éè]; write both")
            );
        }
        let long = LONG_FOLDINGS
            .iter()
            .filter(|row| sign == Sign::Positive && class.chars.contains(row.0));
        class.strings = long.map(|row| row.1.clone()).collect();
    }
    Ok(StringClass { chars: sign.apply(class.chars.clone()), ..class })
}
