//! JavaScript's `RegExp`: with the flag `u` the strict grammar over characters, and without it
//! the lenient one of the standard's Annex B, over UTF-16 code units.

mod escapes;
mod sets;

use std::sync::LazyLock;

use itertools::Itertools;

use self::escapes::{STRICT_ESCAPES, class_set, control, unicode_escape, word};
use super::common::{
    self, BACKSPACE, BAD_ESCAPE, BAD_GROUP, BAD_NAME, ESCAPES, FlagChange, LAST_BACKSLASH,
    LOOK_AROUND, OPERATORS, USUAL,
};
use crate::base::charset::case::{self, Pairing};
use crate::base::charset::{CharSet, CodePoint, unicode};
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::syntax::assertions;
use crate::syntax::expr::Direction::{Ahead, Behind};
use crate::syntax::flags::{Flags, Version};
use crate::syntax::parser::{
    self, After, Census, ClassHyphen, Dialect, Lexeme, Member, Opening, Parsed, PatternCursor,
    Referent, Spellings,
};
use crate::syntax::rules::EngineRules;
use crate::syntax::tree::{SURROGATE_STAND_IN, Unit};

const FLAG_LETTERS: &str = "dgimsuvy";
const LINE_ENDS: &str = "\n\r\u{2028}\u{2029}";

const STRICT: Dialect = Dialect {
    tokens: &[LOOK_AROUND, SYNTAX, STRICT_SYNTAX, ESCAPES, STRICT_ESCAPES, OPERATORS],
    bracket_tokens: &[BACKSPACE, &[(r"\-", Lexeme::char('-'))], ESCAPES, STRICT_ESCAPES],
    rules: EngineRules::JS,
    repeatable: &[After::Atom],
    has_empty_bracket: true,
    meaning: strict_meaning,
    ..USUAL
};

/// With the flag `v`.
const SETS: Dialect = Dialect {
    tokens: &[LOOK_AROUND, sets::SYNTAX, SYNTAX, STRICT_SYNTAX, ESCAPES, STRICT_ESCAPES, OPERATORS],
    meaning: sets::meaning,
    ..STRICT
};

const LENIENT: Dialect = Dialect {
    unit: Unit::Utf16,
    rules: EngineRules::JS,
    caseless_reference: |unit, _| folded_units(&CharSet::single(unit)),
    tokens: &[LOOK_AROUND, SYNTAX, ESCAPES, LENIENT_ESCAPES, OPERATORS],
    bracket_tokens: &[BACKSPACE, ESCAPES, LENIENT_ESCAPES],
    repeatable: &[After::Atom, After::LookAhead],
    has_empty_bracket: true,
    class_hyphen: ClassHyphen::Literal,
    meaning: lenient_meaning,
    ..USUAL
};

const SYNTAX: Spellings = &[
    ("(?:", Lexeme::Open(Opening::Plain)),
    ("(?<", Lexeme::Read(named_group)),
    ("(?", Lexeme::Read(modifiers)),
    ("{", Lexeme::Read(count)),
    (".", Lexeme::Set(|flags| common::dot(flags, LINE_ENDS))),
    ("^", Lexeme::Anchor(|flags| common::edge(Behind, flags, LINE_ENDS))),
    ("$", Lexeme::Anchor(|flags| common::edge(Ahead, flags, LINE_ENDS))),
    (r"\b", Lexeme::Anchor(|flags| assertions::word_boundary(&word(flags)))),
    (r"\B", Lexeme::Anchor(|flags| assertions::not_word_boundary(&word(flags)))),
];

const UNESCAPED: Lexeme = Lexeme::Invalid("with the flag u or v, this character must be escaped");

const STRICT_SYNTAX: Spellings =
    &[("]", UNESCAPED), ("}", UNESCAPED), (r"\k<", Lexeme::Read(|s| Ok(named_reference(s))))];

const LENIENT_ESCAPES: Spellings =
    &[(r"\v", Lexeme::char('\x0B')), (r"\", Lexeme::Read(lenient_escape))];

/// `literal` is the body and the flags of `text`, if it is to be read as one.
pub(crate) fn parse(
    text: &str,
    literal: Option<(&str, &str)>,
    letters: &str,
    version: Version,
    budget: &Budget,
) -> Result<Parsed> {
    let (body, own_letters) = match literal {
        Some((body, own_letters)) => (1..1 + body.len(), own_letters),
        None => (0..text.len(), ""),
    };
    let known = if version >= 2024 { FLAG_LETTERS } else { "dgimsuy" };
    let flags = Flags::given(&format!("{own_letters}{letters}"), "js", known)?.in_version(version);
    if let Some(letter) = letters.split('-').next().unwrap_or_default().chars().duplicates().next()
    {
        return Err(Error::input(format!(
            "the flag {letter} is given twice, which JavaScript rejects"
        )));
    }
    let parsed = match (flags.has('u'), flags.has('v')) {
        (true, true) => return Err(Error::input("the flags u and v exclude each other")),
        (false, true) => parser::parse(text, body, &SETS, flags.with("u"), budget),
        (true, false) => parser::parse(text, body, &STRICT, flags, budget),
        (false, false) => parser::parse(text, body, &LENIENT, flags, budget),
    }?;
    Ok(if flags.has('y') { common::anchored(parsed) } else { parsed })
}

/// The body and the flags of `text`, if all of it is a valid `/.../flags` literal.
pub(crate) fn literal(text: &str) -> Option<(&str, &str)> {
    split_literal(text).filter(|(_, letters)| letters.chars().all_unique())
}

pub(crate) fn is_literal_with_repeated_flags(text: &str) -> bool {
    split_literal(text).is_some() && literal(text).is_none()
}

fn split_literal(text: &str) -> Option<(&str, &str)> {
    let rest = text.strip_prefix('/')?;
    let (end, _) = common::operators(rest).find(|&(_, c)| c == '/')?;
    let (body, letters) = (&rest[..end], &rest[end + 1..]);
    let has_flags = letters.chars().all(|c| FLAG_LETTERS.contains(c));
    let is_one_line = !body.contains(|c| LINE_ENDS.contains(c));
    (has_flags && is_one_line && !body.is_empty()).then_some((body, letters))
}

fn census(s: &mut PatternCursor) -> Census {
    let text = s.text();
    let openings = common::operators(text).filter(|&(_, c)| c == '(').map(|(offset, _)| offset);
    *s.census.get_or_insert_with(|| common::census(text, openings))
}

/// What follows the `(?` of `(?i-s:`.
fn modifiers<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let is_valid = |change: &FlagChange| {
        let letters = [change.on, change.off.unwrap_or("")].concat();
        change.opens_group && !letters.is_empty() && letters.chars().all_unique()
    };
    let change = s.flags.since(2025).then(|| FlagChange::read(s, "ims")).flatten();
    Ok(change.filter(is_valid).map_or(BAD_GROUP, |change| change.applied_to(s.flags)))
}

fn count<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    Ok(match common::counts_with_min(s) {
        Some((min, max)) => Lexeme::Repeat(min, max),
        None if s.flags.has('u') => UNESCAPED,
        None => Lexeme::char('{'),
    })
}

fn named_group<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let Some(name) = group_name(s) else { return Ok(BAD_NAME) };
    let name = if s.flags.since(2025) { s.name(&name) } else { s.new_name(&name)? };
    Ok(Lexeme::Open(Opening::Named(name)))
}

fn named_reference<'t>(s: &mut PatternCursor<'t>) -> Lexeme<'t> {
    group_name(s).map_or(BAD_NAME, |name| Lexeme::Reference(Referent::Name(s.refer_to(&name))))
}

/// Reads through the `>`. `None` if it is no name.
fn group_name(s: &mut PatternCursor) -> Option<String> {
    static FIRST: LazyLock<CharSet> = LazyLock::new(|| unicode::class(r"[\p{IDS}$_]"));
    static LATER: LazyLock<CharSet> = LazyLock::new(|| unicode::class(r"[\p{IDC}$\p{Join_C}]"));
    let mut name = String::new();
    while !s.eat(">") {
        let next = if s.eat(r"\u") { unicode_escape(s).and_then(char::from_u32) } else { s.take() };
        name.push(next?);
    }
    common::is_name(&name, &FIRST, &LATER).then_some(name)
}

/// Whatever is no well-formed escape is the character after the backslash.
fn lenient_escape<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let (rest, is_in_bracket) = (s.rest(), s.is_in_bracket());
    let number = if is_in_bracket || rest.starts_with('0') { None } else { s.decimal() };
    if let Some(number) = number.filter(|&number| u64::from(number) <= census(s).captures) {
        return Ok(common::numbered_reference(number));
    }
    s.resume_at(rest);
    let most_digits = if rest.starts_with(['0', '1', '2', '3']) { 3 } else { 2 };
    if let Some(code) = s.number(8, 1..=most_digits) {
        return Ok(Lexeme::Char(code));
    }
    let Some(c) = s.take() else { return Ok(LAST_BACKSLASH) };
    let token = match c {
        'x' => s.number(16, 2..=2).map(Lexeme::Char),
        'u' => s.number(16, 4..=4).map(Lexeme::Char),
        'k' if census(s).has_names && !is_in_bracket && s.eat("<") => Some(named_reference(s)),
        'k' if census(s).has_names => Some(BAD_ESCAPE),
        'c' => {
            let is_word = |c: char| unicode::ASCII_WORD.contains(c.into());
            let letter = s.take_if(|c| c.is_ascii_alphabetic() || is_in_bracket && is_word(c));
            if letter.is_none() {
                s.resume_at(rest);
            }
            Some(letter.map_or(Lexeme::char('\\'), control))
        }
        _ => None,
    };
    if token.is_none() && c.is_ascii_alphanumeric() {
        s.mark_stray();
    }
    Ok(token.unwrap_or(Lexeme::char(c)))
}

fn strict_meaning(member: Member, flags: Flags) -> Result<CharSet> {
    let set = match member {
        Member::Char(c) => CharSet::single(c),
        Member::Range(first, last) => common::range(first, last)?,
        Member::Class(class, sign) => sign.apply(class_set(class, flags)?),
    };
    Ok(if flags.has('i') { case::simply_folded(&set) } else { set })
}

fn lenient_meaning(member: Member, flags: Flags) -> Result<CharSet> {
    let (first, last) = match member {
        Member::Char(unit) => (unit, unit),
        Member::Range(first, last) => (first, last),
        Member::Class(class, sign) => return Ok(sign.apply(class_set(class, flags)?)),
    };
    let mut set = common::range(first, last)?;
    if first <= 0xDFFF && last >= 0xD800 {
        let stand_in = |unit: CodePoint| unit.clamp(0xD800, 0xDFFF) - 0xD800 + SURROGATE_STAND_IN;
        set = set.union(&CharSet::range(stand_in(first), stand_in(last)));
    }
    Ok(if flags.has('i') { folded_units(&set) } else { set })
}

fn folded_units(set: &CharSet) -> CharSet {
    /// Units match if their upper cases do, but nothing is taken into ASCII.
    static PAIRING: LazyLock<Pairing> = LazyLock::new(|| {
        Pairing::by_key(|c| {
            let upper = case::upper(c).filter(|_| c.len_utf16() == 1);
            upper.filter(|upper| upper.is_ascii() == c.is_ascii()).unwrap_or(c)
        })
    });
    if set.wide().is_empty() { set.ascii_case_folded() } else { PAIRING.folded(set) }
}
