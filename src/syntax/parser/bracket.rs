//! Bracketed classes as most dialects have them. Where a table says so, they nest and have `&&`.

use super::cursor::{After, PatternCursor};
use super::dialect::{ClassHyphen, Dialect};
use super::lexeme::{Lexeme, next_lexeme};
use super::meanings::{Meanings, Member};
use crate::base::charset::{CharSet, CodePoint};
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_NESTING, nested_too_deep};
use crate::syntax::tree::Sign;

/// Reads on from just after the `[`.
pub(crate) fn read_bracket<'t>(
    dialect: &Dialect,
    cursor: &mut PatternCursor<'t>,
    meanings: &mut Meanings<'t, '_>,
) -> Result<CharSet> {
    read_at(1, dialect, cursor, meanings)
}

fn read_at<'t>(
    depth: u32,
    dialect: &Dialect,
    cursor: &mut PatternCursor<'t>,
    meanings: &mut Meanings<'t, '_>,
) -> Result<CharSet> {
    if depth > MAX_NESTING {
        return Err(nested_too_deep());
    }
    let (start, members, sets) = (cursor.span().start, Vec::new(), Vec::new());
    OpenBracket {
        dialect,
        cursor,
        meanings,
        depth,
        start,
        members,
        sets,
        common: None,
        has_own_members: false,
        second_unit: None,
    }
    .read()
}

/// What a bracket holds.
#[derive(Clone, Copy)]
enum BracketItem<'t> {
    Member(Member<'t>),
    /// A ready-made set, which has been added.
    Set,
    /// A nested bracket or an `&&`, which has been dealt with.
    Structure,
}

/// What has been read of a bracket.
struct OpenBracket<'a, 't, 'b> {
    dialect: &'a Dialect,
    cursor: &'a mut PatternCursor<'t>,
    meanings: &'a mut Meanings<'t, 'b>,
    depth: u32,
    start: usize,
    members: Vec<Member<'t>>,
    /// Those since the last `&&`, what the operands before it have in common, and whether any of
    /// `sets` is no nested bracket.
    sets: Vec<CharSet>,
    common: Option<CharSet>,
    has_own_members: bool,
    /// The second unit of the last character, which is the next member.
    second_unit: Option<CodePoint>,
}

impl<'t> OpenBracket<'_, 't, '_> {
    fn read(mut self) -> Result<CharSet> {
        self.cursor.after = After::BracketStart;
        let sign = if self.eat_operator("^")? { Sign::Negative } else { Sign::Positive };
        loop {
            let may_close = self.dialect.has_empty_bracket || self.cursor.after == After::Member;
            if may_close && self.second_unit.is_none() && self.eat_operator("]")? {
                break;
            }
            self.member_or_range()?;
        }
        (self.dialect.check_bracket)(&self.members, sign, self.cursor.flags)
            .map_err(|error| self.cursor.blame_since(self.start, error))?;
        let set = sign.apply(self.end_operand()?);
        self.meanings.pay_for(&set)?;
        Ok(set)
    }

    /// What all operands so far have in common.
    fn end_operand(&mut self) -> Result<CharSet> {
        if self.sets.is_empty() && self.common.is_some() {
            return Err(unclear("an && with nothing on one side"));
        }
        let operand = CharSet::union_of(&std::mem::take(&mut self.sets));
        Ok(self.common.take().map_or(operand.clone(), |common| common.intersection(&operand)))
    }

    fn intersect(&mut self) -> Result<()> {
        if self.sets.is_empty() || self.cursor.peek() == Some('&') {
            return Err(unclear("an && with nothing on one side"));
        } else if std::mem::take(&mut self.has_own_members) && self.common.is_some() {
            return Err(unclear("more than nested brackets between two &&"));
        }
        self.common = Some(self.end_operand()?);
        Ok(())
    }

    fn member_or_range(&mut self) -> Result<()> {
        let low = self.item()?;
        let start = self.cursor.span().start;
        let policy = self.dialect.class_hyphen;
        let may_start_range = match (low, policy) {
            (BracketItem::Member(Member::Char(_)), _) => self.second_unit.is_none(),
            (BracketItem::Member(_) | BracketItem::Set, ClassHyphen::StartsAfresh) => false,
            _ => self.cursor.peek() == Some('-'),
        };
        let member =
            |item| if let BracketItem::Member(member) = item { Some(member) } else { None };
        let members = match may_start_range && self.eat_range_hyphen()? {
            false => [member(low), None, None],
            true => match (low, self.item()?) {
                (
                    BracketItem::Member(Member::Char(first)),
                    BracketItem::Member(Member::Char(last)),
                ) => [Some(Member::Range(first, last)), None, None],
                (BracketItem::Structure, _) | (_, BracketItem::Structure) => {
                    return Err(self
                        .cursor
                        .blame_since(start, unclear("a hyphen beside a nested bracket or &&")));
                }
                (_, high) if policy == ClassHyphen::Literal => {
                    [member(low), Some(Member::Char('-'.into())), member(high)]
                }
                _ => {
                    let error = Error::syntax("a range must be between two single characters");
                    return Err(self.cursor.blame_since(start, error));
                }
            },
        };
        self.has_own_members |= !matches!(low, BracketItem::Structure);
        for member in members.into_iter().flatten() {
            let set = self
                .meanings
                .of(member, self.cursor.flags)
                .map_err(|error| self.cursor.blame_since(start, error))?;
            self.meanings.budget.spend(set.heap_bytes())?;
            self.sets.push(set);
            self.members.push(member);
        }
        Ok(())
    }

    fn item(&mut self) -> Result<BracketItem<'t>> {
        if let Some(unit) = self.second_unit.take() {
            return Ok(BracketItem::Member(Member::Char(unit)));
        }
        self.dialect.advance(self.cursor, self.meanings.budget)?;
        let token = next_lexeme(self.cursor, self.dialect.bracket_tokens)?;
        self.cursor.after = After::Member;
        match token {
            Some(Lexeme::Char(_))
                if self.common.is_some() && self.cursor.text()[self.cursor.span()] == *"&" =>
            {
                Err(unclear("a single & after &&"))
            }
            Some(Lexeme::Char(c)) => {
                let first_unit;
                (first_unit, self.second_unit) = self.cursor.units(c);
                Ok(BracketItem::Member(Member::Char(first_unit)))
            }
            Some(Lexeme::Class(class, sign)) => Ok(BracketItem::Member(Member::Class(class, sign))),
            Some(Lexeme::Set(set)) => {
                self.sets.push(set(self.cursor.flags));
                Ok(BracketItem::Set)
            }
            Some(Lexeme::Bracket) => {
                self.sets.push(read_at(self.depth + 1, self.dialect, self.cursor, self.meanings)?);
                Ok(BracketItem::Structure)
            }
            Some(Lexeme::Intersection) => self.intersect().map(|()| BracketItem::Structure),
            Some(_) => Err(Error::syntax("this cannot stand in a character class")),
            None => Err(Error::syntax("unclosed character class")
                .at(self.cursor.text(), self.start..self.start + 1)),
        }
    }

    /// Reads a hyphen, unless it is the last member.
    fn eat_range_hyphen(&mut self) -> Result<bool> {
        let (rest, was_quoting) = (self.cursor.rest(), self.cursor.is_quoting);
        if self.eat_operator("-")? && !self.eat_operator("]")? {
            self.cursor.after = After::RangeHyphen;
            return Ok(true);
        }
        self.cursor.resume_at(rest);
        self.cursor.is_quoting = was_quoting;
        Ok(false)
    }

    fn eat_operator(&mut self, operator: &str) -> Result<bool> {
        self.dialect.advance(self.cursor, self.meanings.budget)?;
        Ok(!self.cursor.is_quoting && self.cursor.eat(operator))
    }
}

fn unclear(what: &str) -> Error {
    Error::unsupported(format!("{what} is not supported"))
        .with_help("engines give such a bracket no steady meaning")
}
