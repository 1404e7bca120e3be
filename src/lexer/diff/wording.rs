//! The sentences of a diff.

use itertools::Itertools;

use super::authors::Author;
use super::changes::{Change, ChangeKind, Diff, ExampleToken, ModeDifference, Place};
use super::edits::CodeEdit;
use super::entries::{EditedRule, EffectDetail, Entry};
use super::unread::{Unread, UnreadFate};
use crate::base::markup::Markup;
use crate::base::prose::{counted, list, list_up_to};
use crate::lexer::action_text::is_made_up;
use crate::lexer::example::Example;
use crate::lexer::grammar::{Fidelity, MAIN_MODE, RuleName};
use crate::lexer::meaning::NO_EFFECT;

/// More of these are counted, and not shown.
const MOST_TOKENS: usize = 6;
const MOST_EDITS: usize = 3;
const MOST_MODES: usize = 6;
const MOST_UNREAD: usize = 6;

/// The message of the note on something that was not compared.
pub(super) fn note(change: &Unread) -> String {
    Markup::finished(&format!("{}; it was not compared", Markup::Plain.unread(change, MOST_EDITS)))
}

/// Words the entries of one diff.
pub(super) struct Narrator<'d> {
    pub(super) diff: &'d Diff,
    pub(super) markup: Markup,
}

impl Narrator<'_> {
    pub(super) fn entry(&self, entry: &Entry) -> String {
        match entry {
            Entry::Mode(mode, changes) => self.mode(mode, changes),
            Entry::Strings(changes) if self.diff.is_of_languages => {
                let verdict =
                    if changes[0].new.is_some() { "now matches" } else { "no longer matches" };
                format!(
                    "{} {verdict}{}",
                    self.markup.example(&changes[0].example),
                    self.extent(changes[0])
                )
            }
            Entry::Strings(changes) => self.strings(changes),
            Entry::Words(groups) => self.words(groups),
            Entry::Effects(rules, details) => self.effects(rules, details),
        }
    }

    /// One sentence for all that was not compared. Only a lone change is shown with its edits.
    pub(super) fn unread(&self) -> Option<String> {
        let most_edits = usize::from(self.diff.unread.len() == 1);
        let changes = self.diff.unread.iter().map(|change| self.markup.unread(change, most_edits));
        (!self.diff.unread.is_empty())
            .then(|| format!("not compared: {}", list_up_to(MOST_UNREAD, changes)))
    }

    fn mode(&self, mode: &ModeDifference, changes: &[&Change]) -> String {
        let names = [&mode.old, &mode.new].into_iter().flatten().map(|name| self.markup.name(name));
        let mut text = format!("mode {}", names.format(" is now called "));
        text.extend(
            mode.prefix
                .as_ref()
                .map(|prefix| format!(", entered by {}", self.markup.example(prefix))),
        );
        let authors = changes.iter().flat_map(|change| change.authors.iter().flatten());
        if !changes.is_empty() {
            let authors =
                authors.sorted_by_key(|author| author.line).map(|author| self.markup.rule(author));
            text += &format!(", with {}", list(authors));
        }
        text
    }

    fn strings(&self, changes: &[&Change]) -> String {
        let (markup, change) = (self.markup, changes[0]);
        let example = markup.example(&change.example);
        let subject = match change.place {
            Place::Anywhere => example,
            Place::LineStart => format!("{example} at the start of a line"),
            Place::WithinLine => format!("{example} within a line"),
            Place::EndOfInput => "the end of the input".to_owned(),
        };
        let new = self.taker(change, 1);
        let is_moved_end_told =
            change.kind == ChangeKind::Effect && change.moved_end.as_ref() == Some(&change.example);
        let mut text = match change.kind {
            ChangeKind::Renamed => format!(
                "{} is now called {}, as in {subject}",
                self.kind(change, 0),
                self.kind(change, 1)
            ),
            ChangeKind::Effect if is_moved_end_told => {
                let [was, is] = [&change.old_tokens, &change.new_tokens].map(|tokens| {
                    tokens.first().map_or(String::new(), |token| markup.example(&token.text))
                });
                format!("in {subject}, {new} was {was}, now {is}")
            }
            ChangeKind::Effect => format!("{subject} is still {new}"),
            _ => format!(
                "{subject} was {}, now {}",
                self.reading(changes, 0),
                self.reading(changes, 1)
            ),
        };
        if change.place != Place::EndOfInput && change.kind != ChangeKind::Renamed {
            text += &self.extent(change);
        }
        let details = change.effects.iter().flat_map(|effect| effect.edit.details());
        // Two rules have their own actions, and that they differ is no news.
        let details = details.filter(|detail| {
            change.keeps_its_rule() || matches!(detail, EffectDetail::Steering(_))
        });
        let details = details.unique().collect_vec();
        if !details.is_empty() {
            text += &format!("; {}", self.details(&details));
        }
        if let Some(moved) = change.moved_end.as_ref().filter(|_| !is_moved_end_told) {
            text += &format!("; the token ends elsewhere on {}", markup.example(moved));
        }
        if change.kind == ChangeKind::Renamed { text } else { self.whereabouts(changes) + &text }
    }

    fn words(&self, groups: &[Vec<&Change>]) -> String {
        let changes = groups.iter().map(|group| group[0]).collect_vec();
        let words = |change: &Change| {
            change.strings.iter().flatten().map(|text| self.markup.example(text)).join(" ")
        };
        if changes[0].kind == ChangeKind::Renamed {
            let pairs = changes
                .iter()
                .map(|change| format!("{} to {}", self.kind(change, 0), self.kind(change, 1)));
            return pairs.format(", ").to_string();
        }
        let shared = usize::from(!changes.iter().map(|change| &change.old).all_equal());
        let common = match &changes[0].authors[shared] {
            Some(author) => self.markup.rule(author),
            None => "not one token".to_owned(),
        };
        let items = changes
            .iter()
            .map(|change| format!("{} {}", words(change), self.taker(change, 1 - shared)));
        let head = if shared == 0 {
            format!("these were {common}, and now are")
        } else {
            format!("these are now {common}, and were")
        };
        format!("{}{head}: {}", self.whereabouts(&groups[0]), items.format(", "))
    }

    fn effects(&self, rules: &[EditedRule], details: &[EffectDetail]) -> String {
        let subject = match rules {
            [EditedRule { author, changes, effect }] => {
                let mut its_modes =
                    author.modes.iter().filter(|mode| self.diff.shared_modes.contains(mode));
                let is_everywhere = !author.modes.is_empty()
                    && its_modes.all(|mode| changes.iter().any(|change| change.mode == *mode));
                let modes = if is_everywhere { String::new() } else { self.whereabouts(changes) };
                let example = match changes[0].place {
                    Place::EndOfInput => "at the end of the input".to_owned(),
                    _ => format!("as on {}", self.markup.example(&effect.example)),
                };
                format!("{modes}{}, {example}", self.markup.rule_with_line(author))
            }
            _ => {
                let authors = rules.iter().map(|rule| rule.author).unique().collect_vec();
                let names = authors.iter().map(|author| self.markup.rule_with_line(author));
                list_up_to(2, names)
            }
        };
        format!("{subject}: {}", self.details(details))
    }

    fn details(&self, details: &[EffectDetail]) -> String {
        let effect =
            |text: &str| if text == NO_EFFECT { "none".into() } else { self.markup.name(text) };
        let shown = details.iter().take(MOST_EDITS).map(|detail| match detail {
            EffectDetail::Steering([old, new]) => {
                format!("its effect was {}, now {}", effect(old), effect(new))
            }
            EffectDetail::Code(edit) => self.markup.edit(edit),
            EffectDetail::CodeAfter(beginning) => {
                format!(
                    "its action changed after {}, which is all that was stored of it",
                    self.markup.code(beginning)
                )
            }
            EffectDetail::Successors => "other rules get their turn after it".to_owned(),
        });
        let rest =
            (details.len() > MOST_EDITS).then(|| counted(details.len() - MOST_EDITS, "more edit"));
        shown.chain(rest).join("; ")
    }

    /// The modes of some changes, as the beginning of a sentence.
    fn whereabouts(&self, changes: &[&Change]) -> String {
        let modes = changes.iter().map(|change| &change.mode).unique().collect_vec();
        let others =
            self.diff.shared_modes.iter().filter(|mode| !modes.contains(mode)).collect_vec();
        let names = |modes: &[&String]| {
            list_up_to(MOST_MODES, modes.iter().map(|mode| self.markup.name(mode)))
        };
        match (&*modes, &changes[0].prefix) {
            ([only], _) if *only == MAIN_MODE => String::new(),
            ([_], Some(prefix)) => {
                format!("in mode {} (after {}), ", names(&modes), self.markup.example(prefix))
            }
            ([_], None) => format!("in mode {}, ", names(&modes)),
            _ if others.is_empty() => "in every mode, ".to_owned(),
            _ if others.len() < modes.len() => format!("in every mode but {}, ", names(&others)),
            _ => format!("in modes {}, ", names(&modes)),
        }
    }

    /// The rule that takes a change's strings on one side.
    fn taker(&self, change: &Change, side: usize) -> String {
        change.authors[side].as_ref().map_or("nothing".into(), |author| self.markup.rule(author))
    }

    /// The kind of a change's strings on one side, unless it has no name for people.
    fn kind(&self, change: &Change, side: usize) -> String {
        match [&change.old, &change.new][side] {
            Some(kind) if !is_made_up(kind) => self.markup.name(kind),
            _ => self.taker(change, side),
        }
    }

    /// How one side reads the example of some changes, if it does so alike in all their modes.
    fn reading(&self, changes: &[&Change], side: usize) -> String {
        let mut readings = changes.iter().map(|change| {
            let (tokens, stop) =
                [(&change.old_tokens, &change.old_stop), (&change.new_tokens, &change.new_stop)]
                    [side];
            match (&change.authors[side], &**tokens) {
                _ if change.place == Place::EndOfInput => self.taker(change, side),
                // One match makes several tokens only where its trailing context is scanned again.
                (Some(_), [token, ..]) if token.text != change.example => {
                    format!(
                        "{} on {} with trailing context",
                        self.taker(change, side),
                        self.markup.example(&token.text)
                    )
                }
                _ => {
                    let stop = stop.as_ref().map(|reason| {
                        format!(", which {} and is not followed", self.markup.prose(reason))
                    });
                    self.tokens(tokens) + &stop.unwrap_or_default()
                }
            }
        });
        readings.all_equal_value().unwrap_or_else(|_| "not one token".to_owned())
    }

    fn tokens(&self, tokens: &[ExampleToken]) -> String {
        if tokens.iter().all(|token| token.name.is_none()) {
            return "no token".into();
        }
        let name = |token: &ExampleToken| match &token.author {
            Some(author) if author.fidelity != Fidelity::Exact => {
                format!("perhaps {}", self.markup.rule(author))
            }
            Some(author) => self.markup.rule(author),
            None => format!("(unmatched {})", self.markup.example(&token.text)),
        };
        let runs = tokens.iter().map(name).dedup_with_count().collect_vec();
        let shown = runs.iter().take(MOST_TOKENS).map(|(count, name)| match count {
            1 => name.clone(),
            2 if name.len() < 16 => format!("{name} {name}"),
            _ => format!("{name} {count} times"),
        });
        let rest: usize = runs.iter().skip(MOST_TOKENS).map(|(count, _)| count).sum();
        shown.chain((rest > 0).then(|| format!("and {rest} more"))).join(" ")
    }

    fn extent(&self, change: &Change) -> String {
        let show = |text: &Example| self.markup.example(text);
        match (change.strings.as_deref(), &change.count) {
            (Some([_]), _) => format!(" {}", Markup::unbroken("(only this string)")),
            (Some(all), _) => {
                format!(" ({} strings: {})", all.len(), all.iter().map(show).join(", "))
            }
            (None, Some(count)) if count.len() > 15 => {
                format!(" (finitely many strings, at least 10^{})", count.len() - 1)
            }
            (None, Some(count)) => format!(" ({count} strings)"),
            (None, None) => format!(" {}", Markup::unbroken("(infinitely many strings)")),
        }
    }
}

impl Markup {
    /// A rule by its token, or else by its pattern and line.
    fn rule(self, author: &Author) -> String {
        match &author.name {
            RuleName::Kind(kind) => self.name(kind),
            _ => self.rule_with_line(author),
        }
    }

    fn rule_with_line(self, author: &Author) -> String {
        let name = match &author.name {
            RuleName::Kind(kind) => self.name(kind),
            other => self.code(other.text()),
        };
        author.place.as_ref().map_or(name.clone(), |place| {
            format!("{name} {}", Self::unbroken(&format!("({})", self.prose(place))))
        })
    }

    fn edit(self, CodeEdit { shown: [old, new], essence }: &CodeEdit) -> String {
        match (old.is_empty(), new.is_empty()) {
            _ if essence[0] == essence[1] => format!("{} moved", self.code(new)),
            (true, _) => format!("{} is new", self.code(new)),
            (_, true) => format!("{} is gone", self.code(old)),
            _ => format!("{} became {}", self.code(old), self.code(new)),
        }
    }

    fn unread(self, Unread { name, fate }: &Unread, most_edits: usize) -> String {
        let name = self.prose(name);
        match fate {
            UnreadFate::Added => format!("{name} is new"),
            UnreadFate::Removed => format!("{name} is gone"),
            UnreadFate::Edited(edits) if edits.is_empty() || most_edits == 0 => {
                format!("{name} changed")
            }
            UnreadFate::Edited(edits) => {
                let rest = (edits.len() > most_edits)
                    .then(|| counted(edits.len() - most_edits, "more edit"));
                let shown = edits.iter().take(most_edits).map(|edit| self.edit(edit));
                format!("{name} changed ({})", shown.chain(rest).join("; "))
            }
        }
    }
}
