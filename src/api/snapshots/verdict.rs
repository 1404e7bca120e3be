//! What checking one file against its snapshot came to.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::ser::Serializer;

use crate::base::error::Error;
use crate::base::escape::printable;
use crate::base::named::named_enum;
use crate::lexer::Diff;

/// What checking one file against its snapshot came to. It displays as `regeq snapshot` prints it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SnapshotCheck {
    /// The grammar, pattern or automaton.
    #[serde(serialize_with = "lossy")]
    pub source: PathBuf,
    /// The logos enum, where the file has several.
    #[serde(rename = "enum", skip_serializing_if = "Option::is_none")]
    pub logos_enum: Option<String>,
    /// Where its snapshot is or would be; empty if the source does not exist.
    #[serde(serialize_with = "lossy")]
    pub snapshot: PathBuf,
    /// The verdict.
    pub status: SnapshotStatus,
    /// From the stored meaning to the present one, if there are both.
    #[serde(flatten)]
    pub diff: Option<Diff>,
    /// The fault, with [`SnapshotStatus::Error`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
    /// The [warnings](crate::Language::warnings) of a pattern or an automaton.
    #[serde(skip)]
    pub warnings: Vec<String>,
    /// Whether a test may pass. An orphaned snapshot fails only a check of its source's folder.
    #[serde(skip)]
    pub passed: bool,
}

/// How a file stands to its snapshot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SnapshotStatus {
    /// It means what is stored.
    Ok,
    /// It means something else.
    Changed,
    /// It has no snapshot.
    Missing,
    /// Its meaning has been stored.
    Accepted,
    /// It is gone, and its snapshot is still there.
    Orphaned,
    /// It or its snapshot could not be read, or a limit was reached.
    Error,
}

named_enum!(SnapshotStatus, "status", {
    Ok => "ok",
    Changed => "changed",
    Missing => "missing",
    Accepted => "accepted",
    Orphaned => "orphaned",
    Error => "error",
});

impl SnapshotCheck {
    pub(super) fn new(source: PathBuf, snapshot: PathBuf, status: SnapshotStatus) -> Self {
        Self {
            source,
            logos_enum: None,
            snapshot,
            status,
            diff: None,
            error: None,
            warnings: Vec::new(),
            passed: false,
        }
    }

    pub(crate) fn can_be_accepted(&self) -> bool {
        matches!(self.status, SnapshotStatus::Changed | SnapshotStatus::Missing)
    }

    /// What follows the status: a line, and then any diff as `show` writes it.
    pub(crate) fn details(&self, show: impl Fn(&Diff) -> String) -> String {
        let [source, snapshot] =
            [&self.source, &self.snapshot].map(|path| printable(&path.to_string_lossy()));
        let source = self
            .logos_enum
            .iter()
            .fold(source, |file, name| format!("{file} (enum {})", printable(name)));
        let headline = match self.status {
            SnapshotStatus::Ok => source,
            SnapshotStatus::Changed => format!("{source} differs from {snapshot}"),
            SnapshotStatus::Missing => format!("{source} has no snapshot at {snapshot}"),
            SnapshotStatus::Accepted => format!("{source} as {snapshot}"),
            SnapshotStatus::Orphaned => {
                format!("{snapshot}: its source {source} is gone; delete it if that is meant")
            }
            SnapshotStatus::Error => self.error.as_ref().map_or(source, Error::to_string),
        };
        let diff =
            self.diff.as_ref().filter(|diff| !diff.is_strictly_empty() || diff.unicode.is_some());
        let diff = diff.map(show).unwrap_or_default();
        diff.lines().fold(headline + "\n", |text, line| text + "  " + line + "\n")
    }
}

impl fmt::Display for SnapshotCheck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:8}  {}", self.status, self.details(Diff::to_string))
    }
}

fn lossy<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}
