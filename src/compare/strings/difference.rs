//! The first string that one NFA accepts and another rejects, without determinising either.
//!
//! A node of the search is a word, one state that it leads to in the accepting automaton, and
//! the set of states that it leads to in the rejecting one. Three things keep the search small:
//!
//! - The [`Seeker`] bounds how much longer the word must grow. Nodes are taken in order of that total
//!   (as in A*), then in dictionary order, so the first witness met is the first in witness order.
//! - A node is dropped where the seeker knows that no witness lies beyond it.
//! - A node is dropped where an earlier word reached the same state against a weaker set (an
//!   antichain): whatever ending makes this word a witness makes that one an earlier witness.
//!
//! Sources:
//! - P. E. Hart, N. J. Nilsson and B. Raphael, "A Formal Basis for the Heuristic Determination of
//!   Minimum Cost Paths", IEEE Transactions on Systems Science and Cybernetics 4(2), 1968.
//! - M. De Wulf, L. Doyen, T. A. Henzinger and J.-F. Raskin, "Antichains: a new algorithm for
//!   checking universality of finite automata", CAV 2006.
//! - P. A. Abdulla, Y.-F. Chen, L. Holík, R. Mayr and T. Vojnar, "When simulation meets
//!   antichains", TACAS 2010. Here only earlier words prune, since the first witness is wanted.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::words::{Word, WordId, Words};
use crate::base::charset::MARKER;
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, StateId};
use crate::base::limits::Budget;
use crate::dfa::LazyDfa;
use crate::nfa::alphabet::{Alphabet, Labels, Symbol, bits};

/// A node's share of the queue, the table of first words and the antichains.
const BYTES_PER_NODE: usize = 72;

/// The accepting automaton, which has no ε-edges, with what is known of it.
pub(super) trait Seeker<'a> {
    fn graph(&self) -> &Graph;

    /// Makes the edges and the tag of `state` true.
    fn expand(&mut self, _state: StateId, _: &mut LazyDfa<'a>, _: &mut Alphabet) -> Result<()> {
        Ok(())
    }

    /// A lower bound on the length of a string that `state` accepts and `rivals` does not. `None`
    /// if there is no such string.
    fn rest(&self, state: StateId, rivals: StateId, dfa: &LazyDfa) -> Option<u32>;

    fn ranking(&self, state: StateId) -> Ranking {
        Ranking { family: state.index(), heights: [0; 2] }
    }
}

/// Within a family, a state accepts all that another does if neither of its heights is lower.
#[derive(Clone, Copy)]
pub(super) struct Ranking {
    pub(super) family: usize,
    pub(super) heights: [u32; 2],
}

/// A node that was taken.
#[derive(Clone, Copy)]
struct VisitedNode {
    heights: [u32; 2],
    rivals: StateId,
    word: WordId,
}

struct Candidate<'w> {
    /// No witness through this node is shorter.
    bound: u32,
    word: WordId,
    state: StateId,
    rivals: StateId,
    words: &'w RefCell<Words>,
}

/// `dfa` is the subset construction of the rejecting automaton. A [`MARKER`] is read like any
/// symbol, but is no part of the word.
pub(super) fn first_witness<'a>(
    seeker: &mut impl Seeker<'a>,
    dfa: &mut LazyDfa<'a>,
    alphabet: &mut Alphabet,
    budget: &Budget,
) -> Result<Option<Word>> {
    let words = &RefCell::new(Words::new());
    let (state, rivals) = (seeker.graph().start(), dfa.graph.start());
    let mut queue =
        BinaryHeap::from([Candidate { bound: 0, word: WordId::EMPTY, state, rivals, words }]);
    let mut first_words = FxHashMap::from_iter([((state, rivals), WordId::EMPTY)]);
    let mut visited: Vec<Vec<VisitedNode>> = Vec::new();
    let mut memory = budget.reserve(0)?;
    let mut steps = Vec::new();
    while let Some(Candidate { word, state, rivals, .. }) = queue.pop() {
        let Ranking { family, heights } = seeker.ranking(state);
        visited.resize_with(visited.len().max(family + 1), Vec::new);
        let earlier = &mut visited[family];
        budget.spend(1 + earlier.len() * (1 + dfa.subsets.kernel(rivals).len() / 4))?;
        let beats = |other: &VisitedNode| {
            other.heights[0] >= heights[0]
                && other.heights[1] >= heights[1]
                && dfa.subsets.covers(rivals, other.rivals)
                && words.borrow().witness_order(other.word, word).is_le()
        };
        if first_words[&(state, rivals)] != word || earlier.iter().rev().any(beats) {
            continue;
        }
        earlier.push(VisitedNode { heights, rivals, word });
        seeker.expand(state, dfa, alphabet)?;
        dfa.expand(rivals, &mut alphabet.labels)?;
        if seeker.graph().accepts(state) && !dfa.graph.accepts(rivals) {
            return Ok(Some(words.borrow().spell(word)));
        }

        let (edges, answers) = (seeker.graph().edges(state), dfa.graph.edges(rivals));
        budget.spend(edges.len() * answers.len())?;
        add_steps(edges, answers, &alphabet.labels, &mut steps);
        for (symbol, state, rivals) in steps.drain(..) {
            let Some(rest) = seeker.rest(state, rivals, dfa) else { continue };
            let is_marker = alphabet.first_char(symbol) == MARKER;
            let word = if is_marker { word } else { words.borrow_mut().append(word, symbol) };
            let known = first_words.get(&(state, rivals));
            if known.is_none_or(|&known| words.borrow().witness_order(word, known).is_lt()) {
                first_words.insert((state, rivals), word);
                let bound = words.borrow().length(word) + rest;
                queue.push(Candidate { bound, word, state, rivals, words });
            }
        }
        let nodes = first_words.len().max(queue.len());
        memory.resize(BYTES_PER_NODE * nodes + words.borrow().heap_bytes())?;
    }
    Ok(None)
}

/// For each edge and each way that the rivals answer it: the first symbol, and both targets.
fn add_steps(
    edges: &[Edge],
    answers: &[Edge],
    labels: &Labels,
    steps: &mut Vec<(Symbol, StateId, StateId)>,
) {
    let mut unanswered = Vec::new();
    for edge in edges {
        unanswered.clear();
        unanswered.extend(labels.get(edge.label));
        for answer in answers {
            let answered = labels.get(answer.label);
            if let Some(symbol) = bits::first_common(&unanswered, answered) {
                steps.push((symbol, edge.to, answer.to));
                bits::remove_all(&mut unanswered, answered);
            }
        }
        steps.extend(
            bits::members(&unanswered).next().map(|symbol| (symbol, edge.to, StateId::DEAD)),
        );
    }
}

/// The greatest node is the one to take next.
impl Ord for Candidate<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_word = || self.words.borrow().dictionary_order(other.word, self.word);
        other.bound.cmp(&self.bound).then_with(by_word)
    }
}

impl PartialOrd for Candidate<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Candidate<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Candidate<'_> {}
