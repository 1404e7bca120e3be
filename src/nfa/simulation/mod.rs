//! Simulation: proofs, in polynomial time, that one state's language includes another's.

mod compact;
mod game;
mod inclusions;
mod rounds;

pub(crate) use self::compact::Compact;
pub(crate) use self::game::Game;
pub(crate) use self::inclusions::{Inclusions, Simulation};
pub(crate) use self::rounds::{NEVER, Rounds};
