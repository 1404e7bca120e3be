//! Rust code as a flat row of words, which no reformatting changes.

use std::ops::Range;

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// The pairs of signs that are one word. Longer operators do no harm in pieces.
const OPERATORS: [&str; 3] = ["::", "->", "=>"];

/// Identifiers, literals, signs and brackets. Trailing commas are left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct RustCode(pub(super) Vec<String>);

/// What is wrong with a file, and where.
pub(super) struct RustFault {
    pub(super) span: Range<usize>,
    pub(super) message: String,
}

impl RustFault {
    pub(super) fn new(span: proc_macro2::Span, message: impl Into<String>) -> Self {
        Self { span: span.byte_range(), message: message.into() }
    }
}

impl RustCode {
    pub(super) fn of(tokens: impl IntoIterator<Item = TokenTree>) -> Self {
        let mut code = Self::default();
        code.add(tokens.into_iter().collect());
        code
    }

    fn add(&mut self, tokens: TokenStream) {
        let mut is_joined = false;
        for token in tokens {
            match (&token, self.0.last_mut()) {
                (TokenTree::Punct(sign), Some(last))
                    if is_joined && OPERATORS.contains(&&*format!("{last}{sign}")) =>
                {
                    last.push(sign.as_char())
                }
                (TokenTree::Group(group), _) => {
                    let [open, close] = match group.delimiter() {
                        Delimiter::Brace => ["{", "}"],
                        Delimiter::Bracket => ["[", "]"],
                        Delimiter::Parenthesis | Delimiter::None => ["(", ")"],
                    };
                    self.0.push(open.to_owned());
                    self.add(group.stream());
                    self.0.pop_if(|last| last == ",");
                    self.0.push(close.to_owned());
                }
                _ => self.0.push(token.to_string()),
            }
            is_joined = matches!(token, TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint);
        }
    }

    /// With a space only between two words that would otherwise run together.
    pub(super) fn text(&self) -> String {
        let is_word_part = |c: char| c.is_alphanumeric() || c == '_';
        let mut text = String::new();
        for word in &self.0 {
            if text.ends_with(is_word_part) && word.starts_with(is_word_part) {
                text.push(' ');
            }
            text += word;
        }
        text
    }
}

/// The word at `index`, or nothing.
pub(super) fn word_at(words: &[String], index: usize) -> &str {
    words.get(index).map_or("", String::as_str)
}

/// The index of the bracket that is open at `index`, and the number of commas within it before there.
pub(super) fn enclosing_bracket(words: &[String], index: usize) -> Option<(usize, usize)> {
    let (mut depth, mut commas) = (0usize, 0);
    for at in (0..index).rev() {
        match (words[at].as_str(), depth) {
            ("(" | "[" | "{", 0) => return Some((at, commas)),
            ("(" | "[" | "{", _) => depth -= 1,
            (")" | "]" | "}", _) => depth += 1,
            (",", 0) => commas += 1,
            _ => {}
        }
    }
    None
}
