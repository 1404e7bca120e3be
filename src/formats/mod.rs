//! Automata in and out, the working shown, and what a file holds.

mod columns;
pub(crate) mod detect;
pub(crate) mod explain;
mod json_document;
pub(crate) mod load;
pub(crate) mod machine;
pub(crate) mod read;
mod rule_list;
pub(crate) mod write;

pub use self::detect::InputFormat;
pub use self::explain::{Explanation, Working};
pub(crate) use self::load::load;
pub use self::machine::{Isomorphism, Structure};
pub use self::rule_list::ListFormat;
pub(crate) use self::rule_list::read_rules;
pub use self::write::Format;
pub(crate) use self::write::{Diagram, render, render_minimal};
