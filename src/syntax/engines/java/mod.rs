//! Java's `java.util.regex`. The flags are the letters that stand within a pattern.

mod classes;

use super::common::{
    self, BAD_CODE, BAD_ESCAPE, BAD_GROUP, BAD_NAME, ESCAPES, FlagChange, LAST_BACKSLASH,
    LOOK_AROUND, OPERATORS, SPACES, TEXT_END, TEXT_START, USUAL, VERTICAL_SPACE,
};
use crate::base::charset::{CharSet, CodePoint};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Budget;
use crate::syntax::assertions;
use crate::syntax::expr::Direction::{Ahead, Behind};
use crate::syntax::expr::Expr;
use crate::syntax::flags::{Flags, Version};
use crate::syntax::parser::{
    self, After, Class, ClassHyphen, Dialect, Lexeme, Opening, Parsed, PatternCursor, Referent,
    Spellings, Suffix,
};
use crate::syntax::rules::EngineRules;
use crate::syntax::tree::Sign::{self, Negative, Positive};
use crate::syntax::tree::{Node, NodeId, NodeKind, Repetition, Tree};

const FLAG_LETTERS: &str = "dimsuxU";
const MAX_COUNT: u32 = i32::MAX as u32;

const JAVA: Dialect = Dialect {
    tokens: &[LOOK_AROUND, SYNTAX, ESCAPES, SPACES, OWN_ESCAPES, OPERATORS],
    bracket_tokens: &[IN_BRACKETS, ESCAPES, SPACES, OWN_ESCAPES],
    skip,
    suffix,
    repeatable: &[After::Atom, After::Anchor, After::LookAhead, After::LookBehind],
    check_repeat,
    check_behind,
    rules: EngineRules::JAVA,
    class_hyphen: ClassHyphen::StartsAfresh,
    meaning: classes::meaning,
    caseless_reference: classes::caseless,
    ..USUAL
};

const SYNTAX: Spellings = &[
    ("(?>", Lexeme::Open(Opening::Atomic)),
    ("(?<", Lexeme::Read(named_group)),
    ("(?", Lexeme::Read(flag_group)),
    ("{", Lexeme::Read(count)),
    (".", Lexeme::Set(|flags| common::dot(flags, line_ends(flags)))),
    ("^", Lexeme::Anchor(caret)),
    ("$", Lexeme::Anchor(|flags| dollar(flags, flags.has('m')))),
    (r"\A", TEXT_START),
    (r"\z", TEXT_END),
    (r"\Z", Lexeme::Anchor(|flags| dollar(flags, false))),
    (r"\b{g}", Lexeme::Refused("grapheme clusters")),
    (r"\X", Lexeme::Refused("grapheme clusters")),
    (r"\b", Lexeme::Anchor(|flags| Expr::look(Ahead, classes::boundary(flags)))),
    (r"\B", Lexeme::Anchor(|flags| Expr::look_not(Ahead, classes::boundary(flags)))),
    (r"\G", Lexeme::Refused(r"anchors at the end of the last match, \G,")),
    (r"\R", Lexeme::Read(line_break)),
    (r"\k<", Lexeme::Read(named_reference)),
];

const IN_BRACKETS: Spellings = &[
    ("[", Lexeme::Bracket),
    ("&&", Lexeme::Intersection),
    (r"\v-", Lexeme::Refused(r"ranges with \v")),
    (r"\v", Lexeme::Read(vertical_space)),
];

const OWN_ESCAPES: Spellings = &[
    (r"\a", Lexeme::char('\x07')),
    (r"\e", Lexeme::char('\x1B')),
    (r"\c", Lexeme::Read(control)),
    (r"\0", Lexeme::Read(|s| Ok(octal(s)))),
    (r"\x{", Lexeme::Read(|s| Ok(common::code(common::braced_number(s, 16))))),
    (r"\x", Lexeme::Read(|s| Ok(common::code(s.number(16, 2..=2))))),
    (r"\u", Lexeme::Read(|s| Ok(common::code(common::surrogate_escape(s))))),
    (r"\N{", Lexeme::Read(named_character)),
    (r"\p", Lexeme::Read(|s| Ok(property(s, Positive)))),
    (r"\P", Lexeme::Read(|s| Ok(property(s, Negative)))),
    (r"\", Lexeme::Read(other_escape)),
];

pub(crate) fn parse(
    text: &str,
    letters: &str,
    version: Version,
    budget: &Budget,
) -> Result<Parsed> {
    let flags = Flags::given(letters, "java", FLAG_LETTERS)?.in_version(version);
    let flags = if flags.has('U') { flags.with("u") } else { flags };
    let parsed = parser::parse(text, 0..text.len(), &JAVA, flags, budget);
    // Java drops these from the middle of a token, where the table does not look for them.
    let may_split_token = |error: &Error| {
        let rest = error.span().and_then(|span| text.get(span.start.saturating_sub(1)..));
        let has_comments = flags.has('x') || text.contains("(?") && text.contains('x');
        rest.is_some_and(|rest| {
            rest.contains(r"\Q") || has_comments && rest.contains(|c| is_space(c) || c == '#')
        })
    };
    parsed.map_err(|error| match (error.kind(), error.span()) {
        (ErrorKind::Syntax, Some(span)) if may_split_token(&error) => Error::unsupported(format!(
            "{}, unless white space or a quotation splits a token, which is not supported",
            error.message()
        ))
        .at(text, span),
        _ => error,
    })
}

fn is_space(c: char) -> bool {
    matches!(c, '\t'..='\r' | ' ')
}

fn line_ends(flags: Flags) -> &'static str {
    if flags.has('d') { "\n" } else { "\n\r\u{85}\u{2028}\u{2029}" }
}

fn skip(s: &mut PatternCursor) -> Result<()> {
    let start = s.offset();
    loop {
        let unread = s.rest().len();
        if s.is_quoting {
            s.is_quoting = !s.eat(r"\E");
        } else if s.eat(r"\Q") {
            s.is_quoting = true;
        } else if s.flags.has('x') && s.eat("#") {
            let ends = line_ends(s.flags);
            if s.take_while(|c| !ends.contains(c) && c != '\0').contains(r"\Q") {
                return Err(Error::unsupported(r"\Q within a comment is not supported"));
            }
        } else if s.flags.has('x') {
            s.take_while(is_space);
        }
        if s.rest().len() == unread {
            break;
        }
    }
    if s.offset() > start && !s.is_quoting && joins(&s.text()[..start], s.peek(), s.is_in_bracket())
    {
        return Err(Error::unsupported(
            "white space or an empty quotation within a token is not supported",
        ));
    }
    Ok(())
}

/// Whether `next` would be part of the last token, or change its meaning, if nothing stood between.
fn joins(before: &str, next: Option<char>, is_in_bracket: bool) -> bool {
    let undigited = before.trim_end_matches(|c: char| c.is_ascii_digit());
    match (before.chars().next_back(), next) {
        (Some('0'..='9'), Some('0'..='9')) => undigited.ends_with('\\'),
        (Some('&'), Some('&')) | (Some('['), Some('^')) | (Some('-'), Some(']' | '[')) => {
            is_in_bracket
        }
        _ => false,
    }
}

fn suffix(s: &mut PatternCursor) -> Result<Suffix> {
    skip(s)?;
    Ok(match (!s.is_quoting).then(|| s.take_if(|c| matches!(c, '+' | '?'))).flatten() {
        Some('+') => Suffix::PossessiveRounds,
        Some(_) => Suffix::Lazy,
        None => Suffix::Greedy,
    })
}

fn count<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    match common::counts_with_min(s) {
        Some(_) if !JAVA.repeatable.contains(&s.after) => {
            Ok(Lexeme::Refused("counts with nothing to repeat"))
        }
        Some((min, max)) => common::repeat(min, max, MAX_COUNT),
        None => Ok(Lexeme::Invalid(r"malformed count; \{ is the character")),
    }
}

/// Repeated, `\R` takes both of `\r\n` for good. Alone it may give the second back.
fn line_break<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    skip(s)?;
    let is_repeated = !s.is_quoting && s.rest().starts_with(['*', '+', '?', '{']);
    Ok(if is_repeated {
        Lexeme::LineBreak(VERTICAL_SPACE)
    } else {
        Lexeme::YieldingLineBreak(VERTICAL_SPACE)
    })
}

fn check_repeat(tree: &Tree, Repetition { body, counts, .. }: Repetition) -> Result<()> {
    let is_group = !matches!(tree[body].kind, NodeKind::Atomic(_));
    let may_have_one = || tree.source[tree[tree.root()].span.range()].contains(r"\R");
    if is_group
        && (counts.min, counts.max) != (0, Some(1))
        && may_have_one()
        && tree.any_within(body, &|node| tree.is_implied_choice(node))
    {
        let error = Error::unsupported(r"\R within a repeated group is not supported");
        return Err(error
            .with_help(r"whether it gives back the \n of \r\n depends on the rest of the group"));
    }
    Ok(())
}

/// Java takes a look-behind whose greatest length it can tell, and miscounts some that have none.
fn check_behind(tree: &Tree, branches: &[NodeId], _: Sign, _: Flags) -> Result<()> {
    let varies = |node: &Node| match node.kind {
        NodeKind::Choice(_) => true,
        NodeKind::Repeat(repeat) => repeat.counts.max != Some(repeat.counts.min),
        _ => false,
    };
    let is_unclear = |node: &Node| match node.kind {
        NodeKind::Reference(_) => true,
        NodeKind::Repeat(Repetition { body, counts, .. }) => {
            counts.max.is_none()
                || (counts.min, counts.max) != (0, Some(1)) && tree.any_within(body, &varies)
        }
        _ => node.shape.longest > MAX_COUNT.into(),
    };
    match branches.iter().any(|&branch| tree.any_within(branch, &is_unclear)) {
        true => Err(Error::unsupported(
            "in Java syntax, a look-behind without an obvious greatest length is not supported",
        )),
        false => Ok(()),
    }
}

/// Reads through the `>`. `None` if it is no name.
fn group_name<'t>(s: &mut PatternCursor<'t>) -> Option<&'t str> {
    let name = s.take_while(|c| c.is_ascii_alphanumeric());
    (name.starts_with(|c: char| c.is_ascii_alphabetic()) && s.eat(">")).then_some(name)
}

fn named_group<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let Some(name) = group_name(s) else { return Ok(BAD_NAME) };
    Ok(Lexeme::Open(Opening::Named(s.new_name(name)?)))
}

fn named_reference<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    Ok(match group_name(s) {
        Some(name) if s.has_name(name) => Lexeme::Reference(Referent::Name(s.refer_to(name))),
        Some(_) => Lexeme::Invalid("this refers to no group that begins before it"),
        None => BAD_NAME,
    })
}

fn flag_group<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let Some(change) = FlagChange::read(s, "cdimsuxU") else { return Ok(BAD_GROUP) };
    if change.on.contains('c') {
        return Ok(Lexeme::Refused("canonical equivalences, (?c),"));
    }
    let [on, off] = [change.on, change.off.unwrap_or("")].map(|letters| letters.replace('U', "Uu"));
    Ok(FlagChange { on: &on, off: Some(&off), ..change }.applied_to(s.flags))
}

/// Under the flag `m`: at the start of each line that the text has, so not in the empty text.
fn caret(flags: Flags) -> Expr {
    if !flags.has('m') {
        return assertions::text_edge(Behind);
    }
    let line_start = assertions::line_edge(Behind, &CharSet::of(line_ends(flags)));
    Expr::concat(vec![line_start, assertions::next_to(Ahead, &CharSet::ALL), outside_crlf(flags)])
}

fn dollar(flags: Flags, is_multi_line: bool) -> Expr {
    let ends = CharSet::of(line_ends(flags));
    if is_multi_line {
        return Expr::concat(vec![assertions::line_edge(Ahead, &ends), outside_crlf(flags)]);
    }
    let mut last_ends = vec![Expr::EMPTY_STRING, Expr::Set(ends)];
    last_ends.extend(
        (!flags.has('d'))
            .then(|| Expr::concat(["\r", "\n"].map(|end| Expr::Set(CharSet::of(end))).into())),
    );
    let last_line = Expr::concat(vec![Expr::union(last_ends), assertions::text_edge(Ahead)]);
    Expr::concat(vec![Expr::look(Ahead, last_line), outside_crlf(flags)])
}

fn outside_crlf(flags: Flags) -> Expr {
    if flags.has('d') { Expr::EMPTY_STRING } else { assertions::outside_crlf() }
}

/// At the end of a range it is the vertical tab alone.
fn vertical_space<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let ends_range = s.before().ends_with('-') && s.after == After::RangeHyphen;
    Ok(if ends_range { Lexeme::char('\x0B') } else { Lexeme::Set(|_| CharSet::of(VERTICAL_SPACE)) })
}

fn control<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    Ok(match s.take() {
        Some(c) if c == '\\' || s.flags.has('x') && (is_space(c) || c == '#') => {
            Lexeme::Refused(r"white space and escapes after \c")
        }
        Some(c) => Lexeme::Char(CodePoint::from(c) ^ 0x40),
        None => BAD_CODE,
    })
}

fn octal<'t>(s: &mut PatternCursor<'t>) -> Lexeme<'t> {
    let most_digits = if s.rest().starts_with(['0', '1', '2', '3']) { 3 } else { 2 };
    common::code(s.number(8, 1..=most_digits))
}

/// Java knows no aliases, and has names of its own for controls and ideographs.
fn named_character<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let name = s.rest().split('}').next().unwrap_or_default();
    let is_its_name = |c: char| {
        unicode_names2::name(c).is_some_and(|own| own.to_string().eq_ignore_ascii_case(name))
    };
    Ok(match common::named_character(s) {
        lexeme @ Lexeme::Char(c)
            if char::from_u32(c).is_some_and(is_its_name)
                && !name.contains("SYLLABLE")
                && !name.contains("IDEOGRAPH-") =>
        {
            lexeme
        }
        _ => Lexeme::Refused("names of characters other than Unicode's own"),
    })
}

fn property<'t>(s: &mut PatternCursor<'t>, sign: Sign) -> Lexeme<'t> {
    match common::property(s, sign) {
        Lexeme::Class(Class::Property(_), own) if own != sign => {
            Lexeme::Invalid(r"Java negates a property with \P")
        }
        lexeme => lexeme,
    }
}

/// A back-reference takes as many digits as make the number of a group so far.
fn other_escape<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    Ok(match s.take() {
        Some(first @ '1'..='9') if !s.is_in_bracket() => {
            let mut number = u32::from(first) - u32::from('0');
            while let Some(longer) = s
                .peek()
                .and_then(|c| Some(10 * number + c.to_digit(10)?))
                .filter(|&longer| longer <= s.groups)
            {
                s.take();
                number = longer;
            }
            if number <= s.groups {
                common::numbered_reference(number)
            } else {
                Lexeme::Refused("back-references to a later group")
            }
        }
        Some(c) if c.is_ascii_alphanumeric() => BAD_ESCAPE,
        Some(c) => Lexeme::char(c),
        None => LAST_BACKSLASH,
    })
}
