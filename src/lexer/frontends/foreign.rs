//! Grammars of the tools whose files are not read, so that an error can name them.

use crate::base::error::{Error, Result};
use crate::base::file::InputFile;

struct ForeignFormat {
    /// Completes "this is ...".
    name: &'static str,
    extensions: &'static [&'static str],
    /// Whether a line, without its indentation, tells the format.
    is_sign: fn(&str) -> bool,
}

const FOREIGN_FORMATS: [ForeignFormat; 8] = [
    ForeignFormat {
        name: "a JFlex file",
        extensions: &["jflex"],
        is_sign: |line| {
            matches!(
                line.split_whitespace().next(),
                Some("%class" | "%unicode" | "%cup" | "%standalone" | "%implements")
            )
        },
    },
    ForeignFormat {
        name: "an ocamllex file",
        extensions: &["mll"],
        is_sign: |line| {
            line.starts_with("rule ")
                && line.split_once('=').is_some_and(|(_, rest)| {
                    matches!(rest.split_whitespace().next(), Some("parse" | "shortest"))
                })
        },
    },
    ForeignFormat {
        name: "a re2c file",
        extensions: &["re2c"],
        is_sign: |line| {
            line.contains("/*!re2c")
                || line.contains("/*!rules:re2c")
                || line.contains("/*!local:re2c")
                || line.starts_with("re2c:")
        },
    },
    ForeignFormat {
        name: "a tree-sitter grammar",
        extensions: &[],
        is_sign: |line| {
            let exports = line.starts_with("module.exports") || line.starts_with("export default");
            exports && line.contains("grammar(")
                || line.contains("tree-sitter/assets/schemas/grammar")
        },
    },
    ForeignFormat {
        name: "a yacc or bison grammar",
        extensions: &["y", "yy"],
        is_sign: |line| line.starts_with("%token") || line.starts_with("%union"),
    },
    ForeignFormat { name: "a pest grammar", extensions: &["pest"], is_sign: |_| false },
    ForeignFormat { name: "a Lark grammar", extensions: &["lark"], is_sign: |_| false },
    ForeignFormat { name: "a LALRPOP grammar", extensions: &["lalrpop"], is_sign: |_| false },
];

/// The endings of files that are ours, whatever their comments or patterns hold.
const OWN_EXTENSIONS: [&str; 4] = ["toml", "g4", "regex", "pattern"];

/// Fails if the file is a grammar of another tool.
pub(crate) fn refuse_foreign(file: &InputFile) -> Result<()> {
    let extension = file.extension();
    let text = file.text().unwrap_or_else(|_| String::from_utf8_lossy(&file.bytes).into_owned());
    let has_signs = text.trim().contains('\n') && !OWN_EXTENSIONS.contains(&&*extension);
    let by_extension =
        FOREIGN_FORMATS.iter().find(|format| format.extensions.contains(&&*extension));
    let is_shown = |format: &&ForeignFormat| {
        has_signs && text.lines().map(str::trim_start).any(format.is_sign)
    };
    let Some(format) = by_extension.or_else(|| FOREIGN_FORMATS.iter().find(is_shown)) else {
        return Ok(());
    };
    let error = Error::unsupported(format!("this is {}, which regeq does not read", format.name));
    Err(file.blame(
        error.with_help("it reads TOML grammars, flex files, ANTLR 4 lexers and logos enums"),
    ))
}
