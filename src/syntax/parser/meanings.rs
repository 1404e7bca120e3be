//! The characters that the members of classes stand for.

use rustc_hash::FxHashMap;

use crate::base::charset::{CharSet, CodePoint};
use crate::base::error::Result;
use crate::base::limits::{Budget, Reservation};
use crate::syntax::flags::Flags;
use crate::syntax::tree::Sign;

/// What a bracket is made of. Characters and classes outside brackets mean the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Member<'t> {
    Char(CodePoint),
    /// As written, so perhaps in the wrong order.
    Range(CodePoint, CodePoint),
    Class(Class<'t>, Sign),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Class<'t> {
    Digit,
    Space,
    Word,
    /// `[:name:]`
    Posix(&'t str),
    /// `\p{name}`
    Property(&'t str),
    /// Ruby's `\h`
    HexDigit,
}

/// Works out each member of a pattern once, and pays for the sets.
pub(crate) struct Meanings<'t, 'b> {
    meaning: fn(Member, Flags) -> Result<CharSet>,
    known: FxHashMap<(Member<'t>, Flags), CharSet>,
    pub(crate) budget: &'b Budget,
    pub(super) memory: Reservation<'b>,
}

impl<'t, 'b> Meanings<'t, 'b> {
    pub(super) fn new(
        meaning: fn(Member, Flags) -> Result<CharSet>,
        budget: &'b Budget,
    ) -> Result<Self> {
        Ok(Self { meaning, known: FxHashMap::default(), budget, memory: budget.reserve(0)? })
    }

    #[inline]
    pub(crate) fn of(&mut self, member: Member<'t>, flags: Flags) -> Result<CharSet> {
        match member {
            _ if flags.has('i') => self.look_up(member, flags),
            // In every dialect such a character is just itself.
            Member::Char(c @ 0..0x80) => Ok(CharSet::single(c)),
            Member::Range(_, 0..0x80) => (self.meaning)(member, flags),
            _ => self.look_up(member, flags),
        }
    }

    fn look_up(&mut self, member: Member<'t>, flags: Flags) -> Result<CharSet> {
        if let Some(set) = self.known.get(&(member, flags)) {
            return Ok(set.clone());
        }
        let set = (self.meaning)(member, flags)?;
        self.pay_for(&set)?;
        self.known.insert((member, flags), set.clone());
        Ok(set)
    }

    pub(crate) fn pay_for(&mut self, set: &CharSet) -> Result<()> {
        self.budget.spend(64 * set.heap_bytes())?;
        self.memory.grow(set.heap_bytes())
    }
}
