//! An action's text as a snapshot holds it.

use super::surroundings::digest;

// Snapshots hold the texts that these lengths shape, so they can never change.
const LONGEST_TEXT: usize = 60;
const TEXT_PREFIX: usize = 40;
const TEXT_DIGITS: usize = 16;

/// The text, or if that is long its beginning and a hash of all of it.
pub(crate) fn summary(text: &str) -> String {
    if text.chars().count() <= LONGEST_TEXT {
        return text.to_owned();
    }
    let prefix: String = text.chars().take(TEXT_PREFIX).collect();
    format!("{prefix}... {}", digest(text, TEXT_DIGITS))
}

/// The beginning of the text, if the summary holds no more of it.
pub(crate) fn abridged(summary: &str) -> Option<&str> {
    let (beginning, hash) = summary.rsplit_once("... ")?;
    is_hash(hash, TEXT_DIGITS).then_some(beginning)
}

/// The length of the hash in a kind that is named after its action. Snapshots hold such names.
pub(crate) const NAME_DIGITS: usize = 8;

/// Whether a kind is named after a flex action that returns no plain token, and so ends in a hash.
pub(crate) fn is_made_up(kind: &str) -> bool {
    kind.rsplit_once('_').is_some_and(|(_, end)| is_hash(end, NAME_DIGITS))
}

pub(crate) fn is_hash(text: &str, digits: usize) -> bool {
    text.len() == digits && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f'))
}
