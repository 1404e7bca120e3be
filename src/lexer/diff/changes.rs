//! What a diff reports.

use serde::Serialize;
use serde::ser::Serializer;

use super::authors::Author;
use super::unread::Unread;
use crate::base::named::named_enum;
use crate::base::note::Note;
use crate::lexer::example::{Example, InputFields};

/// What changed between two [`Meaning`](crate::Meaning)s. It displays as a report that
/// tells each edit once.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diff {
    /// What stops being a token comes first.
    pub changes: Vec<Change>,
    /// The modes that were added, removed or renamed.
    pub modes: Vec<ModeDifference>,
    /// The versions of Unicode, if they differ. That alone is no change.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unicode: Option<UnicodeVersions>,
    /// What could not be compared by its meaning, such as a macro that changed.
    pub notes: Vec<Note>,
    /// What changed and was not compared.
    #[serde(skip)]
    pub(crate) unread: Vec<Unread>,
    /// One side has code around its rules, and the other is a snapshot that does not tell of any.
    #[serde(skip)]
    pub(crate) has_untold_code: bool,
    /// The modes that both sides have, by their new names.
    #[serde(skip)]
    pub(crate) shared_modes: Vec<String>,
    /// The two sides are patterns or automata, not lexers.
    #[serde(skip)]
    pub(crate) is_of_languages: bool,
}

impl Diff {
    pub(crate) const NONE: Self = Self {
        changes: Vec::new(),
        modes: Vec::new(),
        unicode: None,
        notes: Vec::new(),
        unread: Vec::new(),
        has_untold_code: false,
        shared_modes: Vec::new(),
        is_of_languages: false,
    };

    /// Whether both sides mean the same, in all that was compared. There may still be `notes`.
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty() && self.modes.is_empty()
    }

    /// Whether they do, and nothing else changed either.
    pub fn is_strictly_empty(&self) -> bool {
        self.is_empty() && self.unread.is_empty()
    }
}

/// All strings that in one mode were one kind of token, and now are another or have another effect.
///
/// The strings of a pattern or an automaton are of the one kind `match`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// What happened to them.
    pub kind: ChangeKind,
    /// The mode, by its new name if it still has one.
    pub mode: String,
    /// The kind that they were; `None` if they were not one token.
    pub old: Option<String>,
    /// The kind that they are; `None` if they are not one token.
    pub new: Option<String>,
    /// The first of them in witness order.
    pub example: Example,
    /// Where the example has to stand.
    pub place: Place,
    /// Input that leads into a mode other than the main one, if any does.
    pub prefix: Option<Example>,
    /// The example as the old side reads it, with the skipped tokens.
    pub old_tokens: Vec<ExampleToken>,
    /// The example as the new side reads it.
    pub new_tokens: Vec<ExampleToken>,
    /// Why the old side cannot be followed after its last token, as in "calls yyless".
    pub old_stop: Option<String>,
    /// The same for the new side.
    pub new_stop: Option<String>,
    /// Each old effect that became another.
    pub effects: Vec<EffectChange>,
    /// The first string whose token ends elsewhere than it did, within its trailing context.
    pub moved_end: Option<Example>,
    /// The number of strings, in decimal; `None` if it is infinite.
    pub count: Option<String>,
    /// All of the strings, if they are few.
    pub strings: Option<Vec<Example>>,
    /// The old and the new rule that take the example.
    pub(crate) authors: [Option<Author>; 2],
    /// The old kind is gone, and the new one has taken its place and no other's.
    pub(crate) is_replacement: bool,
}

/// What happened to some strings or to a mode. They are reported in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// They are a token no longer.
    Removed,
    /// They are a token of another kind.
    Changed,
    /// They are of the same kind, but something else is done with them.
    Effect,
    /// They were no token.
    Added,
    /// Only the name is new.
    Renamed,
}

named_enum!(ChangeKind, "kind of change", {
    Removed => "removed",
    Changed => "changed",
    Effect => "effect",
    Added => "added",
    Renamed => "renamed",
});

/// Where an example has to stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Place {
    /// It makes no difference.
    Anywhere,
    /// At the start of the input or after `\n`.
    LineStart,
    /// Anywhere else.
    WithinLine,
    /// The change is in the rule for the end of the input.
    EndOfInput,
}

named_enum!(Place, "place", {
    Anywhere => "anywhere",
    LineStart => "line-start",
    WithinLine => "within-line",
    EndOfInput => "end-of-input",
});

/// A token of an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExampleToken {
    /// The name of its kind; `None` where no rule matches.
    pub name: Option<String>,
    /// Its part of the example.
    pub text: Example,
    pub(crate) author: Option<Author>,
}

/// A change in what is done with a token.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct EffectChange {
    /// What was done, such as `skip, push string`, or else `no effect`.
    pub old: String,
    /// What is done now.
    pub new: String,
    /// The first string that this holds for.
    pub example: Example,
    #[serde(skip)]
    pub(crate) edit: RuleEdit,
}

/// An [`EffectChange`] as a report tells it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RuleEdit {
    /// The old and the new rule that take its example.
    pub(super) authors: [Author; 2],
    /// Other new rules that it holds for.
    pub(super) alike: Vec<Author>,
    /// The old and the new effect without their actions, if those differ.
    pub(super) steering: Option<[String; 2]>,
    pub(super) has_new_action: bool,
}

/// A mode that was added, removed or renamed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ModeDifference {
    /// Which of the three.
    #[serde(rename = "change")]
    pub kind: ChangeKind,
    /// Its old name; `None` if it was added.
    pub old: Option<String>,
    /// Its new name; `None` if it was removed.
    pub new: Option<String>,
    /// Input that leads into it, if any does.
    pub prefix: Option<Example>,
}

/// The versions of Unicode that the two sides' classes were made from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct UnicodeVersions {
    /// That of the old side, such as `16.0.0`.
    pub old: String,
    /// That of the new side.
    pub new: String,
}

#[derive(Serialize)]
struct ChangeFields<'a> {
    change: ChangeKind,
    mode: &'a str,
    old: Option<&'a str>,
    new: Option<&'a str>,
    #[serde(flatten)]
    example: InputFields<'a>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    at_end: bool,
    old_tokens: Vec<Option<&'a str>>,
    new_tokens: Vec<Option<&'a str>>,
    old_stop: Option<&'a str>,
    new_stop: Option<&'a str>,
    old_line: Option<usize>,
    new_line: Option<usize>,
    place: Place,
    prefix: Option<&'a Example>,
    effects: &'a [EffectChange],
    moved_end: Option<&'a Example>,
    finite: bool,
    count: Option<&'a str>,
    strings: Option<&'a [Example]>,
}

impl Serialize for Change {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fields = ChangeFields {
            change: self.kind,
            mode: &self.mode,
            old: self.old.as_deref(),
            new: self.new.as_deref(),
            example: InputFields { name: "example", input: Some(self.example.as_bytes()) },
            at_end: self.example.is_last(),
            old_tokens: self.old_tokens.iter().map(|token| token.name.as_deref()).collect(),
            new_tokens: self.new_tokens.iter().map(|token| token.name.as_deref()).collect(),
            old_stop: self.old_stop.as_deref(),
            new_stop: self.new_stop.as_deref(),
            old_line: self.authors[0].as_ref().and_then(|author| author.line),
            new_line: self.authors[1].as_ref().and_then(|author| author.line),
            place: self.place,
            prefix: self.prefix.as_ref(),
            effects: &self.effects,
            moved_end: self.moved_end.as_ref(),
            finite: self.count.is_some(),
            count: self.count.as_deref(),
            strings: self.strings.as_deref(),
        };
        fields.serialize(serializer)
    }
}
