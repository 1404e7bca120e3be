//! The one place that tells what a file holds: a snapshot, a grammar, or a pattern or automaton.
//!
//! A known extension is believed. Without one the content has to bear a sign.

mod languages;

pub use self::languages::InputFormat;
pub(crate) use self::languages::{
    FileText, format, format_by_extension, is_general_extension, is_plainly_language, is_verbose,
    names_automaton, say_it_is_a_pattern, syntax_by_extension,
};
use crate::base::file::InputFile;

/// What a snapshot's first line begins with, after any header.
pub(crate) const SNAPSHOT_SIGNATURE: &str = "regeq snapshot";

/// How one format of grammars is known, and the `reader` for it.
pub(crate) struct GrammarFormat<R> {
    /// In lower case.
    pub(crate) extensions: &'static [&'static str],
    /// Whether a file with such an extension is meant as a grammar, as `Cargo.toml` is not.
    pub(crate) is_meant: fn(&[u8]) -> bool,
    /// Whether a file whose name does not tell is of this format, sound or not.
    pub(crate) recognises: fn(&[u8]) -> bool,
    /// Such files lie in many a folder for other ends. They are not taken for grammars unasked.
    pub(crate) is_opt_in: bool,
    pub(crate) reader: R,
}

pub(crate) enum FileKind {
    Snapshot,
    Grammar,
    /// A pattern or an automaton, by its extension.
    Language,
    /// It bears no sign of the others. [`format()`] tells more of a pattern or an automaton.
    Unmarked,
}

pub(crate) fn kind_of<R>(file: &InputFile, grammars: &[GrammarFormat<R>]) -> FileKind {
    let extension = file.extension();
    if is_snapshot(file) {
        FileKind::Snapshot
    } else if format_by_extension(&extension).is_some() {
        FileKind::Language
    } else {
        let is_one_line = || file.text().is_ok_and(|text| !text.trim().contains('\n'));
        let may_be_pattern = |format: &&GrammarFormat<R>| {
            format.is_opt_in && is_one_line() && !(format.recognises)(&file.bytes)
        };
        grammar_format(file, grammars)
            .filter(|format| !may_be_pattern(format))
            .map_or(FileKind::Unmarked, |_| FileKind::Grammar)
    }
}

/// For a file that is to be a grammar, whatever else its name suggests.
pub(crate) fn grammar_format<'g, R>(
    file: &InputFile,
    grammars: &'g [GrammarFormat<R>],
) -> Option<&'g GrammarFormat<R>> {
    grammar_by_extension(&file.extension(), grammars)
        .or_else(|| grammars.iter().find(|format| (format.recognises)(&file.bytes)))
}

pub(crate) fn grammar_by_extension<'g, R>(
    extension: &str,
    grammars: &'g [GrammarFormat<R>],
) -> Option<&'g GrammarFormat<R>> {
    grammars.iter().find(|format| format.extensions.contains(&extension))
}

/// Whether the file is meant as a snapshot, sound or not. It may begin with insta's header.
fn is_snapshot(file: &InputFile) -> bool {
    if file.name.ends_with(".snap") || file.name.ends_with(".snap.new") {
        return true;
    }
    let Ok(text) = file.text() else { return false };
    let text = text.trim_start();
    text.starts_with(SNAPSHOT_SIGNATURE) && text.trim_end().contains('\n')
        || text.starts_with("---") && text.contains(SNAPSHOT_SIGNATURE)
}
