//! Reading and replacing whole files.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::decode::{MAX_INPUT_BYTES, decode, too_large, unreadable};
use super::error::{Error, Result};

/// The bytes of a file or of a stream, with the name that errors give it.
pub(crate) struct InputFile {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    /// `None` for a stream.
    pub(crate) path: Option<PathBuf>,
}

impl InputFile {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let file = Self::from_reader(path.display().to_string(), open(path)?)?;
        Ok(Self { path: Some(path.to_owned()), ..file })
    }

    pub(crate) fn from_reader(name: String, reader: impl Read) -> Result<Self> {
        let mut bytes = Vec::new();
        match reader.take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut bytes) {
            Ok(0..=MAX_INPUT_BYTES) => Ok(Self { name, bytes, path: None }),
            Ok(_) => Err(too_large("the file").in_source(name)),
            Err(error) => Err(unreadable(error).in_source(name)),
        }
    }

    pub(crate) fn extension(&self) -> String {
        extension_of(Path::new(&self.name))
    }

    pub(crate) fn text(&self) -> Result<String> {
        decode(&self.bytes).map_err(|error| self.blame(error))
    }

    pub(crate) fn blame(&self, error: Error) -> Error {
        error.in_source(&self.name)
    }
}

/// In lower case; empty if there is none.
pub(crate) fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(crate) fn open(path: &Path) -> Result<File> {
    File::open(path).map_err(|error| unreadable(error).in_source(path.display().to_string()))
}

/// Replaces a file atomically, or leaves it as it was. A link is followed, not replaced.
pub(crate) fn replace_file(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    let attempt = || -> io::Result<()> {
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let existing = target.metadata().ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return std::fs::write(path, &content);
        }
        let folder = target.parent().filter(|parent| !parent.as_os_str().is_empty());
        // Opened as any new file is, so that it gets the usual permissions and not private ones.
        let mut draft = tempfile::Builder::new()
            .make_in(folder.unwrap_or(Path::new(".")), |name| File::create_new(name))?;
        draft.write_all(content.as_ref())?;
        if let Some(metadata) = existing {
            draft.as_file().set_permissions(metadata.permissions())?;
        }
        draft.as_file().sync_all()?;
        draft.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| {
        Error::input(format!("cannot write it: {error}")).in_source(path.display().to_string())
    })
}
