//! The same match and the same groups, back-references, and notes.

mod commands;
#[path = "../common/mod.rs"]
mod common;
mod differential;
mod edits;
mod engines;
mod notes;
#[path = "../common/patterns.rs"]
mod patterns;
#[path = "../common/engines.rs"]
mod programs;
