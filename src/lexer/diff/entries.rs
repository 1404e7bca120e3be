//! A diff's changes, gathered so that a report tells each edit once.
//!
//! A [`Change`] is for one mode and one pair of kinds. One edit of a file makes many of them: in
//! all the modes of its rule, in all the rules of a new mode, in every rule that uses a macro.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;

use super::authors::Author;
use super::changes::{Change, ChangeKind, Diff, EffectChange, ModeDifference, Place, RuleEdit};
use super::edits::{CodeEdit, code_edits};
use crate::lexer::grammar::{Fidelity, RuleName};

/// With more entries than this that differ only in their strings and one kind, they become one.
const MOST_ALIKE_APART: usize = 3;

pub(super) enum Entry<'d> {
    /// A mode, with the changes that are its rules.
    Mode(&'d ModeDifference, Vec<&'d Change>),
    /// Changes that are the same but for their modes.
    Strings(Vec<&'d Change>),
    /// Several such, each of a few strings, that all come from one kind or all go to one.
    Words(Vec<Vec<&'d Change>>),
    /// What is done with the tokens of these rules changed in the same ways.
    Effects(Vec<EditedRule<'d>>, Vec<EffectDetail>),
}

#[derive(Clone)]
pub(super) struct EditedRule<'d> {
    pub(super) author: &'d Author,
    /// The changes in which it was seen, and the first effect among them.
    pub(super) changes: Vec<&'d Change>,
    pub(super) effect: &'d EffectChange,
}

/// One respect in which an effect changed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum EffectDetail {
    /// The old and the new effect, but for their actions.
    Steering([String; 2]),
    Code(CodeEdit),
    /// The action changed somewhere after this beginning, which is all that a snapshot holds.
    CodeAfter(String),
    /// Other rules get their turn after a rejection.
    Successors,
}

impl EffectDetail {
    /// What is the same wherever this edit is made.
    fn essence(&self) -> Self {
        match self {
            Self::Code(edit) => Self::Code(CodeEdit { shown: Default::default(), ..edit.clone() }),
            Self::CodeAfter(_) => Self::CodeAfter(String::new()),
            other => other.clone(),
        }
    }
}

impl RuleEdit {
    pub(super) fn details(&self) -> Vec<EffectDetail> {
        let [old, new] = &self.authors;
        // Only the text of a rule that cannot be followed tells its return and its change of mode.
        if let (Some(was), Some(is)) = (&old.whole_code, &new.whole_code)
            && old.obstacle.is_some() != new.obstacle.is_some()
            && was != is
        {
            return code_edits(was, is).into_iter().map(EffectDetail::Code).collect();
        }
        let mut details = Vec::from_iter(self.steering.clone().map(EffectDetail::Steering));
        if !self.has_new_action {
            return details;
        }
        let known = [old, new]
            .iter()
            .filter(|author| author.is_abridged)
            .map(|author| author.code.chars().count())
            .min();
        let [was, is] = [old, new].map(|author| {
            author.code.chars().take(known.unwrap_or(usize::MAX)).collect::<String>()
        });
        match known {
            _ if was != is => {
                details.extend(code_edits(&was, &is).into_iter().map(EffectDetail::Code))
            }
            Some(_) => details.push(EffectDetail::CodeAfter(was)),
            None => details.push(EffectDetail::Successors),
        }
        details
    }
}

impl Change {
    /// Whether the strings stay with a rule that was edited, rather than go to another.
    pub(super) fn keeps_its_rule(&self) -> bool {
        let [Some(old), Some(new)] = &self.authors else { return false };
        self.is_replacement
            || self.old == self.new
            || old.pattern.is_some() && old.pattern == new.pattern
    }

    /// Whether all that changed is what a rule does, so that its strings are beside the point.
    fn is_of_effects(&self) -> bool {
        let is_nameless =
            self.authors.iter().flatten().all(|author| !matches!(author.name, RuleName::Kind(_)));
        let is_alike = self.kind == ChangeKind::Effect || is_nameless && self.keeps_its_rule();
        is_alike && self.moved_end.is_none() && !self.effects.is_empty()
    }
}

impl Entry<'_> {
    pub(super) fn category(&self) -> ChangeKind {
        match self {
            Self::Mode(mode, _) => mode.kind,
            Self::Strings(changes) => changes[0].kind,
            Self::Words(groups) => groups[0][0].kind,
            Self::Effects(..) => ChangeKind::Effect,
        }
    }
}

pub(super) fn entries(diff: &Diff) -> Vec<Entry<'_>> {
    let (shared, others): (Vec<_>, Vec<_>) =
        diff.changes.iter().partition(|change| diff.shared_modes.contains(&change.mode));
    let (of_effects, mut of_strings): (Vec<_>, Vec<_>) =
        shared.into_iter().partition(|change| change.is_of_effects());
    // The strings of a recursive rule are not known, so the edit of its text is all that can be told.
    let is_recursive = |change: &&&Change| {
        change.authors.iter().flatten().any(|author| author.fidelity == Fidelity::Recursive)
    };
    let edited = of_effects.iter().filter(is_recursive).map(|change| &change.new).collect_vec();
    of_strings.retain(|change| !edited.contains(&&change.old) && !edited.contains(&&change.new));
    let mut entries = string_entries(of_strings);
    entries.extend(effect_entries(&of_effects));
    entries.extend(diff.modes.iter().map(|mode| {
        let name = mode.new.as_ref().or(mode.old.as_ref());
        Entry::Mode(
            mode,
            others.iter().copied().filter(|change| Some(&change.mode) == name).collect(),
        )
    }));
    entries.sort_by_key(Entry::category);
    entries
}

fn string_entries(changes: Vec<&Change>) -> Vec<Entry<'_>> {
    let mut by_statement = IndexMap::<_, Vec<&Change>>::new();
    for change in changes {
        let effects = change.effects.iter().map(|effect| (&effect.old, &effect.new)).collect_vec();
        let strings =
            (&change.example, change.place, &change.count, &change.strings, &change.moved_end);
        // A new name is no more than that, whatever strings the kind has in each mode.
        let particulars = (change.kind != ChangeKind::Renamed).then_some((strings, effects));
        by_statement
            .entry((change.kind, &change.old, &change.new, particulars))
            .or_default()
            .push(change);
    }

    let groups = by_statement.into_values().collect_vec();
    let sources = groups.iter().filter(|group| is_word(group[0])).counts_by(|group| &group[0].old);
    let targets = groups.iter().filter(|group| is_word(group[0])).counts_by(|group| &group[0].new);
    let mut by_likeness = IndexMap::<_, Vec<Vec<&Change>>>::new();
    for (index, group) in groups.iter().enumerate() {
        let (first, modes) = (group[0], group.iter().map(|change| &change.mode).collect_vec());
        let likeness = match is_word(first) {
            false => Err(index),
            true if first.kind == ChangeKind::Renamed => Ok((first.kind, Vec::new(), None, None)),
            true if sources[&first.old] >= targets[&first.new] => {
                Ok((first.kind, modes, Some(&first.old), None))
            }
            true => Ok((first.kind, modes, None, Some(&first.new))),
        };
        by_likeness.entry(likeness).or_default().push(group.clone());
    }
    let entries =
        by_likeness.into_values().flat_map(|alike| match alike.len() > MOST_ALIKE_APART {
            true => vec![Entry::Words(alike)],
            false => alike.into_iter().map(Entry::Strings).collect(),
        });
    entries.collect()
}

/// Whether a change can be told in full by its strings and its kinds.
fn is_word(change: &Change) -> bool {
    let is_few = change.strings.as_ref().is_some_and(|strings| strings.len() <= MOST_ALIKE_APART);
    let has_edit = !change.effects.is_empty() && change.keeps_its_rule();
    let is_plain = change.place == Place::Anywhere && change.moved_end.is_none() && is_few;
    !has_edit && (is_plain || change.kind == ChangeKind::Renamed)
}

/// One entry for each set of rules that have some edits in common.
fn effect_entries<'d>(changes: &[&'d Change]) -> Vec<Entry<'d>> {
    let mut rules = IndexMap::<(&Author, &Author), EditedRule>::new();
    for &change in changes {
        for effect in &change.effects {
            let [old, new] = &effect.edit.authors;
            for author in [new].into_iter().chain(&effect.edit.alike) {
                let unseen = EditedRule { author, changes: Vec::new(), effect };
                rules.entry((old, author)).or_insert(unseen).changes.push(change);
            }
        }
    }
    let rules = rules.into_values().sorted_by_key(|rule| rule.author.line).collect_vec();
    let mut by_edit = IndexMap::<EffectDetail, (EffectDetail, IndexSet<usize>)>::new();
    for (index, rule) in rules.iter().enumerate() {
        for detail in rule.effect.edit.details() {
            let (_, users) = by_edit.entry(detail.essence()).or_insert((detail, IndexSet::new()));
            users.insert(index);
        }
    }
    let mut by_rules = IndexMap::<Vec<usize>, Vec<EffectDetail>>::new();
    for (detail, users) in by_edit.into_values() {
        by_rules.entry(users.into_iter().collect()).or_default().push(detail);
    }
    let entries = by_rules.into_iter().map(|(users, details)| {
        Entry::Effects(users.into_iter().map(|index| rules[index].clone()).collect(), details)
    });
    entries.collect()
}
