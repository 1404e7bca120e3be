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
    let _output = budget.reserve(6 * graph.heap_bytes() + ranges)?;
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
        names: None,
    };
    let text = serde_json::to_string(&document).map_err(|error| Error::input(error.to_string()))?;
    Ok(text + "\n")
}
