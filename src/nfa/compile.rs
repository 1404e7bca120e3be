//! From an expression to a plain NFA: Thompson's construction, then the removal of assertions.

use super::assertions::remove_guards;
use super::automaton::Nfa;
use super::monitor::Monitor;
use super::thompson::{Position, Thompson};
use crate::base::charset::{CharSet, CodePoint, MARKER};
use crate::base::error::Result;
use crate::base::graph::{StateId, Tag};
use crate::base::limits::Budget;
use crate::base::method::Method;
use crate::syntax::{Direction, Expr, Look, assertions};

/// How an engine is called.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Extent {
    #[default]
    /// The pattern has to match the whole text.
    Whole,
    /// Its first match is sought.
    Anywhere,
    /// All its matches are, one after the other. The strings are those of `Anywhere`.
    Everywhere,
    /// It is tried at one position, and look-behind sees what came before. The automata read
    /// [`MARKER`] at that position.
    Here,
}

impl Extent {
    /// What an automaton for this call reads of a text.
    pub(crate) fn input(self, text: &str, at: usize) -> Vec<CodePoint> {
        let mut input: Vec<_> = text.chars().map(CodePoint::from).collect();
        if self == Self::Here {
            input.insert(at, MARKER);
        }
        input
    }
}

/// Gives the minimal DFA of an NFA. A monitor is one, and the stage that builds them lies above.
pub(crate) type Minimizer = fn(&Nfa, Method, &Budget) -> Result<Nfa>;

/// What compiling needs besides the pattern.
#[derive(Clone, Copy)]
pub(crate) struct Toolkit<'b> {
    pub(crate) method: Method,
    pub(crate) minimize: Minimizer,
    pub(crate) budget: &'b Budget,
}

/// The NFA of an expression, over the units that it is written in.
pub(super) fn compile(expr: &Expr, extent: Extent, tools: Toolkit) -> Result<Nfa> {
    let Toolkit { method, budget, .. } = tools;
    let is_pinned =
        |side| extent == Extent::Whole || method == Method::Fast && is_anchored(expr, side);
    let position = Position {
        at_start: extent != Extent::Here && is_pinned(Direction::Behind),
        at_end: is_pinned(Direction::Ahead),
    };
    let marker = Expr::Set(CharSet::single(MARKER));
    let mut builder = Thompson::new(method, budget)?;
    let end = if position.at_end { builder.accept(Tag::ACCEPT) } else { builder.accept_anything() };
    let mut start = builder.add(expr, end, position)?;
    if extent == Extent::Here {
        start = builder.add(&marker, start, Position::INSIDE)?;
    }
    if !position.at_start {
        start = builder.skip_anything(start);
    }
    finish(builder, start, tools)
}

/// The automaton that `builder` holds, with its assertions compiled away.
fn finish(builder: Thompson, start: StateId, tools: Toolkit) -> Result<Nfa> {
    let mut guarded = builder.into_guarded();
    guarded.nfa.graph.starts = vec![start];
    if guarded.guards.is_empty() {
        return Ok(guarded.nfa);
    }
    let budget = tools.budget;
    let mut memory = budget.reserve(guarded.nfa.heap_bytes())?;
    let mut monitors = Vec::new();
    for look in &guarded.looks {
        let monitor = monitor(look, tools)?;
        memory.grow(monitor.dfa.graph.heap_bytes())?;
        monitors.push(monitor);
    }
    Ok(remove_guards(&guarded.nfa, &guarded.guards, &monitors, budget)?.0)
}

/// Builds the automaton for the strings `before MARKER after` at whose marker the body of `look`
/// matches. Assertions within the body are compiled away by the same means, one level down.
pub(super) fn monitor(look: &Look, tools: Toolkit) -> Result<Monitor> {
    let Toolkit { method, minimize, budget } = tools;
    let marker = Expr::Set(CharSet::single(MARKER));
    let (first, second) = match look.direction {
        Direction::Ahead => (&marker, &look.body),
        Direction::Behind => (&look.body, &marker),
    };
    let mut builder = Thompson::new(method, budget)?;
    let end = builder.accept_anything();
    let middle = builder.add(second, end, Position::INSIDE)?;
    let start = builder.add(first, middle, Position::INSIDE)?;
    let start = builder.skip_anything(start);
    let nfa = finish(builder, start, tools)?;
    let reach_back = look.reach_back().filter(|_| method == Method::Fast);
    Ok(Monitor { dfa: minimize(&nfa, method, budget)?, reach_back, negated: look.negated })
}

/// Whether every match begins with `\A` (behind) or ends with `\z` (ahead).
fn is_anchored(expr: &Expr, side: Direction) -> bool {
    match expr {
        Expr::Concat(items) => items.iter().any(|item| is_anchored(item, side)),
        Expr::Union(branches) => branches.iter().all(|branch| is_anchored(branch, side)),
        _ => assertions::is_text_edge(expr, side),
    }
}
