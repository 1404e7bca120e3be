//! All that a backtracking engine knows at one place.

use super::instruction::{Op, Pc};
use super::program::Program;
use crate::syntax::tree::GroupNumber;

/// One run through a part of the program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Thread {
    pub(super) pc: Pc,
    /// How many of the innermost rounds have read nothing yet.
    empty_rounds: u32,
    /// The joins of an empty loop that were passed at this place, in ascending order.
    trail: Vec<Pc>,
}

/// How the current place stands to the search, where that need not begin with the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Progress {
    /// The match has read something. Where the search begins with the text it is always this.
    Read,
    /// The match is empty so far, and the search began earlier.
    Empty,
    /// The search began here, as it did for the next two.
    Start,
    /// An empty match here is dropped.
    AfterMatch,
    /// An empty match here fails.
    AfterEmpty,
}

/// The number of a string of units.
pub(super) type TextId = u32;

/// What a referred group holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Held {
    pub(super) value: Option<TextId>,
    /// While the group is open, what it has read.
    pub(super) so_far: Option<TextId>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Configuration {
    pub(super) main: Thread,
    /// The look-aheads that run beside it.
    pub(super) side: Vec<Thread>,
    pub(super) progress: Progress,
    /// For each of the program's referred groups.
    pub(super) groups: Vec<Held>,
    /// At a back-reference, how much of its group's value has been read again.
    pub(super) repeated: u32,
}

impl Thread {
    pub(super) fn at(pc: Pc) -> Self {
        Self { pc, empty_rounds: 0, trail: Vec::new() }
    }

    /// `None` if the thread may not go there.
    pub(super) fn go_to(&mut self, pc: Pc, program: &Program) -> Option<()> {
        if !program[pc].is_in_empty_loop {
            self.trail.clear();
        } else if program[pc].is_join {
            let place = self.trail.binary_search(&pc).err()?;
            self.trail.insert(place, pc);
        }
        self.pc = pc;
        Some(())
    }

    pub(super) fn has_trail(&self) -> bool {
        !self.trail.is_empty()
    }

    pub(super) fn start_round(&mut self) {
        self.empty_rounds += 1;
    }

    /// Returns whether the round read nothing.
    pub(super) fn end_round(&mut self) -> bool {
        let was_empty = self.empty_rounds > 0;
        self.empty_rounds -= u32::from(was_empty);
        was_empty
    }
}

impl Configuration {
    pub(super) fn at(pc: Pc, progress: Progress, program: &Program) -> Self {
        let groups = vec![Held::default(); program.referred.len()];
        Self { main: Thread::at(pc), side: Vec::new(), progress, groups, repeated: 0 }
    }

    /// The thread that moves next: a look-ahead that is not yet ready to read, or else the main one.
    pub(super) fn active(&mut self, program: &Program) -> &mut Thread {
        let mut side = self.side.iter_mut();
        side.find(|thread| !matches!(program[thread.pc].op, Op::Read(..))).unwrap_or(&mut self.main)
    }

    pub(super) fn held(&mut self, group: GroupNumber, program: &Program) -> Option<&mut Held> {
        let place = program.referred.iter().position(|&referred| referred == group)?;
        Some(&mut self.groups[place])
    }

    pub(super) fn value_of(&self, group: GroupNumber, program: &Program) -> Option<TextId> {
        self.groups[program.referred.iter().position(|&referred| referred == group)?].value
    }

    /// Forgets what cannot matter any more, so that fewer configurations differ.
    pub(super) fn forget(&mut self, program: &Program) {
        let live = program[self.main.pc].live_groups;
        for (place, held) in self.groups.iter_mut().enumerate() {
            if live >> place & 1 == 0 {
                held.value = None;
            }
        }
    }

    /// As it will be once a unit is read, apart from the instructions.
    pub(super) fn prepare_to_read(&mut self) {
        for thread in self.side.iter_mut().chain([&mut self.main]) {
            *thread = Thread::at(thread.pc);
        }
        self.progress = Progress::Read;
    }
}
