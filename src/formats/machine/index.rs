//! Finds states by name.
//!
//! Large automata are written by programs, which count: `q0`, `q1`, `q2`. Such names are
//! resolved by arithmetic, since a table of a million of them misses the cache on every edge.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::names::Names;
use crate::base::arena::spread;
use crate::base::graph::StateId;

#[derive(Default)]
pub(super) struct NameIndex {
    /// The first `counted` states are named by consecutive numbers between `prefix` and `suffix`.
    prefix: String,
    suffix: String,
    first_number: usize,
    counted: usize,
    /// The other states with their hashes, so that growing the table does not read the names.
    others: HashTable<(StateId, u32)>,
}

impl NameIndex {
    pub(super) fn len(&self) -> usize {
        self.counted + self.others.len()
    }

    /// States have to come in order, and their names to differ.
    pub(super) fn insert(&mut self, name: &str, state: StateId) {
        debug_assert_eq!(state.index(), self.len());
        if state.index() == 0 {
            let is_text = |c: char| !c.is_ascii_digit();
            let (prefix, rest) = name.split_at(name.len() - name.trim_start_matches(is_text).len());
            self.prefix = prefix.into();
            self.suffix = rest.trim_start_matches(|c| !is_text(c)).into();
            self.first_number = self.number_in(name).unwrap_or(0);
        }
        if self.others.is_empty() && self.place_of(name) == Some(state.index()) {
            self.counted += 1;
        } else {
            let hash = FxBuildHasher.hash_one(name) as u32;
            self.others.insert_unique(spread(hash), (state, hash), |&(_, hash)| spread(hash));
        }
    }

    pub(super) fn find(&self, name: &str, names: &Names) -> Option<StateId> {
        if let Some(place) = self.place_of(name).filter(|&place| place < self.counted) {
            return Some(StateId::new(place));
        }
        let hash = FxBuildHasher.hash_one(name) as u32;
        let has_name = |&(state, own): &(StateId, u32)| own == hash && names.get(state) == name;
        self.others.find(spread(hash), has_name).map(|&(state, _)| state)
    }

    fn place_of(&self, name: &str) -> Option<usize> {
        self.number_in(name)?.checked_sub(self.first_number)
    }

    /// Only a number's one plain spelling counts, since `q01` is not `q1`.
    fn number_in(&self, name: &str) -> Option<usize> {
        // Comparing with an empty `String` is slow on some processors: it points at no memory.
        let rest = if self.prefix.is_empty() { name } else { name.strip_prefix(&self.prefix)? };
        let digits = if self.suffix.is_empty() { rest } else { rest.strip_suffix(&self.suffix)? };
        let is_plain = digits == "0" || !digits.starts_with(['0', '+']);
        if is_plain { digits.parse().ok() } else { None }
    }
}
