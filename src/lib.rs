//! Regular expressions as the languages they denote: compare them exactly, and minimise them.
//!
//! ```
//! use regeq::{Language, Relation};
//!
//! let old = Language::parse("gr[ae]y")?;
//! let new = Language::parse("gr[a-e]y")?;
//!
//! let comparison = old.compare(&new)?;
//! assert_eq!(comparison.relation(), Relation::Subset);
//! assert_eq!(comparison.only_right(), Some("grby"));
//!
//! assert_eq!(old.minimal_dfa()?.state_count(), 5);
//! # Ok::<(), regeq::Error>(())
//! ```
//!
//! A pattern has to match the whole string unless [`Options::search`] is set. Every answer is
//! exact; where none can be had within the [`Limits`], the result is an [`Error`].
//!
//! The default feature `cli` builds the commands `regeq` and `regeq-flex`. A library needs only
//! `default-features = false`. What the feature adds, such as clap's traits on some enums, is no
//! part of this interface. The feature `logos`, which `cli` turns on, reads logos enums.

mod api;
mod base;
mod compare;
mod dfa;
mod formats;
mod lexer;
mod nfa;
mod snapshot;
mod syntax;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use api::{
    DfaEdge, DfaState, FlexBuild, FlexScanner, GrammarOptions, Info, Language, Lexer, Merging,
    MinimalDfa, Options, Rendering, Rule, RuleList, SnapshotCheck, SnapshotStatus, Snapshots,
    Stage, StateNames, Stats, assert_snapshot,
};
pub use base::error::{Error, ErrorKind};
pub use base::limits::{Cancellation, Limits};
pub use base::location::Location;
pub use base::note::{Note, NoteKind};
pub use base::placed::PlacedText;
pub use base::severity::Severity;
pub use compare::{
    Capture, Comparison, Facts, GroupPairs, Lengths, ListChange, ListCheck, ListDiff, ListFinding,
    ListFindingKind, ListRule, Match, MatchComparison, Reach, Relation, RuleId, Sameness,
    Undecided, Winner,
};
pub use dfa::Algorithm;
pub use formats::{Explanation, Format, InputFormat, Isomorphism, ListFormat, Structure, Working};
pub use lexer::{
    Backup, Change, ChangeKind, Diff, EffectChange, Emit, Example, ExampleToken, Finding,
    FindingKind, Findings, Grammar, LocatedToken, Meaning, ModeChange, ModeDifference, Place,
    RuleMention, Style, Token, TokenStream, Tokens, UnicodeVersions,
};
pub use syntax::Syntax;

/// The Rust examples of the manual run as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/automata.md")]
#[doc = include_str!("../docs/dialects.md")]
#[doc = include_str!("../docs/flex.md")]
#[doc = include_str!("../docs/formats.md")]
#[doc = include_str!("../docs/grammars.md")]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/rules.md")]
#[doc = include_str!("../docs/snapshots.md")]
struct Manual;
