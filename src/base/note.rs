//! Remarks on an answer that is right, but may not be to the question that was meant.

use std::fmt;

use serde::Serialize;

use super::named::named_enum;

/// A remark on an answer that is right, but may not be to the question that was meant. It never
/// changes the answer, and is made only where it is true. It displays as its message.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Note {
    /// What it is about.
    pub kind: NoteKind,
    /// A sentence for people, which is safe to print.
    pub message: String,
    /// A text that shows it, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub example: Option<String>,
}

/// What a [`Note`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoteKind {
    /// An operand matches no string.
    Empty,
    /// The two match the same whole strings, but a search tells them apart.
    SearchDiffers,
    /// The two match the same strings, but a search finds different text.
    MatchDiffers,
    /// The two have as many groups, but a group holds different text.
    GroupsDiffer,
    /// An operand looks pasted with its quotes or delimiters, or was read as a `/.../` literal.
    Delimiters,
    /// Something was likely meant in another notation, or for another command.
    Notation,
    /// Something in a grammar's file changed, or may have, that a diff cannot compare.
    NotCompared,
    /// A rule is not regular, so a diff compares its text.
    Recursive,
    /// A rule of a list has another id, and is paired by its pattern.
    Renamed,
    /// Another version of the engine reads the pattern differently, or rejects it.
    VersionDiffers,
    /// A pattern that was written for a language lacks the groups of the one that was read.
    GroupsLost,
}

named_enum!(NoteKind, "kind of note", {
    Empty => "empty",
    SearchDiffers => "search-differs",
    MatchDiffers => "match-differs",
    GroupsDiffer => "groups-differ",
    Delimiters => "delimiters",
    Notation => "notation",
    NotCompared => "not-compared",
    Recursive => "recursive",
 Renamed => "renamed",
VersionDiffers => "version-differs",
GroupsLost => "groups-lost",
});

impl Note {
    pub(crate) fn new(kind: NoteKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), example: None }
    }

    pub(crate) fn shown_by(self, example: &str) -> Self {
        Self { example: Some(example.to_owned()), ..self }
    }

    /// The notes of a left and a right operand. Each says which it is about, or that both are.
    pub(crate) fn of_pair([left, right]: [Vec<Self>; 2]) -> Vec<Self> {
        let on_left = left.iter().map(|note| {
            note.clone().about(if right.contains(note) { "left and right" } else { "left" })
        });
        let on_right = right
            .iter()
            .filter(|note| !left.contains(note))
            .map(|note| note.clone().about("right"));
        on_left.chain(on_right).collect()
    }

    /// Says which operand it is about, as in "left: ...".
    pub(crate) fn about(self, operand: &str) -> Self {
        Self { message: format!("{operand}: {}", self.message), ..self }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
