//! Notes on a language, and on a comparison whose answer covers less than it seems to.

use itertools::Itertools;

use super::language::Language;
use super::matching::{Call, compare_calls, first_text};
use crate::base::charset::CharSet;
use crate::base::escape::quoted;
use crate::base::note::{Note, NoteKind};
use crate::base::phrase::Setting;
use crate::base::placed::PlacedText;
use crate::compare::matches::pairs::{GroupPairing, SIDES};
use crate::compare::{self, Capture, Comparison, Match, MatchComparison, Relation};
use crate::dfa;
use crate::nfa::{self, Extent, Nfa};
use crate::syntax::tree::Node;
use crate::syntax::{Pattern, Unit, advice};

/// The most characters of a text that are changed in turn, to make two groups' texts differ.
const MOST_VARIED: usize = 64;

impl Language {
    /// Remarks on this language alone: that it is empty, that its pattern seems to be meant in another
    /// notation, or that another version of its engine reads it differently.
    pub fn notes(&self) -> Vec<Note> {
        [self.notes_as_read(), self.notes_on_slips()].concat()
    }

    fn notes_as_read(&self) -> Vec<Note> {
        let mut notes = self.notes_on_notation();
        notes.extend(self.version_note());
        if self.nfa(&self.note_budget()).is_ok_and(Nfa::accepts_nothing) {
            let scope = if self.universe == CharSet::ALL || self.pattern().is_none() {
                ""
            } else {
                " of the alphabet"
            };
            notes.insert(0, Note::new(NoteKind::Empty, format!("this matches no string{scope}")));
        }
        notes
    }

    /// Remarks on the `comparison` of this language with `right`: the [`notes`](Self::notes) of both,
    /// and the ways in which two equal patterns still differ. Each search gives up after a fixed
    /// amount of work, so the lack of a note proves nothing.
    ///
    /// ```
    /// use regeq::{Language, NoteKind};
    ///
    /// let (old, new) = (Language::parse("^(cat|dog)$")?, Language::parse("^cat|dog$")?);
    /// let notes = old.notes_on(&new, &old.compare(&new)?);
    /// assert_eq!(notes[0].kind, NoteKind::SearchDiffers);
    /// assert_eq!(notes[0].example.as_deref(), Some("0dog"));
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn notes_on(&self, right: &Self, comparison: &Comparison) -> Vec<Note> {
        let mut notes = Note::of_pair([self.notes_as_read(), right.notes_as_read()]);
        notes.extend(self.note_on_readings(right, comparison));
        match comparison.relation() {
            Relation::Equal => notes.extend(self.remaining_differences(right, Agreement::Strings)),
            _ => notes.extend(self.equal_in_ascii(right, comparison)),
        }
        notes
    }

    /// As [`notes_on`](Self::notes_on), for a comparison of matches or of groups.
    pub fn notes_on_matches(&self, right: &Self, comparison: &MatchComparison) -> Vec<Note> {
        let mut notes = self.notes_with(right);
        if comparison.is_same() {
            let agreement =
                if comparison.is_of_groups { Agreement::Groups } else { Agreement::Matches };
            notes.extend(self.remaining_differences(right, agreement));
        }
        notes
    }

    /// For one of many answers to this solution: those on the answer, and on its notation.
    #[cfg(feature = "cli")]
    pub(crate) fn notes_on_answer(&self, answer: &Self, comparison: &Comparison) -> Vec<Note> {
        answer
            .notes_as_read()
            .into_iter()
            .chain(self.note_on_readings(answer, comparison))
            .collect()
    }

    /// Those that need no automaton.
    pub(crate) fn notes_on_notation(&self) -> Vec<Note> {
        self.pattern().map_or(Vec::new(), |(pattern, _)| advice::notes(pattern, self.audience))
    }

    /// The notes of each of two operands.
    pub(crate) fn notes_with(&self, right: &Self) -> Vec<Note> {
        Note::of_pair([self.notes(), right.notes()])
    }

    fn equal_in_ascii(&self, right: &Self, comparison: &Comparison) -> Option<Note> {
        let mut differences = comparison.only_left().into_iter().chain(comparison.only_right());
        let has_alphabet = |side: &Self| side.pattern().is_some() && side.universe != CharSet::ALL;
        if differences.any(str::is_ascii) || has_alphabet(self) {
            return None;
        }
        let budget = &self.note_budget();
        let in_ascii =
            |side: &Self| Some(side.nfa(budget).ok()?.clone().restricted(&CharSet::ASCII));
        let again =
            compare::compare(&in_ascii(self)?, &in_ascii(right)?, self.method, budget).ok()?;
        let setting = self.audience.pick("Options::alphabet(\"ascii\")", "--alphabet ascii");
        let message = format!("they differ only outside ASCII; with {setting} they are equal");
        (again.relation() == Relation::Equal).then(|| Note::new(NoteKind::Notation, message))
    }

    fn remaining_differences(&self, right: &Self, agreement: Agreement) -> Vec<Note> {
        let Ok(calls) = self.calls(right) else { return Vec::new() };
        if calls[0].extent != calls[1].extent {
            return Vec::new();
        }
        let is_whole = calls[0].extent == Extent::Whole;
        let mut notes = Vec::new();
        if is_whole {
            notes.extend(self.search_differs(right));
        }
        if notes.is_empty() && (is_whole || agreement == Agreement::Strings) {
            notes.extend(match_differs(calls));
        }
        // Where the match itself moves, it is no news that a group does.
        if agreement != Agreement::Groups && (is_whole || notes.is_empty()) {
            notes.extend(groups_differ(calls));
        }
        notes
    }

    fn search_differs(&self, right: &Self) -> Option<Note> {
        let patterns = [self.pattern()?.0, right.pattern()?.0];
        // Other patterns are found in the texts that hold one of their strings.
        let may_differ = |pattern: &&Pattern| {
            pattern.tree.unit == Unit::Utf16 || pattern.tree.nodes().iter().any(Node::looks_around)
        };
        patterns.iter().find(|pattern| may_differ(pattern))?;
        let budget = &self.note_budget();
        let searching = |pattern| {
            nfa::of_pattern(
                pattern,
                Extent::Anywhere,
                &self.universe,
                dfa::toolkit(self.method, budget),
            )
            .ok()
        };
        let comparison = compare::compare(
            &searching(patterns[0])?,
            &searching(patterns[1])?,
            self.method,
            budget,
        )
        .ok()?;
        let text = comparison.first_difference()?;
        let side = SIDES[usize::from(comparison.only_left() != Some(text))];
        let search = self.audience.setting(Setting::Search);
        let message =
            format!("with {search} they differ: only {side} finds a match in {}", quoted(text));
        Some(Note::new(NoteKind::SearchDiffers, message).shown_by(text))
    }
}

/// What is known to be the same.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Agreement {
    Strings,
    Matches,
    Groups,
}

fn match_differs(calls: [Call; 2]) -> Option<Note> {
    let Call { language, extent, .. } = calls[0];
    let to = language.audience;
    let searches = calls.map(|call| Call {
        extent: if extent == Extent::Whole { Extent::Anywhere } else { extent },
        ..call
    });
    let comparison = compare_calls(searches, None, &language.note_budget()).ok()?;
    let text = comparison.text()?;
    let [mut left, mut right] = [comparison.left(), comparison.right()]
        .map(|found| listed(found, |capture| quoted(capture.as_str())));
    if left == right {
        [left, right] =
            [comparison.left(), comparison.right()].map(|found| listed(found, Capture::with_place));
    }
    let (call, search) =
        if extent == Extent::Whole { ("in a search of", "--search ") } else { ("on", "") };
    let remedy = to.pick("Language::compare_matches".to_owned(), format!("{search}--same match"));
    let message = format!(
        "{call} {} left matches {left} and right {right}; {remedy} compares that",
        quoted(text)
    );
    Some(Note::new(NoteKind::MatchDiffers, message).shown_by(text))
}

fn listed(found: &[Match], show: fn(&Capture) -> String) -> String {
    if found.is_empty() {
        "nothing".to_owned()
    } else {
        found.iter().map(|found| show(found.whole())).join(", then ")
    }
}

fn groups_differ(calls: [Call; 2]) -> Option<Note> {
    let language = calls[0].language;
    let mut pairing = GroupPairing::by_number(calls.map(|call| call.tree));
    let traced = calls.map(Call::traceable);
    pairing.pairs.retain(|pair| traced.iter().all(|traced| traced[pair.numbers[0] as usize - 1]));
    if pairing.pairs.is_empty() || pairing.mismatch.is_some() {
        return None;
    }
    let budget = &language.note_budget();
    let witness = first_text(calls, &pairing, budget).ok()??;
    let automaton =
        |side: usize| calls[side].automaton(&traced[side], &language.universe, budget).ok();
    let automata = [automaton(0)?, automaton(1)?];
    // Groups that lie elsewhere may still hold the same, as the digits of "00" do.
    variations(&witness, &language.universe).find_map(|text| {
        let found = |side: usize| Match::all_in(&PlacedText::new(&text, 0), &automata[side], budget).ok();
        let (left, right) = (found(0)?, found(1)?);
        left.iter().zip(&right).cartesian_product(&pairing.pairs).find_map(|((left, right), pair)| {
            let held = |found: &Match| found.group(pair.numbers[0] as usize).map_or("unset".to_owned(), |group| quoted(group.as_str()));
            let (left, right) = (held(left), held(right));
            let remedy = language.audience.pick("Language::compare_groups", "--same groups");
            (left != right).then(|| {
                let message = format!("on {} {pair} is {left} on the left and {right} on the right; {remedy} compares that", quoted(&text));
                Note::new(NoteKind::GroupsDiffer, message).shown_by(&text)
            })
        })
    })
}

/// The text, and then the text with one character changed to a likely fellow of its class.
fn variations<'a>(text: &'a str, universe: &'a CharSet) -> impl Iterator<Item = String> + 'a {
    let changed = text.char_indices().rev().take(MOST_VARIED).flat_map(move |(at, c)| {
        let fellows = char::from_u32(u32::from(c) + 1).into_iter().chain("0aA \t".chars());
        let fellows = fellows.filter(move |&other| other != c && universe.contains(other.into()));
        fellows.map(move |other| format!("{}{other}{}", &text[..at], &text[at + c.len_utf8()..]))
    });
    std::iter::once(text.to_owned()).chain(changed)
}
