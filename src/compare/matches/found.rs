//! What an engine finds in a text.

use std::fmt;
use std::ops::Range;

use serde::Serialize;
use serde::ser::Serializer;

use crate::base::error::Result;
use crate::base::escape::quoted;
use crate::base::limits::Budget;
use crate::base::placed::PlacedText;
use crate::nfa::ordered::OrderedNfa;
use crate::syntax::Unit;
use crate::syntax::tree::GroupNumber;

/// One match, with its groups if they were asked for.
///
/// It serialises as a list of `[start, end]` in characters, the match first, with null for a group
/// that is not set.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Match {
    /// The first is the match itself, and is set.
    captures: Vec<Option<Capture>>,
}

/// The part of a text that a match or a group took.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Capture {
    characters: Range<usize>,
    utf16: Range<usize>,
    text: String,
    /// Whether the start, and the end, lie between the two units of a character.
    splits: [bool; 2],
}

impl Match {
    /// The text that the match itself took.
    pub fn whole(&self) -> &Capture {
        self.group(0).expect("a match has its own span")
    }

    /// The group of that number, if there is one and it is set. Group 0 is the match itself.
    pub fn group(&self, number: usize) -> Option<&Capture> {
        self.captures.get(number)?.as_ref()
    }

    /// The groups from 1 on, with `None` for those that are not set.
    pub fn groups(&self) -> impl ExactSizeIterator<Item = Option<&Capture>> {
        self.captures[1..].iter().map(Option::as_ref)
    }

    pub(crate) fn all_in(
        text: &PlacedText,
        automaton: &OrderedNfa,
        budget: &Budget,
    ) -> Result<Vec<Self>> {
        let (found, unit, text) = (automaton.find(text, budget)?, automaton.unit, &text.text);
        let units: Vec<u16> = text.encode_utf16().collect();
        // For each character and for the end, its offset in those.
        let mut starts = vec![0];
        for c in text.chars() {
            starts.push(starts[starts.len() - 1] + c.len_utf16());
        }
        let capture = |ends: &[Option<usize>]| {
            let [start, end] =
                [ends[0]?, ends[1]?].map(|at| if unit == Unit::Utf16 { at } else { starts[at] });
            let places = [start, end].map(|at| starts.binary_search(&at));
            let [first, last] = places.map(|(Ok(index) | Err(index))| index);
            let text = String::from_utf16_lossy(&units[start..end]);
            Some(Capture {
                characters: first..last,
                utf16: start..end,
                text,
                splits: places.map(|place| place.is_err()),
            })
        };
        Ok(found
            .iter()
            .map(|slots| Self { captures: slots.chunks(2).map(capture).collect() })
            .collect())
    }

    pub(crate) fn without_groups(mut self) -> Self {
        self.captures.truncate(1);
        self
    }

    /// The spans of `matches` in UTF-16 units, if characters cannot tell some of them.
    pub(crate) fn in_units(matches: &[Self]) -> Option<Vec<UnitSpans>> {
        let mut captures = matches.iter().flat_map(|found| &found.captures).flatten();
        let spans = |found: &Self| {
            let span = |capture: &Capture| [capture.utf16.start, capture.utf16.end];
            found.captures.iter().map(|capture| capture.as_ref().map(span)).collect()
        };
        captures.any(Capture::splits_character).then(|| matches.iter().map(spans).collect())
    }

    /// A line for each match and for each of its groups, or one that says there is no match. The
    /// first line has `title` before it, and the others are indented as far.
    pub(crate) fn describe(matches: &[Self], title: &str, unknown: &[GroupNumber]) -> String {
        let mut lines = Vec::new();
        for found in matches {
            lines.push(found.whole().to_string());
            for (number, group) in (1..).zip(found.groups()) {
                let absence = if unknown.contains(&number) { "unknown" } else { "unset" };
                lines.push(format!(
                    "  group {number}  {}",
                    group.map_or(absence.to_owned(), Capture::to_string)
                ));
            }
        }
        if lines.is_empty() {
            lines.push("no match".to_owned());
        }
        format!("{title}{}\n", lines.join(&format!("\n{:1$}", "", title.len())))
    }
}

impl Capture {
    /// Where it lies, in characters. An end that [splits](Self::splits_character) one counts it.
    pub fn span(&self) -> Range<usize> {
        self.characters.clone()
    }

    /// Where it lies, in UTF-16 units, as JavaScript counts.
    pub fn utf16_span(&self) -> Range<usize> {
        self.utf16.clone()
    }

    /// What it holds, with U+FFFD for half a character.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether it begins or ends within a character, as it can in JavaScript without the flag `u`.
    pub fn splits_character(&self) -> bool {
        self.splits.contains(&true)
    }

    /// As `"dr" at 0..2`.
    pub(crate) fn with_place(&self) -> String {
        format!("{} at {}", quoted(&self.text), self.place())
    }

    fn place(&self) -> String {
        let end = |at: usize, splits| if splits { format!("{}.5", at - 1) } else { at.to_string() };
        format!(
            "{}..{}",
            end(self.characters.start, self.splits[0]),
            end(self.characters.end, self.splits[1])
        )
    }
}

/// As `0..2  "dr"`. A place within a character is shown as a half.
impl fmt::Display for Capture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}  {}", self.place(), quoted(&self.text))
    }
}

impl Serialize for Capture {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.characters.start, self.characters.end].serialize(serializer)
    }
}

/// Where a match and its groups lie, in UTF-16 units.
pub(crate) type UnitSpans = Vec<Option<[usize; 2]>>;
