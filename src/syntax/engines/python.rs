//! Python's `re`, on `str`.

use std::sync::LazyLock;

use super::common::{
    self, BACKSPACE, BAD_CODE, BAD_ESCAPE, BAD_GROUP, BAD_NAME, ESCAPES, FlagChange,
    LAST_BACKSLASH, LOOK_AROUND, OPERATORS, TEXT_END, TEXT_START, USUAL,
};
use crate::base::charset::case::{self, Pairing};
use crate::base::charset::{CharSet, CodePoint, unicode};
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::syntax::assertions;
use crate::syntax::expr::Direction::{Ahead, Behind};
use crate::syntax::expr::Expr;
use crate::syntax::flags::{Flags, Version};
use crate::syntax::parser::{
    self, After, Class, Dialect, Lexeme, Member, Opening, Parsed, PatternCursor, Referable,
    Spellings, Suffix,
};
use crate::syntax::rules::EngineRules;
use crate::syntax::tree::{NodeId, Sign, Tree};

const FLAG_LETTERS: &str = "aimsux";
const BOTH_ALPHABETS: &str = "the flags a and u exclude each other";

const PYTHON: Dialect = Dialect {
    tokens: &[LOOK_AROUND, SYNTAX, ESCAPES, OWN_ESCAPES, OPERATORS],
    bracket_tokens: &[BACKSPACE, ESCAPES, OWN_ESCAPES],
    skip,
    suffix: |s| if s.eat("+") { Ok(Suffix::PossessiveRounds) } else { (USUAL.suffix)(s) },
    check_behind,
    rules: EngineRules::PYTHON,
    referable: Referable::Closed,
    caseless_reference,
    meaning,
    ..USUAL
};

const SYNTAX: Spellings = &[
    ("(?P<", Lexeme::Read(named_group)),
    ("(?P=", Lexeme::Read(|s| Ok(common::named_reference(s, ")")))),
    ("(?(", Lexeme::Refused("conditionals")),
    ("(?>", Lexeme::Open(Opening::Atomic)),
    ("(?<", Lexeme::Invalid("Python writes a named group as (?P<name>...)")),
    ("(?", Lexeme::Read(flag_group)),
    ("{", Lexeme::Read(count)),
    ("$", Lexeme::Anchor(dollar)),
    (r"\A", TEXT_START),
    (r"\Z", TEXT_END),
    (r"\z", Lexeme::Read(|s| Ok(if s.flags.since(314) { TEXT_END } else { BAD_ESCAPE }))),
    (r"\b", Lexeme::Anchor(|flags| assertions::word_boundary(&word(flags)))),
    (r"\B", Lexeme::Anchor(not_word_boundary)),
];

const OWN_ESCAPES: Spellings = &[
    (r"\a", Lexeme::char('\x07')),
    (r"\v", Lexeme::char('\x0B')),
    (r"\x", Lexeme::Read(|s| Ok(common::code(s.number(16, 2..=2))))),
    (r"\u", Lexeme::Read(|s| Ok(common::code(s.number(16, 4..=4))))),
    (r"\U", Lexeme::Read(|s| Ok(common::code(s.number(16, 8..=8))))),
    (r"\N{", Lexeme::Read(|s| Ok(common::named_character(s)))),
    (r"\", Lexeme::Read(other_escape)),
];

pub(crate) fn parse(
    text: &str,
    letters: &str,
    version: Version,
    budget: &Budget,
) -> Result<Parsed> {
    let flags = Flags::given(letters, "python", FLAG_LETTERS)?.in_version(version);
    if flags.has('a') && flags.has('u') {
        return Err(Error::input(BOTH_ALPHABETS));
    }
    parser::parse(text, 0..text.len(), &PYTHON, flags, budget)
}

fn skip(s: &mut PatternCursor) -> Result<()> {
    while !s.is_in_bracket() {
        if s.eat("(?#") {
            if !skip_comment(s, ')')? {
                return Err(Error::syntax("unclosed comment"));
            }
        } else if s.flags.has('x') && s.eat("#") {
            skip_comment(s, '\n')?;
        } else if !s.flags.has('x') || s.take_if(|c| matches!(c, '\t'..='\r' | ' ')).is_none() {
            break;
        }
    }
    Ok(())
}

/// Whether `end` was found. A backslash hides it, even in a comment.
fn skip_comment(s: &mut PatternCursor, end: char) -> Result<bool> {
    while let Some(c) = s.take() {
        if c == end {
            return Ok(true);
        }
        if c == '\\' && s.take().is_none() {
            return Err(Error::syntax("the comment ends in a backslash"));
        }
    }
    Ok(false)
}

fn count<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    match common::counts(s, "}") {
        Some((min, max)) => common::repeat(min.unwrap_or(0), max, u32::MAX - 1),
        None => Ok(Lexeme::char('{')),
    }
}

fn named_group<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    static FIRST: LazyLock<CharSet> = LazyLock::new(|| unicode::class(r"[\p{XIDS}_]"));
    static LATER: LazyLock<CharSet> = LazyLock::new(|| unicode::class(r"\p{XIDC}"));
    match s.take_through(">").filter(|name| common::is_name(name, &FIRST, &LATER)) {
        Some(name) => Ok(Lexeme::Open(Opening::Named(s.new_name(name)?))),
        None => Ok(BAD_NAME),
    }
}

fn flag_group<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let Some(change) = FlagChange::read(s, FLAG_LETTERS) else { return Ok(BAD_GROUP) };
    let FlagChange { on, off, opens_group } = change;
    let may_be_off = |letter| !"au".contains(letter) && !on.contains(letter);
    let is_well_formed = match off {
        Some(off) => opens_group && !off.is_empty() && off.chars().all(may_be_off),
        None => opens_group || !on.is_empty(),
    };
    let outer =
        if opens_group && on.contains(['a', 'u']) { s.flags.without("au") } else { s.flags };
    Ok(if !is_well_formed {
        BAD_GROUP
    } else if !opens_group && !matches!(s.after, After::PatternStart | After::Setting) {
        Lexeme::Invalid("in Python, flags for the whole pattern must stand at its start")
    } else if outer.with(on).has('a') && outer.with(on).has('u') {
        Lexeme::Invalid(BOTH_ALPHABETS)
    } else {
        change.applied_to(outer)
    })
}

fn other_escape<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let fewest_digits = if s.is_in_bracket() || s.peek() == Some('0') { 1 } else { 3 };
    if let Some(code) = s.number(8, fewest_digits..=3) {
        return Ok(if code <= 0o377 { Lexeme::Char(code) } else { BAD_CODE });
    }
    if !s.is_in_bracket()
        && let Some(number) = s.number(10, 1..=2)
    {
        return Ok(common::numbered_reference(number));
    }
    Ok(match s.take() {
        Some(c) if c.is_ascii_alphanumeric() => BAD_ESCAPE,
        Some(c) => Lexeme::char(c),
        None => LAST_BACKSLASH,
    })
}

fn check_behind(tree: &Tree, branches: &[NodeId], _: Sign, _: Flags) -> Result<()> {
    let length = tree[branches[0]].shape.longest;
    match branches
        .iter()
        .map(|&branch| tree[branch].shape)
        .all(|shape| shape.has_one_length() && shape.longest == length)
    {
        true => Ok(()),
        false => Err(Error::syntax("in this syntax a look-behind must have one fixed length")),
    }
}

fn dollar(flags: Flags) -> Expr {
    if flags.has('m') { common::edge(Ahead, flags, "\n") } else { common::last_line_end() }
}

/// Before Python 3.14, `\B` fails on the empty text.
fn not_word_boundary(flags: Flags) -> Expr {
    if flags.since(314) {
        return assertions::not_word_boundary(&word(flags));
    }
    let neighbours = [Behind, Ahead].map(|side| assertions::next_to(side, &CharSet::ALL));
    let is_not_empty = Expr::look(Ahead, Expr::union(neighbours.into()));
    Expr::concat(vec![assertions::not_word_boundary(&word(flags)), is_not_empty])
}

fn word(flags: Flags) -> CharSet {
    if flags.has('a') { unicode::ASCII_WORD } else { common::LETTER_NUMBER_WORD.clone() }
}

fn meaning(member: Member, flags: Flags) -> Result<CharSet> {
    let set = match member {
        Member::Char(c) => CharSet::single(c),
        Member::Range(first, last) => common::range(first, last)?,
        Member::Class(class, sign) => {
            return Ok(sign.apply(match class {
                Class::Word => word(flags),
                _ if flags.has('a') => common::ascii_class(class)?,
                Class::Digit => unicode::DIGIT.clone(),
                _ => unicode::SPACE.union(&CharSet::range('\x1C', '\x1F')),
            }));
        }
    };
    if !flags.has('i') {
        return Ok(set);
    }
    let folded = if flags.has('a') { set.ascii_case_folded() } else { unicode_folded(&set) };
    match member {
        Member::Char(0x1_0000..)
            if !flags.has('a')
                && !flags.since(314)
                && set.as_char().is_some_and(|c| case::lower(c) != c) =>
        {
            Err(Error::unsupported(
                "capitals above U+FFFF are not supported in Python syntax when case is ignored",
            )
            .with_help("Python loses them in a class or a choice; write the small letter"))
        }
        Member::Range(_, 0x1_0000..) if !(flags.has('a') && flags.since(314)) => {
            Ok(folded.union(&with_upper_case_in(&set, flags)))
        }
        _ => Ok(folded),
    }
}

/// A back-reference compares lower cases, and so knows fewer pairs than a literal does.
fn caseless_reference(c: CodePoint, flags: Flags) -> CharSet {
    static PAIRING: LazyLock<Pairing> = LazyLock::new(|| Pairing::by_key(case::lower));
    let set = CharSet::single(c);
    if flags.has('a') { set.ascii_case_folded() } else { PAIRING.folded(&set) }
}

/// Simple case folding, except that the dotted and the dotless i are one letter.
fn unicode_folded(set: &CharSet) -> CharSet {
    let (folded, all_i) = (case::simply_folded(set), CharSet::of("iIİı"));
    if folded.intersection(&all_i).is_empty() { folded } else { folded.union(&all_i) }
}

/// A range that passes U+FFFF also takes the characters whose upper case begins within it.
fn with_upper_case_in(range: &CharSet, flags: Flags) -> CharSet {
    let matching = case::cased().filter(|&c| {
        let lower = if flags.has('a') { c.to_ascii_lowercase() } else { case::lower(c) };
        let upper = case::upper(lower).or_else(|| lower.to_uppercase().next());
        upper.is_some_and(|upper| range.contains(upper.into()))
    });
    CharSet::from_ranges(matching.map(CodePoint::from).map(|c| (c, c)))
}
