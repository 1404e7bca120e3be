//! What is almost surely a mistake.

use super::finding::{Finding, FindingKind, Severity};
use super::survey::{Sighting, Survey};
use crate::base::prose::list;
use crate::lexer::automaton;
use crate::lexer::grammar::ScannerHost;
use crate::lexer::ids::{ModeId, RuleId};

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
    let never_winning =
        rules.filter(|(id, rule)| rule.pattern.is_some() && wins[id.index()].is_none());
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
    let nullable =
        rules.filter(|(_, r)| r.pattern.as_ref().is_some_and(|p| p.token.always_matches_empty()));
    let findings = nullable.map(|(id, rule)| {
        let may_take_nothing = automaton::lets_token_be_empty(rule);
        let consequence = match may_take_nothing {
            true => " before its trailing context, and flex then scans the same text again",
            false => ", which never counts as a token",
        };
        let message = format!("{} matches \"\"{consequence}", survey.describe(id));
        let mut finding =
            survey.finding(FindingKind::EmptyMatch, [id], (rule.modes[0], Some(&[])), message);
        // flex's default rule takes a byte, and so beats the empty match.
        if matches!(survey.grammar.host, ScannerHost::Flex { .. }) && !may_take_nothing {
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
