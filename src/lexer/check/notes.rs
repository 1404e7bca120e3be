//! What is often meant, but worth knowing.

use indexmap::IndexMap;
use itertools::Itertools;

use super::finding::{Backup, Finding, FindingKind};
use super::survey::{Overshoot, Sighting, Survey};
use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::base::prose::list;
use crate::lexer::grammar::Fidelity;
use crate::lexer::ids::RuleId;

/// The rules that beat one kind, with the first string and the first rule on which they do.
struct Rivalry<'s> {
    first: &'s Sighting,
    winners: Vec<RuleId>,
    loser: RuleId,
}

/// One finding for each pair of kinds, but one for all the keywords that beat the same kind.
pub(super) fn overlaps(survey: &Survey) -> Vec<Finding> {
    let grammar = survey.grammar;
    let is_keyword =
        |rule: RuleId| grammar.rule(rule).pattern.as_ref().is_some_and(|p| p.token.is_bounded());
    let mut groups = IndexMap::<_, Rivalry>::new();
    for contest in &survey.contests {
        let (winners, losers) = survey.winners_and_losers(contest.state);
        let Some(winner) = winners.into_iter().find(|&winner| survey.is_exact(winner)) else {
            continue;
        };
        let is_rival = |&loser: &RuleId| {
            grammar.rule(loser).kind != grammar.rule(winner).kind
                && survey.is_exact(loser)
                && !survey.is_tie(winner, loser)
        };
        for loser in losers.into_iter().filter(is_rival) {
            let key = (
                grammar.rule(loser).kind,
                (!is_keyword(winner)).then_some(grammar.rule(winner).kind),
            );
            let new = Rivalry { first: contest, winners: Vec::new(), loser };
            groups.entry(key).or_insert(new).winners.push(winner);
        }
    }
    let findings = groups.into_values().map(|Rivalry { first, winners, loser }| {
        let winners =
            winners.into_iter().unique_by(|&winner| grammar.rule(winner).kind).collect_vec();
        let (names, verb) = match *winners {
            [winner] => (survey.describe(winner), "wins"),
            _ => (list(winners.iter().map(|&winner| survey.name(winner))), "win"),
        };
        let message =
            format!("{names} {verb} over {}, as on {}", survey.describe(loser), survey.show(first));
        survey.finding(
            FindingKind::Overlap,
            winners.into_iter().chain([loser]),
            first.place(),
            message,
        )
    });
    findings.collect()
}

/// For each kind, where the scanner reads on past a match of it without another one in hand.
pub(super) fn backtracks(survey: &Survey, budget: &Budget) -> Result<Vec<Finding>> {
    let graph = &survey.dfa.graph;
    let further = graph.longest_paths(&graph.reversed(), |state| !graph.accepts(state));
    let winner = |state| survey.winners(state)[0];
    let mut by_kind = IndexMap::<_, Vec<&Overshoot>>::new();
    for overshoot in
        survey.overshoots.iter().filter(|overshoot| survey.is_exact(winner(overshoot.from)))
    {
        let kind = survey.grammar.rule(winner(overshoot.from)).kind;
        by_kind.entry(kind).or_default().push(overshoot);
    }
    let mut findings = Vec::new();
    for overshoots in by_kind.into_values() {
        let (matched, first) = (winner(overshoots[0].from), &overshoots[0].beyond);
        let states = overshoots.iter().map(|overshoot| overshoot.beyond.state).collect_vec();
        let distance =
            states.iter().try_fold(0, |most, state| Some(further[state.index()]?.max(most)));
        let backup = distance.map_or(Backup::Unbounded, |further| Backup::AtMost(further + 1));
        let hoped_for = survey.next_winners(&states, budget)?;
        let names = list(hoped_for.iter().map(|&rule| survey.name(rule)));
        let longer = if names == survey.name(matched) {
            "a longer one".to_owned()
        } else {
            names.replace(" and ", " or ")
        };
        let how_far = match backup {
            Backup::AtMost(distance) => format!("by at most {distance}"),
            Backup::Unbounded => "without bound".to_owned(),
        };
        let message = format!(
            "after {}, {} may begin {longer}; if it does not, the scanner backs up {how_far}",
            survey.describe(matched),
            survey.show(first),
        );
        let rules = [matched].into_iter().chain(hoped_for);
        findings.push(Finding {
            backup: Some(backup),
            ..survey.finding(FindingKind::Backtrack, rules, first.place(), message)
        });
    }
    Ok(findings)
}

pub(super) fn recursive_rules(survey: &Survey) -> Vec<Finding> {
    let rules =
        survey.grammar.numbered_rules().filter(|(_, rule)| rule.fidelity() == Fidelity::Recursive);
    let findings = rules.map(|(id, rule)| {
        let message = format!(
            "{} is recursive and so not regular: no other rule is held to be hidden by it",
            survey.describe(id)
        );
        survey.finding(FindingKind::Recursive, [id], (rule.modes[0], None), message)
    });
    findings.collect()
}
