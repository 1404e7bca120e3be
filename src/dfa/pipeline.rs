//! The stages in a row: from a pattern to its NFA, and from an NFA to its minimal DFA.

use super::automaton::Dfa;
use super::subset_construction::determinize;
use super::{canonical, preamble};
use crate::base::error::Result;
use crate::base::graph::Tag;
use crate::base::limits::Budget;
use crate::base::method::Method;
use crate::nfa::{Nfa, Position, Thompson, Toolkit};
use crate::syntax::Expr;

/// A minimal automaton, and the size of the one it was minimised from.
#[derive(Clone, Debug)]
pub(crate) struct Minimized {
    pub(crate) dfa: Dfa,
    pub(crate) subset_states: usize,
}

/// The whole way from an NFA to its canonical minimal DFA.
///
/// `choose_tag` gives the tag of a state from the sorted tags, one or more, of its NFA states.
pub(crate) fn minimal(
    nfa: &Nfa,
    choose_tag: impl FnMut(&[Tag]) -> Option<Tag>,
    method: Method,
    budget: &Budget,
) -> Result<Minimized> {
    let _inputs = budget.reserve(2 * nfa.heap_bytes())?;
    let (mut alphabet, nfa) = nfa.to_symbols(budget)?;
    let subset = determinize(&nfa, &mut alphabet, choose_tag, method, budget)?;
    let _subset = budget.reserve(subset.heap_bytes())?;
    let blocks = preamble::equivalent_states(&subset, &mut alphabet.labels, budget)?;
    let (dfa, _) = canonical::quotient(&subset, &blocks, &mut alphabet, budget)?;
    Ok(Minimized { dfa, subset_states: subset.state_count() })
}

/// The result of the subset construction, not minimised.
pub(crate) fn unminimized(nfa: &Nfa, method: Method, budget: &Budget) -> Result<Dfa> {
    let _inputs = budget.reserve(2 * nfa.heap_bytes())?;
    let (mut alphabet, nfa) = nfa.to_symbols(budget)?;
    let subset = determinize(&nfa, &mut alphabet, first_tag, method, budget)?;
    let _subset = budget.reserve(subset.heap_bytes())?;
    let singletons: Vec<_> = subset.states().collect();
    Ok(canonical::quotient(&subset, &singletons, &mut alphabet, budget)?.0)
}

/// The usual `choose_tag`: the lowest wins.
pub(crate) fn first_tag(tags: &[Tag]) -> Option<Tag> {
    tags.first().copied()
}

/// For building NFAs, whose assertions are compiled away by means of minimal DFAs.
pub(crate) fn toolkit(method: Method, budget: &Budget) -> Toolkit<'_> {
    let minimize = |nfa: &Nfa, method, budget: &Budget| {
        Ok(minimal(nfa, first_tag, method, budget)?.dfa.to_nfa())
    };
    Toolkit { method, minimize, budget }
}

/// The minimal DFA of the strings of `nfa` that begin with no shorter one.
pub(crate) fn shortest_strings(nfa: &Nfa, budget: &Budget) -> Result<Dfa> {
    let accept = |_: &[Tag]| Some(Tag::ACCEPT);
    let mut cut = minimal(nfa, accept, Method::Fast, budget)?.dfa.to_nfa();
    for state in cut.graph.states() {
        if cut.graph.accepts(state) {
            cut.graph.set_edges(state, []);
        }
    }
    Ok(minimal(&cut, accept, Method::Fast, budget)?.dfa)
}

/// The minimal DFA of an expression that holds no assertion.
pub(crate) fn of_expr(expr: &Expr, budget: &Budget) -> Result<Dfa> {
    let mut builder = Thompson::new(Method::Fast, budget)?;
    let end = builder.accept(Tag::ACCEPT);
    let start = builder.add(expr, end, Position::INSIDE)?;
    let mut nfa = builder.into_nfa();
    nfa.graph.starts.push(start);
    Ok(minimal(&nfa, first_tag, Method::Fast, budget)?.dfa)
}
