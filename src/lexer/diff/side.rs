//! One side of a diff, scanning short examples from its meaning alone, as a snapshot must.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use super::authors::{Author, Authors};
use super::changes::{ExampleToken, Place};
use crate::base::charset::{CodePoint, INPUT_END, MARKER};
use crate::base::error::Result;
use crate::base::graph::StateId;
use crate::base::limits::Budget;
use crate::dfa::Dfa;
use crate::lexer::example::{Example, FirstStrings, witness_key};
use crate::lexer::grammar::Recovery;
use crate::lexer::ids::ModeId;
use crate::lexer::meaning::{Meaning, Outcome};
use crate::lexer::modes::ModeStack;

/// How many inputs are kept that end in each mode. More than one, because the shortest may run
/// together with what follows it.
const WAYS_PER_MODE: usize = 12;

const LINE_FEED: CodePoint = '\n' as CodePoint;

/// A mode on each side, by index. An added or removed one has no counterpart.
pub(super) type ModePair = [Option<ModeId>; 2];

/// Short inputs at whose end the scanner is in one mode.
type Ways = Vec<Vec<CodePoint>>;

/// The ways into each mode.
type ModePrefixes = Vec<Ways>;

pub(super) struct Side<'a> {
    pub(super) meaning: &'a Meaning,
    pub(super) unmarked: Cow<'a, Dfa>,
    pub(super) authors: Authors<'a>,
    /// A snapshot is taken to recover as the other side does.
    recovery: Recovery,
    ways: OnceCell<Result<ModePrefixes>>,
    budget: &'a Budget,
}

/// How one side reads an example.
#[derive(Default)]
pub(super) struct TokenRun {
    pub(super) tokens: Vec<ExampleToken>,
    /// Why no more can be told after the last of them.
    pub(super) stop: Option<String>,
}

/// The longest match at some place.
#[derive(Clone, Copy)]
struct LongestMatch<'a> {
    outcome: &'a Outcome,
    /// With any trailing context.
    length: usize,
    /// Where the token could end in several places, the last.
    token_length: usize,
}

/// A token as it was scanned.
struct Scanned<'a> {
    outcome: Option<&'a Outcome>,
    author: Option<Author>,
    end: usize,
    /// `None` if the scan cannot be followed past it.
    next_mode: Option<ModeId>,
}

impl<'a> Side<'a> {
    pub(super) fn new(
        meaning: &'a Meaning,
        other: &'a Meaning,
        budget: &'a Budget,
    ) -> Result<Self> {
        debug_assert_eq!(meaning.dfa.graph.starts.len(), 2 * meaning.modes.len());
        let grammar = meaning.grammar.as_ref().or(other.grammar.as_ref());
        let recovery = grammar.map_or(Recovery::Character, |grammar| grammar.recovery);
        let authors = Authors::new(meaning, other, budget);
        Ok(Self {
            meaning,
            unmarked: meaning.unmarked(budget)?,
            authors,
            recovery,
            ways: OnceCell::new(),
            budget,
        })
    }

    pub(super) fn mode_name(&self, mode: ModeId) -> &'a str {
        &self.meaning.mode(mode).name
    }

    pub(super) fn mode_named(&self, name: &str) -> Option<ModeId> {
        self.meaning.modes.iter().position(|mode| mode.name == name).map(ModeId::new)
    }

    pub(super) fn example(&self, units: &[CodePoint]) -> Example {
        Example::of(units, self.meaning.encoding())
    }

    /// With the skipped ones, as far as they can be followed.
    pub(super) fn reading(
        &self,
        units: &[CodePoint],
        mode: ModeId,
        at_line_start: bool,
    ) -> Result<TokenRun> {
        let mut run = TokenRun::default();
        let mut start = 0;
        for Scanned { outcome, author, end, .. } in self.scan(units, mode, at_line_start)? {
            let stopper = author.as_ref().filter(|author| author.moves_input || end < units.len());
            run.stop = stopper.and_then(|author| author.obstacle.clone());
            let name = outcome.map(|outcome| outcome.kind.clone());
            run.tokens.push(ExampleToken { name, text: self.example(&units[start..end]), author });
            start = end;
        }
        Ok(run)
    }

    fn scan(
        &self,
        units: &[CodePoint],
        mode: ModeId,
        mut at_line_start: bool,
    ) -> Result<Vec<Scanned<'a>>> {
        let (mut tokens, mut modes, mut start) = (Vec::new(), ModeStack::starting_in(mode), 0);
        while units.get(start).is_some_and(|&unit| unit != INPUT_END || start == 0) {
            let mode = modes.current;
            let found = self.longest_match(&units[start..], mode.start_index(at_line_start))?;
            let mut outcome = found.map(|found| found.outcome);
            if let Some(Outcome { effect, .. }) = outcome {
                let change = effect.change.map(|name| self.mode_named(name).unwrap_or(mode));
                // As in a scanner, a token that would overfill the stack is none.
                if !modes.apply(change) {
                    outcome = None;
                }
            }
            let author = found.filter(|_| outcome.is_some()).map(|found| {
                let text = self.example(&units[start..start + found.length]);
                self.authors.of(found.outcome, self.mode_name(mode), at_line_start, &text)
            });
            let author = author.transpose()?;
            let can_go_on = author.as_ref().is_none_or(|author| author.obstacle.is_none());
            start += match found {
                Some(found) => found.token_length,
                None => self.unmatched_length(&units[start..], mode.start_index(at_line_start)),
            };
            at_line_start = units[start - 1] == LINE_FEED;
            tokens.push(Scanned {
                outcome,
                author,
                end: start,
                next_mode: can_go_on.then_some(modes.current),
            });
            if !can_go_on {
                break;
            }
        }
        Ok(tokens)
    }

    fn unmatched_length(&self, units: &[CodePoint], start: usize) -> usize {
        let step = |state: &mut StateId, &unit| {
            *state = self.unmarked.step(*state, unit);
            (*state != StateId::DEAD).then_some(())
        };
        let prefix = || units.iter().scan(self.unmarked.graph.starts[start], step).count();
        match self.recovery {
            Recovery::Character => 1,
            Recovery::Prefix => prefix().max(1),
            Recovery::PastPrefix => units.len().min(prefix() + 1),
        }
    }

    fn longest_match(&self, units: &[CodePoint], start: usize) -> Result<Option<LongestMatch<'a>>> {
        let (unmarked, marked) = (&*self.unmarked, &self.meaning.dfa);
        let states = |dfa: &Dfa, units: &[CodePoint]| {
            let step = |state: &mut _, &unit| {
                *state = dfa.step(*state, unit);
                (*state != StateId::DEAD).then_some(*state)
            };
            units.iter().scan(dfa.graph.starts[start], step).collect_vec()
        };
        let path = states(unmarked, units);
        self.budget.spend(1 + 4 * path.len())?;
        let mut accepting = path.iter().enumerate().rev();
        let Some((last, tag)) = accepting.find_map(|(at, &s)| Some((at, unmarked.graph.tag(s)?)))
        else {
            return Ok(None);
        };
        let mut length = last + 1;
        for (at, &state) in states(marked, &units[..last]).iter().enumerate() {
            let marked_here = marked.step(state, MARKER);
            if marked_here != StateId::DEAD {
                self.budget.spend(last - at)?;
                let end =
                    units[at + 1..=last].iter().fold(marked_here, |s, &unit| marked.step(s, unit));
                if marked.graph.accepts(end) {
                    length = at + 1;
                }
            }
        }
        let outcome = &self.meaning.outcomes[tag.index()];
        Ok(Some(LongestMatch { outcome, length: last + 1, token_length: length }))
    }

    /// Whether, scanning `prefix` and then `units` from the top, `units` begins in `mode`.
    pub(super) fn leads_into(
        &self,
        mode: ModeId,
        prefix: &[CodePoint],
        units: &[CodePoint],
        place: Place,
    ) -> Result<bool> {
        let tokens = self.scan(&[prefix, units].concat(), ModeId::MAIN, true)?;
        let wrong_place =
            if prefix.last() == Some(&LINE_FEED) { Place::WithinLine } else { Place::LineStart };
        Ok(place != wrong_place
            && tokens
                .iter()
                .any(|token| (token.end, token.next_mode) == (prefix.len(), Some(mode))))
    }

    /// Short inputs, the shortest first, at whose end the scanner is in `mode`.
    pub(super) fn ways_into(&self, mode: ModeId) -> Result<&[Vec<CodePoint>]> {
        let ways = self.ways.get_or_init(|| self.find_ways()).as_ref();
        ways.map(|ways| &*ways[mode.index()]).map_err(Clone::clone)
    }

    /// Strings tokens together, and scans each result to see where it really ends up.
    fn find_ways(&self) -> Result<ModePrefixes> {
        let mut ways = vec![Vec::new(); self.meaning.modes.len()];
        let mut queue = BinaryHeap::from([Reverse((witness_key(&[]), Vec::new()))]);
        while let Some(Reverse((_, input))) = queue.pop() {
            let tokens = self.scan(&input, ModeId::MAIN, true)?;
            let Some(mode) = tokens.last().map_or(Some(ModeId::MAIN), |token| token.next_mode)
            else {
                continue;
            };
            let known: &mut Ways = &mut ways[mode.index()];
            let at_line_start = input.last().is_none_or(|&unit| unit == LINE_FEED);
            // Half of the room is kept for each of the two places.
            let alike = known
                .iter()
                .filter(|way| way.last().is_none_or(|&u| u == LINE_FEED) == at_line_start);
            if alike.count() == WAYS_PER_MODE / 2 || known.contains(&input) {
                continue;
            }
            let dfa = &*self.unmarked;
            let start = dfa.graph.starts[mode.start_index(at_line_start)];
            let strings = FirstStrings::new(dfa, &[start]);
            self.budget.spend(dfa.graph.edge_count())?;
            let ends = strings.order.iter().filter(|&&state| dfa.graph.accepts(state));
            let tokens =
                ends.unique_by(|&&state| dfa.graph.tag(state)).map(|&state| strings.units(state));
            let line_break = dfa.graph.accepts(dfa.step(start, LINE_FEED)).then(|| vec![LINE_FEED]);
            for token in tokens.filter(|token| !token.contains(&INPUT_END)).chain(line_break) {
                let longer = [input.as_slice(), &token].concat();
                queue.push(Reverse((witness_key(&longer), longer)));
            }
            known.push(input);
        }
        Ok(ways)
    }
}
