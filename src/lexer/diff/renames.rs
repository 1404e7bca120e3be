//! Tells a new name from a new thing. This changes how a difference is worded, never whether
//! there is one.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::changes::{Change, ChangeKind};
use super::contrast::{Contrast, Difference};
use super::side::{ModePair, Side};
use crate::base::error::Result;
use crate::base::limits::Budget;

/// Pairs modes by name, and then a removed mode with an added one that differs only in names.
pub(super) fn pair_modes(sides: &[Side; 2], budget: &Budget) -> Result<Vec<ModePair>> {
    let [old, new] = sides;
    let by_name =
        new.meaning.mode_ids().map(|mode| [old.mode_named(new.mode_name(mode)), Some(mode)]);
    let mut pairs = by_name.collect_vec();
    let kinds = sides.each_ref().map(kinds);
    let only_names_differ = |difference: &Difference| {
        let [Some(was), Some(is)] = difference.outcomes else { return false };
        let same_kind =
            was.kind == is.kind || !kinds[1].contains(&*was.kind) && !kinds[0].contains(&*is.kind);
        let was_change = was.effect.change.map(|name| new.mode_named(name).map(|_| name.clone()));
        let is_change = is.effect.change.map(|name| old.mode_named(name).map(|_| name.clone()));
        same_kind
            && was_change == is_change
            && (was.effect.skip, was.effect.more) == (is.effect.skip, is.effect.more)
            && !difference.moves_end
    };
    for removed in
        old.meaning.mode_ids().filter(|&mode| new.mode_named(old.mode_name(mode)).is_none())
    {
        let mut heir = None;
        for (index, pair) in pairs.iter().enumerate().filter(|(_, pair)| pair[0].is_none()) {
            if Contrast::new(sides, [Some(removed), pair[1]], budget)?
                .all_differences()
                .all(only_names_differ)
            {
                heir = Some(index);
                break;
            }
        }
        match heir {
            Some(index) => pairs[index][0] = Some(removed),
            None => pairs.push([Some(removed), None]),
        }
    }
    Ok(pairs)
}

/// A kind is renamed if it is gone, and its strings went to one new kind that took no other's.
pub(super) fn mark_renamed_kinds(
    changes: &mut [Change],
    new_actions: &FxHashSet<(String, String)>,
    sides: &[Side; 2],
) {
    let [old_kinds, new_kinds] = sides.each_ref().map(kinds);
    let moves: IndexSet<_> =
        changes.iter().filter_map(|e| Some((e.old.clone()?, e.new.clone()?))).collect();
    let sources = moves.iter().counts_by(|(old, _)| old);
    let targets = moves.iter().counts_by(|(_, new)| new);
    for change in changes {
        if let (Some(old), Some(new)) = (&change.old, &change.new)
            && (sources[old], targets[new]) == (1, 1)
            && !new_kinds.contains(old.as_str())
            && !old_kinds.contains(new.as_str())
        {
            // A flex rule's kind may be named after its action, and then changes with it.
            if !new_actions.contains(&(old.clone(), new.clone())) {
                change.kind = ChangeKind::Renamed;
            }
            change.is_replacement = true;
        }
    }
}

/// The kinds that some input really gives.
fn kinds<'a>(side: &Side<'a>) -> IndexSet<&'a str> {
    let meaning = side.meaning;
    let tags = meaning.dfa.graph.states().filter_map(|state| meaning.dfa.graph.tag(state));
    let at_ends = meaning.modes.iter().flat_map(|mode| &mode.at_end);
    tags.map(|tag| &meaning.outcomes[tag.index()]).chain(at_ends).map(|o| o.kind.as_str()).collect()
}
