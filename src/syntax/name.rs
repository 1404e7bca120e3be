//! The dialects that users can name.

use super::flags::Version;
use crate::base::named::named_enum;

/// The dialect in which a pattern is written. Each has the meaning that its engine gives it.
///
/// Where an engine has several versions here, its bare name means the oldest that takes the
/// pattern. So it reads the newer syntax too, and a [note](crate::NoteKind::VersionDiffers) tells
/// where the versions disagree.
///
/// ```
/// use regeq::{Options, Syntax};
///
/// let python = Options::new().syntax(Syntax::Python).search(true).parse("^ok$")?;
/// let js = Options::new().syntax(Syntax::Js).search(true).parse("^ok$")?;
/// assert_eq!(python.compare(&js)?.only_left(), Some("ok\n"));
/// # Ok::<(), regeq::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// Rust's regex crate, with look-around added
    #[default]
    Rust,
    /// JavaScript's RegExp; a /.../flags literal is taken as pasted
    Js,
    /// Python's re, on str
    Python,
    /// PCRE2 in UTF mode; the flag u turns UCP on
    Pcre,
    /// Go's regexp, which has RE2's syntax
    Go,
    /// POSIX extended expressions, as grep -E reads them in C.UTF-8
    Posix,
    /// POSIX basic expressions, as grep reads them in C.UTF-8
    PosixBasic,
    /// Automata courses and Forlan: + is union, % or ε the empty string, $ or ∅ the empty set
    Textbook,
    /// Java's java.util.regex
    Java,
    /// Ruby's Regexp, where ^ and $ always mean a line
    Ruby,
    /// ECMAScript 2023
    Js2023,
    /// ECMAScript 2024, which added the flag v
    Js2024,
    /// ECMAScript 2025, which added modifiers and duplicate names
    Js2025,
    /// Python 3.11 to 3.13
    Python311,
    /// Python 3.14
    Python314,
    /// PCRE2 10.42
    Pcre1042,
    /// PCRE2 10.43
    Pcre1043,
    /// PCRE2 10.44
    Pcre1044,
    /// PCRE2 10.45 to 10.47
    Pcre1047,
    /// Go 1.19 to 1.21
    Go119,
    /// Go 1.22 to 1.24
    Go122,
    /// Go 1.27
    Go127,
    /// Java 17
    Java17,
    /// Java 21 and 25
    Java25,
}

named_enum!(Syntax, "syntax", {
    Rust => "rust",
    Js => "js" | "javascript",
    Python => "python",
    Pcre => "pcre",
    Go => "go" | "re2",
    Posix => "posix",
    PosixBasic => "posix-basic",
    Textbook => "textbook",
    Java => "java",
    Ruby => "ruby" | "ruby@3.1",
    Js2023 => "js@2023",
    Js2024 => "js@2024",
    Js2025 => "js@2025",
    Python311 => "python@3.11" | "python@3.12" | "python@3.13",
    Python314 => "python@3.14",
    Pcre1042 => "pcre@10.42",
    Pcre1043 => "pcre@10.43",
    Pcre1044 => "pcre@10.44",
    Pcre1047 => "pcre@10.47" | "pcre@10.45" | "pcre@10.46",
    Go119 => "go@1.19" | "go@1.20" | "go@1.21",
    Go122 => "go@1.22" | "go@1.23" | "go@1.24",
    Go127 => "go@1.27",
    Java17 => "java@17",
    Java25 => "java@25" | "java@21",
});

/// Each engine's versions, oldest first.
const EDITIONS: [(Syntax, &[(Syntax, Version)]); 5] = [
    (Syntax::Js, &[(Syntax::Js2023, 2023), (Syntax::Js2024, 2024), (Syntax::Js2025, 2025)]),
    (Syntax::Python, &[(Syntax::Python311, 311), (Syntax::Python314, 314)]),
    (
        Syntax::Pcre,
        &[
            (Syntax::Pcre1042, 1042),
            (Syntax::Pcre1043, 1043),
            (Syntax::Pcre1044, 1044),
            (Syntax::Pcre1047, 1047),
        ],
    ),
    (Syntax::Go, &[(Syntax::Go119, 119), (Syntax::Go122, 122), (Syntax::Go127, 127)]),
    (Syntax::Java, &[(Syntax::Java17, 17), (Syntax::Java25, 25)]),
];

impl Syntax {
    /// The name without a version.
    pub(crate) fn engine(self) -> Self {
        let has_it = |(_, editions): &&(Self, &[(Self, Version)])| {
            editions.iter().any(|edition| edition.0 == self)
        };
        EDITIONS.iter().find(has_it).map_or(self, |row| row.0)
    }

    /// The versions that the name stands for, oldest first. One that has no others is its own.
    pub(crate) fn editions(self) -> impl DoubleEndedIterator<Item = Self> {
        let editions = EDITIONS.iter().find(|row| row.0 == self).map(|row| row.1);
        let own = editions.is_none().then_some(self);
        editions.unwrap_or_default().iter().map(|edition| edition.0).chain(own)
    }

    /// 0 for a name without one.
    pub(super) fn version(self) -> Version {
        EDITIONS
            .iter()
            .flat_map(|row| row.1)
            .find(|edition| edition.0 == self)
            .map_or(0, |edition| edition.1)
    }
}
