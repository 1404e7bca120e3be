//! The answer to a comparison of matches or of groups.

use std::fmt;

use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

use super::found::{Capture, Match};
use super::pairs::{GroupPairing, SIDES};
use crate::base::escape::quoted;
use crate::base::named::named_enum;
use crate::syntax::tree::GroupNumber;

/// Whether two engines find the same in every text, and if not, a text that shows it.
///
/// It displays, and serialises, as `regeq --same` prints it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MatchComparison {
    pub(crate) difference: Option<MatchDifference>,
    pub(crate) is_of_groups: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MatchDifference {
    pub(crate) reason: String,
    /// `None` if only one side has some group, and neither ever matches.
    pub(crate) text: Option<String>,
    pub(crate) found: [Vec<Match>; 2],
    /// On each side, the groups that were not compared and cannot be followed. They show as unset.
    pub(crate) unknown_groups: [Vec<GroupNumber>; 2],
}

impl MatchComparison {
    /// Whether no text tells the two apart.
    pub fn is_same(&self) -> bool {
        self.difference.is_none()
    }

    /// What differs, in a few words.
    pub fn reason(&self) -> Option<&str> {
        Some(&self.difference.as_ref()?.reason)
    }

    /// The shortest text that shows a difference, and of those the first in the order of a
    /// [`Comparison`](crate::Comparison). Two patterns that never match have none, even where their
    /// groups differ in number.
    pub fn text(&self) -> Option<&str> {
        self.difference.as_ref()?.text.as_deref()
    }

    /// What the left pattern finds in that text. A group that was not compared and cannot be
    /// followed, such as one in a look-behind, is given as unset.
    pub fn left(&self) -> &[Match] {
        self.difference.as_ref().map_or(&[], |difference| &difference.found[0])
    }

    /// What the right pattern finds in that text.
    pub fn right(&self) -> &[Match] {
        self.difference.as_ref().map_or(&[], |difference| &difference.found[1])
    }
}

/// What tells the two results apart, if anything does.
pub(crate) fn reason_for(
    [left, right]: &[Vec<Match>; 2],
    pairing: &GroupPairing,
) -> Option<String> {
    match (left.len(), right.len()) {
        (0, 1..) => return Some("only right finds a match".into()),
        (1.., 0) => return Some("only left finds a match".into()),
        (1, more @ 2..) => return Some(format!("left finds 1 match and right {more}")),
        (count, other) if count != other => {
            return Some(format!("left finds {count} matches and right {other}"));
        }
        _ => {}
    }
    let differs = |numbers: [GroupNumber; 2]| {
        let span = |found: &Match, side: usize| {
            found.group(numbers[side] as usize).map(Capture::utf16_span)
        };
        left.iter()
            .zip(right)
            .map(|(left, right)| [span(left, 0), span(right, 1)])
            .find(|[left, right]| left != right)
    };
    if differs([0, 0]).is_some() {
        return Some(format!("{} match lies elsewhere", if left.len() == 1 { "the" } else { "a" }));
    }
    pairing.pairs.iter().find_map(|pair| {
        Some(match differs(pair.numbers)? {
            [None, _] => format!("{pair} is set only on the right"),
            [_, None] => format!("{pair} is set only on the left"),
            _ => format!("{pair} lies elsewhere"),
        })
    })
}

impl fmt::Display for MatchComparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(MatchDifference { reason, text, found, unknown_groups }) = &self.difference else {
            return writeln!(f, "same");
        };
        writeln!(f, "differ: {reason}")?;
        let Some(text) = text else { return Ok(()) };
        writeln!(f, "  text   {}", quoted(text))?;
        for (side, name) in SIDES.into_iter().enumerate() {
            f.write_str(&Match::describe(
                &found[side],
                &format!("  {name:5}  "),
                &unknown_groups[side],
            ))?;
        }
        Ok(())
    }
}

impl Serialize for MatchComparison {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("same", &self.is_same())?;
        if let Some(MatchDifference { reason, text, found, unknown_groups }) = &self.difference {
            fields.serialize_entry("reason", reason)?;
            fields.serialize_entry("text", text)?;
            for (side, name) in SIDES.into_iter().enumerate() {
                fields.serialize_entry(name, &found[side])?;
                if let Some(spans) = Match::in_units(&found[side]) {
                    fields.serialize_entry(&format!("{name}_utf16"), &spans)?;
                }
                if !unknown_groups[side].is_empty() {
                    fields.serialize_entry(
                        &format!("{name}_unknown_groups"),
                        &unknown_groups[side],
                    )?;
                }
            }
        }
        fields.end()
    }
}

/// What must agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Sameness {
    /// Which strings match
    #[default]
    Strings,
    /// Where the engines find their matches
    Match,
    /// Where the matches lie, and each group
    Groups,
}

named_enum!(Sameness, "thing to compare", {
    Strings => "strings",
    Match => "match",
    Groups => "groups",
});
