//! A diff as a report, for a terminal or for a pull request.

use std::fmt;

use super::changes::{ChangeKind, Diff, UnicodeVersions};
use super::entries::entries;
use super::wording::Narrator;
use crate::base::markup::Markup;
use crate::base::note::NoteKind;

impl Diff {
    /// As it displays, with the name of each change passed through `style`.
    pub(crate) fn to_text(&self, style: impl Fn(ChangeKind, String) -> String) -> String {
        let narrator = Narrator { diff: self, markup: Markup::Plain };
        let mut out = self.headline().map_or(String::new(), |headline| format!("no {headline}\n"));
        for entry in entries(self) {
            let label = format!("{:7}", entry.category());
            let lines = Markup::Plain.lines(&narrator.entry(&entry), label.len() + 2);
            out += &format!("{}  {lines}", style(entry.category(), label));
        }
        for note in self.remarks(&narrator) {
            out += &format!("note: {}", Markup::Plain.lines(&note, "note: ".len()));
        }
        out
    }

    /// The changes as a list for a pull request.
    pub fn to_markdown(&self) -> String {
        let narrator = Narrator { diff: self, markup: Markup::Markdown };
        let mut out = self.headline().map_or(String::new(), |headline| format!("No {headline}.\n"));
        for entry in entries(self) {
            let label = format!("- **{}**: ", entry.category());
            out +=
                &format!("{label}{}", Markup::Markdown.lines(&narrator.entry(&entry), label.len()));
        }
        for note in self.remarks(&narrator) {
            out += &format!("\nNote: {}", Markup::Markdown.lines(&(note + "."), "Note: ".len()));
        }
        out
    }

    /// What there is none of, if no entry follows.
    fn headline(&self) -> Option<&str> {
        self.is_empty().then_some(if self.unread.is_empty() {
            "change in meaning"
        } else {
            "change in the rules"
        })
    }

    fn remarks(&self, narrator: &Narrator) -> impl Iterator<Item = String> {
        let unicode = self.unicode.as_ref().map(|UnicodeVersions { old, new }| {
            let [old, new] = [old, new].map(|version| Markup::Plain.name(version));
            format!("the Unicode version differs, {old} against {new}: a class may hold other characters now")
        });
        let others = self.notes.iter().filter(|note| note.kind != NoteKind::NotCompared);
        narrator
            .unread()
            .into_iter()
            .chain(others.map(|note| narrator.markup.prose(&note.message)))
            .chain(unicode)
    }
}

impl fmt::Display for Diff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(|_, name| name))
    }
}
