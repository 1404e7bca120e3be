//! An automaton as a book defines it: a list of `δ(p,0) = q`, and its other parts in words.
//!
//! Every statement must be understood. One that is passed over could have named a final state.

use indexmap::IndexMap;
use itertools::Itertools;

use super::content::{Warnings, span_in};
use super::labels::TypedLabel;
use super::marks::Marks;
use super::markup;
use super::typed::NO_STATE;
use crate::base::error::{Error, Result};
use crate::base::graph::{LabelId, StateId};
use crate::base::limits::Budget;
use crate::formats::machine::{Machine, MachineBuilder, spelling};

const FUNCTIONS: [&str; 9] = ["", "δ", "𝛿", "∂", "Δ", "delta", "d", "f", "T"];
const ARROWS: [&str; 10] = ["-->", "->", "=>", "→", "⟶", "↦", r"\rightarrow", r"\to", ":=", "="];

/// Words that add nothing to `start`, as in "the start state is".
const FILLERS: [&str; 13] = [
    "the", "set", "of", "state", "states", "is", "are", "a", "an", "only", "input", "function", "s",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum TuplePart {
    States,
    Alphabet,
    Transitions,
    Start,
    Final,
}

/// Its parts are slices of the text.
enum Clause<'t> {
    Transition { from: &'t str, label: &'t str, targets: &'t str },
    Declaration(TuplePart, &'t str),
}

/// Whether the text has a transition in a form that is neither a pattern nor a table's row.
pub(crate) fn has_signature(text: &str) -> bool {
    let clauses = || {
        statements(text).take(1000).filter_map(|statement| Some((statement, clause(statement)?)))
    };
    let is_transition = |(_, clause): &(&str, Clause)| matches!(clause, Clause::Transition { .. });
    let has_start =
        || clauses().any(|(_, clause)| matches!(clause, Clause::Declaration(TuplePart::Start, _)));
    let mut transitions = clauses().filter(is_transition).peekable();
    transitions.peek().is_some() && has_start()
        || transitions
            .any(|(statement, _)| statement.starts_with(['δ', '𝛿']) || statement.contains("delta("))
}

/// The lines, and within a line the parts between semicolons, or between commas that begin anew.
fn statements(text: &str) -> impl Iterator<Item = &str> {
    let is_comment = |line: &str| ["#", "//", "```"].iter().any(|mark| line.starts_with(mark));
    let lines = text.lines().map(str::trim).filter(move |line| !is_comment(line));
    let trimmed = |part| {
        let part = ["- ", "* ", "• "]
            .iter()
            .fold(part, |part: &str, bullet| part.trim().trim_start_matches(bullet));
        markup::unwrapped(part.trim_end_matches(r"\\").trim_end_matches([',', '.', ' ']))
    };
    lines
        .flat_map(|line| outside_brackets(line, ';'))
        .flat_map(at_new_clauses)
        .map(trimmed)
        .filter(|part| !part.is_empty())
}

fn at_new_clauses(text: &str) -> Vec<&str> {
    let mut clauses: Vec<&str> = Vec::new();
    for part in outside_brackets(text, ',') {
        let assigns =
            |part: &str| part.contains(':') || ARROWS.iter().any(|arrow| part.contains(arrow));
        match clauses.last_mut() {
            Some(last) if !(assigns(part) && assigns(last)) => {
                *last = &text[span_in(text, last).start..span_in(text, part).end];
            }
            _ => clauses.push(part),
        }
    }
    clauses
}

fn outside_brackets(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut depth = 0_usize;
    text.split(move |c| {
        depth =
            (depth + usize::from("({[".contains(c))).saturating_sub(usize::from(")}]".contains(c)));
        c == separator && depth == 0
    })
}

fn clause(statement: &str) -> Option<Clause<'_>> {
    let titled = || {
        let (title, rest) = statement.split_once(':')?;
        transition(rest.trim()).filter(|_| part_named(title) == Some(TuplePart::Transitions))
    };
    titled().or_else(|| transition(statement)).or_else(|| declaration(statement))
}

/// `δ(p, a) = q`, `p, a -> q` or `p --a--> q`.
fn transition(statement: &str) -> Option<Clause<'_>> {
    let called = || {
        let (function, rest) = statement.split_once('(')?;
        let (arguments, rest) = rest.rsplit_once(')')?;
        let targets = ARROWS.iter().find_map(|arrow| rest.trim_start().strip_prefix(arrow))?;
        FUNCTIONS.contains(&&*markup::plain(function.trim())).then_some((arguments, targets))
    };
    let (head, targets) =
        called().or_else(|| ARROWS[..8].iter().find_map(|arrow| statement.rsplit_once(arrow)))?;
    let from = outside_brackets(head, ',').next()?;
    let (from, label) = match head.split_once('-') {
        Some((from, label)) if !from.contains(',') => (from, label.trim_matches('-')),
        _ => (from, head.get(from.len() + 1..)?),
    };
    let [from, label, targets] = [from, label, targets].map(str::trim);
    is_name(from).then_some(Clause::Transition { from, label, targets })
}

/// `final: q, r`, `F = {q}`, `the start state is p` or `p is the start state`.
fn declaration(statement: &str) -> Option<Clause<'_>> {
    let splits =
        |marks: &'static [&str]| marks.iter().filter_map(|mark| statement.split_once(mark));
    // A letter such as `s` is a title only before its value.
    let is_words = |title: &str| title.trim().chars().count() > 2 && part_named(title).is_some();
    let backward =
        splits(&[" is ", " are "]).filter(|(names, title)| is_words(title) && !is_words(names));
    let forward =
        splits(&["=", ":", " is ", " are ", " "]).chain([statement.split_at(statement.len())]);
    backward.map(|(names, title)| (title, names)).chain(forward).find_map(|(title, value)| {
        let part = part_named(title)?;
        // Such as `δ: Q × Σ → Q`.
        let is_signature =
            part == TuplePart::Transitions && (value.trim().is_empty() || value.contains('Q'));
        let is_list = part != TuplePart::Transitions && members(value).all(is_name);
        (is_signature || is_list).then_some(Clause::Declaration(part, value.trim()))
    })
}

fn part_named(title: &str) -> Option<TuplePart> {
    let title = markup::plain(title.trim());
    match &*spelling::without_subscripts(&title) {
        "Q" | "K" => return Some(TuplePart::States),
        "Σ" => return Some(TuplePart::Alphabet),
        "δ" | "Δ" => return Some(TuplePart::Transitions),
        "s" | "q0" | "s0" => return Some(TuplePart::Start),
        "F" => return Some(TuplePart::Final),
        _ => {}
    }
    let title = title.to_lowercase();
    let words = title.split([' ', '_', '(', ')', ':', '*']).filter(|word| !word.is_empty());
    let is_symbol = |word: &str| ["q", "σ", "δ", "q0", "q₀", "f"].contains(&word);
    let mut telling = words.clone().filter(|word| !FILLERS.contains(word) && !is_symbol(word));
    Some(match (telling.next(), telling.next()) {
        (None, _) if words.clone().any(|word| word == "states") => TuplePart::States,
        (Some("alphabet" | "sigma" | "symbols" | "inputs"), None) => TuplePart::Alphabet,
        (Some("transition" | "transitions" | "delta"), None) => TuplePart::Transitions,
        (Some("start" | "starting" | "initial" | "init"), None) => TuplePart::Start,
        (Some("final" | "finals" | "accept" | "accepting" | "accepted"), None) => TuplePart::Final,
        _ => return None,
    })
}

fn is_name(text: &str) -> bool {
    let text = markup::plain(text);
    let is_bracketed =
        text.starts_with(['{', '[', '<', '(']) && text.ends_with(['}', ']', '>', ')']);
    !text.is_empty()
        && (is_bracketed || text.chars().count() == 1 || !text.contains([' ', ':', '=', ',', '>']))
}

/// Those of `{p, q}`, `p, q`, `p and q` or `p q`.
pub(crate) fn members(list: &str) -> impl Iterator<Item = &str> {
    let list = markup::unwrapped(list.trim());
    let within = |[open, close]: [&str; 2]| {
        list.strip_prefix(open)?
            .strip_suffix(close)
            .filter(|_| outside_brackets(list, ',').count() == 1)
    };
    let inner = [[r"\{", r"\}"], ["{", "}"]].into_iter().find_map(within).unwrap_or(list);
    let words = outside_brackets(inner, ',').flat_map(|part| outside_brackets(part, ' '));
    words.filter(|word| {
        !["and", "|", "none"].contains(word) && !NO_STATE.contains(&&*markup::plain(word))
    })
}

/// The clauses of `M = ({p,q}, {0,1}, δ, p, {q})`. A part that is only named is declared elsewhere.
fn tuple(statement: &str) -> Option<Vec<Clause<'_>>> {
    let inner = statement.split_once('(')?.1.strip_suffix(')')?;
    let values: [&str; 5] =
        outside_brackets(inner, ',').map(str::trim).collect_vec().try_into().ok()?;
    let order = match part_named(values[2]) {
        Some(TuplePart::Transitions) => [
            TuplePart::States,
            TuplePart::Alphabet,
            TuplePart::Transitions,
            TuplePart::Start,
            TuplePart::Final,
        ],
        _ if part_named(values[4]) == Some(TuplePart::Transitions) => [
            TuplePart::States,
            TuplePart::Alphabet,
            TuplePart::Start,
            TuplePart::Final,
            TuplePart::Transitions,
        ],
        _ => return None,
    };
    let is_given =
        |&(part, value): &(TuplePart, &str)| part == TuplePart::Start || value.contains('{');
    Some(
        order
            .into_iter()
            .zip(values)
            .filter(is_given)
            .map(|(part, value)| Clause::Declaration(part, value))
            .collect(),
    )
}

pub(crate) fn read(
    text: &str,
    marks: &Marks,
    warnings: &mut Warnings,
    budget: &Budget,
) -> Result<Machine> {
    let _clauses = budget.reserve(16 * text.len())?;
    let mut clauses = Vec::new();
    let mut of_tuple = Vec::new();
    for statement in statements(text) {
        budget.spend(statement.len())?;
        match (clause(statement), tuple(statement)) {
            (_, Some(parts)) => of_tuple.extend(parts),
            (Some(clause), None) => clauses.push(clause),
            (None, None) => return Err(not_understood().at(text, span_in(text, statement))),
        }
    }
    // The tuple's `q0` is only a name for the start, if that is declared too.
    let is_start = |clause: &Clause| matches!(clause, Clause::Declaration(TuplePart::Start, _));
    let has_start = clauses.iter().any(is_start);
    clauses.extend(of_tuple.into_iter().filter(|clause| !(has_start && is_start(clause))));

    let mut list =
        ListReader { text, builder: MachineBuilder::new(budget)?, states: IndexMap::new() };
    list.declare_states(&clauses)?;
    for clause in &clauses {
        list.add(clause)?;
    }
    let mut builder = list.builder;
    marks.complete(
        &mut builder,
        Error::input("no line names the start state, as `start: p` does"),
    )?;
    let is_final = |clause: &Clause| matches!(clause, Clause::Declaration(TuplePart::Final, _));
    if !builder.has_accepting() && !clauses.iter().any(is_final) {
        warnings.add(
            text,
            0,
            "no line names the final states, as `final: q` does, so the language is empty",
        );
    }
    Ok(builder.finish())
}

fn not_understood() -> Error {
    Error::input(
        "expected a transition such as δ(p,0) = q, or a line such as `start: p` or `final: q, r`",
    )
    .with_help("a line that begins with # is a comment")
}

struct ListReader<'t, 'b> {
    text: &'t str,
    builder: MachineBuilder<'b>,
    /// By their [`key`].
    states: IndexMap<String, StateId>,
}

fn shown(name: &str) -> String {
    markup::plain(name).replace(' ', "")
}

fn key(name: &str) -> String {
    spelling::without_subscripts(&shown(name))
}

impl<'t> ListReader<'t, '_> {
    /// Those of `Q = ...` if there is such a line, and otherwise all that the transitions name.
    fn declare_states(&mut self, clauses: &[Clause<'t>]) -> Result<()> {
        let mut declared = Vec::new();
        let (mut sources, mut all_targets) = (Vec::new(), Vec::new());
        for clause in clauses {
            match *clause {
                Clause::Declaration(TuplePart::States, names) => declared.extend(members(names)),
                Clause::Transition { from, targets, .. } => {
                    sources.push(from);
                    all_targets.push(targets);
                }
                Clause::Declaration(..) => {}
            }
        }
        if !declared.is_empty() {
            return declared.into_iter().try_for_each(|name| self.declare(name));
        }
        sources.into_iter().try_for_each(|name| self.declare(name))?;
        for targets in all_targets {
            self.named_by(targets).into_iter().try_for_each(|name| self.declare(name))?;
        }
        Ok(())
    }

    fn declare(&mut self, name: &str) -> Result<()> {
        if !self.states.contains_key(&key(name)) {
            self.states.insert(key(name), self.builder.declare_with_id(&shown(name), "")?);
        }
        Ok(())
    }

    /// A state may itself be named `{p,q}` or `∅`, as after the subset construction.
    fn named_by(&self, list: &'t str) -> Vec<&'t str> {
        if self.states.contains_key(&key(list)) { vec![list] } else { members(list).collect() }
    }

    fn at(&self, part: &str, error: Error) -> Error {
        error.at(self.text, span_in(self.text, part))
    }

    fn find(&self, list: &'t str) -> Result<Vec<StateId>> {
        let find = |name| {
            let unknown = || self.at(name, self.builder.undeclared(&shown(name)));
            self.states.get(&key(name)).copied().ok_or_else(unknown)
        };
        self.named_by(list).into_iter().map(find).collect()
    }

    fn labels(&mut self, text: &str) -> Result<Vec<LabelId>> {
        let error = || Error::input("expected a symbol, a list such as 0,1, or ε");
        let labels = TypedLabel::parse_list(text).ok_or_else(|| self.at(text, error()))?;
        labels.iter().map(|label| label.id(&mut self.builder)).collect()
    }

    fn add(&mut self, clause: &Clause<'t>) -> Result<()> {
        match *clause {
            Clause::Transition { from, label, targets } => {
                let edges = itertools::iproduct!(
                    self.find(from)?,
                    self.labels(label)?,
                    self.find(targets)?
                );
                for (from, label, to) in edges {
                    self.builder.add_edge(from, label, to)?;
                }
            }
            Clause::Declaration(TuplePart::Start, name) => match self.find(name)?[..] {
                [start] if !self.builder.has_start() => self.builder.set_start(start),
                _ => {
                    return Err(
                        self.at(name, Error::input("an automaton has exactly one start state"))
                    );
                }
            },
            Clause::Declaration(TuplePart::Final, names) => {
                self.find(names)?.into_iter().for_each(|state| self.builder.set_accepting(state));
            }
            Clause::Declaration(TuplePart::Alphabet, symbols) => {
                members(symbols).try_for_each(|symbol| self.labels(symbol).map(drop))?;
            }
            Clause::Declaration(TuplePart::States | TuplePart::Transitions, _) => {}
        }
        Ok(())
    }
}
