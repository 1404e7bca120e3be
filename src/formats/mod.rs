//! Automata as text.

mod diagram;
mod dot;
mod json;
mod mermaid;
pub(crate) mod read;
mod table;

pub(crate) use self::diagram::Diagram;
pub use self::read::InputFormat;
use crate::error::Result;
use crate::limits::Budget;

/// A way to write an automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// Aligned text, a line for each edge
    #[default]
    Table,
    /// One versioned JSON object
    Json,
    /// A graph for Graphviz
    Dot,
    /// A flowchart for Mermaid
    Mermaid,
}

pub(crate) fn render(diagram: &Diagram, format: Format, budget: &Budget) -> Result<String> {
    match format {
        Format::Table => table::write(diagram, budget),
        Format::Json => json::write(diagram, budget),
        Format::Dot => dot::write(diagram, budget),
        Format::Mermaid => mermaid::write(diagram, budget),
    }
}
