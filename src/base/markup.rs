//! Users' text within the sentences of a diff, and sentences as lines of a bounded width.

use itertools::Itertools;

use super::escape::printable;
use super::prose::clipped;

/// With the indent that `regeq snapshot` adds, no line passes 160 characters.
const LINE_WIDTH: usize = 158;

/// Users' text is cut short so that each piece fits a line.
const WIDEST_PIECE: usize = 110;
const WIDEST_EXAMPLE: usize = 72;

/// A space at which no line may end. Users' text has its controls escaped, so it holds none.
const HARD_SPACE: &str = "\u{1}";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Markup {
    Plain,
    Markdown,
}

impl Markup {
    pub(crate) fn unbroken(text: &str) -> String {
        text.replace(' ', HARD_SPACE)
    }

    pub(crate) fn finished(text: &str) -> String {
        text.replace(HARD_SPACE, " ")
    }

    /// The name of a kind or a mode.
    pub(crate) fn name(self, text: &str) -> String {
        match self {
            Self::Plain => Self::unbroken(&clipped(&printable(text), WIDEST_PIECE)),
            Self::Markdown => self.code(text),
        }
    }

    pub(crate) fn example(self, example: &impl ToString) -> String {
        self.name(&clipped(&example.to_string(), WIDEST_EXAMPLE))
    }

    /// In Markdown it goes between more backticks than it holds in a row.
    pub(crate) fn code(self, text: impl AsRef<str>) -> String {
        const LONGEST_RUN: &str = "````````";
        let text = clipped(&printable(text.as_ref()), WIDEST_PIECE);
        if self == Self::Plain {
            return Self::unbroken(&format!("`{text}`"));
        }
        let text = text.replace(LONGEST_RUN, "``...``");
        let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let (fence, pad) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
        Self::unbroken(&format!("{fence}{pad}{text}{pad}{fence}"))
    }

    /// Words of ours, among which stand names from the users' code.
    pub(crate) fn prose(self, text: &str) -> String {
        let is_plain = |word: &str| {
            word.bytes().all(|byte| byte.is_ascii_alphanumeric() || b",:".contains(&byte))
        };
        let word =
            |word| if is_plain(word) { clipped(word, WIDEST_PIECE) } else { self.name(word) };
        text.split(' ').map(word).join(" ")
    }

    /// A sentence as lines. The first has `indent` columns before it, and the others that many spaces.
    pub(crate) fn lines(self, text: &str, first_indent: usize) -> String {
        let indent = if self == Self::Plain { first_indent } else { "- ".len() };
        let (mut lines, mut width) = (String::new(), first_indent);
        for word in text.split(' ') {
            let word_width = word.chars().count();
            if lines.is_empty() {
                width += word_width;
            } else if width + 1 + word_width <= LINE_WIDTH {
                lines.push(' ');
                width += 1 + word_width;
            } else {
                lines += &format!("\n{:indent$}", "");
                width = indent + word_width;
            }
            lines += word;
        }
        Self::finished(&lines) + "\n"
    }
}
