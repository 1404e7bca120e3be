//! Sets of characters, their order, and the classes and cases of Unicode.

pub(crate) mod case;
mod code_point;
pub(crate) mod order;
mod set;
pub(crate) mod unicode;
mod wide;

pub(crate) use self::code_point::{CharRange, CodePoint, INPUT_END, MARKER};
pub(crate) use self::set::CharSet;
pub(crate) use self::wide::Wide;
