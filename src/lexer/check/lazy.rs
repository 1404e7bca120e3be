//! Lazy repeats that were written in vain, since the longest match wins.

use super::finding::{Finding, FindingKind};
use super::survey::{Sighting, Survey};
use crate::base::error::Result;
use crate::base::graph::Tag;
use crate::base::limits::Budget;
use crate::dfa::Dfa;
use crate::lexer::automaton;
use crate::lexer::example::{Example, FirstStrings, witness_key};
use crate::lexer::grammar::{MatchLength, ScannerHost};
use crate::lexer::ids::RuleId;
use crate::lexer::laziness::lazy_strings;
use crate::lexer::overlay::{Markers, Overlay};

/// The rules that win a string at a part of which their lazy repeats would have stopped.
pub(super) fn lazy_repeats(survey: &Survey, budget: &Budget) -> Result<Vec<Finding>> {
    let grammar = survey.grammar;
    let mut findings = Vec::new();
    for (id, rule) in grammar.numbered_rules() {
        let Some(pattern) =
            rule.pattern.as_ref().filter(|pattern| pattern.reach == MatchLength::Longest)
        else {
            continue;
        };
        let Some(tree) = &pattern.lazy else { continue };
        let meant = lazy_strings(tree, budget)?;
        let Some(overrun) = first_overrun(survey, id, &meant, budget)? else { continue };

        let stop = (1..overrun.units.len()).rev().map(|end| &overrun.units[..end]).find(|part| {
            meant.graph.accepts(
                part.iter().fold(meant.graph.start(), |state, &unit| meant.step(state, unit)),
            )
        });
        let stop = stop.map(|part| {
            format!(", and does not stop after {}", Example::of(part, grammar.encoding))
        });
        let message = format!(
            "{} has a lazy repeat, but the longest match wins: it takes all of {}{}",
            survey.describe(id),
            survey.show(&overrun),
            stop.unwrap_or_default()
        );
        let is_cured = pattern.followed_by.is_some()
            || automaton::shortest_matches(grammar, id, budget)? == meant;
        let help = match grammar.host {
            ScannerHost::Regeq if is_cured => {
                "`shortest = true` ends the token at the first place where the pattern matches"
            }
            ScannerHost::Regeq => {
                "keep the repeat from passing what follows it; `shortest = true` would end the token sooner than it was meant to"
            }
            _ => {
                "keep the repeat from passing what follows it; a TOML grammar has `shortest = true` for this"
            }
        };
        let finding = survey.finding(FindingKind::Lazy, [id], overrun.place(), message);
        findings.push(Finding { help: Some(help.to_owned()), ..finding });
    }
    Ok(findings)
}

/// The first match that `rule` wins and whose token is not among the strings that were `meant`.
fn first_overrun(
    survey: &Survey,
    rule: RuleId,
    meant: &Dfa,
    budget: &Budget,
) -> Result<Option<Sighting>> {
    const WINS: Tag = Tag::new(0);
    const OTHER: Tag = Tag::new(1);
    let grammar = survey.grammar;
    let mut overlay = Overlay::default();
    let pattern = grammar.rule(rule).pattern.as_ref();
    let meant_start = match pattern.and_then(|pattern| pattern.followed_by.as_ref()) {
        Some(context) => overlay.add_followed_by(meant, context, OTHER, budget)?,
        None => overlay.add(meant, &meant.graph.starts, Markers::Kept, |_| OTHER)[0],
    };
    let needs_line_start = pattern.is_some_and(|pattern| pattern.line_start);
    let modes = &grammar.rule(rule).modes;
    let roots: Vec<_> = modes
        .iter()
        .map(|mode| survey.dfa.graph.starts[mode.start_index(needs_line_start)])
        .collect();
    let retag = |tag| if survey.gets_turn(rule, tag) { WINS } else { OTHER };
    for root in overlay.add(&survey.dfa, &roots, Markers::Kept, retag) {
        overlay.start_at([root, meant_start]);
    }
    let overruns = overlay.minimal(|tags| (tags == [WINS]).then_some(Tag::ACCEPT), budget)?;
    let sightings = modes.iter().zip(&overruns.graph.starts).filter_map(|(&mode, &start)| {
        let strings = FirstStrings::new(&overruns, &[start]);
        let state = strings.order.iter().copied().find(|&state| overruns.graph.accepts(state))?;
        Some(Sighting { mode, needs_line_start, units: strings.units(state), state })
    });
    Ok(sightings.min_by_key(|sighting| witness_key(&sighting.units)))
}
