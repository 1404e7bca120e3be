//! How each engine spells what a written pattern is made of.

use crate::base::charset::CodePoint;
use crate::syntax::Syntax;

pub(super) struct EngineSpelling {
    pub(super) group: [&'static str; 2],
    pub(super) or: &'static str,
    /// Goes before each of `?`, `+`, `{` and `}` where that is an operator.
    pub(super) operator_escape: &'static str,
    /// The edges of the text, whatever its newlines.
    pub(super) anchors: [&'static str; 2],
    /// What is escaped outside brackets, and within them.
    pub(super) special: &'static str,
    pub(super) special_in_bracket: &'static str,
    /// The escape for a character above U+00FF. `None` for an engine without escapes.
    pub(super) code: Option<fn(CodePoint) -> String>,
    /// What matches no character.
    pub(super) nothing: &'static str,
    /// The greatest count, or in Go the greatest product of nested ones.
    pub(super) most_copies: u32,
}

const PERL: EngineSpelling = EngineSpelling {
    group: ["(?:", ")"],
    or: "|",
    operator_escape: "",
    anchors: ["^", r"\z"],
    special: r"\.+*?()|[]{}^$",
    special_in_bracket: r"\[]^-",
    code: Some(|c| format!(r"\x{{{c:X}}}")),
    nothing: r"[^\s\S]",
    most_copies: 0xFFFF,
};

const POSIX: EngineSpelling = EngineSpelling {
    group: ["(", ")"],
    anchors: ["^", "$"],
    special: r"\.+*?()|[{^$",
    code: None,
    nothing: "a^",
    most_copies: 0x7FFF,
    ..PERL
};

impl EngineSpelling {
    pub(super) fn of(syntax: Syntax) -> Self {
        match syntax.engine() {
            Syntax::Js => Self {
                anchors: ["^", "$"],
                // A slash would end the literal.
                special: r"\.+*?()|[]{}^$/",
                code: Some(|c| {
                    if c <= 0xFFFF { format!(r"\u{c:04X}") } else { format!(r"\u{{{c:X}}}") }
                }),
                ..PERL
            },
            Syntax::Python => Self {
                anchors: ["^", r"\Z"],
                code: Some(
                    |c| if c <= 0xFFFF { format!(r"\u{c:04X}") } else { format!(r"\U{c:08X}") },
                ),
                ..PERL
            },
            Syntax::Pcre | Syntax::Java => PERL,
            Syntax::Go => Self { anchors: ["^", "$"], most_copies: 1000, ..PERL },
            Syntax::Ruby => Self {
                anchors: [r"\A", r"\z"],
                // In a literal, a `#` may begin code.
                special: r"\.+*?()|[]{}^$/#",
                special_in_bracket: r"\[]^-/#",
                code: Some(|c| format!(r"\u{{{c:X}}}")),
                ..PERL
            },
            Syntax::Posix => POSIX,
            Syntax::PosixBasic => Self {
                group: [r"\(", r"\)"],
                or: r"\|",
                operator_escape: r"\",
                special: r"\.*[^$",
                nothing: r"a\`b",
                ..POSIX
            },
            Syntax::Textbook => Self { or: "+", nothing: "∅", most_copies: 1, ..POSIX },
            _ => Self { anchors: ["^", "$"], ..PERL },
        }
    }
}
