//! Slices stored once each, end to end, and numbered in order of arrival.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Debug)]
pub(crate) struct SliceArena<T> {
    items: Vec<T>,
    /// Slice `n` is `items[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<u32>,
    table: HashTable<HashedSlice>,
}

/// The hash is kept so that growing the table does not read the slices again.
#[derive(Clone, Copy, Debug)]
struct HashedSlice {
    number: u32,
    hash: u32,
}

impl<T: Copy + Eq + Hash> SliceArena<T> {
    pub(crate) fn with_capacity(slices: usize) -> Self {
        let mut bounds = Vec::with_capacity(slices + 1);
        bounds.push(0);
        Self { items: Vec::with_capacity(slices), bounds, table: HashTable::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub(crate) fn get(&self, number: usize) -> &[T] {
        &self.items[self.bounds[number] as usize..self.bounds[number + 1] as usize]
    }

    /// All slices, end to end.
    #[inline]
    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }

    /// The number of `slice`, which is the old [`len`](Self::len) if it is new.
    #[inline]
    pub(crate) fn intern(&mut self, slice: &[T]) -> usize {
        let hash = FxBuildHasher.hash_one(slice) as u32;
        let Self { items, bounds, table } = self;
        if table.capacity() == 0 {
            table.reserve(56, |_| 0);
        }
        let same = |stored: &HashedSlice| {
            let number = stored.number as usize;
            stored.hash == hash
                && items[bounds[number] as usize..bounds[number + 1] as usize].iter().eq(slice)
        };
        match table.entry(spread(hash), same, |stored| spread(stored.hash)) {
            Entry::Occupied(entry) => entry.get().number as usize,
            Entry::Vacant(entry) => {
                entry.insert(HashedSlice { number: bounds.len() as u32 - 1, hash });
                self.push(slice)
            }
        }
    }

    /// Stores a slice that [`intern`](Self::intern) will not find: the caller keeps its number.
    #[inline]
    pub(crate) fn push(&mut self, slice: &[T]) -> usize {
        // Most slices are so short that a call to copy them would cost more.
        if slice.len() <= 4 {
            slice.iter().for_each(|&item| self.items.push(item));
        } else {
            self.items.extend_from_slice(slice);
        }
        self.bounds.push(self.items.len() as u32);
        self.len() - 1
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        // While the table grows, the old one of half its size is still there.
        size_of_val(&*self.items) + size_of_val(&*self.bounds) + 16 * self.table.capacity()
    }
}

/// Widens a stored hash for a `HashTable`, which takes its index from the low bits and its tag
/// from the high ones.
pub(crate) fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_0000_0001)
}

/// A hash of a number, in which each bit depends on all.
#[inline]
pub(crate) fn scramble(number: u64) -> u64 {
    let product = u128::from(number) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}
