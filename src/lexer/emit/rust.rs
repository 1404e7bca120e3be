//! The scanner as one Rust file.
//!
//! Rust has no `goto`. A state that only one edge leads to is written out in that edge's arm, and
//! so is one that only skips a run and stops. The others are the arms of a `loop` over a `match`.

use std::fmt::Write;

use indexmap::IndexSet;
use itertools::Itertools;

use super::blueprint::Blueprint;
use super::byte_set::ByteSet;
use super::exit::Exit;
use super::plan::{Fallback, Plan, PlanNodeId};
use super::rust_runs::{is_in, runs};
use super::template::{self, switch, wrapped};
use super::{keywords, names};
use crate::lexer::ids::{KindId, TableState};
use crate::lexer::lanes::{BIT_COUNTS, BIT_PLACES, LaneNode, Lanes};
use crate::lexer::tables::Tables;

/// Deeper states go through the `match`, which bounds the recursion here and in the compiler.
const DEEPEST_NESTING: usize = 24;

/// rustc makes a jump table of single bytes, but tests ranges one after another.
const MOST_RANGE_TESTS: usize = 6;

pub(super) fn write(scanner: &Blueprint, prefix: &str) -> String {
    let &Blueprint { grammar, ref tables, tells_rules, .. } = scanner;
    let plan = scanner.plan.as_ref();
    let (upper, lower) = match prefix {
        "" => Default::default(),
        _ => (names::camel(prefix), names::upper_snake(prefix).to_ascii_lowercase() + "_"),
    };
    let variants = names::distinct(grammar.kinds.iter().map(String::as_str), names::camel, "");
    let modes =
        names::distinct(grammar.modes.iter().map(|mode| mode.name.as_str()), names::camel, "");
    let kinds = match tells_rules {
        true => (0..grammar.rules.len()).map(|rule| format!("R{rule}")).collect(),
        false => variants.clone(),
    };
    let rules = grammar
        .rules
        .iter()
        .map(|rule| format!("super::{upper}Kind::{}", variants[rule.kind.index()]));
    let mode_names = modes.iter().zip(&grammar.modes).map(|(variant, mode)| {
        format!("({upper}Mode::{variant}, {})", names::rust_string(&mode.name))
    });
    let actions = tables.actions.iter().map(|action| {
        let (pops, change, mode) = template::change_numbers(action.change);
        let (drop_last, keep_first) = template::cut_numbers(action.cut);
        let (kind, skip, more) = (&kinds[action.kind.index()], action.skip, action.more);
        format!("Action(Some(Kind::{kind}), {skip}, {pops}, {change}, {mode}, {more}, {drop_last}, {keep_first})")
    });
    let bits = plan.map(Plan::bit_tables).unwrap_or_default();
    let mut values = template::sizes(tables);
    values.extend(template::columns(tables));
    values.push(("next", wrapped(&tables.next)));
    values.extend([
        ("rules", if tells_rules { wrapped(rules) } else { String::new() }),
        ("rule_variants", wrapped(&kinds)),
        ("rule_count", grammar.rules.len().to_string()),
        ("modes", wrapped(&modes)),
        ("mode_names", wrapped(mode_names)),
        ("P", upper.clone()),
        ("p", lower),
        ("kinds", variants.iter().map(|kind| format!("    {kind},")).join("\n")),
        ("kind_count", variants.len().to_string()),
        ("names", wrapped(grammar.kinds.iter().map(|name| names::rust_string(name)))),
        (
            "actions",
            wrapped(
                ["Action(None, false, 0, 0, 0, false, 0, 0)".to_owned()].into_iter().chain(actions),
            ),
        ),
        ("direct", switch(plan.is_some())),
        ("bit_count", bits.len().to_string()),
        ("bits", if bits.is_empty() { String::new() } else { wrapped(bits) }),
        ("keywords", plan.map(|plan| keyword_functions(plan, &kinds)).unwrap_or_default()),
        ("masks", wrapped(keywords::masks().map(|[low, high]| format!("({low:#x}, {high:#x})")))),
        ("runs", plan.map(runs).unwrap_or_default()),
        ("states", plan.map(|plan| DirectRust::write(plan, tables, &kinds)).unwrap_or_default()),
    ]);
    match &scanner.lanes {
        Some(lanes) => {
            values.extend(template::lane_values(lanes, tables));
            values.extend(lane_tables(lanes, tables, &kinds));
            values.push(("lanes", template::fill(include_str!("lanes.rs.in"), &values)));
        }
        None => values.push(("lanes", String::new())),
    }
    values.push(("location", template::fill(include_str!("location.rs.in"), &values)));
    values.push(("stream", template::fill(include_str!("stream.rs.in"), &values)));
    template::fill(include_str!("scanner.rs.in"), &values)
}

/// Nodes that fit a byte get tables of 256, so that no index has to be checked.
fn lane_tables(lanes: &Lanes, tables: &Tables, kinds: &[String]) -> [(&'static str, String); 8] {
    let length = lanes.node_count().max(256);
    let column = |column: &[LaneNode]| {
        format!("    [\n{}\n    ],", wrapped(column.iter().copied().pad_using(length, |_| 0)))
    };
    let accepts = lanes.accept.iter().copied().pad_using(length, |_| 0);
    let lane_kinds = accepts.map(|accept| match tables.action(accept) {
        Some(action) => format!("Some(Kind::{})", kinds[action.kind.index()]),
        None => "None".to_owned(),
    });
    let bit_places = BIT_PLACES.map(|places| format!("[{}]", places.iter().format(",")));
    [
        ("node_bits", template::bits_for(length - 1).to_string()),
        ("column_length", length.to_string()),
        ("column_count", lanes.columns().len().to_string()),
        ("lane_columns", lanes.columns().map(column).join("\n")),
        ("column_of_byte", wrapped(lanes.class_of.map(|class| format!("&LANES[{class}]")))),
        ("lane_kinds", wrapped(lane_kinds)),
        ("bit_places", wrapped(bit_places)),
        ("bit_counts", wrapped(BIT_COUNTS)),
    ]
}

/// For each table of keywords, a function that gives a word's kind.
fn keyword_functions(plan: &Plan, kinds: &[String]) -> String {
    let functions = plan.keywords.iter().enumerate().map(|(index, keywords)| {
        let word = |([low, high], kind): &([u64; 2], KindId)| {
            format!("({low:#x}, {high:#x}, Kind::{})", kinds[kind.index()])
        };
        let mut values = template::keyword_values(index, keywords);
        values.push(("words", wrapped(keywords.words.iter().map(word))));
        template::fill(include_str!("keywords.rs.in"), &values)
    });
    functions.collect()
}

struct DirectRust<'a> {
    plan: &'a Plan,
    kinds: &'a [String],
    /// The number of ways into each state.
    entries: Vec<usize>,
    /// The states that have an arm in the `match`, or are to get one.
    dispatched: IndexSet<PlanNodeId>,
    code: String,
}

impl<'a> DirectRust<'a> {
    fn write(plan: &'a Plan, tables: &Tables, kinds: &'a [String]) -> String {
        let mut entries = vec![0; 1 + plan.nodes.keys().max().map_or(0, |&id| id.index())];
        let starts = tables.starts.iter().copied().unique().collect_vec();
        let successors = plan.nodes.values().flat_map(|node| node.successors());
        for state in successors.chain(starts.iter().copied()) {
            entries[state.index()] += 1;
        }
        let mut direct =
            Self { plan, kinds, entries, dispatched: IndexSet::new(), code: String::new() };

        direct.line(0, "let mut state: State = 'dispatch: loop {");
        if let [only] = *starts {
            direct.enter(only, 1);
        } else {
            direct.line(1, "match self.start(input, at) {");
            for start in starts.into_iter().filter(|&start| start != TableState::DEAD) {
                direct.line(2, &format!("{start} => {{"));
                direct.enter(start, 3);
                direct.line(2, "}");
            }
            direct.line(2, "_ => break 'careful,");
            direct.line(1, "}");
        }
        direct.line(0, "};");
        direct.line(0, "loop { state = 'dispatch: loop { match state {");
        let mut next = 0;
        while let Some(&state) = direct.dispatched.get_index(next) {
            next += 1;
            direct.line(1, &format!("{state} => {{"));
            direct.state(state, 2);
            direct.line(1, "}");
        }
        direct.line(1, "_ => break 'careful,");
        direct.line(0, "}}}");
        direct.code.trim_end().to_owned()
    }

    fn line(&mut self, depth: usize, text: &str) {
        _ = writeln!(self.code, "{:1$}{text}", "", 4 + depth);
    }

    /// Code that goes on in `state`.
    fn enter(&mut self, state: PlanNodeId, depth: usize) {
        let is_leaf = self.plan.nodes[&state].successors().next().is_none();
        if is_leaf || self.entries[state.index()] == 1 && depth < 2 * DEEPEST_NESTING {
            self.state(state, depth);
        } else {
            self.dispatched.insert(state);
            self.line(depth, &format!("break 'dispatch {state};"));
        }
    }

    fn state(&mut self, state: PlanNodeId, depth: usize) {
        let node = &self.plan.nodes[&state];
        let exit = match node.exit {
            Exit::Token { kind } => {
                format!("break 'emit Some(Kind::{});", self.kinds[kind.index()])
            }
            Exit::Word { keywords } => format!(
                "match input.get(start..start + 16) {{ \
                 Some(word) => break 'emit Some(word{keywords}(word, at - start)), None => break 'careful }}"
            ),
            Exit::Skip => "continue 'token;".to_owned(),
            Exit::Act { accept } => format!("break 'act {accept};"),
            Exit::Careful => "break 'careful;".to_owned(),
        };
        if let Some(set) = node.run {
            self.line(depth, &format!("at = run{set}(input, at);"));
        }
        // These are the hot paths, so each gets a copy of its own.
        for &(set, to) in &node.early {
            self.line(depth, &format!("if {} {{", is_in(set)));
            self.line(depth + 1, "at += 1;");
            self.state(to, depth + 1);
            self.line(depth, "}");
        }
        if !node.arms.is_empty() {
            let use_ranges = node.range_count() <= MOST_RANGE_TESTS;
            self.line(depth, "if at < input.len() { match input[at] {");
            for &(bytes, to) in &node.arms {
                self.line(depth + 1, &format!("{} => {{", pattern(bytes, use_ranges)));
                if to == TableState::DEAD {
                    self.line(depth + 2, &exit);
                } else {
                    self.line(depth + 2, "at += 1;");
                    self.enter(to, depth + 2);
                }
                self.line(depth + 1, "}");
            }
            self.line(depth + 1, "_ => {}");
            self.line(depth, "}}");
        }
        match node.fallback {
            None => self.line(depth, &exit),
            Some(Fallback { node: model, guard: None }) => self.enter(model, depth),
            Some(Fallback { node: model, guard: Some(set) }) => {
                self.line(depth, &format!("if !({}) {{ {exit} }}", is_in(set)));
                self.enter(model, depth);
            }
        }
    }
}

fn pattern(bytes: ByteSet, use_ranges: bool) -> String {
    if !use_ranges {
        return bytes.bytes().join("|");
    }
    let range = |(first, last)| {
        if first == last { format!("{first}") } else { format!("{first}..={last}") }
    };
    bytes.ranges().into_iter().map(range).join(" | ")
}
