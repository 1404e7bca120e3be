//! What a grammar means, with nothing left of how it was written.
//!
//! In each mode, each string is some token with some effect, or is none. A rule with trailing
//! context accepts its strings with a marker where the token ends, so that place is part of the
//! language too, however the rules divide the work. The minimal DFA of all this is canonical.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use indexmap::IndexSet;
use itertools::Itertools;

use super::automaton::{self, TokenEnd};
use super::grammar::{Encoding, Grammar, MAIN_MODE, TokenRule};
use super::ids::ModeId;
use super::modes::ModeChange;
use super::overlay::{Markers, Overlay};
use super::surroundings::Surroundings;
use super::utf8;
use crate::base::charset::{CharSet, INPUT_END, MARKER, unicode};
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, StateId, Tag};
use crate::base::limits::{Allowance, Budget};
use crate::dfa::{self, Dfa};

/// What a grammar or a language means, with nothing left of how it was written. It is what a
/// snapshot stores, and what a [`Diff`](crate::Diff) compares.
///
/// ```
/// use regeq::{Grammar, Meaning};
///
/// let old = Grammar::parse("rules = [{ name = 'NUMBER', regex = '[0-9]+' }]")?;
/// let stored = Meaning::from_snapshot(&old.snapshot()?)?;
/// let new = Grammar::parse("rules = [{ name = 'NUMBER', regex = '0|[1-9][0-9]*' }]")?;
/// let diff = stored.diff(&new.meaning()?)?;
/// assert_eq!(diff.changes[0].example.as_str(), Some("00"));
/// # Ok::<(), regeq::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Meaning {
    pub(crate) subject: Subject,
    /// The main one first, the rest by name.
    pub(crate) modes: Vec<ModeMeaning>,
    /// For each tag of `dfa`.
    pub(crate) outcomes: Vec<Outcome>,
    /// Its starts are indexed by [`ModeId::start_index`].
    pub(crate) dfa: Dfa,
    /// The version whose tables its classes were made from.
    pub(crate) unicode: String,
    /// The grammar that it is of. It serves only to word a diff.
    pub(crate) grammar: Option<Arc<Grammar>>,
    /// `None` where there are none, or a snapshot does not tell them.
    pub(crate) surroundings: Option<Surroundings>,
    pub(crate) allowance: Allowance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    /// A pattern or an automaton: one mode, one outcome, and the empty string counts.
    Language,
    /// A lexer that reads only ASCII counts as reading text.
    Lexer(Encoding),
}

#[derive(Clone, Debug)]
pub(crate) struct ModeMeaning {
    pub(crate) name: String,
    pub(crate) at_end: Option<Outcome>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Outcome {
    pub(crate) kind: String,
    pub(crate) effect: Effect,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Effect {
    pub(crate) skip: bool,
    pub(crate) more: bool,
    pub(crate) change: ModeChange<String>,
    pub(crate) action: Option<String>,
}

impl Effect {
    pub(crate) const NONE: Self =
        Self { skip: false, more: false, change: ModeChange::Stay, action: None };
}

impl Outcome {
    pub(crate) fn of_language() -> Self {
        Self { kind: "match".into(), effect: Effect::NONE }
    }

    pub(crate) fn of_rule(rule: &TokenRule, grammar: &Grammar) -> Self {
        let change = rule.change.map(|&mode| grammar.mode_name(mode).to_owned());
        let effect =
            Effect { skip: rule.skip, more: rule.more, change, action: rule.action.clone() };
        Self { kind: grammar.kind_name(rule.kind).to_owned(), effect }
    }

    /// Rules that get a turn after a rejection count as part of the first one's action.
    fn of_rules(rules: &[Tag], grammar: &Grammar) -> Self {
        let mut outcome = Self::of_rule(&grammar.rules[rules[0].index()], grammar);
        for rule in rules[1..].iter().map(|rule| &grammar.rules[rule.index()]) {
            let Self { kind, effect } = Self::of_rule(rule, grammar);
            let context = rule.cut().map_or(" with variable context".into(), |cut| cut.describe());
            *outcome.effect.action.get_or_insert_default() +=
                &format!("{AFTER_REJECTION}{kind} ({effect}){context}");
        }
        outcome
    }
}

pub(crate) const NO_EFFECT: &str = "no effect";

/// In an action's text, it stands before each rule that gets a turn after a rejection.
pub(crate) const AFTER_REJECTION: &str = "; then ";

/// Snapshots hold this text for rules that follow a rejection, so it must stay as it is.
impl fmt::Display for Effect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let change = match &self.change {
            ModeChange::Stay => None,
            ModeChange::Push(mode) => Some(format!("push {mode}")),
            ModeChange::Pop => Some("pop".to_owned()),
            ModeChange::Goto(mode) => Some(format!("goto {mode}")),
            ModeChange::Unwind(pops, None) => Some(format!("pop {pops}")),
            ModeChange::Unwind(pops, Some(mode)) => Some(format!("pop {pops}, goto {mode}")),
        };
        let action = self.action.as_ref().map(|action| format!("action {action}"));
        let skip = self.skip.then(|| "skip".to_owned());
        let more = self.more.then(|| "more".to_owned());
        let parts = [skip, more, change, action].into_iter().flatten().join(", ");
        f.write_str(if parts.is_empty() { NO_EFFECT } else { &parts })
    }
}

impl Meaning {
    pub(crate) fn of_grammar(grammar: &Grammar) -> Result<Self> {
        let budget = &grammar.allowance.start();
        let mut outcomes = IndexSet::new();
        let mut tags: rustc_hash::FxHashMap<Vec<Tag>, Tag> = Default::default();
        let mut tag_of = |winners: &[Tag]| match tags.get(winners) {
            Some(&tag) => tag,
            None => {
                let tag = Tag::new(outcomes.insert_full(Outcome::of_rules(winners, grammar)).0);
                *tags.entry(winners.to_vec()).or_insert(tag)
            }
        };
        let has_context =
            grammar.rules.iter().flat_map(|r| &r.pattern).any(|p| p.followed_by.is_some());
        let mut dfa = match has_context {
            false => automaton::minimal(
                grammar,
                |rules| Some(tag_of(automaton::winners(grammar, rules))),
                budget,
            ),
            true => marked_automaton(grammar, tag_of, budget).map_err(|error| grammar.blame(error)),
        }?;

        if dfa.classes.iter().any(|class| class.contains(INPUT_END)) {
            dfa = without_idle_ends(&dfa, budget)?;
        }

        let mut order = grammar.mode_ids().collect_vec();
        order[1..].sort_by_key(|&mode| grammar.mode_name(mode));
        let starts = order.iter().cartesian_product([false, true]);
        dfa.graph.starts =
            starts.map(|(&mode, line)| dfa.graph.starts[mode.start_index(line)]).collect();
        let modes = order.into_iter().map(|mode| {
            let at_end = grammar
                .rules
                .iter()
                .find(|rule| rule.pattern.is_none() && rule.modes.contains(&mode));
            ModeMeaning {
                name: grammar.mode_name(mode).to_owned(),
                at_end: at_end.map(|r| Outcome::of_rule(r, grammar)),
            }
        });
        let is_ascii =
            dfa.classes.iter().all(|class| class.intersection(&CharSet::ALL).wide().is_empty());
        Ok(Self {
            subject: Subject::Lexer(if is_ascii { Encoding::Text } else { grammar.encoding }),
            modes: modes.collect(),
            outcomes: outcomes.into_iter().collect(),
            dfa,
            unicode: unicode::VERSION.into(),
            grammar: Some(Arc::new(grammar.clone())),
            surroundings: grammar.surroundings.clone(),
            allowance: grammar.allowance.clone(),
        })
    }

    pub(crate) fn of_language(mut dfa: Dfa, allowance: Allowance) -> Self {
        dfa.graph.starts = vec![dfa.graph.start(); 2];
        Self {
            subject: Subject::Language,
            modes: vec![ModeMeaning { name: MAIN_MODE.into(), at_end: None }],
            outcomes: vec![Outcome::of_language()],
            dfa,
            unicode: unicode::VERSION.into(),
            grammar: None,
            surroundings: None,
            allowance,
        }
    }

    /// The same subject without any token or string: what a file meant before it existed.
    pub(crate) fn emptied(&self) -> Self {
        let dfa = Dfa { graph: Graph::default(), classes: Vec::new() };
        let subject = match self.subject {
            Subject::Language => Subject::Language,
            Subject::Lexer(_) => Subject::Lexer(Encoding::Text),
        };
        Self { subject, outcomes: Vec::new(), ..Self::of_language(dfa, self.allowance.clone()) }
    }

    pub(crate) fn encoding(&self) -> Encoding {
        match self.subject {
            Subject::Language => Encoding::Text,
            Subject::Lexer(encoding) => encoding,
        }
    }

    pub(crate) fn mode_ids(&self) -> impl Iterator<Item = ModeId> + Clone + use<> {
        ModeId::all(self.modes.len())
    }

    pub(crate) fn mode(&self, mode: ModeId) -> &ModeMeaning {
        &self.modes[mode.index()]
    }

    pub(crate) fn start(&self, mode: ModeId, at_line_start: bool) -> StateId {
        self.dfa.graph.starts[mode.start_index(at_line_start)]
    }

    pub(crate) fn reads_input_end(&self) -> bool {
        self.dfa.classes.iter().any(|class| class.contains(INPUT_END))
    }

    pub(crate) fn has_markers(&self) -> bool {
        self.dfa.classes.contains(&CharSet::single(MARKER))
    }

    /// The automaton of the matches, without a word on where their tokens end.
    pub(crate) fn unmarked(&self, budget: &Budget) -> Result<Cow<'_, Dfa>> {
        if !self.has_markers() {
            return Ok(Cow::Borrowed(&self.dfa));
        }
        let mut overlay = Overlay::default();
        overlay.nfa.graph.starts =
            overlay.add(&self.dfa, &self.dfa.graph.starts, Markers::Erased, |tag| tag);
        overlay.minimal(dfa::first_tag, budget).map(Cow::Owned)
    }

    /// The same lexer, reading bytes.
    pub(crate) fn over_bytes(&self, budget: &Budget) -> Result<Self> {
        let dfa = match self.encoding() {
            Encoding::Bytes => self.dfa.clone(),
            Encoding::Text => {
                Overlay { nfa: utf8::lower(&self.dfa, budget)? }.minimal(dfa::first_tag, budget)?
            }
        };
        Ok(Self { subject: Subject::Lexer(Encoding::Bytes), dfa, ..self.clone() })
    }
}

/// Which rule wins is decided without the markers; a marked string counts if it is the winner's.
fn marked_automaton(
    grammar: &Grammar,
    mut tag_of: impl FnMut(&[Tag]) -> Tag,
    budget: &Budget,
) -> Result<Dfa> {
    let mut contests = IndexSet::new();
    let number = |rules: &[Tag]| {
        Some(Tag::new(contests.insert_full(automaton::winners(grammar, rules).to_vec()).0))
    };
    let referee = automaton::minimal(grammar, number, budget)?;

    let mut overlay = Overlay { nfa: automaton::nfa(grammar, TokenEnd::Marked, budget)? };
    let marked_starts = std::mem::take(&mut overlay.nfa.graph.starts);
    let after_rules = |tag: Tag| Tag::new(grammar.rules.len() + tag.index());
    let referee_starts =
        overlay.add(&referee, &referee.graph.starts, Markers::Ignored, after_rules);
    for (marked, referee) in marked_starts.into_iter().zip(referee_starts) {
        overlay.start_at([marked, referee]);
    }
    let choose_tag = |tags: &[Tag]| {
        let (contest, rules) = tags.split_last()?;
        let winners = &contests[contest.index().checked_sub(grammar.rules.len())?];
        rules.contains(&winners[0]).then(|| tag_of(winners))
    };
    overlay.minimal(choose_tag, budget)
}

/// To read the end of the input means nothing where the outcome is the same without it.
fn without_idle_ends(dfa: &Dfa, budget: &Budget) -> Result<Dfa> {
    let mut nfa = dfa.to_nfa();
    for state in dfa.graph.states() {
        let edges = dfa.graph.edges(state).iter().filter_map(|&edge| {
            let class = dfa.class(edge.label);
            if !class.contains(INPUT_END) || dfa.graph.tag(edge.to) != dfa.graph.tag(state) {
                return Some(edge);
            }
            let rest = class.intersection(&CharSet::ALL);
            (!rest.is_empty()).then(|| Edge { label: nfa.label(&rest), ..edge })
        });
        let edges = edges.collect_vec();
        nfa.graph.set_edges(state, edges);
    }
    Overlay { nfa }.minimal(dfa::first_tag, budget)
}
