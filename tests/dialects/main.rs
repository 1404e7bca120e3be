//! The syntaxes other than Rust's, look-around, and the hints about both.

#[path = "../common/mod.rs"]
mod common;
mod differential;
mod engines;
mod hints;
mod look_around;
mod meanings;
mod patterns;
mod porting;
#[path = "../common/engines.rs"]
mod programs;
mod robustness;
mod rust_syntax;
mod suites;
mod texts;
mod versions;
