//! Text made safe and legible for a terminal.

use std::fmt::Write;
use std::sync::LazyLock;

use super::charset::{CharSet, unicode};

/// Taken from regex-syntax and not from `std`, so that output does not vary with the compiler.
static INVISIBLE: LazyLock<CharSet> =
    LazyLock::new(|| unicode::class(r"[\p{C}\p{M}\p{Z}\p{Default_Ignorable_Code_Point}\u{2800}]"));

/// Whether a reader would miss or misread `c`: a control, a combining mark or an odd space.
pub(crate) fn is_invisible(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_control() } else { INVISIBLE.contains(c.into()) }
}

fn push_printable(out: &mut String, c: char) {
    match c {
        '\n' => out.push_str("\\n"),
        '\r' => out.push_str("\\r"),
        '\t' => out.push_str("\\t"),
        c if is_invisible(c) => _ = write!(out, "\\u{{{:X}}}", u32::from(c)),
        c => out.push(c),
    }
}

/// `text` with its invisible characters escaped.
pub(crate) fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        push_printable(&mut out, c);
    }
    out
}

/// `text` as a Rust string literal.
pub(crate) fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for c in text.chars() {
        if matches!(c, '"' | '\\') {
            out.push('\\');
        }
        push_printable(&mut out, c);
    }
    out + "\""
}

/// A spreadsheet runs a cell that begins like a formula, unless an apostrophe goes first.
pub(crate) fn inert(cell: String) -> String {
    if cell.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell }
}
