//! The automaton that knows every rule that matches a string, and its shortest strings.

use indexmap::IndexSet;
use itertools::Itertools;

use super::finding::{Finding, FindingKind, RuleMention};
use crate::base::charset::CodePoint;
use crate::base::error::Result;
use crate::base::graph::{StateId, Tag};
use crate::base::limits::Budget;
use crate::dfa::Dfa;
use crate::lexer::automaton;
use crate::lexer::example::{Example, FirstStrings, witness_key};
use crate::lexer::grammar::{Fidelity, Grammar};
use crate::lexer::ids::{ModeId, RuleId};

/// How many of a finding's rules are shown in the source.
const MOST_RULES_SHOWN: usize = 3;

pub(super) struct Survey<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) dfa: Dfa,
    /// For each tag of `dfa`, the rules that match.
    rule_sets: IndexSet<Vec<Tag>>,
    /// For each set of rules that match together in a mode, its first string; earlier ones first.
    pub(super) contests: Vec<Sighting>,
    /// For each accepting state in a mode, its edges to states that do not accept; earlier first.
    pub(super) overshoots: Vec<Overshoot>,
}

/// An edge on which the scanner reads past a match.
pub(super) struct Overshoot {
    /// The accepting state that it leaves.
    pub(super) from: StateId,
    /// The first string that takes it.
    pub(super) beyond: Sighting,
}

/// A string, where it is scanned, and the state that it leads to.
#[derive(Clone)]
pub(super) struct Sighting {
    pub(super) mode: ModeId,
    /// Elsewhere the string fares differently.
    pub(super) needs_line_start: bool,
    pub(super) units: Vec<CodePoint>,
    pub(super) state: StateId,
}

impl<'g> Survey<'g> {
    pub(super) fn new(grammar: &'g Grammar, budget: &Budget) -> Result<Self> {
        let mut rule_sets = IndexSet::new();
        let choose_tag = |rules: &[Tag]| Some(Tag::new(rule_sets.insert_full(rules.to_vec()).0));
        let dfa = automaton::minimal(grammar, choose_tag, budget)?;
        let (mut contests, mut overshoots) = (Vec::new(), Vec::new());
        for (mode, needs_line_start) in grammar.mode_ids().cartesian_product([false, true]) {
            let start = dfa.graph.starts[mode.start_index(needs_line_start)];
            if needs_line_start && start == dfa.graph.starts[mode.start_index(false)] {
                continue;
            }
            let strings = FirstStrings::new(&dfa, &[start]);
            let sighting =
                |state| Sighting { mode, needs_line_start, units: strings.units(state), state };
            let accepting = strings.order.iter().copied().filter(|&state| dfa.graph.accepts(state));
            for state in accepting.clone().unique_by(|&state| dfa.graph.tag(state)) {
                budget.spend(strings.length(state) as usize)?;
                contests.push(sighting(state));
            }
            let edges = accepting
                .flat_map(|from| dfa.graph.edges(from).iter().map(move |edge| (from, edge)));
            let edges = edges.filter(|(_, edge)| !dfa.graph.accepts(edge.to));
            for (from, edge) in edges.unique_by(|(from, edge)| (dfa.graph.tag(*from), edge.to)) {
                budget.spend(strings.length(from) as usize)?;
                let mut beyond = Sighting { state: edge.to, ..sighting(from) };
                beyond.units.extend(dfa.class(edge.label).first());
                overshoots.push(Overshoot { from, beyond });
            }
            budget.spend(dfa.graph.edge_count())?;
        }
        contests.sort_by_cached_key(|sighting| witness_key(&sighting.units));
        overshoots.sort_by_cached_key(|overshoot| witness_key(&overshoot.beyond.units));
        Ok(Self { grammar, dfa, rule_sets, contests, overshoots })
    }

    /// The rules that match in a state, split into those that get a turn and those that do not.
    pub(super) fn winners_and_losers(&self, state: StateId) -> (Vec<RuleId>, Vec<RuleId>) {
        let rules = self.dfa.graph.tag(state).map_or(&[][..], |tag| &self.rule_sets[tag.index()]);
        let (winners, losers) = rules.split_at(automaton::winners(self.grammar, rules).len());
        let indexes = |tags: &[Tag]| tags.iter().map(|tag| RuleId::new(tag.index())).collect();
        (indexes(winners), indexes(losers))
    }

    /// Whether all that a rule's pattern matches is really the rule's.
    pub(super) fn is_exact(&self, rule: RuleId) -> bool {
        self.grammar.rule(rule).fidelity() == Fidelity::Exact
    }

    /// Whether logos could not choose between two rules.
    pub(super) fn is_tie(&self, one: RuleId, other: RuleId) -> bool {
        let priorities = [one, other]
            .map(|rule| self.grammar.rule(rule).priority.filter(|_| self.is_exact(rule)));
        priorities[0].is_some() && priorities[0] == priorities[1]
    }

    /// Whether a rule gets a turn in the states with this tag.
    pub(super) fn gets_turn(&self, rule: RuleId, tag: Tag) -> bool {
        automaton::winners(self.grammar, &self.rule_sets[tag.index()])
            .contains(&Tag::new(rule.index()))
    }

    /// The rules that get a turn in a state.
    pub(super) fn winners(&self, state: StateId) -> Vec<RuleId> {
        let (winners, _) = self.winners_and_losers(state);
        winners
    }

    /// The rules that win in the first accepting state on some path from `states`.
    pub(super) fn next_winners(&self, states: &[StateId], budget: &Budget) -> Result<Vec<RuleId>> {
        let graph = &self.dfa.graph;
        let mut seen: IndexSet<_> = states.iter().copied().collect();
        let mut next = 0;
        while let Some(&state) = seen.get_index(next) {
            next += 1;
            let edges = if graph.accepts(state) { &[] } else { graph.edges(state) };
            budget.spend(1 + edges.len())?;
            seen.extend(edges.iter().map(|edge| edge.to));
        }
        Ok(seen.into_iter().filter_map(|state| self.winners(state).first().copied()).collect())
    }

    /// A rule in a list of several, where its line would be too much.
    pub(super) fn name(&self, rule: RuleId) -> String {
        self.grammar.rule_name(self.grammar.rule(rule)).to_string()
    }

    pub(super) fn describe(&self, rule: RuleId) -> String {
        self.grammar.describe_rule(self.grammar.rule(rule))
    }

    /// The string of a sighting with its circumstances, as a message shows it.
    pub(super) fn show(&self, sighting: &Sighting) -> String {
        let example = Example::of(&sighting.units, self.grammar.encoding);
        let line = if sighting.needs_line_start { " at the start of a line" } else { "" };
        format!("{example}{line}{}", self.in_mode(sighting.mode))
    }

    /// Nothing for the main mode.
    pub(super) fn in_mode(&self, mode: ModeId) -> String {
        if mode == ModeId::MAIN {
            String::new()
        } else {
            format!(" in mode {}", self.grammar.mode_name(mode))
        }
    }

    pub(super) fn finding(
        &self,
        kind: FindingKind,
        rules: impl IntoIterator<Item = RuleId>,
        (mode, example): (ModeId, Option<&[CodePoint]>),
        message: String,
    ) -> Finding {
        let named = |rule: RuleId| RuleMention {
            index: rule.index(),
            name: self.grammar.kind_name(self.grammar.rule(rule).kind).to_owned(),
            line: self.grammar.rule(rule).line,
            file: self
                .grammar
                .rule(rule)
                .written
                .as_ref()
                .and_then(|written| written.source.name.clone()),
        };
        let rules = rules.into_iter().unique().collect_vec();
        let excerpts = rules.iter().filter_map(|&rule| self.grammar.rule(rule).written.clone());
        Finding {
            excerpts: excerpts.take(MOST_RULES_SHOWN).collect(),
            kind,
            severity: kind.severity(),
            rules: rules.into_iter().map(named).collect(),
            mode: self.grammar.mode_name(mode).to_owned(),
            example: example.map(|units| Example::of(units, self.grammar.encoding)),
            backup: None,
            message,
            help: None,
            origin: self.grammar.origin.clone(),
        }
    }
}

impl Sighting {
    pub(super) fn place(&self) -> (ModeId, Option<&[CodePoint]>) {
        (self.mode, Some(&self.units))
    }
}
