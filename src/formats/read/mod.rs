//! A reader for each format of automata.

pub(crate) mod content;
pub(super) mod dot;
pub(super) mod forlan;
pub(super) mod jflap;
pub(super) mod json;
mod labels;
pub(crate) mod listed;
pub(crate) mod marks;
mod markup;
pub(super) mod pictures;
pub(super) mod table;
pub(super) mod typed;

pub(crate) use self::content::{Content, Warnings};
