//! The first string that two NFAs both accept. No subsets are needed for this one: the search is
//! breadth first, and a word keeps only the states that are in a pair which it is the first to reach.

use std::collections::VecDeque;

use super::words::{Word, WordId, Words};
use crate::base::error::Result;
use crate::base::graph::{Edge, StateId};
use crate::base::limits::Budget;
use crate::nfa::alphabet::{Labels, MoveSplitter};
use crate::nfa::simulation::{Compact, NEVER, Rounds};

/// Of the left automaton and of the right, each ascending.
type StateLists = [Vec<StateId>; 2];

/// The pairs of states that have been reached, as a row of bits for each left state.
struct SeenPairs {
    bits: Vec<u64>,
    width: usize,
}

impl SeenPairs {
    /// Adds all pairs of the two lists, and keeps the states of those that are new. Returns the work done.
    fn keep_new(&mut self, [left, right]: &mut StateLists) -> usize {
        let (word, bit) =
            (|state: &StateId| state.index() / 64, |state: &StateId| 1 << (state.index() % 64));
        let groups = right.chunk_by(|a, b| word(a) == word(b));
        let masks: Vec<(usize, u64)> =
            groups.map(|group| (word(&group[0]), group.iter().map(bit).sum())).collect();
        let work = 1 + right.len() + left.len() * masks.len();
        let mut fresh = vec![0; masks.len()];
        left.retain(|state| {
            let row = &mut self.bits[state.index() * self.width..];
            let mut is_new = false;
            for (&(index, mask), fresh) in masks.iter().zip(&mut fresh) {
                is_new |= mask & !row[index] != 0;
                *fresh |= mask & !row[index];
                row[index] |= mask;
            }
            is_new
        });
        right.retain(|state| {
            fresh[masks.partition_point(|&(index, _)| index < word(state))] & bit(state) != 0
        });
        work
    }
}

/// The string is often about as short as each side's own shortest, and a search that is bounded so
/// passes over most states.
pub(super) fn first_common(
    sides: &[Compact; 2],
    labels: &mut Labels,
    budget: &Budget,
) -> Result<Option<Word>> {
    if sides.iter().any(|side| side.graph.start() == StateId::DEAD) {
        return Ok(None);
    }
    let [left, right] = sides.each_ref().map(|side| side.shortest(side.graph.start()));
    for slack in [0, 1, NEVER] {
        let longest = left.max(right).saturating_add(slack);
        if let Some(word) = first_common_within(sides, longest, labels, budget)? {
            return Ok(Some(word));
        }
    }
    Ok(None)
}

/// Among the strings of at most `longest` symbols, or of any length if that is [`NEVER`].
fn first_common_within(
    sides: &[Compact; 2],
    longest: Rounds,
    labels: &mut Labels,
    budget: &Budget,
) -> Result<Option<Word>> {
    let starts = sides.each_ref().map(|side| vec![side.graph.start()]);
    // On edges, the right states are numbered after the left ones.
    let offsets = [0, sides[0].graph.state_count()];
    let width = sides[1].graph.state_count().div_ceil(64);
    let mut memory = budget.reserve(offsets[1].saturating_mul(8 * width))?;
    let mut seen = SeenPairs { bits: vec![0; offsets[1] * width], width };
    let (mut words, mut splitter) = (Words::new(), MoveSplitter::default());
    let mut queue = VecDeque::from([(WordId::EMPTY, longest, starts)]);
    let (mut edges, mut moves) = (Vec::new(), Vec::new());
    let mut queued_states = 2;
    while let Some((word, room, lists)) = queue.pop_front() {
        if sides
            .iter()
            .zip(&lists)
            .all(|(side, list)| list.iter().any(|&state| side.graph.accepts(state)))
        {
            return Ok(Some(words.spell(word)));
        }
        edges.clear();
        for ((side, list), offset) in sides.iter().zip(&lists).zip(offsets) {
            let own = list.iter().flat_map(|&state| side.graph.edges(state));
            let live = own.filter(|edge| side.shortest(edge.to) < room);
            edges.extend(
                live.map(|edge| Edge { to: StateId::new(offset + edge.to.index()), ..*edge }),
            );
            queued_states -= list.len();
        }
        budget.spend(splitter.split(&mut edges, labels, |label, targets| {
            let (left, right) =
                targets.split_at(targets.partition_point(|to| to.index() < offsets[1]));
            if !left.is_empty() && !right.is_empty() {
                let right = right.iter().map(|to| StateId::new(to.index() - offsets[1]));
                moves.push((label, [left.to_vec(), right.collect()]));
            }
        }))?;
        let room_after = if room == NEVER { room } else { room.saturating_sub(1) };
        moves.sort_unstable_by_key(|&(label, _)| labels.first(label));
        for (label, mut lists) in moves.drain(..) {
            budget.spend(seen.keep_new(&mut lists))?;
            if !lists[0].is_empty() {
                queued_states += lists[0].len() + lists[1].len();
                queue.push_back((words.append(word, labels.first(label)), room_after, lists));
            }
        }
        let queued = 128 * queue.len() + size_of::<StateId>() * queued_states;
        memory.resize(size_of_val(&*seen.bits) + queued + words.heap_bytes())?;
    }
    Ok(None)
}
