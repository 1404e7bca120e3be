//! Automata as text.

mod csv;
mod diagram;
mod dot;
pub(crate) mod forlan;
mod format;
mod jflap;
pub(crate) mod json;
mod mermaid;
mod svg;
mod table;
mod text;

pub(crate) use self::diagram::Diagram;
pub use self::format::Format;
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::base::phrase::{Phrase, Setting};
use crate::compare::to_regex;
use crate::dfa::Dfa;

pub(crate) fn render_minimal(dfa: &Dfa, format: Format, budget: &Budget) -> Result<String> {
    match format {
        Format::Regex => Ok(to_regex(dfa, budget)? + "\n"),
        _ => render(&Diagram::of_dfa(dfa), format, budget),
    }
}

pub(crate) fn render(diagram: &Diagram, format: Format, budget: &Budget) -> Result<String> {
    match format {
        Format::Table => table::write(diagram, budget),
        Format::Json => json::write(diagram, budget),
        Format::Dot => dot::write(diagram, budget),
        Format::Mermaid => mermaid::write(diagram, budget),
        Format::Svg => svg::write(diagram, budget),
        Format::Csv => csv::write(diagram, budget),
        Format::Forlan => forlan::write(diagram, budget),
        Format::Jflap => jflap::write(diagram, budget),
        Format::Regex => Err(Error::input(Phrase::new(|to| {
            let regex = to.choice(Setting::Format, Format::Regex);
            let others = to.pick("a stage nor names", "--stage nor --names");
            format!("{regex} shows no states, so it goes with neither {others}")
        }))),
    }
}
