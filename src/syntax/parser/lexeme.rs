//! The pieces of a pattern, and how a table of spellings finds the next one.

use super::cursor::PatternCursor;
use super::meanings::{Class, Meanings};
use super::strings::StringClass;
use crate::base::charset::{CharSet, CodePoint};
use crate::base::error::{Error, Result};
use crate::syntax::expr::{Direction, Expr};
use crate::syntax::flags::Flags;
use crate::syntax::tree::{GroupNumber, Sign};

pub(crate) type Spellings = &'static [(&'static str, Lexeme<'static>)];

#[derive(Clone, Copy)]
pub(crate) enum Lexeme<'t> {
    /// One character. It may be a surrogate.
    Char(CodePoint),
    /// In a pattern over bytes, one that is no character.
    Byte(u8),
    Class(Class<'t>, Sign),
    /// A class that is the same whatever the case, such as `.`.
    Set(fn(Flags) -> CharSet),
    /// `\R`: `\r\n` if it is there, and otherwise one of these characters.
    LineBreak(&'static str),
    /// As `LineBreak`, but it may take the `\r` alone on a second try.
    YieldingLineBreak(&'static str),
    Anchor(fn(Flags) -> Expr),
    /// Two anchors, of which a repetition applies to the second.
    Anchors([fn(Flags) -> Expr; 2]),
    Reference(Referent),
    /// Matches as a group does.
    Call(Referent),
    /// `\G`
    SearchStart,
    /// `\K`
    MatchStart,
    /// The `[` of a class that the shared reader can read.
    Bracket,
    /// The `[` of a class with a grammar of its own, and what reads the rest of it.
    OwnBracket(for<'a> fn(&mut PatternCursor<'a>, &mut Meanings<'a, '_>) -> Result<CharSet>),
    /// As `OwnBracket`, for a class that may hold strings too.
    StringBracket(for<'a> fn(&mut PatternCursor<'a>, &mut Meanings<'a, '_>) -> Result<StringClass>),
    /// The `&&` within a bracket.
    Intersection,
    /// A grammar's fragment, by its name.
    Fragment(&'t str),
    Open(Opening),
    Close,
    Or,
    Repeat(u32, Option<u32>),
    /// Sets the flags for the rest of the group.
    Setting(Flags),
    /// Valid, but without an exact answer here. The text names it, in the plural.
    Refused(&'static str),
    /// An error in the engine too.
    Invalid(&'static str),
    /// What this is depends on the text that follows, or on where it stands.
    Read(for<'a> fn(&mut PatternCursor<'a>) -> Result<Lexeme<'a>>),
}

/// How a back-reference names its group.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Referent {
    Number(GroupNumber),
    /// An index into the names that the cursor has met in back-references.
    Name(usize),
}

impl Lexeme<'_> {
    pub(crate) const fn char(c: char) -> Self {
        Self::Char(c as CodePoint)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opening {
    Capture,
    /// A capture group, with the index of its name among those that the cursor has met.
    Named(usize),
    Plain,
    /// PCRE's `(?|`, whose branches share their group numbers.
    BranchReset,
    Flagged(Flags),
    /// Ruby's `(?i)`: a group that ends with the one around it, and so takes in later branches.
    FlaggedRest(Flags),
    /// `(?(DEFINE)`: it is passed over, and its groups are there to be called.
    Definitions,
    Atomic,
    Look(Direction, Sign),
}

/// The next lexeme, which is never `Read`, `Refused` or `Invalid`. `None` at the end.
#[inline]
pub(crate) fn next_lexeme<'t>(
    cursor: &mut PatternCursor<'t>,
    tables: &[Spellings],
) -> Result<Option<Lexeme<'t>>> {
    cursor.start_token();
    let rest = cursor.rest().as_bytes();
    let Some(first) = rest.first() else { return Ok(None) };
    let may_be_spelled = first.is_ascii() && !first.is_ascii_alphanumeric() && !cursor.is_quoting;
    let is_next = |spelling: &str| match spelling.as_bytes() {
        [own, more @ ..] => {
            own == first && more.iter().zip(1..).all(|(byte, at)| rest.get(at) == Some(byte))
        }
        [] => true,
    };
    let row_in = |table: &Spellings| table.iter().find(|row| is_next(row.0));
    let spelled = if may_be_spelled { tables.iter().find_map(row_in) } else { None };
    let Some(&(spelling, lexeme)) = spelled else {
        return Ok(cursor.take().map(Lexeme::char));
    };
    cursor.resume_at(&cursor.rest()[spelling.len()..]);
    let mut lexeme: Lexeme<'t> = lexeme;
    if let Lexeme::Read(read) = lexeme {
        lexeme = read(cursor)?;
    }
    match lexeme {
        Lexeme::Refused(what) => Err(Error::unsupported(format!("{what} are not supported"))),
        Lexeme::Invalid(reason) => Err(Error::syntax(reason)),
        _ => Ok(Some(lexeme)),
    }
}
