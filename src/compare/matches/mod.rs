//! Whether two engines find the same in every text, and if not, the first text where they do not.
//!
//! The run that wins on a text is the one before which every preferred run fails. So a state,
//! paired with the set of states that must fail on the rest of the text, is a state of an automaton
//! that has exactly one accepting run on each text: the engine's. Two of those are run side by
//! side, with one such set between them, in search of a text on which their marks disagree.
//!
//! For example, take `dr|draft` against `draft|dr`, after `dr`. The left run can end its match,
//! and nothing need fail. The right run can end its match if `aft` fails, or read on. With the left
//! ending and the right reading on, the marks disagree, and `aft` lets both runs accept.

mod claims;
pub(crate) mod found;
mod languages;
mod moves;
pub(crate) mod pairs;
mod search;
pub(crate) mod verdict;

pub use self::found::{Capture, Match};
pub use self::pairs::GroupPairs;
pub(crate) use self::search::first_difference;
pub use self::verdict::{MatchComparison, Sameness};
