//! One parser for the syntaxes of all engines, driven by a [`Dialect`] table.
//!
//! The parser knows the shape that they share: branches, groups, repetitions and brackets. A table
//! says how each [`Lexeme`] is spelled and which characters a [`Member`] stands for. The tables are
//! in [`super::engines`]. Each byte of a pattern is read once.

mod bracket;
mod calls;
mod cursor;
mod dialect;
mod groups;
mod lexeme;
mod meanings;
mod references;
mod strings;
mod structure;

pub(crate) use self::bracket::read_bracket;
pub(crate) use self::cursor::{After, Census, PatternCursor};
pub(crate) use self::dialect::{ClassHyphen, Dialect, Referable, Suffix};
pub(crate) use self::groups::FragmentSource;
pub(crate) use self::lexeme::{Lexeme, Opening, Referent, Spellings, next_lexeme};
pub(crate) use self::meanings::{Class, Meanings, Member};
pub(crate) use self::references::check_regular;
pub(crate) use self::strings::StringClass;
pub(crate) use self::structure::{Parsed, parse, parse_with_fragments};
