//! The C code of a flex file, understood just far enough to say what an action does to the scan.
//!
//! Every judgement errs to one side: what is not plainly harmless or plainly a mode change makes
//! the rule one that cannot be followed.

mod action;
mod classes;
mod effects;
mod helpers;
mod macros;
mod outside;
mod statements;

pub(super) use self::action::{FlexAction, FlexProgram};
pub(crate) use self::effects::may_steer;
