//! The readers of grammar files. A new format is a module here and a row of [`FRONT_ENDS`].

pub(crate) mod antlr;
pub(crate) mod flex;
mod foreign;
#[cfg(feature = "logos")]
pub(crate) mod logos;
pub(crate) mod request;
pub(crate) mod toml;

pub(crate) use self::foreign::refuse_foreign;
use self::request::GrammarRequest;
use super::builder::GrammarBuilder;
use super::grammar::Grammar;
use crate::base::error::Result;
use crate::base::file::InputFile;
use crate::base::limits::{Allowance, Budget};
use crate::formats::detect::{self, GrammarFormat};

pub(crate) type GrammarReader = fn(GrammarRequest, &Budget) -> Result<GrammarBuilder>;

const READ_TOML: GrammarReader = |request, budget| toml::read(request.bytes, budget);

/// Where a file's name does not tell, the first that recognises its content reads it.
pub(crate) static FRONT_ENDS: [GrammarFormat<GrammarReader>; 4] = [
    GrammarFormat {
        extensions: &["l", "ll", "lex"],
        is_meant: |_| true,
        recognises: flex::recognises,
        is_opt_in: false,
        reader: |request, budget| flex::read(request.bytes, budget),
    },
    GrammarFormat {
        extensions: &["toml"],
        is_meant: toml::is_meant,
        recognises: toml::recognises,
        is_opt_in: false,
        reader: READ_TOML,
    },
    GrammarFormat {
        extensions: &["g4"],
        is_meant: antlr::is_meant,
        recognises: antlr::recognises,
        is_opt_in: true,
        reader: antlr::read,
    },
    GrammarFormat {
        extensions: &["rs"],
        is_meant: logos::is_meant,
        recognises: logos::recognises,
        is_opt_in: true,
        reader: logos::read,
    },
];

/// Reads a file as a grammar. If nothing tells its format, that is TOML.
pub(crate) fn read(
    file: &InputFile,
    logos_enum: Option<&str>,
    allowance: &Allowance,
) -> Result<Grammar> {
    let reader =
        detect::grammar_format(file, &FRONT_ENDS).map_or(READ_TOML, |format| format.reader);
    let request = GrammarRequest { bytes: &file.bytes, path: file.path.as_deref(), logos_enum };
    let builder =
        reader(request, &allowance.start()).map_err(|error| match refuse_foreign(file) {
            Err(foreign) if !error.is_interruption() => foreign,
            _ => file.blame(error),
        })?;
    Ok(builder.finish(Some(file.name.clone()), allowance.clone()))
}

#[cfg(not(feature = "logos"))]
pub(crate) mod logos {
    use crate::base::error::{Error, Result};
    use crate::base::limits::Budget;
    use crate::lexer::builder::GrammarBuilder;
    use crate::lexer::frontends::GrammarRequest;

    pub(super) fn recognises(_: &[u8]) -> bool {
        false
    }

    pub(super) fn is_meant(_: &[u8]) -> bool {
        false
    }

    pub(crate) fn enum_names(_: &[u8]) -> Option<Vec<String>> {
        None
    }

    pub(super) fn read(_: GrammarRequest, _: &Budget) -> Result<GrammarBuilder> {
        Err(Error::unsupported(
            "to read a logos enum, regeq has to be built with its feature `logos`",
        ))
    }
}
