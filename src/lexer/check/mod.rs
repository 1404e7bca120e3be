//! Finds a grammar's mistakes and surprises, each with the shortest input that shows it.

mod finding;
mod holes;
mod lazy;
mod notes;
mod survey;
mod warnings;

pub use self::finding::{Backup, Finding, FindingKind, Findings, RuleMention};
use self::survey::Survey;
use super::grammar::Grammar;
use crate::base::error::Result;

pub(crate) fn check(grammar: &Grammar) -> Result<Findings> {
    let budget = &grammar.allowance.start();
    let survey = Survey::new(grammar, budget)?;
    let mut findings = warnings::shadowed(&survey);
    findings.extend(warnings::shadowed_ends(&survey));
    findings.extend(warnings::empty_matches(&survey));
    findings.extend(warnings::unreachable_modes(&survey));
    findings.extend(lazy::lazy_repeats(&survey, budget)?);
    findings.extend(warnings::ties(&survey));
    findings.extend(notes::recursive_rules(&survey));
    findings.extend(notes::overlaps(&survey));
    findings.extend(holes::gaps(&survey, budget)?);
    findings.extend(holes::unmatched(&survey, budget)?);
    findings.extend(notes::backtracks(&survey, budget)?);
    Ok(Findings::new(findings))
}
