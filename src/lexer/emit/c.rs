//! The scanner as a C99 header.

use itertools::Itertools;

use super::c_automaton::CAutomaton;
use super::c_direct::Host;
use super::names;
use super::plan::Plan;
use super::template::{self, wrapped};
use crate::lexer::grammar::Grammar;
use crate::lexer::tables::Tables;

/// If the scanner `tells_rules`, the kinds in its tables are the numbers of rules.
pub(super) fn write(
    grammar: &Grammar,
    tables: &Tables,
    plan: Option<&Plan>,
    prefix: &str,
    tells_rules: bool,
) -> String {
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
    template::fill(include_str!("scanner.h.in"), &values)
}
