//! What a pattern's engine finds, and whether two find the same.

use std::ops::RangeInclusive;

use super::language::{Language, on_side};
use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::base::method::Method;
use crate::base::phrase::{Phrase, Setting};
use crate::base::placed::PlacedText;
use crate::compare::matches::first_difference;
use crate::compare::matches::pairs::{GroupPairing, SIDES};
use crate::compare::matches::verdict::{MatchDifference, reason_for};
use crate::compare::{GroupPairs, Match, MatchComparison};
use crate::dfa;
use crate::nfa::Extent;
use crate::nfa::ordered::{GroupUse, OrderedNfa, Tracing, group_uses, traced_groups};
use crate::syntax::tree::{GroupNumber, NodeKind};
use crate::syntax::{Pattern, Tree};

/// A pattern that an engine runs, and how that is called.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub(super) language: &'a Language,
    pub(super) tree: &'a Tree,
    pub(super) extent: Extent,
}

impl Language {
    /// The matches that the pattern's engine finds in `text`, without their groups: at most one,
    /// unless [`Options::global`](crate::Options::global) is set.
    ///
    /// ```
    /// let words = regeq::Options::new().global(true).parse(r"\w+")?;
    /// let found = words.find("to be")?;
    /// assert_eq!(found[1].whole().span(), 3..5);
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn find(&self, text: &str) -> Result<Vec<Match>> {
        self.call()?.find_without_groups(text, &self.allowance.start())
    }

    /// As [`find`](Self::find), with the groups of each match.
    pub fn captures(&self, text: &str) -> Result<Vec<Match>> {
        let call = self.call()?;
        let help = Phrase::new(|to| {
            format!("{} gives the matches alone", to.pick("Language::find", "--spans"))
        });
        let traced = call.tracing(call.all_groups()).map_err(|error| error.with_help(help))?;
        call.find(text, &traced, &self.allowance.start())
    }

    /// Whether the two patterns' engines find their matches at the same places in every text. The
    /// limits are those of `self`.
    ///
    /// ```
    /// let search = regeq::Options::new().search(true);
    /// let comparison = search.parse("dr|draft")?.compare_matches(&search.parse("draft|dr")?)?;
    /// assert_eq!(comparison.text(), Some("draft"));
    /// assert_eq!(comparison.left()[0].whole().as_str(), "dr");
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn compare_matches(&self, right: &Self) -> Result<MatchComparison> {
        compare_calls(self.calls(right)?, None, &self.allowance.start())
    }

    /// As [`compare_matches`](Self::compare_matches), and each group too must lie where the one of
    /// its number does, and the one of its name. A group or a name that only one side has is a
    /// difference.
    pub fn compare_groups(&self, right: &Self) -> Result<MatchComparison> {
        let calls = self.calls(right)?;
        for (side, call) in calls.into_iter().enumerate() {
            call.tracing(call.all_groups()).map_err(|error| untraceable_on(side, error))?;
        }
        compare_calls(
            calls,
            Some(&GroupPairing::of_all(calls.map(|call| call.tree))?),
            &self.allowance.start(),
        )
    }

    /// As [`compare_groups`](Self::compare_groups), for just those pairs of groups.
    ///
    /// ```
    /// let (old, new) = (regeq::Language::parse("a(b+)")?, regeq::Language::parse("(a)(bb*)")?);
    /// assert!(old.compare_group_pairs(&new, &"1=2".parse()?)?.is_same());
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn compare_group_pairs(&self, right: &Self, pairs: &GroupPairs) -> Result<MatchComparison> {
        let calls = self.calls(right)?;
        let pairing = GroupPairing::of_chosen(pairs, calls.map(|call| call.tree))?;
        compare_calls(calls, Some(&pairing), &self.allowance.start())
    }

    fn call(&self) -> Result<Call<'_>> {
        let what = match self.pattern() {
            Some((Pattern { tree, .. }, extent)) if tree.rules.is_some() => {
                return Ok(Call { language: self, tree, extent });
            }
            Some(_) => "textbook syntax",
            None => "an automaton",
        };
        Err(Error::unsupported(format!(
            "{what} has strings, but no engine that finds matches and groups"
        )))
    }

    pub(super) fn calls<'a>(&'a self, right: &'a Self) -> Result<[Call<'a>; 2]> {
        let calls = [
            self.call().map_err(|error| error.in_source(SIDES[0]))?,
            right.call().map_err(|error| error.in_source(SIDES[1]))?,
        ];
        if self.universe != right.universe {
            Err(Error::input("matches can be compared only over one alphabet"))
        } else if (calls[0].extent == Extent::Everywhere) != (calls[1].extent == Extent::Everywhere)
        {
            Err(Error::input(
                "all matches of one pattern cannot be compared with one match of another",
            ))
        } else {
            Ok(calls)
        }
    }
}

impl Call<'_> {
    fn all_groups(self) -> RangeInclusive<GroupNumber> {
        1..=self.tree.group_names.len() as GroupNumber
    }

    fn tracing(self, wanted: impl IntoIterator<Item = GroupNumber>) -> Result<Vec<bool>> {
        traced_groups(self.tree, self.extent, wanted)
    }

    /// For each group, whether it can be followed.
    pub(super) fn traceable(self) -> Vec<bool> {
        group_uses(self.tree, self.extent)
            .iter()
            .map(|group| matches!(group, GroupUse::Traceable))
            .collect()
    }

    pub(super) fn automaton(
        self,
        traced: &[bool],
        universe: &CharSet,
        budget: &Budget,
    ) -> Result<OrderedNfa> {
        OrderedNfa::new(
            self.tree,
            self.extent,
            Tracing { groups: traced, ..Tracing::default() },
            universe,
            dfa::toolkit(self.language.method, budget),
        )
    }

    fn find_without_groups(self, text: &str, budget: &Budget) -> Result<Vec<Match>> {
        Ok(self.find(text, &[], budget)?.into_iter().map(Match::without_groups).collect())
    }

    fn find(self, text: &str, traced: &[bool], budget: &Budget) -> Result<Vec<Match>> {
        // No group can hold any other character, which keeps back-references small.
        let universe = CharSet::of(text);
        if !universe.is_subset(&self.language.universe) {
            return Ok(Vec::new());
        }
        Match::all_in(
            &PlacedText::new(text, 0),
            &self.automaton(traced, &universe, budget)?,
            budget,
        )
    }
}

/// Without a `pairing`, groups are neither compared nor shown.
pub(super) fn compare_calls(
    calls: [Call; 2],
    pairing: Option<&GroupPairing>,
    budget: &Budget,
) -> Result<MatchComparison> {
    let is_of_groups = pairing.is_some();
    let no_groups = GroupPairing::default();
    let pairing = pairing.unwrap_or(&no_groups);
    let text = first_text(calls, pairing, budget)?;
    if text.is_none() && pairing.mismatch.is_none() {
        return Ok(MatchComparison { difference: None, is_of_groups });
    }
    let (mut found, mut unknown_groups) = ([vec![], vec![]], [vec![], vec![]]);
    for (side, call) in calls.into_iter().enumerate() {
        let Some(text) = &text else { break };
        if is_of_groups {
            let traced = call.traceable();
            found[side] = call.find(text, &traced, budget)?;
            unknown_groups[side] =
                (1..).zip(traced).filter(|group| !group.1).map(|group| group.0).collect();
        } else {
            found[side] = call.find_without_groups(text, budget)?;
        }
    }
    let reason = pairing.mismatch.clone().or_else(|| reason_for(&found, pairing));
    let reason = reason.expect("running the patterns on a witness shows the difference");
    Ok(MatchComparison {
        difference: Some(MatchDifference { reason, text, found, unknown_groups }),
        is_of_groups,
    })
}

pub(super) fn first_text(
    calls: [Call; 2],
    pairing: &GroupPairing,
    budget: &Budget,
) -> Result<Option<String>> {
    let [left, right] = calls.map(|call| call.language);
    let traced = |side: usize| {
        let numbers = pairing.pairs.iter().map(|pair| pair.numbers[side]);
        calls[side].tracing(numbers).map_err(|error| untraceable_on(side, error))
    };
    let traced = [traced(0)?, traced(1)?];
    // Every match shows a group that the other side lacks.
    if pairing.mismatch.is_some() {
        return Ok(left.compare_within(right, budget)?.first_of_either().map(str::to_owned));
    }
    // Then a match is all of the text, so only the strings count.
    let is_whole = |call: Call| {
        call.extent == Extent::Whole
            && !call.tree.nodes().iter().any(|node| matches!(node.kind, NodeKind::MatchStart))
    };
    if left.method == Method::Fast && pairing.pairs.is_empty() && calls.into_iter().all(is_whole) {
        return Ok(left.compare_within(right, budget)?.first_difference().map(str::to_owned));
    }
    let automaton = |side: usize| {
        calls[side]
            .automaton(&traced[side], &left.universe, budget)
            .map_err(|error| on_side(error, side))
    };
    let left_automaton = automaton(0)?;
    let right_automaton = {
        let _left = budget.reserve(left_automaton.nfa.heap_bytes())?;
        automaton(1)?
    };
    let first = first_difference(
        [&left_automaton, &right_automaton],
        &pairing.slots(),
        &[],
        &left.universe,
        left.method,
        budget,
    )?;
    Ok(first.map(|first| first.text))
}

fn untraceable_on(side: usize, error: Error) -> Error {
    let help = Phrase::new(|to| {
        let matches = to.pick("Language::compare_matches", "--same match");
        format!("{matches} compares no groups, and {} just some", to.setting(Setting::Groups))
    });
    error.with_help(help).in_source(SIDES[side])
}
