//! POSIX's extended and basic expressions, as GNU grep reads them in the locale C.UTF-8.
//!
//! A text is one record, as with `grep -z`, so a newline in it is an ordinary character. grep
//! has two matchers and picks one by the look of the whole pattern. They differ on a few
//! spellings that POSIX leaves undefined, and those are refused.

mod copies;

use std::sync::LazyLock;

use itertools::Itertools;

use super::common::{self, LAST_BACKSLASH, TEXT_END, TEXT_START, USUAL};
use crate::base::charset::case::{self, Pairing};
use crate::base::charset::{CharSet, CodePoint, unicode};
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::syntax::assertions;
use crate::syntax::flags::Flags;
use crate::syntax::parser::{
    self, After, Class, Dialect, Lexeme, Member, Opening, Parsed, PatternCursor, Referable,
    Spellings, Suffix,
};
use crate::syntax::rules::EngineRules;
use crate::syntax::tree::Sign::{self, Negative, Positive};

const MAX_COUNT: u32 = 0x7FFF;

const EXTENDED: Dialect = Dialect {
    tokens: &[EXTENDED_OPERATORS, SHARED],
    bracket_tokens: &[IN_BRACKETS],
    suffix: |_| Ok(Suffix::Greedy),
    repeatable: &[After::Atom, After::Repeat],
    rules: EngineRules::POSIX,
    referable: Referable::ClosedOnTheWay,
    caseless_reference: |c, _| PAIRING.folded(&CharSet::single(c)),
    check_repeat: copies::check_repeat,
    meaning,
    check_bracket,
    ..USUAL
};

const BASIC: Dialect = Dialect { tokens: &[BASIC_OPERATORS, SHARED], ..EXTENDED };

const EXTENDED_OPERATORS: Spellings = &[
    ("(", Lexeme::Open(Opening::Capture)),
    (")", Lexeme::Read(extended_close)),
    ("|", Lexeme::Or),
    ("*", Lexeme::Read(|s| extended_repeat(s, 0, None))),
    ("+", Lexeme::Read(|s| extended_repeat(s, 1, None))),
    ("?", Lexeme::Read(|s| extended_repeat(s, 0, Some(1)))),
    ("{", Lexeme::Read(extended_count)),
    ("^", TEXT_START),
    ("$", TEXT_END),
];

const BASIC_OPERATORS: Spellings = &[
    (r"\(", Lexeme::Open(Opening::Capture)),
    (r"\)", Lexeme::Close),
    (r"\|", Lexeme::Or),
    ("*", Lexeme::Read(|s| Ok(basic_repeat(s, '*')?.unwrap_or(Lexeme::Repeat(0, None))))),
    (r"\+", Lexeme::Read(|s| Ok(basic_repeat(s, '+')?.unwrap_or(Lexeme::Repeat(1, None))))),
    (r"\?", Lexeme::Read(|s| Ok(basic_repeat(s, '?')?.unwrap_or(Lexeme::Repeat(0, Some(1)))))),
    (r"\{", Lexeme::Read(basic_count)),
    ("^", Lexeme::Read(|s| Ok(if starts_branch(s) { TEXT_START } else { Lexeme::char('^') }))),
    ("$", Lexeme::Read(basic_dollar)),
];

const LINE_WITHIN: Lexeme =
    Lexeme::Invalid("each line is a pattern of its own, and this is not whole");

const SHARED: Spellings = &[
    ("\n", Lexeme::Read(|s| Ok(if s.depth == 0 { Lexeme::Or } else { LINE_WITHIN }))),
    ("[", Lexeme::Bracket),
    (".", Lexeme::Set(|_| CharSet::ALL)),
    (r"\w", Lexeme::Class(Class::Word, Positive)),
    (r"\W", Lexeme::Class(Class::Word, Negative)),
    (r"\s", Lexeme::Class(Class::Space, Positive)),
    (r"\S", Lexeme::Class(Class::Space, Negative)),
    (r"\b", Lexeme::Anchor(|_| assertions::word_boundary(&WORD))),
    (r"\B", Lexeme::Anchor(|_| assertions::not_word_boundary(&WORD))),
    (r"\<", Lexeme::Anchor(|_| assertions::word_start(&WORD))),
    (r"\>", Lexeme::Anchor(|_| assertions::word_end(&WORD))),
    (r"\`", TEXT_START),
    (r"\'", TEXT_END),
    (r"\", Lexeme::Read(other_escape)),
];

const IN_BRACKETS: Spellings = &[
    ("\n", LINE_WITHIN),
    ("[:", Lexeme::Read(named_class)),
    ("[.", Lexeme::Read(|s| Ok(collating_element(s, ".]")))),
    ("[=", Lexeme::Read(equivalence_class)),
    ("-", Lexeme::Read(hyphen)),
];

const BAD_COUNT: Lexeme = Lexeme::Invalid("malformed count");
const BAD_RANGE: Lexeme = Lexeme::Invalid("a range must be between two single characters");

/// Characters match if their upper cases do.
static PAIRING: LazyLock<Pairing> =
    LazyLock::new(|| Pairing::by_key(|c| case::upper(c).unwrap_or_else(|| case::lower(c))));

static WORD: LazyLock<CharSet> = LazyLock::new(|| unicode::class(r"[\p{Alphabetic}\d_]"));

pub(crate) fn extended(text: &str, letters: &str, budget: &Budget) -> Result<Parsed> {
    parser::parse(text, 0..text.len(), &EXTENDED, Flags::given(letters, "posix", "i")?, budget)
}

pub(crate) fn basic(text: &str, letters: &str, budget: &Budget) -> Result<Parsed> {
    parser::parse(text, 0..text.len(), &BASIC, Flags::given(letters, "posix-basic", "i")?, budget)
}

fn undefined(what: &str) -> Error {
    Error::unsupported(format!("{what} is not supported")).with_help(
        "POSIX leaves it undefined, and grep's reading varies with the rest of the pattern",
    )
}

fn starts_branch(s: &PatternCursor) -> bool {
    matches!(s.after, After::PatternStart | After::BranchStart | After::Setting)
}

fn extended_close<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    if s.depth > 0 {
        return Ok(Lexeme::Close);
    }
    s.mark_stray();
    Ok(Lexeme::char(')'))
}

/// With nothing to repeat, the operator is passed over.
fn extended_repeat<'t>(
    s: &mut PatternCursor<'t>,
    min: u32,
    max: Option<u32>,
) -> Result<Lexeme<'t>> {
    match s.after {
        After::Anchor => Err(undefined("a repeated anchor")),
        _ if !starts_branch(s) => Ok(Lexeme::Repeat(min, max)),
        _ if s.peek() == Some(')') => Err(undefined("a repetition of nothing")),
        _ => {
            s.mark_stray();
            Ok(Lexeme::Setting(s.flags))
        }
    }
}

fn extended_count<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    if starts_branch(s) || s.after == After::Anchor {
        let may_be_count = s.rest().starts_with(|c: char| {
            c.is_ascii_digit() || matches!(c, ',' | ')' | '}' | '*' | '+' | '?' | '{')
        });
        if !may_be_count && s.after != After::Setting && is_for_plain_matcher(s) {
            return Ok(Lexeme::char('{'));
        }
        return Err(undefined("a { with nothing to repeat").with_help(r"\{ is the character"));
    }
    if let Some((min, max)) = common::counts(s, "}") {
        return common::repeat(min.unwrap_or(0), max, MAX_COUNT);
    }
    let rest = s.rest();
    let after_numbers = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',');
    let commas = rest[..rest.len() - after_numbers.len()].matches(',').count();
    if rest.starts_with('}') || commas > 1 {
        Ok(BAD_COUNT)
    } else if after_numbers.starts_with(r"\,") || after_numbers.starts_with(r"\0") {
        Err(undefined("a backslash within a count"))
    } else {
        Ok(Lexeme::char('{'))
    }
}

/// Whether grep is sure to use its own matcher alone, to which a `{` with nothing to repeat is a
/// character. That matcher knows no word boundaries, and only brackets of ASCII characters and digits.
fn is_for_plain_matcher(s: &mut PatternCursor) -> bool {
    s.unpaid_work += s.text().len();
    let mut rest = s.text();
    while let Some(at) = rest.find(['\\', '[']) {
        let (is_escape, after) = (rest[at..].starts_with('\\'), &rest[at + 1..]);
        let Some(first) = after
            .chars()
            .next()
            .filter(char::is_ascii_punctuation)
            .or(after.chars().next().filter(|c| !is_escape && c.is_ascii()))
        else {
            return false;
        };
        let end = if is_escape { Some(0) } else { after[1..].find(']').map(|end| end + 1) };
        let Some(end) = end else { return false };
        let members = after[..end].replace("0-9", "");
        let is_plain = match is_escape {
            true => !"<>`'".contains(first),
            false => {
                first != '^'
                    && members.is_ascii()
                    && !members.contains('[')
                    && !members.trim_matches('-').contains('-')
            }
        };
        if !is_plain {
            return false;
        }
        rest = &after[end + 1..];
    }
    true
}

/// The plain `character`, if there is nothing to repeat.
fn basic_repeat<'t>(s: &PatternCursor<'t>, character: char) -> Result<Option<Lexeme<'t>>> {
    match s.after {
        After::Anchor if !s.before().ends_with('^') => Err(undefined("a repeated anchor")),
        After::Atom | After::Repeat => Ok(None),
        _ => Ok(Some(Lexeme::char(character))),
    }
}

fn basic_count<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    if let Some(plain) = basic_repeat(s, '{')? {
        return Ok(plain);
    }
    match common::counts(s, r"\}") {
        Some((min, max)) => common::repeat(min.unwrap_or(0), max, MAX_COUNT),
        None => Ok(BAD_COUNT),
    }
}

fn basic_dollar<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let rest = s.rest();
    if rest.is_empty() || [r"\)", r"\|", "\n"].iter().any(|end| rest.starts_with(end)) {
        Ok(TEXT_END)
    } else if rest.starts_with([')', '|']) {
        Err(undefined("a $ before a plain ) or |").with_help(r"\$ is the character"))
    } else {
        Ok(Lexeme::char('$'))
    }
}

fn other_escape<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    Ok(match s.take() {
        None if s.before().contains('\n') => {
            return Err(undefined("a backslash at the end of several lines"));
        }
        None | Some('\n') => LAST_BACKSLASH,
        Some(digit @ '1'..='9') => common::numbered_reference(u32::from(digit) - u32::from('0')),
        Some(c) if c.is_ascii_lowercase() && s.flags.has('i') => {
            return Err(undefined("a backslash before this letter, when case is ignored,"));
        }
        Some(c) => {
            if c.is_alphanumeric() {
                s.mark_stray();
            }
            Lexeme::char(c)
        }
    })
}

fn named_class<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let name = s.take_through(":]").ok_or_else(|| Error::syntax("unclosed class name"))?;
    Ok(Lexeme::Class(Class::Posix(name), Positive))
}

fn collating_element<'t>(s: &mut PatternCursor<'t>, closing: &str) -> Lexeme<'t> {
    let element = s.take_through(closing).and_then(|name| name.chars().exactly_one().ok());
    match element.filter(|&c| c.is_ascii() && c != '\n') {
        Some(c) => Lexeme::char(c),
        None => Lexeme::Invalid("in C.UTF-8 a collating element is one ASCII character"),
    }
}

/// In this locale a character is equivalent only to itself.
fn equivalence_class<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let element = collating_element(s, "=]");
    let starts_range = s.rest().starts_with('-') && !s.rest().starts_with("-]");
    Ok(if starts_range || s.after == After::RangeHyphen { BAD_RANGE } else { element })
}

fn hyphen<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let is_inner = s.after == After::Member && s.peek().is_some_and(|next| next != ']');
    Ok(if is_inner { BAD_RANGE } else { Lexeme::char('-') })
}

fn check_bracket(members: &[Member], _: Sign, _: Flags) -> Result<()> {
    let is_colon = |member: &Member| *member == Member::Char(':'.into());
    let has_colon_ends =
        members.first().is_some_and(is_colon) && members.last().is_some_and(is_colon);
    let is_plain = members.iter().all(|member| matches!(member, Member::Char(_)));
    match has_colon_ends && is_plain && !members.iter().all(is_colon) {
        true => Err(Error::syntax("a POSIX class must stand within brackets, as in [[:alpha:]]")),
        false => Ok(()),
    }
}

fn meaning(member: Member, flags: Flags) -> Result<CharSet> {
    let ignores_case = flags.has('i');
    let upper = |c: CodePoint| CodePoint::from((c as u8).to_ascii_uppercase());
    Ok(match member {
        Member::Char(c) if ignores_case => PAIRING.folded(&CharSet::single(c)),
        Member::Char(c) => CharSet::single(c),
        Member::Range(first, last) if first.max(last) > 0x7F => {
            return Err(Error::syntax("in C.UTF-8 the ends of a range must be ASCII"));
        }
        // The upper case of the text is looked up between the upper cases of the ends.
        Member::Range(first, last) if ignores_case => {
            let range = common::range(upper(first), upper(last))?;
            PAIRING.folded(&range.difference(&CharSet::range('a', 'z')))
        }
        Member::Range(first, last) => common::range(first, last)?,
        Member::Class(Class::Posix("lower" | "upper"), _) if ignores_case => {
            locale_class(Class::Posix("alpha"))?
        }
        Member::Class(class, sign) => sign.apply(locale_class(class)?),
    })
}

/// The classes as glibc derives them from Unicode. Spaces that forbid a break are no spaces.
fn locale_class(class: Class) -> Result<CharSet> {
    Ok(unicode::class(match class {
        Class::Word => return Ok(WORD.clone()),
        Class::Posix("digit" | "xdigit") => return common::ascii_class(class),
        Class::Space | Class::Posix("space") => r"[\t-\r\p{Z}--\xA0\u2007\u202F]",
        Class::Posix("blank") => r"[\t\p{Zs}--\xA0\u2007\u202F]",
        Class::Posix("alnum") => r"[\p{Alphabetic}\d]",
        Class::Posix("alpha") => r"[\p{Alphabetic}\d--0-9]",
        Class::Posix("lower") => r"[\p{Lowercase}\u01C5\u01C8\u01CB\u01F2]",
        Class::Posix("upper") => r"[\p{Uppercase}\p{Lt}]",
        Class::Posix("cntrl") => r"[\p{Cc}\p{Zl}\p{Zp}]",
        Class::Posix("print") => r"[^\p{Cn}\p{Cc}\p{Zl}\p{Zp}]",
        Class::Posix("graph") => r"[[^\p{Cn}\p{Cc}\p{Z}]\xA0\u2007\u202F]",
        Class::Posix("punct") => r"[[^\p{Cn}\p{Cc}\p{Z}\p{Alphabetic}\d]\xA0\u2007\u202F]",
        _ => return Err(common::unknown_class()),
    }))
}
