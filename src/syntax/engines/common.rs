//! The rows and readers that several tables share.

use std::sync::LazyLock;

use crate::base::charset::{CharSet, CodePoint, unicode};
use crate::base::error::{Error, Result};
use crate::syntax::assertions;
use crate::syntax::expr::Direction::{self, Ahead, Behind};
use crate::syntax::expr::Expr;
use crate::syntax::flags::Flags;
use crate::syntax::parser::{
    After, Census, Class, ClassHyphen, Dialect, Lexeme, Opening, Parsed, PatternCursor, Referable,
    Referent, Spellings, Suffix,
};
use crate::syntax::rules::EngineRules;
use crate::syntax::tree::Sign::{self, Negative, Positive};
use crate::syntax::tree::{GroupNumber, NodeKind, Span, Unit};

/// What a table need not spell out.
pub(super) const USUAL: Dialect = Dialect {
    unit: Unit::Char,
    rules: EngineRules::AUTOMATON,
    tokens: &[],
    bracket_tokens: &[],
    skip: |_| Ok(()),
    suffix: |s| Ok(if s.eat("?") != s.flags.has('U') { Suffix::Lazy } else { Suffix::Greedy }),
    repeatable: &[After::Atom, After::LookAhead, After::LookBehind],
    check_repeat: |_, _| Ok(()),
    check_behind: |_, _, _, _| Ok(()),
    folds_fully: false,
    has_empty_bracket: false,
    class_hyphen: ClassHyphen::Error,
    meaning: |_, _| Err(unknown_class()),
    referable: Referable::Any,
    caseless_reference: |c, _| CharSet::single(c).case_folded(),
    check_bracket: |_, _, _| Ok(()),
};

/// `\w` in Python, and in PCRE2 with UCP. Unlike Rust's it has all numbers and no marks.
pub(super) static LETTER_NUMBER_WORD: LazyLock<CharSet> =
    LazyLock::new(|| unicode::class(r"[\p{L}\p{N}_]"));

pub(super) const VERTICAL_SPACE: &str = "\n\x0B\x0C\r\u{85}\u{2028}\u{2029}";
pub(super) const HORIZONTAL_SPACE: &str = "\t \u{A0}\u{1680}\u{180E}\u{2000}\u{2001}\u{2002}\u{2003}\
    \u{2004}\u{2005}\u{2006}\u{2007}\u{2008}\u{2009}\u{200A}\u{202F}\u{205F}\u{3000}";

/// In a dialect whose engine has none.
pub(super) const BACK_REFERENCE: Lexeme = Lexeme::Refused("back-references");
pub(super) const BAD_ESCAPE: Lexeme = Lexeme::Invalid("unrecognized escape sequence");
pub(super) const BAD_CODE: Lexeme = Lexeme::Invalid("malformed or out-of-range character code");
pub(super) const BAD_NAME: Lexeme = Lexeme::Invalid("invalid group name");
pub(super) const BAD_GROUP: Lexeme = Lexeme::Invalid("unrecognized kind of group, or flag");
pub(super) const LAST_BACKSLASH: Lexeme = Lexeme::Invalid("the pattern ends in a backslash");

pub(super) const TEXT_START: Lexeme = Lexeme::Anchor(|_| assertions::text_edge(Behind));
pub(super) const TEXT_END: Lexeme = Lexeme::Anchor(|_| assertions::text_edge(Ahead));

/// Perl's operators. They come last in a table, which may give some of them its own meaning.
pub(super) const OPERATORS: Spellings = &[
    ("(", Lexeme::Open(Opening::Capture)),
    (")", Lexeme::Close),
    ("|", Lexeme::Or),
    ("*", Lexeme::Repeat(0, None)),
    ("+", Lexeme::Repeat(1, None)),
    ("?", Lexeme::Repeat(0, Some(1))),
    ("[", Lexeme::Bracket),
    (".", Lexeme::Set(|flags| dot(flags, "\n"))),
    ("^", Lexeme::Anchor(|flags| edge(Behind, flags, "\n"))),
    ("$", Lexeme::Anchor(|flags| edge(Ahead, flags, "\n"))),
];

pub(super) const LOOK_AROUND: Spellings = &[
    ("(?=", Lexeme::Open(Opening::Look(Ahead, Positive))),
    ("(?!", Lexeme::Open(Opening::Look(Ahead, Negative))),
    ("(?<=", Lexeme::Open(Opening::Look(Behind, Positive))),
    ("(?<!", Lexeme::Open(Opening::Look(Behind, Negative))),
];

/// The escapes that mean the same within brackets and outside.
pub(super) const ESCAPES: Spellings = &[
    (r"\d", Lexeme::Class(Class::Digit, Positive)),
    (r"\D", Lexeme::Class(Class::Digit, Negative)),
    (r"\s", Lexeme::Class(Class::Space, Positive)),
    (r"\S", Lexeme::Class(Class::Space, Negative)),
    (r"\w", Lexeme::Class(Class::Word, Positive)),
    (r"\W", Lexeme::Class(Class::Word, Negative)),
    (r"\f", Lexeme::char('\x0C')),
    (r"\n", Lexeme::char('\n')),
    (r"\r", Lexeme::char('\r')),
    (r"\t", Lexeme::char('\t')),
];

/// Perl's `\h` and `\v`.
pub(super) const SPACES: Spellings = &[
    (r"\h", Lexeme::Set(|_| CharSet::of(HORIZONTAL_SPACE))),
    (r"\H", Lexeme::Set(|_| CharSet::of(HORIZONTAL_SPACE).complement())),
    (r"\v", Lexeme::Set(|_| CharSet::of(VERTICAL_SPACE))),
    (r"\V", Lexeme::Set(|_| CharSet::of(VERTICAL_SPACE).complement())),
];

/// `\pL`, `\p{L}` and `\p{^L}`.
pub(super) const PROPERTIES: Spellings = &[
    (r"\p", Lexeme::Read(|s| Ok(property(s, Positive)))),
    (r"\P", Lexeme::Read(|s| Ok(property(s, Negative)))),
];

pub(super) const BACKSPACE: Spellings = &[(r"\b", Lexeme::char('\x08'))];

pub(super) fn property<'t>(s: &mut PatternCursor<'t>, sign: Sign) -> Lexeme<'t> {
    let rest = s.rest();
    let name = match s.take() {
        Some('{') => s.take_through("}"),
        letter => letter.map(|letter| &rest[..letter.len_utf8()]),
    };
    match name.map(|name| (name, name.strip_prefix('^'))) {
        Some((_, Some(name))) => Lexeme::Class(Class::Property(name), sign.flipped()),
        Some((name, None)) => Lexeme::Class(Class::Property(name), sign),
        None => Lexeme::Invalid("unclosed Unicode property"),
    }
}

pub(super) fn numbered_reference<'t>(number: GroupNumber) -> Lexeme<'t> {
    Lexeme::Reference(Referent::Number(number))
}

/// A back-reference by the name that stands before `closing`.
pub(super) fn named_reference<'t>(s: &mut PatternCursor<'t>, closing: &str) -> Lexeme<'t> {
    s.take_through(closing)
        .map_or(BAD_NAME, |name| Lexeme::Reference(Referent::Name(s.refer_to(name))))
}

/// The character that Unicode gives this name or alias, in any case.
pub(super) fn named_character<'t>(s: &mut PatternCursor<'t>) -> Lexeme<'t> {
    let squeezed = |name: &str| name.replace([' ', '-'], "");
    let character = s.take_through("}").map(str::to_ascii_uppercase).and_then(|name| {
        let c = unicode_names2::character(&name)
            .filter(|_| !name.contains('_') && name.trim() == name)?;
        // The crate is more lenient about spaces and hyphens than the engines are.
        let own = unicode_names2::name(c).map_or(String::new(), |own| own.to_string());
        (own == name || squeezed(&own) != squeezed(&name)).then_some(c)
    });
    character.map_or(Lexeme::Invalid("no character has this name"), Lexeme::char)
}

/// Whether `\2` and `\k` refer to groups depends on the groups that come later, too. `openings` are
/// the offsets of the parentheses that open groups.
pub(super) fn census(text: &str, openings: impl Iterator<Item = usize>) -> Census {
    let mut census = Census::default();
    for offset in openings {
        let kind = text[offset + 1..].strip_prefix('?');
        let name = kind.and_then(|kind| kind.strip_prefix(['<', '\'']));
        let is_named = name.is_some_and(|name| !name.starts_with(['=', '!']));
        census.captures += u64::from(is_named || kind.is_none());
        census.has_names |= is_named;
    }
    census
}

/// The characters that are neither escaped nor within brackets, with their offsets.
pub(super) fn operators(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut is_escaped, mut is_in_bracket) = (false, false);
    text.char_indices().filter(move |&(_, c)| {
        match c {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            '[' | ']' => is_in_bracket = c == '[',
            _ => return !is_in_bracket,
        }
        false
    })
}

/// What follows `\u` where two escaped surrogates make one character.
pub(super) fn surrogate_escape(s: &mut PatternCursor) -> Option<CodePoint> {
    let high = s.number(16, 4..=4)?;
    let rest = s.rest();
    match (high, s.eat(r"\u").then(|| s.number(16, 4..=4)).flatten()) {
        (0xD800..=0xDBFF, Some(low @ 0xDC00..=0xDFFF)) => {
            Some(0x1_0000 + ((high - 0xD800) << 10) + (low - 0xDC00))
        }
        _ => {
            s.resume_at(rest);
            Some(high)
        }
    }
}

/// `^` after each newline, except one that ends the text.
pub(super) fn start_of_nonempty_line() -> Expr {
    let newline = assertions::next_to(Behind, &CharSet::single('\n'));
    let inner = Expr::concat(vec![newline, assertions::next_to(Ahead, &CharSet::ALL)]);
    Expr::look(Ahead, Expr::union(vec![assertions::text_edge(Behind), inner]))
}

/// The class of `[:name:]` or `[:^name:]`.
pub(super) fn posix_class(name: &str) -> Lexeme<'_> {
    match name.strip_prefix('^') {
        Some(name) => Lexeme::Class(Class::Posix(name), Negative),
        None => Lexeme::Class(Class::Posix(name), Positive),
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
pub(super) fn code<'t>(value: Option<CodePoint>) -> Lexeme<'t> {
    value.filter(|&value| value <= char::MAX.into()).map_or(BAD_CODE, Lexeme::Char)
}

/// Digits, and the `}` that closes them.
pub(super) fn braced_number(s: &mut PatternCursor, radix: u32) -> Option<u32> {
    s.number(radix, 1..=usize::MAX).filter(|_| s.eat("}"))
}

/// Reads the `m}`, `m,}`, `m,n}` or `,n}` after a `{`, or else nothing.
pub(super) fn counts(s: &mut PatternCursor, closing: &str) -> Option<(Option<u32>, Option<u32>)> {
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
pub(super) fn counts_with_min(s: &mut PatternCursor) -> Option<(u32, Option<u32>)> {
    s.peek().filter(char::is_ascii_digit)?;
    counts(s, "}").and_then(|(min, max)| Some((min?, max)))
}

pub(super) fn repeat<'t>(min: u32, max: Option<u32>, most: u32) -> Result<Lexeme<'t>> {
    match min.max(max.unwrap_or(0)) <= most {
        true => Ok(Lexeme::Repeat(min, max)),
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
    pub(super) fn read(s: &mut PatternCursor<'t>, letters: &str) -> Option<Self> {
        let on = s.take_while(|c| letters.contains(c));
        let off = s.eat("-").then(|| s.take_while(|c| letters.contains(c)));
        let end = s.take().filter(|end| matches!(end, ':' | ')'))?;
        Some(Self { on, off, opens_group: end == ':' })
    }

    pub(super) fn applied_to<'l>(&self, flags: Flags) -> Lexeme<'l> {
        let flags = flags.with(self.on).without(self.off.unwrap_or(""));
        if self.opens_group {
            Lexeme::Open(Opening::Flagged(flags))
        } else {
            Lexeme::Setting(flags)
        }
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

pub(super) fn is_posix_class(name: &str) -> bool {
    const NAMES: &str =
        "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit";
    NAMES.split(' ').any(|known| known == name)
}

/// A class as it is in ASCII. `\s` is `[:space:]`.
pub(super) fn ascii_class(class: Class) -> Result<CharSet> {
    match class {
        Class::Digit => Ok(CharSet::range('0', '9')),
        Class::Space => Ok(CharSet::of("\t\n\x0B\x0C\r ")),
        Class::Word => Ok(unicode::ASCII_WORD),
        Class::Posix(name) if is_posix_class(name) => {
            unicode::try_class(&format!("[[:{name}:]]")).ok_or_else(unknown_class)
        }
        _ => Err(unknown_class()),
    }
}

/// The pattern for an engine that tries it only where the search begins.
pub(super) fn anchored(mut parsed: Parsed) -> Parsed {
    let tree = &mut parsed.tree;
    let root = tree.root();
    let start = tree.add(NodeKind::SearchStart, Span::default());
    tree.concat(&[start, root], tree[root].span);
    parsed
}
