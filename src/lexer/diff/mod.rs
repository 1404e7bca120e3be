//! What an edit did to a grammar's meaning: for each mode, every pair of an old and a new kind
//! that some string goes between.

mod authors;
mod changes;
mod contrast;
mod edits;
mod entries;
mod renames;
mod report;
mod side;
mod unread;
mod wording;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use self::authors::Author;
use self::changes::RuleEdit;
pub use self::changes::{
    Change, ChangeKind, Diff, EffectChange, ExampleToken, ModeDifference, Place, UnicodeVersions,
};
use self::contrast::{Contrast, Difference};
use self::side::{ModePair, Side, TokenRun};
use super::example::{Example, FirstStrings};
use super::grammar::Fidelity;
use super::ids::ModeId;
use super::meaning::{Effect, Meaning, Outcome, Subject};
use crate::base::charset::{CodePoint, INPUT_END};
use crate::base::error::{Error, Result};
use crate::base::escape::printable;
use crate::base::graph::StateId;
use crate::base::limits::Budget;
use crate::base::note::{Note, NoteKind};
use crate::base::prose::list;
use crate::compare::Facts;
use crate::compare::facts::Strings;
use crate::dfa::{Dfa, part_leading_to};

/// More strings than this are counted, and not listed.
const MOST_LISTED: usize = 10;

pub(crate) fn diff(old: &Meaning, new: &Meaning, budget: &Budget) -> Result<Diff> {
    let is_of_languages = old.subject == Subject::Language;
    if is_of_languages != (new.subject == Subject::Language) {
        return Err(Error::input("one side is a lexer, and the other a pattern or an automaton"));
    } else if old.encoding() != new.encoding() {
        return diff(&old.over_bytes(budget)?, &new.over_bytes(budget)?, budget);
    }
    let sides = [Side::new(old, new, budget)?, Side::new(new, old, budget)?];
    let pairs = renames::pair_modes(&sides, budget)?;
    let mut differ = Differ {
        sides: &sides,
        pairs: &pairs,
        changes: Vec::new(),
        new_actions: FxHashSet::default(),
        budget,
    };
    let mut modes = Vec::new();
    for &pair in &pairs {
        differ.compare_strings(pair)?;
        differ.compare_ends(pair)?;
        let [old, new] =
            [0, 1].map(|side| pair[side].map(|mode| sides[side].mode_name(mode).to_owned()));
        if old != new {
            let kind = match (&old, &new) {
                (_, None) => ChangeKind::Removed,
                (None, _) => ChangeKind::Added,
                _ => ChangeKind::Renamed,
            };
            let prefix = differ.prefix(pair, &[], Place::Anywhere)?;
            modes.push(ModeDifference { kind, old, new, prefix });
        }
    }
    let mut changes = differ.changes;
    renames::mark_renamed_kinds(&mut changes, &differ.new_actions, &sides);
    changes.sort_by_key(|change| change.kind);
    let unicode = (old.unicode != new.unicode)
        .then(|| UnicodeVersions { old: old.unicode.clone(), new: new.unicode.clone() });
    let shared = pairs.iter().filter_map(|&[old, new]| old.and(new));
    let shared_modes = shared.map(|mode| sides[1].mode_name(mode).to_owned()).collect();
    let unread = unread::unread_changes(old, new);
    let notes = unread.iter().map(|change| Note::new(NoteKind::NotCompared, wording::note(change)));
    let notes = notes.chain(note_on_recursion([old, new])).collect();
    let has_untold_code = [(old, new), (new, old)].iter().any(|(one, other)| {
        one.grammar.is_none()
            && one.surroundings.is_none()
            && !one.outcomes.is_empty()
            && other.surroundings.as_ref().is_some_and(|around| !around.parts.is_empty())
    });
    Ok(Diff {
        changes,
        modes,
        unicode,
        notes,
        unread,
        has_untold_code,
        shared_modes,
        is_of_languages,
    })
}

struct Differ<'a> {
    sides: &'a [Side<'a>; 2],
    pairs: &'a [ModePair],
    changes: Vec<Change>,
    /// The pairs of kinds between which some string's action differs.
    new_actions: FxHashSet<(String, String)>,
    budget: &'a Budget,
}

/// A difference, and a state of the contrast whose strings show it.
#[derive(Clone, Copy)]
struct Occurrence<'a> {
    state: StateId,
    difference: &'a Difference<'a>,
}

impl Differ<'_> {
    /// Whether the effects differ by more than the new name of a mode.
    fn effects_differ(&self, old: &Effect, new: &Effect) -> bool {
        let renamed = old.change.map(|name| {
            let old_mode = self.sides[0].mode_named(name);
            let new_mode =
                self.pairs.iter().find(|pair| pair[0] == old_mode).and_then(|pair| pair[1]);
            new_mode.map_or(name.as_str(), |mode| self.sides[1].mode_name(mode)).to_owned()
        });
        Effect { change: renamed, ..old.clone() } != *new
    }

    fn outcomes_differ(&self, outcomes: [Option<&Outcome>; 2]) -> bool {
        match outcomes {
            [Some(old), Some(new)] => {
                old.kind != new.kind || self.effects_differ(&old.effect, &new.effect)
            }
            [old, new] => old.is_some() || new.is_some(),
        }
    }

    fn compare_strings(&mut self, pair: ModePair) -> Result<()> {
        let contrast = Contrast::new(self.sides, pair, self.budget)?;
        let strings = FirstStrings::new(&contrast.dfa, &[contrast.dfa.graph.start()]);
        let mut groups = IndexMap::<_, Vec<Occurrence>>::new();
        for &state in &strings.order {
            for difference in contrast.differences(state) {
                if difference.moves_end || self.outcomes_differ(difference.outcomes) {
                    let kinds =
                        difference.outcomes.map(|outcome| outcome.map(|outcome| &outcome.kind));
                    groups.entry(kinds).or_default().push(Occurrence { state, difference });
                }
            }
        }
        let incoming = contrast.dfa.graph.reversed();
        for members in groups.into_values() {
            let Occurrence { state: first_state, difference: first } = members[0];
            let at_first_state = members.iter().take_while(|member| member.state == first_state);
            let places = at_first_state.map(|member| member.difference.place);
            let place = places.dedup().exactly_one().unwrap_or(Place::Anywhere);
            let mut change =
                self.change(pair, first.outcomes, &strings.units(first_state), place)?;
            let side = &self.sides[0];
            let example = |state| side.example(&strings.units(state));
            for member in members.iter().unique_by(|member| member.difference.outcomes) {
                let Difference { outcomes, place, .. } = *member.difference;
                self.note_effects(&mut change, pair, outcomes, place, example(member.state))?;
            }
            let moving_end = members.iter().find(|member| member.difference.moves_end);
            change.moved_end = moving_end.map(|member| example(member.state));
            let ends = members.iter().map(|member| member.state).dedup().collect_vec();
            self.count_strings(
                &mut change,
                &part_leading_to(&contrast.dfa, &incoming, &ends, self.budget)?,
            )?;
            self.changes.push(change);
        }
        Ok(())
    }

    fn count_strings(&self, change: &mut Change, strings: &Dfa) -> Result<()> {
        change.count = Facts::of(strings, self.budget)?.count().map(str::to_owned);
        let count = change.count.as_ref().and_then(|count| count.parse::<usize>().ok());
        change.strings = None;
        let is_text = strings.classes.iter().all(|class| !class.contains(INPUT_END));
        if count == Some(1) {
            change.strings = Some(vec![change.example.clone()]);
        } else if is_text && count.is_some_and(|count| count <= MOST_LISTED) {
            let example = |text: String| {
                self.sides[0].example(&text.chars().map(CodePoint::from).collect_vec())
            };
            let all = Strings::new(strings, self.budget)?.map(|text| text.map(example));
            change.strings = Some(all.collect::<Result<_>>()?);
        }
        Ok(())
    }

    fn compare_ends(&mut self, pair: ModePair) -> Result<()> {
        let outcomes =
            [0, 1].map(|side| self.sides[side].meaning.mode(pair[side]?).at_end.as_ref());
        if self.outcomes_differ(outcomes) {
            let mut change = self.change(pair, outcomes, &[], Place::EndOfInput)?;
            self.note_effects(&mut change, pair, outcomes, Place::EndOfInput, Example::default())?;
            self.changes.push(change);
        }
        Ok(())
    }

    /// The rule that gives each side's outcome for `text`.
    fn authors(
        &self,
        pair: ModePair,
        outcomes: [Option<&Outcome>; 2],
        place: Place,
        text: &Example,
    ) -> Result<[Option<Author>; 2]> {
        let author = |index: usize| {
            let side = &self.sides[index];
            let of = |(outcome, mode)| {
                side.authors.of(outcome, side.mode_name(mode), place != Place::WithinLine, text)
            };
            outcomes[index].zip(pair[index]).map(of).transpose()
        };
        Ok([author(0)?, author(1)?])
    }

    fn note_effects(
        &mut self,
        change: &mut Change,
        pair: ModePair,
        outcomes: [Option<&Outcome>; 2],
        place: Place,
        example: Example,
    ) -> Result<()> {
        let [Some(old), Some(new)] = outcomes else { return Ok(()) };
        if !self.effects_differ(&old.effect, &new.effect) {
            return Ok(());
        }
        let [Some(was), Some(is)] = self.authors(pair, outcomes, place, &example)? else {
            return Ok(());
        };
        let has_new_action = old.effect.action != new.effect.action;
        if has_new_action {
            self.new_actions.insert((old.kind.clone(), new.kind.clone()));
        }
        let bare = [old, new].map(|outcome| Effect { action: None, ..outcome.effect.clone() });
        let steering =
            self.effects_differ(&bare[0], &bare[1]).then(|| bare.map(|effect| effect.to_string()));
        let [old_side, new_side] = self.sides;
        let is_for_all =
            !new_side.meaning.outcomes.contains(old) && !old_side.meaning.outcomes.contains(new);
        let mut alike =
            if is_for_all { new_side.authors.all_of(new, &change.mode) } else { Vec::new() };
        alike.retain(|author| *author != is);
        let edit = RuleEdit { authors: [was, is], alike, steering, has_new_action };
        change.effects.push(EffectChange {
            old: old.effect.to_string(),
            new: new.effect.to_string(),
            example,
            edit,
        });
        Ok(())
    }

    /// A change that covers only its example.
    fn change(
        &self,
        pair: ModePair,
        outcomes: [Option<&Outcome>; 2],
        units: &[CodePoint],
        place: Place,
    ) -> Result<Change> {
        let [old, new] = outcomes.map(|outcome| outcome.map(|outcome| outcome.kind.clone()));
        let kind = match (&old, &new) {
            (_, None) => ChangeKind::Removed,
            (None, _) => ChangeKind::Added,
            _ if old == new => ChangeKind::Effect,
            _ => ChangeKind::Changed,
        };
        let reading = |side: usize| match pair[side] {
            Some(mode) => self.sides[side].reading(units, mode, place != Place::WithinLine),
            None => Ok(TokenRun::default()),
        };
        let (was, is) = (reading(0)?, reading(1)?);
        let (side, mode) = self.latest(pair);
        Ok(Change {
            kind,
            mode: side.mode_name(mode).to_owned(),
            old,
            new,
            example: side.example(units),
            place,
            prefix: self.prefix(pair, units, place)?,
            old_tokens: was.tokens,
            new_tokens: is.tokens,
            old_stop: was.stop,
            new_stop: is.stop,
            effects: Vec::new(),
            moved_end: None,
            count: Some("1".to_owned()),
            strings: Some(vec![side.example(units)]),
            authors: self.authors(pair, outcomes, place, &side.example(units))?,
            is_replacement: false,
        })
    }

    /// The new mode of a pair, or the old one where it was removed.
    fn latest(&self, pair: ModePair) -> (&Side<'_>, ModeId) {
        let side = usize::from(pair[1].is_some());
        (&self.sides[side], pair[side].unwrap_or(ModeId::MAIN))
    }

    /// Input after which `units` is scanned in this mode: on both sides, if some input does that.
    fn prefix(&self, pair: ModePair, units: &[CodePoint], place: Place) -> Result<Option<Example>> {
        let present = || (0..2).rev().filter_map(|side| Some((&self.sides[side], pair[side]?)));
        let mut best: Option<(usize, &[CodePoint])> = None;
        for (side, mode) in present().filter(|&(_, mode)| mode != ModeId::MAIN) {
            for prefix in side.ways_into(mode)? {
                let mut score = 0;
                for (side, mode) in present() {
                    score += usize::from(side.leads_into(mode, prefix, units, place)?);
                }
                if best.is_none_or(|(best_score, _)| score > best_score) {
                    best = Some((score, prefix));
                }
            }
        }
        Ok(best.map(|(_, prefix)| self.sides[0].example(prefix)))
    }
}

fn note_on_recursion(sides: [&Meaning; 2]) -> Option<Note> {
    let names = sides.into_iter().filter_map(|side| side.grammar.as_deref()).flat_map(|grammar| {
        let rules = grammar.rules.iter().filter(|rule| rule.fidelity() == Fidelity::Recursive);
        rules.map(|rule| printable(&grammar.rule_name(rule).to_string()))
    });
    let names = Some(list(names)).filter(|names| !names.is_empty())?;
    Some(Note::new(
        NoteKind::Recursive,
        format!("a recursive rule is not regular, so it is compared by its text: {names}"),
    ))
}
