//! What a lazy repeat means to a scanner that takes the longest match.
//!
//! The ways to match a rule are followed side by side, in their order of preference. Once one of
//! them has matched, those after it that have come through a lazy repeat are given up. So
//! `".*?"` ends at the first closing quote, while `".*?"[a-z]*` still takes all of its suffix.
//! This is the meaning that ANTLR gives to its non-greedy loops.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::base::charset::{CharSet, INPUT_END};
use crate::base::error::Result;
use crate::base::graph::{Edge, StateId, Tag};
use crate::base::limits::{Budget, Reservation};
use crate::base::method::Method;
use crate::dfa::{self, Dfa};
use crate::nfa::Nfa;
use crate::syntax::Tree;
use crate::syntax::tree::{Greed, NodeId, NodeKind, Repetition};

/// A state with its edges, and its share of a set of ways.
const BYTES_PER_STATE: usize = 64;

pub(crate) fn has_lazy_repeat(tree: &Tree) -> bool {
    let (mut pending, mut seen) = (vec![tree], FxHashSet::default());
    while let Some(tree) = pending.pop() {
        for node in tree.nodes() {
            match &node.kind {
                NodeKind::Repeat(repetition) if repetition.greed == Greed::Lazy => return true,
                NodeKind::Fragment(part) if seen.insert(Arc::as_ptr(part)) => pending.push(part),
                _ => {}
            }
        }
    }
    false
}

/// The minimal DFA of the strings, other than the empty one, that `tree` takes when its
/// lazy repeats stop early. The tree holds no assertion. In a string, nothing follows the end of the input.
pub(crate) fn lazy_strings(tree: &Tree, budget: &Budget) -> Result<Dfa> {
    let memory = budget.reserve(0)?;
    let mut ways =
        PreferenceNfa { nfa: Nfa::default(), lazy_forks: FxHashSet::default(), memory, budget };
    let end = ways.nfa.graph.add_state(Some(Tag::ACCEPT), []);
    let start = ways.add(tree, tree.root(), end)?;
    Ok(dfa::minimal(&ways.determinize(start)?, dfa::first_tag, Method::Fast, budget)?.dfa)
}

/// An NFA whose ε-edges stand in order of preference.
struct PreferenceNfa<'b> {
    nfa: Nfa,
    lazy_forks: FxHashSet<StateId>,
    memory: Reservation<'b>,
    budget: &'b Budget,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Way {
    state: StateId,
    /// It has passed the fork of a lazy repeat.
    is_lazy: bool,
}

impl PreferenceNfa<'_> {
    /// A state that reads `node` and then goes on at `next`.
    fn add(&mut self, tree: &Tree, node: NodeId, next: StateId) -> Result<StateId> {
        self.budget.spend(1)?;
        self.memory.grow(BYTES_PER_STATE)?;
        Ok(match tree[tree.without_groups(node)].kind {
            NodeKind::Set(ref set) => {
                let label = self.nfa.label(set);
                self.nfa.graph.add_state(None, [Edge { label, to: next }])
            }
            NodeKind::Concat(items) => {
                let mut items = tree.children(items).iter();
                items.try_rfold(next, |next, &item| self.add(tree, item, next))?
            }
            NodeKind::Choice(branches) => {
                let starts = tree.children(branches).iter().map(|&b| self.add(tree, b, next));
                let starts = starts.collect::<Result<Vec<_>>>()?;
                self.nfa.graph.add_state(None, starts.into_iter().map(Edge::epsilon))
            }
            NodeKind::Repeat(repetition) => self.add_repeat(tree, repetition, next)?,
            NodeKind::Fragment(ref fragment) => self.add(fragment, fragment.root(), next)?,
            _ => unreachable!("a rule holds no assertion and no reference"),
        })
    }

    fn add_repeat(
        &mut self,
        tree: &Tree,
        repetition: Repetition,
        next: StateId,
    ) -> Result<StateId> {
        let Repetition { body, counts, greed, .. } = repetition;
        let mut start = next;
        for _ in counts.min..counts.max.unwrap_or(counts.min.saturating_add(1)) {
            let fork = self.nfa.graph.add_state(None, []);
            let round = self.add(tree, body, if counts.max.is_none() { fork } else { start })?;
            let order = if greed == Greed::Lazy { [next, round] } else { [round, next] };
            self.nfa.graph.set_edges(fork, order.map(Edge::epsilon));
            if greed == Greed::Lazy {
                self.lazy_forks.insert(fork);
            }
            start = fork;
        }
        (0..counts.min).try_fold(start, |next, _| self.add(tree, body, next))
    }

    /// The ways that read on or accept, from `roots` in their order. Once the input `has_ended`,
    /// its end can be read again, and nothing else.
    fn closure(&self, roots: Vec<Way>, has_ended: bool) -> Result<Vec<Way>> {
        let (mut kept, mut seen, mut has_matched) = (Vec::new(), FxHashSet::default(), false);
        let mut pending: Vec<_> = roots.into_iter().rev().collect();
        while let Some(Way { state, is_lazy }) = pending.pop() {
            self.budget.spend(4)?;
            let way = Way { state, is_lazy: is_lazy || self.lazy_forks.contains(&state) };
            if has_matched && way.is_lazy || !seen.insert(way) {
                continue;
            }
            let edges = self.nfa.graph.edges(state);
            let is_free = |edge: &Edge| {
                edge.is_epsilon() || has_ended && self.nfa.class(edge.label).contains(INPUT_END)
            };
            if edges.first().is_some_and(is_free) {
                pending.extend(edges.iter().rev().map(|edge| Way { state: edge.to, ..way }));
            } else if !has_ended || edges.is_empty() {
                has_matched |= self.nfa.graph.accepts(state);
                kept.push(way);
            }
        }
        // Without a lazy repeat the order is of no account, and would only multiply the states.
        if self.lazy_forks.is_empty() {
            kept.sort_unstable_by_key(|way| way.state);
        }
        Ok(kept)
    }

    fn determinize(mut self, start: StateId) -> Result<Nfa> {
        let mut first = self.closure(vec![Way { state: start, is_lazy: false }], false)?;
        first.retain(|way| !self.nfa.graph.accepts(way.state));
        let mut sets = IndexSet::<_, FxBuildHasher>::from_iter([first]);
        let mut dfa = Nfa::default();
        while let Some(ways) = sets.get_index(dfa.graph.state_count()) {
            let accepts = ways.iter().any(|way| self.nfa.graph.accepts(way.state));
            self.memory.grow(BYTES_PER_STATE + size_of_val(&**ways))?;
            let mut edges = Vec::new();
            for (class, roots) in self.moves(ways)? {
                let to = StateId::new(
                    sets.insert_full(self.closure(roots, class.contains(INPUT_END))?).0,
                );
                edges.push(Edge { label: dfa.label(&class), to });
            }
            dfa.graph.add_state(accepts.then_some(Tag::ACCEPT), edges);
        }
        dfa.graph.starts.push(StateId::new(0));
        Ok(dfa)
    }

    /// Disjoint classes, each with the ways that go on after it, in their order.
    fn moves(&self, ways: &[Way]) -> Result<Vec<(CharSet, Vec<Way>)>> {
        let mut moves: Vec<(CharSet, Vec<Way>)> = Vec::new();
        for way in ways {
            let Some(edge) = self.nfa.graph.edges(way.state).first() else { continue };
            let after = Way { state: edge.to, ..*way };
            let mut unseen = self.nfa.class(edge.label).clone();
            self.budget.spend(moves.len() * (8 + unseen.heap_bytes()))?;
            for index in 0..moves.len() {
                let (class, roots) = moves[index].clone();
                let (shared, rest) = (class.intersection(&unseen), class.difference(&unseen));
                if shared.is_empty() {
                    continue;
                }
                unseen = unseen.difference(&shared);
                moves[index] = (shared, [&roots[..], &[after]].concat());
                if !rest.is_empty() {
                    moves.push((rest, roots));
                }
            }
            if !unseen.is_empty() {
                moves.push((unseen, vec![after]));
            }
        }
        Ok(moves)
    }
}
