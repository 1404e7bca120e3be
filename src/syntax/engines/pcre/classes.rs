//! The classes of PCRE2, which are ASCII unless UCP is on, and which case folding leaves alone.

use std::sync::LazyLock;

use crate::base::charset::{CharSet, case, unicode};
use crate::base::error::{Error, Result};
use crate::syntax::engines::{common, properties};
use crate::syntax::flags::Flags;
use crate::syntax::parser::{Class, Member};
use crate::syntax::tree::Sign;

// How `(?aD)`, `(?aS)`, `(?aW)`, `(?aP)` and `(?aT)` are kept among the flags. Each keeps some
// classes ASCII under UCP: `\d`, `\s`, `\w`, all POSIX classes, and those of digits.
pub(super) const ASCII_OPTIONS: [(char, char); 5] =
    [('D', 'd'), ('S', 'S'), ('W', 'W'), ('P', 'P'), ('T', 'T')];

pub(super) fn word(flags: Flags) -> CharSet {
    if is_ascii(Class::Word, flags) { unicode::ASCII_WORD } else { unicode_word(flags) }
}

fn unicode_word(flags: Flags) -> CharSet {
    static WIDER: LazyLock<CharSet> = LazyLock::new(|| unicode::class(r"[\p{L}\p{N}\p{Mn}\p{Pc}]"));
    if flags.since(1043) { WIDER.clone() } else { common::LETTER_NUMBER_WORD.clone() }
}

/// The flag `r` keeps ASCII apart from the other characters.
pub(super) fn folded(set: CharSet, flags: Flags) -> CharSet {
    match (flags.has('i'), flags.has('r')) {
        (false, _) => set,
        (true, false) => case::simply_folded(&set),
        (true, true) => case::folded_apart(&set),
    }
}

pub(super) fn meaning(member: Member, flags: Flags) -> Result<CharSet> {
    Ok(match member {
        Member::Char(c) => folded(CharSet::single(c), flags),
        Member::Range(first, last) => folded(common::range(first, last)?, flags),
        Member::Class(class, sign) if !is_ascii(class, flags) => {
            sign.apply(unicode_class(class, flags)?)
        }
        Member::Class(class, sign) => {
            let set = common::ascii_class(class)?;
            sign.apply(if flags.has('i') { set.ascii_case_folded() } else { set })
        }
    })
}

fn is_ascii(class: Class, flags: Flags) -> bool {
    let is_kept_ascii = match class {
        Class::Property(_) => return false,
        Class::Posix("ascii") => true,
        Class::Posix("xdigit") if !flags.since(1043) => true,
        Class::Posix("digit" | "xdigit") => flags.has('P') || flags.has('T'),
        Class::Posix(_) => flags.has('P'),
        Class::Digit | Class::HexDigit => flags.has('d'),
        Class::Space => flags.has('S'),
        Class::Word => flags.has('W'),
    };
    is_kept_ascii || !flags.has('u')
}

fn unicode_class(class: Class, flags: Flags) -> Result<CharSet> {
    Ok(match class {
        Class::HexDigit | Class::Posix("xdigit") => unicode::class(r"\p{Hex_Digit}"),
        Class::Digit | Class::Posix("digit") => unicode::DIGIT.clone(),
        Class::Space | Class::Posix("space") => {
            CharSet::of(&[common::HORIZONTAL_SPACE, common::VERTICAL_SPACE].concat())
        }
        Class::Word | Class::Posix("word") => unicode_word(flags),
        Class::Posix("blank") => CharSet::of(common::HORIZONTAL_SPACE),
        Class::Posix(name) => unicode::class(match name {
            "alnum" => r"[\p{L}\p{N}]",
            "alpha" => r"\p{L}",
            "cntrl" => r"\p{Cc}",
            "graph" => r"[[\P{C}\p{Cf}]--[\p{Z}\u061C\u180E\u2066-\u2069]]",
            "lower" => r"\p{Ll}",
            "print" => r"[[\P{C}\p{Cf}]--[\p{Zl}\p{Zp}\u061C\u2066-\u2069]]",
            "punct" => r"[\p{P}[:punct:]]",
            "upper" => r"\p{Lu}",
            _ => return Err(common::unknown_class()),
        }),
        Class::Property(name) => match properties::loose(name).as_str() {
            "lu" | "ll" | "lt" if flags.has('i') && flags.since(1045) => unicode::class(r"\p{LC}"),
            "xan" => unicode_class(Class::Posix("alnum"), flags)?,
            "xps" | "xsp" => unicode_class(Class::Space, flags)?,
            "xwd" => unicode_class(Class::Word, flags)?,
            "xuc" => unicode::class(r"[$@`\xA0-\x{10FFFF}]"),
            name => properties::pcre(name)?,
        },
    })
}

/// Before 10.45, PCRE2 keeps the characters above U+00FF of a negated ASCII class, such as `\W`, in one
/// bit. A later POSIX class overwrites the bit, and a property can hide it.
pub(super) fn check_bracket(members: &[Member], sign: Sign, flags: Flags) -> Result<()> {
    let (mut has_wide_bit, mut lost_wide_bit, mut has_property) = (false, false, false);
    for &member in members {
        let Member::Class(class, own_sign) = member else { continue };
        if !is_ascii(class, flags) {
            has_property = true;
        } else if own_sign == Sign::Negative {
            (has_wide_bit, lost_wide_bit) = (true, false);
        } else if matches!(class, Class::Posix(_)) {
            lost_wide_bit = has_wide_bit;
        }
    }
    let is_misread =
        lost_wide_bit || has_wide_bit && has_property && (sign == Sign::Negative || flags.has('u'));
    if is_misread && !flags.since(1045) {
        return Err(Error::unsupported(
            "a negated ASCII class beside a POSIX class or a property is not supported",
        )
        .with_help(
            "above U+00FF, PCRE2 before 10.45 does not read such a bracket as its manual says",
        ));
    }
    Ok(())
}
