//! A [`Meaning`](crate::Meaning) as text, and back. docs/snapshots.md describes the format.
//!
//! Users store this text and compare it byte for byte, so a version must never change. For the
//! same reason it is all ASCII, and shares no wording or table with the rest of the output.

mod header;
pub(crate) mod read;
pub(crate) mod store;
mod words;
mod write;

pub(crate) use self::read::read;
