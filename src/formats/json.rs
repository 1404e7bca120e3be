//! regeq's own JSON. Classes are listed as ranges, so it does not depend on a Unicode version.

use serde::{Deserialize, Serialize};

use super::Diagram;
use crate::charset::{CharRange, CharSet};
use crate::error::{Error, Result};
use crate::graph::StateId;
use crate::limits::Budget;

pub(super) const FORMAT: &str = "regeq-automaton";
pub(super) const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(super) struct Document {
    format: String,
    version: u32,
    pub(super) states: usize,
    pub(super) start: Option<u32>,
    pub(super) accepting: Vec<u32>,
    pub(super) classes: Vec<Vec<CharRange>>,
    /// From, class (none for ε) and to.
    pub(super) edges: Vec<(u32, Option<u32>, u32)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) names: Option<Vec<String>>,
}

pub(super) fn write(diagram: &Diagram, budget: &Budget) -> Result<String> {
    let graph = &diagram.graph;
    let ranges: usize = diagram.classes.iter().map(|class| 4 * class.heap_bytes()).sum();
    let _output = budget.reserve(6 * graph.heap_bytes() + ranges + diagram.name_bytes())?;
    let number = |state: StateId| state.index() as u32;
    let edges = diagram.edges().map(|(from, edge)| {
        (number(from), (!edge.is_epsilon()).then(|| edge.label.index() as u32), number(edge.to))
    });
    let document = Document {
        format: FORMAT.into(),
        version: VERSION,
        states: graph.state_count(),
        start: (graph.start() != StateId::DEAD).then(|| number(graph.start())),
        accepting: graph.states().filter(|&state| graph.accepts(state)).map(number).collect(),
        classes: diagram.classes.iter().map(CharSet::ranges).collect(),
        edges: edges.collect(),
        names: diagram.names.map(|names| names.iter().map(str::to_owned).collect()),
    };
    let text = serde_json::to_string(&document).map_err(|error| Error::input(error.to_string()))?;
    // JSON allows these controls bare, but a terminal may act on them.
    let is_risky = |c: char| matches!(c, '\u{7F}'..='\u{9F}' | '\u{2028}'..='\u{202E}');
    let escape = |c| if is_risky(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    Ok(if text.contains(is_risky) { text.chars().map(escape).collect() } else { text } + "\n")
}
