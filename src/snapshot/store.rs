//! The folder of snapshots, in insta's layout. Each file's header names its source, which is how
//! two inputs of one name stay apart and how a snapshot is known to have lost its source.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use itertools::Itertools;

use super::header;
use crate::base::error::{Error, Result};
use crate::base::file::{InputFile, replace_file};
use crate::lexer::Meaning;

pub(crate) const DEFAULT_FOLDER: &str = "snapshots";

/// Tells our files from those that insta wrote into the same folder.
const OWN_EXPRESSION: &str = "regeq snapshot";

/// In the header's `description`, it stands before the name of a logos enum.
const ENUM_PREFIX: &str = "enum ";

pub(crate) struct Store {
    folder: PathBuf,
    /// Sources are written relative to this, the folder's parent.
    root: PathBuf,
    /// Each snapshot's file name, and whose it is.
    owners: BTreeMap<String, Owner>,
}

/// What a snapshot is of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SnapshotSource {
    pub(crate) file: PathBuf,
    pub(crate) logos_enum: Option<String>,
    /// The file has other logos enums too.
    pub(crate) is_one_of_several: bool,
    /// It has a snapshot, but the file has that enum no longer.
    pub(crate) is_gone: bool,
}

enum Owner {
    /// A file, and the logos enum in it if it is Rust.
    Source(PathBuf, Option<String>),
    /// insta wrote it for a test, and it holds something else than a snapshot of ours.
    Foreign,
    /// Its header does not say.
    Unknown,
}

impl Store {
    pub(crate) fn open(folder: &Path) -> Result<Self> {
        let root = absolute(&folder.join(".."));
        let mut owners = BTreeMap::new();
        for name in snapshot_names(folder) {
            let text = read(&folder.join(&name)).ok().flatten().unwrap_or_default();
            let is_own =
                header_field(&text, "expression").is_some_and(|found| found == OWN_EXPRESSION);
            let owner = match header_field(&text, "source") {
                Some(source) if is_own => {
                    let logos_enum = header_field(&text, "description")
                        .and_then(|text| Some(text.strip_prefix(ENUM_PREFIX)?.to_owned()));
                    Owner::Source(absolute(&root.join(source)), logos_enum)
                }
                Some(source) if source.ends_with(".rs") && !text.contains(OWN_EXPRESSION) => {
                    Owner::Foreign
                }
                _ => Owner::Unknown,
            };
            // One that waits for review holds its name too. It sorts after the one that it would replace.
            owners.entry(name.trim_end_matches(".new").to_owned()).or_insert(owner);
        }
        if folder.exists() && !folder.is_dir() {
            return Err(Error::input("it is not a folder").in_source(folder.display().to_string()));
        }
        Ok(Self { folder: folder.to_owned(), root, owners })
    }

    /// The names of a file's snapshots, each with the logos enum that it is of.
    pub(crate) fn snapshots_of(&self, file: &Path) -> Vec<(&str, Option<&str>)> {
        let source = absolute(file);
        let own = self.owners.iter().filter_map(|(name, owner)| match owner {
            Owner::Source(known, logos_enum) if *known == source => {
                Some((name.as_str(), logos_enum.as_deref()))
            }
            _ => None,
        });
        own.collect()
    }

    pub(crate) fn has_source_within(&self, folder: &Path) -> bool {
        self.owners
            .values()
            .any(|owner| matches!(owner, Owner::Source(source, _) if is_within(source, folder)))
    }

    /// The snapshot that is this file's, or else the first free name: the file's stem, and then
    /// its whole path. A name is free too if its source is gone, since that file may have moved.
    pub(crate) fn claim(&mut self, source: &SnapshotSource) -> PathBuf {
        let SnapshotSource { file, logos_enum, is_one_of_several, .. } = source;
        let own = self.snapshots_of(file);
        // A file's only enum keeps its snapshot when it is renamed.
        let only = own.first().filter(|_| !is_one_of_several);
        if let Some((name, _)) =
            own.iter().find(|(_, its_enum)| *its_enum == logos_enum.as_deref()).or(only)
        {
            return self.folder.join(name);
        }
        let suffix = logos_enum
            .as_ref()
            .filter(|_| *is_one_of_several)
            .map_or(String::new(), |name| format!(".{name}"));
        let stem = file.file_stem().unwrap_or_default().to_string_lossy().into_owned() + &suffix;
        let whole =
            self.relative(file).split('/').filter(|&part| part != "..").join("__") + &suffix;
        let numbered = (2..).map(|number| format!("{whole}-{number}"));
        let mut names =
            [stem, whole.clone()].into_iter().chain(numbered).map(|name| name + ".snap");
        let name = names.find(|name| self.is_free(name)).unwrap_or_default();
        self.owners.insert(name.clone(), Owner::Source(absolute(file), logos_enum.clone()));
        self.folder.join(name)
    }

    fn is_free(&self, name: &str) -> bool {
        // Some file systems ignore case.
        let mut alike =
            self.owners.iter().filter(|(other, _)| other.to_lowercase() == name.to_lowercase());
        alike.all(|(other, owner)| match owner {
            Owner::Source(source, _) => other == name && !source.exists(),
            Owner::Foreign => false,
            Owner::Unknown => other == name,
        })
    }

    /// Each snapshot whose source is gone, with that source.
    pub(crate) fn orphans(&self) -> Vec<(PathBuf, PathBuf)> {
        let here = absolute(Path::new("."));
        let orphans = self.owners.iter().filter_map(|(name, owner)| match owner {
            Owner::Source(source, _) if !source.exists() && self.folder.join(name).exists() => {
                Some((
                    self.folder.join(name),
                    source.strip_prefix(&here).unwrap_or(source).to_owned(),
                ))
            }
            _ => None,
        });
        orphans.collect()
    }

    /// Returns whether the file's text changed.
    pub(crate) fn write(
        &self,
        path: &Path,
        source: &SnapshotSource,
        meaning: &Meaning,
    ) -> Result<bool> {
        let description = source
            .logos_enum
            .as_ref()
            .map_or(String::new(), |name| format!("description: {ENUM_PREFIX}{name}\n"));
        let source = yaml_string(self.relative(&source.file));
        let info = meaning.surroundings.as_ref().map(header::info).unwrap_or_default();
        let body = meaning.snapshot()?;
        let text = format!(
            "---\nsource: {source}\n{description}expression: {OWN_EXPRESSION}\n{info}---\n{body}"
        );
        if read(path).is_ok_and(|old| old.as_ref() == Some(&text)) {
            return Ok(false);
        }
        std::fs::create_dir_all(&self.folder).map_err(|error| {
            Error::input(format!("cannot create it: {error}"))
                .in_source(self.folder.display().to_string())
        })?;
        replace_file(path, &text).map(|()| true)
    }

    /// With `/` on every platform.
    fn relative(&self, file: &Path) -> String {
        let file = absolute(file);
        let shared =
            self.root.components().zip(file.components()).take_while(|(a, b)| a == b).count();
        let up = self.root.components().skip(shared).map(|_| "..".into());
        up.chain(file.components().skip(shared).map(|part| part.as_os_str().to_string_lossy()))
            .join("/")
    }
}

/// Bare where insta leaves it so, since `cargo insta review` writes the header anew.
fn yaml_string(text: String) -> String {
    let is_bare = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.contains('.')
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-./".contains(c));
    // A JSON string is a YAML string too.
    if is_bare { text } else { serde_json::Value::from(text).to_string() }
}

fn header_field(text: &str, name: &str) -> Option<String> {
    let mut header = text.trim_start().lines().skip(1).take_while(|line| line.trim_end() != "---");
    let value = header.find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))?.trim();
    Some(serde_json::from_str(value).unwrap_or_else(|_| value.to_owned()))
}

fn snapshot_names(folder: &Path) -> impl Iterator<Item = String> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .filter(|name| name.ends_with(".snap") || name.ends_with(".snap.new"))
        .sorted()
}

/// `None` if there is no such file.
pub(crate) fn read(path: &Path) -> Result<Option<String>> {
    path.exists().then(|| InputFile::read(path)?.text()).transpose()
}

/// Where a snapshot waits for review.
pub(crate) fn pending(stored: &Path) -> PathBuf {
    stored.with_extension("snap.new")
}

pub(crate) fn remove_pending(stored: &Path) {
    // Mostly there is none, and one that stays does no harm.
    _ = std::fs::remove_file(pending(stored));
}

/// By the path's text alone, since the file may be gone.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for part in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        if part == Component::ParentDir {
            result.pop();
        } else {
            result.push(part);
        }
    }
    result
}

pub(crate) fn is_within(path: &Path, folder: &Path) -> bool {
    absolute(path).starts_with(absolute(folder))
}
