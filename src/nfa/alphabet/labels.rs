//! Sets of symbols, stored once each.

use super::bits;
use crate::base::arena::{SliceArena, scramble};
use crate::base::graph::{Edge, LabelId};

const RECENT_SLOTS: usize = 64;

const NO_LABEL: LabelId = LabelId::EPSILON;

/// Bit sets of one width. Equal sets have equal ids.
#[derive(Clone, Debug)]
pub(crate) struct Labels {
    sets: SliceArena<u64>,
    /// As wide as every set.
    scratch: Vec<u64>,
    /// Where sets are one word wide: guesses at labels, each in the slot of its set's hash.
    recent: [u16; RECENT_SLOTS],
    /// Where sets are one word wide: the label of each single symbol, which `sets` does not find.
    singles: [LabelId; 64],
}

impl Labels {
    pub(super) fn new(symbol_count: usize) -> Self {
        let scratch = vec![0; symbol_count.div_ceil(64).max(1)];
        let (recent, singles) = ([0; RECENT_SLOTS], [NO_LABEL; 64]);
        Self { sets: SliceArena::with_capacity(64), scratch, recent, singles }
    }

    /// The number of words in a set.
    pub(crate) fn width(&self) -> usize {
        self.scratch.len()
    }

    pub(crate) fn len(&self) -> usize {
        self.sets.len()
    }

    #[inline]
    pub(crate) fn get(&self, label: LabelId) -> &[u64] {
        self.sets.get(label.index())
    }

    #[inline]
    pub(crate) fn intern(&mut self, set: &[u64]) -> LabelId {
        debug_assert_eq!(set.len(), self.width());
        match *set {
            [word] => self.intern_word(word),
            _ => LabelId::new(self.sets.intern(set)),
        }
    }

    /// The set of a label, where sets are one word wide.
    #[inline]
    pub(super) fn word(&self, label: LabelId) -> u64 {
        self.sets.items()[label.index()]
    }

    /// The label of a set, where sets are one word wide.
    #[inline]
    pub(super) fn intern_word(&mut self, word: u64) -> LabelId {
        if word.is_power_of_two() {
            let label = &mut self.singles[word.trailing_zeros() as usize];
            if *label == NO_LABEL {
                *label = LabelId::new(self.sets.push(&[word]));
            }
            return *label;
        }
        let slot = scramble(word) as usize % RECENT_SLOTS;
        let guess = usize::from(self.recent[slot]);
        if self.sets.items().get(guess) == Some(&word) {
            return LabelId::new(guess);
        }
        let number = self.sets.intern(&[word]);
        self.recent[slot] = number as u16;
        LabelId::new(number)
    }

    #[inline]
    pub(crate) fn union(&mut self, a: LabelId, b: LabelId) -> LabelId {
        if self.width() == 1 {
            return self.intern_word(self.word(a) | self.word(b));
        }
        let words = self.sets.get(a.index()).iter().zip(self.sets.get(b.index()));
        for (word, (a, b)) in self.scratch.iter_mut().zip(words) {
            *word = a | b;
        }
        LabelId::new(self.sets.intern(&self.scratch))
    }

    /// `None` if it is empty.
    #[inline]
    pub(crate) fn intersection(&mut self, a: LabelId, b: LabelId) -> Option<LabelId> {
        if a == b {
            return Some(a);
        } else if self.width() == 1 {
            let word = self.word(a) & self.word(b);
            return (word != 0).then(|| self.intern_word(word));
        }
        let words = self.sets.get(a.index()).iter().zip(self.sets.get(b.index()));
        for (word, (a, b)) in self.scratch.iter_mut().zip(words) {
            *word = a & b;
        }
        self.scratch
            .iter()
            .any(|&word| word != 0)
            .then(|| LabelId::new(self.sets.intern(&self.scratch)))
    }

    /// Leaves one edge for each target, in the order of the targets.
    #[inline]
    pub(crate) fn merge_parallel(&mut self, edges: &mut Vec<Edge>) {
        edges.sort_unstable_by_key(|edge| edge.to);
        edges.dedup_by(|next, kept| {
            if next.to == kept.to {
                kept.label = self.union(kept.label, next.label);
            }
            next.to == kept.to
        });
    }

    /// A number such that the weights of disjoint sets add up to that of their union, wrapping.
    #[inline]
    pub(crate) fn weight(&self, label: LabelId) -> u64 {
        if self.width() == 1 {
            return self.word(label);
        }
        self.get(label)
            .iter()
            .fold(0, |sum, &word| sum.wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(word))
    }

    /// The least symbol of a label that is not empty.
    #[inline]
    pub(crate) fn first(&self, label: LabelId) -> usize {
        if self.width() == 1 {
            return self.word(label).trailing_zeros() as usize;
        }
        bits::first_common(self.get(label), self.get(label)).unwrap_or(usize::MAX)
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.sets.heap_bytes()
    }
}
