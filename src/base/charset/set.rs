//! Sets of characters.
//!
//! Real patterns vary in ASCII and share the rest: `\w`, `[\w.]` and `[\w-]` have the same
//! 800 ranges above U+007F. So a set is a bit mask for ASCII and a shared list for all else,
//! and most operations on it allocate nothing.

use std::hash::{Hash, Hasher};

use super::code_point::{CharRange, CodePoint};
use super::wide::Wide;

/// A set of code points, with one representation for each set. Surrogates are never members.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct CharSet {
    pub(super) ascii: u128,
    pub(super) wide: Wide,
}

impl CharSet {
    pub(crate) const EMPTY: Self = Self::from_ascii(0);
    pub(crate) const ASCII: Self = Self::from_ascii(u128::MAX);
    pub(crate) const ALL: Self = Self { ascii: u128::MAX, wide: Wide::Full };

    pub(crate) const fn from_ascii(mask: u128) -> Self {
        Self { ascii: mask, wide: Wide::Empty }
    }

    pub(crate) fn from_parts(ascii: u128, wide: Wide) -> Self {
        Self { ascii, wide }
    }

    pub(crate) fn single(c: impl Into<CodePoint>) -> Self {
        match c.into() {
            c @ 0..0x80 => Self::from_ascii(1 << c),
            c => Self::from_ranges([(c, c)]),
        }
    }

    pub(crate) fn range(first: impl Into<CodePoint>, last: impl Into<CodePoint>) -> Self {
        Self::from_ranges([(first.into(), last.into())])
    }

    /// The characters of `text`.
    pub(crate) fn of(text: &str) -> Self {
        Self::from_ranges(text.chars().map(|c| (c.into(), c.into())))
    }

    /// The ranges may overlap and come in any order. A reversed one is empty.
    pub(crate) fn from_ranges(ranges: impl IntoIterator<Item = CharRange>) -> Self {
        let mut ascii = 0;
        let mut wide = Vec::new();
        for (first, last) in ranges.into_iter().filter(|(first, last)| first <= last) {
            if first < 0x80 {
                ascii |= ascii_mask(first as u8, last.min(0x7F) as u8);
            }
            if last >= 0x80 {
                wide.push((first.max(0x80), last));
            }
        }
        Self { ascii, wide: Wide::from_ranges(wide) }
    }

    /// The union of many sets, in one pass.
    pub(crate) fn union_of<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut ascii = 0;
        let wide = Wide::union_of(sets.into_iter().map(|set| {
            ascii |= set.ascii;
            &set.wide
        }));
        Self { ascii, wide }
    }

    pub(crate) fn ascii(&self) -> u128 {
        self.ascii
    }

    pub(crate) fn wide(&self) -> &Wide {
        &self.wide
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.ascii == 0 && self.wide.is_empty()
    }

    pub(crate) fn contains(&self, c: CodePoint) -> bool {
        if c < 0x80 { self.ascii >> c & 1 == 1 } else { self.wide.contains(c) }
    }

    /// The number of members.
    pub(crate) fn len(&self) -> u32 {
        let wide = self.wide.ranges().iter().map(|(first, last)| last - first + 1);
        self.ascii.count_ones() + wide.sum::<u32>()
    }

    /// The only member, if there is exactly one.
    pub(crate) fn as_char(&self) -> Option<char> {
        match (self.ascii.count_ones(), self.wide.ranges()) {
            (1, []) => char::from_u32(self.ascii.trailing_zeros()),
            (0, &[(first, last)]) if first == last => char::from_u32(first),
            _ => None,
        }
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        Self::union_of([self, other])
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        Self { ascii: self.ascii & other.ascii, wide: self.wide.intersection(&other.wide) }
    }

    pub(crate) fn difference(&self, other: &Self) -> Self {
        self.intersection(&other.complement())
    }

    pub(crate) fn complement(&self) -> Self {
        Self { ascii: !self.ascii, wide: self.wide.complement() }
    }

    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        self.intersection(other) == *self
    }

    /// The maximal runs of members, in ascending order. None spans the surrogates.
    pub(crate) fn ranges(&self) -> Vec<CharRange> {
        let mut ranges = Vec::new();
        let mut rest = self.ascii;
        while rest != 0 {
            let first = rest.trailing_zeros();
            let last = first + (rest >> first).trailing_ones() - 1;
            ranges.push((first, last));
            rest &= !ascii_mask(first as u8, last as u8);
        }
        for &(first, last) in self.wide.ranges() {
            match ranges.last_mut() {
                Some((_, end)) if *end + 1 == first => *end = last,
                _ => ranges.push((first, last)),
            }
        }
        ranges
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        size_of_val(self.wide.ranges())
    }
}

impl Hash for CharSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u128(self.ascii);
        if !self.wide.is_empty() {
            self.wide.hash(state);
        }
    }
}

/// The bits `first..=last`.
pub(crate) const fn ascii_mask(first: u8, last: u8) -> u128 {
    debug_assert!(first <= last && last < 0x80);
    (u128::MAX << first) & (u128::MAX >> (127 - last))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::charset::MARKER;

    /// Code points on both sides of every seam in the representation.
    const PROBES: [CodePoint; 14] = [
        0, 1, 0x7E, 0x7F, 0x80, 0x81, 0xD7FE, 0xD7FF, 0xD800, 0xDFFF, 0xE000, 0xE001, 0x10_FFFE,
        0x10_FFFF,
    ];

    #[test]
    fn the_marker_is_no_character() {
        assert!(CharSet::ALL.intersection(&CharSet::single(MARKER)).is_empty());
        assert!(!CharSet::EMPTY.complement().contains(MARKER));
    }

    #[test]
    fn operations_agree_with_membership() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut random = || {
            let count = rng.usize(..4);
            let mut probe = || PROBES[rng.usize(..PROBES.len())];
            (0..count).map(|_| (probe(), probe())).collect::<Vec<_>>()
        };
        for _ in 0..2000 {
            let (ranges_a, ranges_b) = (random(), random());
            let a = CharSet::from_ranges(ranges_a.clone());
            let b = CharSet::from_ranges(ranges_b.clone());
            for c in PROBES {
                let is_scalar = char::from_u32(c).is_some();
                let within = |ranges: &[CharRange]| {
                    is_scalar && ranges.iter().any(|&(first, last)| (first..=last).contains(&c))
                };
                let (in_a, in_b) = (within(&ranges_a), within(&ranges_b));
                assert_eq!(a.union(&b).contains(c), in_a || in_b);
                assert_eq!(a.intersection(&b).contains(c), in_a && in_b);
                assert_eq!(a.difference(&b).contains(c), in_a && !in_b);
                assert_eq!(a.complement().contains(c), is_scalar && !in_a);
            }
            assert_eq!(a.union(&a.complement()), CharSet::ALL);
            assert_eq!(CharSet::from_ranges(a.ranges()), a);
        }
    }
}
