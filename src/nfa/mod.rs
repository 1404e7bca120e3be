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
mod transform;
pub(crate) mod utf16;

pub(crate) use self::automaton::{Hints, Nfa, SymbolNfa};
pub(crate) use self::closure::Closure;
pub(crate) use self::compile::{Extent, Toolkit};
pub(crate) use self::joined::{Joined, JoinedPart};
pub(crate) use self::thompson::{Position, Thompson};
use crate::base::charset::CharSet;
use crate::base::error::Result;
use crate::syntax::tree::NodeKind;
use crate::syntax::{Expr, Pattern, Unit};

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
    match pattern.expr.as_ref().filter(|_| extent != Extent::Here || !has_search_start()) {
        Some(expr) => of_expr(expr, pattern.tree.unit, extent, universe, tools),
        None => over_chars(
            ordered::strings(&pattern.tree, extent, universe, tools)?,
            pattern.tree.unit,
            universe,
            tools,
        ),
    }
}

pub(crate) fn of_expr(
    expr: &Expr,
    unit: Unit,
    extent: Extent,
    universe: &CharSet,
    tools: Toolkit,
) -> Result<Nfa> {
    over_chars(compile::compile(expr, extent, tools)?, unit, universe, tools)
}

fn over_chars(mut nfa: Nfa, unit: Unit, universe: &CharSet, tools: Toolkit) -> Result<Nfa> {
    if unit == Unit::Utf16 {
        nfa = utf16::join_surrogates(nfa, tools.budget)?;
    }
    Ok(if *universe == CharSet::ALL { nfa } else { nfa.restricted(universe) })
}
