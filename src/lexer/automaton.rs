//! All rules of a grammar as one automaton over its characters.

use super::grammar::{Grammar, MatchLength, TokenRule};
use super::ids::RuleId;
use super::laziness::lazy_strings;
use super::overlay::{Markers, Overlay};
use crate::base::charset::{CharSet, INPUT_END, MARKER};
use crate::base::error::Result;
use crate::base::graph::{Edge, StateId, Tag};
use crate::base::limits::Budget;
use crate::base::method::Method;
use crate::dfa::{self, Dfa};
use crate::nfa::{Closure, Nfa, Position, Thompson};

/// How the place where a token ends and its trailing context begins is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TokenEnd {
    Hidden,
    /// By a [`MARKER`], wherever some text follows it.
    Marked,
}

/// The minimal DFA of the matches. `choose_tag` sees the rules that match, as sorted tags.
pub(super) fn minimal(
    grammar: &Grammar,
    choose_tag: impl FnMut(&[Tag]) -> Option<Tag>,
    budget: &Budget,
) -> Result<Dfa> {
    let nfa = nfa(grammar, TokenEnd::Hidden, budget);
    let built = nfa.and_then(|nfa| dfa::minimal(&nfa, choose_tag, Method::Fast, budget));
    Ok(built.map_err(|error| grammar.blame(error))?.dfa)
}

/// Of the rules that match a string, those that get a turn: the first, and the next after each
/// that may reject.
pub(super) fn winners<'t>(grammar: &Grammar, rules: &'t [Tag]) -> &'t [Tag] {
    debug_assert!(rules.is_sorted_by(|a, b| a < b));
    let last = rules.iter().position(|rule| !grammar.rules[rule.index()].may_reject());
    &rules[..last.map_or(rules.len(), |last| last + 1)]
}

/// An NFA in which each rule accepts with its own index, and none accepts the empty string.
///
/// With [`TokenEnd::Marked`] a rule has all of its pattern's strings, whatever its [`MatchLength`].
pub(super) fn nfa(grammar: &Grammar, token_end: TokenEnd, budget: &Budget) -> Result<Nfa> {
    let is_narrowed = |rule: &TokenRule| {
        token_end == TokenEnd::Hidden
            && rule.pattern.as_ref().is_some_and(|p| p.reach != MatchLength::Longest)
    };
    let with_pattern = grammar.numbered_rules().filter(|(_, rule)| rule.pattern.is_some());
    let (narrowed, plain): (Vec<_>, Vec<_>) = with_pattern.partition(|(_, rule)| is_narrowed(rule));
    let (nfa, mut first_edges) = thompson(grammar, &plain, token_end, budget)?;
    let mut overlay = Overlay { nfa };
    for &(id, _) in &narrowed {
        let dfa = own_matches(grammar, id, budget)?;
        let starts = overlay.add(&dfa, &dfa.graph.starts, Markers::Kept, |_| Tag::new(id.index()));
        first_edges.push(overlay.nfa.graph.edges(starts[0]).to_vec());
    }

    let mut memory = budget.reserve(0)?;
    let mut entries = vec![Vec::new(); 2 * grammar.modes.len()];
    for ((_, rule), edges) in plain.into_iter().chain(narrowed).zip(first_edges) {
        memory.grow(4 * rule.modes.len() * size_of_val(&*edges))?;
        for &mode in &rule.modes {
            entries[mode.start_index(true)].extend(&edges);
            if rule.pattern.as_ref().is_some_and(|pattern| !pattern.line_start) {
                entries[mode.start_index(false)].extend(&edges);
            }
        }
    }
    let mut nfa = overlay.nfa;
    for pair in entries.chunks(2) {
        let anywhere = nfa.graph.add_state(None, pair[0].iter().copied());
        let is_same = pair[0].len() == pair[1].len();
        let line_start =
            if is_same { anywhere } else { nfa.graph.add_state(None, pair[1].iter().copied()) };
        nfa.graph.starts.extend([anywhere, line_start]);
    }
    Ok(nfa)
}

/// An NFA without a start for rules that have patterns, and the edges with which each begins.
fn thompson(
    grammar: &Grammar,
    rules: &[(RuleId, &TokenRule)],
    token_end: TokenEnd,
    budget: &Budget,
) -> Result<(Nfa, Vec<Vec<Edge>>)> {
    let mut builder = Thompson::new(Method::Fast, budget)?;
    // Each joins a token to its context, once it is known what the context begins with.
    let mut joints = Vec::new();
    let mut starts = Vec::new();
    for &(id, rule) in rules {
        let Some(pattern) = &rule.pattern else { continue };
        let about_rule = |error| grammar.about_rule(error, rule);
        let mut next = builder.accept(Tag::new(id.index()));
        if let Some(context) = &pattern.followed_by {
            let context = builder.add(context, next, Position::INSIDE).map_err(about_rule)?;
            next = builder.fork(&[]);
            joints.push((next, context));
        }
        starts.push(builder.add(&pattern.token, next, Position::INSIDE).map_err(about_rule)?);
    }
    let mut nfa = builder.into_nfa();
    let mut closure = Closure::new(&nfa.graph);

    // A joint has no edges yet, so these closures stay within the token, which must read something.
    let mut first_edges = Vec::new();
    for &start in &starts {
        closure.take(&nfa.graph, &[start], None);
        first_edges.push(closure.edges.clone());
    }
    for (joint, context) in joints {
        closure.take(&nfa.graph, &[context], None);
        join(&mut nfa, joint, &closure, token_end);
    }
    for (((_, rule), start), edges) in rules.iter().zip(starts).zip(&mut first_edges) {
        if lets_token_be_empty(rule) {
            let mut whole = Closure::new(&nfa.graph);
            whole.take(&nfa.graph, &[start], None);
            *edges = whole.edges;
        }
    }
    Ok((nfa, first_edges))
}

/// The matches that a rule's [`MatchLength`] leaves it, less the empty one.
pub(crate) fn own_matches(grammar: &Grammar, id: RuleId, budget: &Budget) -> Result<Dfa> {
    let rule = grammar.rule(id);
    let matches = match rule.pattern.as_ref().map(|pattern| (pattern.reach, &pattern.lazy)) {
        Some((MatchLength::Lazy, Some(tree))) => lazy_strings(tree, budget),
        Some((MatchLength::Shortest, _)) => return shortest_matches(grammar, id, budget),
        _ => dfa::minimal(
            &all_matches(grammar, id, budget)?,
            |_| Some(Tag::ACCEPT),
            Method::Fast,
            budget,
        )
        .map(|built| built.dfa),
    };
    matches.map_err(|error| grammar.about_rule(error, rule))
}

/// The matches of a rule's pattern that begin with no shorter one.
pub(crate) fn shortest_matches(grammar: &Grammar, id: RuleId, budget: &Budget) -> Result<Dfa> {
    let shortest = dfa::shortest_strings(&all_matches(grammar, id, budget)?, budget);
    shortest.map_err(|error| grammar.about_rule(error, grammar.rule(id)))
}

fn all_matches(grammar: &Grammar, id: RuleId, budget: &Budget) -> Result<Nfa> {
    let (mut nfa, first_edges) =
        thompson(grammar, &[(id, grammar.rule(id))], TokenEnd::Hidden, budget)?;
    let start = nfa.graph.add_state(None, first_edges.concat());
    nfa.graph.starts.push(start);
    Ok(nfa)
}

/// flex lets a token be empty before trailing context. No scanner of ours follows such a rule,
/// but it still takes strings from the rules after it.
pub(super) fn lets_token_be_empty(rule: &TokenRule) -> bool {
    rule.unknown.is_some() && rule.pattern.as_ref().is_some_and(|p| p.followed_by.is_some())
}

/// Makes `joint` behave as the context whose closure is given.
fn join(nfa: &mut Nfa, joint: StateId, context: &Closure, token_end: TokenEnd) {
    nfa.graph.set_tag(joint, context.tags.first().copied());
    let edges = context.edges.iter().copied();
    match token_end {
        TokenEnd::Hidden => nfa.graph.set_edges(joint, edges),
        TokenEnd::Marked => {
            let to = nfa.graph.add_state(None, edges);
            let label = nfa.label(&CharSet::single(MARKER));
            nfa.graph.set_edges(joint, [Edge { label, to }]);
        }
    }
}

/// The texts among some matches: those that the end of the input has to follow, or the others.
pub(crate) fn texts_of(matches: &Dfa, is_last: bool, budget: &Budget) -> Result<Dfa> {
    let mut nfa = matches.to_nfa().restricted(&CharSet::ALL);
    for state in matches.graph.states().filter(|_| is_last) {
        nfa.graph.set_tag(state, matches.graph.tag(matches.step(state, INPUT_END)));
    }
    Ok(dfa::minimal(&nfa, dfa::first_tag, Method::Fast, budget)?.dfa)
}
