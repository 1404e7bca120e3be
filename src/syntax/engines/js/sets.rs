//! The classes of the flag `v`, which nest, have `&&` and `--`, and may hold strings.
//!
//! Where case is ignored, members are folded before anything else is done with them.

use std::collections::BTreeSet;

use super::escapes::{STRICT_ESCAPES, class_set};
use crate::base::charset::{CharSet, CodePoint, case};
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_NESTING, nested_too_deep};
use crate::syntax::engines::common::{self, BACKSPACE, ESCAPES};
use crate::syntax::flags::Flags;
use crate::syntax::parser::{
    After, Class, Lexeme, Meanings, Member, PatternCursor, Spellings, StringClass, next_lexeme,
};
use crate::syntax::tree::Sign;

/// These stand for themselves only if they are escaped.
const MUST_BE_ESCAPED: &str = "()[]{}/-|";
/// So do these, where two of one stand together.
const NOT_TWICE: &str = "&!#$%*+,.:;<=>?@^`~";
/// These may be escaped, besides those that may be anywhere.
const MAY_BE_ESCAPED: &str = "&-!#%,:;<=>@`~";

const STRING_PROPERTIES: [&str; 7] = [
    "Basic_Emoji",
    "Emoji_Keycap_Sequence",
    "RGI_Emoji",
    "RGI_Emoji_Flag_Sequence",
    "RGI_Emoji_Modifier_Sequence",
    "RGI_Emoji_Tag_Sequence",
    "RGI_Emoji_ZWJ_Sequence",
];

pub(super) const SYNTAX: Spellings =
    &[("[", Lexeme::StringBracket(|s, meanings| Ok(SetReader { s, meanings }.bracket(1)?.class)))];

pub(super) fn meaning(member: Member, flags: Flags) -> Result<CharSet> {
    let folded = |set| if flags.has('i') { case::simply_folded(&set) } else { set };
    Ok(match member {
        Member::Char(c) => folded(CharSet::single(c)),
        Member::Range(first, last) => folded(common::range(first, last)?),
        Member::Class(Class::Property(name), Sign::Positive)
            if STRING_PROPERTIES.contains(&name) =>
        {
            return Err(Error::unsupported("properties of strings are not supported"));
        }
        Member::Class(class, sign) => sign.apply(folded(class_set(class, flags)?)),
    })
}

/// A class, and whether by its spelling it may hold strings, which forbids negating it.
#[derive(Default)]
struct SetOperand {
    class: StringClass,
    may_hold_strings: bool,
}

#[derive(Clone, Copy)]
enum SetOperation {
    Union,
    Intersection,
    Difference,
}

impl SetOperand {
    fn of(chars: CharSet) -> Self {
        Self { class: StringClass { chars, ..StringClass::default() }, may_hold_strings: false }
    }

    fn apply(&mut self, operation: SetOperation, other: Self) {
        let (own, StringClass { chars, strings, .. }) = (&mut self.class, other.class);
        match operation {
            SetOperation::Union => {
                own.chars = own.chars.union(&chars);
                own.strings.extend(strings);
                self.may_hold_strings |= other.may_hold_strings;
            }
            SetOperation::Intersection => {
                own.chars = own.chars.intersection(&chars);
                own.strings.retain(|string| strings.contains(string));
                self.may_hold_strings &= other.may_hold_strings;
            }
            SetOperation::Difference => {
                own.chars = own.chars.difference(&chars);
                own.strings.retain(|string| !strings.contains(string));
            }
        }
    }
}

struct SetReader<'a, 't, 'b> {
    s: &'a mut PatternCursor<'t>,
    meanings: &'a mut Meanings<'t, 'b>,
}

impl<'t> SetReader<'_, 't, '_> {
    /// Reads on from just after the `[`.
    fn bracket(&mut self, depth: u32) -> Result<SetOperand> {
        if depth > MAX_NESTING {
            return Err(nested_too_deep());
        }
        let start = self.s.offset() - 1;
        self.s.after = After::Member;
        let is_negated = self.s.eat("^");
        let mut all =
            if self.s.eat("]") { SetOperand::default() } else { self.operands(start, depth)? };
        if is_negated && all.may_hold_strings {
            return Err(self.s.blame_since(
                start,
                Error::syntax("a class that may hold strings cannot be negated"),
            ));
        } else if is_negated {
            all.class.chars = all.class.chars.complement();
        }
        self.meanings.pay_for(&all.class.chars)?;
        Ok(all)
    }

    /// Reads through the `]`. One bracket has one kind of operator, and ranges only without any.
    fn operands(&mut self, start: usize, depth: u32) -> Result<SetOperand> {
        let (mut all, is_range) = self.operand(start, depth, true)?;
        let (operation, operator) = match self.s.rest().as_bytes() {
            [b'&', b'&', ..] if !is_range => (SetOperation::Intersection, "&&"),
            [b'-', b'-', ..] if !is_range => (SetOperation::Difference, "--"),
            _ => (SetOperation::Union, ""),
        };
        while !self.s.eat("]") {
            let has_operator =
                self.s.eat(operator) && !(operator == "&&" && self.s.peek() == Some('&'));
            if !has_operator && self.s.peek().is_some() {
                return Err(self.s.blame_next(Error::syntax(
                    "a class has one kind of operator; nest brackets to mix them",
                )));
            }
            let (next, _) = self.operand(start, depth, operator.is_empty())?;
            self.meanings
                .budget
                .spend(16 + all.class.chars.heap_bytes() + all.class.strings.len())?;
            all.apply(operation, next);
        }
        Ok(all)
    }

    /// Also tells whether it is a range.
    fn operand(
        &mut self,
        start: usize,
        depth: u32,
        may_be_range: bool,
    ) -> Result<(SetOperand, bool)> {
        self.s.start_token();
        if self.s.eat("[") {
            return Ok((self.bracket(depth + 1)?, false));
        } else if self.s.eat(r"\q{") {
            return Ok((self.strings(start)?, false));
        }
        let own_start = self.s.offset();
        let mut member = self.member(start)?;
        if let Member::Char(first) = member
            && may_be_range
            && !self.s.rest().starts_with("--")
            && self.s.eat("-")
        {
            member = Member::Range(first, self.character(start)?);
        }
        let chars = self
            .meanings
            .of(member, self.s.flags)
            .map_err(|error| self.s.blame_since(own_start, error))?;
        Ok((SetOperand::of(chars), matches!(member, Member::Range(..))))
    }

    /// Reads on from just after the `\q{`.
    fn strings(&mut self, start: usize) -> Result<SetOperand> {
        let (mut singles, mut strings, mut string) = (Vec::new(), BTreeSet::new(), Vec::new());
        loop {
            let end = self.s.take_if(|c| matches!(c, '|' | '}'));
            match (end, &*string) {
                (None, _) => {
                    let c = self.character(start)?;
                    string.push(if self.s.flags.has('i') { case::simple_folding(c) } else { c });
                    continue;
                }
                (_, &[only]) => singles.push(self.meanings.of(Member::Char(only), self.s.flags)?),
                _ => _ = strings.insert(string.clone()),
            }
            string.clear();
            if end == Some('}') {
                let may_hold_strings = !strings.is_empty();
                return Ok(SetOperand {
                    class: StringClass {
                        chars: CharSet::union_of(&singles),
                        strings,
                        prefers_chars: false,
                    },
                    may_hold_strings,
                });
            }
        }
    }

    fn character(&mut self, start: usize) -> Result<CodePoint> {
        match self.member(start)? {
            Member::Char(c) => Ok(c),
            _ => Err(Error::syntax("only a single character can stand here")),
        }
    }

    fn member(&mut self, start: usize) -> Result<Member<'t>> {
        self.s.start_token();
        let mut ahead = self.s.rest().chars();
        match (ahead.next(), ahead.next()) {
            (Some('\\'), Some(c)) if MAY_BE_ESCAPED.contains(c) => {
                self.s.resume_at(ahead.as_str());
                return Ok(Member::Char(c.into()));
            }
            (Some(c), next)
                if MUST_BE_ESCAPED.contains(c) || NOT_TWICE.contains(c) && next == Some(c) =>
            {
                return Err(self.s.blame_next(Error::syntax(
                    "with the flag v, this character must be escaped in a class",
                )));
            }
            _ => {}
        }
        match next_lexeme(self.s, &[BACKSPACE, ESCAPES, STRICT_ESCAPES])? {
            Some(Lexeme::Char(c)) => Ok(Member::Char(c)),
            Some(Lexeme::Class(class, sign)) => Ok(Member::Class(class, sign)),
            _ => Err(Error::syntax("unclosed character class").at(self.s.text(), start..start + 1)),
        }
    }
}
