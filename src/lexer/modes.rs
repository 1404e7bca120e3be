//! Changes of mode, and the stack on which every scanner keeps its modes.

use super::ids::ModeId;

/// What a rule does to the scanner's mode. `M` stands for a mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ModeChange<M> {
    /// Nothing.
    Stay,
    /// It saves the current mode, and goes to this one.
    Push(M),
    /// It goes back to the mode saved last, if there is one.
    Pop,
    /// It goes to this mode, and leaves the saved ones as they are.
    Goto(M),
    /// It pops so many times, and then goes to the mode, if there is one.
    Unwind(u8, Option<M>),
}

impl<M> ModeChange<M> {
    /// The one spelling of some pops and then a `goto`.
    pub(crate) fn after_pops(pops: u8, mode: Option<M>) -> Self {
        match (pops, mode) {
            (0, None) => Self::Stay,
            (0, Some(mode)) => Self::Goto(mode),
            (1, None) => Self::Pop,
            (pops, mode) => Self::Unwind(pops, mode),
        }
    }

    pub(crate) fn target(&self) -> Option<&M> {
        match self {
            Self::Push(mode) | Self::Goto(mode) => Some(mode),
            Self::Unwind(_, mode) => mode.as_ref(),
            Self::Stay | Self::Pop => None,
        }
    }

    pub(crate) fn map<N>(&self, convert: impl FnOnce(&M) -> N) -> ModeChange<N> {
        match self {
            Self::Stay => ModeChange::Stay,
            Self::Push(mode) => ModeChange::Push(convert(mode)),
            Self::Pop => ModeChange::Pop,
            Self::Goto(mode) => ModeChange::Goto(convert(mode)),
            Self::Unwind(pops, mode) => ModeChange::Unwind(*pops, mode.as_ref().map(convert)),
        }
    }
}

/// The most modes that can be pushed. A token that would push one more is reported as unmatched.
pub(crate) const STACK_LIMIT: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct ModeStack {
    pub(crate) current: ModeId,
    /// At most [`STACK_LIMIT`].
    saved: Vec<ModeId>,
}

impl ModeStack {
    pub(crate) fn starting_in(mode: ModeId) -> Self {
        Self { current: mode, saved: Vec::new() }
    }

    pub(crate) fn depth(&self) -> usize {
        self.saved.len()
    }

    /// The innermost mode that was entered and not left. That is the main one only if it was pushed.
    pub(crate) fn open(&self) -> Option<ModeId> {
        let mut innermost_first =
            [self.current].into_iter().chain(self.saved.iter().rev().copied());
        innermost_first.find(|&mode| mode != ModeId::MAIN).or(self.saved.last().copied())
    }

    /// Returns false, and changes nothing, if the stack is full.
    #[inline]
    pub(crate) fn apply(&mut self, change: ModeChange<ModeId>) -> bool {
        match change {
            ModeChange::Stay => {}
            ModeChange::Push(_) if self.saved.len() == STACK_LIMIT => return false,
            ModeChange::Push(mode) => {
                self.saved.push(self.current);
                self.current = mode;
            }
            ModeChange::Pop => self.current = self.saved.pop().unwrap_or(self.current),
            ModeChange::Goto(mode) => self.current = mode,
            ModeChange::Unwind(pops, mode) => {
                let popped =
                    self.saved.drain(self.saved.len().saturating_sub(pops.into())..).next();
                self.current = mode.or(popped).unwrap_or(self.current);
            }
        }
        true
    }
}
