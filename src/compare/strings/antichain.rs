//! The first string that one NFA accepts and another rejects, by antichains and without the game.
//!
//! The search is breadth first. A node is a word, the set of *rivals* that it leads to in the
//! rejecting automaton, and those states of the accepting one that no earlier word has led to against
//! a subset of these rivals. Read forward, words come in witness order. Read backward, which can be
//! far quicker, the search gives the least length, and the first string is then spelled from its levels.
//!
//! Source: M. De Wulf, L. Doyen, T. A. Henzinger and J.-F. Raskin, "Antichains: a new algorithm for
//! checking universality of finite automata", CAV 2006.

use super::dense::{Bearing, DensePair};
use super::words::{Sought, Word};
use crate::base::arena::SliceArena;
use crate::base::error::Result;
use crate::base::limits::{Budget, Reservation};
use crate::nfa::alphabet::{Symbol, bits};

/// So many steps on bit sets cost about one unit of work.
const STEPS_PER_UNIT: usize = 4;

struct ChainNode {
    /// An index into `rival_sets`.
    rivals: usize,
    parent: usize,
    /// The last of its word.
    symbol: Symbol,
    length: usize,
}

pub(super) struct Antichain<'b> {
    nodes: Vec<ChainNode>,
    /// The set of accepting states of each node, end to end.
    own_sets: Vec<u64>,
    /// The first node that is not expanded.
    next: usize,
    rival_sets: SliceArena<u64>,
    /// For each set of rivals, all its words in one. A subset's is a subset.
    digests: Vec<u64>,
    /// For each set of rivals, the states that are known to have met it or a subset, end to end.
    met: Vec<u64>,
    /// The node of a witness.
    found: Option<usize>,
    steps: usize,
    memory: Reservation<'b>,
}

fn digest(set: &[u64]) -> u64 {
    set.iter().fold(0, |all, word| all | word)
}

impl<'b> Antichain<'b> {
    pub(super) fn new(
        pair: &DensePair,
        own: &[u64],
        rivals: &[u64],
        budget: &'b Budget,
    ) -> Result<Self> {
        let mut search = Self {
            nodes: Vec::new(),
            own_sets: Vec::new(),
            next: 0,
            rival_sets: SliceArena::with_capacity(64),
            digests: Vec::new(),
            met: Vec::new(),
            found: None,
            steps: 0,
            memory: budget.reserve(0)?,
        };
        search.offer(pair, &mut own.to_vec(), rivals, 0, 0);
        Ok(search)
    }

    /// Goes on for about `patience` units of work.
    pub(super) fn run(
        &mut self,
        pair: &DensePair,
        patience: u64,
        budget: &Budget,
    ) -> Result<Sought> {
        let end = budget.work().saturating_add(patience);
        let width = pair.width();
        let (mut own, mut rivals) = (Vec::new(), Vec::new());
        while self.found.is_none() && budget.work() < end {
            let Some(node) = self.nodes.get(self.next) else { return Ok(Sought::Absent) };
            self.steps = pair.successors(&self.own_sets[self.next * width..][..width], &mut own)
                + pair.successors(self.rival_sets.get(node.rivals), &mut rivals);
            for (symbol, (own, rivals)) in
                own.chunks_mut(width).zip(rivals.chunks(width)).enumerate()
            {
                self.offer(pair, own, rivals, self.next, symbol);
            }
            self.next += 1;
            budget.spend(1 + self.steps / STEPS_PER_UNIT)?;
            let sets = size_of_val(&*self.own_sets)
                + size_of_val(&*self.met)
                + self.rival_sets.heap_bytes();
            self.memory.resize(sets + 2 * size_of_val(&*self.nodes))?;
        }
        Ok(match (self.found, pair.bearing) {
            (None, _) => Sought::Open,
            (Some(node), Bearing::Forward) => Sought::Found(self.word_of(node)),
            (Some(node), Bearing::Backward) => {
                Sought::Found(self.first_word(self.nodes[node].length, pair, budget)?)
            }
        })
    }

    /// Adds a node for what is new in `own`.
    fn offer(
        &mut self,
        pair: &DensePair,
        own: &mut [u64],
        rivals: &[u64],
        parent: usize,
        symbol: Symbol,
    ) {
        // A state that is its own rival leads to no witness.
        bits::remove_all(own, rivals);
        if digest(own) == 0 {
            return;
        }
        let width = own.len();
        let number = self.rival_sets.intern(rivals);
        if number == self.digests.len() {
            self.digests.push(digest(rivals));
            self.met.resize(self.met.len() + width, 0);
        }
        self.steps += 4 * width;
        bits::remove_all(own, &self.met[number * width..]);
        let unmet = own.to_vec();
        let foreign = !self.digests[number];
        let mut is_new = digest(own) != 0;
        for other in (0..self.digests.len()).filter(|&other| self.digests[other] & foreign == 0) {
            if !is_new {
                break;
            }
            self.steps += 4;
            if self
                .rival_sets
                .get(other)
                .iter()
                .zip(rivals)
                .all(|(theirs, ours)| theirs & !ours == 0)
            {
                bits::remove_all(own, &self.met[other * width..]);
                is_new = digest(own) != 0;
                self.steps += width;
            }
        }
        if digest(&unmet) != 0 {
            self.steps += self.digests.len() / 2;
        }
        self.met[number * width..].iter_mut().zip(unmet).for_each(|(met, new)| *met |= new);
        if !is_new {
            return;
        }
        if bits::intersect(own, &pair.ends) && !bits::intersect(rivals, &pair.ends) {
            self.found.get_or_insert(self.nodes.len());
        }
        let length = self.nodes.get(parent).map_or(0, |parent| parent.length + 1);
        self.nodes.push(ChainNode { rivals: number, parent, symbol, length });
        self.own_sets.extend_from_slice(own);
    }

    fn word_of(&self, node: usize) -> Word {
        let path =
            std::iter::successors(Some(&self.nodes[node]), |node| Some(&self.nodes[node.parent]));
        let mut word: Word = path.take(self.nodes[node].length).map(|node| node.symbol).collect();
        word.reverse();
        word
    }

    /// After a backward search: each symbol is the least with which some node's word can follow. No
    /// node that is needed was dropped for a shorter one, or there would be a shorter witness.
    fn first_word(&self, length: usize, pair: &DensePair, budget: &Budget) -> Result<Word> {
        let (width, predecessors) = (pair.width(), pair.predecessors());
        let (mut reached, mut choices) = (pair.ends.clone(), Vec::new());
        let mut word = Word::new();
        for rest in (0..length).rev() {
            let [first, end] = [rest, rest + 1]
                .map(|length| self.nodes.partition_point(|node| node.length < length));
            budget.spend(
                (predecessors(&reached, &mut choices) + choices.len() * (end - first))
                    / STEPS_PER_UNIT,
            )?;
            let can_follow = |reached: &[u64], node: usize| {
                bits::intersect(reached, &self.own_sets[node * width..])
                    && !bits::intersect(reached, self.rival_sets.get(self.nodes[node].rivals))
            };
            let symbol = choices
                .chunks(width)
                .position(|reached| (first..end).any(|node| can_follow(reached, node)));
            let symbol = symbol.expect("a witness of this length begins with the word so far");
            reached.copy_from_slice(&choices[symbol * width..][..width]);
            word.push(symbol);
        }
        Ok(word)
    }
}
