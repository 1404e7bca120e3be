//! Ruby's `Regexp` on UTF-8, whose engine is Onigmo. The flag `m` lets `.` match a newline, and `^`
//! and `$` always mean a line.

mod classes;

use std::sync::LazyLock;

use super::common::{
    self, BACKSPACE, BAD_CODE, BAD_GROUP, BAD_NAME, ESCAPES, FlagChange, LAST_BACKSLASH,
    LOOK_AROUND, OPERATORS, TEXT_END, TEXT_START, USUAL, VERTICAL_SPACE,
};
use crate::base::charset::{CharSet, CodePoint, unicode};
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::syntax::assertions;
use crate::syntax::expr::Direction::Ahead;
use crate::syntax::flags::Flags;
use crate::syntax::parser::{
    self, After, Class, Dialect, Lexeme, Meanings, Member, Opening, Parsed, PatternCursor,
    Referent, Spellings, StringClass, Suffix, read_bracket,
};
use crate::syntax::rules::EngineRules;
use crate::syntax::shape::Counts;
use crate::syntax::tree::Sign::{self, Negative, Positive};
use crate::syntax::tree::{Node, NodeId, NodeKind, Repetition, Tree};

/// How it is kept among the flags that the pattern has a named group.
const HAS_NAMES: char = 'n';

const MAX_COUNT: u32 = 100_000;

const RUBY: Dialect = Dialect {
    tokens: &[LOOK_AROUND, SYNTAX, ESCAPES, OWN_ESCAPES, OPERATORS],
    bracket_tokens: &[BACKSPACE, IN_BRACKETS, ESCAPES, OWN_ESCAPES],
    skip,
    suffix,
    repeatable: &[After::Atom, After::Anchor, After::LookAhead, After::LookBehind, After::Repeat],
    check_repeat,
    check_behind,
    rules: EngineRules::RUBY,
    meaning: classes::meaning,
    folds_fully: true,
    ..USUAL
};

const SYNTAX: Spellings = &[
    ("(?:", Lexeme::Open(Opening::Plain)),
    ("(?>", Lexeme::Open(Opening::Atomic)),
    ("(?<", Lexeme::Read(|s| Ok(named_group(s, ">")))),
    ("(?'", Lexeme::Read(|s| Ok(named_group(s, "'")))),
    ("(?(", Lexeme::Refused("conditionals")),
    ("(?~", Lexeme::Refused("absence operators")),
    ("(?", Lexeme::Read(flag_group)),
    (
        "(",
        Lexeme::Read(|s| {
            Ok(Lexeme::Open(if has_names(s) { Opening::Plain } else { Opening::Capture }))
        }),
    ),
    ("[", Lexeme::StringBracket(bracket)),
    ("{", Lexeme::Read(count)),
    (
        ".",
        Lexeme::Set(
            |flags| if flags.has('m') { CharSet::ALL } else { CharSet::single('\n').complement() },
        ),
    ),
    ("^", Lexeme::Anchor(|_| common::start_of_nonempty_line())),
    ("$", Lexeme::Anchor(|_| assertions::line_edge(Ahead, &CharSet::single('\n')))),
    (r"\A", TEXT_START),
    (r"\z", TEXT_END),
    (r"\Z", Lexeme::Anchor(|_| common::last_line_end())),
    (r"\b", Lexeme::Anchor(|flags| assertions::word_boundary(&classes::boundary_word(flags)))),
    (r"\B", Lexeme::Anchor(|flags| assertions::not_word_boundary(&classes::boundary_word(flags)))),
    (r"\G", Lexeme::SearchStart),
    (
        r"\K",
        Lexeme::Read(|s| {
            Ok(if s.look_depth == 0 {
                Lexeme::MatchStart
            } else {
                Lexeme::Refused(r"look-arounds with \K")
            })
        }),
    ),
    (r"\R", Lexeme::LineBreak(VERTICAL_SPACE)),
    (r"\X", Lexeme::Refused("grapheme clusters")),
    (
        r"\k<",
        Lexeme::Read(|s| Ok(referent(s, ">", false).map_or_else(|other| other, Lexeme::Reference))),
    ),
    (
        r"\k'",
        Lexeme::Read(|s| Ok(referent(s, "'", false).map_or_else(|other| other, Lexeme::Reference))),
    ),
    (r"\g<", Lexeme::Read(|s| Ok(referent(s, ">", true).map_or_else(|other| other, Lexeme::Call)))),
    (r"\g'", Lexeme::Read(|s| Ok(referent(s, "'", true).map_or_else(|other| other, Lexeme::Call)))),
    (r"\p{", Lexeme::StringBracket(|s, meanings| lone_property(s, meanings, Positive))),
    (r"\P{", Lexeme::StringBracket(|s, meanings| lone_property(s, meanings, Negative))),
];

const IN_BRACKETS: Spellings = &[
    ("[:", Lexeme::Read(posix_class)),
    ("[", Lexeme::Bracket),
    ("&&", Lexeme::Intersection),
    (r"\p{", Lexeme::Read(|s| Ok(property(s, Positive)))),
    (r"\P{", Lexeme::Read(|s| Ok(property(s, Negative)))),
];

const OWN_ESCAPES: Spellings = &[
    (r"\a", Lexeme::char('\x07')),
    (r"\e", Lexeme::char('\x1B')),
    (r"\v", Lexeme::char('\x0B')),
    (r"\h", Lexeme::Class(Class::HexDigit, Positive)),
    (r"\H", Lexeme::Class(Class::HexDigit, Negative)),
    (r"\c", Lexeme::Read(control)),
    (r"\C-", Lexeme::Read(control)),
    (r"\C", BAD_CODE),
    (r"\M", BYTES),
    (r"\x", Lexeme::Read(|s| Ok(byte(s.number(16, 1..=2))))),
    (r"\u{", Lexeme::Read(braced_code)),
    (
        r"\u",
        Lexeme::Read(|s| {
            Ok(s.number(16, 4..=4).and_then(char::from_u32).map_or(BAD_CODE, Lexeme::char))
        }),
    ),
    (r"\", Lexeme::Read(other_escape)),
];

const BY_NUMBER: Lexeme =
    Lexeme::Invalid("no group has this number; beside a named group, none has any");
const BYTES: Lexeme = Lexeme::Refused("escapes for bytes above 127");

pub(crate) fn parse(text: &str, letters: &str, budget: &Budget) -> Result<Parsed> {
    let flags = Flags::given(letters, "ruby", "imx")?;
    let read = |flags| parser::parse(text, 0..text.len(), &RUBY, flags, budget);
    let is_named = |parsed: &Parsed| parsed.tree.group_names.iter().any(Option::is_some);
    // What a plain group is depends on the groups after it, too.
    let may_name = text.contains("(?'")
        || text.split("(?<").skip(1).any(|after| !after.starts_with(['=', '!']));
    let named = may_name.then(|| read(flags.with(&HAS_NAMES.to_string())));
    match named {
        Some(Ok(parsed)) if is_named(&parsed) => Ok(parsed),
        Some(Err(error)) => read(flags).ok().filter(|parsed| !is_named(parsed)).ok_or(error),
        _ => read(flags),
    }
}

fn skip(s: &mut PatternCursor) -> Result<()> {
    while !s.is_in_bracket() {
        if s.eat("(?#") {
            while !s.eat(")") {
                if s.take().ok_or_else(|| Error::syntax("unclosed comment"))? == '\\' {
                    check_comment(s.rest())?;
                    s.take();
                }
            }
        } else if s.flags.has('x') && s.eat("#") {
            s.take_while(|c| c != '\n').split('\\').skip(1).try_for_each(check_comment)?;
        } else if !s.flags.has('x')
            || s.take_if(|c| matches!(c, ' ' | '\t' | '\n' | '\r' | '\x0C')).is_none()
        {
            break;
        }
    }
    Ok(())
}

/// Ruby reads escapes for codes before its engine sees the pattern, even within comments.
fn check_comment(after_backslash: &str) -> Result<()> {
    match after_backslash.is_empty() || after_backslash.starts_with(|c| "uxcCM01234567".contains(c))
    {
        true => Err(Error::unsupported("an escape for a code within a comment is not supported")),
        false => Ok(()),
    }
}

/// `{2}?` is optional and not lazy, and only `?`, `*` and `+` can be possessive.
fn suffix(s: &mut PatternCursor) -> Result<Suffix> {
    let operator = &s.text()[s.span()];
    let is_count = operator.starts_with('{');
    Ok(if (!is_count || operator.contains(',')) && s.eat("?") {
        Suffix::Lazy
    } else if !is_count && s.eat("+") {
        Suffix::Possessive
    } else {
        Suffix::Greedy
    })
}

fn count<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let rest = s.rest();
    match common::counts(s, "}") {
        Some((Some(min), Some(max))) if min > max => {
            Ok(Lexeme::Refused("counts that are out of order"))
        }
        Some((min, max)) if min.or(max).is_some() => {
            common::repeat(min.unwrap_or(0), max, MAX_COUNT)
        }
        _ => {
            s.resume_at(rest);
            Ok(Lexeme::char('{'))
        }
    }
}

fn check_repeat(tree: &Tree, Repetition { body, counts, greed, .. }: Repetition) -> Result<()> {
    let is_simple = |counts: Counts| counts.min <= 1 && counts.max.is_none_or(|max| max == 1);
    let asserts = |node: &Node| node.looks_around() || matches!(node.kind, NodeKind::Reference(_));
    match tree[body].kind {
        // Onigmo merges the two, and then prefers other matches.
        NodeKind::Repeat(inner) if inner.greed != greed && is_simple(inner.counts) => {
            Err(Error::unsupported(
                "a greedy and a lazy repetition, one right around the other, are not supported",
            ))
        }
        _ if counts.min > 1
            && tree[body].shape.shortest == 0
            && tree.any_within(body, &asserts) =>
        {
            let error = Error::unsupported(
                "a required count of what may read nothing only at some places is not supported",
            );
            Err(error.with_help(
                "whether an empty round ends the loop depends on the size of the compiled pattern",
            ))
        }
        _ => Ok(()),
    }
}

fn check_behind(tree: &Tree, branches: &[NodeId], sign: Sign, _: Flags) -> Result<()> {
    let is_barred = |node: &Node| match node.kind {
        NodeKind::Group(..) => sign == Negative,
        NodeKind::Anchor(_) => matches!(&tree.source[node.span.range()], r"\z" | r"\Z"),
        NodeKind::Look(Ahead, ..) | NodeKind::Atomic(_) | NodeKind::Reference(_) => true,
        _ => false,
    };
    if branches.iter().any(|&branch| tree.any_within(branch, &is_barred)) {
        return Err(Error::syntax(
            r"in this syntax a look-behind holds no look-ahead, \z, atomic group or back-reference, and a negative one no group",
        ));
    }
    match branches {
        _ if branches.iter().all(|&branch| tree[branch].shape.is_rigid) => Ok(()),
        // A class with strings is a choice among them.
        [only]
            if tree.source[tree[*only].span.range()].ends_with([']', '}'])
                && tree.is_implied_choice(&tree[*only]) =>
        {
            Ok(())
        }
        // Some groups around them leave them the branches of the look-behind, and others do not.
        [only] if matches!(tree[*only].kind, NodeKind::Choice(_)) => Err(Error::unsupported(
            "a look-behind that is one group of different lengths is not supported",
        )),
        _ => Err(Error::syntax(
            "in this syntax each branch of a look-behind must have a fixed length",
        )),
    }
}

/// With a named group anywhere, the plain ones do not capture.
fn has_names(s: &PatternCursor) -> bool {
    s.flags.has(HAS_NAMES)
}

fn named_group<'t>(s: &mut PatternCursor<'t>, closing: &str) -> Lexeme<'t> {
    static FIRST: LazyLock<CharSet> = LazyLock::new(|| unicode::WORD.difference(&unicode::DIGIT));
    match s.take_through(closing) {
        Some(name) if common::is_name(name, &FIRST, &unicode::WORD) => {
            Lexeme::Open(Opening::Named(s.name(name)))
        }
        Some(name) if !name.is_empty() && !name.starts_with(|c: char| c.is_ascii_digit()) => {
            Lexeme::Refused("names with other than word characters")
        }
        _ => BAD_NAME,
    }
}

/// The group that a back-reference or a call names, or else the lexeme that objects to it.
fn referent<'t>(
    s: &mut PatternCursor<'t>,
    closing: &str,
    is_call: bool,
) -> Result<Referent, Lexeme<'t>> {
    let Some(name) = s.take_through(closing) else { return Err(BAD_NAME) };
    let number = match (name.as_bytes().first(), name.parse::<i32>()) {
        (_, Ok(0)) if is_call => return Err(Lexeme::Refused("recursive patterns")),
        (Some(b'+'), Ok(ahead)) if is_call => s.groups.checked_add_signed(ahead),
        (Some(b'-'), Ok(back)) => (s.groups + 1).checked_add_signed(back),
        (Some(b'0'..=b'9'), Ok(number)) => u32::try_from(number).ok(),
        _ if name.contains(['+', '-']) => {
            return Err(Lexeme::Refused("back-references with a level"));
        }
        _ if !is_call && !s.has_name(name) => {
            return Err(Lexeme::Invalid("this refers to no group that begins before it"));
        }
        _ => return Ok(Referent::Name(s.refer_to(name))),
    };
    number.filter(|_| !has_names(s)).map(Referent::Number).ok_or(BY_NUMBER)
}

fn flag_group<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let rest = s.rest();
    let Some(change) = FlagChange::read(s, "imxadu") else {
        let has_hyphens =
            rest.trim_start_matches(|c| "imxadu-".contains(c)).starts_with([':', ')']);
        return Ok(if has_hyphens {
            Lexeme::Refused("flags with several hyphens")
        } else {
            BAD_GROUP
        });
    };
    if change.off.map_or(change.on.is_empty(), |off| off.contains(['a', 'd', 'u'])) {
        return Ok(BAD_GROUP);
    }
    // Of the three ranges for classes, the last one given counts.
    let mut flags = s.flags.with(change.on).without(change.off.unwrap_or(""));
    if let Some(range) = change.on.matches(['a', 'd', 'u']).next_back() {
        flags = flags.without("adu").with(range);
    }
    Ok(Lexeme::Open(if change.opens_group {
        Opening::Flagged(flags)
    } else {
        Opening::FlaggedRest(flags)
    }))
}

/// Case is folded once the whole bracket is known, so it is read without. Classes that are ASCII
/// take no part in pairing ASCII with the rest, which a second reading without them tells.
fn bracket<'t>(s: &mut PatternCursor<'t>, meanings: &mut Meanings<'t, '_>) -> Result<StringClass> {
    let (flags, rest) = (s.flags, s.rest());
    let sign = if rest.starts_with('^') { Negative } else { Positive };
    let mut read = |letters: &str| {
        s.resume_at(rest);
        s.flags = flags.without("i").with(letters);
        let set = read_bracket(&RUBY, s, meanings);
        s.flags = flags;
        set.map(|set| sign.apply(set))
    };
    let members = read("")?;
    let crossing =
        if flags.has('i') { read(classes::WITHOUT_ASCII_CLASSES)? } else { CharSet::EMPTY };
    classes::finished(members, &crossing, sign, flags)
}

fn lone_property<'t>(
    s: &mut PatternCursor<'t>,
    meanings: &mut Meanings<'t, '_>,
    sign: Sign,
) -> Result<StringClass> {
    let Lexeme::Class(class, sign) = property(s, sign) else {
        return Err(Error::syntax("unclosed Unicode property"));
    };
    let flags = s.flags.without("i");
    let members = meanings.of(Member::Class(class, Positive), flags)?;
    let crossing =
        meanings.of(Member::Class(class, Positive), flags.with(classes::WITHOUT_ASCII_CLASSES))?;
    classes::finished(members, &crossing, sign, s.flags)
}

fn property<'t>(s: &mut PatternCursor<'t>, sign: Sign) -> Lexeme<'t> {
    s.resume_at(&s.text()[s.offset() - "{".len()..]);
    common::property(s, sign)
}

fn posix_class<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let rest = s.rest();
    let name = s.take_while(|c| c.is_ascii_lowercase() || c == '^');
    if common::is_posix_class(name.strip_prefix('^').unwrap_or(name)) && s.eat(":]") {
        return Ok(common::posix_class(name));
    }
    s.resume_at(rest);
    Ok(Lexeme::Refused("nested brackets that begin with a colon and name no POSIX class"))
}

fn control<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    Ok(match s.take_if(|c| c.is_ascii()) {
        Some('\\') => Lexeme::Refused(r"escapes after \c"),
        Some(c) => Lexeme::Char(CodePoint::from(c) & 0x1F),
        None => BAD_CODE,
    })
}

fn byte<'t>(value: Option<u32>) -> Lexeme<'t> {
    value.map_or(BAD_CODE, |value| if value < 0x80 { Lexeme::Char(value) } else { BYTES })
}

fn braced_code<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let is_space = |c| matches!(c, '\t'..='\r' | ' ');
    s.take_while(is_space);
    let code = s.number(16, 1..=6).and_then(char::from_u32);
    let has_more =
        !s.take_while(is_space).is_empty() && s.peek().is_some_and(|c| c.is_ascii_hexdigit());
    Ok(if has_more {
        Lexeme::Refused(r"several characters in one \u{...}")
    } else {
        code.filter(|_| s.eat("}")).map_or(BAD_CODE, Lexeme::char)
    })
}

/// Up to 9, or up to the number of groups so far, a number is a back-reference.
fn other_escape<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let rest = s.rest();
    let number = if s.is_in_bracket() || rest.starts_with('0') { None } else { s.decimal() };
    if let Some(number) = number.filter(|&number| number < 10 || number <= s.groups) {
        return Ok(if has_names(s) { BY_NUMBER } else { common::numbered_reference(number) });
    }
    s.resume_at(rest);
    if let Some(code) = s.number(8, 1..=3) {
        return Ok(byte(Some(code)));
    }
    let c = s.take();
    if c.is_some_and(|c| c.is_ascii_alphanumeric()) {
        s.mark_stray();
    }
    Ok(c.map_or(LAST_BACKSLASH, Lexeme::char))
}
