//! A language, and the questions about its strings.

use std::sync::{Arc, OnceLock};

use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::base::limits::{Allowance, Budget, Cancellation};
use crate::base::method::Method;
use crate::base::phrase::Audience;
use crate::compare::matches::pairs::SIDES;
use crate::compare::{self, Comparison};
use crate::dfa::{self, Algorithm, Fate, Minimized};
use crate::formats::machine::Machine;
use crate::nfa::{self, Extent, Nfa};
use crate::syntax::Pattern;
use crate::syntax::tree::NodeKind;

/// What the search for one note may cost, and what each node of a pattern adds to that.
const WORK_FOR_A_NOTE: u64 = 1_000_000;

const WORK_FOR_A_NODE: u64 = 10_000;

const MOST_WORK_FOR_A_NOTE: u64 = 20_000_000;

/// A set of strings.
///
/// Parsing builds no automaton. Each question builds what it needs, within the [`Limits`](crate::Limits) that
/// the language was parsed with.
#[derive(Clone, Debug)]
pub struct Language {
    pub(super) source: Source,
    /// The characters that strings are made of, which complements respect.
    pub(crate) universe: CharSet,
    pub(crate) allowance: Allowance,
    pub(crate) method: Method,
    pub(crate) algorithm: Algorithm,
    pub(super) warnings: Vec<String>,
    /// Whom notes are worded for.
    pub(super) audience: Audience,
}

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "nearly every language is a pattern")]
pub(super) enum Source {
    Pattern {
        pattern: Pattern,
        extent: Extent,
        compiled: OnceLock<Nfa>,
    },
    Machine(Arc<Machine>),
    /// The result of set algebra, which is deterministic.
    Computed(Arc<Nfa>),
}

impl Language {
    /// What in its file was read in a way that the author may not have meant, a line for each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The same language, whose later questions stop when `cancellation` is cancelled.
    #[must_use]
    pub fn cancellation(mut self, cancellation: &Cancellation) -> Self {
        self.allowance.cancellation = Some(cancellation.clone());
        self
    }

    /// How this language, as left, stands to `right`. The limits are those of `self`.
    ///
    /// ```
    /// use regeq::{Language, Relation};
    ///
    /// let comparison = Language::parse(r"\d+")?.compare(&Language::parse("[0-9]+")?)?;
    /// assert_eq!(comparison.relation(), Relation::Superset);
    /// assert_eq!(comparison.only_left(), Some("٠"));
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn compare(&self, right: &Self) -> Result<Comparison> {
        self.compare_within(right, &self.allowance.start())
    }

    pub(super) fn compare_within(&self, right: &Self, budget: &Budget) -> Result<Comparison> {
        let left = self.nfa(budget).map_err(|error| on_side(error, 0))?;
        let right = {
            let _left = budget.reserve(left.heap_bytes())?;
            right.nfa(budget).map_err(|error| on_side(error, 1))?
        };
        compare::compare(left, right, self.method, budget)
    }

    /// Whether `text` is in the language. This needs no DFA, however large that would be.
    ///
    /// ```
    /// let language = regeq::Language::parse("(a|b)*a(a|b){40}")?;
    /// assert!(language.matches(&"a".repeat(41))?);
    /// assert!(!language.matches("ab")?);
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn matches(&self, text: &str) -> Result<bool> {
        let budget = &self.allowance.start();
        let refers = |pattern: &Pattern| {
            pattern.tree.nodes().iter().any(|node| matches!(node.kind, NodeKind::Reference(_)))
        };
        match self.pattern() {
            // A group that can hold very many strings holds few of those that the text is made of.
            Some((pattern, extent)) if pattern.expr.is_none() && refers(pattern) => {
                let universe = self.universe.intersection(&CharSet::of(text));
                nfa::of_pattern(pattern, extent, &universe, dfa::toolkit(self.method, budget))?
                    .accepts(text, budget)
            }
            _ => self.nfa(budget)?.accepts(text, budget),
        }
    }

    /// The pattern and how its engine is called, unless this is an automaton.
    pub(super) fn pattern(&self) -> Option<(&Pattern, Extent)> {
        match &self.source {
            Source::Pattern { pattern, extent, .. } => Some((pattern, *extent)),
            _ => None,
        }
    }

    pub(super) fn note_budget(&self) -> Budget {
        let nodes = self.pattern().map_or(0, |(pattern, _)| pattern.tree.size() as u64);
        self.allowance
            .start_bounded((WORK_FOR_A_NOTE + WORK_FOR_A_NODE * nodes).min(MOST_WORK_FOR_A_NOTE))
    }

    pub(crate) fn minimize(&self, budget: &Budget) -> Result<Minimized> {
        let nfa = self.nfa(budget)?;
        let is_deterministic = match &self.source {
            Source::Pattern { .. } => false,
            Source::Machine(machine) => machine.first_choice(budget)?.is_none(),
            Source::Computed(_) => true,
        };
        let (dfa, fates) = match self.algorithm {
            algorithm if is_deterministic => algorithm.minimize(nfa, budget)?,
            Algorithm::Hopcroft => return dfa::minimal(nfa, dfa::first_tag, self.method, budget),
            algorithm => {
                let subsets = dfa::unminimized(nfa, self.method, budget)?.to_nfa();
                algorithm.minimize(&subsets, budget)?
            }
        };
        let subset_states = fates.iter().filter(|&&fate| fate != Fate::Unreachable).count();
        Ok(Minimized { dfa, subset_states })
    }

    pub(crate) fn nfa(&self, budget: &Budget) -> Result<&Nfa> {
        let (pattern, extent, compiled) = match &self.source {
            Source::Pattern { pattern, extent, compiled } => (pattern, extent, compiled),
            Source::Machine(machine) => return Ok(&machine.nfa),
            Source::Computed(nfa) => return Ok(nfa),
        };
        if let Some(nfa) = compiled.get() {
            return Ok(nfa);
        }
        let nfa =
            nfa::of_pattern(pattern, *extent, &self.universe, dfa::toolkit(self.method, budget))?;
        Ok(compiled.get_or_init(|| nfa))
    }
}

/// Says in which operand the place of an error lies, if it has one.
pub(super) fn on_side(error: Error, side: usize) -> Error {
    if error.span().is_some() { error.in_source(SIDES[side]) } else { error }
}
