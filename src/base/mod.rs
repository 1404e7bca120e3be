//! What every stage uses: errors, limits, character sets, flat storage, and files as text.

pub(crate) mod arena;
pub(crate) mod charset;
pub(crate) mod class_name;
pub(crate) mod decode;
pub(crate) mod error;
pub(crate) mod escape;
pub(crate) mod file;
pub(crate) mod graph;
pub(crate) mod json;
pub(crate) mod limits;
pub(crate) mod location;
pub(crate) mod mark;
pub(crate) mod markup;
pub(crate) mod method;
pub(crate) mod named;
pub(crate) mod note;
pub(crate) mod phrase;
pub(crate) mod placed;
pub(crate) mod prose;
pub(crate) mod severity;
pub(crate) mod suggest;
pub(crate) mod workers;
