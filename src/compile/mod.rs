//! From an expression to a plain NFA: Thompson's construction, then the removal of assertions.

mod lookaround;
mod monitor;
mod thompson;
mod utf16;

use self::monitor::Monitor;
pub(crate) use self::thompson::{Position, Thompson};
use crate::charset::{CharSet, MARKER};
use crate::dfa::{self, Method};
use crate::error::Result;
use crate::graph::{StateId, Tag};
use crate::limits::Budget;
use crate::nfa::Nfa;
use crate::syntax::{Direction, Expr, Look, Pattern, Unit, assertions};

/// How much of a string a pattern has to match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Extent {
    #[default]
    Whole,
    Anywhere,
}

pub(crate) fn compile(
    pattern: &Pattern,
    extent: Extent,
    method: Method,
    budget: &Budget,
) -> Result<Nfa> {
    let is_pinned = |side| extent == Extent::Whole || is_anchored(&pattern.expr, side);
    let position =
        Position { at_start: is_pinned(Direction::Behind), at_end: is_pinned(Direction::Ahead) };
    let mut builder = Thompson::new(budget)?;
    let end = if position.at_end { builder.accept(Tag::ACCEPT) } else { builder.accept_anything() };
    let mut start = builder.add(&pattern.expr, end, position)?;
    if !position.at_start {
        start = builder.skip_anything(start);
    }
    let nfa = finish(builder, vec![start], method, budget)?;
    match pattern.unit {
        Unit::Char => Ok(nfa),
        Unit::Utf16 => utf16::join_surrogates(nfa, budget),
    }
}

/// The automaton that `builder` holds, with its assertions compiled away.
pub(crate) fn finish(
    builder: Thompson,
    starts: Vec<StateId>,
    method: Method,
    budget: &Budget,
) -> Result<Nfa> {
    let mut guarded = builder.into_guarded();
    guarded.nfa.graph.starts = starts;
    if guarded.guards.is_empty() {
        return Ok(guarded.nfa);
    }
    let mut memory = budget.reserve(guarded.nfa.heap_bytes())?;
    let mut monitors = Vec::new();
    for look in &guarded.looks {
        let monitor = monitor(look, method, budget)?;
        memory.grow(monitor.dfa.graph.heap_bytes())?;
        monitors.push(monitor);
    }
    lookaround::remove_guards(&guarded.nfa, &guarded.guards, &monitors, budget)
}

/// Builds the automaton for the strings `before MARKER after` at whose marker the body of `look`
/// matches. Assertions within the body are compiled away by the same means, one level down.
fn monitor(look: &Look, method: Method, budget: &Budget) -> Result<Monitor> {
    let marker = Expr::Set(CharSet::single(MARKER));
    let (first, second) = match look.direction {
        Direction::Ahead => (&marker, &look.body),
        Direction::Behind => (&look.body, &marker),
    };
    let mut builder = Thompson::new(budget)?;
    let end = builder.accept_anything();
    let middle = builder.add(second, end, Position::INSIDE)?;
    let start = builder.add(first, middle, Position::INSIDE)?;
    let start = builder.skip_anything(start);
    let nfa = finish(builder, vec![start], method, budget)?;
    let dfa = dfa::minimal(&nfa, dfa::first_tag, method, budget)?.dfa;
    Ok(Monitor { dfa, negated: look.negated })
}

/// Whether every match begins with `\A` (behind) or ends with `\z` (ahead).
fn is_anchored(expr: &Expr, side: Direction) -> bool {
    match expr {
        Expr::Concat(items) => items.iter().any(|item| is_anchored(item, side)),
        Expr::Union(branches) => branches.iter().all(|branch| is_anchored(branch, side)),
        _ => assertions::is_text_edge(expr, side),
    }
}
