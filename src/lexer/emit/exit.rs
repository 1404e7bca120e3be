//! What direct code does where the automaton stops.

use crate::lexer::ids::{KindId, TableState};
use crate::lexer::modes::ModeChange;
use crate::lexer::tables::Tables;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Exit {
    Token {
        kind: KindId,
    },
    /// The token's kind is looked up in these keywords of the plan.
    Word {
        keywords: usize,
    },
    Skip,
    /// The action with this entry in `Tables::accept` changes the mode.
    Act {
        accept: u32,
    },
    /// The token is scanned again, carefully.
    Careful,
}

impl Exit {
    pub(super) fn of(tables: &Tables, state: TableState) -> Self {
        let accept = tables.accept[state.index()];
        match tables.action(accept) {
            None => Self::Careful,
            Some(action) if !action.is_quick() => Self::Careful,
            Some(action) if action.change != ModeChange::Stay => Self::Act { accept },
            Some(action) if action.skip => Self::Skip,
            Some(action) => Self::Token { kind: action.kind },
        }
    }
}
