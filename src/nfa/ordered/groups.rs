//! What it takes to follow a pattern's groups.

use super::faults::garbled;
use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::base::phrase::{Phrase, Setting};
use crate::nfa::compile::Extent;
use crate::syntax::rules::Preference;
use crate::syntax::shape::Counts;
use crate::syntax::tree::{GroupNumber, Node, NodeId, NodeKind, Repetition, Sign};
use crate::syntax::{Direction, Tree};

/// The most strings that a referred group may hold, and the most characters in one of its classes.
/// An automaton has states for each string, and an alphabet has a symbol for each character.
const MOST_STRINGS: u64 = 100_000;
const MOST_CHARACTERS: u64 = 2_000;

/// Whether a run can tell where a group lies.
#[derive(Clone, Copy, Debug)]
pub(crate) enum GroupUse<'t> {
    Traceable,
    /// The group, and what completes "groups ... are not supported".
    Untraceable(&'t Node, &'static str),
}

/// For each group, by its number less one.
///
/// A look-ahead with groups runs beside the rest of the pattern. There must be a bound on the
/// number of such runs at one time, and they must all belong to one match.
pub(crate) fn group_uses(tree: &Tree, extent: Extent) -> Vec<GroupUse<'_>> {
    let mut uses = vec![GroupUse::Traceable; tree.group_names.len()];
    let is_longest = tree.rules.is_some_and(|rules| rules.preference == Preference::Longest);
    tree.walk(|node, around| {
        if let NodeKind::Group(number, _) = node.kind {
            let obstacle =
                if is_longest { Some("in POSIX syntax") } else { obstacle(tree, around, extent) };
            if let Some(which) = obstacle {
                uses[number as usize - 1] = GroupUse::Untraceable(node, which);
            }
        }
    });
    uses
}

fn obstacle(tree: &Tree, around: &[&Node], extent: Extent) -> Option<&'static str> {
    if let Some(which) = garbled(tree, around) {
        return Some(which);
    }
    // Such a group is never set.
    if around.iter().any(|node| matches!(node.kind, NodeKind::Look(_, Sign::Negative, _))) {
        return None;
    }
    let innermost = around.iter().rposition(|node| matches!(node.kind, NodeKind::Look(..)))?;
    let (look, outside) = (around[innermost], &around[..innermost]);
    let is_loop = |node: &&Node| matches!(node.kind, NodeKind::Repeat(repeat) if repeat.counts.max.is_none_or(|max| max > 1));
    if around.iter().any(|node| matches!(node.kind, NodeKind::Look(Direction::Behind, ..))) {
        Some("within a look-behind")
    } else if extent == Extent::Everywhere {
        Some("within a look-ahead, when all matches are sought,")
    } else if outside.iter().any(is_loop) {
        Some("within a repeated look-ahead")
    } else if has_reference(tree, look) {
        Some("within a look-ahead that has a back-reference")
    } else {
        None
    }
}

fn has_reference(tree: &Tree, node: &Node) -> bool {
    let has_within = || tree.below(node).iter().any(|&part| has_reference(tree, &tree[part]));
    node.shape.must_be_run && (matches!(node.kind, NodeKind::Reference(_)) || has_within())
}

/// The first and the last number of the groups within `node`.
pub(super) fn groups_within(tree: &Tree, node: NodeId) -> Option<(GroupNumber, GroupNumber)> {
    let own = if let NodeKind::Group(number, _) = tree[node].kind {
        Some((number, number))
    } else {
        None
    };
    let inner = tree.below(&tree[node]).iter().filter_map(|&part| groups_within(tree, part));
    inner.chain(own).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

/// Refuses a referred group that holds too many strings of these `units` to have states for each,
/// or whose value the engine garbles.
pub(super) fn check_referred(tree: &Tree, referred: &[GroupNumber], units: &CharSet) -> Result<()> {
    let mut refusal = None;
    tree.walk(|node, around| {
        if refusal.is_some()
            || !matches!(node.kind, NodeKind::Group(number, _) if referred.contains(&number))
        {
            return;
        }
        if let Some(which) = garbled(tree, around) {
            let error =
                Error::unsupported(format!("back-references to groups {which} are not supported"));
            refusal = Some(tree.blame(error, node));
        } else if string_count(tree, node, units) > MOST_STRINGS {
            let error = Error::unsupported(format!(
                "back-references to a group that can hold over {MOST_STRINGS} strings, or that has \
                 a class of over {MOST_CHARACTERS} characters, are not supported"
            ));
            let help = Phrase::new(|to| {
                format!("{} narrows what it can hold", to.setting(Setting::Alphabet))
            });
            refusal = Some(tree.blame(error, node).with_help(help));
        }
    });
    refusal.map_or(Ok(()), Err)
}

/// At least the number of strings that a node of bounded length matches. It saturates, as it does
/// for a large class.
fn string_count(tree: &Tree, node: &Node, units: &CharSet) -> u64 {
    let counts = tree.below(node).iter().map(|&part| string_count(tree, &tree[part], units));
    match &node.kind {
        _ if node.shape.longest == 0 => 1,
        NodeKind::Set(set) => match u64::from(set.intersection(units).len()) {
            size @ 0..=MOST_CHARACTERS => size,
            _ => u64::MAX,
        },
        NodeKind::Choice(_) => counts.fold(0, u64::saturating_add),
        NodeKind::Repeat(Repetition { counts: Counts { min, max }, .. }) => {
            let each = counts.fold(1, u64::saturating_mul);
            let rounds = (*min..=max.unwrap_or(u32::MAX)).take(MOST_STRINGS as usize + 1);
            rounds.map(|rounds| each.saturating_pow(rounds)).fold(0, u64::saturating_add)
        }
        _ => counts.fold(1, u64::saturating_mul),
    }
}

/// For each group, whether it is among `wanted`. It is an error if one of those cannot be followed.
pub(crate) fn traced_groups(
    tree: &Tree,
    extent: Extent,
    wanted: impl IntoIterator<Item = GroupNumber>,
) -> Result<Vec<bool>> {
    let uses = group_uses(tree, extent);
    let mut traced = vec![false; uses.len()];
    for index in wanted.into_iter().filter_map(|number| (number as usize).checked_sub(1)) {
        if let GroupUse::Untraceable(node, which) = uses[index] {
            return Err(
                tree.blame(Error::unsupported(format!("groups {which} are not supported")), node)
            );
        }
        traced[index] = true;
    }
    Ok(traced)
}
