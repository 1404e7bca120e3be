//! Typed access to TOML, with errors that mark the place.

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::base::error::{Error, Result};
use crate::base::phrase::Phrase;
use crate::base::suggest::suggest;

/// A table of a document, checked to hold only known keys.
pub(super) struct Fields<'a> {
    pub(super) source: &'a str,
    table: &'a DeTable<'a>,
}

/// A string of a document.
#[derive(Clone, Debug)]
pub(super) struct Text<'a> {
    pub(super) value: &'a str,
    /// With its quotes.
    pub(super) span: Range<usize>,
}

impl<'a> Fields<'a> {
    pub(super) fn new(source: &'a str, table: &'a DeTable<'a>) -> Self {
        Self { source, table }
    }

    pub(super) fn of(source: &'a str, value: &'a Spanned<DeValue<'a>>, what: &str) -> Result<Self> {
        let table = value.get_ref().as_table();
        let wrong = || Error::input(format!("{what} must be a table")).at(source, value.span());
        Ok(Self::new(source, table.ok_or_else(wrong)?))
    }

    pub(super) fn allow_only(&self, known: &[&str]) -> Result<()> {
        let Some(key) = self.table.keys().find(|key| !known.contains(&&**key.get_ref())) else {
            return Ok(());
        };
        let error = Error::input(format!("unknown key `{}`", key.get_ref()));
        Err(suggest(error.at(self.source, key.span()), key.get_ref(), known.iter().copied()))
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.table.keys().map(|key| &**key.get_ref())
    }

    /// `key` as the document holds it, if it does.
    pub(super) fn key(&self, key: &str) -> Option<&'a str> {
        self.table.get_key_value(key).map(|(key, _)| &**key.get_ref())
    }

    pub(super) fn get(&self, key: &str) -> Option<&'a Spanned<DeValue<'a>>> {
        self.table.get(key)
    }

    /// Where the value of `key` is written, without its quotes if it is a string.
    pub(super) fn span_of(&self, key: &str) -> Option<Range<usize>> {
        let value = self.get(key)?;
        let within_quotes = |text: Text| {
            text.offset_in(self.source, 0)..text.offset_in(self.source, text.value.len())
        };
        Some(Text::of(value).map_or(value.span(), within_quotes))
    }

    /// An error that marks the value of `key`.
    pub(super) fn error(&self, key: &str, message: impl Into<Phrase>) -> Error {
        Error::input(message).at(self.source, self.get(key).map_or(0..0, Spanned::span))
    }

    pub(super) fn flag(&self, key: &str) -> Result<bool> {
        let value = self.get(key).map_or(Some(false), |value| value.get_ref().as_bool());
        value.ok_or_else(|| self.error(key, format!("`{key}` must be true or false")))
    }

    /// `None` unless the value is a number.
    pub(super) fn count(&self, key: &str) -> Result<Option<u8>> {
        let Some(number) = self.get(key).and_then(|value| value.get_ref().as_integer()) else {
            return Ok(None);
        };
        let count =
            u8::from_str_radix(number.as_str(), number.radix()).ok().filter(|&count| count > 0);
        count.map(Some).ok_or_else(|| {
            self.error(key, format!("`{key}` must be true, or a number from 1 to 255"))
        })
    }

    pub(super) fn text(&self, key: &str) -> Result<Option<Text<'a>>> {
        let text = self.get(key).map(Text::of);
        text.map(|text| text.ok_or_else(|| self.error(key, format!("`{key}` must be a string"))))
            .transpose()
    }

    pub(super) fn texts(&self, key: &str) -> Result<Option<Vec<Text<'a>>>> {
        let Some(value) = self.get(key) else { return Ok(None) };
        let texts =
            value.get_ref().as_array().and_then(|items| items.iter().map(Text::of).collect());
        let wrong = || self.error(key, format!("`{key}` must be a list of strings"));
        texts.map(Some).ok_or_else(wrong)
    }
}

impl<'a> Text<'a> {
    fn of(value: &'a Spanned<DeValue<'a>>) -> Option<Self> {
        Some(Self { value: value.get_ref().as_str()?, span: value.span() })
    }

    /// Moves an error's mark from the value into the document.
    pub(super) fn locate(&self, error: Error, source: &str) -> Error {
        let span = match error.span() {
            Some(span) => self.offset_in(source, span.start)..self.offset_in(source, span.end),
            None => self.span.clone(),
        };
        error.at(source, span)
    }

    /// Where a byte of the value is written, given the quotes and escapes before it.
    fn offset_in(&self, source: &str, offset: usize) -> usize {
        let written = &source[self.span.clone()];
        let is_multi_line = written.starts_with("'''") || written.starts_with("\"\"\"");
        let mut rest = written.get(if is_multi_line { 3 } else { 1 }..).unwrap_or_default();
        rest = rest.strip_prefix('\n').unwrap_or(rest);
        let has_escapes = written.starts_with('"');
        for c in self.value.get(..offset).unwrap_or(self.value).chars() {
            let continues_line = |rest: &str| {
                rest.strip_prefix('\\').is_some_and(|next| next.starts_with(char::is_whitespace))
            };
            while has_escapes && continues_line(rest) {
                rest = rest[1..].trim_start();
            }
            let length = match rest.as_bytes() {
                [b'\\', b'x', ..] if has_escapes => 4,
                [b'\\', b'u', ..] if has_escapes => 6,
                [b'\\', b'U', ..] if has_escapes => 10,
                [b'\\', ..] if has_escapes => 2,
                _ => c.len_utf8(),
            };
            rest = rest.get(length..).unwrap_or_default();
        }
        self.span.end - rest.len()
    }
}
