//! The table that describes a dialect to the parser.

use super::cursor::{After, PatternCursor};
use super::lexeme::Spellings;
use super::meanings::Member;
use crate::base::charset::{CharSet, CodePoint};
use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::syntax::flags::Flags;
use crate::syntax::rules::EngineRules;
use crate::syntax::tree::{NodeId, Repetition, Sign, Tree, Unit};

pub(crate) struct Dialect {
    pub(crate) unit: Unit,
    pub(crate) rules: EngineRules,
    /// Spellings outside brackets. The first that fits counts; any other character is itself.
    /// Each begins with an ASCII character other than a letter or a digit.
    pub(crate) tokens: &'static [Spellings],
    /// The same within brackets.
    pub(crate) bracket_tokens: &'static [Spellings],
    /// Passes over comments and whatever else means nothing.
    pub(crate) skip: fn(&mut PatternCursor) -> Result<()>,
    /// Reads the `?` or `+` after a repetition.
    pub(crate) suffix: fn(&mut PatternCursor) -> Result<Suffix>,
    /// What a repetition may follow.
    pub(crate) repeatable: &'static [After],
    /// Objects to a repetition, which is the last node of the tree.
    pub(crate) check_repeat: fn(&Tree, Repetition) -> Result<()>,
    /// Objects to a look-behind with these branches.
    pub(crate) check_behind: fn(&Tree, &[NodeId], Sign, Flags) -> Result<()>,
    /// Whether `[]` is a whole bracket, rather than the start of one that holds `]`.
    pub(crate) has_empty_bracket: bool,
    pub(crate) class_hyphen: ClassHyphen,
    /// The characters that a member matches, with case folding done.
    pub(crate) meaning: fn(Member, Flags) -> Result<CharSet>,
    /// Which groups a back-reference may name.
    pub(crate) referable: Referable,
    /// What a back-reference that ignores case matches, where its group holds this unit.
    pub(crate) caseless_reference: fn(CodePoint, Flags) -> CharSet,
    /// Where case is ignored, a character may match several, as `ß` does `ss`.
    pub(crate) folds_fully: bool,
    /// Objects to a bracket as a whole.
    pub(crate) check_bracket: fn(&[Member], Sign, Flags) -> Result<()>,
}

impl Dialect {
    /// Moves to the next lexeme, and pays for the last one.
    #[inline]
    pub(crate) fn advance(&self, cursor: &mut PatternCursor, budget: &Budget) -> Result<()> {
        cursor.start_token();
        budget.spend(16 + std::mem::take(&mut cursor.unpaid_work))?;
        (self.skip)(cursor)
    }
}

/// What follows the operator of a repetition makes it one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Suffix {
    Greedy,
    Lazy,
    /// `(?>x{m,n})`
    Possessive,
    /// `(?>(?>x){m,n})`: not even a required round is tried again.
    PossessiveRounds,
}

/// What a hyphen beside a class means, as in `[\d-z]` and `[a-\d]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClassHyphen {
    Error,
    /// Both ends and the hyphen are members.
    Literal,
    /// After a class it is a character like any other. Before one it is an error.
    StartsAfresh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Referable {
    Any,
    /// Those that are closed before it.
    Closed,
    /// Of those, not the ones in another branch of a choice that it stands in.
    ClosedOnTheWay,
}
