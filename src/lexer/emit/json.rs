//! The tables as JSON. docs/scanners.md describes the fields.

use serde::Serialize;

use crate::base::json::json_line;
use crate::lexer::grammar::{Cut, Encoding, Grammar};
use crate::lexer::ids::{ModeId, RuleId, TableState};
use crate::lexer::modes::{ModeChange, STACK_LIMIT};
use crate::lexer::tables::Tables;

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
            rule: action.rule,
            ..JsonAction::default()
        };
        match action.change {
            ModeChange::Stay => {}
            ModeChange::Push(mode) => written.push = Some(mode),
            ModeChange::Pop => written.pop = true,
            ModeChange::Goto(mode) => written.goto = Some(mode),
        }
        match action.cut {
            Cut::Whole => {}
            Cut::DropLast(count) => written.drop_last = Some(count),
            Cut::KeepFirst(count) => written.keep_first = Some(count),
        }
        written
    });
    let document = LexerDocument {
        format: "regeq-lexer",
        version: 1,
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
