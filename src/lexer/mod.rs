//! Lexers: one model of a grammar, the readers of its files, and all that is made from it.

mod action_text;
pub(crate) mod automaton;
mod builder;
pub(crate) mod check;
pub(crate) mod diff;
pub(crate) mod emit;
pub(crate) mod example;
pub(crate) mod frontends;
pub(crate) mod grammar;
pub(crate) mod ids;
pub(crate) mod lanes;
mod laziness;
pub(crate) mod meaning;
mod modes;
pub(crate) mod overlay;
mod scan;
mod source;
pub(crate) mod surroundings;
pub(crate) mod tables;
mod utf8;

pub use self::check::{Backup, Finding, FindingKind, Findings, RuleMention};
pub use self::diff::{
    Change, ChangeKind, Diff, EffectChange, ExampleToken, ModeDifference, Place, UnicodeVersions,
};
pub use self::emit::{Emit, Style};
pub use self::example::Example;
pub use self::grammar::Grammar;
pub use self::meaning::Meaning;
pub use self::modes::ModeChange;
pub use self::scan::{LocatedToken, Token, TokenStream, Tokens};
