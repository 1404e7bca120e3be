//! What the diff of two lists reports.

use std::fmt;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde::ser::Serializer;

use super::findings::ExampleFields;
use super::rule::{ListRule, RuleId};
use crate::base::error::Error;
use crate::base::markup::Markup;
use crate::base::note::Note;
use crate::base::placed::PlacedText;
use crate::base::prose::counted;
use crate::compare::matches::Match;

/// An edited rule that matches anywhere trades inputs with nearly every other. A report gives so
/// many of them.
pub(crate) const MOST_CHANGES_SHOWN: usize = 5;

/// What [`RuleList::diff`](crate::RuleList::diff) found. It displays, and serialises, as
/// `regeq rules diff` prints it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ListDiff {
    /// By the old winner's place and then the new one's, with no rule last.
    pub changes: Vec<ListChange>,
    /// The rules for which there may be further changes, or on which some changes rest.
    pub undecided: Vec<Undecided>,
    /// On how the rules were read and paired.
    pub notes: Vec<Note>,
}

/// An old and a new winner that some input goes between.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListChange {
    /// The rule that won the input, if any did.
    pub old: Option<ListRule>,
    /// The rule that wins it now, if any does.
    pub new: Option<ListRule>,
    /// The shortest such input.
    pub example: PlacedText,
    /// The old match and the new one, if they are all that has changed.
    pub found: Option<[Match; 2]>,
    /// The undecided rules that may take the example.
    pub rests_on: Vec<RuleId>,
    /// The two count as one rule.
    pub(super) is_pair: bool,
    /// It comes of an edit that only the new winner shows.
    pub(super) is_of_new: bool,
}

/// A rule that a diff could not decide.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Undecided {
    /// The rule.
    pub rule: ListRule,
    /// Whether it is of the new list.
    pub is_new: bool,
    /// Why it is undecided.
    pub error: Error,
}

/// The rule under which a report gives a change, and what became of it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Movement {
    Keeps(usize),
    Loses(usize),
    Gains(usize),
}

impl ListDiff {
    /// Whether every input is known to fare as it did.
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty() && self.undecided.is_empty()
    }

    /// The report for a pull request.
    pub fn to_markdown(&self) -> String {
        self.report(Markup::Markdown, MOST_CHANGES_SHOWN)
    }

    pub(crate) fn report(&self, markup: Markup, most_shown: usize) -> String {
        let [outer, inner] = if markup == Markup::Plain { ["", "  "] } else { ["- ", "  - "] };
        let mut report = String::new();
        for (heading, changes) in self.grouped() {
            report += &format!("{outer}{}\n", changes[0].heading(heading, markup));
            // To count one change would take as much room as to give it.
            let shown = if changes.len() - 1 <= most_shown { changes.len() } else { most_shown };
            for change in &changes[..shown] {
                report += &format!("{inner}{}\n", change.line(heading, markup));
            }
            if shown < changes.len() {
                let way = if matches!(heading, Movement::Loses(_)) { "go to" } else { "went to" };
                report += &format!(
                    "{inner}and others {way} {}\n",
                    counted(changes.len() - shown, "more rule")
                );
            }
        }
        for Undecided { rule, is_new, error } in &self.undecided {
            let age = if *is_new { "new" } else { "old" };
            report += &format!(
                "{outer}undecided: {age} {}: {}\n",
                rule.title(markup),
                markup.prose(error.message())
            );
        }
        let gap = if markup == Markup::Markdown && !report.is_empty() { "\n" } else { "" };
        Markup::finished(&format!("{report}{gap}{}\n", self.summary()))
    }

    fn summary(&self) -> String {
        match (self.changes.len(), self.undecided.len()) {
            (0, 0) => "no change".to_owned(),
            (0, undecided) => {
                format!("no change found, but {} undecided", counted(undecided, "rule"))
            }
            (changes, 0) => counted(changes, "change"),
            (changes, undecided) => format!(
                "{}, and {} undecided",
                counted(changes, "change"),
                counted(undecided, "rule")
            ),
        }
    }

    /// A change stands under that one of its two rules which has more of them, the shortest first.
    fn grouped(&self) -> Vec<(Movement, Vec<&ListChange>)> {
        let headings = |change: &ListChange| {
            [
                change.old.as_ref().map(|old| Movement::Loses(old.index)),
                change.new.as_ref().map(|new| Movement::Gains(new.index)),
            ]
        };
        let counts = self.changes.iter().flat_map(headings).flatten().counts();
        let mut groups: FxHashMap<Movement, Vec<&ListChange>> = FxHashMap::default();
        for change in &self.changes {
            let weight = |heading: &Movement| {
                (counts[heading], matches!(heading, Movement::Gains(_)) == change.is_of_new)
            };
            let heading = match &change.new {
                Some(new) if change.is_pair => Some(Movement::Keeps(new.index)),
                _ => headings(change).into_iter().flatten().max_by_key(weight),
            };
            groups.entry(heading.expect("a change has a rule")).or_default().push(change);
        }
        for changes in groups.values_mut() {
            changes.sort_by_key(|change| {
                (change.old.is_some() && change.new.is_some(), change.example.text.chars().count())
            });
        }
        let place = |&heading: &Movement| match heading {
            Movement::Keeps(index) | Movement::Loses(index) | Movement::Gains(index) => {
                (index, heading)
            }
        };
        groups.into_iter().sorted_by_key(|group| place(&group.0)).collect()
    }
}

impl ListChange {
    fn heading(&self, heading: Movement, markup: Markup) -> String {
        let [old, new] = [&self.old, &self.new].map(|rule| title(rule, markup));
        match heading {
            Movement::Loses(_) => format!("old {old} loses inputs"),
            Movement::Gains(_) => format!("new {new} gains inputs"),
            Movement::Keeps(_) if self.found.is_some() => format!("new {new} finds something else"),
            Movement::Keeps(_) => format!("new {new} has another result"),
        }
    }

    fn line(&self, heading: Movement, markup: Markup) -> String {
        let mut line = markup.example(&self.example);
        match heading {
            Movement::Loses(_) => line += &format!(" now goes to {}", title(&self.new, markup)),
            Movement::Gains(_) => line += &format!(" went to {}", title(&self.old, markup)),
            Movement::Keeps(_) => {}
        }
        let results =
            [&self.old, &self.new].map(|rule| rule.as_ref().and_then(|rule| rule.result.as_ref()));
        if let Some(found) = &self.found {
            line += &format!(": {}", contrast(found, markup));
        } else if self.is_pair || results.iter().all(Option::is_some) {
            let [old, new] =
                results.map(|result| result.map_or("none".into(), |result| markup.example(result)));
            line += &format!(": the result {old} is now {new}");
        }
        line + &RuleId::proviso(&self.rests_on, markup)
    }
}

fn title(rule: &Option<ListRule>, markup: Markup) -> String {
    rule.as_ref().map_or("no rule".to_owned(), |rule| rule.title(markup))
}

/// The first thing that differs between an old match and a new one.
fn contrast([old, new]: &[Match; 2], markup: Markup) -> String {
    let counts = [old, new].map(|found| found.groups().len());
    let Some(number) =
        (0..=counts[0].min(counts[1])).find(|&number| old.group(number) != new.group(number))
    else {
        return match counts {
            [old, new] if old == new => "the groups have other names".to_owned(),
            [old, new] => format!("it had {}, and now has {new}", counted(old, "group")),
        };
    };
    let [old, new] = [old, new].map(|found| {
        found.group(number).map_or("unset".into(), |part| markup.example(&part.with_place()))
    });
    let what = if number == 0 { "the match".to_owned() } else { format!("group {number}") };
    format!("{what} was {old}, and is now {new}")
}

impl fmt::Display for ListDiff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report(Markup::Plain, MOST_CHANGES_SHOWN))
    }
}

#[derive(Serialize)]
struct ListChangeFields<'a> {
    old: Option<RuleId>,
    new: Option<RuleId>,
    #[serde(flatten)]
    example: ExampleFields<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    old_match: Option<&'a Match>,
    #[serde(skip_serializing_if = "Option::is_none")]
    new_match: Option<&'a Match>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    rests_on: &'a [RuleId],
}

impl Serialize for ListChange {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let [old, new] = [&self.old, &self.new].map(|rule| rule.as_ref().map(ListRule::id));
        let [old_match, new_match] =
            [0, 1].map(|side| self.found.as_ref().map(|found| &found[side]));
        let example = ExampleFields::of(Some(&self.example));
        ListChangeFields { old, new, example, old_match, new_match, rests_on: &self.rests_on }
            .serialize(serializer)
    }
}

#[derive(Serialize)]
struct UndecidedFields<'a> {
    list: &'static str,
    id: RuleId,
    cause: &'a Error,
}

impl Serialize for Undecided {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let list = if self.is_new { "new" } else { "old" };
        UndecidedFields { list, id: self.rule.id(), cause: &self.error }.serialize(serializer)
    }
}
