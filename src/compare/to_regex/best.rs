//! The shortest of the terms that elimination, shrinking and polishing give for an automaton.

use super::eliminate::{MAX_DEPTH, Order, eliminate};
use super::shapes::{self, Padded};
use super::terms::{Count, Term, TermId, Terms};
use super::{polish, shrink};
use crate::base::error::{Error, Result};
use crate::base::graph::{Graph, LabelId};
use crate::base::phrase::Phrase;

const MAX_LENGTH: usize = 100_000;

/// Beyond this many states, only the DFA itself is tried, and in one order.
const MOST_STATES_TO_VARY: usize = 2_000;

/// The number of skewed orders tried is this over the number of edges, and at most 16.
const SKEWED_EFFORT: usize = 1_000;

/// The term has the strings of `core`, as far as `whole` can tell. Both are minimal, and `whole`
/// accepts those strings with any run of `padding` on either side.
pub(super) fn best_term(
    core: &Graph,
    whole: &Graph,
    padding: Option<LabelId>,
    terms: &mut Terms,
) -> Result<TermId> {
    let mut finished = Vec::new();
    for draft in drafts(core, terms)? {
        let shrunk = shrink::shrink(draft, whole, padding, terms)?;
        finished.push(polish::polish(shrunk, terms)?);
    }
    finished.into_iter().min_by_key(|&term| terms.length(term)).ok_or_else(|| {
        let message = format!("no pattern was found within {MAX_LENGTH} characters and {} nested groups, a fixed limit", MAX_DEPTH / 2);
        Error::limit(message).with_help(Phrase::new(|to| {
            let table = to.pick("Format::Table", "--format table");
            format!("the automaton itself can be written with {table}")
        }))
    })
}

/// The shortest result of elimination for each shape of the automaton.
fn drafts(dfa: &Graph, terms: &mut Terms) -> Result<Vec<TermId>> {
    let budget = terms.budget;
    let mut shapes = vec![Padded { before: None, core: dfa.clone(), after: None }];
    if dfa.state_count() <= MOST_STATES_TO_VARY {
        let labels = &mut terms.alphabet.labels;
        if let Some(padded) = shapes::padded(dfa, labels, budget)? {
            shapes.push(padded);
        }
        for Padded { before, core, after } in shapes.clone() {
            if let Some(core) = shapes::backward(&core, labels, budget)? {
                shapes.push(Padded { before, core, after });
            }
        }
    }
    // A good result early lets the hopeless attempts be cut short.
    shapes.sort_by_key(|shape| shape.core.edge_count());
    let (mut drafts, mut longest) = (Vec::new(), MAX_LENGTH);
    for Padded { before, core: graph, after } in shapes {
        let mut results = Vec::new();
        for order in orders(&graph) {
            if let Some(term) = eliminate(&graph, order, longest, terms)? {
                longest = longest.min(4 * terms.length(term) + 200);
                results.push(term);
            }
        }
        if let Some(core) = results.into_iter().min_by_key(|&term| terms.length(term)) {
            let parts = [padding(before, terms)?, core, padding(after, terms)?];
            let draft = terms.sequence(&parts)?;
            if !drafts.contains(&draft) {
                drafts.push(draft);
            }
        }
    }
    Ok(drafts)
}

fn orders(graph: &Graph) -> Vec<Order> {
    if graph.state_count() > MOST_STATES_TO_VARY {
        return vec![Order::Lightest];
    }
    let skewed = (0..(SKEWED_EFFORT / (graph.edge_count() + 1)).min(16) as u32).map(Order::Skewed);
    [Order::Lightest, Order::Last, Order::First].into_iter().chain(skewed).collect()
}

fn padding(symbols: Option<LabelId>, terms: &mut Terms) -> Result<TermId> {
    let Some(symbols) = symbols else { return Ok(TermId::EMPTY_STRING) };
    let set = terms.intern(Term::Set(symbols))?;
    terms.repeat(set, Count::STAR)
}
