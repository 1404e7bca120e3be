//! The grammars of logos and of ANTLR.

#[path = "../common/mod.rs"]
mod common;

mod antlr;
mod antlr_oracle;
mod folders;
mod logos;
mod logos_oracle;
mod scanning;
