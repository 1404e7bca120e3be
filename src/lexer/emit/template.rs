//! What the writers of C and of Rust share: filling a template, and the numbers that go in it.

use std::fmt::Write;

use super::keywords::Keywords;
use crate::lexer::grammar::{Cut, Encoding, Recovery};
use crate::lexer::ids::ModeId;
use crate::lexer::lanes::{LANE_BYTES, LANE_COUNT, Lanes};
use crate::lexer::modes::{ModeChange, STACK_LIMIT};
use crate::lexer::tables::Tables;

/// The size of a stream's buffer, until a token needs more.
const FIRST_CAPACITY: usize = 16 << 10;

/// Replaces each `@name@` in `template`, and drops the lines between `@if name@` and `@end@`
/// where that value is empty. Values are not searched again, so users' text in them stays text.
pub(super) fn fill(template: &str, values: &[(&str, String)]) -> String {
    let value = |name: &str| {
        let found = values.iter().find(|(known, _)| *known == name);
        found.map(|(_, value)| value.as_str()).expect("a template names only known values")
    };
    let mut out = String::new();
    let mut conditions = Vec::new();
    for line in template.lines() {
        let directive = line.trim().strip_prefix('@').and_then(|rest| rest.strip_suffix('@'));
        match directive.map(|directive| (directive, directive.split_once(' '))) {
            Some((_, Some(("if", name)))) => conditions.push(!value(name).is_empty()),
            Some((_, Some(("unless", name)))) => conditions.push(value(name).is_empty()),
            Some(("end", _)) => _ = conditions.pop(),
            _ if conditions.contains(&false) => {}
            _ => {
                let parts = line.split('@').enumerate();
                out.extend(
                    parts.map(|(index, part)| if index % 2 == 0 { part } else { value(part) }),
                );
                out.push('\n');
            }
        }
    }
    out
}

/// The width of the narrowest unsigned integer that holds `greatest`.
pub(super) fn bits_for(greatest: usize) -> u32 {
    [8, 16].into_iter().find(|bits| greatest >> bits == 0).unwrap_or(32)
}

/// Items with commas, on lines of a bounded width.
pub(super) fn wrapped<T: std::fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    let mut text = String::from("   ");
    let mut line_start = 0;
    for item in items {
        if text.len() - line_start > 90 {
            line_start = text.len();
            text.push_str("\n   ");
        }
        _ = write!(text, " {item},");
    }
    text
}

pub(super) fn switch(is_on: bool) -> String {
    if is_on { "yes".into() } else { String::new() }
}

/// The tables but for the rows, which read the same in both languages.
pub(super) fn columns(tables: &Tables) -> [(&'static str, String); 3] {
    [
        ("classes", wrapped(tables.class_of)),
        ("accept", wrapped(&tables.accept)),
        ("starts", wrapped(&tables.starts)),
    ]
}

/// The sizes of the tables, and what a scanner needs to do with them.
pub(super) fn sizes(tables: &Tables) -> Vec<(&'static str, String)> {
    let actions = || tables.actions.iter();
    vec![
        ("state_bits", bits_for(tables.state_count() - 1).to_string()),
        ("action_bits", bits_for(tables.actions.len()).to_string()),
        ("mode_bits", bits_for(tables.starts.len() / 2 - 1).to_string()),
        ("state_count", tables.state_count().to_string()),
        ("class_count", tables.class_count.to_string()),
        ("cell_count", tables.next.len().to_string()),
        ("action_count", (tables.actions.len() + 1).to_string()),
        ("start_count", tables.starts.len().to_string()),
        ("carried", tables.carried.to_string()),
        ("threshold", tables.carry_threshold().to_string()),
        ("mode_count", (tables.starts.len() / 2).to_string()),
        ("first_capacity", FIRST_CAPACITY.to_string()),
        (
            "columns",
            if tables.encoding == Encoding::Text { "characters" } else { "bytes" }.to_owned(),
        ),
        ("stack_limit", STACK_LIMIT.to_string()),
        ("text", switch(tables.encoding == Encoding::Text)),
        ("line_start", switch(tables.tells_line_starts())),
        ("changes", switch(actions().any(|action| action.change != ModeChange::Stay))),
        ("more", switch(actions().any(|action| action.more))),
        ("recovers", switch(tables.recovery != Recovery::Character)),
        ("past_prefix", u8::from(tables.recovery == Recovery::PastPrefix).to_string()),
        (
            "at_end",
            if tables.accept_at_end.is_empty() {
                String::new()
            } else {
                wrapped(&tables.accept_at_end)
            },
        ),
        ("cuts", switch(actions().any(|action| action.cut != Cut::Whole))),
    ]
}

pub(super) fn keyword_values(index: usize, keywords: &Keywords) -> Vec<(&'static str, String)> {
    vec![
        ("index", index.to_string()),
        ("word_count", keywords.words.len().to_string()),
        ("slot_count", keywords.slots.len().to_string()),
        ("slots", wrapped(&keywords.slots)),
        ("multiplier", format!("{:#x}", keywords.multiplier)),
        ("shift", keywords.shift.to_string()),
    ]
}

/// The numbers by which the templates know a change of mode: how often it pops, whether it then
/// pushes (1) or goes (2) to a mode, and that mode.
pub(super) fn change_numbers(change: ModeChange<ModeId>) -> (u8, u8, ModeId) {
    match change {
        ModeChange::Stay => (0, 0, ModeId::MAIN),
        ModeChange::Push(mode) => (0, 1, mode),
        ModeChange::Pop => (1, 0, ModeId::MAIN),
        ModeChange::Goto(mode) => (0, 2, mode),
        ModeChange::Unwind(pops, mode) => {
            (pops, if mode.is_some() { 2 } else { 0 }, mode.unwrap_or(ModeId::MAIN))
        }
    }
}

/// How much to drop from the end of a match, and how much to keep of its start; 0 for neither.
pub(super) fn cut_numbers(cut: Cut) -> (u32, u32) {
    match cut {
        Cut::Whole => (0, 0),
        Cut::DropLast(count) => (count, 0),
        Cut::KeepFirst(count) => (0, count),
    }
}

/// What reads the same of the lanes in both languages.
pub(super) fn lane_values(lanes: &Lanes, tables: &Tables) -> Vec<(&'static str, String)> {
    vec![
        ("lane_count", LANE_COUNT.to_string()),
        ("lane_bytes", LANE_BYTES.to_string()),
        ("node_count", lanes.node_count().to_string()),
        ("first_count", lanes.first_count.to_string()),
        ("origin", lanes.origin(0).to_string()),
        ("skips", switch(tables.actions.iter().any(|action| action.skip))),
    ]
}
