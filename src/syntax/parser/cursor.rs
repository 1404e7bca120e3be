//! The place in a pattern, and all that the meaning of a token there can depend on.

use std::ops::{Range, RangeInclusive};

use indexmap::IndexSet;

use crate::base::charset::CodePoint;
use crate::base::error::{Error, Result};
use crate::syntax::flags::Flags;
use crate::syntax::tree::{GroupNumber, Unit};

/// What stands before the current token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum After {
    #[default]
    PatternStart,
    BranchStart,
    Setting,
    Anchor,
    LookAhead,
    LookBehind,
    Repeat,
    Atom,
    BracketStart,
    Member,
    RangeHyphen,
}

/// The capture groups of a whole pattern.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Census {
    pub(crate) captures: u64,
    pub(crate) has_names: bool,
}

#[derive(Debug, Default)]
pub(crate) struct PatternCursor<'t> {
    /// Up to the end of the pattern.
    text: &'t str,
    offset: usize,
    token_start: usize,
    pub(crate) unit: Unit,
    pub(crate) flags: Flags,
    pub(crate) after: After,
    /// Between `\Q` and `\E`.
    pub(crate) is_quoting: bool,
    /// The numbers of open groups: of all kinds, of look-arounds, of look-behinds, and of branch resets.
    pub(crate) depth: usize,
    pub(crate) look_depth: usize,
    pub(crate) behind_depth: usize,
    pub(crate) reset_depth: usize,
    /// The number of the last capture group opened. A branch reset takes it back.
    pub(crate) groups: GroupNumber,
    /// Filled in by a dialect that needs it.
    pub(crate) census: Option<Census>,
    /// Work that the parser has yet to pay for, such as bytes searched ahead without being read.
    pub(crate) unpaid_work: usize,
    pub(crate) stray: Option<Range<usize>>,
    /// The names of groups, each once.
    pub(super) names: IndexSet<String>,
    /// The names in back-references, which may come before their groups.
    pub(super) referred_names: Vec<String>,
}

impl<'t> PatternCursor<'t> {
    /// A cursor over the bytes `body` of `text`.
    pub(super) fn new(text: &'t str, body: Range<usize>, unit: Unit, flags: Flags) -> Self {
        Self { text: &text[..body.end], offset: body.start, unit, flags, ..Self::default() }
    }

    pub(crate) fn offset(&self) -> usize {
        self.offset
    }

    /// Marks in `error` the text from `start` up to here.
    pub(crate) fn blame_since(&self, start: usize, error: Error) -> Error {
        error.at(self.text, start..self.offset)
    }

    /// Marks in `error` the next character, or the end.
    pub(crate) fn blame_next(&self, error: Error) -> Error {
        error.at(self.text, self.offset..self.offset + self.peek().map_or(0, char::len_utf8))
    }

    /// The one or two units that the engine sees where `c` is written.
    pub(super) fn units(&self, c: CodePoint) -> (CodePoint, Option<CodePoint>) {
        match c.checked_sub(0x1_0000).filter(|_| self.unit == Unit::Utf16) {
            Some(bits) => (0xD800 + (bits >> 10), Some(0xDC00 + (bits & 0x3FF))),
            None => (c, None),
        }
    }

    pub(crate) fn text(&self) -> &'t str {
        self.text
    }

    pub(crate) fn rest(&self) -> &'t str {
        &self.text[self.offset..]
    }

    /// The text before the current token.
    pub(crate) fn before(&self) -> &'t str {
        &self.text[..self.token_start]
    }

    /// As much of the current token as has been read.
    pub(crate) fn span(&self) -> Range<usize> {
        self.token_start..self.offset
    }

    pub(crate) fn start_token(&mut self) {
        self.token_start = self.offset;
    }

    pub(crate) fn is_in_bracket(&self) -> bool {
        matches!(self.after, After::BracketStart | After::Member | After::RangeHyphen)
    }

    /// Goes on, or back, to where `rest` is left.
    pub(crate) fn resume_at(&mut self, rest: &'t str) {
        self.offset = self.text.len() - rest.len();
    }

    pub(crate) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(crate) fn take(&mut self) -> Option<char> {
        let c = self.peek()?;
        self.offset += c.len_utf8();
        Some(c)
    }

    pub(crate) fn take_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        self.peek().filter(|&c| wanted(c)).and_then(|_| self.take())
    }

    pub(crate) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let start = self.offset;
        self.resume_at(self.rest().trim_start_matches(wanted));
        &self.text[start..self.offset]
    }

    /// Reads through the next `end` and returns what stands before it. Without one, reads nothing.
    pub(crate) fn take_through(&mut self, end: &str) -> Option<&'t str> {
        let Some((taken, rest)) = self.rest().split_once(end) else {
            self.unpaid_work += self.rest().len();
            return None;
        };
        self.resume_at(rest);
        Some(taken)
    }

    #[inline]
    pub(crate) fn eat(&mut self, prefix: &str) -> bool {
        let is_next = self.rest().starts_with(prefix);
        if is_next {
            self.offset += prefix.len();
        }
        is_next
    }

    /// Reads as many digits as `count` allows, or none if there are too few. The value saturates.
    pub(crate) fn number(&mut self, radix: u32, count: RangeInclusive<usize>) -> Option<u32> {
        let digits = self.rest().chars().take(*count.end()).map_while(|c| c.to_digit(radix));
        let (length, value) = digits.fold((0, 0u32), |(length, value), digit| {
            (length + 1, value.saturating_mul(radix).saturating_add(digit))
        });
        count.contains(&length).then(|| {
            self.offset += length;
            value
        })
    }

    pub(crate) fn decimal(&mut self) -> Option<u32> {
        self.number(10, 1..=usize::MAX)
    }

    /// Notes that the engine only tolerates the current token.
    pub(crate) fn mark_stray(&mut self) {
        self.stray.get_or_insert(self.token_start..self.offset);
    }

    /// Records the name of a group, and gives its index.
    pub(crate) fn name(&mut self, name: &str) -> usize {
        self.names.insert_full(name.to_owned()).0
    }

    pub(crate) fn has_name(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// Records a name in a back-reference, and gives its index.
    pub(crate) fn refer_to(&mut self, name: &str) -> usize {
        self.referred_names.push(name.to_owned());
        self.referred_names.len() - 1
    }

    /// As [`name`](Self::name), for a name that must be new.
    pub(crate) fn new_name(&mut self, name: &str) -> Result<usize> {
        if self.has_name(name) {
            return Err(Error::syntax("duplicate group name"));
        }
        Ok(self.name(name))
    }
}
