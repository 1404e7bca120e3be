//! A pattern for a minimal DFA, in Rust's syntax or for another engine, checked by reading it back.

use super::best::best_term;
use super::factors::{self, END, START};
use super::printer::PatternPrinter;
use super::terms::{TermId, Terms};
use crate::base::charset::CharSet;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::graph::{Edge, Graph, LabelId};
use crate::base::limits::Budget;
use crate::base::method::Method;
use crate::dfa::{self, Dfa};
use crate::nfa::alphabet::Alphabet;
use crate::nfa::{self, Extent};
use crate::syntax::{self, Notation, Syntax};

/// The engine that a pattern is for, and how it will be called.
#[derive(Clone, Copy)]
pub(crate) struct Destination<'a> {
    pub(crate) syntax: Syntax,
    pub(crate) is_search: bool,
    /// What the pattern does on texts with other characters does not matter.
    pub(crate) universe: &'a CharSet,
}

/// A pattern in Rust syntax that matches, whole, the strings that a minimal DFA accepts.
pub(crate) fn to_regex(dfa: &Dfa, budget: &Budget) -> Result<String> {
    if dfa.graph.state_count() == 0 {
        return Ok(r"[^\s\S]".into());
    }
    let _graphs = budget.reserve(3 * dfa.graph.heap_bytes())?;
    let pattern = {
        let (alphabet, labels) = Alphabet::new(&dfa.classes, budget)?;
        let (graph, terms) = (relabeled(dfa, &labels), &mut Terms::new(alphabet, budget)?);
        let best = best_term(&graph, &graph, None, terms)?;
        terms.print(best)
    };
    let to = Destination { syntax: Syntax::Rust, is_search: false, universe: &CharSet::ALL };
    check(&pattern, dfa, to, budget).map(|()| pattern)
}

/// A pattern that matches, under that call, the texts that a minimal DFA accepts.
pub(crate) fn port(dfa: &Dfa, to: Destination, budget: &Budget) -> Result<String> {
    if to.is_search && to.syntax == Syntax::Textbook {
        return Err(Error::unsupported(
            "textbook syntax has no anchors, and so no patterns for a search",
        ));
    }
    let _graphs = budget.reserve(3 * dfa.graph.heap_bytes())?;
    let edges = [CharSet::single(START), CharSet::single(END), to.universe.clone()];
    let (alphabet, labels) =
        Alphabet::new(dfa.classes.iter().chain(edges.iter().filter(|_| to.is_search)), budget)?;
    let (graph, terms) = (relabeled(dfa, &labels), &mut Terms::new(alphabet, budget)?);
    let mut candidates = Vec::new();
    match labels[dfa.classes.len()..] {
        _ if graph.state_count() == 0 => return written(None, terms, dfa, to),
        [start, end, universe] => {
            let frame = factors::Frame { start, end, universe };
            candidates.extend(frame.telling_factors(&graph, &mut terms.alphabet, budget)?);
            candidates.push(frame.anchored(&graph));
        }
        _ => candidates.push(factors::Outline { core: graph, padded: None }),
    }
    let mut attempt = |factors::Outline { core, padded }: &factors::Outline| {
        let (whole, padding) =
            padded.as_ref().map_or((core, None), |(whole, padding)| (whole, Some(*padding)));
        let term = best_term(core, whole, padding, terms)?;
        written(Some(term), terms, dfa, to)
    };
    let (last, others) = candidates.split_last().expect("there is a candidate");
    others.iter().find_map(|candidate| attempt(candidate).ok()).map_or_else(|| attempt(last), Ok)
}

fn relabeled(dfa: &Dfa, labels: &[LabelId]) -> Graph {
    dfa.graph.map_edges(|edge| Edge { label: labels[edge.label.index()], ..edge })
}

/// `None` stands for no string at all. JavaScript gets the flag `u` only where it needs that.
fn written(term: Option<TermId>, terms: &Terms, dfa: &Dfa, to: Destination) -> Result<String> {
    let attempt = |has_flag_u: bool| {
        let pattern =
            PatternPrinter::new(terms, to.syntax, to.universe, has_flag_u).pattern(term)?;
        check(&pattern, dfa, to, terms.budget).map(|()| pattern)
    };
    match attempt(false) {
        Err(error)
            if to.syntax.engine() == Syntax::Js && error.kind() == ErrorKind::Unsupported =>
        {
            attempt(true)
        }
        outcome => outcome,
    }
}

/// Reads the very text back as a user's pattern, in each version, so that nothing above has to be trusted.
fn check(pattern: &str, dfa: &Dfa, to: Destination, budget: &Budget) -> Result<()> {
    let extent = if to.is_search { Extent::Anywhere } else { Extent::Whole };
    let mut checked = None;
    for syntax in to.syntax.editions() {
        let parsed = syntax::parse(pattern, Notation { syntax, ..Notation::default() }, budget)
            .map_err(|error| match error.kind() {
                ErrorKind::Syntax | ErrorKind::Unsupported => Error::unsupported(format!(
                    "{syntax} cannot take the pattern that was found: {}",
                    error.message()
                )),
                _ => error,
            })?;
        if checked.is_some() && checked == parsed.expr {
            continue;
        }
        let nfa =
            nfa::of_pattern(&parsed, extent, to.universe, dfa::toolkit(Method::Fast, budget))?;
        if dfa::minimal(&nfa, dfa::first_tag, Method::Fast, budget)?.dfa != *dfa {
            return Err(Error::unsupported(
                "the pattern that was found failed its check, which is a bug in regeq",
            ));
        }
        checked = parsed.expr;
    }
    Ok(())
}
