//! Sets of symbols, stored once each.

use crate::arena::SliceArena;
use crate::graph::{Edge, LabelId};

/// Bit sets of one width. Equal sets have equal ids.
#[derive(Clone, Debug)]
pub(crate) struct Labels {
    sets: SliceArena<u64>,
    /// As wide as every set.
    scratch: Vec<u64>,
}

impl Labels {
    pub(super) fn new(symbol_count: usize) -> Self {
        let scratch = vec![0; symbol_count.div_ceil(64).max(1)];
        Self { sets: SliceArena::with_capacity(64), scratch }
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
        LabelId::new(self.sets.intern(set))
    }

    #[inline]
    pub(crate) fn union(&mut self, a: LabelId, b: LabelId) -> LabelId {
        let words = self.sets.get(a.index()).iter().zip(self.sets.get(b.index()));
        for (word, (a, b)) in self.scratch.iter_mut().zip(words) {
            *word = a | b;
        }
        LabelId::new(self.sets.intern(&self.scratch))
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

    /// The least symbol of a label that is not empty.
    #[inline]
    pub(crate) fn first(&self, label: LabelId) -> usize {
        bits::first_common(self.get(label), self.get(label)).unwrap_or(usize::MAX)
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.sets.heap_bytes()
    }
}

/// Operations on the words of a set.
pub(crate) mod bits {
    pub(crate) fn insert(set: &mut [u64], member: usize) {
        set[member / 64] |= 1 << (member % 64);
    }

    pub(crate) fn contains(set: &[u64], member: usize) -> bool {
        set[member / 64] >> (member % 64) & 1 == 1
    }

    #[inline]
    pub(crate) fn intersect(a: &[u64], b: &[u64]) -> bool {
        a.iter().zip(b).any(|(a, b)| a & b != 0)
    }

    /// The least member of both.
    #[inline]
    pub(crate) fn first_common(a: &[u64], b: &[u64]) -> Option<usize> {
        let (index, word) = a.iter().zip(b).map(|(a, b)| a & b).enumerate().find(|w| w.1 != 0)?;
        Some(index * 64 + word.trailing_zeros() as usize)
    }

    /// In ascending order.
    #[inline]
    pub(crate) fn members(set: &[u64]) -> impl Iterator<Item = usize> {
        set.iter().enumerate().flat_map(|(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros())?;
                rest &= rest - 1;
                Some(index * 64 + bit as usize)
            })
        })
    }
}
