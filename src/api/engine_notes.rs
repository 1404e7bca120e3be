//! Notes on the versions of an engine, and on a pattern that was written for one.

use super::language::Language;
use super::matching::compare_calls;
use super::options::Options;
use crate::base::error::ErrorKind;
use crate::base::escape::quoted;
use crate::base::note::{Note, NoteKind};
use crate::base::phrase::Setting;
use crate::base::prose::clipped;
use crate::compare::{self, Match};
use crate::dfa;
use crate::nfa::{self, Extent};
use crate::syntax::{Pattern, Syntax};

const WIDEST_QUOTE: usize = 60;

impl Language {
    /// Where the name of the syntax leaves the version open, says how the nearest other one differs.
    pub(super) fn version_note(&self) -> Option<Note> {
        let (pattern, _) = self.pattern()?;
        let mut editions = pattern.syntax.editions();
        let older = editions.by_ref().take_while(|&edition| edition != pattern.edition).last();
        let named = |edition: Syntax| self.audience.choice(Setting::Syntax, edition);
        match older {
            Some(older) => {
                let message =
                    format!("this was read as {} does, since {older} rejects it", pattern.edition);
                Some(Note::new(NoteKind::VersionDiffers, message))
            }
            // What JavaScript takes once, it reads alike ever after.
            None if pattern.syntax == Syntax::Js => None,
            None => editions.find_map(|newer| {
                let (difference, example) = self.difference_in(pattern, newer)?;
                let message = format!(
                    "this was read as {} does; with {} and later {difference}",
                    pattern.edition,
                    named(newer)
                );
                Some(Note { example, ..Note::new(NoteKind::VersionDiffers, message) })
            }),
        }
    }

    /// What a newer version makes of the pattern, and a text that shows it.
    fn difference_in(&self, pattern: &Pattern, newer: Syntax) -> Option<(String, Option<String>)> {
        let budget = &self.note_budget();
        let other = match pattern.in_edition(newer, self.method, budget) {
            Ok(other) if other.expr.is_some() && other.expr == pattern.expr => return None,
            Ok(other) => other,
            Err(error) => {
                return (error.kind() == ErrorKind::Syntax)
                    .then(|| (format!("it is an error: {}", error.message()), None));
            }
        };
        // A search may find a match in the same texts, though not the same one.
        [self.pattern()?.1, Extent::Whole].into_iter().find_map(|extent| {
            let nfa = |pattern| {
                nfa::of_pattern(pattern, extent, &self.universe, dfa::toolkit(self.method, budget))
                    .ok()
            };
            let comparison =
                compare::compare(&nfa(pattern)?, &nfa(&other)?, self.method, budget).ok()?;
            let text = comparison.first_difference()?;
            let verb =
                if comparison.only_left() == Some(text) { "no longer matches" } else { "matches" };
            let whole = if extent == self.pattern()?.1 { "" } else { "all of " };
            Some((
                format!("it {verb} {whole}{}", clipped(&quoted(text), WIDEST_QUOTE)),
                Some(text.to_owned()),
            ))
        })
    }

    /// Remarks on `ported`, a pattern that was written for this language [in that
    /// syntax](crate::Rendering::to): that this one's groups are lost, and that a search finds other text.
    pub fn notes_on_port(&self, ported: &str, syntax: Syntax) -> Vec<Note> {
        self.groups_lost().into_iter().chain(self.match_moved(ported, syntax)).collect()
    }

    pub(crate) fn groups_lost(&self) -> Option<Note> {
        let has_groups = !self.pattern()?.0.tree.group_names.is_empty();
        let message = "the result has the same strings, but the groups of the pattern are lost";
        has_groups.then(|| Note::new(NoteKind::GroupsLost, message))
    }

    fn match_moved(&self, ported: &str, syntax: Syntax) -> Option<Note> {
        let extent =
            self.pattern().map(|(_, extent)| extent).filter(|&extent| extent != Extent::Whole)?;
        let options =
            Options::new().syntax(syntax).search(true).global(extent == Extent::Everywhere);
        let result = Self {
            universe: self.universe.clone(),
            ..options.parse(ported.trim_end_matches('\n')).ok()?
        };
        let comparison =
            compare_calls(self.calls(&result).ok()?, None, &self.note_budget()).ok()?;
        let found =
            |matches: &[Match]| Some(clipped(&matches.first()?.whole().with_place(), WIDEST_QUOTE));
        let (text, own, other) =
            (comparison.text()?, found(comparison.left())?, found(comparison.right())?);
        let message = format!(
            "the result finds a match in the same texts, but not the same match: in {} it is {other}, not {own}",
            clipped(&quoted(text), WIDEST_QUOTE)
        );
        Some(Note::new(NoteKind::MatchDiffers, message).shown_by(text))
    }
}
