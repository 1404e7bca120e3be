//! The inputs that two lists send to different rules.
//!
//! An input goes between two winners if both match it and no rule before either does. That is
//! impossible where one of them stands before the other in that other's list, so of all pairs only
//! those with an edited or a moved rule need a search.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::changes::{ListChange, ListDiff, Undecided};
use super::pairing::RulePartners;
use super::refine::{FreeText, Passing, Rivals};
use super::rule::{ListRule, RuleId};
use super::table::{ListSettings, RuleIndex, RuleTable};
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::base::markup::Markup;
use crate::base::note::{Note, NoteKind};
use crate::compare::matches::pairs::GroupPairing;
use crate::compare::matches::{Match, Sameness, first_difference};
use crate::nfa::Nfa;
use crate::nfa::ordered::{Tracing, traced_groups};
use crate::syntax::tree::GroupNumber;

const OLD: usize = 0;
const NEW: usize = 1;

/// The index of a winner in each list. One past the last rule stands for no rule.
type Winners = [usize; 2];

/// A rule, as its side and its index there.
type SidedRule = (usize, usize);

/// One list. Rules that are written alike, in either list, have one row.
struct ListSide<'a> {
    rules: &'a [ListRule],
    rows: Vec<RuleIndex>,
    /// For each row, the index of its first rule here, or else the number of rules.
    first: Vec<usize>,
    partners: Vec<Option<usize>>,
}

struct ListComparison<'a> {
    sides: [ListSide<'a>; 2],
    table: RuleTable,
    same: Sameness,
}

/// What came of the pairs that one rule answers for.
#[derive(Default)]
struct Share {
    changes: Vec<ListChange>,
    failures: Vec<(SidedRule, Error)>,
}

pub(crate) fn diff(
    lists: [&[ListRule]; 2],
    same: Sameness,
    settings: &ListSettings,
) -> Result<ListDiff> {
    let comparison = ListComparison::new(lists, same, settings);
    let rules = [OLD, NEW]
        .iter()
        .flat_map(|&side| (0..lists[side].len()).map(move |index| (side, index)))
        .collect_vec();
    let mut falls =
        settings.workers.map(rules.len(), |task| comparison.may_fall_behind(rules[task]));
    let may_fall = [falls.drain(..lists[OLD].len()).collect_vec(), falls];
    let shares = settings.workers.map(rules.len(), |task| comparison.share(rules[task], &may_fall));

    let (mut changes, mut failures) = (Vec::new(), Vec::new());
    for share in shares {
        changes.extend(share.changes);
        failures.extend(share.failures);
    }
    let index = |rule: &Option<ListRule>| rule.as_ref().map_or(usize::MAX, ListRule::index);
    changes.sort_by_key(|change| (index(&change.old), index(&change.new)));
    let mut undecided = Vec::new();
    for ((side, index), error) in failures {
        let error = comparison.table.reason(error)?;
        undecided.push(Undecided { rule: lists[side][index].clone(), is_new: side == NEW, error });
    }
    undecided.sort_by_key(|entry| (entry.is_new, entry.rule.index));
    undecided.dedup_by_key(|entry| (entry.is_new, entry.rule.index));
    let notes = comparison.table.notes().into_iter().chain(comparison.renamings()).collect();
    Ok(ListDiff { changes, undecided, notes })
}

impl<'a> ListComparison<'a> {
    fn new(lists: [&'a [ListRule]; 2], same: Sameness, settings: &ListSettings) -> Self {
        let mut distinct = IndexMap::with_hasher(FxBuildHasher);
        let mut row_of = |rule: &'a ListRule| {
            let entry = distinct.entry((&rule.pattern, &rule.flags, rule.syntax, rule.is_raw));
            let row = entry.index();
            entry.or_insert(rule);
            row
        };
        let mut rows = lists.map(|rules| rules.iter().map(&mut row_of).collect_vec());
        let RulePartners(mut partners) = RulePartners::new(lists);
        let sides = [OLD, NEW].map(|side| {
            let (rules, rows) = (lists[side], std::mem::take(&mut rows[side]));
            let mut first = vec![rules.len(); distinct.len()];
            rows.iter().enumerate().rev().for_each(|(index, &row)| first[row] = index);
            ListSide { rules, rows, first, partners: std::mem::take(&mut partners[side]) }
        });
        Self { sides, table: RuleTable::new(&distinct.into_values().collect_vec(), settings), same }
    }

    fn row(&self, (side, index): SidedRule) -> Option<RuleIndex> {
        self.sides[side].rows.get(index).copied()
    }

    /// Whether the other list has no rule that is written as this one is.
    fn is_edited(&self, rule @ (side, _): SidedRule) -> bool {
        let other = &self.sides[1 - side];
        self.row(rule).is_some_and(|row| other.first[row] == other.rules.len())
    }

    /// The rows before either winner, each once.
    fn rows_before(&self, [old, new]: Winners) -> Vec<RuleIndex> {
        let [old_side, new_side] = &self.sides;
        let only_new = new_side.rows[..new].iter().filter(|&&row| old_side.first[row] >= old);
        old_side.rows[..old].iter().chain(only_new).copied().collect()
    }

    /// False if all that an edited rule wins is known to go, in the other list, to its partner or
    /// to an earlier rule. That one search spares one for each later rule.
    fn may_fall_behind(&self, rule @ (side, index): SidedRule) -> bool {
        let (Some(partner), true) = (self.sides[side].partners[index], self.is_edited(rule)) else {
            return true;
        };
        let rows = &self.rows_before(sided(side, index, partner + 1));
        let rivals =
            Rivals { table: &self.table, rows, budget: &self.table.settings.allowance.start() };
        let Ok(own) = self.table.nfa(self.sides[side].rows[index], rivals.budget) else {
            return true;
        };
        let outcome =
            rivals.refine(&[self.sides[1 - side].rows[partner]], &rivals.search_in(&[own]));
        !matches!(outcome, Ok(Passing::Taken(_)))
    }

    /// Whether the order of the rules leaves it open that an input has these winners.
    fn is_open(&self, winners: Winners, may_fall: &[Vec<bool>; 2]) -> bool {
        [OLD, NEW].into_iter().all(|side| {
            let (index, other) = (winners[side], winners[1 - side]);
            let Some(row) = self.row((side, index)) else { return true };
            (0..2).all(|side| self.sides[side].first[row] >= winners[side])
                && (may_fall[side][index] || Some(other) <= self.sides[side].partners[index])
        })
    }

    /// The rule against whose limits a pair's search counts: an edited one, if there is one.
    fn answerable(&self, [old, new]: Winners) -> SidedRule {
        let is_new = self.row((OLD, old)).is_none()
            || self.is_edited((NEW, new)) && !self.is_edited((OLD, old));
        if is_new { (NEW, new) } else { (OLD, old) }
    }

    fn share(&self, rule @ (side, index): SidedRule, may_fall: &[Vec<bool>; 2]) -> Share {
        let budget = &self.table.settings.allowance.start();
        let mut share = Share::default();
        let last = self.sides[1 - side].first[self.sides[side].rows[index]];
        // What goes to no rule tells the most, so it comes first in case time runs out.
        for winners in [last].into_iter().chain(0..last).map(|other| sided(side, index, other)) {
            if self.is_open(winners, may_fall)
                && self.answerable(winners) == rule
                && let Err(error) = self.examine(winners, budget, &mut share)
            {
                let is_unusable = |&rule: &SidedRule| {
                    self.row(rule).is_some_and(|row| self.table.nfa(row, budget).is_err())
                };
                let culprit =
                    [(OLD, winners[OLD]), (NEW, winners[NEW])].into_iter().find(is_unusable);
                share.failures.push((culprit.unwrap_or(rule), error));
            }
        }
        share
    }

    fn examine(&self, winners: Winners, budget: &Budget, share: &mut Share) -> Result<()> {
        let rules = [OLD, NEW].map(|side| self.sides[side].rules.get(winners[side]));
        let is_pair = self.sides[OLD].partners.get(winners[OLD]) == Some(&Some(winners[NEW]));
        let is_same = match rules.map(|rule| rule.and_then(|rule| rule.result.as_ref())) {
            [None, None] => is_pair,
            [old, new] => old == new,
        };
        let own = [OLD, NEW]
            .iter()
            .filter_map(|&side| self.row((side, winners[side])))
            .dedup()
            .collect_vec();
        let compared = match *own {
            [old, new] if is_same && self.same != Sameness::Strings => Some([old, new]),
            _ if is_same => return Ok(()),
            _ => None,
        };
        let nfas: Vec<_> = own.iter().map(|&row| self.table.nfa(row, budget)).try_collect()?;
        budget.spend(1)?;
        let rivals = Rivals { table: &self.table, rows: &self.rows_before(winners), budget };
        let known = self.earlier_partners(winners);
        let Passing::Passes(first) = rivals.refine(&known, &rivals.search_in(&nfas))? else {
            return Ok(());
        };
        let (FreeText { text: example, undecided }, found) = match compared {
            None => (first, None),
            Some(rows) => match self.other_match(rows, rivals, &known, first)? {
                Some((passage, found)) => (passage, Some(found)),
                None => return Ok(()),
            },
        };
        let mut rests_on = Vec::new();
        for row in undecided {
            let side = if self.sides[NEW].first[row] < winners[NEW] { NEW } else { OLD };
            let index = self.sides[side].first[row];
            rests_on.push(self.sides[side].rules[index].id());
            share
                .failures
                .extend(self.table.nfa(row, budget).err().map(|error| ((side, index), error)));
        }
        let [old, new] = rules.map(Option::<&ListRule>::cloned);
        let is_of_new = self.answerable(winners).0 == NEW;
        share.changes.push(ListChange { old, new, example, found, rests_on, is_pair, is_of_new });
        Ok(())
    }

    /// The winners' partners that the input has to get past. They are sure to matter.
    fn earlier_partners(&self, winners: Winners) -> Vec<RuleIndex> {
        let partner = |side: usize| {
            let partner = (*self.sides[side].partners.get(winners[side])?)?;
            (partner < winners[1 - side]).then(|| self.sides[1 - side].rows[partner])
        };
        [OLD, NEW].into_iter().filter_map(partner).collect()
    }

    /// The first text that gets to both rules and in which they find different things, with the two
    /// matches. `first` is the first that gets there.
    fn other_match(
        &self,
        rows: [RuleIndex; 2],
        rivals: Rivals,
        known: &[RuleIndex],
        first: FreeText,
    ) -> Result<Option<(FreeText, [Match; 2])>> {
        let (ListSettings { extent, universe, method, .. }, budget) =
            (&self.table.settings, rivals.budget);
        let trees = [&self.table.pattern(rows[OLD])?.tree, &self.table.pattern(rows[NEW])?.tree];
        let is_of_groups = self.same == Sameness::Groups;
        let pairing =
            if is_of_groups { GroupPairing::of_all(trees)? } else { GroupPairing::default() };
        let automaton = |side: usize| {
            let count = if is_of_groups { trees[side].group_names.len() as GroupNumber } else { 0 };
            let groups = &traced_groups(trees[side], *extent, 1..=count)?;
            self.table.ordered(rows[side], Tracing { groups, ..Tracing::default() }, budget)
        };
        let (sides, slots) = ([&automaton(OLD)?, &automaton(NEW)?], pairing.slots());
        let search =
            |avoided: &[&Nfa]| first_difference(sides, &slots, avoided, universe, *method, budget);
        // Every match shows a group that the other side lacks.
        let passage = match pairing.mismatch {
            Some(_) => first,
            None => match rivals.refine(known, &search)? {
                Passing::Passes(passage) => passage,
                Passing::Taken(_) => return Ok(None),
            },
        };
        let found = |side: usize| -> Result<Match> {
            let found = Match::all_in(&passage.text, sides[side], budget)?
                .pop()
                .expect("both rules match the text");
            Ok(if is_of_groups { found } else { found.without_groups() })
        };
        let found = [found(OLD)?, found(NEW)?];
        Ok(Some((passage, found)))
    }

    /// Says which rules count as the same though their ids differ.
    fn renamings(&self) -> Vec<Note> {
        let [old, new] = &self.sides;
        let note = |(rule, partner): (&ListRule, &Option<usize>)| {
            let ids = [rule.own_id.as_ref()?, new.rules[(*partner)?].own_id.as_ref()?];
            let [before, after] = ids.map(|id: &RuleId| Markup::finished(&id.shown(Markup::Plain)));
            let message = format!("rule {before} is now called {after}, which counts as no change");
            (ids[0] != ids[1]).then(|| Note::new(NoteKind::Renamed, message))
        };
        old.rules.iter().zip(&old.partners).filter_map(note).collect()
    }
}

/// The winners, given the one on `side` and the other one.
fn sided(side: usize, own: usize, other: usize) -> Winners {
    if side == OLD { [own, other] } else { [other, own] }
}
