//! An automaton drawn with Graphviz: double circles accept, and an arrow from nowhere marks the start.

mod syntax;

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxHashMap;

pub(crate) use self::syntax::has_signature;
use self::syntax::{DotAttributes, DotEdge, DotGraph, DotId};
use super::content::{Warnings, span_in};
use super::labels::{TypedLabel, class_of_label};
use super::marks::Marks;
use super::markup;
use crate::base::error::{Error, Result};
use crate::base::graph::LabelId;
use crate::base::limits::Budget;
use crate::formats::machine::{Machine, MachineBuilder};

/// In what regeq writes, `λ` and `Σ` are letters as any other.
const OWN_OPENING: &str = "digraph {\n  rankdir=LR\n  node [shape=circle]\n";

pub(crate) fn read(
    text: &str,
    marks: &Marks,
    warnings: &mut Warnings,
    budget: &Budget,
) -> Result<Machine> {
    let graph = syntax::parse(text, budget)?;
    let _graph = budget.reserve(200 * (graph.nodes.len() + graph.edges.len()))?;
    let is_own = text.trim_start().starts_with(OWN_OPENING)
        && graph.nodes.keys().all(|id| *id == "start" || id.parse::<u32>().is_ok());
    let at = |part: &str, error: Error| error.at(text, span_in(text, part));
    let edges = drawn_edges(&graph);
    let is_state = states_among(&graph, &edges);

    let mut builder = MachineBuilder::new(budget)?;
    let mut states = Vec::new();
    for ((id, attributes), is_state) in graph.nodes.iter().zip(is_state) {
        let name = attributes
            .get("label")
            .filter(|label| label.0 != r#""\N""#)
            .unwrap_or(DotId(id))
            .shown();
        let name = if is_own { name } else { markup::plain(&name).into_owned().into() };
        let state = is_state.then(|| builder.declare_with_id(&name, id)).transpose()?;
        if let Some(state) = state.filter(|_| accepts(attributes)) {
            builder.set_accepting(state);
        }
        states.push(state);
    }
    let mut known: FxHashMap<&str, Vec<LabelId>> = FxHashMap::default();
    for DotEdge { ends, attributes, place } in &edges {
        let (from, to) = match ends.map(|node| states[node]) {
            [Some(from), Some(to)] => (from, to),
            [None, Some(start)] if !builder.has_start() => {
                builder.set_start(start);
                continue;
            }
            _ => return Err(at(place, Error::input("more than one arrow marks a start state"))),
        };
        let Some(label) = attributes.get("label").filter(|label| !label.shown().is_empty()) else {
            let help = "label it with its symbols or with ε; the arrow to the start comes from a node with shape=point";
            return Err(at(place, Error::input("this edge has no label").with_help(help)));
        };
        if !known.contains_key(label.0) {
            let labels = labels(&label.shown(), is_own).map_err(|error| at(label.0, error))?;
            known.insert(
                label.0,
                labels.iter().map(|label| label.id(&mut builder)).collect::<Result<_>>()?,
            );
        }
        known[label.0].iter().try_for_each(|&label| builder.add_edge(from, label, to))?;
    }
    if !states.is_empty() {
        marks.complete(&mut builder, Error::input("no arrow marks the start state"))?;
        if !builder.has_accepting() {
            warnings.add(text, 0, "no state is a double circle, so the language is empty");
        }
    }
    Ok(builder.finish())
}

/// Those that can be seen, in the directions of their arrowheads.
fn drawn_edges<'t>(graph: &DotGraph<'t>) -> Vec<DotEdge<'t>> {
    let mut distinct: IndexMap<_, DotEdge> = IndexMap::new();
    for (index, edge) in graph.edges.iter().enumerate() {
        match distinct.entry((edge.ends, if graph.is_strict { 0 } else { index })) {
            Entry::Occupied(mut earlier) => earlier.get_mut().attributes.extend(&edge.attributes),
            Entry::Vacant(entry) => _ = entry.insert(edge.clone()),
        }
    }
    let mut edges = Vec::new();
    for edge in distinct.into_values().filter(|edge| !edge.attributes.is("style", &["invis"])) {
        if edge.attributes.is("dir", &["back", "both"]) {
            edges.push(DotEdge { ends: [edge.ends[1], edge.ends[0]], ..edge.clone() });
        }
        if !edge.attributes.is("dir", &["back"]) {
            edges.push(edge);
        }
    }
    edges
}

/// A node is no state if no edge enters it, none that leaves it reads anything, and it does not
/// look like one.
fn states_among(graph: &DotGraph, edges: &[DotEdge]) -> Vec<bool> {
    let is_start_word =
        |word: &str| ["", "start", "init", "initial"].contains(&&*word.trim().to_lowercase());
    let looks_like_state = |(id, attributes): (&&str, &DotAttributes)| {
        !(attributes.is("shape", &["point", "none", "plain", "plaintext"])
            || attributes.is("style", &["invis", "invisible"])
            || is_start_word(&attributes.get("label").unwrap_or(DotId(id)).shown())
                && !accepts(attributes))
    };
    let mut is_state: Vec<_> = graph.nodes.iter().map(looks_like_state).collect();
    for DotEdge { ends: [from, to], attributes, .. } in edges {
        is_state[*to] = true;
        is_state[*from] |= attributes
            .get("label")
            .is_some_and(|label| label.shown() == " " || !is_start_word(&label.shown()));
    }
    is_state
}

fn accepts(attributes: &DotAttributes) -> bool {
    attributes.is("shape", &["doublecircle", "doubleoctagon"])
        || attributes.is("peripheries", &["2"])
}

fn labels(text: &str, is_own: bool) -> Result<Vec<TypedLabel>> {
    if let Some(class) = class_of_label(text).filter(|_| is_own && text != "ε") {
        return Ok(vec![TypedLabel::Symbols(class)]);
    }
    let labels = TypedLabel::parse_list(text).filter(|_| !text.contains('Σ'));
    labels.ok_or_else(|| {
        Error::input("expected a symbol, a list such as 0,1, a class such as [a-z], or ε")
            .with_help("an edge reads one symbol at a time; for any symbol, list them all")
    })
}
