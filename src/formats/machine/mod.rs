//! Automata as people give them: with their own state names and their own alphabet.

mod automaton;
mod builder;
mod deterministic;
mod index;
pub(crate) mod isomorphism;
mod names;
mod origins;
pub(super) mod spelling;
mod structure;

pub(crate) use self::automaton::Machine;
pub(crate) use self::builder::MachineBuilder;
pub(crate) use self::deterministic::Choice;
pub use self::isomorphism::Isomorphism;
pub(crate) use self::isomorphism::isomorphism;
pub(crate) use self::names::Names;
pub(crate) use self::origins::{MOST_SUBSETS_TRACED, Origins};
pub use self::structure::Structure;
