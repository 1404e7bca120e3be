//! An action's text as a snapshot holds it, and what can still be told from that.

use super::effects::is_steering_word;
use crate::lexer::frontends::flex::c_text;
use crate::lexer::grammar::is_hash;
use crate::lexer::surroundings::digest;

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

/// Whether the action that a summary stands for may steer the scanner.
pub(crate) fn may_steer(summary: &str) -> bool {
    abridged(summary).is_some()
        || c_text::tokens(summary.as_bytes()).iter().any(|token| is_steering_word(token))
}
