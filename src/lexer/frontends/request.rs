//! What a reader of grammars is given.

use std::path::Path;

#[derive(Clone, Copy)]
pub(crate) struct GrammarRequest<'a> {
    pub(crate) bytes: &'a [u8],
    /// What the grammar imports lies beside it.
    pub(crate) path: Option<&'a Path>,
    #[cfg_attr(not(feature = "logos"), allow(dead_code))]
    pub(crate) logos_enum: Option<&'a str>,
}
