//! A flex file as bytes, and a cursor over it.

use std::ops::Range;

use crate::base::decode;
use crate::base::error::{Error, Result};
use crate::base::phrase::Phrase;

/// The bytes of a file, with no byte-order mark and with every line ended by `\n`.
#[derive(Default)]
pub(crate) struct FlexSource(Vec<u8>);

impl FlexSource {
    /// Only UTF-16 is decoded. In any other file a byte stands for itself, as it does to flex.
    pub(crate) fn new(file: &[u8]) -> Result<Self> {
        let is_wide = file.contains(&0) || matches!(file, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
        let decoded = is_wide.then(|| decode::decode(file)).transpose()?;
        let file = decoded.as_ref().map_or(file, String::as_bytes);
        let file = file.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(file);
        // Where line feeds end the lines, a carriage return within one may be part of a pattern.
        let line_end = if file.contains(&b'\n') { b'\n' } else { b'\r' };
        let mut bytes = Vec::with_capacity(file.len() + 1);
        for line in file.strip_suffix(&[line_end]).unwrap_or(file).split(|&b| b == line_end) {
            let length = line.iter().rposition(|&byte| byte != b'\r').map_or(0, |last| last + 1);
            bytes.extend(&line[..length]);
            bytes.push(b'\n');
        }
        Ok(Self(bytes))
    }

    pub(crate) fn append(&mut self, next: &Self) {
        self.0.extend(&next.0);
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// A byte that is not UTF-8 is shown as `?`, which keeps the offsets.
    pub(super) fn shown(&self) -> String {
        let chunks = self.0.utf8_chunks();
        chunks.map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len())).collect()
    }

    pub(super) fn mark(&self, error: Error, span: Range<usize>) -> Error {
        error.at(&self.shown(), span)
    }
}

pub(super) fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

/// Names of definitions and start conditions go on with these.
pub(super) fn is_name_part(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-'
}

pub(super) fn is_name_start(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

#[derive(Clone)]
pub(super) struct Cursor<'s> {
    pub(super) source: &'s FlexSource,
    pub(super) at: usize,
}

impl<'s> Cursor<'s> {
    pub(super) fn rest(&self) -> &'s [u8] {
        &self.source.0[self.at..]
    }

    pub(super) fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    pub(super) fn is_at_line_start(&self) -> bool {
        self.at == 0 || self.source.0[self.at - 1] == b'\n'
    }

    /// flex reads its own keywords in any case.
    pub(super) fn sees(&self, text: &str) -> bool {
        self.rest().get(..text.len()).is_some_and(|next| next.eq_ignore_ascii_case(text.as_bytes()))
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_next = self.sees(text);
        if is_next {
            self.at += text.len();
        }
        is_next
    }

    pub(super) fn take(&mut self, length: usize) -> &'s [u8] {
        let taken = &self.rest()[..length];
        self.at += length;
        taken
    }

    pub(super) fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> &'s [u8] {
        self.take(self.rest().iter().take_while(|&&byte| belongs(byte)).count())
    }

    pub(super) fn skip_blanks(&mut self) -> bool {
        !self.take_while(is_blank).is_empty()
    }

    /// The rest of the line, with its end.
    pub(super) fn take_line(&mut self) -> &'s [u8] {
        let end = self.rest().iter().position(|&byte| byte == b'\n');
        self.take(end.map_or(self.rest().len(), |end| end + 1))
    }

    pub(super) fn take_name(&mut self) -> Option<&'s str> {
        self.peek().filter(|&byte| is_name_start(byte))?;
        str::from_utf8(self.take_while(is_name_part)).ok()
    }

    /// The text between `opening`, which is next, and `closing`. Both are passed over.
    pub(super) fn take_between(&mut self, opening: &str, closing: &str) -> Result<&'s [u8]> {
        let start = self.at;
        self.take(opening.len());
        let length = self.rest().windows(closing.len()).position(|next| next == closing.as_bytes());
        let Some(length) = length else {
            let place = if closing.starts_with('\n') { " at the start of a line" } else { "" };
            let message = format!("this `{opening}` has no `{}`{place}", closing.trim());
            return Err(self.error_from(start, message));
        };
        Ok(&self.take(length + closing.len())[..length])
    }

    /// An error that marks the text from `start` up to here, or else the next byte.
    pub(super) fn error_from(&self, start: usize, message: impl Into<Phrase>) -> Error {
        self.source.mark(Error::input(message), start..self.at.max(start + 1))
    }

    pub(super) fn error(&self, message: impl Into<Phrase>) -> Error {
        self.error_from(self.at, message)
    }
}
