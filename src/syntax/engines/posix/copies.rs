//! glibc expands `+` and counts into copies, and in a copy it forgets an anchor that has something
//! after it: `(\<a){2}` can match `aa`. That does no harm where the anchor holds in any case, as it
//! does after the first round of `(\b[0-9]+\.){3}`.

use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::syntax::expr::{Direction, Expr};
use crate::syntax::shape::Counts;
use crate::syntax::tree::{NodeId, NodeKind, Repetition, Tree};

pub(super) fn check_repeat(
    tree: &Tree,
    Repetition { body, counts: Counts { min, max }, .. }: Repetition,
) -> Result<()> {
    let makes_copies = max.map_or(min > 0, |max| max > 1);
    // Only a required first round is sure to be no copy.
    if makes_copies
        && tree[body].shape.has_inner_assertion
        && !(min > 0 && anchors_are_implied(tree, body))
    {
        return Err(Error::unsupported(
            "an anchor within a group that has + or a count is not supported",
        )
        .with_help(
            "GNU grep loses such an anchor in some patterns; write the copies out, as in (X)(X)*",
        ));
    }
    Ok(())
}

/// Whether, in a round that follows another, each anchor holds by the characters around it.
fn anchors_are_implied(tree: &Tree, body: NodeId) -> bool {
    let body = &tree[tree.without_groups(body)];
    let NodeKind::Concat(items) = body.kind else { return false };
    let items = tree.children(items);

    items.iter().enumerate().all(|(at, &item)| match tree[item].kind {
        NodeKind::Anchor(anchor) => {
            let before =
                edge_set(tree, items[(at + items.len() - 1) % items.len()], Direction::Behind);
            let after = items.get(at + 1).and_then(|&next| edge_set(tree, next, Direction::Ahead));
            before.zip(after).is_some_and(|(before, after)| {
                holds(&anchor.to_expr(), &before, &after) == Some(true)
            })
        }
        _ => !tree.any_within(item, &|node| matches!(node.kind, NodeKind::Anchor(_))),
    })
}

/// The characters that an item can end with, seen from behind it, or begin with. `None` if it may
/// be empty, or that is not plain.
fn edge_set(tree: &Tree, node: NodeId, side: Direction) -> Option<CharSet> {
    let node = &tree[tree.without_groups(node)];
    let parts = tree.below(node);
    match &node.kind {
        _ if node.shape.shortest == 0 => None,
        NodeKind::Set(set) => Some(set.clone()),
        NodeKind::Choice(_) => parts
            .iter()
            .try_fold(CharSet::EMPTY, |all, &part| Some(all.union(&edge_set(tree, part, side)?))),
        _ => edge_set(
            tree,
            *if side == Direction::Ahead { parts.first() } else { parts.last() }?,
            side,
        ),
    }
}

/// Whether an anchor holds between a character of `before` and one of `after`. `None` if that varies.
fn holds(anchor: &Expr, before: &CharSet, after: &CharSet) -> Option<bool> {
    let all = |parts: &[Expr]| {
        parts.iter().map(|part| holds(part, before, after)).collect::<Option<Vec<_>>>()
    };
    match anchor {
        Expr::Concat(parts) => Some(!all(parts)?.contains(&false)),
        Expr::Union(parts) => Some(all(parts)?.contains(&true)),
        Expr::Look(look) => {
            let neighbours = if look.direction == Direction::Ahead { after } else { before };
            let is_found = match &look.body {
                Expr::Set(set) if neighbours.is_subset(set) => true,
                Expr::Set(set) => neighbours.intersection(set).is_empty().then_some(false)?,
                inner => holds(inner, before, after)?,
            };
            Some(is_found != look.negated)
        }
        Expr::Set(_) | Expr::Repeat(_) => None,
    }
}
