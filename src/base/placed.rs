//! A text with a position in it.

use std::fmt;

use super::charset::{CodePoint, MARKER};
use super::escape::quoted;

/// A text, and the position in it at which rules are tried. It displays as a string literal, with
/// the position after it unless that is 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PlacedText {
    /// All of the text, what lies before the position too.
    pub text: String,
    /// In characters. It is 0 unless the rules match at a position.
    pub at: usize,
}

impl PlacedText {
    pub(crate) fn new(text: impl Into<String>, at: usize) -> Self {
        Self { text: text.into(), at }
    }

    /// The position is where [`MARKER`] stands, if it does.
    pub(crate) fn from_marked(marked: &[CodePoint]) -> Self {
        let text: String = marked.iter().copied().filter_map(char::from_u32).collect();
        Self::new(text, marked.iter().position(|&c| c == MARKER).unwrap_or(0))
    }

    /// What lies from the position on.
    pub(crate) fn rest(&self) -> &str {
        self.text.char_indices().nth(self.at).map_or("", |(offset, _)| &self.text[offset..])
    }
}

impl fmt::Display for PlacedText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.at {
            0 => f.write_str(&quoted(&self.text)),
            at => write!(f, "{} at {at}", quoted(&self.text)),
        }
    }
}
