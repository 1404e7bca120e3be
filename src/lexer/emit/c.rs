//! The scanner as a C99 header.

use itertools::Itertools;

use super::blueprint::Blueprint;
use super::c_automaton::CAutomaton;
use super::c_direct::Host;
use super::names;
use super::template::{self, wrapped};
use crate::lexer::lanes::{BIT_COUNTS, BIT_PLACES, LANE_COUNT, Lanes};
use crate::lexer::tables::Tables;

pub(super) fn write(scanner: &Blueprint, prefix: &str) -> String {
    let &Blueprint { grammar, ref tables, tells_rules, .. } = scanner;
    let plan = scanner.plan.as_ref();
    let upper = prefix.to_ascii_uppercase();
    let kinds = names::distinct(grammar.kinds.iter().map(String::as_str), names::upper_snake, "_");
    let kinds = kinds
        .iter()
        .enumerate()
        .map(|(number, name)| format!("    {upper}_KIND_{name} = {number}"));
    let modes = names::distinct(
        grammar.modes.iter().map(|mode| mode.name.as_str()),
        names::upper_snake,
        "_",
    );
    let modes = modes
        .iter()
        .enumerate()
        .map(|(number, name)| format!("    {upper}_MODE_{name} = {number}"));
    let actions = tables.actions.iter().map(|action| {
        let (pops, change, mode) = template::change_numbers(action.change);
        let (drop_last, keep_first) = template::cut_numbers(action.cut);
        format!(
            "{{{}, {}, {}, {pops}, {change}, {mode}, {drop_last}, {keep_first}}}",
            action.kind,
            u8::from(action.skip),
            u8::from(action.more)
        )
    });
    let automaton = CAutomaton::new(tables, plan, prefix, Host::Header);
    let mut values = automaton.values();
    values.extend([
        ("automaton", automaton.definitions()),
        ("kinds", kinds.format(",\n").to_string()),
        ("names", wrapped(grammar.kinds.iter().map(|name| names::c_string(name)))),
        ("actions", wrapped(["{-1, 0, 0, 0, 0, 0, 0, 0}".to_owned()].into_iter().chain(actions))),
        ("states", automaton.states(&format!("{prefix}_start_(lx, at)"))),
        ("modes", modes.format(",\n").to_string()),
        ("mode_names", wrapped(grammar.modes.iter().map(|mode| names::c_string(&mode.name)))),
        (
            "rules",
            if tells_rules {
                wrapped(grammar.rules.iter().map(|rule| rule.kind))
            } else {
                String::new()
            },
        ),
    ]);
    values.push(("location", template::fill(include_str!("location.h.in"), &values)));
    values.push(("stream", template::fill(include_str!("stream.h.in"), &values)));
    match &scanner.lanes {
        Some(lanes) => {
            values.extend(template::lane_values(lanes, tables));
            values.extend(lane_tables(lanes, tables, prefix));
            values.push(("lanes", template::fill(include_str!("lanes.h.in"), &values)));
            values.push(("window", template::fill(include_str!("window.h.in"), &values)));
        }
        None => values.push(("lanes", String::new())),
    }
    template::fill(include_str!("scanner.h.in"), &values)
}

fn lane_tables(lanes: &Lanes, tables: &Tables, prefix: &str) -> [(&'static str, String); 7] {
    let columns = lanes.columns().map(|column| format!("{{\n{}\n}},", wrapped(column)));
    let kinds = lanes.accept.iter().map(|&accept| match tables.action(accept) {
        Some(action) => action.kind.to_string(),
        None => "-1".to_owned(),
    });
    let upper = prefix.to_ascii_uppercase();
    let strides = (0..LANE_COUNT).map(|lane| {
        format!("        n{lane} = {prefix}_stride_(nodes, input, {lane} * {upper}_LANE_ + at, n{lane});")
    });
    let bit_places = BIT_PLACES.map(|places| format!("{{{}}}", places.iter().format(",")));
    [
        ("lane_columns", columns.format("\n").to_string()),
        (
            "column_of_byte",
            wrapped(lanes.class_of.map(|class| format!("{prefix}_lanes_[{class}]"))),
        ),
        ("lane_kinds", wrapped(kinds)),
        ("lane_nodes", (0..LANE_COUNT).map(|lane| format!("n{lane} = origin")).join(", ")),
        ("lane_strides", strides.format("\n").to_string()),
        ("bit_places", wrapped(bit_places)),
        ("bit_counts", wrapped(BIT_COUNTS)),
    ]
}
