//! How clap reads the name of a syntax.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, TypedValueParser, ValueParserFactory};
use clap::{Arg, Command};

use crate::base::error::Error;
use crate::syntax::Syntax;

const NAMES: [(&str, &str); 10] = [
    ("rust", "Rust's regex crate, with look-around added"),
    ("js", "JavaScript's RegExp; a /.../flags literal is taken as pasted"),
    ("python", "Python's re, on str"),
    ("pcre", "PCRE2 in UTF mode; the flag u turns UCP on"),
    ("go", "Go's regexp, which has RE2's syntax"),
    ("java", "Java's java.util.regex"),
    ("ruby", "Ruby's Regexp, where ^ and $ always mean a line"),
    ("posix", "POSIX extended expressions, as grep -E reads them in C.UTF-8"),
    ("posix-basic", "POSIX basic expressions, as grep reads them in C.UTF-8"),
    (
        "textbook",
        "Automata courses and Forlan: + is union, % or ε the empty string, $ or ∅ the empty set",
    ),
];

/// Reads `NAME` and `NAME@VERSION`, and offers the names.
#[derive(Clone)]
pub struct SyntaxParser;

impl ValueParserFactory for Syntax {
    type Parser = SyntaxParser;

    fn value_parser() -> SyntaxParser {
        SyntaxParser
    }
}

impl TypedValueParser for SyntaxParser {
    type Value = Syntax;

    fn parse_ref(
        &self,
        command: &Command,
        argument: Option<&Arg>,
        value: &OsStr,
    ) -> Result<Syntax, clap::Error> {
        let parse = |name: &str| {
            name.parse().map_err(|error: Error| {
                itertools::join([error.message()].into_iter().chain(error.help()), "; ")
            })
        };
        parse.parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(NAMES.into_iter().map(|(name, help)| PossibleValue::new(name).help(help))))
    }
}
