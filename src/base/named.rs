//! The names by which enums are written and read: on the command line, in JSON and by `parse`.

use itertools::Itertools;

use super::error::{Error, ErrorKind};
use super::suggest::suggest;

/// Implements `Display`, `FromStr` and `Serialize`. Names after a `|` are only read.
macro_rules! named_enum {
    ($type:ident, $what:literal, { $($variant:ident => $name:literal $(| $alias:literal)*,)+ }) => {
        impl ::std::fmt::Display for $type {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.pad(match self { $(Self::$variant => $name,)+ })
            }
        }

        /// Reads the name that it displays as, in any case.
        impl ::std::str::FromStr for $type {
            type Err = $crate::base::error::Error;

            fn from_str(text: &str) -> ::std::result::Result<Self, $crate::base::error::Error> {
                match text.to_ascii_lowercase().as_str() {
                    $($name $(| $alias)* => Ok(Self::$variant),)+
                    _ => Err($crate::base::named::unknown_name($what, text, &[$($name),+], &[$($($alias,)*)+])),
                }
            }
        }

        impl ::serde::Serialize for $type {
            fn serialize<S>(&self, serializer: S) -> ::std::result::Result<S::Ok, S::Error>
            where
                S: ::serde::Serializer,
            {
                serializer.collect_str(self)
            }
        }
    };
}

pub(crate) use named_enum;

/// For a known name with an unknown `@VERSION`, the error lists the versions.
pub(crate) fn unknown_name(what: &str, text: &str, names: &[&str], aliases: &[&str]) -> Error {
    let message = format!("there is no {what} {text:?}");
    let stem = text.find('@').map(|at| text[..=at].to_ascii_lowercase());
    let versions = names
        .iter()
        .chain(aliases)
        .filter(|name| stem.as_ref().is_some_and(|stem| name.starts_with(stem)));
    match versions.sorted().join(", ") {
        known if known.is_empty() => suggest(
            Error::input(message),
            text,
            names.iter().copied().filter(|name| !name.contains('@')),
        ),
        known => Error::input(format!("{message}; the known versions are {known}")),
    }
}

named_enum!(ErrorKind, "kind of error", {
    Syntax => "syntax",
    Unsupported => "unsupported",
    Limit => "limit",
    Input => "input",
    Cancelled => "cancelled",
});
