//! Grammars, scanners and the questions about them.

#[path = "../common/mod.rs"]
mod common;

mod check;
mod diff;
mod generated;
mod grammars;
mod model;
mod promptness;
mod scanners;
mod snapshots;
