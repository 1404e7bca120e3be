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
//! The default feature `cli` builds the `regeq` command. A library needs only
//! `default-features = false`. What the feature adds, such as clap's traits on some enums, is no
//! part of this interface.

// Some of the crate serves only the command line.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod alphabet;
mod arena;
mod charset;
mod class_name;
mod compare;
mod compile;
mod decode;
mod dfa;
mod error;
mod escape;
mod explain;
mod facts;
mod formats;
mod graph;
mod language;
mod lexer;
mod limits;
mod machine;
mod nfa;
mod simulation;
mod syntax;
mod to_regex;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

#[cfg(test)]
mod testing;

pub use compare::{Comparison, Relation};
pub use dfa::Algorithm;
pub use error::{Error, ErrorKind};
pub use explain::{Explanation, Working};
pub use facts::Facts;
pub use formats::{Format, InputFormat};
pub use language::{Language, MinimalDfa, Options};
pub use lexer::{Emit, Grammar, Lexer, Location, Style, Token, TokenStream, Tokens};
pub use limits::Limits;
pub use machine::Isomorphism;
pub use syntax::Syntax;

/// The Rust examples of the manual run as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/automata.md")]
#[doc = include_str!("../docs/dialects.md")]
#[doc = include_str!("../docs/flex.md")]
#[doc = include_str!("../docs/formats.md")]
#[doc = include_str!("../docs/grammars.md")]
#[doc = include_str!("../docs/snapshots.md")]
struct Manual;
