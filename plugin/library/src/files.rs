//! Reading within the size limit, and writing that never leaves half a file. All of it blocks.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::text::take_limited;

/// Why a file was not written.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum WriteError {
    /// The file is there already, and overwriting was not allowed.
    #[error("the file exists")]
    Exists,
    #[error("{0}")]
    Failed(String),
}

/// A file that takes the place of its target only once it is whole. Dropped, it leaves nothing.
pub struct PendingFile {
    file: NamedTempFile,
    target: PathBuf,
}

impl PendingFile {
    pub fn new(target: &Path) -> io::Result<Self> {
        // A link stays a link, and what it points to is replaced.
        let target = target.canonicalize().or_else(|_| std::path::absolute(target))?;
        let old = fs::metadata(&target).ok();
        if let Some(old) = &old {
            require_file(old)?;
            if old.permissions().readonly() {
                return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
            }
        }
        let folder = target.parent().ok_or(ErrorKind::IsADirectory)?;
        // Opened here for the usual permissions, and for errors that do not name the draft.
        let file = (tempfile::Builder::new().prefix(".stickpoint-").suffix(".part"))
            .make_in(folder, |path| File::create_new(path))?;
        if let Some(old) = old {
            // Some file systems have no permissions to keep.
            let _ = file.as_file().set_permissions(old.permissions());
        }
        Ok(Self { file, target })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    /// Without `overwrite`, a target that exists is an [`ErrorKind::AlreadyExists`].
    pub fn commit(self, overwrite: bool) -> io::Result<()> {
        self.file().sync_all()?;
        let Self { file, target } = self;
        let moved = if overwrite { file.persist(target) } else { file.persist_noclobber(target) };
        moved.map(drop).map_err(|failure| failure.error)
    }
}

pub(crate) fn write(path: &Path, bytes: &[u8], overwrite: bool) -> Result<(), WriteError> {
    let written = PendingFile::new(path).and_then(|draft| {
        draft.file().write_all(bytes)?;
        draft.commit(overwrite)
    });
    written.map_err(|error| match error.kind() {
        ErrorKind::AlreadyExists if !overwrite => WriteError::Exists,
        _ => WriteError::Failed(failure("write", path, &error)),
    })
}

/// The file's bytes, cut off just past the size limit.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>, String> {
    // A pipe or a device could block for ever.
    let opened = fs::metadata(path).and_then(|found| require_file(&found));
    let bytes = opened.and_then(|()| take_limited(File::open(path)?));
    bytes.map_err(|error| failure("read", path, &error))
}

/// The name for what has none of its own.
pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

pub fn failure(action: &str, path: &Path, cause: &dyn std::fmt::Display) -> String {
    format!("could not {action} {}: {cause}", path.display())
}

fn require_file(found: &fs::Metadata) -> io::Result<()> {
    match (found.is_file(), found.is_dir()) {
        (true, _) => Ok(()),
        (_, true) => Err(io::Error::other("it is a folder")),
        _ => Err(io::Error::other("it is not an ordinary file")),
    }
}
