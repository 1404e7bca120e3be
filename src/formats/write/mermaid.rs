//! Mermaid's flowchart language.

use std::fmt::Write;

use super::diagram::{Diagram, start_name};
use crate::base::error::Result;
use crate::base::limits::Budget;

pub(super) fn write(diagram: &Diagram, budget: &Budget) -> Result<String> {
    let graph = &diagram.graph;
    let labels = diagram.label_texts(escape, budget)?;
    let mut out = String::from("flowchart LR\n");
    if graph.state_count() == 0 {
        out += "  %% the empty language\n";
    }
    for state in graph.states() {
        let (open, close) = if graph.accepts(state) { ("(((", ")))") } else { ("((", "))") };
        // Mermaid takes no empty label.
        let name =
            Some(diagram.name(state)).filter(|name| !name.is_empty()).unwrap_or(" ".to_owned());
        let text = if diagram.names.is_some() { format!("\"{}\"", escape(&name)) } else { name };
        _ = writeln!(out, "  s{}{open}{text}{close}", state.index());
    }
    for (index, (start, label)) in diagram.starts().into_iter().enumerate() {
        let (point, start) = (start_name(index), start.index());
        let label =
            if label.is_empty() { " ".to_owned() } else { format!("\"{}\"", escape(&label)) };
        _ = writeln!(out, "  {point}[{label}] --> s{start}\n  style {point} fill:none,stroke:none");
    }
    for (from, edge) in diagram.edges() {
        let label = labels.get(edge.label);
        _ = writeln!(out, "  s{} -->|\"{label}\"| s{}", from.index(), edge.to.index());
        budget.spend(8)?;
    }
    Ok(out)
}

/// Labels are read as Markdown and as HTML, so all ASCII punctuation that either could take for
/// its own becomes an entity.
fn escape(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        if c.is_ascii_punctuation() && !"[]^-,".contains(c) {
            _ = write!(out, "#{};", u32::from(c));
        } else {
            out.push(c);
        }
    }
    out
}
