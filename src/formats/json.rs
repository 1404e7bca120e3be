//! regeq's own JSON. Classes are listed as ranges, so it does not depend on a Unicode version.

use serde::Serialize;

use super::Diagram;
use crate::charset::{CharRange, CharSet};
use crate::error::{Error, Result};
use crate::graph::StateId;
use crate::limits::Budget;

#[derive(Serialize)]
struct Document {
    format: &'static str,
    version: u32,
    states: usize,
    start: Option<u32>,
    accepting: Vec<u32>,
    classes: Vec<Vec<CharRange>>,
    /// From, class (none for ε) and to.
    edges: Vec<(u32, Option<u32>, u32)>,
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
        format: "regeq-automaton",
        version: 1,
        states: graph.state_count(),
        start: (graph.start() != StateId::DEAD).then(|| number(graph.start())),
        accepting: graph.states().filter(|&state| graph.accepts(state)).map(number).collect(),
        classes: diagram.classes.iter().map(CharSet::ranges).collect(),
        edges: edges.collect(),
    };
    let text = serde_json::to_string(&document).map_err(|error| Error::input(error.to_string()))?;
    Ok(text + "\n")
}
