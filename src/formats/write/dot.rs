//! Graphviz's DOT language.

use std::fmt::Write;

use super::diagram::{Diagram, start_name};
use crate::base::error::Result;
use crate::base::limits::Budget;

pub(super) fn write(diagram: &Diagram, budget: &Budget) -> Result<String> {
    let graph = &diagram.graph;
    let labels = diagram.label_texts(escape, budget)?;
    let mut out = String::from("digraph {\n  rankdir=LR\n  node [shape=circle]\n");
    for state in graph.states().filter(|&state| graph.accepts(state)) {
        let shape = if diagram.is_of_lexer() {
            "box, style=rounded, peripheries=2"
        } else {
            "doublecircle"
        };
        _ = writeln!(out, "  {} [shape={shape}]", state.index());
    }
    if diagram.names.is_some() {
        for state in graph.states() {
            _ = writeln!(out, "  {} [label=\"{}\"]", state.index(), escape(&diagram.name(state)));
        }
    }
    for (index, (start, label)) in diagram.starts().into_iter().enumerate() {
        let point = start_name(index);
        let label =
            if label.is_empty() { label } else { format!(" [label=\"{}\"]", escape(&label)) };
        _ = writeln!(out, "  {point} [shape=point]\n  {point} -> {}{label}", start.index());
    }
    for (from, edge) in diagram.edges() {
        let label = labels.get(edge.label);
        _ = writeln!(out, "  {} -> {} [label=\"{label}\"]", from.index(), edge.to.index());
        budget.spend(8)?;
    }
    Ok(out + "}\n")
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
