//! The classes of Java. They are ASCII unless the flag `U` is on, and so is case unless `u` is.

use std::sync::LazyLock;

use crate::base::charset::case::{self, Pairing};
use crate::base::charset::{CharSet, CodePoint, unicode};
use crate::base::error::Result;
use crate::syntax::assertions;
use crate::syntax::engines::{common, properties};
use crate::syntax::expr::Direction::{Ahead, Behind};
use crate::syntax::expr::Expr;
use crate::syntax::flags::Flags;
use crate::syntax::parser::{Class, Member};

/// These are ASCII as `\p{Alpha}`, and Unicode as `\p{IsAlpha}` or under the flag `U`.
const POSIX: [(&str, &str); 12] = [
    ("Alnum", r"[\p{Alphabetic}\d]"),
    ("Alpha", r"\p{Alphabetic}"),
    ("Blank", r"[\t\p{Zs}]"),
    ("Cntrl", r"\p{Cc}"),
    ("Digit", r"\d"),
    ("Graph", r"[^\p{Z}\p{Cc}\p{Cn}]"),
    ("Lower", r"\p{Lowercase}"),
    ("Print", r"[^\p{Zl}\p{Zp}\p{Cc}\p{Cn}]"),
    ("Punct", r"\p{P}"),
    ("Space", r"\s"),
    ("Upper", r"\p{Uppercase}"),
    ("XDigit", r"[\d\p{Hex_Digit}]"),
];

/// These follow `Is`, in any case.
const BINARY: [(&str, &str); 18] = [
    ("Alphabetic", r"\p{Alphabetic}"),
    ("Assigned", r"\p{Assigned}"),
    ("Control", r"\p{Cc}"),
    ("HexDigit", r"[\d\p{Hex_Digit}]"),
    ("Hex_Digit", r"[\d\p{Hex_Digit}]"),
    ("Ideographic", r"\p{Ideographic}"),
    ("JoinControl", r"\p{Join_Control}"),
    ("Join_Control", r"\p{Join_Control}"),
    ("Letter", r"\p{L}"),
    ("Lowercase", r"\p{Lowercase}"),
    ("NoncharacterCodePoint", r"\p{NChar}"),
    ("Noncharacter_Code_Point", r"\p{NChar}"),
    ("Punctuation", r"\p{P}"),
    ("Titlecase", r"\p{Lt}"),
    ("Uppercase", r"\p{Uppercase}"),
    ("WhiteSpace", r"\s"),
    ("White_Space", r"\s"),
    ("Word", r"\w"),
];

/// These follow `Is` from Java 21 on.
const EMOJI: &str = "Emoji Emoji_Presentation Emoji_Modifier Emoji_Modifier_Base Emoji_Component Extended_Pictographic";

/// These stand where a general category may.
const OWN: [(&str, &str); 16] = [
    ("LD", r"[\p{L}\d]"),
    ("L1", r"[\x00-\xFF]"),
    ("all", r"[\s\S]"),
    ("ASCII", r"[\x00-\x7F]"),
    ("javaAlphabetic", r"\p{Alphabetic}"),
    ("javaDefined", r"\p{Assigned}"),
    ("javaDigit", r"\d"),
    ("javaIdeographic", r"\p{Ideographic}"),
    ("javaISOControl", r"\p{Cc}"),
    ("javaLetter", r"\p{L}"),
    ("javaLetterOrDigit", r"[\p{L}\d]"),
    ("javaLowerCase", r"\p{Lowercase}"),
    ("javaSpaceChar", r"\p{Z}"),
    ("javaTitleCase", r"\p{Lt}"),
    ("javaUpperCase", r"\p{Uppercase}"),
    ("javaWhitespace", r"[\t-\r\x1C-\x1F\p{Z}--\xA0\u2007\u202F]"),
];

pub(super) fn meaning(member: Member, flags: Flags) -> Result<CharSet> {
    Ok(match member {
        Member::Char(c) if flags.has('i') => caseless(c, flags),
        Member::Char(c) => CharSet::single(c),
        Member::Range(first, last) => caseless_range(common::range(first, last)?, flags),
        Member::Class(class, sign) => sign.apply(match class {
            Class::Property(name) => property(name, flags)?,
            Class::Digit if flags.has('U') => unicode::DIGIT.clone(),
            Class::Space if flags.has('U') => unicode::SPACE.clone(),
            Class::Word if flags.has('U') => unicode::WORD.clone(),
            _ => common::ascii_class(class)?,
        }),
    })
}

/// Java's upper case of a character is always one.
fn upper(c: char) -> char {
    let title = || case::cased().find(|&other| other != c && case::lower(other) == c);
    case::upper(c).or_else(|| title().filter(|_| c != 'ß')).unwrap_or(c)
}

/// Characters match if the lower cases of their upper cases do.
pub(super) fn caseless(c: CodePoint, flags: Flags) -> CharSet {
    static PAIRING: LazyLock<Pairing> =
        LazyLock::new(|| Pairing::by_key(|c| case::lower(upper(c))));
    if flags.has('u') {
        PAIRING.folded(&CharSet::single(c))
    } else {
        CharSet::single(c).ascii_case_folded()
    }
}

/// A range takes a character if it holds that, its upper case, or the lower case of that.
fn caseless_range(range: CharSet, flags: Flags) -> CharSet {
    static FORMS: LazyLock<Vec<[char; 3]>> =
        LazyLock::new(|| case::cased().map(|c| [c, upper(c), case::lower(upper(c))]).collect());
    match (flags.has('i'), flags.has('u')) {
        (false, _) => range,
        (true, false) => range.ascii_case_folded(),
        (true, true) => {
            let taken =
                FORMS.iter().filter(|forms| forms.iter().any(|&form| range.contains(form.into())));
            range
                .union(&CharSet::from_ranges(taken.map(|forms| (forms[0].into(), forms[0].into()))))
        }
    }
}

fn property(name: &str, flags: Flags) -> Result<CharSet> {
    let block = |name| properties::block(name).ok_or_else(properties::no_table);
    let set = match name.split_once('=').map(|(key, value)| (key.to_ascii_lowercase(), value)) {
        Some((key, value)) => match &*key {
            "sc" | "script" => properties::any_script(value),
            "blk" | "block" => return block(value),
            "gc" | "general_category" => category(value, flags)?,
            _ => None,
        },
        None if name.starts_with("In") => return block(&name[2..]),
        None if name.starts_with("Is") => {
            let name = &name[2..];
            let emoji =
                EMOJI.split(' ').find(|known| known.eq_ignore_ascii_case(name) && flags.since(21));
            let set =
                unicode_class(&BINARY, name, flags).or_else(|| unicode_class(&POSIX, name, flags));
            let set = set.or_else(|| unicode::try_class(&format!(r"\p{{{}}}", emoji?)));
            set.or(category(name, flags)?).or_else(|| properties::any_script(name))
        }
        None => {
            unicode_class(&POSIX, name, flags).filter(|_| flags.has('U')).or(category(name, flags)?)
        }
    };
    set.ok_or_else(properties::unknown)
}

/// Where case is ignored, a class of one case is that of all three.
fn unicode_class(table: &[(&str, &'static str)], name: &str, flags: Flags) -> Option<CharSet> {
    let (_, class) = table.iter().find(|row| row.0.eq_ignore_ascii_case(name))?;
    let has_case = [r"\p{Lowercase}", r"\p{Uppercase}", r"\p{Lt}"].contains(class);
    Some(unicode::class(if has_case && flags.has('i') { r"\p{Cased}" } else { class }))
}

fn category(name: &str, flags: Flags) -> Result<Option<CharSet>> {
    Ok(match name {
        "Lu" | "Ll" | "Lt" if flags.has('i') => properties::short_category("LC"),
        _ if OWN.iter().any(|row| row.0 == name) => unicode_class(&OWN, name, flags),
        _ if POSIX.iter().any(|row| row.0 == name) => {
            let set = common::ascii_class(Class::Posix(&name.to_ascii_lowercase()))?;
            Some(if flags.has('i') { set.ascii_case_folded() } else { set })
        }
        _ if name.starts_with("java") => return Err(properties::no_table()),
        _ => properties::short_category(name),
    })
}

/// It matches the empty string at a word boundary. Until Java 19 a word has any letters and digits,
/// whatever `\w` holds. A non-spacing mark is part of it after one of those.
pub(super) fn boundary(flags: Flags) -> Expr {
    static BASES: LazyLock<CharSet> = LazyLock::new(|| unicode::class(r"[\p{L}\d]"));
    static MARKS: LazyLock<CharSet> = LazyLock::new(|| unicode::class(r"\p{Mn}"));
    if flags.has('U') {
        return assertions::word_boundary(&unicode::WORD);
    }
    let word =
        if flags.since(19) { unicode::ASCII_WORD } else { BASES.union(&unicode::ASCII_WORD) };
    // Java walks back from a mark unit by unit, and stops at a surrogate.
    let [bases, marks] =
        [&*BASES, &*MARKS].map(|set| Expr::Set(set.intersection(&CharSet::range(0u32, 0xFFFFu32))));
    let base_and_marks = |least| {
        Expr::look(Behind, Expr::concat(vec![bases.clone(), marks.clone().repeat(least, None)]))
    };
    let behind = Expr::union(vec![assertions::next_to(Behind, &word), base_and_marks(1)]);
    let mark_ahead = Expr::concat(vec![assertions::next_to(Ahead, &MARKS), base_and_marks(0)]);
    let ahead = Expr::union(vec![assertions::next_to(Ahead, &word), mark_ahead]);
    let only = |word: &Expr, other: &Expr| {
        Expr::concat(vec![word.clone(), Expr::look_not(Ahead, other.clone())])
    };
    Expr::union(vec![only(&behind, &ahead), only(&ahead, &behind)])
}
