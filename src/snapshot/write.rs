//! Writes a snapshot.
//!
//! A state is named by the first string that leads to it, not by a number, so an edit leaves
//! the lines that it does not concern as they were.

use std::fmt::Write;

use indexmap::IndexSet;
use itertools::Itertools;

use super::words::{self, END_WORD};
use crate::base::charset::{CharSet, INPUT_END, MARKER, Wide};
use crate::base::error::Result;
use crate::base::graph::StateId;
use crate::base::limits::Budget;
use crate::formats::detect::SNAPSHOT_SIGNATURE;
use crate::lexer::example::FirstStrings;
use crate::lexer::grammar::Encoding;
use crate::lexer::ids::ModeId;
use crate::lexer::meaning::{Outcome, Subject};
use crate::lexer::{Meaning, ModeChange};

/// States that only longer strings reach are numbered, which keeps the text linear in size.
const LONGEST_NAME: u32 = 24;

/// More ranges above ASCII than this are listed once, as a set, at the end.
const MOST_INLINE_RANGES: usize = 4;

const RANGES_PER_LINE: usize = 8;

impl Meaning {
    /// The text to store: the same for all that mean the same, on any platform.
    pub fn snapshot(&self) -> Result<String> {
        let budget = &self.allowance.start();
        let graph = &self.dfa.graph;
        let mut memory = budget.reserve(64 * graph.state_count())?;
        let (order, names) = self.name_states(budget)?;
        let name = |state: StateId| names.get(state.index()).map_or("nothing", String::as_str);
        let subject = match self.subject {
            Subject::Language => "language",
            Subject::Lexer(Encoding::Text) => "lexer",
            Subject::Lexer(Encoding::Bytes) => "lexer over bytes",
        };
        let is_recent = |Outcome { effect, .. }: &Outcome| {
            effect.more || matches!(effect.change, ModeChange::Unwind(..))
        };
        let used = graph
            .states()
            .filter_map(|state| graph.tag(state))
            .map(|tag| &self.outcomes[tag.index()]);
        let mut used = used.chain(self.modes.iter().flat_map(|mode| &mode.at_end));
        let version = if self.reads_input_end() || used.any(is_recent) { 2 } else { 1 };
        let mut text =
            format!("{SNAPSHOT_SIGNATURE} {version}\nunicode {}\n{subject}\n\n", self.unicode);
        for (index, mode) in self.mode_ids().zip(&self.modes) {
            let head = format!("mode {}", words::name(&mode.name));
            _ = writeln!(text, "{head} -> {}", name(self.start(index, false)));
            if self.start(index, true) != self.start(index, false) {
                _ = writeln!(text, "{head} line-start -> {}", name(self.start(index, true)));
            }
            if let Some(outcome) = &mode.at_end {
                _ = writeln!(text, "{head} end-of-input = {}", outcome_words(outcome));
            }
        }

        text.push('\n');
        let mut sets = IndexSet::new();
        let mut labels = vec![None; self.dfa.classes.len()];
        for state in order {
            let outcome = graph
                .tag(state)
                .map(|tag| format!(" = {}", outcome_words(&self.outcomes[tag.index()])));
            _ = writeln!(text, "state {}{}", name(state), outcome.unwrap_or_default());
            for edge in graph.edges(state) {
                let label = labels[edge.label.index()]
                    .get_or_insert_with(|| label(self.dfa.class(edge.label), &mut sets));
                _ = writeln!(text, "  {label} -> {}", name(edge.to));
            }
            budget.spend(8 * (1 + graph.edges(state).len()))?;
            memory.resize(64 * graph.state_count() + text.len())?;
        }
        for (index, set) in sets.iter().enumerate() {
            _ = writeln!(text, "\nset ${}", index + 1);
            for line in set.ranges().chunks(RANGES_PER_LINE) {
                _ = writeln!(text, "  {}", line.iter().copied().map(words::range).format(" "));
            }
        }
        Ok(text + "\nend\n")
    }

    /// The states in the order to write them, and the name of each. A state that several starts
    /// reach belongs to the first.
    fn name_states(&self, budget: &Budget) -> Result<(Vec<StateId>, Vec<String>)> {
        let mut names = vec![String::new(); self.dfa.graph.state_count()];
        let (mut order, mut numbered) = (Vec::new(), 0);
        for (mode, at_line_start) in self.mode_ids().cartesian_product([false, true]) {
            let start = self.start(mode, at_line_start);
            if names.get(start.index()).is_none_or(|name| !name.is_empty()) {
                continue;
            }
            budget.spend(self.dfa.graph.edge_count())?;
            let mode = if mode == ModeId::MAIN {
                String::new()
            } else {
                words::name(&self.mode(mode).name)
            };
            let strings = FirstStrings::new(&self.dfa, &[start]);
            for &state in &strings.order {
                if !names[state.index()].is_empty() {
                    continue;
                }
                names[state.index()] = if strings.length(state) <= LONGEST_NAME {
                    format!(
                        "{mode}{}{}",
                        if at_line_start { "^" } else { "" },
                        words::string(strings.units(state))
                    )
                } else {
                    numbered += 1;
                    format!("#{numbered}")
                };
                order.push(state);
            }
        }
        Ok((order, names))
    }
}

fn label(class: &CharSet, sets: &mut IndexSet<Wide>) -> String {
    if class.contains(MARKER) {
        return "/".into();
    } else if class.contains(INPUT_END) {
        let rest = class.intersection(&CharSet::ALL);
        return if rest.is_empty() {
            END_WORD.into()
        } else {
            format!("{} {END_WORD}", label(&rest, sets))
        };
    } else if class.wide().ranges().len() <= MOST_INLINE_RANGES {
        return words::class(&class.ranges());
    }
    let set = format!("${}", sets.insert_full(class.wide().clone()).0 + 1);
    match class.ascii() {
        0 => set,
        ascii => format!("{} {set}", words::class(&CharSet::from_ascii(ascii).ranges())),
    }
}

fn outcome_words(Outcome { kind, effect }: &Outcome) -> String {
    let mut text = words::name(kind);
    if effect.skip {
        text += " skip";
    }
    if effect.more {
        text += " more";
    }
    match &effect.change {
        ModeChange::Stay => {}
        ModeChange::Push(mode) => text += &format!(" push {}", words::name(mode)),
        ModeChange::Pop => text += " pop",
        ModeChange::Unwind(pops, None) => text += &format!(" pop {pops}"),
        ModeChange::Unwind(pops, Some(mode)) => {
            text += &format!(" pop {pops} goto {}", words::name(mode))
        }
        ModeChange::Goto(mode) => text += &format!(" goto {}", words::name(mode)),
    }
    if let Some(action) = &effect.action {
        text += &format!(" action {}", words::name(action));
    }
    text
}
