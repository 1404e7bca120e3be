//! The rows and readers that several tables share.

use std::sync::LazyLock;

use crate::charset::{CharSet, CodePoint, unicode};
use crate::error::{Error, Result};
use crate::syntax::Direction::{Ahead, Behind};
use crate::syntax::dialect::Sign::{Negative, Positive};
use crate::syntax::dialect::{
    After, Class, ClassHyphen, Dialect, Flags, Greed, Group, LookBehind, Parsed, Scanner, Sign,
    Spellings, Token,
};
use crate::syntax::{Direction, Expr, Unit, assertions};

/// What a table need not spell out.
pub(super) const USUAL: Dialect = Dialect {
    unit: Unit::Char,
    tokens: &[],
    bracket_tokens: &[],
    skip: |_| Ok(()),
    greed: |s| Ok(if s.eat("?") { Greed::Lazy } else { Greed::Greedy }),
    repeatable: &[After::Atom, After::LookAhead, After::LookBehind],
    check_repeat: |_, _| Ok(()),
    look_behind: LookBehind::Any,
    has_empty_bracket: false,
    class_hyphen: ClassHyphen::Error,
    meaning: |_, _| Err(unknown_class()),
    check_bracket: |_, _, _| Ok(()),
};

/// `\w` in Python, and in PCRE2 with UCP. Unlike Rust's it has all numbers and no marks.
pub(super) static LETTER_NUMBER_WORD: LazyLock<CharSet> =
    LazyLock::new(|| unicode::class(r"[\p{L}\p{N}_]"));

pub(super) const BACK_REFERENCE: Token = Token::Refused("back-references");
pub(super) const BAD_ESCAPE: Token = Token::Invalid("unrecognized escape sequence");
pub(super) const BAD_CODE: Token = Token::Invalid("malformed or out-of-range character code");
pub(super) const BAD_NAME: Token = Token::Invalid("invalid group name");
pub(super) const BAD_GROUP: Token = Token::Invalid("unrecognized kind of group, or flag");
pub(super) const LAST_BACKSLASH: Token = Token::Invalid("the pattern ends in a backslash");

pub(super) const TEXT_START: Token = Token::Anchor(|_| assertions::text_edge(Behind));
pub(super) const TEXT_END: Token = Token::Anchor(|_| assertions::text_edge(Ahead));

/// Perl's operators. They come last in a table, which may give some of them its own meaning.
pub(super) const OPERATORS: Spellings = &[
    ("(", Token::Open(Group::Capture)),
    (")", Token::Close),
    ("|", Token::Or),
    ("*", Token::Repeat(0, None)),
    ("+", Token::Repeat(1, None)),
    ("?", Token::Repeat(0, Some(1))),
    ("[", Token::Bracket),
    (".", Token::Set(|flags| dot(flags, "\n"))),
    ("^", Token::Anchor(|flags| edge(Behind, flags, "\n"))),
    ("$", Token::Anchor(|flags| edge(Ahead, flags, "\n"))),
];

pub(super) const LOOK_AROUND: Spellings = &[
    ("(?=", Token::Open(Group::Look(Ahead, Positive))),
    ("(?!", Token::Open(Group::Look(Ahead, Negative))),
    ("(?<=", Token::Open(Group::Look(Behind, Positive))),
    ("(?<!", Token::Open(Group::Look(Behind, Negative))),
];

/// The escapes that mean the same within brackets and outside.
pub(super) const ESCAPES: Spellings = &[
    (r"\d", Token::Class(Class::Digit, Positive)),
    (r"\D", Token::Class(Class::Digit, Negative)),
    (r"\s", Token::Class(Class::Space, Positive)),
    (r"\S", Token::Class(Class::Space, Negative)),
    (r"\w", Token::Class(Class::Word, Positive)),
    (r"\W", Token::Class(Class::Word, Negative)),
    (r"\f", Token::char('\x0C')),
    (r"\n", Token::char('\n')),
    (r"\r", Token::char('\r')),
    (r"\t", Token::char('\t')),
];

/// `\pL`, `\p{L}` and `\p{^L}`.
pub(super) const PROPERTIES: Spellings = &[
    (r"\p", Token::Read(|s| Ok(property(s, Positive)))),
    (r"\P", Token::Read(|s| Ok(property(s, Negative)))),
];

pub(super) const BACKSPACE: Spellings = &[(r"\b", Token::char('\x08'))];

fn property<'t>(s: &mut Scanner<'t>, sign: Sign) -> Token<'t> {
    let rest = s.rest();
    let name = match s.take() {
        Some('{') => s.take_through("}"),
        letter => letter.map(|letter| &rest[..letter.len_utf8()]),
    };
    match name.map(|name| (name, name.strip_prefix('^'))) {
        Some((_, Some(name))) => Token::Class(Class::Property(name), sign.flipped()),
        Some((name, None)) => Token::Class(Class::Property(name), sign),
        None => Token::Invalid("unclosed Unicode property"),
    }
}

/// The class of `[:name:]` or `[:^name:]`.
pub(super) fn posix_class(name: &str) -> Token<'_> {
    match name.strip_prefix('^') {
        Some(name) => Token::Class(Class::Posix(name), Negative),
        None => Token::Class(Class::Posix(name), Positive),
    }
}

pub(super) fn dot(flags: Flags, line_ends: &str) -> CharSet {
    if flags.has('s') { CharSet::ALL } else { CharSet::of(line_ends).complement() }
}

/// `^` or `$`.
pub(super) fn edge(direction: Direction, flags: Flags, line_ends: &str) -> Expr {
    match flags.has('m') {
        true => assertions::line_edge(direction, &CharSet::of(line_ends)),
        false => assertions::text_edge(direction),
    }
}

/// The end of the text, or the place before a newline that ends it.
pub(super) fn last_line_end() -> Expr {
    let newline = Expr::Set(CharSet::single('\n')).repeat(0, Some(1));
    Expr::look(Ahead, Expr::concat(vec![newline, assertions::text_edge(Ahead)]))
}

/// The character of a code that was read, if it was and Unicode has room for it.
pub(super) fn code<'t>(value: Option<CodePoint>) -> Token<'t> {
    value.filter(|&value| value <= char::MAX.into()).map_or(BAD_CODE, Token::Char)
}

/// Digits, and the `}` that closes them.
pub(super) fn braced_number(s: &mut Scanner, radix: u32) -> Option<u32> {
    s.number(radix, 1..=usize::MAX).filter(|_| s.eat("}"))
}

/// Reads the `m}`, `m,}`, `m,n}` or `,n}` after a `{`, or else nothing.
pub(super) fn counts(s: &mut Scanner, closing: &str) -> Option<(Option<u32>, Option<u32>)> {
    let rest = s.rest();
    let min = s.decimal();
    let counts = if s.eat(",") { Some((min, s.decimal())) } else { min.map(|_| (min, min)) };
    let counts = counts.filter(|_| s.eat(closing));
    if counts.is_none() {
        s.resume_at(rest);
    }
    counts
}

/// As [`counts`], where the first count is required.
pub(super) fn counts_with_min(s: &mut Scanner) -> Option<(u32, Option<u32>)> {
    s.peek().filter(char::is_ascii_digit)?;
    counts(s, "}").and_then(|(min, max)| Some((min?, max)))
}

pub(super) fn repeat<'t>(min: u32, max: Option<u32>, most: u32) -> Result<Token<'t>> {
    match min.max(max.unwrap_or(0)) <= most {
        true => Ok(Token::Repeat(min, max)),
        false => Err(Error::syntax(format!("in this syntax a count is at most {most}"))),
    }
}

/// What follows the `(?` of a group with flags.
pub(super) struct FlagChange<'t> {
    pub(super) on: &'t str,
    /// `None` without a hyphen.
    pub(super) off: Option<&'t str>,
    /// It ends in `:` rather than `)`.
    pub(super) opens_group: bool,
}

impl<'t> FlagChange<'t> {
    pub(super) fn read(s: &mut Scanner<'t>, letters: &str) -> Option<Self> {
        let on = s.take_while(|c| letters.contains(c));
        let off = s.eat("-").then(|| s.take_while(|c| letters.contains(c)));
        let end = s.take().filter(|end| matches!(end, ':' | ')'))?;
        Some(Self { on, off, opens_group: end == ':' })
    }

    pub(super) fn applied_to(&self, flags: Flags) -> Token<'t> {
        let flags = flags.with(self.on).without(self.off.unwrap_or(""));
        if self.opens_group { Token::Open(Group::Flagged(flags)) } else { Token::Setting(flags) }
    }
}

pub(super) fn is_name(name: &str, first: &CharSet, later: &CharSet) -> bool {
    let mut codes = name.chars().map(CodePoint::from);
    codes.next().is_some_and(|c| first.contains(c)) && codes.all(|c| later.contains(c))
}

pub(super) fn range(first: CodePoint, last: CodePoint) -> Result<CharSet> {
    match first <= last {
        true => Ok(CharSet::range(first, last)),
        false => Err(Error::syntax("the ends of this range are out of order")),
    }
}

pub(super) fn unknown_class() -> Error {
    Error::syntax("unknown class name")
}

/// A class as it is in ASCII. `\s` is `[:space:]`.
pub(super) fn ascii_class(class: Class) -> Result<CharSet> {
    const NAMES: &str =
        "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit";
    match class {
        Class::Digit => Ok(CharSet::range('0', '9')),
        Class::Space => Ok(CharSet::of("\t\n\x0B\x0C\r ")),
        Class::Word => Ok(unicode::ASCII_WORD),
        Class::Posix(name) if NAMES.split(' ').any(|known| known == name) => {
            unicode::try_class(&format!("[[:{name}:]]")).ok_or_else(unknown_class)
        }
        _ => Err(unknown_class()),
    }
}

/// The pattern for an engine that tries it only at the start of the text.
pub(super) fn anchored(mut parsed: Parsed) -> Parsed {
    parsed.pattern.expr = Expr::concat(vec![assertions::text_edge(Behind), parsed.pattern.expr]);
    parsed
}
