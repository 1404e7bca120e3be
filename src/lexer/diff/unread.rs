//! What changed around the rules, where a diff cannot compare it.

use itertools::{EitherOrBoth, Itertools};

use super::edits::{CodeEdit, code_edits};
use crate::base::prose::list;
use crate::lexer::meaning::Meaning;
use crate::lexer::surroundings::{MODE_NUMBER, Surrounding};

/// A part of the [`Surroundings`](crate::lexer::surroundings::Surroundings) that is not as it was.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Unread {
    /// As in "the macro VALUE".
    pub(super) name: String,
    pub(super) fate: UnreadFate,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum UnreadFate {
    Added,
    Removed,
    /// There are no edits to show if one side is a snapshot.
    Edited(Vec<CodeEdit>),
}

pub(super) fn unread_changes(old: &Meaning, new: &Meaning) -> Vec<Unread> {
    let (Some(old), Some(new)) = (&old.surroundings, &new.surroundings) else { return Vec::new() };
    let (mut changes, mut renumbered) = (Vec::new(), Vec::new());
    for pair in old.parts.iter().merge_join_by(&new.parts, |(old, _), (new, _)| old.cmp(new)) {
        let (name, _) = pair.into_left();
        let parts = pair.map_any(|(_, part)| part, |(_, part)| part);
        let fate = match (parts, name.strip_prefix(MODE_NUMBER)) {
            (EitherOrBoth::Both(old, new), _) if old.digest == new.digest => continue,
            (EitherOrBoth::Both(..), Some(mode)) => {
                renumbered.push(mode.to_owned());
                continue;
            }
            (_, Some(_)) => continue,
            (EitherOrBoth::Both(old, new), _) if old.is_compared && new.is_compared => continue,
            (EitherOrBoth::Left(part) | EitherOrBoth::Right(part), _) if part.is_compared => {
                continue;
            }
            (EitherOrBoth::Both(old, new), _) => UnreadFate::Edited(edits(old, new)),
            (EitherOrBoth::Left(_), _) => UnreadFate::Removed,
            (EitherOrBoth::Right(_), _) => UnreadFate::Added,
        };
        changes.push(Unread { name: name.clone(), fate });
    }
    if !renumbered.is_empty() {
        let name =
            format!("the order of the modes ({}), whose numbers the code uses,", list(renumbered));
        changes.push(Unread { name, fate: UnreadFate::Edited(Vec::new()) });
    }
    // What is likeliest to matter comes first, since a long list is cut short.
    changes
        .sort_by_key(|change| (change.name.starts_with("other"), change.name.starts_with("what")));
    changes
}

fn edits(old: &Surrounding, new: &Surrounding) -> Vec<CodeEdit> {
    old.text
        .as_ref()
        .zip(new.text.as_ref())
        .map(|(old, new)| code_edits(old, new))
        .unwrap_or_default()
}
