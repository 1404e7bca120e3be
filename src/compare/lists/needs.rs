//! What every match of a pattern holds, which rules out most texts at a glance.

use crate::syntax::Tree;
use crate::syntax::tree::{NodeId, NodeKind, Repetition, Sign};

const CAPITALS: u128 = ((1 << 26) - 1) << b'A';

/// A set of ASCII characters, and a hashed set of pairs of neighbours, without regard to case.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Letters {
    singles: u128,
    pairs: u128,
}

/// A text with a match has all the `letters`, and meets one branch of each of the `choices`.
#[derive(Clone, Debug, Default)]
pub(super) struct Needs {
    letters: Letters,
    choices: Vec<Vec<Needs>>,
}

impl Letters {
    /// A text with a character beyond ASCII has them all, so a pattern's classes may hold any such.
    pub(super) fn of_text(text: &str) -> Self {
        if !text.is_ascii() {
            return Self { singles: u128::MAX, pairs: u128::MAX };
        }
        let (mut letters, mut previous) = (Self::default(), None);
        for letter in text.bytes().map(|byte| byte.to_ascii_lowercase()) {
            letters.add(previous, letter);
            previous = Some(letter);
        }
        letters
    }

    fn add(&mut self, previous: Option<u8>, letter: u8) {
        self.singles |= 1 << letter;
        if let Some(previous) = previous {
            self.pairs |= 1 << ((37 * u32::from(previous) + u32::from(letter)) % u128::BITS);
        }
    }
}

impl Needs {
    pub(super) fn of(tree: &Tree) -> Self {
        Self::of_node(tree, tree.root())
    }

    fn of_node(tree: &Tree, node: NodeId) -> Self {
        let mut needs = Self::default();
        needs.add_sequence(tree, &[node]);
        needs
    }

    fn add_sequence(&mut self, tree: &Tree, items: &[NodeId]) {
        let mut previous = None;
        for item in items.iter().map(|&item| &tree[item]) {
            let mut letter = None;
            match &item.kind {
                NodeKind::Set(set) => letter = only_letter(set.ascii()),
                NodeKind::Choice(_) => {
                    self.choices.push(
                        tree.below(item)
                            .iter()
                            .map(|&branch| Self::of_node(tree, branch))
                            .collect(),
                    );
                }
                NodeKind::Repeat(Repetition { counts, .. }) if counts.min == 0 => {}
                NodeKind::Look(_, Sign::Negative, _) => {}
                _ => self.add_sequence(tree, tree.below(item)),
            }
            if let Some(letter) = letter {
                self.letters.add(previous, letter);
            }
            previous = letter;
        }
    }

    #[inline]
    pub(super) fn are_met_by(&self, text: Letters) -> bool {
        self.letters.singles & !text.singles == 0
            && self.letters.pairs & !text.pairs == 0
            && self
                .choices
                .iter()
                .all(|branches| branches.iter().any(|branch| branch.are_met_by(text)))
    }
}

/// The one letter, in lower case, that a set of ASCII characters comes to.
fn only_letter(set: u128) -> Option<u8> {
    let folded = set & !CAPITALS | (set & CAPITALS) << (b'a' - b'A');
    folded.is_power_of_two().then(|| folded.trailing_zeros() as u8)
}
