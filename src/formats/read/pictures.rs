//! The Mermaid and SVG pictures that regeq itself writes. At large those have no agreed way to show
//! an automaton, so any line of another form is refused rather than guessed at.

use indexmap::IndexMap;

use super::content::span_in;
use super::labels::LabelReader;
use super::table;
use crate::base::error::{Error, Result};
use crate::base::graph::StateId;
use crate::base::limits::Budget;
use crate::formats::machine::{Machine, MachineBuilder};

/// What a line says. States go by their ids.
enum Statement<'t> {
    State { id: &'t str, name: String, accepts: bool },
    Start(&'t str),
    Edge { from: &'t str, label: String, to: &'t str },
    Styling,
}

/// What the lines so far say of a state.
#[derive(Default)]
struct DrawnState {
    name: Option<String>,
    accepts: bool,
}

/// The picture carries its automaton as a table.
pub(crate) fn read_svg(text: &str, budget: &Budget) -> Result<Machine> {
    let inner = text.split_once("<metadata>").and_then(|(_, rest)| rest.split_once("</metadata>"));
    let Some((escaped, _)) = inner.filter(|(inner, _)| table::has_signature(inner)) else {
        return Err(Error::unsupported("only an SVG picture that regeq wrote can be read"));
    };
    let table = escaped
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&amp;", "&");
    table::read(&table, budget).map_err(|error| error.at(text, span_in(text, escaped)))
}

fn mermaid_statement(line: &str) -> Option<Statement<'_>> {
    let unescape = |escaped: &str| {
        let mut pieces = escaped.split('#');
        let head = pieces.next()?.to_owned();
        pieces.try_fold(head, |text, piece| {
            let (code, rest) = piece.split_once(';')?;
            Some(format!("{text}{}{rest}", char::from_u32(code.parse().ok()?)?))
        })
    };
    if line == "flowchart LR" || line.starts_with("style ") || line.starts_with("%%") {
        return Some(Statement::Styling);
    } else if let Some(id) = line.strip_prefix("start[ ] --> s") {
        return Some(Statement::Start(numeric(id)?));
    }
    let line = line.strip_prefix('s')?;
    if let Some((from, rest)) = line.split_once(" -->|\"") {
        let (label, to) = rest.split_once("\"| s")?;
        return Some(Statement::Edge {
            from: numeric(from)?,
            label: unescape(label)?,
            to: numeric(to)?,
        });
    }
    let (id, inner) = line.strip_suffix("))")?.split_once("((")?;
    let ringed = inner.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
    let name = ringed.unwrap_or(inner).trim_matches('"');
    if name.contains(['(', ')']) {
        return None;
    }
    Some(Statement::State { id: numeric(id)?, name: unescape(name)?, accepts: ringed.is_some() })
}

fn numeric(id: &str) -> Option<&str> {
    Some(id).filter(|id| !id.is_empty() && id.bytes().all(|byte| byte.is_ascii_digit()))
}

pub(crate) fn read_mermaid(text: &str, budget: &Budget) -> Result<Machine> {
    let _statements = budget.reserve(text.len() + 200 * text.lines().count())?;
    let fault = |line, error: Error| error.at(text, span_in(text, line));
    let mut states: IndexMap<&str, DrawnState> = IndexMap::new();
    let (mut start, mut edges) = (None, Vec::new());
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        budget.spend(8)?;
        let mut state = |id| {
            let entry = states.entry(id);
            let state = StateId::new(entry.index());
            entry.or_default();
            state
        };
        match mermaid_statement(line) {
            Some(Statement::Styling) => {}
            Some(Statement::Start(id)) if start.is_none() => start = Some(state(id)),
            Some(Statement::Edge { from, label, to }) => {
                edges.push((line, state(from), label, state(to)))
            }
            Some(Statement::State { id, name, accepts }) => {
                let known = states.entry(id).or_default();
                known.name = Some(name);
                known.accepts |= accepts;
            }
            _ => {
                let message = "a picture is read only as regeq writes it, and this line differs";
                return Err(fault(line, Error::unsupported(message)));
            }
        }
    }

    let mut builder = MachineBuilder::new(budget)?;
    for (id, DrawnState { name, accepts }) in &states {
        let state = builder.declare_with_id(name.as_deref().unwrap_or(id), id)?;
        if *accepts {
            builder.set_accepting(state);
        }
    }
    match start {
        Some(start) => builder.set_start(start),
        None if states.is_empty() => {}
        None => return Err(Error::input("no arrow marks the start state")),
    }
    let mut labels = LabelReader::default();
    for (line, from, label, to) in &edges {
        let label = labels.get(label, &mut builder, |error| fault(line, error))?;
        builder.add_edge(*from, label, *to)?;
    }
    Ok(builder.finish())
}
