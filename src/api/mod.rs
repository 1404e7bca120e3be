//! What users call: languages, rule lists, grammars, lexers and snapshots.

mod algebra;
mod engine_notes;
mod flex;
mod grammar;
mod language;
mod lexer;
mod matching;
mod meaning;
mod minimal;
mod notes;
mod options;
mod other_readings;
mod rendering;
mod rule;
mod rule_list;
mod snapshots;
mod summary;
mod walk;
mod working;

pub use self::flex::{FlexBuild, FlexScanner};
pub use self::grammar::GrammarOptions;
pub use self::language::Language;
pub use self::lexer::Lexer;
pub use self::minimal::MinimalDfa;
pub use self::options::Options;
pub use self::rendering::{Rendering, Stage, StateNames};
pub use self::rule::Rule;
pub use self::rule_list::RuleList;
pub use self::snapshots::{SnapshotCheck, SnapshotStatus, Snapshots, assert_snapshot};
pub use self::summary::{Info, Stats};
pub use self::walk::{DfaEdge, DfaState};
pub use self::working::Merging;
