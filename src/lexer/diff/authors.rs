//! The rules behind a meaning's tokens, as far as they can be told.
//!
//! A side that is a grammar knows them. A snapshot has only kinds and the summaries of actions, so
//! it borrows from the other side what that has kept.

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::dfa::{self, Dfa};
use crate::lexer::action_text::{self, abridged, is_made_up};
use crate::lexer::automaton;
use crate::lexer::example::Example;
use crate::lexer::frontends::flex::code::may_steer;
use crate::lexer::grammar::{Fidelity, Grammar, RuleName, ScannerHost, TokenRule};
use crate::lexer::meaning::{AFTER_REJECTION, Meaning, Outcome};

/// A rule as a report tells of it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Author {
    pub(super) name: RuleName,
    pub(super) line: Option<usize>,
    /// Its line in words, with the file if that is an imported one.
    pub(super) place: Option<String>,
    /// Its pattern as it is written.
    pub(super) pattern: Option<String>,
    /// The modes in which it applies; none if they are not known.
    pub(super) modes: Vec<String>,
    pub(super) code: String,
    /// With the return and the change of mode, which `code` may lack.
    pub(super) whole_code: Option<Arc<str>>,
    /// `code` is only the beginning.
    pub(super) is_abridged: bool,
    /// Why what follows its token cannot be told. It completes "the rule ...".
    pub(super) obstacle: Option<String>,
    /// That holds even where its token is the last.
    pub(super) moves_input: bool,
    pub(super) fidelity: Fidelity,
}

pub(super) struct Authors<'a> {
    own: &'a Meaning,
    other: Option<&'a Grammar>,
    /// By their summaries, as far as a snapshot's header has them.
    long_actions: FxHashMap<String, &'a str>,
    /// Its tags are the rules of the own grammar.
    winners: OnceCell<Result<Dfa>>,
    budget: &'a Budget,
}

impl<'a> Authors<'a> {
    pub(super) fn new(own: &'a Meaning, other: &'a Meaning, budget: &'a Budget) -> Self {
        let stored = own
            .surroundings
            .iter()
            .filter(|_| own.grammar.is_none())
            .flat_map(|stored| &stored.long_actions);
        let long_actions = stored.map(|text| (action_text::summary(text), &**text)).collect();
        Self {
            own,
            other: other.grammar.as_deref(),
            long_actions,
            winners: OnceCell::new(),
            budget,
        }
    }

    /// The rule that gives `outcome` for the whole of `text`, or for the end of the input if that
    /// is empty.
    pub(super) fn of(
        &self,
        outcome: &Outcome,
        mode: &str,
        at_line_start: bool,
        text: &Example,
    ) -> Result<Author> {
        let Some(grammar) = self.own.grammar.as_deref() else { return Ok(self.of_stored(outcome)) };
        let mode = grammar.mode_named(mode)?;
        let units = text.units(grammar.encoding);
        let rule = if units.is_empty() {
            grammar.rules.iter().find(|rule| rule.pattern.is_none() && rule.modes.contains(&mode))
        } else {
            let winners = self
                .winners
                .get_or_init(|| automaton::minimal(grammar, dfa::first_tag, self.budget));
            let winners = winners.as_ref().map_err(Clone::clone)?;
            let start = winners.graph.starts[mode.start_index(at_line_start)];
            let end = units.iter().fold(start, |state, &unit| winners.step(state, unit));
            winners.graph.tag(end).map(|rule| &grammar.rules[rule.index()])
        };
        Ok(rule.map_or_else(|| self.of_stored(outcome), |rule| Author::new(rule, grammar)))
    }

    /// All rules of a mode that give `outcome`.
    pub(super) fn all_of(&self, outcome: &Outcome, mode: &str) -> Vec<Author> {
        let Some(grammar) = self.own.grammar.as_deref() else { return Vec::new() };
        let is_in_mode =
            |rule: &&TokenRule| rule.modes.iter().any(|&own| grammar.mode_name(own) == mode);
        rules_giving(outcome, grammar)
            .filter(is_in_mode)
            .map(|rule| Author::new(rule, grammar))
            .collect()
    }

    fn of_stored(&self, outcome: &Outcome) -> Author {
        let summary = own_action(outcome).unwrap_or_default();
        let summary = self.long_actions.get(summary).copied().unwrap_or(summary);
        let kept = self
            .other
            .and_then(|grammar| Some(Author::new(rules_giving(outcome, grammar).next()?, grammar)));
        let code = abridged(summary).unwrap_or(summary).to_owned();
        let name = match is_made_up(&outcome.kind) {
            true => RuleName::Action(code.clone()),
            false => RuleName::Kind(outcome.kind.clone()),
        };
        // Among the rules of one kind, the snapshot does not tell which took the text.
        let unplaced = |author| Author {
            name: name.clone(),
            line: None,
            place: None,
            pattern: None,
            modes: Vec::new(),
            ..author
        };
        let is_abridged = abridged(summary).is_some();
        let is_in_doubt = match self.other.map(|grammar| &grammar.host) {
            Some(ScannerHost::Regeq) => false,
            Some(ScannerHost::Logos | ScannerHost::Antlr) => {
                !summary.is_empty() && !is_only_channel(summary)
            }
            Some(ScannerHost::Flex { .. }) | None => is_abridged || may_steer(summary),
        };
        kept.map(unplaced).unwrap_or_else(|| Author {
            name: name.clone(),
            line: None,
            place: None,
            pattern: None,
            modes: Vec::new(),
            whole_code: None,
            code,
            is_abridged,
            obstacle: is_in_doubt.then(|| "may steer the scanner".to_owned()),
            moves_input: false,
            fidelity: Fidelity::Exact,
        })
    }
}

impl Author {
    fn new(rule: &TokenRule, grammar: &Grammar) -> Self {
        let summary = rule.action.as_deref().unwrap_or_default();
        let code = rule.code.as_ref().map(|code| &*code.compared).or(abridged(summary));
        Self {
            name: grammar.rule_name(rule),
            line: Some(rule.line),
            place: Some(rule.place()),
            pattern: rule.written.as_ref().map(|written| written.text().to_owned()),
            modes: rule.modes.iter().map(|&mode| grammar.mode_name(mode).to_owned()).collect(),
            whole_code: rule.code.as_ref().map(|code| Arc::clone(&code.whole)),
            code: code.unwrap_or(summary).to_owned(),
            is_abridged: rule.code.is_none() && code.is_some(),
            fidelity: rule.fidelity(),
            obstacle: rule.unknown.as_ref().map(|unknown| unknown.reason.clone()),
            moves_input: rule.unknown.as_ref().is_some_and(|unknown| unknown.moves_input),
        }
    }
}

/// Without what happens after a rejection.
fn own_action(outcome: &Outcome) -> Option<&str> {
    outcome.effect.action.as_deref()?.split(AFTER_REJECTION).next()
}

fn rules_giving<'g>(
    outcome: &Outcome,
    grammar: &'g Grammar,
) -> impl Iterator<Item = &'g TokenRule> {
    let mut own = outcome.clone();
    own.effect.action = own_action(outcome).map(str::to_owned);
    let is_of_kind = |rule: &&TokenRule| grammar.kind_name(rule.kind) == outcome.kind;
    grammar
        .rules
        .iter()
        .filter(is_of_kind)
        .filter(move |rule| Outcome::of_rule(rule, grammar) == own)
}

fn is_only_channel(action: &str) -> bool {
    action.starts_with("channel(") && !action.contains(' ')
}
