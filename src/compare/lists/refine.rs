//! The first text that gets past the earlier rules, with only those in the search that matter.

use itertools::Itertools;

use super::rule::RuleId;
use super::table::{RuleIndex, RuleTable};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Budget;
use crate::base::markup::Markup;
use crate::base::placed::PlacedText;
use crate::compare::strings::first_shared;
use crate::nfa::{Extent, Nfa};

/// Gives the first text of some kind that none of these automata accepts.
pub(super) trait Search: Fn(&[&Nfa]) -> Result<Option<PlacedText>> {}

impl<F: Fn(&[&Nfa]) -> Result<Option<PlacedText>>> Search for F {}

/// The rules that a text has to get past.
#[derive(Clone, Copy)]
pub(super) struct Rivals<'a> {
    pub(super) table: &'a RuleTable,
    pub(super) rows: &'a [RuleIndex],
    pub(super) budget: &'a Budget,
}

/// A text that no rival takes, unless one of the undecided ones does.
pub(super) struct FreeText {
    pub(super) text: PlacedText,
    pub(super) undecided: Vec<RuleIndex>,
}

pub(super) enum Passing {
    Passes(FreeText),
    /// These take all texts between them. Each comes with the text that brought it in.
    Taken(Vec<(RuleIndex, PlacedText)>),
}

/// What the rivals make of one text.
pub(super) enum Reception {
    TakenBy(RuleIndex),
    /// A rule takes it that has no automaton, and so cannot be brought into a search.
    BlockedBy(RuleIndex),
    Passes {
        undecided: Vec<RuleIndex>,
    },
}

/// Rules that take all texts between them.
pub(super) struct Takers {
    /// In ascending order.
    pub(super) rows: Vec<RuleIndex>,
    /// A limit was reached before it was known that none can be dropped.
    pub(super) may_have_spare: bool,
}

impl<'a> Rivals<'a> {
    /// The search for a text that all of `wanted`, one or two, accept.
    pub(super) fn search_in(self, wanted: &'a [&'a Nfa]) -> impl Search {
        move |avoided: &[&Nfa]| {
            let text = first_shared(wanted, avoided, self.table.settings.method, self.budget)?;
            text.map(|text| self.placed(text, wanted, avoided)).transpose()
        }
    }

    /// The text with the first position at which it is an answer.
    fn placed(self, text: String, wanted: &[&Nfa], avoided: &[&Nfa]) -> Result<PlacedText> {
        let extent = self.table.settings.extent;
        let last = if extent == Extent::Here { text.chars().count() } else { 0 };
        'positions: for at in 0..last {
            let wishes =
                wanted.iter().map(|nfa| (nfa, true)).chain(avoided.iter().map(|nfa| (nfa, false)));
            for (nfa, wish) in wishes {
                if nfa.accepts_input(extent.input(&text, at), self.budget)? != wish {
                    continue 'positions;
                }
            }
            return Ok(PlacedText::new(text, at));
        }
        Ok(PlacedText::new(text, last))
    }

    pub(super) fn receive(self, text: &PlacedText) -> Result<Reception> {
        self.budget.spend(self.rows.len() / 8)?;
        let (mut undecided, mut blocker) = (Vec::new(), None);
        for row in self.table.likely_takers(self.rows, text) {
            match self.table.takes(row, text, self.budget)? {
                Some(true) if self.table.nfa(row, self.budget).is_ok() => {
                    return Ok(Reception::TakenBy(row));
                }
                Some(true) => blocker = blocker.or(Some(row)),
                Some(false) => {}
                None => undecided.push(row),
            }
        }
        Ok(blocker.map_or(Reception::Passes { undecided }, Reception::BlockedBy))
    }

    /// The rivals of `known` are in the search from the start.
    pub(super) fn refine(self, known: &[RuleIndex], search: &impl Search) -> Result<Passing> {
        let mut avoided: Vec<_> =
            known.iter().filter_map(|&row| self.table.nfa(row, self.budget).ok()).collect();
        let mut brought = Vec::new();
        while let Some(text) = search(&avoided)? {
            match self.receive(&text)? {
                Reception::TakenBy(row) => {
                    avoided.push(self.table.nfa(row, self.budget)?);
                    brought.push((row, text));
                }
                Reception::BlockedBy(row) => {
                    let rule =
                        Markup::finished(&RuleId::listed(&[self.table.id(row)], Markup::Plain));
                    return Err(Error::unsupported(format!(
                        "{rule} takes {text}, and it is not known what else"
                    )));
                }
                Reception::Passes { undecided } => {
                    return Ok(Passing::Passes(FreeText { text, undecided }));
                }
            }
        }
        Ok(Passing::Taken(brought))
    }

    /// One rule that takes all texts alone, or else some of `brought` from which none can be dropped.
    pub(super) fn fewest(
        self,
        brought: &[(RuleIndex, PlacedText)],
        search: &impl Search,
    ) -> Result<Takers> {
        let mut rows = brought.iter().map(|taker| taker.0).collect_vec();
        let may_have_spare = match self.drop_spare(&mut rows, brought, search) {
            Ok(()) => false,
            Err(error) if error.kind() == ErrorKind::Limit => true,
            Err(error) => return Err(error),
        };
        rows.sort_unstable();
        Ok(Takers { rows, may_have_spare })
    }

    fn drop_spare(
        self,
        kept: &mut Vec<RuleIndex>,
        brought: &[(RuleIndex, PlacedText)],
        search: &impl Search,
    ) -> Result<()> {
        let [(_, first_text), _, ..] = brought else { return Ok(()) };
        let take_all = |rows: &[RuleIndex]| -> Result<bool> {
            let nfas: Vec<_> =
                rows.iter().map(|&row| self.table.nfa(row, self.budget)).try_collect()?;
            Ok(search(&nfas)?.is_none())
        };
        // A text that the rules leave shows at once that they do not take all.
        let take = |rows: &[RuleIndex], text| -> Result<bool> {
            Ok(matches!(Rivals { rows, ..self }.receive(text)?, Reception::TakenBy(_)))
        };
        'singles: for row in self.table.likely_takers(self.rows, first_text) {
            for (_, text) in brought {
                if !take(&[row], text)? {
                    continue 'singles;
                }
            }
            if take_all(&[row])? {
                *kept = vec![row];
                return Ok(());
            }
        }
        for (row, text) in brought {
            let others = kept.iter().copied().filter(|other| other != row).collect_vec();
            if take(&others, text)? && take_all(&others)? {
                *kept = others;
            }
        }
        Ok(())
    }
}
