//! What character sets are made of.

/// A Unicode scalar value, or [`MARKER`] or [`INPUT_END`].
pub(crate) type CodePoint = u32;

/// The first and last member of a run of code points.
pub(crate) type CharRange = (CodePoint, CodePoint);

/// A code point that no text holds and no complement includes.
pub(crate) const MARKER: CodePoint = 0x11_0000;

/// As [`MARKER`]. A lexer's automaton reads it once, after the last character of its input.
pub(crate) const INPUT_END: CodePoint = MARKER + 1;
