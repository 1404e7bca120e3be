//! Files checked against their stored meanings, by `regeq snapshot` and by tests.

mod inputs;
mod verdict;

use std::path::{Path, PathBuf};

use self::inputs::SourceFinder;
pub use self::verdict::{SnapshotCheck, SnapshotStatus};
use super::options::Options;
use crate::base::error::{Error, Result};
use crate::base::file::InputFile;
use crate::lexer::{Diff, Meaning};
use crate::snapshot::store::{self, SnapshotSource, Store};
use crate::snapshot::{self};

/// Checks a file, or all in a folder, against `snapshots/`, as `regeq snapshot` does.
///
/// ```no_run
/// #[test]
/// fn the_tokens_mean_what_they_did() {
///     regeq::assert_snapshot("tokens.toml");
/// }
/// ```
///
/// # Panics
///
/// With the diff of meaning if that changed, and also if there is no snapshot or a file is faulty.
#[track_caller]
#[allow(clippy::test_attr_in_doctest, reason = "the example is of a test")]
pub fn assert_snapshot(path: impl AsRef<Path>) {
    Snapshots::new().assert(path);
}

/// A folder of snapshots, and how to check files against it.
///
/// A meaning that differs is written beside its snapshot as `NAME.snap.new`, for review, unless
/// the variable `CI` is set.
#[derive(Clone, Debug)]
#[must_use]
pub struct Snapshots {
    folder: PathBuf,
    options: Options,
    accept: bool,
    strict: bool,
}

impl Default for Snapshots {
    fn default() -> Self {
        Self {
            folder: store::DEFAULT_FOLDER.into(),
            options: Options::new(),
            accept: false,
            strict: false,
        }
    }
}

impl Snapshots {
    /// The folder `snapshots`. Under `cargo test` that lies in the package's own.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the folder.
    pub fn folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), ..self }
    }

    /// Sets how patterns and automata are read, and the limits for all files.
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Stores the present meanings, rather than fail where they differ.
    pub fn accept(self, accept: bool) -> Self {
        Self { accept, ..self }
    }

    /// Fails too where the diff has [notes](Diff::notes): something changed that cannot be compared.
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// As [`assert_snapshot`], with these settings.
    #[track_caller]
    pub fn assert(&self, path: impl AsRef<Path>) {
        let checks: Vec<_> = match self.check(&[path.as_ref()]) {
            Ok(checks) => checks.filter(|check| !check.passed).collect(),
            Err(error) => panic!("{error}"),
        };
        let mut report: String = checks.iter().map(SnapshotCheck::to_string).collect();
        if checks.iter().any(SnapshotCheck::can_be_accepted) {
            report += if is_ci() {
                "\nTo accept, run the test where CI is not set, and review the NAME.snap.new that it writes."
            } else {
                "\nTo accept, rename NAME.snap.new to NAME.snap, as `cargo insta accept` does."
            };
        }
        assert!(checks.is_empty(), "{report}");
    }

    /// Checks files, and the files in folders, each as the iterator comes to it. After them come
    /// the snapshots whose files are gone. A fault in one file does not stop the others.
    pub fn check<P: AsRef<Path>>(
        &self,
        paths: &[P],
    ) -> Result<impl Iterator<Item = SnapshotCheck> + use<'_, P>> {
        let paths: Vec<PathBuf> = paths.iter().map(|path| path.as_ref().to_owned()).collect();
        let mut store = Store::open(&self.folder)?;
        let finder = SourceFinder {
            store: &store,
            takes_all: self.accept,
            logos_enum: self.options.logos_enum.as_deref(),
        };
        let mut files = finder.find(&paths)?.into_iter();
        let mut orphans = None;
        Ok(std::iter::from_fn(move || match files.next() {
            Some(file) => Some(self.check_file(&file, &mut store)),
            None => {
                let (snapshot, source) =
                    orphans.get_or_insert_with(|| store.orphans().into_iter()).next()?;
                // Only a run over the source's whole folder can tell that it should have been there.
                let passed =
                    self.accept || !paths.iter().any(|path| store::is_within(&source, path));
                Some(SnapshotCheck {
                    passed,
                    ..SnapshotCheck::new(source, snapshot, SnapshotStatus::Orphaned)
                })
            }
        }))
    }

    fn check_file(&self, source: &SnapshotSource, store: &mut Store) -> SnapshotCheck {
        let mut check =
            SnapshotCheck::new(source.file.clone(), PathBuf::new(), SnapshotStatus::Error);
        check.logos_enum = source.logos_enum.clone().filter(|_| source.is_one_of_several);
        match self.compare(source, &mut check, store) {
            Ok(status) => {
                check.status = status;
                check.passed = self.accept || status == SnapshotStatus::Ok;
            }
            Err(error) => (check.diff, check.error) = (None, Some(error)),
        }
        check
    }

    /// Fills in `check` as far as it gets.
    fn compare(
        &self,
        source: &SnapshotSource,
        check: &mut SnapshotCheck,
        store: &mut Store,
    ) -> Result<SnapshotStatus> {
        let file = InputFile::read(&check.source);
        // A mistyped name must not take over the snapshot of another file.
        if check.source.exists() {
            check.snapshot = store.claim(source);
        }
        if source.is_gone {
            return Ok(SnapshotStatus::Orphaned);
        }
        let SnapshotCheck { snapshot, warnings, diff, .. } = check;
        let options = source
            .logos_enum
            .iter()
            .fold(self.options.clone(), |options, name| options.logos_enum(name));
        let mut new =
            options.source_meaning(&file?, &mut |_, warning| warnings.push(warning.to_owned()))?;
        let in_snapshot = |error: Error| {
            let help = "it was left as it is; restore it, or delete it and accept anew";
            error.in_source(snapshot.display().to_string()).with_help(help)
        };
        let stored = self.stored_meaning(snapshot).map_err(in_snapshot)?;
        *diff = stored.as_ref().map(|old| old.diff(&new)).transpose().map_err(in_snapshot)?;
        if self.accept {
            // A snapshot without the surroundings is sound, and gains them only when it has to be written.
            let is_sound = diff.as_ref().is_some_and(Diff::is_empty) && !self.strict;
            if is_sound && stored.is_some_and(|old| old.surroundings.is_none()) {
                new.surroundings = None;
            }
            let is_written = store.write(snapshot, source, &new)?;
            store::remove_pending(snapshot);
            return Ok(if is_written { SnapshotStatus::Accepted } else { SnapshotStatus::Ok });
        }
        let status = match diff {
            None => SnapshotStatus::Missing,
            Some(diff) if diff.is_strictly_empty() || diff.is_empty() && !self.strict => {
                SnapshotStatus::Ok
            }
            Some(_) => SnapshotStatus::Changed,
        };
        if is_ci() {
            return Ok(status);
        }
        if status == SnapshotStatus::Ok {
            store::remove_pending(snapshot);
        } else {
            store.write(&store::pending(snapshot), source, &new)?;
        }
        Ok(status)
    }

    /// `None` if there is no snapshot.
    fn stored_meaning(&self, stored: &Path) -> Result<Option<Meaning>> {
        store::read(stored)?.map(|text| snapshot::read(&text, &self.options.allowance)).transpose()
    }
}

/// As insta reads the variable.
fn is_ci() -> bool {
    std::env::var_os("CI").is_some_and(|value| !["", "0", "false"].iter().any(|off| value == *off))
}
