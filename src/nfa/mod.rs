//! The second stage: from an expression to an NFA, by Thompson's construction.

pub(crate) mod alphabet;
mod assertions;
pub(crate) mod automaton;
mod closure;
mod compile;
mod joined;
mod matcher;
mod monitor;
pub(crate) mod ordered;
mod ranks;
pub(crate) mod simulation;
mod thompson;
pub(crate) mod utf16;

pub(crate) use self::automaton::{Hints, Nfa, SymbolNfa};
pub(crate) use self::closure::Closure;
pub(crate) use self::compile::{Extent, Toolkit};
pub(crate) use self::joined::{Joined, JoinedPart};
pub(crate) use self::thompson::{Position, Thompson};
use crate::base::charset::CharSet;
use crate::base::error::Result;
use crate::syntax::tree::NodeKind;
use crate::syntax::{Pattern, Unit};

/// The NFA of a pattern's strings over `universe`.
pub(crate) fn of_pattern(
    pattern: &Pattern,
    extent: Extent,
    universe: &CharSet,
    tools: Toolkit,
) -> Result<Nfa> {
    // In the expression, the start of the search is that of the text.
    let has_search_start =
        || pattern.tree.nodes().iter().any(|node| matches!(node.kind, NodeKind::SearchStart));
    let mut nfa =
        match pattern.expr.as_ref().filter(|_| extent != Extent::Here || !has_search_start()) {
            Some(expr) => compile::compile(expr, extent, tools)?,
            None => ordered::strings(&pattern.tree, extent, universe, tools)?,
        };
    if pattern.tree.unit == Unit::Utf16 {
        nfa = utf16::join_surrogates(nfa, tools.budget)?;
    }
    Ok(if *universe == CharSet::ALL { nfa } else { nfa.restricted(universe) })
}
