//! Forlan's finite automata.

use std::fmt::Write;

use itertools::Itertools;

use super::diagram::Diagram;
use super::text::inexpressible;
use crate::base::charset::{CharSet, unicode};
use crate::base::error::Result;
use crate::base::graph::StateId;
use crate::base::limits::Budget;

pub(crate) fn symbols() -> CharSet {
    unicode::class("[0-9A-Za-z]")
}

pub(super) fn write(diagram: &Diagram, budget: &Budget) -> Result<String> {
    let graph = &diagram.graph;
    let used = CharSet::union_of(diagram.classes.iter());
    if let Some(c) = used.difference(&symbols()).first() {
        return Err(inexpressible(
            "Forlan's symbols are ASCII letters and digits",
            c,
            "[0-9A-Za-z]",
        ));
    }
    if graph.state_count() == 0 {
        return Ok("{states} 0\n{start state} 0\n{accepting states}\n{transitions}\n".into());
    }
    let keeps_names = diagram.has_names(is_symbol);
    let id = |state: StateId| match state.index() {
        _ if keeps_names => diagram.name(state),
        digit @ 0..10 => digit.to_string(),
        number => format!("<{number}>"),
    };
    let mut out = String::new();
    if diagram.names.is_some() && !keeps_names {
        for state in graph.states() {
            _ = writeln!(out, "# {}  {}", id(state), diagram.name(state));
        }
    }
    _ = writeln!(out, "{{states}} {}", graph.states().map(id).format(", "));
    _ = writeln!(out, "{{start state}} {}", id(graph.start()));
    let accepting = graph.states().filter(|&state| graph.accepts(state));
    out += format!("{{accepting states}} {}", accepting.map(id).format(", ")).trim_end();
    out += "\n{transitions}";

    let mut memory = budget.reserve(0)?;
    let mut separator = "\n";
    for state in graph.states().filter(|&state| !graph.edges(state).is_empty()) {
        let mut moves = Vec::new();
        for edge in graph.edges(state) {
            let ranges = diagram
                .classes
                .get(edge.label.index())
                .map_or_else(|| CharSet::single('%').ranges(), CharSet::ranges);
            moves.extend(
                ranges
                    .into_iter()
                    .flat_map(|(first, last)| first..=last)
                    .map(|c| (c as u8 as char, edge.to)),
            );
        }
        moves.sort_unstable();
        moves.dedup();
        for group in moves.chunk_by(|(a, _), (b, _)| a == b) {
            let (symbol, _) = group[0];
            let targets = group.iter().map(|&(_, to)| id(to)).format(" | ");
            _ = write!(out, "{separator}{}, {symbol} -> {targets}", id(state));
            separator = "; ";
            memory.resize(2 * out.len())?;
        }
        separator = ";\n";
        budget.spend(16 * moves.len())?;
    }
    Ok(out + "\n")
}

/// A letter, a digit, or symbols and commas between angle brackets.
fn is_symbol(name: &str) -> bool {
    let mut depth = 0;
    let is_in_place = |(at, c): (usize, char)| {
        let is_inside = depth > 0;
        depth += i32::from(c == '<') - i32::from(c == '>');
        (c.is_ascii_alphanumeric() || c == '<' || is_inside && ",>".contains(c))
            && (at == 0 || is_inside)
    };
    !name.is_empty() && name.char_indices().all(is_in_place) && depth == 0
}
