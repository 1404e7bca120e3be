//! The scanner that runs in this process, on input in memory or in pieces.

mod scanner;
mod stream;
mod tokens;
mod window;

pub use self::stream::TokenStream;
pub use self::tokens::{LocatedToken, Token, Tokens};
