//! A transition table for spreadsheets, with a column for each class of characters.

use itertools::Itertools;

use super::diagram::Diagram;
use crate::base::charset::{CharSet, CodePoint};
use crate::base::class_name::ClassNamer;
use crate::base::error::{Error, Result};
use crate::base::escape::inert;
use crate::base::graph::{Edge, StateId};
use crate::base::limits::Budget;
use crate::formats::columns::columns;

pub(super) fn write(diagram: &Diagram, budget: &Budget) -> Result<String> {
    let graph = &diagram.graph;
    let mut header = vec!["state".to_owned()];
    // For each column, a character that it reads.
    let mut samples: Vec<Option<CodePoint>> = Vec::new();
    let mut namer = ClassNamer::default();
    for column in columns(diagram.classes.iter(), budget)? {
        header.push(heading(&column.chars, &mut namer, budget)?);
        samples.push(Some(column.first));
    }
    if diagram.edges().any(|(_, edge)| edge.is_epsilon()) {
        header.push("ε".into());
        samples.push(None);
    }
    // Any other names could be taken for marks, sets or formulas, and go in a column of remarks.
    let keeps_names = diagram.has_names(|name| {
        let is_word = |word: &str| {
            !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        };
        let inner = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        inner.map_or(is_word(name), |inner| inner.split(',').all(is_word))
    });
    let has_remarks = diagram.names.is_some() && !keeps_names;
    if has_remarks {
        header.push("# name".into());
    }
    let id =
        |state: StateId| if keeps_names { diagram.name(state) } else { state.index().to_string() };

    let mut out = csv::Writer::from_writer(Vec::new());
    let mut memory = budget.reserve(0)?;
    let mut put = |row: Vec<String>| {
        memory.grow(row.iter().map(|cell| 2 * (3 + cell.len())).sum())?;
        out.write_record(&row).map_err(|error| Error::input(error.to_string()))
    };
    put(header)?;
    if graph.state_count() == 0 {
        let mut row = vec!["->0".to_owned()];
        row.extend(samples.iter().map(|_| "-".to_owned()));
        if has_remarks {
            row.push(String::new());
        }
        put(row)?;
    }
    for state in graph.states() {
        let start = if state == graph.start() { "->" } else { "" };
        let mut row =
            vec![format!("{start}{}{}", if graph.accepts(state) { "*" } else { "" }, id(state))];
        for sample in &samples {
            let applies = |edge: &&Edge| match (diagram.classes.get(edge.label.index()), sample) {
                (Some(class), &Some(c)) => class.contains(c),
                (class, _) => class.is_none() && sample.is_none(),
            };
            let targets: Vec<_> =
                graph.edges(state).iter().filter(applies).map(|edge| id(edge.to)).collect();
            row.push(match &targets[..] {
                [] => "-".into(),
                [only] => only.clone(),
                _ => format!("{{{}}}", targets.iter().format(",")),
            });
            budget.spend(8 + graph.edges(state).len())?;
        }
        if has_remarks {
            row.push(inert(diagram.name(state)));
        }
        put(row)?;
    }
    let bytes = out.into_inner().map_err(|error| Error::input(error.to_string()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// A character stands bare only if it can be taken for nothing else.
fn heading(chars: &CharSet, namer: &mut ClassNamer, budget: &Budget) -> Result<String> {
    match chars.as_char() {
        Some(c) if c.is_ascii_alphanumeric() => Ok(c.into()),
        Some(c @ ('\\' | '[' | ']' | '^' | '-')) => Ok(format!("[\\{c}]")),
        Some(c) if !crate::base::escape::is_invisible(c) => Ok(format!("[{c}]")),
        _ => namer.label(chars, budget),
    }
}
