//! Perl's extended classes, `(?[ [a-z] - [aeiou] ])`.
//!
//! `!` binds most tightly and then `&`. The others, `+`, `|`, `-` and `^`, bind alike, from the left.

use super::groups::EXTENDED_MORE;
use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::syntax::parser::{
    After, Dialect, Lexeme, Meanings, Member, PatternCursor, next_lexeme, read_bracket,
};

/// The most parentheses and brackets that PCRE2 lets be open, the outermost too.
const MOST_NESTED: u32 = 15;

/// Reads on from just after the `(?[`.
pub(super) fn read<'t>(
    dialect: &Dialect,
    s: &mut PatternCursor<'t>,
    meanings: &mut Meanings<'t, '_>,
) -> Result<CharSet> {
    let outer_flags = s.flags;
    s.flags = outer_flags.with(&EXTENDED_MORE.to_string());
    let mut reader = ExtendedClass { dialect, s, meanings };
    let set = reader.union(1)?;
    if !reader.eat("])")? {
        return Err(
            s.blame_next(Error::syntax("expected an operator, or the ]) that ends this class"))
        );
    }
    s.flags = outer_flags;
    meanings.pay_for(&set)?;
    Ok(set)
}

struct ExtendedClass<'a, 't, 'b> {
    dialect: &'a Dialect,
    s: &'a mut PatternCursor<'t>,
    meanings: &'a mut Meanings<'t, 'b>,
}

impl ExtendedClass<'_, '_, '_> {
    fn eat(&mut self, operator: &str) -> Result<bool> {
        self.s.after = After::Member;
        self.dialect.advance(self.s, self.meanings.budget)?;
        Ok(!self.s.is_quoting && self.s.eat(operator))
    }

    fn union(&mut self, depth: u32) -> Result<CharSet> {
        let mut set = self.intersection(depth)?;
        loop {
            set = if self.eat("+")? || self.eat("|")? {
                set.union(&self.intersection(depth)?)
            } else if self.eat("-")? {
                set.difference(&self.intersection(depth)?)
            } else if self.eat("^")? {
                let other = self.intersection(depth)?;
                set.union(&other).difference(&set.intersection(&other))
            } else {
                return Ok(set);
            };
            self.meanings.budget.spend(set.heap_bytes())?;
        }
    }

    fn intersection(&mut self, depth: u32) -> Result<CharSet> {
        let mut set = self.operand(depth)?;
        while self.eat("&")? {
            set = set.intersection(&self.operand(depth)?);
        }
        Ok(set)
    }

    fn operand(&mut self, depth: u32) -> Result<CharSet> {
        let mut is_negated = false;
        while self.eat("!")? {
            is_negated = !is_negated;
        }
        let set = if self.eat("(")? { self.parenthesised(depth + 1)? } else { self.atom()? };
        Ok(if is_negated { set.complement() } else { set })
    }

    fn parenthesised(&mut self, depth: u32) -> Result<CharSet> {
        if depth > MOST_NESTED {
            return Err(Error::syntax("this class nests too deeply"));
        }
        let set = self.union(depth)?;
        if self.eat(")")? {
            Ok(set)
        } else {
            Err(self.s.blame_next(Error::syntax("expected an operator or a )")))
        }
    }

    fn atom(&mut self) -> Result<CharSet> {
        let first = self.s.peek().filter(|_| !self.s.is_quoting);
        if !matches!(first, Some('[' | '\\')) {
            return Err(self
                .s
                .blame_next(Error::syntax("expected an escape or a class in brackets")));
        }
        match next_lexeme(self.s, self.dialect.bracket_tokens)? {
            Some(Lexeme::Char(_)) if first == Some('[') => {
                read_bracket(self.dialect, self.s, self.meanings)
            }
            Some(Lexeme::Char(c)) => self.meanings.of(Member::Char(c), self.s.flags),
            Some(Lexeme::Class(class, sign)) => {
                self.meanings.of(Member::Class(class, sign), self.s.flags)
            }
            Some(Lexeme::Set(set)) => Ok(set(self.s.flags)),
            _ => Err(Error::syntax("this cannot stand in a character class")),
        }
    }
}
