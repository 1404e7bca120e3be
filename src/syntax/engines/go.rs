//! Go's `regexp`, whose syntax is RE2's.

use super::common::{
    self, BACK_REFERENCE, BAD_ESCAPE, BAD_GROUP, BAD_NAME, ESCAPES, FlagChange, LAST_BACKSLASH,
    OPERATORS, PROPERTIES, TEXT_END, TEXT_START, USUAL,
};
use super::properties;
use crate::base::charset::unicode::ASCII_WORD;
use crate::base::charset::{CharSet, case};
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::syntax::assertions;
use crate::syntax::flags::{Flags, Version};
use crate::syntax::parser::{
    self, After, Class, ClassHyphen, Dialect, Lexeme, Member, Opening, Parsed, PatternCursor,
    Spellings,
};

const FLAG_LETTERS: &str = "imsU";
const MAX_COUNT: u32 = 1000;

const GO: Dialect = Dialect {
    tokens: &[SYNTAX, ESCAPES, PROPERTIES, OWN_ESCAPES, OPERATORS],
    bracket_tokens: &[&[("[", Lexeme::Read(posix_class))], ESCAPES, PROPERTIES, OWN_ESCAPES],
    skip: |s| {
        s.is_quoting = s.is_quoting && !s.eat(r"\E");
        Ok(())
    },
    repeatable: &[After::Atom, After::Anchor, After::Setting],
    check_repeat: |tree, _| match tree[tree.root()].shape.copies <= MAX_COUNT {
        true => Ok(()),
        false => Err(Error::syntax(format!("nested counts may not multiply to over {MAX_COUNT}"))),
    },
    class_hyphen: ClassHyphen::StartsAfresh,
    meaning,
    ..USUAL
};

const NO_LOOK_AROUND: Lexeme = Lexeme::Invalid("Go has no look-around");

const OLD_NAMES: Lexeme = Lexeme::Invalid("before 1.22, Go writes a named group as (?P<name>...)");

const SYNTAX: Spellings = &[
    ("(?=", NO_LOOK_AROUND),
    ("(?!", NO_LOOK_AROUND),
    ("(?<=", NO_LOOK_AROUND),
    ("(?<!", NO_LOOK_AROUND),
    ("(?<", Lexeme::Read(|s| if s.flags.since(122) { named_group(s) } else { Ok(OLD_NAMES) })),
    ("(?P<", Lexeme::Read(named_group)),
    ("(?", Lexeme::Read(flag_group)),
    ("{", Lexeme::Read(count)),
    (r"\A", TEXT_START),
    (r"\z", TEXT_END),
    (r"\b", Lexeme::Anchor(|_| assertions::word_boundary(&ASCII_WORD))),
    (r"\B", Lexeme::Anchor(|_| assertions::not_word_boundary(&ASCII_WORD))),
    (r"\Q", Lexeme::Read(quote)),
];

const OWN_ESCAPES: Spellings = &[
    (r"\a", Lexeme::char('\x07')),
    (r"\v", Lexeme::char('\x0B')),
    (r"\x{", Lexeme::Read(|s| Ok(common::code(common::braced_number(s, 16))))),
    (r"\x", Lexeme::Read(|s| Ok(common::code(s.number(16, 2..=2))))),
    (r"\", Lexeme::Read(other_escape)),
];

pub(crate) fn parse(
    text: &str,
    letters: &str,
    version: Version,
    budget: &Budget,
) -> Result<Parsed> {
    let flags = Flags::given(letters, "go", FLAG_LETTERS)?.in_version(version);
    parser::parse(text, 0..text.len(), &GO, flags, budget)
}

fn quote<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    s.is_quoting = true;
    Ok(Lexeme::Setting(s.flags))
}

/// With a leading zero in it, a count is plain text.
fn count<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let rest = s.rest();
    let counts = common::counts_with_min(s);
    let mut numbers = rest[..rest.len() - s.rest().len()].split([',', '}']);
    match counts.filter(|_| !numbers.any(|number| number.len() > 1 && number.starts_with('0'))) {
        Some((min, max)) => common::repeat(min, max, MAX_COUNT),
        None => {
            s.resume_at(rest);
            Ok(Lexeme::char('{'))
        }
    }
}

fn named_group<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let name = s.take_through(">").filter(|name| common::is_name(name, &ASCII_WORD, &ASCII_WORD));
    Ok(name.map_or(BAD_NAME, |name| Lexeme::Open(Opening::Named(s.name(name)))))
}

fn flag_group<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let change = FlagChange::read(s, FLAG_LETTERS).filter(|change| change.off != Some(""));
    Ok(change.map_or(BAD_GROUP, |change| change.applied_to(s.flags)))
}

fn posix_class<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let rest = s.rest();
    let opens_class = s.after != After::RangeHyphen && s.eat(":");
    Ok(match opens_class.then(|| s.take_through(":]")).flatten() {
        Some(name) => common::posix_class(name),
        None => {
            s.resume_at(rest);
            Lexeme::char('[')
        }
    })
}

fn other_escape<'t>(s: &mut PatternCursor<'t>) -> Result<Lexeme<'t>> {
    let fewest_digits = if s.peek() == Some('0') { 1 } else { 2 };
    if let Some(code) = s.number(8, fewest_digits..=3) {
        return Ok(Lexeme::Char(code));
    }
    Ok(match s.take() {
        Some('1'..='9') if !s.is_in_bracket() => BACK_REFERENCE,
        Some(c) if c.is_ascii() && !c.is_ascii_alphanumeric() => Lexeme::char(c),
        Some(_) => BAD_ESCAPE,
        None => LAST_BACKSLASH,
    })
}

/// Classes are folded too, and before they are negated.
fn meaning(member: Member, flags: Flags) -> Result<CharSet> {
    let folded = |set| if flags.has('i') { case::simply_folded(&set) } else { set };
    Ok(match member {
        Member::Char(c) => folded(CharSet::single(c)),
        Member::Range(first, last) => folded(common::range(first, last)?),
        // Go has no table of this one's other cases.
        Member::Class(Class::Property(name), sign)
            if properties::is_cased_letter(name) && flags.since(125) =>
        {
            sign.apply(properties::newer_go(name)?)
        }
        Member::Class(class, sign) => sign.apply(folded(match class {
            Class::Space => CharSet::of("\t\n\x0C\r "),
            Class::Property(name) if flags.since(125) => properties::newer_go(name)?,
            Class::Property(name) => properties::go(name)?,
            _ => common::ascii_class(class)?,
        })),
    })
}
