//! The part of a character set above ASCII.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::code_point::{CharRange, CodePoint, MARKER};

const FULL: [CharRange; 2] = [(0x80, 0xD7FF), (0xE000, 0x10_FFFF)];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Wide {
    #[default]
    Empty,
    Full,
    /// Sorted, not touching, clear of the surrogates, and neither empty nor full.
    Ranges(Arc<Vec<CharRange>>),
}

impl Wide {
    /// The ranges lie above ASCII, and may overlap and come in any order.
    pub(crate) fn from_ranges(mut ranges: Vec<CharRange>) -> Self {
        ranges.sort();
        debug_assert!(ranges.first().is_none_or(|&(first, _)| first >= 0x80));
        ranges.dedup_by(|&mut (first, last), (_, kept_last)| {
            let touches = first <= kept_last.saturating_add(1);
            if touches {
                *kept_last = last.max(*kept_last);
            }
            touches
        });
        if ranges.iter().any(|&(first, last)| first <= 0xDFFF && last >= 0xD800) {
            ranges = intersect(&ranges, &[FULL[0], (0xE000, CodePoint::MAX)]);
        }
        Self::from_normalized(ranges)
    }

    fn from_normalized(ranges: Vec<CharRange>) -> Self {
        match ranges.as_slice() {
            [] => Self::Empty,
            all if all == FULL => Self::Full,
            _ => Self::Ranges(Arc::new(ranges)),
        }
    }

    pub(crate) fn ranges(&self) -> &[CharRange] {
        match self {
            Self::Empty => &[],
            Self::Full => &FULL,
            Self::Ranges(ranges) => ranges,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!(self, Self::Empty)
    }

    pub(crate) fn contains(&self, c: CodePoint) -> bool {
        let ranges = self.ranges();
        let candidate = ranges.partition_point(|&(_, last)| last < c);
        ranges.get(candidate).is_some_and(|&(first, _)| first <= c)
    }

    pub(crate) fn union_of<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut parts = parts.into_iter().filter(|part| !part.is_empty());
        let Some(first) = parts.next() else { return Self::Empty };
        let mut ranges = Vec::new();
        let mut merged_len = 1 << 12;
        for part in parts.filter(|&part| part != first) {
            ranges.extend_from_slice(part.ranges());
            // Merging now and then keeps a thousand copies of one large class small.
            if ranges.len() > 2 * merged_len {
                ranges = Self::from_ranges(ranges).ranges().to_vec();
                merged_len = merged_len.max(ranges.len());
            }
        }
        if ranges.is_empty() {
            return first.clone();
        }
        ranges.extend_from_slice(first.ranges());
        Self::from_ranges(ranges)
    }

    pub(super) fn intersection(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Empty, _) | (_, Self::Empty) => Self::Empty,
            (Self::Full, part) | (part, Self::Full) if !part.ends_in_marker() => part.clone(),
            _ => Self::from_normalized(intersect(self.ranges(), other.ranges())),
        }
    }

    pub(crate) fn ends_in_marker(&self) -> bool {
        self.ranges().last().is_some_and(|&(_, last)| last >= MARKER)
    }

    pub(crate) fn complement(&self) -> Self {
        let ranges = match self {
            Self::Empty => return Self::Full,
            Self::Full => return Self::Empty,
            Self::Ranges(ranges) => ranges,
        };
        let mut gaps = Vec::with_capacity(ranges.len() + 1);
        let mut next = 0x80;
        for &(first, last) in ranges.iter() {
            if next < first {
                gaps.push((next, first - 1));
            }
            next = last + 1;
        }
        gaps.push((next, CodePoint::MAX));
        Self::from_normalized(intersect(&gaps, &FULL))
    }
}

/// Long lists are sampled: comparing them is cheap, because equal ones are mostly shared.
impl Hash for Wide {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let ranges = self.ranges();
        state.write_usize(ranges.len());
        for &(first, last) in ranges.iter().step_by(ranges.len() / 8 + 1) {
            state.write_u64(u64::from(first) << 32 | u64::from(last));
        }
    }
}

fn intersect(a: &[CharRange], b: &[CharRange]) -> Vec<CharRange> {
    let mut common = Vec::with_capacity(a.len().max(b.len()) + 1);
    let (mut i, mut j) = (0, 0);
    while let (Some(&(a_first, a_last)), Some(&(b_first, b_last))) = (a.get(i), b.get(j)) {
        let (first, last) = (a_first.max(b_first), a_last.min(b_last));
        if first <= last {
            common.push((first, last));
        }
        if a_last < b_last { i += 1 } else { j += 1 }
    }
    common
}
