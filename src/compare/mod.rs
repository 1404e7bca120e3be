//! Questions about languages: how two relate, how large one is, which pattern spells it, and
//! which rule of a list wins.

pub(crate) mod facts;
pub(crate) mod lists;
pub(crate) mod matches;
mod strings;
pub(crate) mod to_regex;

pub use self::facts::{Facts, Lengths};
pub use self::lists::{
    ListChange, ListCheck, ListDiff, ListFinding, ListFindingKind, ListRule, Reach, RuleId,
    Undecided, Winner,
};
pub use self::matches::{Capture, GroupPairs, Match, MatchComparison, Sameness};
pub(crate) use self::strings::compare;
pub use self::strings::{Comparison, Relation};
pub(crate) use self::to_regex::to_regex;
