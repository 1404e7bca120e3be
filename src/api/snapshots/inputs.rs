//! The files that are to be checked against their snapshots.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use walkdir::{DirEntry, WalkDir};

use crate::api::options::Options;
use crate::base::error::{Error, Result};
use crate::base::file::{InputFile, extension_of};
use crate::formats::detect;
use crate::lexer::frontends::{FRONT_ENDS, logos};
use crate::snapshot::store::{self, SnapshotSource, Store};

pub(super) struct SourceFinder<'a> {
    pub(super) store: &'a Store,
    /// Whether a folder's logos and ANTLR grammars count even without a snapshot.
    pub(super) takes_all: bool,
    /// The only one that is asked for.
    pub(super) logos_enum: Option<&'a str>,
}

/// Whether a file that was not asked for by name is a source.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Candidacy {
    No,
    OnRequest,
    Yes,
}

impl SourceFinder<'_> {
    /// The files given, and those in the folders given, each once.
    pub(super) fn find(&self, paths: &[PathBuf]) -> Result<Vec<SnapshotSource>> {
        let mut files = Vec::new();
        for path in paths {
            if path.is_dir() {
                files.extend(
                    self.search(path)
                        .map_err(|error| error.in_source(path.display().to_string()))?,
                );
            } else {
                files.push(path.clone());
            }
        }
        let files = files.into_iter().unique_by(|file| store::absolute(file));
        Ok(files.flat_map(|file| self.sources_in(file)).collect())
    }

    /// One for each logos enum that a file has, or had when its snapshots were made.
    fn sources_in(&self, file: PathBuf) -> Vec<SnapshotSource> {
        let content = (extension_of(&file) == "rs").then(|| InputFile::read(&file).ok()).flatten();
        let names =
            content.and_then(|content| logos::enum_names(&content.bytes)).unwrap_or_default();
        if names.is_empty() {
            return vec![SnapshotSource {
                file,
                logos_enum: self.logos_enum.map(str::to_owned),
                is_one_of_several: false,
                is_gone: false,
            }];
        }
        let stored = self.store.snapshots_of(&file);
        let is_one_of_several = names.len() > 1 || stored.len() > 1;
        let stored = stored.iter().filter_map(|(_, name)| name.filter(|_| is_one_of_several));
        let all = names.iter().map(String::as_str).chain(stored).unique();
        let source = |name: &str| SnapshotSource {
            file: file.clone(),
            logos_enum: Some(name.to_owned()),
            is_one_of_several,
            is_gone: self.logos_enum.is_none() && names.iter().all(|present| present != name),
        };
        self.logos_enum.map_or_else(|| all.map(source).collect(), |only| vec![source(only)])
    }

    /// A file that has a snapshot always counts, so that one which no longer reads is not passed over.
    fn search(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let is_searched = |entry: &DirEntry| {
            let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            let is_built =
                entry.file_name() == "target" && !self.store.has_source_within(entry.path());
            entry.depth() == 0
                || !(is_hidden || is_built || entry.path().join("CACHEDIR.TAG").exists())
        };
        let mut found = Vec::new();
        for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_searched)
        {
            let file = entry.map_err(|error| Error::input(error.to_string()))?.into_path();
            if file.is_file() {
                found.push((
                    if self.store.snapshots_of(&file).is_empty() {
                        candidacy(&file)
                    } else {
                        Candidacy::Yes
                    },
                    file,
                ));
            }
        }
        let has_others = found.iter().any(|(candidacy, _)| *candidacy == Candidacy::Yes)
            || self.store.has_source_within(folder);
        found.retain(|(candidacy, _)| match candidacy {
            Candidacy::No => false,
            Candidacy::OnRequest => self.takes_all || !has_others,
            Candidacy::Yes => true,
        });
        if found.is_empty() && !has_others {
            return Err(Error::input("the folder holds no grammar, pattern or automaton"));
        }
        Ok(found.into_iter().map(|(_, file)| file).collect())
    }
}

/// Under an extension that other files have too, the content must say that it is a source.
fn candidacy(path: &Path) -> Candidacy {
    let extension = extension_of(path);
    let (is_source, is_opt_in) = match detect::grammar_by_extension(&extension, &FRONT_ENDS) {
        Some(format) => (
            InputFile::read(path).map_or(true, |file| (format.is_meant)(&file.bytes)),
            format.is_opt_in,
        ),
        None if detect::format_by_extension(&extension).is_none() => (false, false),
        None => {
            (!detect::is_general_extension(&extension) || Options::new().read(path).is_ok(), false)
        }
    };
    match (is_source, is_opt_in) {
        (false, _) => Candidacy::No,
        (true, true) => Candidacy::OnRequest,
        (true, false) => Candidacy::Yes,
    }
}
