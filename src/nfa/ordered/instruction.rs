//! The instructions of a backtracking engine.

use itertools::Itertools;

use crate::base::charset::CharSet;
use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::syntax::tree::{GroupNumber, NodeId, Reference};

/// The number of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Pc(pub(super) u32);

impl Pc {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The last field is the next instruction, where it has no name.
#[derive(Clone, Copy, Debug)]
pub(super) enum Op<'t> {
    Read(&'t CharSet, Pc),
    /// As `Read`, but the text may end instead.
    ReadOrEnd(&'t CharSet, Pc),
    /// The first is preferred.
    Fork(Pc, Pc),
    Jump(Pc),
    /// Goes on only if no run from `other` gets to `end`, the end of the atomic group.
    Unless {
        other: Pc,
        end: Pc,
        next: Pc,
    },
    Open(GroupNumber, Pc),
    Close(GroupNumber, Pc),
    Clear {
        first: GroupNumber,
        last: GroupNumber,
        next: Pc,
    },
    /// `\K`
    MoveStart(Pc),
    Reference(Reference, Pc),
    RoundStart(Pc),
    /// Goes on by whether anything was read since the `RoundStart`. `None` fails.
    RoundEnd {
        if_read: Pc,
        if_empty: Option<Pc>,
    },
    /// An index into the program's `looks`.
    Assert(usize, Pc),
    /// A look-around that has no expression. Its body ends at `end`.
    Look {
        look: NodeId,
        body: Pc,
        end: Pc,
        next: Pc,
    },
    /// A look-ahead with traced groups, whose body runs beside the rest until it comes to `end`.
    Spawn {
        look: NodeId,
        body: Pc,
        end: Pc,
        next: Pc,
    },
    /// The end of the body of a look-around.
    LookEnd,
    /// Reads the marker, where the pattern is tried at one position.
    Place(Pc),
    /// `\G`, where the search need not begin with the text.
    SearchStart(Pc),
    /// Passes over a unit between matches, or the end of the text. The next search may begin after it.
    Skip {
        ends_search: bool,
        next: Pc,
    },
    /// One of several matches is found.
    Found,
}

impl Op<'_> {
    /// Where a run may go on, in the body of a look-around too.
    pub(super) fn successors(self) -> impl Iterator<Item = Pc> {
        let pair = match self {
            Self::LookEnd | Self::Found => [None, None],
            Self::Fork(first, second)
            | Self::Unless { other: first, next: second, .. }
            | Self::Look { body: first, next: second, .. }
            | Self::Spawn { body: first, next: second, .. } => [Some(first), Some(second)],
            Self::RoundEnd { if_read, if_empty } => [Some(if_read), if_empty],
            Self::Read(_, next)
            | Self::ReadOrEnd(_, next)
            | Self::Jump(next)
            | Self::Open(_, next)
            | Self::Close(_, next)
            | Self::Clear { next, .. }
            | Self::MoveStart(next)
            | Self::Reference(_, next)
            | Self::RoundStart(next)
            | Self::Assert(_, next)
            | Self::Place(next)
            | Self::SearchStart(next)
            | Self::Skip { next, .. } => [Some(next), None],
        };
        pair.into_iter().flatten()
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction<'t> {
    pub(super) op: Op<'t>,
    /// Under `EmptyRound::NoStateTwice`: it lies in a loop that can go round without reading.
    pub(super) is_in_empty_loop: bool,
    /// Several instructions lead here.
    pub(super) is_join: bool,
    /// A bit for each referred group whose value may still be read, before it is set again.
    pub(super) live_groups: u64,
}

/// Fills in `is_join` and `live_groups`. A group's bit is its place in `referred`.
pub(super) fn analyse(
    code: &mut [Instruction],
    referred: &[GroupNumber],
    budget: &Budget,
) -> Result<()> {
    let mut is_entered = vec![false; code.len()];
    for pc in 0..code.len() {
        for next in code[pc].op.successors() {
            code[next.index()].is_join = is_entered[next.index()];
            is_entered[next.index()] = true;
        }
    }
    let bits = |first, last| {
        let places = referred.iter().positions(|group| (first..=last).contains(group));
        places.fold(0u64, |bits, place| bits | 1 << place)
    };
    // Instructions mostly lead to earlier ones, so there is a pass for each level of loops.
    let mut has_changed = !referred.is_empty();
    while has_changed {
        has_changed = false;
        budget.spend(code.len())?;
        for pc in 0..code.len() {
            let op = code[pc].op;
            let after = op.successors().fold(0, |bits, next| bits | code[next.index()].live_groups);
            let live = match op {
                Op::Reference(Reference { group, .. }, _) => after | bits(group, group),
                Op::Close(group, _) => after & !bits(group, group),
                Op::Clear { first, last, .. } => after & !bits(first, last),
                _ => after,
            };
            has_changed |= live != code[pc].live_groups;
            code[pc].live_groups = live;
        }
    }
    Ok(())
}
