//! The tables as JSON. docs/scanners.md describes the fields.

use serde::Serialize;

use crate::base::json::json_line;
use crate::lexer::grammar::{Cut, Encoding, Grammar, Recovery};
use crate::lexer::ids::{ModeId, RuleId, TableState};
use crate::lexer::modes::{ModeChange, STACK_LIMIT};
use crate::lexer::tables::{Action, Tables};

#[derive(Serialize)]
struct LexerDocument<'a> {
    format: &'static str,
    version: u32,
    bytes: bool,
    stack_limit: usize,
    kinds: &'a [String],
    modes: Vec<JsonMode<'a>>,
    actions: Vec<JsonAction>,
    states: usize,
    state_bits: u32,
    classes: &'a [u8],
    accept: Vec<Option<u32>>,
    next: Vec<&'a [TableState]>,
    #[serde(flatten)]
    additions: Option<SecondVersion>,
}

/// Version 2 is written only for a grammar that a reader of version 1 would scan wrongly.
#[derive(Serialize)]
struct SecondVersion {
    recovery: Recovery,
    accept_at_end: Vec<Option<u32>>,
}

#[derive(Serialize)]
struct JsonMode<'a> {
    name: &'a str,
    start: TableState,
    line_start: TableState,
}

#[derive(Serialize, Default)]
struct JsonAction {
    kind: usize,
    skip: bool,
    push: Option<ModeId>,
    pop: bool,
    goto: Option<ModeId>,
    drop_last: Option<u32>,
    keep_first: Option<u32>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    more: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pops: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<RuleId>,
}

pub(super) fn write(grammar: &Grammar, tables: &Tables) -> String {
    let modes = grammar.mode_ids().zip(&grammar.modes).map(|(index, mode)| JsonMode {
        name: &mode.name,
        start: tables.starts[index.start_index(false)],
        line_start: tables.starts[index.start_index(true)],
    });
    let actions = tables.actions.iter().map(|action| {
        let mut written = JsonAction {
            kind: action.kind.index(),
            skip: action.skip,
            more: action.more,
            rule: action.rule,
            ..JsonAction::default()
        };
        match action.change {
            ModeChange::Stay => {}
            ModeChange::Push(mode) => written.push = Some(mode),
            ModeChange::Pop => written.pop = true,
            ModeChange::Goto(mode) => written.goto = Some(mode),
            ModeChange::Unwind(pops, mode) => (written.pops, written.goto) = (Some(pops), mode),
        }
        match action.cut {
            Cut::Whole => {}
            Cut::DropLast(count) => written.drop_last = Some(count),
            Cut::KeepFirst(count) => written.keep_first = Some(count),
        }
        written
    });
    let is_recent =
        |action: &Action| action.more || matches!(action.change, ModeChange::Unwind(..));
    let is_second = tables.recovery != Recovery::Character
        || !tables.accept_at_end.is_empty()
        || tables.actions.iter().any(is_recent);
    let at_end = (0..tables.state_count())
        .map(|state| tables.accept_at_end(TableState::new(state)).checked_sub(1));
    let document = LexerDocument {
        format: "regeq-lexer",
        version: if is_second { 2 } else { 1 },
        additions: is_second
            .then(|| SecondVersion { recovery: tables.recovery, accept_at_end: at_end.collect() }),
        bytes: tables.encoding == Encoding::Bytes,
        stack_limit: STACK_LIMIT,
        kinds: &grammar.kinds,
        modes: modes.collect(),
        actions: actions.collect(),
        states: tables.state_count(),
        state_bits: super::template::bits_for(tables.state_count() - 1),
        classes: &tables.class_of,
        accept: tables.accept.iter().map(|accept| accept.checked_sub(1)).collect(),
        next: tables.next.chunks(tables.class_count).collect(),
    };
    json_line(&document)
}
