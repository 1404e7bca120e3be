//! The characters that every match of a pattern holds, which rule out most texts at a glance.

use crate::syntax::Tree;
use crate::syntax::tree::{NodeId, NodeKind, Repetition, Sign};

const CAPITALS: u128 = ((1 << 26) - 1) << b'A';

/// A set of ASCII characters, without regard to case.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Letters(u128);

impl Letters {
    fn folded(mask: u128) -> Self {
        Self(mask & !CAPITALS | (mask & CAPITALS) << (b'a' - b'A'))
    }

    /// A character beyond ASCII counts as all of them, so a pattern's classes may hold any such.
    pub(super) fn of_text(text: &str) -> Self {
        let bit = |byte: u8| if byte.is_ascii() { 1 << byte } else { u128::MAX };
        Self::folded(text.bytes().fold(0, |mask, byte| mask | bit(byte)))
    }

    pub(super) fn needed_by(tree: &Tree) -> Self {
        Self(needed(tree, tree.root()))
    }

    pub(super) fn includes(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }
}

fn needed(tree: &Tree, node: NodeId) -> u128 {
    let parts = tree.below(&tree[node]).iter().map(|&part| needed(tree, part));
    match &tree[node].kind {
        NodeKind::Set(set) => {
            Some(Letters::folded(set.ascii()).0).filter(|mask| mask.is_power_of_two()).unwrap_or(0)
        }
        NodeKind::Choice(_) => parts.fold(u128::MAX, |all, part| all & part),
        NodeKind::Repeat(Repetition { counts, .. }) if counts.min == 0 => 0,
        NodeKind::Look(_, Sign::Negative, _) => 0,
        _ => parts.fold(0, |all, part| all | part),
    }
}
