//! PCRE2 in UTF mode, with a line feed as the newline. The flags are PHP's letters for its
//! options, so `u` is UCP.

mod classes;
mod extended;
mod groups;

use self::groups::{EXTENDED_MORE, GROUPS, VERBS};
use super::common::{
    self, BACKSPACE, BAD_CODE, BAD_ESCAPE, BAD_GROUP, ESCAPES, LAST_BACKSLASH, LOOK_AROUND,
    OPERATORS, SPACES, TEXT_END, TEXT_START, USUAL, VERTICAL_SPACE,
};
use crate::base::charset::{CharSet, CodePoint};
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::syntax::assertions;
use crate::syntax::expr::Direction::{Ahead, Behind};
use crate::syntax::expr::Expr;
use crate::syntax::flags::{Flags, Version};
use crate::syntax::parser::{
    self, Class, Dialect, Lexeme, Opening, Parsed, PatternCursor, Spellings, Suffix,
};
use crate::syntax::rules::EngineRules;
use crate::syntax::shape::Shape;
use crate::syntax::tree::Sign::{self, Negative, Positive};
use crate::syntax::tree::{NodeId, NodeKind, Tree};

const MAX_COUNT: u32 = 0xFFFF;
const LONGEST_VARYING: u64 = 255;

const PCRE: Dialect = Dialect {
    tokens: &[
        LOOK_AROUND,
        EXTENDED_CLASS,
        GROUPS,
        VERBS,
        SYNTAX,
        ESCAPES,
        SPACES,
        OWN_ESCAPES,
        OPERATORS,
    ],
    bracket_tokens: &[BACKSPACE, IN_BRACKETS, ESCAPES, SPACES, OWN_ESCAPES],
    skip,
    suffix,
    rules: EngineRules::PCRE,
    check_behind,
    caseless_reference: |c, flags| classes::folded(CharSet::single(c), flags),
    meaning: classes::meaning,
    check_bracket: classes::check_bracket,
    ..USUAL
};

const EXTENDED_CLASS: Spellings = &[(
    "(?[",
    Lexeme::Read(|s| {
        Ok(if s.flags.since(1045) {
            Lexeme::OwnBracket(|s, meanings| extended::read(&PCRE, s, meanings))
        } else {
            BAD_GROUP
        })
    }),
)];

const SYNTAX: Spellings = &[
    ("(", Lexeme::Read(unnamed_group)),
    ("{", Lexeme::Read(count)),
    ("^", Lexeme::Anchor(caret)),
    ("$", Lexeme::Anchor(dollar)),
    (
        "[[:<:]]",
        Lexeme::Anchors([word_boundary, |flags| assertions::next_to(Ahead, &classes::word(flags))]),
    ),
    (
        "[[:>:]]",
        Lexeme::Anchors([word_boundary, |flags| {
            assertions::next_to(Behind, &classes::word(flags))
        }]),
    ),
    ("[", Lexeme::Read(bracket)),
    (r"\A", TEXT_START),
    (r"\G", Lexeme::SearchStart),
    (r"\z", TEXT_END),
    (r"\Z", Lexeme::Anchor(|_| common::last_line_end())),
    (r"\b", Lexeme::Anchor(word_boundary)),
    (r"\B", Lexeme::Anchor(|flags| assertions::not_word_boundary(&classes::word(flags)))),
    (r"\K", Lexeme::Read(keep)),
    (r"\N", Lexeme::Read(not_newline)),
    (r"\R", Lexeme::LineBreak(VERTICAL_SPACE)),
    (r"\X", Lexeme::Refused("grapheme clusters")),
    (r"\C", Lexeme::Refused("single code units")),
    (r"\g<", Lexeme::Read(|s| Ok(groups::call(s, ">")))),
    (r"\g'", Lexeme::Read(|s| Ok(groups::call(s, "'")))),
    (r"\g", Lexeme::Read(groups::reference)),
    (r"\k<", Lexeme::Read(|s| Ok(common::named_reference(s, ">")))),
    (r"\k'", Lexeme::Read(|s| Ok(common::named_reference(s, "'")))),
    (r"\k{", Lexeme::Read(|s| Ok(groups::braced_reference(s)))),
];

const IN_BRACKETS: Spellings = &[
    ("[", Lexeme::Read(|s| Ok(posix_item(s).unwrap_or(Lexeme::char('['))))),
    (r"\N", Lexeme::Read(|s| Ok(named_code(s).unwrap_or(BAD_ESCAPE)))),
    (r"\g", Lexeme::char('g')),
    (r"\k", Lexeme::Read(|s| Ok(if s.flags.since(1045) { Lexeme::char('k') } else { BAD_ESCAPE }))),
];

const OWN_ESCAPES: Spellings = &[
    (r"\a", Lexeme::char('\x07')),
    (r"\e", Lexeme::char('\x1B')),
    (r"\p", Lexeme::Read(|s| Ok(property(s, Positive)))),
    (r"\P", Lexeme::Read(|s| Ok(property(s, Negative)))),
    (r"\c", Lexeme::Read(control)),
    (r"\o{", Lexeme::Read(|s| Ok(braced_code(s, 8)))),
    (r"\x{", Lexeme::Read(|s| Ok(braced_code(s, 16)))),
    (r"\x", Lexeme::Read(|s| Ok(common::code(s.number(16, usize::from(s.flags.since(1045))..=2))))),
    (r"\", Lexeme::Read(other_escape)),
];

pub(crate) fn parse(
    text: &str,
    letters: &str,
    version: Version,
    budget: &Budget,
) -> Result<Parsed> {
    let known = if version >= 1043 { "imnrsuxADJU" } else { "imnsuxADJU" };
    let flags = Flags::given(letters, "pcre", known)?.in_version(version);
    let parsed = parser::parse(text, 0..text.len(), &PCRE, flags, budget)?;
    Ok(if flags.has('A') { common::anchored(parsed) } else { parsed })
}

fn skip(s: &mut PatternCursor) -> Result<()> {
    const IGNORED: &str = "\t\n\x0B\x0C\r \u{85}\u{200E}\u{200F}\u{2028}\u{2029}";
    loop {
        let unread = s.rest().len();
        if s.eat(r"\E") {
            s.is_quoting = false;
        } else if s.is_quoting {
            return Ok(());
        } else if s.eat(r"\Q") {
            s.is_quoting = true;
        } else if s.is_in_bracket() {
            let ignores_blanks = s.flags.has(EXTENDED_MORE);
            s.take_while(|c| ignores_blanks && matches!(c, ' ' | '\t'));
        } else if s.eat("(?#") {
            s.take_through(")").ok_or_else(|| Error::syntax("unclosed comment"))?;
        } else if s.flags.has('x') && s.eat("#") {
            s.take_while(|c| c != '\n');
        } else if s.flags.has('x') {
            s.take_while(|c| IGNORED.contains(c));
        }
        if s.rest().len() == unread {
            return Ok(());
        }
    }
}

fn suffix(s: &mut PatternCursor) -> Result<Suffix> {
    skip(s)?;
    let suffix = if s.is_quoting { None } else { s.take_if(|c| matches!(c, '+' | '?')) };
    Ok(match suffix {
        Some('+') => Suffix::Possessive,
        _ if suffix.is_some() != s.flags.has('U') => Suffix::Lazy,
        _ => Suffix::Greedy,
    })
}

fn count<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    counts(s).map_or(Ok(Lexeme::char('{')), |(min, max)| common::repeat(min, max, MAX_COUNT))
}

/// Reads the rest of a count, or else nothing. From 10.43 on it may have blanks, and lack its first number.
fn counts(s: &mut PatternCursor) -> Option<(u32, Option<u32>)> {
    let rest = s.rest();
    let number = |s: &mut PatternCursor| {
        groups::skip_blanks(s);
        let number = s.decimal();
        groups::skip_blanks(s);
        number
    };
    let min = number(s);
    let max = if s.eat(",") { number(s) } else { min };
    if (min.is_some() || max.is_some() && s.flags.since(1043)) && s.eat("}") {
        return Some((min.unwrap_or(0), max));
    }
    s.resume_at(rest);
    None
}

/// Until 10.43 each branch must be rigid. Since then one that varies must be short.
fn check_behind(tree: &Tree, branches: &[NodeId], _: Sign, flags: Flags) -> Result<()> {
    let shapes = || branches.iter().map(|&branch| tree[branch].shape);
    let is_fixed = |shape: Shape| {
        shape.longest <= MAX_COUNT.into()
            && (shape.is_rigid || flags.since(1043) && shape.has_one_length())
    };
    let is_short = || flags.since(1043) && shapes().all(|shape| shape.longest <= LONGEST_VARYING);
    if (shapes().all(is_fixed) || is_short())
        && !branches.iter().any(|&branch| is_unbounded(tree, branch))
    {
        return Ok(());
    }
    Err(Error::syntax(match flags.since(1043) {
        true => format!(
            "in this syntax a look-behind whose length varies may be at most {LONGEST_VARYING} characters long"
        ),
        false => format!(
            "in this syntax each branch of a look-behind must have a fixed length, of at most {MAX_COUNT}"
        ),
    }))
}

/// Whether a count has no bound, even of something that reads nothing. A look-ahead may have any.
fn is_unbounded(tree: &Tree, node: NodeId) -> bool {
    match tree[node].kind {
        _ if tree[node].shape.is_rigid => false,
        NodeKind::Repeat(repetition) if repetition.counts.max.is_none() => true,
        _ => tree.below(&tree[node]).iter().any(|&part| is_unbounded(tree, part)),
    }
}

fn word_boundary(flags: Flags) -> Expr {
    assertions::word_boundary(&classes::word(flags))
}

/// From 10.45 on, blanks may stand before the `^` of a property.
fn property<'t>(s: &mut PatternCursor<'t>, sign: Sign) -> Lexeme<'t> {
    match common::property(s, sign) {
        Lexeme::Class(Class::Property(name), own) if own == sign && s.flags.since(1045) => {
            match name
                .trim_start_matches(['\t', '\n', '\x0B', '\x0C', '\r', ' ', '-', '_'])
                .strip_prefix('^')
            {
                Some(name) => Lexeme::Class(Class::Property(name), sign.flipped()),
                None => Lexeme::Class(Class::Property(name), sign),
            }
        }
        lexeme => lexeme,
    }
}

fn unnamed_group<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    Ok(Lexeme::Open(if s.flags.has('n') { Opening::Plain } else { Opening::Capture }))
}

fn caret(flags: Flags) -> Expr {
    if flags.has('m') { common::start_of_nonempty_line() } else { assertions::text_edge(Behind) }
}

fn dollar(flags: Flags) -> Expr {
    match flags.has('m') || flags.has('D') {
        true => common::edge(Ahead, flags, "\n"),
        false => common::last_line_end(),
    }
}

/// `\K` moves the start of what is reported, and has no say in whether there is a match.
fn keep<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    Ok(match s.look_depth {
        0 => Lexeme::MatchStart,
        _ => Lexeme::Invalid(r"\K cannot stand in a look-around"),
    })
}

fn not_newline<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let rest = s.rest();
    if let Some(code) = named_code(s) {
        return Ok(code);
    } else if s.eat("{") && counts(s).is_none() {
        return Ok(BAD_ESCAPE);
    }
    s.resume_at(rest);
    Ok(Lexeme::Set(|_| CharSet::single('\n').complement()))
}

/// Reads the `{U+61}` after `\N`, or else nothing.
fn named_code<'t>(s: &mut PatternCursor<'t>) -> Option<Lexeme<'t>> {
    let rest = s.rest();
    if s.eat("{") {
        groups::skip_blanks(s);
        if s.eat("U+") {
            return Some(braced_code(s, 16));
        }
    }
    s.resume_at(rest);
    None
}

fn bracket<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    Ok(match posix_item(s) {
        Some(_) => Lexeme::Invalid("a POSIX class must stand within brackets, as in [[:alpha:]]"),
        None => Lexeme::Bracket,
    })
}

/// Reads the rest of `[:name:]`, `[.name.]` or `[=name=]`, or else nothing.
fn posix_item<'t>(s: &mut PatternCursor<'t>) -> Option<Lexeme<'t>> {
    let rest = s.rest();
    let mark = rest.bytes().next().filter(|mark| b":.=".contains(mark))?;
    let mut end = 1;
    loop {
        end += match *rest.as_bytes().get(end..end + 2)? {
            [b'\\', b']' | b'\\'] => 2,
            [b'[', second] if second == mark => return None,
            [b']', _] => return None,
            [first, b']'] if first == mark => break,
            _ => 1,
        };
    }
    s.resume_at(&rest[end + 2..]);
    Some(match mark {
        b':' => common::posix_class(&rest[1..end]),
        _ => Lexeme::Invalid("PCRE2 has no collating elements"),
    })
}

fn control<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let c = s.take_if(|c| matches!(c, ' '..='~'));
    Ok(c.map_or(BAD_CODE, |c| Lexeme::Char(CodePoint::from(c.to_ascii_uppercase()) ^ 0x40)))
}

fn braced_code<'t>(s: &mut PatternCursor<'t>, radix: u32) -> Lexeme<'t> {
    groups::skip_blanks(s);
    let code = s.number(radix, 1..=usize::MAX).and_then(char::from_u32);
    groups::skip_blanks(s);
    code.filter(|_| s.eat("}")).map_or(BAD_CODE, Lexeme::char)
}

fn other_escape<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let rest = s.rest();
    let number = if s.is_in_bracket() || rest.starts_with('0') { None } else { s.decimal() };
    if let Some(number) =
        number.filter(|&n| n < 10 || rest.starts_with(['8', '9']) || n <= s.groups)
    {
        return Ok(common::numbered_reference(number));
    }
    s.resume_at(rest);
    if let Some(code) = s.number(8, 1..=3) {
        return Ok(Lexeme::Char(code));
    }
    Ok(match s.take() {
        Some(c) if c.is_ascii_alphabetic() => BAD_ESCAPE,
        Some(c) => Lexeme::char(c),
        None => LAST_BACKSLASH,
    })
}
