//! From a minimal DFA back to a pattern that a person can read.
//!
//! No method is short on every language, so several automata for the language are each reduced
//! in several orders, the best results are shrunk, and the shortest wins. Every step starts from
//! the canonical DFA and none looks at the clock, so the pattern depends only on the language.

mod best;
mod build;
mod classes;
mod eliminate;
mod factors;
mod polish;
pub(crate) mod port;
mod printer;
mod shapes;
mod shrink;
mod spelling;
mod terms;

pub(crate) use self::port::{Destination, port, to_regex};
