//! Input that no rule takes.

use super::finding::{Finding, FindingKind};
use super::survey::Survey;
use crate::base::charset::{CharSet, CodePoint, INPUT_END};
use crate::base::class_name::ClassNamer;
use crate::base::error::Result;
use crate::base::graph::StateId;
use crate::base::limits::Budget;
use crate::base::severity::Severity;
use crate::dfa::Dfa;
use crate::lexer::example::{Example, FirstStrings};
use crate::lexer::grammar::{Encoding, ScannerHost};

/// For each mode, the characters with which no match begins.
pub(super) fn gaps(survey: &Survey, budget: &Budget) -> Result<Vec<Finding>> {
    const LONGEST_CLASS_SHOWN: usize = 60;
    let (dfa, encoding) = (&survey.dfa, survey.grammar.encoding);
    let mut namer = ClassNamer::default();
    let mut findings = Vec::new();
    for mode in survey.grammar.mode_ids() {
        let gap = unread(dfa, dfa.graph.starts[mode.start_index(false)], &encoding.universe());
        let Some(first) = gap.first() else { continue };
        let class = namer.label(&gap, budget)?;
        let is_legible =
            class.len() <= LONGEST_CLASS_SHOWN && (encoding == Encoding::Text || class.is_ascii());
        let unit = if encoding == Encoding::Text { "character" } else { "byte" };
        let others = match gap.len() - 1 {
            0 => String::new(),
            _ if is_legible && gap != CharSet::ALL => format!(", nor with any {unit} of {class}"),
            1 => format!(", nor with 1 other {unit}"),
            count => format!(", nor with {count} other {unit}s"),
        };
        let example = Example::of(&[first], encoding);
        let message = format!("no rule{} begins with {example}{others}", survey.in_mode(mode));
        findings.push(survey.finding(FindingKind::Gap, [], (mode, Some(&[first])), message));
    }
    Ok(findings)
}

/// For each mode, the shortest input at whose start no rule matches.
///
/// There is one exactly if some character alone is no match, which is also when `flex -s` warns.
/// Where a gap shows it, it is reported again only if the scanner dies of it.
pub(super) fn unmatched(survey: &Survey, budget: &Budget) -> Result<Vec<Finding>> {
    let (dfa, grammar) = (&survey.dfa, survey.grammar);
    let jams_on = match &grammar.host {
        ScannerHost::Flex { jams_on } => jams_on.as_ref(),
        _ => None,
    };
    let universe = jams_on.cloned().unwrap_or(grammar.encoding.universe());
    let show = |units: &[CodePoint]| Example::of(units, grammar.encoding);
    let mut findings = Vec::new();
    for mode in grammar.mode_ids() {
        let start = dfa.graph.starts[mode.start_index(false)];
        budget.spend(dfa.graph.edge_count())?;
        let strings = FirstStrings::entering(dfa, &[start], |state| !dfa.graph.accepts(state));
        let hopeless = strings.order.iter().find_map(|&state| {
            let last = unread(dfa, state, &universe).first()?;
            Some([strings.units(state), vec![last]].concat())
        });
        let hopeless = hopeless
            .or_else(|| universe.first().filter(|_| start == StateId::DEAD).map(|unit| vec![unit]));
        let unfinished = dfa.graph.edges(start).iter().find(|edge| {
            [edge.to, dfa.step(edge.to, INPUT_END)].iter().all(|&state| !dfa.graph.accepts(state))
        });
        let unfinished =
            unfinished.and_then(|edge| dfa.class(edge.label).first()).map(|unit| vec![unit]);
        let (example, place) = match (hopeless, unfinished) {
            (Some(text), _) if text.len() == 1 && jams_on.is_none() => continue,
            (Some(text), Some(last)) if text.len() > 1 => {
                let place = format!("the start of {}, nor at a last {}", show(&text), show(&last));
                (text, place)
            }
            (Some(text), _) => (text.clone(), format!("the start of {}", show(&text))),
            (None, Some(last)) => {
                (last.clone(), format!("{} if the input ends there", show(&last)))
            }
            (None, None) => continue,
        };
        let has_line_rules = start != dfa.graph.starts[mode.start_index(true)];
        let line = if has_line_rules { ", within a line" } else { "" };
        let fate =
            if jams_on.is_some() { "; under nodefault, flex's scanner dies there" } else { "" };
        let message = format!("no rule{} matches at {place}{line}{fate}", survey.in_mode(mode));
        let mut finding =
            survey.finding(FindingKind::Unmatched, [], (mode, Some(&example)), message);
        let begun = survey.next_winners(&[dfa.step(start, example[0])], budget)?;
        finding.excerpts.extend(begun.first().and_then(|&rule| grammar.rule(rule).written.clone()));
        if jams_on.is_some() {
            finding.severity = Severity::Warning;
        }
        findings.push(finding);
    }
    Ok(findings)
}

/// What `state` has no edge for.
fn unread(dfa: &Dfa, state: StateId, universe: &CharSet) -> CharSet {
    let read = dfa.graph.edges(state).iter().map(|edge| dfa.class(edge.label));
    universe.difference(&CharSet::union_of(read))
}
