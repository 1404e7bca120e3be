//! Rules as automata, each built when it is first needed and within limits of its own.

use std::sync::OnceLock;

use super::needs::{Letters, Needs};
use super::rule::{ListRule, RuleId};
use crate::base::charset::CharSet;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::{Allowance, Budget};
use crate::base::markup::Markup;
use crate::base::method::Method;
use crate::base::note::{Note, NoteKind};
use crate::base::phrase::{Audience, Setting};
use crate::base::placed::PlacedText;
use crate::base::workers::Workers;
use crate::dfa;
use crate::nfa::ordered::{OrderedNfa, Tracing};
use crate::nfa::{self, Extent, Nfa};
use crate::syntax::{self, Notation, Pattern};

/// How the rules of a list are matched, and how they are worked on.
#[derive(Clone, Debug)]
pub(crate) struct ListSettings {
    pub(crate) extent: Extent,
    pub(crate) universe: CharSet,
    pub(crate) method: Method,
    pub(crate) allowance: Allowance,
    pub(crate) workers: Workers,
    pub(crate) audience: Audience,
}

/// An index into a [`RuleTable`].
pub(super) type RuleIndex = usize;

#[derive(Clone, Debug)]
struct Compiled {
    id: RuleId,
    pattern: Result<Pattern>,
    nfa: OnceLock<Result<Nfa>>,
    /// For a pattern that is not supported. It accepts all that the rule matches, and perhaps more.
    loosened: Option<Nfa>,
}

#[derive(Clone, Debug)]
pub(crate) struct RuleTable {
    pub(super) settings: ListSettings,
    rows: Vec<Compiled>,
    /// For each row. They lie apart, since each text is held against all of them.
    needed: Vec<Needs>,
}

impl ListRule {
    /// For a rule of a list, which has all of these set.
    pub(super) fn notation(&self, method: Method) -> Notation<'_> {
        Notation {
            syntax: self.syntax.unwrap_or_default(),
            flags: self.flags.as_deref().unwrap_or_default(),
            is_raw: self.is_raw.unwrap_or_default(),
            method,
            ..Notation::default()
        }
    }
}

impl ListSettings {
    fn loosened(&self, rule: &ListRule, budget: &Budget) -> Result<Nfa> {
        let (expr, unit) = Pattern::loosened(&rule.pattern, rule.notation(self.method), budget)?;
        nfa::of_expr(&expr, unit, self.extent, &self.universe, dfa::toolkit(self.method, budget))
    }
}

impl RuleTable {
    pub(crate) fn new(rules: &[&ListRule], settings: &ListSettings) -> Self {
        let rows = settings.workers.map(rules.len(), |row| {
            let (rule, budget) = (rules[row], &settings.allowance.start());
            let pattern = syntax::parse(&rule.pattern, rule.notation(settings.method), budget);
            let is_unsupported =
                pattern.as_ref().is_err_and(|error| error.kind() == ErrorKind::Unsupported);
            let loosened = is_unsupported.then(|| settings.loosened(rule, budget).ok()).flatten();
            Compiled { id: rule.id(), pattern, nfa: OnceLock::new(), loosened }
        });
        let needed = |row: &Compiled| {
            row.pattern.as_ref().map(|pattern| Needs::of(&pattern.tree)).unwrap_or_default()
        };
        Self { settings: settings.clone(), needed: rows.iter().map(needed).collect(), rows }
    }

    pub(super) fn id(&self, row: RuleIndex) -> RuleId {
        self.rows[row].id.clone()
    }

    pub(super) fn pattern(&self, row: RuleIndex) -> Result<&Pattern> {
        self.rows[row].pattern.as_ref().map_err(Error::clone)
    }

    /// The time that it takes to build does not count against `budget`.
    pub(super) fn nfa(&self, row: RuleIndex, budget: &Budget) -> Result<&Nfa> {
        let build = || self.compile(row, &self.settings.universe, &self.settings.allowance.start());
        let nfa = &self.rows[row].nfa;
        let nfa = nfa.get().unwrap_or_else(|| budget.excusing(|| nfa.get_or_init(build)));
        nfa.as_ref().map_err(Error::clone)
    }

    fn compile(&self, row: RuleIndex, universe: &CharSet, budget: &Budget) -> Result<Nfa> {
        let tools = dfa::toolkit(self.settings.method, budget);
        nfa::of_pattern(self.pattern(row)?, self.settings.extent, universe, tools)
    }

    /// It has no run on a text in which the rule finds no match.
    pub(super) fn ordered(
        &self,
        row: RuleIndex,
        tracing: Tracing,
        budget: &Budget,
    ) -> Result<OrderedNfa> {
        let ListSettings { extent, ref universe, method, .. } = self.settings;
        let tree = &self.pattern(row)?.tree;
        if tree.rules.is_none() {
            return Err(Error::unsupported(
                "textbook syntax has strings, but no engine that finds matches and groups",
            ));
        }
        let tracing = Tracing { needs_match: true, ..tracing };
        OrderedNfa::new(tree, extent, tracing, universe, dfa::toolkit(method, budget))
    }

    /// Those of `rows` that hold a chance of matching `text`.
    pub(super) fn likely_takers(
        &self,
        rows: &[RuleIndex],
        text: &PlacedText,
    ) -> impl Iterator<Item = RuleIndex> {
        let letters = Letters::of_text(&text.text);
        rows.iter().copied().filter(move |&row| self.needed[row].are_met_by(letters))
    }

    /// Whether a rule matches `text`. `None` if that cannot be told.
    pub(super) fn takes(
        &self,
        row: RuleIndex,
        text: &PlacedText,
        budget: &Budget,
    ) -> Result<Option<bool>> {
        let input = self.settings.extent.input(&text.text, text.at);
        if let Some(loosened) = &self.rows[row].loosened {
            return Ok((!loosened.accepts_input(input, budget)?).then_some(false));
        }
        match self.nfa(row, budget) {
            Ok(nfa) => nfa.accepts_input(input, budget).map(Some),
            Err(error) if error.kind() == ErrorKind::Cancelled => Err(error),
            // A group that can hold too many strings holds few of those that the text is made of.
            Err(error) if error.kind() == ErrorKind::Unsupported => {
                let universe = self.settings.universe.intersection(&CharSet::of(&text.text));
                let nfa = self.compile(row, &universe, budget).ok();
                nfa.map(|nfa| nfa.accepts_input(input, budget)).transpose()
            }
            Err(_) => Ok(None),
        }
    }

    /// The error as the list's users are to read it. A cancellation ends more than one rule's work.
    pub(super) fn reason(&self, error: Error) -> Result<Error> {
        match error.kind() {
            ErrorKind::Cancelled => Err(error),
            _ => Ok(error.worded_for(self.settings.audience)),
        }
    }

    /// Says which rules were read as JavaScript's literals, since a path looks like one.
    pub(super) fn notes(&self) -> Vec<Note> {
        let is_literal =
            |row: &&Compiled| row.pattern.as_ref().is_ok_and(|pattern| pattern.is_literal);
        let ids: Vec<_> = self.rows.iter().filter(is_literal).map(|row| row.id.clone()).collect();
        if ids.is_empty() {
            return Vec::new();
        }
        let rules = Markup::finished(&RuleId::listed(&ids, Markup::Plain));
        let raw = self.settings.audience.setting(Setting::Raw);
        let message = format!(
            "the /.../ of {rules} was read as a literal; {raw} makes the slashes characters"
        );
        vec![Note::new(NoteKind::Delimiters, message)]
    }
}
