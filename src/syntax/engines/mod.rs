//! A [`Dialect`](super::parser::Dialect) table for each engine, with the little code that its
//! irregular spellings need.

mod common;
pub(super) mod go;
pub(super) mod java;
pub(super) mod js;
pub(super) mod pcre;
pub(super) mod posix;
pub(crate) mod properties;
pub(super) mod python;
pub(super) mod ruby;
pub(crate) mod rust;
