//! Thompson's construction.
//!
//! Each piece is built knowing the state that follows it, so pieces join without the extra
//! ε-edges of the textbook version. Counts are expanded, after a check that they will fit.
//!
//! Source: K. Thompson, "Programming Techniques: Regular Expression Search Algorithm",
//! Communications of the ACM 11(6), 1968.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::automaton::Nfa;
use super::ranks::{Family, Ranker};
use crate::base::charset::{CharSet, MARKER};
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, StateId, Tag};
use crate::base::limits::{Budget, Reservation};
use crate::base::method::Method;
use crate::syntax::{Direction, Expr, Look, Repeat, assertions};

/// A state, its edges and its rank, with room for the copy that the next stage makes.
const BYTES_PER_STATE: usize = 64;

/// What is certain about where a piece stands in the text. It makes the usual `^...$` free.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub(crate) at_start: bool,
    pub(crate) at_end: bool,
}

impl Position {
    pub(crate) const INSIDE: Self = Self { at_start: false, at_end: false };
}

/// An NFA in which some states may be passed only where an assertion holds.
pub(super) struct Guarded<'e> {
    pub(super) nfa: Nfa,
    /// Each such state, in ascending order, with the index of its assertion in `looks`.
    pub(super) guards: Vec<(StateId, usize)>,
    pub(super) looks: IndexSet<&'e Look, FxBuildHasher>,
}

impl Guarded<'_> {
    /// Whether no run passes two guards of the assertion with this index, or one twice.
    pub(super) fn asserts_once(&self, look: usize) -> bool {
        let graph = &self.nfa.graph;
        let mut guards = self.guards.iter().filter(|guard| guard.1 == look).map(|guard| guard.0);
        let (_, distances) = graph
            .breadth_first(guards.clone().flat_map(|guard| graph.edges(guard)).map(|edge| edge.to));
        guards.all(|guard| distances[guard.index()] == u32::MAX)
    }
}

pub(crate) struct Thompson<'e, 'b> {
    built: Guarded<'e>,
    ranker: Ranker,
    /// [`Method::Plain`] expands every count and keeps every anchor.
    method: Method,
    budget: &'b Budget,
    memory: Reservation<'b>,
}

impl<'e, 'b> Thompson<'e, 'b> {
    pub(crate) fn new(method: Method, budget: &'b Budget) -> Result<Self> {
        let nfa = Nfa {
            graph: Graph::with_capacity(64, 96),
            classes: IndexSet::with_capacity_and_hasher(28, FxBuildHasher),
            hints: Default::default(),
        };
        Ok(Self {
            built: Guarded { nfa, guards: Vec::new(), looks: IndexSet::default() },
            ranker: Ranker::default(),
            method,
            budget,
            memory: budget.reserve(0)?,
        })
    }

    pub(super) fn into_guarded(mut self, start: StateId) -> Guarded<'e> {
        self.built.nfa.hints.ranks = self.ranker.ranks;
        self.built.nfa.graph.starts = vec![start];
        self.built
    }

    /// For expressions that hold no assertion. The automaton has no start yet.
    pub(crate) fn into_nfa(mut self) -> Nfa {
        debug_assert!(self.built.guards.is_empty());
        self.built.nfa.hints.ranks = self.ranker.ranks;
        self.built.nfa
    }

    fn graph(&mut self) -> &mut Graph {
        &mut self.built.nfa.graph
    }

    pub(crate) fn accept(&mut self, tag: Tag) -> StateId {
        self.graph().add_state(Some(tag), [])
    }

    /// A state that accepts whatever follows.
    pub(super) fn accept_anything(&mut self) -> StateId {
        let state = self.accept(Tag::ACCEPT);
        let label = self.built.nfa.label(&CharSet::ALL);
        self.graph().set_edges(state, [Edge { label, to: state }]);
        self.built.nfa.hints.universal = Some(state);
        state
    }

    /// A state that reads anything and then goes on at `next`.
    pub(super) fn skip_anything(&mut self, next: StateId) -> StateId {
        let label = self.built.nfa.label(&CharSet::ALL);
        let state = StateId::new(self.graph().state_count());
        self.graph().add_state(None, [Edge { label, to: state }, Edge::epsilon(next)])
    }

    /// A state that reads the [`MARKER`] and then goes on at `next`.
    pub(super) fn marker(&mut self, next: StateId) -> StateId {
        let label = self.built.nfa.label(&CharSet::single(MARKER));
        self.graph().add_state(None, [Edge { label, to: next }])
    }

    /// A state that goes on at any of `branches`.
    pub(crate) fn fork(&mut self, branches: &[StateId]) -> StateId {
        self.graph().add_state(None, branches.iter().copied().map(Edge::epsilon))
    }

    /// A state that reads `expr` and then goes on at `next`.
    pub(crate) fn add(&mut self, expr: &'e Expr, next: StateId, at: Position) -> Result<StateId> {
        reserve_states(size(expr), BYTES_PER_STATE, &mut self.memory)?;
        self.build(expr, next, at)
    }

    fn build(&mut self, expr: &'e Expr, next: StateId, at: Position) -> Result<StateId> {
        self.budget.spend(1)?;
        let is_fast = self.method == Method::Fast;
        match expr {
            Expr::Set(set) => {
                let edge = Edge { label: self.built.nfa.label(set), to: next };
                Ok(self.graph().add_state(None, [edge]))
            }
            Expr::Concat(items) => {
                let first_read = items.iter().position(reads).unwrap_or(items.len());
                let last_read = items.iter().rposition(reads).unwrap_or(0);
                items.iter().enumerate().try_rfold(next, |next, (index, item)| {
                    let at_start = at.at_start && index <= first_read;
                    let at_end = at.at_end && index >= last_read;
                    self.build(item, next, Position { at_start, at_end })
                })
            }
            Expr::Union(branches) => {
                let starts = branches.iter().map(|branch| self.build(branch, next, at));
                let starts = starts.collect::<Result<Vec<_>>>()?;
                Ok(self.fork(&starts))
            }
            Expr::Repeat(repeat) => match repeat.max {
                Some(1) => {
                    debug_assert_eq!(repeat.min, 0);
                    let body = self.build(&repeat.body, next, at)?;
                    Ok(self.fork(&[body, next]))
                }
                Some(max) if !(is_fast && absorbs_repeats(repeat)) => {
                    self.bounded(repeat, max, next)
                }
                _ => self.unbounded(repeat, next),
            },
            _ if is_fast && at.at_start && assertions::is_text_edge(expr, Direction::Behind) => {
                Ok(next)
            }
            _ if is_fast && at.at_end && assertions::is_text_edge(expr, Direction::Ahead) => {
                Ok(next)
            }
            Expr::Look(look) => {
                let state = self.fork(&[next]);
                self.built.guards.push((state, self.built.looks.insert_full(look).0));
                Ok(state)
            }
        }
    }

    /// Builds the copies last to first. Each optional one has more repeats left than those
    /// built before it, and so has the last required one.
    fn bounded(&mut self, repeat: &'e Repeat, max: u32, next: StateId) -> Result<StateId> {
        let optional = max - repeat.min;
        let mut family = Family::of(optional + repeat.min.min(1));
        let mut start = next;
        for copy in 0..max {
            let first_state = self.graph().state_count();
            start = self.build(&repeat.body, start, Position::INSIDE)?;
            if copy < optional {
                start = self.fork(&[start, next]);
            }
            if copy <= optional {
                self.ranker.rank(
                    first_state..self.built.nfa.graph.state_count(),
                    &mut family,
                    copy,
                );
            }
        }
        Ok(start)
    }

    /// Builds the loop and then the copies before it. The fewer repeats a copy still requires,
    /// the more it accepts.
    fn unbounded(&mut self, repeat: &'e Repeat, next: StateId) -> Result<StateId> {
        let again = self.fork(&[]);
        let mut family = Family::of(repeat.min);
        let mut start = again;
        for copy in 0..repeat.min.max(1) {
            let first_state = self.graph().state_count();
            start = self.build(&repeat.body, start, Position::INSIDE)?;
            self.ranker.rank(
                first_state..self.built.nfa.graph.state_count(),
                &mut family,
                repeat.min.saturating_sub(copy),
            );
            if copy == 0 {
                self.graph().set_edges(again, [start, next].map(Edge::epsilon));
            }
        }
        Ok(if repeat.min == 0 { again } else { start })
    }
}

/// False only for what certainly reads no character.
fn reads(expr: &Expr) -> bool {
    !matches!(expr, Expr::Look(_)) && *expr != Expr::EMPTY_STRING
}

/// Whether one round of the body can stand for two, as in `(.*a){9}`: it begins or ends with a
/// loop over all that it reads. The upper bound then means nothing.
fn absorbs_repeats(repeat: &Repeat) -> bool {
    let Expr::Concat(items) = &repeat.body else { return false };
    [items.first(), items.last()].into_iter().flatten().any(|end| match end {
        Expr::Repeat(inner) if inner.max.is_none() => {
            inner.body.as_set().is_some_and(|set| repeat.body.reads_only(set))
        }
        _ => false,
    })
}

/// At least the number of states that `expr` becomes, and of the steps that takes.
fn size(expr: &Expr) -> usize {
    let sum = |parts: &[Expr]| parts.iter().map(size).fold(0, usize::saturating_add);
    match expr {
        Expr::Set(_) | Expr::Look(_) => 1,
        Expr::Concat(items) => sum(items).max(1),
        Expr::Union(branches) => sum(branches).saturating_add(1),
        Expr::Repeat(repeat) => {
            let copies = repeat.max.unwrap_or(repeat.min.max(1)) as usize;
            let forks = repeat.max.map_or(1, |max| max - repeat.min) as usize;
            size(&repeat.body).saturating_mul(copies).saturating_add(forks)
        }
    }
}

/// Fails at once if a pattern's counts expand to more than there is room for.
pub(super) fn reserve_states(
    states: usize,
    bytes_each: usize,
    memory: &mut Reservation,
) -> Result<()> {
    memory.grow(states.saturating_mul(bytes_each)).map_err(|error| {
        let count = if states == usize::MAX { "over 10^19".into() } else { states.to_string() };
        error.about(&format!("the pattern expands to {count} states"))
    })
}
