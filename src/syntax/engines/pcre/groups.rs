//! The groups of PCRE2, with the flags, verbs, calls and back-references that go with them.

use std::sync::LazyLock;

use super::classes::ASCII_OPTIONS;
use crate::base::charset::{CharSet, unicode};
use crate::base::error::Result;
use crate::syntax::engines::common::{self, BAD_ESCAPE, BAD_GROUP, BAD_NAME, FlagChange};
use crate::syntax::expr::Direction::{Ahead, Behind};
use crate::syntax::expr::Expr;
use crate::syntax::parser::{After, Lexeme, Opening, PatternCursor, Referent, Spellings};
use crate::syntax::tree::GroupNumber;
use crate::syntax::tree::Sign::{Negative, Positive};

/// How `(?xx)`, which also ignores blanks within brackets, is kept among the flags.
pub(super) const EXTENDED_MORE: char = 'X';

const RECURSION: Lexeme = Lexeme::Refused("recursive patterns");

pub(super) const GROUPS: Spellings = &[
    ("(?>", Lexeme::Open(Opening::Atomic)),
    ("(?|", Lexeme::Open(Opening::BranchReset)),
    ("(?*", Lexeme::Open(Opening::Look(Ahead, Positive))),
    ("(?<*", Lexeme::Open(Opening::Look(Behind, Positive))),
    ("(?<", Lexeme::Read(|s| named_group(s, ">"))),
    ("(?P<", Lexeme::Read(|s| named_group(s, ">"))),
    ("(?'", Lexeme::Read(|s| named_group(s, "'"))),
    ("(?P=", Lexeme::Read(|s| Ok(common::named_reference(s, ")")))),
    ("(?P>", Lexeme::Read(|s| Ok(call(s, ")")))),
    ("(?&", Lexeme::Read(|s| Ok(call(s, ")")))),
    ("(?(DEFINE)", Lexeme::Open(Opening::Definitions)),
    ("(?R)", RECURSION),
    ("(?(", Lexeme::Refused("conditionals")),
    ("(?C", Lexeme::Refused("callouts")),
    ("(?", Lexeme::Read(flag_group)),
];

/// It asks for what holds here anyway, or changes only the speed.
const IDLE_OPTION: Lexeme = Lexeme::Read(|s| Ok(leading_option(s, "")));

pub(super) const VERBS: Spellings = &[
    ("(*pla:", Lexeme::Open(Opening::Look(Ahead, Positive))),
    ("(*nla:", Lexeme::Open(Opening::Look(Ahead, Negative))),
    ("(*plb:", Lexeme::Open(Opening::Look(Behind, Positive))),
    ("(*nlb:", Lexeme::Open(Opening::Look(Behind, Negative))),
    ("(*positive_lookahead:", Lexeme::Open(Opening::Look(Ahead, Positive))),
    ("(*negative_lookahead:", Lexeme::Open(Opening::Look(Ahead, Negative))),
    ("(*positive_lookbehind:", Lexeme::Open(Opening::Look(Behind, Positive))),
    ("(*negative_lookbehind:", Lexeme::Open(Opening::Look(Behind, Negative))),
    ("(*atomic:", Lexeme::Open(Opening::Atomic)),
    ("(*F)", Lexeme::Anchor(|_| Expr::NOTHING)),
    ("(*FAIL)", Lexeme::Anchor(|_| Expr::NOTHING)),
    ("(*UCP)", Lexeme::Read(|s| Ok(leading_option(s, "u")))),
    (
        "(*CASELESS_RESTRICT)",
        Lexeme::Read(|s| Ok(if s.flags.since(1045) { leading_option(s, "r") } else { BAD_GROUP })),
    ),
    ("(*UTF)", IDLE_OPTION),
    ("(*UTF8)", IDLE_OPTION),
    ("(*LF)", IDLE_OPTION),
    ("(*BSR_UNICODE)", IDLE_OPTION),
    ("(*NO_JIT)", IDLE_OPTION),
    ("(*NO_AUTO_POSSESS)", IDLE_OPTION),
    ("(*NO_DOTSTAR_ANCHOR)", IDLE_OPTION),
    ("(*NO_START_OPT)", IDLE_OPTION),
    ("(*", Lexeme::Read(other_verb)),
];

/// From 10.43 on, blanks may stand just within braces.
pub(super) fn skip_blanks(s: &mut PatternCursor) {
    let may_skip = s.flags.since(1043);
    s.take_while(|c| may_skip && matches!(c, ' ' | '\t'));
}

/// A number, which with a sign counts from here. `Some(None)` if it leads to no group.
fn group_number(s: &mut PatternCursor) -> Option<Option<GroupNumber>> {
    let rest = s.rest();
    Some(match (s.take_if(|c| matches!(c, '+' | '-')), s.decimal()) {
        (_, None) => {
            s.resume_at(rest);
            return None;
        }
        (None, number) => number,
        (Some(_), Some(0)) => None,
        (Some('+'), Some(ahead)) => s.groups.checked_add(ahead),
        (Some(_), Some(back)) => (s.groups + 1).checked_sub(back).filter(|&number| number > 0),
    })
}

/// What follows `\g`: a number, or in braces also a name.
pub(super) fn reference<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let is_braced = s.eat("{");
    if is_braced {
        skip_blanks(s);
    }
    let number = match group_number(s) {
        None if is_braced => return Ok(braced_reference(s)),
        number => number.flatten().filter(|&number| number > 0),
    };
    if is_braced {
        skip_blanks(s);
    }
    Ok(number.filter(|_| !is_braced || s.eat("}")).map_or(BAD_ESCAPE, common::numbered_reference))
}

pub(super) fn braced_reference<'t>(s: &mut PatternCursor<'t>) -> Lexeme<'t> {
    let blanks: &[char] = if s.flags.since(1043) { &[' ', '\t'] } else { &[] };
    s.take_through("}").map_or(BAD_NAME, |name| {
        Lexeme::Reference(Referent::Name(s.refer_to(name.trim_matches(blanks))))
    })
}

/// A call by the number or the name that stands before `closing`.
pub(super) fn call<'t>(s: &mut PatternCursor<'t>, closing: &str) -> Lexeme<'t> {
    let is_by_name = s.text()[s.span()].ends_with(['&', '>']);
    let callee = match (!is_by_name).then(|| group_number(s)).flatten() {
        Some(Some(0)) => return RECURSION,
        Some(number) => number.map(Referent::Number),
        None => Some(s.take_while(|c| c.is_alphanumeric() || c == '_'))
            .map(|name| Referent::Name(s.refer_to(name))),
    };
    match callee {
        _ if closing == ")" && s.peek() == Some('(') => Lexeme::Refused("calls that return groups"),
        Some(callee) if s.eat(closing) => Lexeme::Call(callee),
        _ => Lexeme::Invalid("malformed call of a group"),
    }
}

fn named_group<'t>(s: &mut PatternCursor<'t>, closing: &str) -> Result<Lexeme<'t>> {
    static FIRST: LazyLock<CharSet> = LazyLock::new(|| unicode::class(r"[\p{L}_]"));
    static LATER: LazyLock<CharSet> = LazyLock::new(|| unicode::class(r"[\p{L}\d_]"));
    let most_bytes = if s.flags.since(1044) { 128 } else { 32 };
    let is_valid = |name: &&str| name.len() <= most_bytes && common::is_name(name, &FIRST, &LATER);
    let Some(name) = s.take_through(closing).filter(is_valid) else { return Ok(BAD_NAME) };
    if s.reset_depth > 0 {
        return Ok(Lexeme::Refused("named groups within (?|...)"));
    }
    let name = if s.flags.has('J') { s.name(name) } else { s.new_name(name)? };
    Ok(Lexeme::Open(Opening::Named(name)))
}

fn flag_group<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    if s.rest().trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit()) {
        return Ok(call(s, ")"));
    }
    let resets = s.eat("^");
    let letters = if s.flags.since(1043) { "imnsxJUraDSWPT" } else { "imnsxJU" };
    let change = FlagChange::read(s, letters).filter(|change| !resets || change.off.is_none());
    let Some(change) = change else { return Ok(BAD_GROUP) };
    let (Some(on), Some(off)) = (spelled_out(change.on), spelled_out(change.off.unwrap_or("")))
    else {
        return Ok(BAD_GROUP);
    };
    let mut flags = if resets { s.flags.without("imnrsx") } else { s.flags };
    let more = EXTENDED_MORE.to_string();
    if on.contains("xx") && !off.contains('x') {
        flags = flags.with(&more);
    } else if resets || off.contains('x') || on.contains('x') {
        flags = flags.without(&more);
    }
    Ok(FlagChange { on: &on, off: Some(&off), ..change }.applied_to(flags))
}

/// The letters with each `a`, and any capital after it, as the flags that they stand for.
fn spelled_out(letters: &str) -> Option<String> {
    let own =
        |capital| ASCII_OPTIONS.iter().find(|option| option.0 == capital).map(|option| option.1);
    let mut flags = String::new();
    let mut letters = letters.chars().peekable();
    while let Some(letter) = letters.next() {
        match (letter, letters.next_if(|&next| letter == 'a' && own(next).is_some())) {
            ('a', Some('P')) => flags.push_str("PT"),
            ('a', Some(capital)) => flags.extend(own(capital)),
            ('a', None) => flags.extend(ASCII_OPTIONS.map(|option| option.1)),
            _ if own(letter).is_some() => return None,
            _ => flags.push(letter),
        }
    }
    Some(flags)
}

fn leading_option<'t>(s: &PatternCursor<'t>, letters: &str) -> Lexeme<'t> {
    let last_opening = s.before().rfind('(').map_or("", |at| &s.before()[at..]);
    let follows_option =
        s.after == After::Setting && last_opening.starts_with("(*") && last_opening.ends_with(')');
    match s.before().is_empty() || follows_option {
        true => Lexeme::Setting(s.flags.with(letters)),
        false => Lexeme::Invalid("this option must stand at the start of the pattern"),
    }
}

fn other_verb<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    Ok(match s.take_while(|c| c.is_ascii_alphabetic() || matches!(c, '_' | ':')) {
        "" => Lexeme::Invalid("there is nothing to repeat"),
        _ => Lexeme::Refused("backtracking verbs, script runs and (*...) options"),
    })
}
