//! The parts of a pattern in which an engine keeps to no rule, and which are therefore refused.

use crate::base::error::{Error, Result};
use crate::syntax::Tree;
use crate::syntax::rules::EngineFault;
use crate::syntax::tree::{Node, NodeId, NodeKind, Repetition};

/// For a group within these nodes that the engine may misplace, what completes "groups ... are not
/// supported".
pub(super) fn garbled(tree: &Tree, around: &[&Node]) -> Option<&'static str> {
    match tree.rules?.fault? {
        EngineFault::PossessiveGroups => {
            may_fail_in_possessive_loop(around).then_some("within an optional part of a possessive loop, where Python misplaces them,")
        }
        EngineFault::LingeringGroups => may_linger(tree, around).then_some(
            "within a look-around, an atomic group or a repeated sequence without a choice, where Java may leave them set,",
        ),
        EngineFault::EmptyRounds => None,
    }
}

fn is_loop(node: &Node) -> bool {
    matches!(node.kind, NodeKind::Repeat(repeat) if repeat.counts.max.is_none_or(|max| max > 1))
}

fn may_fail_in_possessive_loop(around: &[&Node]) -> bool {
    let is_possessive_loop = |pair: &[&Node]| match (&pair[0].kind, &pair[1].kind) {
        (NodeKind::Atomic(_), NodeKind::Repeat(repeat)) => {
            pair[0].span == repeat.operator && repeat.counts.max != Some(1)
        }
        _ => false,
    };
    let can_fail = |node: &&Node| {
        matches!(node.kind, NodeKind::Choice(_) | NodeKind::Repeat(_) | NodeKind::Look(..))
    };
    around
        .windows(2)
        .position(is_possessive_loop)
        .is_some_and(|at| around[at + 2..].iter().any(can_fail))
}

/// Java runs a repeated group without a choice as one step. That restores only the group itself,
/// and sets it once more when the match is over.
fn may_linger(tree: &Tree, around: &[&Node]) -> bool {
    let lingers = |(depth, node): (usize, &&Node)| match node.kind {
        NodeKind::Look(..) | NodeKind::Atomic(_) => true,
        NodeKind::Repeat(Repetition { body, counts, .. })
            if (counts.min, counts.max) != (0, Some(1)) && !has_choice(tree, body) =>
        {
            // With nothing between them, the repetition may be of this group or of a plain one around it.
            let is_own = depth + 1 == around.len()
                && tree[body].span.range().start == node.span.range().start;
            !is_own
                || tree[body].shape.shortest == 0
                || around[..depth].iter().any(|outer| is_loop(outer))
        }
        _ => false,
    };
    around.iter().enumerate().any(lingers)
}

fn has_choice(tree: &Tree, node: NodeId) -> bool {
    match tree[node].kind {
        NodeKind::Look(..) => false,
        // `\R` counts as one step.
        NodeKind::Choice(_) => !tree.is_implied_choice(&tree[node]),
        NodeKind::Repeat(Repetition { counts, .. }) if counts.max != Some(counts.min) => true,
        _ => tree.below(&tree[node]).iter().any(|&part| has_choice(tree, part)),
    }
}

/// Refuses a pattern in which it is not known which of its matches the engine prefers.
pub(super) fn check_order(tree: &Tree) -> Result<()> {
    if tree.rules.and_then(|rules| rules.fault) != Some(EngineFault::EmptyRounds) {
        return Ok(());
    }
    let is_unsure = |node: &&Node| match node.kind {
        NodeKind::Repeat(Repetition { body, counts, .. })
            if is_loop(node) && tree[body].shape.shortest == 0 =>
        {
            counts.max.is_some()
                || counts.min > 1
                || tree.any_within(body, &|inner| matches!(inner.kind, NodeKind::Group(..)))
        }
        _ => false,
    };
    let error = || {
        Error::unsupported(
            "in Ruby, the order of matches is not supported for a loop that may read nothing and has a count or a group",
        )
    };
    tree.nodes().iter().find(is_unsure).map_or(Ok(()), |node| Err(tree.blame(error(), node)))
}
