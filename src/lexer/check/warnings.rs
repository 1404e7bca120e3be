//! What is almost surely a mistake.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::finding::{Finding, FindingKind};
use super::survey::{Sighting, Survey};
use crate::base::prose::list;
use crate::base::severity::Severity;
use crate::lexer::automaton;
use crate::lexer::grammar::{Fidelity, ScannerHost, TokenRule};
use crate::lexer::ids::{ModeId, RuleId};
use crate::lexer::modes::ModeChange;
use crate::lexer::source::Excerpt;

/// For each rule, the first string on which it gets a turn.
fn first_wins<'s>(survey: &'s Survey) -> Vec<Option<&'s Sighting>> {
    let mut wins = vec![None; survey.grammar.rules.len()];
    for contest in &survey.contests {
        for rule in survey.winners(contest.state) {
            wins[rule.index()].get_or_insert(contest);
        }
    }
    wins
}

/// Rules that win in none of their modes.
pub(super) fn shadowed(survey: &Survey) -> Vec<Finding> {
    let mut losses = vec![Vec::new(); survey.grammar.rules.len()];
    for contest in &survey.contests {
        let (winners, losers) = survey.winners_and_losers(contest.state);
        let Some(&taker) = winners.last() else { continue };
        for rule in losers {
            losses[rule.index()].push((taker, contest));
        }
    }
    let wins = first_wins(survey);
    let rules = survey.grammar.numbered_rules();
    // A rule of the file may have become several, and wins if one of them does.
    let written = |rule: &TokenRule| rule.written.as_ref().map(Excerpt::key);
    let winning: FxHashSet<_> = rules
        .clone()
        .filter(|(id, _)| wins[id.index()].is_some())
        .filter_map(|(_, rule)| written(rule))
        .collect();
    let never_winning = rules.filter(|(id, rule)| {
        rule.pattern.is_some()
            && wins[id.index()].is_none()
            && written(rule).is_none_or(|key| !winning.contains(&key))
    });
    // To lose a tie is a fault of its own.
    let never_winning = never_winning
        .filter(|&(id, _)| losses[id.index()].iter().all(|&(taker, _)| !survey.is_tie(taker, id)));
    let never_winning = never_winning.unique_by(|&(id, rule)| written(rule).ok_or(id));
    let findings = never_winning.map(|(id, rule)| {
        let takers = losses[id.index()].iter().map(|&(taker, _)| taker);
        let (place, reason) = match losses[id.index()].first() {
            None => ((rule.modes[0], None), "it matches no text".to_owned()),
            Some((_, first)) => {
                let takers = list(takers.clone().map(|taker| survey.describe(taker)));
                (
                    first.place(),
                    format!("all it matches goes to {takers}, such as {}", survey.show(first)),
                )
            }
        };
        let message = format!("{} can never win: {reason}", survey.describe(id));
        survey.finding(FindingKind::Shadowed, [id].into_iter().chain(takers), place, message)
    });
    findings.collect()
}

/// Rules for the end of the input that have an earlier one in each of their modes.
pub(super) fn shadowed_ends(survey: &Survey) -> Vec<Finding> {
    let mut first_in_mode = vec![None; survey.grammar.modes.len()];
    let mut findings = Vec::new();
    for (id, rule) in survey.grammar.numbered_rules().filter(|(_, rule)| rule.pattern.is_none()) {
        let takers: Vec<RuleId> =
            rule.modes.iter().map(|&mode| *first_in_mode[mode.index()].get_or_insert(id)).collect();
        if !takers.contains(&id) {
            let names = list(takers.iter().map(|&taker| survey.describe(taker)));
            let message = format!(
                "{} can never win: the end of the input goes to {names}",
                survey.describe(id)
            );
            findings.push(survey.finding(
                FindingKind::Shadowed,
                [id].into_iter().chain(takers),
                (rule.modes[0], None),
                message,
            ));
        }
    }
    findings
}

pub(super) fn empty_matches(survey: &Survey) -> Vec<Finding> {
    let rules = survey.grammar.numbered_rules();
    let nullable = rules.filter(|(_, r)| {
        r.fidelity() == Fidelity::Exact
            && r.pattern.as_ref().is_some_and(|p| p.token.always_matches_empty())
    });
    let findings = nullable.map(|(id, rule)| {
        let may_take_nothing = automaton::lets_token_be_empty(rule);
        let consequence = match survey.grammar.host {
            _ if may_take_nothing => {
                " before its trailing context, and flex then scans the same text again"
            }
            ScannerHost::Logos => ", which logos rejects",
            ScannerHost::Antlr if rule.change == ModeChange::Stay => {
                ", and where no other rule matches, ANTLR's lexer does so for ever"
            }
            ScannerHost::Antlr => ", and so changes the mode where no other rule matches",
            _ => ", which never counts as a token",
        };
        let message = format!("{} matches \"\"{consequence}", survey.describe(id));
        let mut finding =
            survey.finding(FindingKind::EmptyMatch, [id], (rule.modes[0], Some(&[])), message);
        let is_harmless = match survey.grammar.host {
            // flex's default rule takes a byte, and so beats the empty match.
            ScannerHost::Flex { .. } => !may_take_nothing,
            ScannerHost::Antlr => rule.change != ModeChange::Stay,
            _ => false,
        };
        if is_harmless {
            finding.severity = Severity::Note;
        }
        finding
    });
    findings.collect()
}

/// Modes that no winning rule of a reachable mode leads to. A pop only returns to one of those.
pub(super) fn unreachable_modes(survey: &Survey) -> Vec<Finding> {
    let grammar = survey.grammar;
    let mut active_rules = vec![Vec::new(); grammar.modes.len()];
    for contest in &survey.contests {
        active_rules[contest.mode.index()].extend(survey.winners(contest.state));
    }
    for (id, rule) in grammar.numbered_rules().filter(|(_, rule)| rule.pattern.is_none()) {
        for mode in &rule.modes {
            active_rules[mode.index()].push(id);
        }
    }
    let mut is_reached = vec![false; grammar.modes.len()];
    let entered = grammar
        .mode_ids()
        .filter(|&m| m == ModeId::MAIN || grammar.modes[m.index()].is_entered_by_code);
    let mut pending: Vec<_> = entered.collect();
    while let Some(mode) = pending.pop() {
        if !is_reached[mode.index()] {
            is_reached[mode.index()] = true;
            for rule in active_rules[mode.index()].iter().map(|&rule| grammar.rule(rule)) {
                pending.extend(rule.change.target());
                pending.extend(rule.unknown.iter().flat_map(|unknown| &unknown.may_enter));
            }
        }
    }

    let findings = grammar.mode_ids().filter(|&mode| !is_reached[mode.index()]).map(|mode| {
        let rules = || grammar.numbered_rules().map(|(id, _)| id);
        let entries = rules().filter(|&rule| grammar.rule(rule).change.target() == Some(&mode));
        let reason = match list(entries.map(|rule| survey.describe(rule))) {
            entries if entries.is_empty() => "no rule leads to it".to_owned(),
            entries => format!("only {entries} would lead to it, and no input gets that far"),
        };
        let first_token = survey.contests.iter().find(|contest| contest.mode == mode);
        survey.finding(
            FindingKind::UnreachableMode,
            rules().filter(|&rule| grammar.rule(rule).modes.contains(&mode)),
            first_token.map_or((mode, None), Sighting::place),
            format!("mode {} is never entered: {reason}", grammar.mode_name(mode)),
        )
    });
    findings.collect()
}

/// Rules of logos that are the best for some string with the same priority.
pub(super) fn ties(survey: &Survey) -> Vec<Finding> {
    let grammar = survey.grammar;
    let ties = survey.contests.iter().flat_map(|contest| {
        let (winners, losers) = survey.winners_and_losers(contest.state);
        let rival = move |loser: RuleId| {
            survey
                .is_tie(*winners.last()?, loser)
                .then(|| (winners[winners.len() - 1], loser, contest))
        };
        losers.into_iter().filter_map(rival)
    });
    let findings =
        ties.unique_by(|&(winner, loser, _)| (winner, loser)).map(|(winner, loser, contest)| {
            let message = format!(
                "{} and {} both match {} with the priority {}, which logos rejects",
                survey.describe(winner),
                survey.describe(loser),
                survey.show(contest),
                grammar.rule(winner).priority.unwrap_or_default(),
            );
            let finding =
                survey.finding(FindingKind::Overlap, [winner, loser], contest.place(), message);
            Finding {
                severity: Severity::Warning,
                help: Some(
                    "give one of them a higher `priority`; these are the priorities of logos 0.16"
                        .to_owned(),
                ),
                ..finding
            }
        });
    findings.collect()
}
