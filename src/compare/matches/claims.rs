//! Tells from the marks of two runs that their results differ, with finite memory.
//!
//! A slot may be set many times, and only the last time counts. So where a run sets one, the search
//! may *claim* that this is the last time, and then checks that the other side ends up elsewhere.
//! If the results differ in some slot, one of the sides that has it set can make such a claim.

use rustc_hash::FxHashSet;

use crate::base::graph::StateId;
use crate::nfa::ordered::{OrderedNfa, RunMark, Slot};

/// A slot of the left side, and the one of the right side that must agree with it.
pub(crate) type SlotPair = [Slot; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Claim {
    None,
    /// This side's slot of that pair stays as it is now.
    Final {
        pair: u32,
        side: u8,
        other_agrees: bool,
    },
    /// The results differ, if both runs accept.
    Proved,
}

impl Claim {
    /// Whether the results differ, now that both sides' slots are final.
    pub(super) fn holds(self) -> bool {
        matches!(self, Self::Proved | Self::Final { other_agrees: false, .. })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum SlotChange {
    Set,
    Cleared,
}

pub(super) struct Referee<'a> {
    pub(super) pairs: &'a [SlotPair],
    pub(super) sides: [&'a OrderedNfa; 2],
}

impl Referee<'_> {
    /// For each state of a side, whether a run from it can pass a mark that leads to a claim.
    pub(super) fn states_that_may_claim(&self, side: usize) -> Vec<bool> {
        let (ordered, graph) = (self.sides[side], &self.sides[side].nfa.graph);
        let slots: FxHashSet<_> = self.pairs.iter().map(|pair| pair[side]).collect();
        let counts = |&state: &StateId| match ordered.mark(state) {
            Some(RunMark::Set(slot)) => slots.contains(&slot),
            mark => mark == Some(RunMark::Commit),
        };
        let (_, distances) = graph.reversed().breadth_first(graph.states().filter(counts));
        distances.into_iter().map(|distance| distance != u32::MAX).collect()
    }

    /// Replaces `claims` by all that they can become where the two runs pass these marks.
    pub(super) fn pass(&self, marks: [&[RunMark]; 2], claims: &mut Vec<Claim>) {
        if marks.iter().all(|marks| marks.is_empty()) || claims.is_empty() {
            return;
        }
        let [left, right] = marks.map(|marks| marks.split(|&mark| mark == RunMark::Commit));
        if left.clone().count() != right.clone().count() {
            return *claims = vec![Claim::Proved];
        }
        for (index, (left, right)) in left.zip(right).enumerate() {
            if claims.contains(&Claim::Proved)
                || index > 0 && claims.iter().any(|claim| claim.holds())
            {
                return *claims = vec![Claim::Proved];
            }
            if index > 0 {
                claims.retain(|&claim| claim == Claim::None);
            }
            self.within_match([left, right], claims);
        }
        if claims.contains(&Claim::Proved) {
            *claims = vec![Claim::Proved];
        }
    }

    fn within_match(&self, marks: [&[RunMark]; 2], claims: &mut Vec<Claim>) {
        let changes = |pair: SlotPair| [0, 1].map(|side| change(marks[side], pair[side]));
        claims.retain_mut(|claim| {
            let Claim::Final { pair, side, other_agrees } = claim else { return true };
            let (changes, side) = (changes(self.pairs[*pair as usize]), usize::from(*side));
            *other_agrees &= changes[1 - side].is_none();
            changes[side].is_none()
        });
        if !claims.contains(&Claim::None) {
            return;
        }
        for (index, &pair) in (0..).zip(self.pairs) {
            let is_set = changes(pair).map(|change| change == Some(SlotChange::Set));
            let may_change = [0, 1].map(|side| self.sides[side].may_change(pair[side]));
            for side in (0..2).filter(|&side| is_set[side]) {
                match is_set[1 - side] {
                    true if !may_change[1 - side] => {}
                    false if !may_change[side] => claims.push(Claim::Proved),
                    other_agrees => {
                        claims.push(Claim::Final { pair: index, side: side as u8, other_agrees })
                    }
                }
            }
        }
    }
}

/// What these marks leave of a slot, if they touch it.
fn change(marks: &[RunMark], slot: Slot) -> Option<SlotChange> {
    marks.iter().rev().find_map(|&mark| match mark {
        RunMark::Set(own) if own == slot => Some(SlotChange::Set),
        RunMark::Clear { first, last } if (first..=last).contains(&slot.group()) => {
            Some(SlotChange::Cleared)
        }
        RunMark::Discard => Some(SlotChange::Cleared),
        _ => None,
    })
}
