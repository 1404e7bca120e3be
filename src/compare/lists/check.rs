//! Which rules of a list can win, and on what.

use itertools::Itertools;

use super::branches::{BranchSurvey, Cause, DeadBranch};
use super::findings::{ListCheck, ListFinding, ListFindingKind, Reach};
use super::refine::{FreeText, Passing, Rivals, Takers};
use super::rule::{ListRule, RuleId};
use super::table::{RuleIndex, RuleTable};
use crate::base::error::{Error, Result};
use crate::base::escape::quoted;
use crate::base::markup::Markup::{self, Plain};
use crate::base::placed::PlacedText;
use crate::base::prose::clipped;

/// So much of a branch or of a match is quoted in a message.
const WIDEST_QUOTE: usize = 60;

/// The work on one rule.
struct RuleCheck<'a> {
    rules: &'a [ListRule],
    rule: &'a ListRule,
    rivals: Rivals<'a>,
    example: Option<PlacedText>,
    undecided: Vec<RuleIndex>,
    findings: Vec<ListFinding>,
}

/// The rows of `table` are `rules`, and `origin` names their file.
pub(crate) fn check(
    rules: &[ListRule],
    table: &RuleTable,
    origin: Option<&str>,
) -> Result<ListCheck> {
    let rows = (0..rules.len()).collect_vec();
    let results = table.settings.workers.map(rules.len(), |row| {
        let budget = &table.settings.allowance.start();
        let rivals = Rivals { table, rows: &rows[..row], budget };
        let (undecided, findings) = Default::default();
        RuleCheck { rules, rule: &rules[row], rivals, example: None, undecided, findings }.run()
    });
    let (reaches, findings): (Vec<_>, Vec<_>) =
        results.into_iter().process_results(|results| results.unzip())?;
    let mut findings: Vec<ListFinding> = findings.into_iter().flatten().collect();
    let dependents = reaches
        .iter()
        .flat_map(|reach: &Reach| reach.rests_on.iter().map(|id| (id, reach.rule.id())));
    let dependents = dependents.into_group_map();
    for finding in &mut findings {
        finding.origin = origin.map(str::to_owned);
        if finding.kind == ListFindingKind::Undecided
            && let Some(ids) = dependents.get(&finding.rules[0].id())
        {
            let rules = Markup::finished(&RuleId::listed(ids, Plain));
            finding.help.push(format!("it may take the texts that were found to reach {rules}"));
        }
    }
    Ok(ListCheck { findings, rules: reaches, notes: table.notes() })
}

impl RuleCheck<'_> {
    fn run(mut self) -> Result<(Reach, Vec<ListFinding>)> {
        if let Err(error) = self.reach() {
            self.add_undecided(format!("{} is undecided", self.rule.name(Plain)), error)?;
        }
        if self.example.is_some() {
            let mut survey = BranchSurvey::new(self.rivals);
            let outcome = survey.run(self.rule.index);
            self.undecided.extend(survey.undecided);
            survey.dead.into_iter().for_each(|branch| self.add_dead(branch));
            if let Err(error) = outcome {
                let message =
                    format!("{} can win, but its branches are undecided", self.rule.name(Plain));
                self.add_undecided(message, error)?;
            }
        }
        let rests_on =
            self.undecided.iter().sorted().dedup().map(|&row| self.rules[row].id()).collect();
        Ok((Reach { rule: self.rule.clone(), example: self.example, rests_on }, self.findings))
    }

    fn reach(&mut self) -> Result<()> {
        let rivals = self.rivals;
        let own = [rivals.table.nfa(self.rule.index, rivals.budget)?];
        let search = rivals.search_in(&own);
        let name = self.rule.name(Plain);
        match rivals.refine(&[], &search)? {
            Passing::Passes(FreeText { text, undecided }) => {
                (self.example, self.undecided) = (Some(text), undecided)
            }
            Passing::Taken(brought) => self.findings.push(match brought.first() {
                None => {
                    self.finding(ListFindingKind::NeverMatches, format!("{name} matches nothing"))
                }
                Some((_, text)) => {
                    let takers = rivals.fewest(&brought, &search)?;
                    let (who, shown) = (self.who_takes(&takers), Plain.example(text));
                    let message =
                        format!("{name} can never win: {who} all that it matches, such as {shown}");
                    let finding = self.finding(ListFindingKind::Shadowed, message);
                    self.with_takers(
                        ListFinding { example: Some(text.clone()), ..finding },
                        &takers,
                    )
                }
            }),
        }
        Ok(())
    }

    fn add_dead(&mut self, DeadBranch { span, cause, takers }: DeadBranch) {
        let branch = match &self.rule.pattern[span.clone()] {
            "" => "the empty branch".to_owned(),
            text => format!("the branch {}", Plain.code(clipped(text, WIDEST_QUOTE))),
        };
        let (reason, example) = match cause {
            Cause::NeverMatches => ("no match can pass through it".to_owned(), None),
            Cause::EarlierRules(text) => {
                let (who, shown) = (self.who_takes(&takers), Plain.example(&text));
                (format!("{who} all that would come to it, such as {shown}"), Some(text))
            }
            Cause::OtherWay(text, taken) => {
                let mut reason = match Plain.example(&text) {
                    shown if taken == text.rest() => format!("{shown} is matched without it"),
                    shown => {
                        format!("{shown} is taken as {}", clipped(&quoted(&taken), WIDEST_QUOTE))
                    }
                };
                if !takers.rows.is_empty() {
                    reason += &format!(", and {} all that would need it", self.who_takes(&takers));
                }
                (reason, Some(text))
            }
        };
        let message = format!("{branch} of {} is never taken: {reason}", self.rule.name(Plain));
        let finding = self.finding(ListFindingKind::DeadBranch, message);
        self.findings
            .push(self.with_takers(ListFinding { span: Some(span), example, ..finding }, &takers));
    }

    fn add_undecided(&mut self, what: String, error: Error) -> Result<()> {
        let error = self.rivals.table.reason(error)?;
        let finding =
            self.finding(ListFindingKind::Undecided, format!("{what}: {}", error.message()));
        let (span, help) = (error.span(), error.help().map(str::to_owned).collect());
        self.findings.push(ListFinding { span, help, error: Some(error), ..finding });
        Ok(())
    }

    fn finding(&self, kind: ListFindingKind, message: String) -> ListFinding {
        ListFinding::new(kind, self.rule, Markup::finished(&message))
    }

    fn with_takers(&self, mut finding: ListFinding, takers: &Takers) -> ListFinding {
        finding.rules.extend(takers.rows.iter().map(|&row| self.rules[row].clone()));
        if takers.may_have_spare {
            finding.help.push(
                "a limit was reached before it was known that each of those rules is needed".into(),
            );
        }
        finding
    }

    /// As "rule 2 takes".
    fn who_takes(&self, takers: &Takers) -> String {
        let ids = takers.rows.iter().map(|&row| self.rules[row].id()).collect_vec();
        format!(
            "{} {}",
            RuleId::listed(&ids, Plain),
            if ids.len() == 1 { "takes" } else { "together take" }
        )
    }
}
