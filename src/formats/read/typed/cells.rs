//! Splits a line of a table into cells, and a cell into marks and names.
//!
//! This is not left to a CSV parser because people write sets without quotes, as in
//! `A,{A,B},C`, and because every cell has to keep its place for error messages.

use crate::formats::read::content::span_in;
use crate::formats::read::markup;

/// What stands between cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Bar,
    /// Bars, also at both ends of the line.
    Frame,
    Tab,
    Semicolon,
    Comma,
    /// As in LaTeX's `tabular`.
    Ampersand,
    /// Any run of white space and bars.
    Space,
}

const BARS: [char; 4] = ['|', '│', '║', '┃'];
const START_MARKS: [&str; 13] = [
    "-->",
    "->",
    "=>",
    "→",
    "⟶",
    "⇒",
    "➔",
    ">",
    r"\to",
    r"\rightarrow",
    r"$\to$",
    r"$\rightarrow$",
    "&rarr;",
];
const ACCEPT_MARKS: [&str; 9] = ["*", r"\*", "∗", "★", r"\ast", r"\star", "$*$", "^*", "^{*}"];

impl Separator {
    /// The first separator in `row` that the line `above` has too.
    pub(super) fn of(row: &str, above: &str) -> Self {
        if row.trim_start().starts_with(BARS) {
            return Self::Frame;
        } else if above.contains('&') && above.contains(r"\\") && row.contains('&') {
            return Self::Ampersand;
        }
        let first_use = |separator: Self| {
            let (cells, others) = (separator.split(row), separator.split(above).len());
            let is_used = match separator {
                // In `->A  A,B  C` the comma is within a cell.
                Self::Comma if Self::Space.split(Marked::of(cells[0]).name).len() > 1 => {
                    others == cells.len()
                }
                // Editors strip the tabs at the end of a line.
                Self::Tab => others > 1 || cells.len() > 1,
                _ => others > 1,
            };
            let at = match cells.get(1) {
                Some(second) => span_in(row, second).start,
                None if separator == Self::Tab => row.len(),
                None => return None,
            };
            is_used.then_some((at, separator))
        };
        let uses =
            [Self::Bar, Self::Tab, Self::Semicolon, Self::Comma].into_iter().filter_map(first_use);
        uses.min_by_key(|&(at, _)| at).map_or(Self::Space, |(_, separator)| separator)
    }

    /// Whether a line is prose after a table that is ruled with bars, or a command around one in LaTeX.
    pub(super) fn is_foreign(self, line: &str) -> bool {
        matches!(self, Self::Bar | Self::Frame | Self::Ampersand)
            && !line.contains(|c| self.matches(c))
    }

    fn matches(self, c: char) -> bool {
        match self {
            Self::Bar | Self::Frame => BARS.contains(&c),
            Self::Tab => c == '\t',
            Self::Semicolon => c == ';',
            Self::Comma => c == ',',
            Self::Ampersand => c == '&',
            Self::Space => c.is_whitespace() || BARS.contains(&c),
        }
    }

    /// The cells, trimmed and without their quotes. Each is a slice of `line`.
    pub(super) fn split(self, line: &str) -> Vec<&str> {
        let mut rest = line;
        if self == Self::Frame {
            rest = rest.trim();
            rest = rest.strip_prefix(BARS).unwrap_or(rest);
            rest = rest.strip_suffix(BARS).unwrap_or(rest);
        } else if self == Self::Ampersand {
            rest = rest.trim_start().trim_start_matches(r"\hline");
            rest = rest.rsplit_once(r"\\").map_or(rest, |(cells, _)| cells);
        }
        let mut cells = Vec::new();
        let mut heeds_brackets = matches!(self, Self::Comma | Self::Semicolon | Self::Space);
        loop {
            let (cell, after) = rest.split_at(self.cell_length(rest, &mut heeds_brackets));
            if self != Self::Space || !cell.is_empty() {
                cells.push(unwrapped(cell.trim()));
            }
            let Some(separator) = after.chars().next() else { return cells };
            rest = &after[separator.len_utf8()..];
        }
    }

    /// One unclosed bracket ends the search for others, which could take quadratic time.
    fn cell_length(self, text: &str, heeds_brackets: &mut bool) -> usize {
        let mut at = text.len() - text.trim_start_matches(|c| c == ' ' && !self.matches(c)).len();
        if text[at..].starts_with('"') {
            at += quoted_length(&text[at..]).unwrap_or(0);
        }
        while let Some(c) = text[at..].chars().next().filter(|&c| !self.matches(c)) {
            let rest = &text[at..];
            at += match (self, c) {
                (Self::Bar | Self::Frame, '\\') if rest.starts_with("\\|") => 2,
                (Self::Space, ',') if at > 0 && rest.starts_with(", ") => 2,
                (_, '{' | '<' | '[' | '(') if *heeds_brackets => {
                    let length = bracketed_length(rest);
                    *heeds_brackets = length.is_some();
                    length.unwrap_or(1)
                }
                _ => c.len_utf8(),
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
    let (open, close) = match text.as_bytes() {
        // A bracket on its own is a symbol, as in the header `state,(,)`.
        [b'[', b',' | b';', b']', ..] => return Some(3),
        [_, b',' | b';', ..] | [b'<' | b'(', b' ' | b'\t', ..] | [_, b' ', b' ', ..] => {
            return Some(1);
        }
        [b'{', ..] => (b'{', b'}'),
        [b'<', ..] => (b'<', b'>'),
        [b'[', ..] => (b'[', b']'),
        [b'(', ..] => (b'(', b')'),
        _ => return None,
    };
    let (mut depth, mut is_escaped) = (0, false);
    let end = text.bytes().position(|byte| {
        if !is_escaped {
            depth += i32::from(byte == open) - i32::from(byte == close);
        }
        is_escaped = byte == b'\\' && !is_escaped;
        depth == 0
    });
    end.map(|end| end + 1)
}

/// Most cells of a large table are so, and need not be searched for marks.
fn is_plain(cell: &str) -> bool {
    cell.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// A cell without the quotes of CSV, the emphasis and code marks of Markdown, and other markup.
fn unwrapped(cell: &str) -> &str {
    if is_plain(cell) {
        return cell;
    }
    markup::unwrapped(["\"", "**", "`"].iter().fold(cell, |cell, mark| {
        let inner = cell.strip_prefix(mark).and_then(|rest| rest.strip_suffix(mark));
        inner.map_or(cell, str::trim)
    }))
}

/// Whether a line has nothing but separators and the strokes that tables are ruled with.
pub(super) fn is_rule(line: &str) -> bool {
    let is_stroke = |c: char| "-=_~`".contains(c) || ('\u{2500}'..='\u{257F}').contains(&c);
    let is_filler = |c: char| c.is_whitespace() || "|,;\"".contains(c);
    if line.trim() == r"\hline" {
        return true;
    }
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
        while !is_plain(marked.name) {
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
        marked
    }
}

/// Whether a line begins with the mark of the start state.
pub(super) fn is_start_row(line: &str) -> bool {
    let is_lead = |c: char| c.is_whitespace() || BARS.contains(&c) || ",;\"`*∗★$".contains(c);
    let leads = [r"\*", r"\hline", r"\(", "<i>", "<b>"];
    let mut rest = line.trim_start_matches(is_lead);
    while let Some(after) = leads.iter().find_map(|lead| rest.strip_prefix(lead)) {
        rest = after.trim_start_matches(is_lead);
    }
    // A bare `>` is also Markdown's quotation, and a symbol in a header.
    let after_mark = START_MARKS.iter().find_map(|mark| Some((*mark, rest.strip_prefix(mark)?)));
    after_mark.is_some_and(|(mark, after)| {
        match mark {
            ">" => after.starts_with(|c: char| c.is_alphanumeric() || c == '*'),
            // Not `\total`.
            r"\to" => !after.starts_with(char::is_alphabetic),
            _ => true,
        }
    })
}

/// The members of a cell that holds a set, with or without braces.
pub(super) fn members(cell: &str) -> impl Iterator<Item = &str> {
    let within = |[open, close]: [&str; 2]| cell.strip_prefix(open)?.strip_suffix(close);
    let inner = within(["{", "}"]).or_else(|| within([r"\{", r"\}"])).unwrap_or(cell);
    let parts = [Separator::Comma, Separator::Semicolon, Separator::Space].iter();
    let split = parts.map(|separator| separator.split(inner)).find(|parts| parts.len() > 1);
    split.unwrap_or_else(|| vec![inner.trim()]).into_iter().filter(|member| !member.is_empty())
}

/// What a cell in a column such as `Start` says.
pub(super) fn yes_or_no(cell: &str) -> Option<bool> {
    const YES: [&str; 15] = [
        "yes",
        "y",
        "true",
        "1",
        "x",
        "+",
        "✓",
        "✔",
        "√",
        "start",
        "initial",
        "final",
        "accept",
        "accepting",
        "t",
    ];
    const NO: [&str; 11] = ["no", "n", "false", "0", "-", "–", "—", "✗", "✘", "reject", ""];
    let Marked { name, is_start, accepts } = Marked::of(cell);
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(name));
    match is_among(&YES) || name.is_empty() && (is_start || accepts) {
        true => Some(true),
        false => is_among(&NO).then_some(false),
    }
}
