//! The tidied expression: the strings that a pattern matches, without its order or its groups.
//!
//! It has one kind of assertion, look-around: `^`, `$` and `\b` are all written with it.
//! The constructors tidy as they build, without changing the language.

use crate::base::charset::CharSet;
use crate::base::method::Method;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expr {
    /// One character of the set. The empty set matches nothing.
    Set(CharSet),
    /// The empty sequence matches the empty string.
    Concat(Vec<Expr>),
    Union(Vec<Expr>),
    Repeat(Box<Repeat>),
    Look(Box<Look>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Repeat {
    pub(crate) body: Expr,
    pub(crate) min: u32,
    /// At least `min`, and 1 only if that is 0; never 0. `None` for no bound.
    pub(crate) max: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Direction {
    Ahead,
    Behind,
}

/// Holds where `body` matches some text that begins (ahead) or ends (behind) there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Look {
    pub(crate) direction: Direction,
    pub(crate) negated: bool,
    pub(crate) body: Expr,
}

impl Expr {
    pub(crate) const EMPTY_STRING: Self = Self::Concat(Vec::new());
    pub(crate) const NOTHING: Self = Self::Set(CharSet::EMPTY);

    pub(crate) fn concat(mut items: Vec<Self>) -> Self {
        if items.len() == 1 { items.swap_remove(0) } else { Self::Concat(items) }
    }

    /// Branches of one character become one set, so `(a|b)` costs no more than `[ab]`.
    pub(crate) fn union(mut branches: Vec<Self>) -> Self {
        if branches.iter().filter_map(Self::as_set).nth(1).is_some() {
            let merged = CharSet::union_of(branches.iter().filter_map(Self::as_set));
            branches.retain(|branch| branch.as_set().is_none());
            branches.push(Self::Set(merged));
        }
        match branches.len() {
            0 => Self::NOTHING,
            1 => branches.swap_remove(0),
            _ => Self::Union(branches),
        }
    }

    pub(crate) fn repeat(self, min: u32, max: Option<u32>) -> Self {
        debug_assert!(max.is_none_or(|max| min <= max));
        match (self, min, max) {
            (_, _, Some(0)) => Self::EMPTY_STRING,
            (body, 1, Some(1)) => body,
            (Self::Concat(items), ..) if items.is_empty() => Self::EMPTY_STRING,
            (Self::Repeat(inner), ..) => match inner.merged_counts(min, max) {
                Some((min, max)) => inner.body.repeat(min, max),
                None => Self::Repeat(Box::new(Repeat { body: Self::Repeat(inner), min, max })),
            },
            (body, ..) => {
                let min = if min > 0 && body.always_matches_empty() { 0 } else { min };
                Self::Repeat(Box::new(Repeat { body, min, max }))
            }
        }
    }

    /// As [`repeat`](Self::repeat), but the plain method merges or lowers no count.
    pub(crate) fn repeat_by(self, method: Method, min: u32, max: Option<u32>) -> Self {
        match max {
            _ if method == Method::Fast => self.repeat(min, max),
            Some(0) => Self::EMPTY_STRING,
            Some(1) if min == 1 => self,
            _ => Self::Repeat(Box::new(Repeat { body: self, min, max })),
        }
    }

    pub(crate) fn look(direction: Direction, body: Self) -> Self {
        Self::Look(Box::new(Look { direction, negated: false, body }))
    }

    pub(crate) fn look_not(direction: Direction, body: Self) -> Self {
        Self::Look(Box::new(Look { direction, negated: true, body }))
    }

    /// It matches the reversed strings, in the reversed texts.
    pub(crate) fn mirrored(&self) -> Self {
        match self {
            Self::Set(_) => self.clone(),
            Self::Concat(items) => Self::Concat(items.iter().rev().map(Self::mirrored).collect()),
            Self::Union(branches) => Self::Union(branches.iter().map(Self::mirrored).collect()),
            Self::Repeat(repeat) => {
                Self::Repeat(Box::new(Repeat { body: repeat.body.mirrored(), ..**repeat }))
            }
            Self::Look(look) => {
                let direction = match look.direction {
                    Direction::Ahead => Direction::Behind,
                    Direction::Behind => Direction::Ahead,
                };
                Self::Look(Box::new(Look { direction, body: look.body.mirrored(), ..**look }))
            }
        }
    }

    pub(crate) fn as_set(&self) -> Option<&CharSet> {
        if let Self::Set(set) = self { Some(set) } else { None }
    }

    /// Whether the empty string matches without the help of any assertion.
    pub(crate) fn always_matches_empty(&self) -> bool {
        match self {
            Self::Set(_) | Self::Look(_) => false,
            Self::Concat(items) => items.iter().all(Self::always_matches_empty),
            Self::Union(branches) => branches.iter().any(Self::always_matches_empty),
            Self::Repeat(repeat) => repeat.min == 0 || repeat.body.always_matches_empty(),
        }
    }

    /// Whether every character that this can read is in `set`, and it makes no assertion.
    pub(crate) fn reads_only(&self, set: &CharSet) -> bool {
        match self {
            Self::Set(own) => own.is_subset(set),
            Self::Concat(parts) | Self::Union(parts) => parts.iter().all(|p| p.reads_only(set)),
            Self::Repeat(repeat) => repeat.body.reads_only(set),
            Self::Look(_) => false,
        }
    }
}

impl Repeat {
    /// The counts of `self{min,max}` as one repetition, if they leave no gap as `(a{2})*` does.
    fn merged_counts(&self, min: u32, max: Option<u32>) -> Option<(u32, Option<u32>)> {
        let least = self.min.checked_mul(min)?;
        // The gaps between rounds only shrink, so the first one decides.
        let most_in_fewest_rounds = match self.max {
            _ if min == 0 => 0,
            Some(inner_max) => u64::from(inner_max) * u64::from(min),
            None => u64::MAX - 1,
        };
        let next_round = u64::from(least) + u64::from(self.min);
        if max != Some(min) && next_round > most_in_fewest_rounds + 1 {
            return None;
        }
        let most = match (self.max, max) {
            (Some(inner_max), Some(max)) => Some(inner_max.checked_mul(max)?),
            _ => None,
        };
        Some((least, most))
    }
}
