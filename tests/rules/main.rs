//! Lists of rules in which the first match wins.

mod brute_force;
mod commands;
#[path = "../common/mod.rs"]
mod common;
mod engines;
#[path = "../common/patterns.rs"]
mod patterns;
mod published;
mod reading;
mod verdicts;
