//! The ways in which engines pair letters when they ignore case.
//!
//! Mappings to upper and lower case come from `std`, but only between characters that have a
//! case in the tables of regex-syntax, so that a newer compiler changes no answer.

use std::sync::LazyLock;

use itertools::Itertools;

use super::code_point::CodePoint;
use super::set::CharSet;
use super::unicode;

static CASED: LazyLock<CharSet> = LazyLock::new(|| unicode::class(r"\p{Changes_When_Casemapped}"));

/// The characters that have another case.
pub(crate) fn cased() -> impl Iterator<Item = char> {
    CASED.ranges().into_iter().flat_map(|(first, last)| first..=last).filter_map(char::from_u32)
}

/// The upper case of `c`, unless that is several characters as it is for `ß`.
pub(crate) fn upper(c: char) -> Option<char> {
    let upper = c.to_uppercase().exactly_one().ok()?;
    Some(if CASED.contains(upper.into()) { upper } else { c })
}

/// The lower case of `c`, or its first character.
pub(crate) fn lower(c: char) -> char {
    c.to_lowercase().next().filter(|&lower| CASED.contains(lower.into())).unwrap_or(c)
}

/// As [`CharSet::case_folded`], but quick on large sets too.
pub(crate) fn simply_folded(set: &CharSet) -> CharSet {
    if set.wide().is_empty() {
        return set.case_folded();
    }
    set.union(&set.intersection(&CASED).case_folded())
}

/// As [`simply_folded`], but no character of ASCII is paired with one beyond it.
pub(crate) fn folded_apart(set: &CharSet) -> CharSet {
    let wide = simply_folded(&set.difference(&CharSet::ASCII)).difference(&CharSet::ASCII);
    set.ascii_case_folded().union(&wide)
}

/// The characters whose full case folding is several, such as `ß`, each with that folding.
pub(crate) static LONG_FOLDINGS: LazyLock<Vec<(CodePoint, Vec<CodePoint>)>> = LazyLock::new(|| {
    let folding =
        |c: char| c.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase);
    let all = cased()
        .map(|c| (c.into(), folding(c).map(CodePoint::from).map(simple_folding).collect_vec()));
    all.filter(|(_, folding)| folding.len() > 1).collect()
});

/// One character that stands for all that `c` matches under simple case folding.
pub(crate) fn simple_folding(c: CodePoint) -> CodePoint {
    CharSet::single(c).case_folded().first().unwrap_or(c)
}

pub(crate) fn full_folding(c: CodePoint) -> Vec<CodePoint> {
    let long = LONG_FOLDINGS.iter().find(|row| row.0 == c);
    long.map_or_else(|| vec![simple_folding(c)], |row| row.1.clone())
}

/// The characters whose full case folding is these several, if there are any.
pub(crate) fn folding_to(letters: &[CodePoint]) -> Option<CharSet> {
    let codes = LONG_FOLDINGS.iter().filter(|row| row.1 == letters).map(|row| (row.0, row.0));
    Some(CharSet::from_ranges(codes)).filter(|set| !set.is_empty())
}

/// Which characters match each other: all ordered pairs, sorted.
pub(crate) struct Pairing(Vec<(CodePoint, CodePoint)>);

impl Pairing {
    /// Pairs the characters that have the same `key`.
    pub(crate) fn by_key(key: fn(char) -> char) -> Self {
        let keyed = cased().map(|c| (key(c), CodePoint::from(c))).sorted().collect_vec();
        let mut pairs = Vec::new();
        for group in keyed.chunk_by(|(a, _), (b, _)| a == b) {
            let members = group.iter().map(|&(_, c)| c);
            pairs.extend(members.clone().cartesian_product(members));
        }
        pairs.sort_unstable();
        Self(pairs)
    }

    /// `set` with the partners of its members.
    pub(crate) fn folded(&self, set: &CharSet) -> CharSet {
        let partners = set.ranges().into_iter().flat_map(|(first, last)| {
            let from_first = &self.0[self.0.partition_point(|&(own, _)| own < first)..];
            from_first.iter().take_while(move |&&(own, _)| own <= last).map(|&(_, c)| (c, c))
        });
        set.union(&CharSet::from_ranges(partners))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_touches_only_cased_characters() {
        let uncased = CASED.complement();
        assert_eq!(uncased.case_folded(), uncased);
    }
}
