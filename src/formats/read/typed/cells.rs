//! Splits a line of a table into cells, and a cell into marks and names.
//!
//! This is not left to a CSV parser because people write sets without quotes, as in
//! `A,{A,B},C`, and because every cell has to keep its place for error messages.

/// What stands between cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Bar,
    Tab,
    Semicolon,
    Comma,
    /// Any run of white space and bars.
    Space,
}

const BARS: [char; 4] = ['|', '│', '║', '┃'];
const START_MARKS: [&str; 8] = ["-->", "->", "=>", "→", "⟶", "⇒", "➔", ">"];
const ACCEPT_MARKS: [&str; 4] = ["*", "\\*", "∗", "★"];

impl Separator {
    /// The separator of a row.
    pub(super) fn of(row: &str) -> Self {
        let splits = |separator: &Self| separator.split(row.trim_end_matches(' ')).len() > 1;
        if row.contains(BARS) {
            return Self::Bar;
        }
        let found = [Self::Tab, Self::Semicolon, Self::Comma].into_iter().find(splits);
        // In `->A  A,B  C` the comma is within a cell.
        let first = found.map(|separator| Marked::of(separator.split(row)[0]).name);
        let is_spaced = first.is_some_and(|name| Self::Space.split(name).len() > 1);
        found
            .filter(|&found| found != Self::Comma || !is_spaced || row.starts_with('"'))
            .unwrap_or(Self::Space)
    }

    fn matches(self, c: char) -> bool {
        match self {
            Self::Bar => BARS.contains(&c),
            Self::Tab => c == '\t',
            Self::Semicolon => c == ';',
            Self::Comma => c == ',',
            Self::Space => c.is_whitespace() || BARS.contains(&c),
        }
    }

    /// The cells, trimmed and without their quotes. Each is a slice of `line`.
    pub(super) fn split(self, line: &str) -> Vec<&str> {
        let mut rest = line;
        if self == Self::Bar {
            rest = rest.trim();
            rest = rest.strip_prefix(BARS).unwrap_or(rest);
            rest = rest.strip_suffix(BARS).unwrap_or(rest);
        }
        let mut cells = Vec::new();
        loop {
            let (cell, after) = rest.split_at(self.cell_length(rest));
            if self != Self::Space || !cell.is_empty() {
                cells.push(unwrapped(cell.trim()));
            }
            let Some(separator) = after.chars().next() else { return cells };
            rest = &after[separator.len_utf8()..];
        }
    }

    fn cell_length(self, text: &str) -> usize {
        let mut at = text.len() - text.trim_start_matches(|c| c == ' ' && !self.matches(c)).len();
        if text[at..].starts_with('"') {
            at += quoted_length(&text[at..]).unwrap_or(0);
        }
        while let Some(c) = text[at..].chars().next().filter(|&c| !self.matches(c)) {
            let rest = &text[at..];
            at += match (self, c) {
                (Self::Bar, '\\') if rest.starts_with("\\|") => 2,
                (Self::Space, ',') if at > 0 && rest.starts_with(", ") => 2,
                (Self::Bar | Self::Tab, _) => c.len_utf8(),
                _ => bracketed_length(rest).unwrap_or(c.len_utf8()),
            };
        }
        at
    }
}

/// The length of the quoted text with which `text` begins. A doubled quote does not end it.
fn quoted_length(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        at += text[at..].find('"')? + 1;
        if !text[at..].starts_with('"') {
            return Some(at);
        }
        at += 1;
    }
}

/// The length of the `{...}`, `<...>`, `[...]` or `(...)` with which `text` begins.
fn bracketed_length(text: &str) -> Option<usize> {
    /// Keeps a line full of unclosed brackets from taking quadratic time.
    const LONGEST: usize = 4096;
    let (open, close) = match text.as_bytes() {
        // A bracket on its own is a symbol, as in the header `state,(,)`.
        [_, b',' | b';', ..] | [b'<' | b'(', b' ' | b'\t', ..] | [_, b' ', b' ', ..] => {
            return None;
        }
        [b'{', ..] => (b'{', b'}'),
        [b'<', ..] => (b'<', b'>'),
        [b'[', ..] => (b'[', b']'),
        [b'(', ..] => (b'(', b')'),
        _ => return None,
    };
    let (mut depth, mut is_escaped) = (0, false);
    let end = text.bytes().take(LONGEST).position(|byte| {
        if !is_escaped {
            depth += i32::from(byte == open) - i32::from(byte == close);
        }
        is_escaped = byte == b'\\' && !is_escaped;
        depth == 0
    });
    end.map(|end| end + 1)
}

/// A cell without the quotes of CSV, or the emphasis and code marks of Markdown.
fn unwrapped(cell: &str) -> &str {
    ["\"", "**", "`"].iter().fold(cell, |cell, mark| {
        let inner = cell.strip_prefix(mark).and_then(|rest| rest.strip_suffix(mark));
        inner.map_or(cell, str::trim)
    })
}

/// Whether a line has nothing but separators and the strokes that tables are ruled with.
pub(super) fn is_rule(line: &str) -> bool {
    let is_stroke = |c: char| "-=_~`".contains(c) || ('\u{2500}'..='\u{257F}').contains(&c);
    let is_filler = |c: char| c.is_whitespace() || "|,;\"".contains(c);
    // A lone `-` or `+` may be a symbol in a header.
    let mut pieces = line.split(is_filler).filter(|piece| !piece.is_empty());
    let is_ruling = |piece: &str| piece.chars().all(|c| is_stroke(c) || c == '+' || c == ':');
    let is_bare = |piece: &str| piece == "-" || piece.len() > 1;
    pieces.clone().all(is_ruling)
        && (pieces.clone().all(is_bare) || pieces.any(|piece| piece.len() > 2))
}

/// The name of a state, and the marks around it.
#[derive(Clone, Copy)]
pub(super) struct Marked<'t> {
    pub(super) name: &'t str,
    pub(super) is_start: bool,
    pub(super) accepts: bool,
}

impl<'t> Marked<'t> {
    pub(super) fn of(cell: &'t str) -> Self {
        let mut marked = Self { name: cell, is_start: false, accepts: false };
        loop {
            let name = unwrapped(marked.name.trim());
            let after = |marks: &[&str]| marks.iter().find_map(|mark| name.strip_prefix(mark));
            let before_star = || ACCEPT_MARKS.iter().rev().find_map(|mark| name.strip_suffix(mark));
            if let Some(name) = after(&START_MARKS) {
                marked = Self { name, is_start: true, ..marked };
            } else if let Some(name) = after(&ACCEPT_MARKS).or_else(before_star) {
                marked = Self { name, accepts: true, ..marked };
            } else {
                return Self { name, ..marked };
            }
        }
    }
}

/// Whether a line begins with the mark of the start state.
pub(super) fn is_start_row(line: &str) -> bool {
    let is_lead = |c: char| c.is_whitespace() || BARS.contains(&c) || ",;\"`*\\∗★".contains(c);
    let rest = line.trim_start_matches(is_lead);
    // A bare `>` is also Markdown's quotation, and a symbol in a header.
    let after_mark = START_MARKS.iter().find_map(|mark| Some((*mark, rest.strip_prefix(mark)?)));
    after_mark.is_some_and(|(mark, after)| {
        mark != ">" || after.starts_with(|c: char| c.is_alphanumeric() || c == '*')
    })
}

/// The members of a cell that holds a set, with or without braces.
pub(super) fn members(cell: &str) -> impl Iterator<Item = &str> {
    let inner = cell.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(cell);
    let parts = [Separator::Comma, Separator::Semicolon, Separator::Space].iter();
    let split = parts.map(|separator| separator.split(inner)).find(|parts| parts.len() > 1);
    split.unwrap_or_else(|| vec![inner.trim()]).into_iter().filter(|member| !member.is_empty())
}
