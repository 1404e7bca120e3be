//! A lexer's minimal automaton as a picture, over characters and with its kinds.

use indexmap::IndexSet;
use itertools::Itertools;

use crate::base::error::Result;
use crate::base::graph::{StateId, Tag};
use crate::base::limits::Budget;
use crate::formats::{Diagram, Format, write};
use crate::lexer::automaton;
use crate::lexer::grammar::{Grammar, SKIP, TokenRule};
use crate::lexer::meaning::{Effect, NO_EFFECT, Outcome};
use crate::lexer::tables::Detail;

pub(super) fn write(
    grammar: &Grammar,
    format: Format,
    detail: Detail,
    budget: &Budget,
) -> Result<String> {
    let captions = grammar.rules.iter().map(|rule| caption(rule, grammar, detail)).collect_vec();
    let mut distinct = IndexSet::new();
    let choose_tag =
        |rules: &[Tag]| Some(Tag::new(distinct.insert_full(&captions[rules[0].index()]).0));
    let dfa = automaton::minimal(grammar, choose_tag, budget)?;
    let graph = &dfa.graph;

    let mut entrances = Vec::new();
    for mode in grammar.mode_ids() {
        let [within, at_start] = [false, true].map(|line| graph.starts[mode.start_index(line)]);
        let name = if grammar.modes.len() > 1 { grammar.mode_name(mode) } else { "" };
        entrances.push((within, name.to_owned()));
        if at_start != within {
            entrances.push((at_start, format!("{name} ^").trim_start().to_owned()));
        }
    }
    entrances.retain(|&(state, _)| state != StateId::DEAD);
    let caption = |state| graph.tag(state).map_or("", |tag| distinct[tag.index()].as_str());
    let names = graph.states().map(caption).collect();
    write::render(&Diagram::of_dfa(&dfa).of_lexer(&names, entrances), format, budget)
}

/// The kind, and what else sets a rule's states apart.
fn caption(rule: &TokenRule, grammar: &Grammar, detail: Detail) -> String {
    let Outcome { kind, effect } = Outcome::of_rule(rule, grammar);
    let effect = Effect { action: None, ..effect }.to_string();
    let name = match detail {
        Detail::Rules => grammar.describe_rule(rule),
        Detail::Actions if rule.skip && kind == SKIP => return effect,
        Detail::Actions => grammar.rule_name(rule).to_string(),
    };
    if effect == NO_EFFECT { name } else { format!("{name}: {effect}") }
}
