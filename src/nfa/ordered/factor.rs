//! Merges the branches of a choice that begin with the same set, where that keeps their order.

use super::instruction::Pc;
use crate::base::charset::CharSet;
use crate::syntax::Tree;
use crate::syntax::tree::{NodeId, NodeKind};

/// A branch is merged only with one of the last so many, which keeps the work linear.
const MOST_PASSED: usize = 128;

/// What is left of a branch, and where it goes on.
#[derive(Clone, Copy)]
pub(super) struct BranchRest<'t> {
    pub(super) items: &'t [NodeId],
    pub(super) next: Pc,
}

/// Branches that are tried one after the other.
pub(super) struct Prefixed<'t> {
    /// What all of them begin with. Without it, there is one branch.
    pub(super) first: Option<&'t CharSet>,
    /// What follows in each.
    pub(super) rests: Vec<BranchRest<'t>>,
}

/// A branch may move ahead of those that cannot begin with the same unit.
pub(super) fn by_first_set<'t>(
    tree: &'t Tree,
    branches: Vec<BranchRest<'t>>,
    may_merge: bool,
) -> Vec<Prefixed<'t>> {
    let mut merged: Vec<Prefixed> = Vec::new();
    for branch in branches {
        let first = branch.items.first().map(|&first| &tree[first].kind).filter(|_| may_merge);
        let Some(NodeKind::Set(set)) = first else {
            merged.push(Prefixed { first: None, rests: vec![branch] });
            continue;
        };
        let rest = BranchRest { items: &branch.items[1..], ..branch };
        let is_in_the_way = |other: &&mut Prefixed| {
            other.first.is_none_or(|other| !other.intersection(set).is_empty())
        };
        match merged.iter_mut().rev().take(MOST_PASSED).find(is_in_the_way) {
            Some(other) if other.first == Some(set) => other.rests.push(rest),
            _ => merged.push(Prefixed { first: Some(set), rests: vec![rest] }),
        }
    }
    merged
}
