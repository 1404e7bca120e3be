//! Ordered lists of rules, in which the first that matches wins.
//!
//! Every question has one form: the first text of some kind that none of the earlier rules takes.
//! The union of those rules has no DFA of any usable size, but few of them matter. So the search
//! starts without any. Its answer is run through the rules, one that takes it is brought into the
//! search, and so on until the answer stands or there is none.
//!
//! For example, take `a`, `x+`, `b` and then `[a-c]`. The search gives "a", so the first rule is
//! brought in; then "b", so the third is. Then "c" stands, and `x+` was never part of a product.
//!
//! Source: E. Clarke, O. Grumberg, S. Jha, Y. Lu and H. Veith, "Counterexample-guided abstraction
//! refinement", CAV 2000.

mod branches;
mod changes;
pub(crate) mod check;
pub(crate) mod diff;
mod findings;
mod needs;
mod pairing;
mod refine;
mod rule;
pub(crate) mod run;
mod table;

pub use self::changes::{ListChange, ListDiff, Undecided};
pub(crate) use self::check::check;
pub(crate) use self::diff::diff;
pub use self::findings::{ListCheck, ListFinding, ListFindingKind, Reach};
pub use self::rule::{ListRule, RuleId};
pub use self::run::Winner;
pub(crate) use self::run::run;
pub(crate) use self::table::{ListSettings, RuleTable};

#[cfg(feature = "cli")]
pub(crate) use self::changes::MOST_CHANGES_SHOWN;
