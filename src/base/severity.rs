//! How much a finding matters.

use annotate_snippets::Level;

use super::named::named_enum;

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It is almost surely a mistake.
    Warning,
    /// It is often meant, but worth knowing.
    Note,
}

named_enum!(Severity, "severity", {
    Warning => "warning",
    Note => "note",
});

impl Severity {
    pub(crate) fn level(self) -> Level<'static> {
        if self == Self::Warning { Level::WARNING } else { Level::NOTE }
    }
}
