//! The words of an ANTLR grammar, and a cursor over them.

use std::ops::Range;
use std::sync::Arc;

use crate::base::error::{Error, Result};
use crate::base::phrase::Phrase;
use crate::lexer::source::SourceText;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WordKind {
    /// An identifier or a number.
    Name,
    /// `'...'`
    Literal,
    /// `[...]`: a set in a lexer rule, and arguments in a parser rule.
    Brackets,
    /// `{...}`
    Braces,
    Sign,
    End,
}

/// Its text has its quotes or brackets.
#[derive(Clone, Copy, Debug)]
pub(super) struct AntlrWord<'s> {
    pub(super) kind: WordKind,
    pub(super) text: &'s str,
    pub(super) start: usize,
}

impl<'s> AntlrWord<'s> {
    pub(super) fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Without its quotes or brackets.
    pub(super) fn inside(self) -> &'s str {
        &self.text[1..self.text.len() - 1]
    }

    /// Whether it names a rule of the lexer, and not of the parser.
    pub(super) fn is_token_name(self) -> bool {
        self.kind == WordKind::Name && self.text.starts_with(char::is_uppercase)
    }
}

#[derive(Clone)]
pub(super) struct WordCursor<'s> {
    pub(super) source: &'s Arc<SourceText>,
    /// Just after the last word that was taken.
    pub(super) at: usize,
    /// Brackets then nest, and hold code.
    pub(super) is_in_parser_rule: bool,
}

impl<'s> WordCursor<'s> {
    pub(super) fn new(source: &'s Arc<SourceText>) -> Self {
        Self { source, at: 0, is_in_parser_rule: false }
    }

    pub(super) fn error(&self, span: Range<usize>, message: impl Into<Phrase>) -> Error {
        self.source.excerpt(span).blame(Error::input(message))
    }

    pub(super) fn peek(&self) -> Result<AntlrWord<'s>> {
        self.clone().take()
    }

    pub(super) fn take(&mut self) -> Result<AntlrWord<'s>> {
        let last_end = self.at;
        self.skip_blanks()?;
        let (start, rest) = (self.at, &self.source.text[self.at..]);
        let is_name_part = |c: char| c.is_alphanumeric() || c == '_';
        let (kind, length) = match rest.chars().next() {
            None => return Ok(AntlrWord { kind: WordKind::End, text: "", start: last_end }),
            Some('\'') => (WordKind::Literal, length_through(rest, '\'')),
            Some('[') if !self.is_in_parser_rule => (WordKind::Brackets, length_through(rest, ']')),
            Some('[') => (WordKind::Brackets, code_length(rest, b'[', b']')),
            Some('{') => (WordKind::Braces, code_length(rest, b'{', b'}')),
            Some(c) if is_name_part(c) => {
                (WordKind::Name, rest.find(|c| !is_name_part(c)).or(Some(rest.len())))
            }
            Some(_) if ["->", "..", "::"].iter().any(|sign| rest.starts_with(sign)) => {
                (WordKind::Sign, Some(2))
            }
            Some(c) => (WordKind::Sign, Some(c.len_utf8())),
        };
        let unclosed =
            || self.error(start..start + 1, format!("this `{}` is never closed", &rest[..1]));
        let text = &rest[..length.ok_or_else(unclosed)?];
        self.at += text.len();
        Ok(AntlrWord { kind, text, start })
    }

    fn skip_blanks(&mut self) -> Result<()> {
        loop {
            let rest = self.source.text[self.at..]
                .trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
            self.at = self.source.text.len() - rest.len();
            if !(rest.starts_with("//") || rest.starts_with("/*")) {
                return Ok(());
            }
            self.at += comment_length(rest)
                .ok_or_else(|| self.error(self.at..self.at + 2, "unclosed comment"))?;
        }
    }

    pub(super) fn sees(&self, text: &str) -> Result<bool> {
        Ok(self.peek()?.text == text)
    }

    pub(super) fn eat(&mut self, text: &str) -> Result<bool> {
        let is_next = self.sees(text)?;
        if is_next {
            self.take()?;
        }
        Ok(is_next)
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<()> {
        let word = self.take()?;
        if word.text == text { Ok(()) } else { Err(self.unexpected(word, &format!("`{text}`"))) }
    }

    pub(super) fn take_kind(&mut self, kind: WordKind, what: &str) -> Result<AntlrWord<'s>> {
        let word = self.take()?;
        if word.kind == kind { Ok(word) } else { Err(self.unexpected(word, what)) }
    }

    pub(super) fn unexpected(&self, word: AntlrWord, expected: &str) -> Error {
        let ending = if word.kind == WordKind::End { ", but the file ends" } else { "" };
        self.error(word.span(), format!("expected {expected}{ending}"))
    }

    /// Passes over options such as `<assoc=right>`, which do not bear on tokens.
    pub(super) fn skip_element_options(&mut self) -> Result<()> {
        if self.eat("<")? {
            while !self.eat(">")? {
                let word = self.take()?;
                if word.kind == WordKind::End {
                    return Err(self.unexpected(word, "`>`"));
                }
            }
        }
        Ok(())
    }
}

/// The length of `text` through the first `closer` on its line that is not escaped.
fn length_through(text: &str, closer: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    loop {
        match characters.next()? {
            (_, '\n') => return None,
            (_, '\\') => _ = characters.next(),
            (at, c) if c == closer => return Some(at + 1),
            _ => {}
        }
    }
}

fn comment_length(text: &str) -> Option<usize> {
    match text.strip_prefix("/*") {
        Some(rest) => rest.find("*/").map(|end| end + "/**/".len()),
        None => text.find('\n').or(Some(text.len())),
    }
}

/// The length of the brackets with which `text` begins, around code in any language.
fn code_length(text: &str, opener: u8, closer: u8) -> Option<usize> {
    let (mut at, mut depth) = (0, 0usize);
    loop {
        at += match text.as_bytes().get(at..)? {
            [] => return None,
            [b'\\', ..] => 2,
            [quote @ (b'"' | b'\''), ..] => {
                length_through(&text[at..], char::from(*quote)).unwrap_or(1)
            }
            [b'/', b'/' | b'*', ..] if opener == b'{' => comment_length(&text[at..])?,
            [byte, ..] if *byte == closer && depth == 1 => return Some(at + 1),
            [byte, ..] => {
                depth = depth + usize::from(*byte == opener) - usize::from(*byte == closer);
                1
            }
        };
    }
}

/// Code without its outer braces, blank lines and common indentation. Nothing else is known to be
/// layout, since the code may be Python.
pub(super) fn code_text(braces: AntlrWord) -> String {
    let lines: Vec<_> = braces.inside().lines().map(str::trim_end).collect();
    let indentation = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let common =
        lines.iter().skip(1).filter(|line| !line.is_empty()).map(indentation).min().unwrap_or(0);
    let lines = lines.iter().enumerate().filter(|(_, line)| !line.is_empty());
    itertools::join(
        lines.map(|(index, line)| if index == 0 { line.trim_start() } else { &line[common..] }),
        "\n",
    )
}
