//! Flags, kept as the dialect's own letters.

use itertools::Itertools;

use crate::base::error::{Error, Result};

/// An engine's version as one number: a year, or a hundred times the major number plus the minor.
pub(crate) type Version = u16;

/// A set of ASCII letters, and the version of the engine. Both decide what a token means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Flags {
    letters: u64,
    version: Version,
}

impl Flags {
    /// Reads the flags given beside a pattern: letters, of which those after a `-` are off.
    pub(crate) fn given(letters: &str, syntax: &str, known: &str) -> Result<Self> {
        Self::default().changed_by(letters, syntax, known)
    }

    /// As [`given`](Self::given), for a dialect in which these flags are on by default.
    pub(crate) fn changed_by(self, letters: &str, syntax: &str, known: &str) -> Result<Self> {
        let (on, off) = letters.split_once('-').unwrap_or((letters, ""));
        match on.chars().chain(off.chars()).find(|&letter| !known.contains(letter)) {
            Some(letter) => Err(Error::input(format!(
                "unknown flag {letter:?}: {syntax} syntax has {}",
                known.chars().join(", ")
            ))),
            None => Ok(self.with(on).without(off)),
        }
    }

    pub(crate) fn with(self, letters: &str) -> Self {
        Self {
            letters: letters.chars().fold(self.letters, |mask, letter| mask | bit(letter)),
            ..self
        }
    }

    pub(crate) fn without(self, letters: &str) -> Self {
        Self {
            letters: letters.chars().fold(self.letters, |mask, letter| mask & !bit(letter)),
            ..self
        }
    }

    pub(crate) fn has(self, letter: char) -> bool {
        self.letters & bit(letter) != 0
    }

    pub(crate) fn in_version(self, version: Version) -> Self {
        Self { version, ..self }
    }

    /// Whether the engine is that version or a later one.
    pub(crate) fn since(self, version: Version) -> bool {
        self.version >= version
    }
}

fn bit(letter: char) -> u64 {
    1 << (u32::from(letter) % 64)
}

/// The letters of two places that give flags. Only a letter that one of them repeats stands twice.
#[cfg(feature = "cli")]
pub(crate) fn merged_flags(first: &str, second: &str) -> String {
    let mut merged = second.to_owned();
    for letter in first.chars().filter(|&letter| !second.contains(letter)) {
        merged.insert(0, letter);
    }
    merged
}
