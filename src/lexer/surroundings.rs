//! What a grammar's file holds besides its rules: macros, functions and options.
//!
//! They bear on what the program does, but are no part of a [`Meaning`](crate::Meaning) that could
//! be compared. So a diff only notes that their text changed.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use sha2::{Digest, Sha256};

/// How much of a part's hash a snapshot's header holds.
const DIGEST_DIGITS: usize = 16;

/// What the name of a part that holds a mode's number begins with. It counts only on both sides.
pub(crate) const MODE_NUMBER: &str = "the number of mode ";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Surroundings {
    /// By what a note calls each, as in "the macro VALUE".
    pub(crate) parts: BTreeMap<String, Surrounding>,
    /// The texts of the actions that a meaning holds only the beginning of.
    pub(crate) long_actions: BTreeSet<Arc<str>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Surrounding {
    /// `None` for a part that was read from a snapshot.
    pub(crate) text: Option<String>,
    pub(crate) digest: String,
    /// It counts as part of some action, so the diff shows its edits.
    pub(crate) is_compared: bool,
}

impl Surroundings {
    pub(crate) fn add(&mut self, name: String, text: String, is_compared: bool) {
        let digest = digest(&text, DIGEST_DIGITS);
        self.parts.insert(name, Surrounding { text: Some(text), digest, is_compared });
    }
}

/// The start of the text's SHA-256, in hexadecimal. Snapshots hold these, so they can never change.
pub(crate) fn digest(text: &str, digits: usize) -> String {
    Sha256::digest(text).iter().take(digits / 2).map(|byte| format!("{byte:02x}")).collect()
}
