//! What a folder holds, for the editor's file browser.

use std::io;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listing {
    pub folder: PathBuf,
    pub parent: Option<PathBuf>,
    /// Folders first, then by name. Hidden files are left out.
    pub items: Vec<Item>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub name: String,
    pub path: PathBuf,
    pub is_folder: bool,
}

impl Listing {
    pub(crate) fn read(folder: &Path) -> io::Result<Self> {
        let folder = std::path::absolute(folder)?;
        let mut items = Vec::new();
        for entry in folder.read_dir()? {
            let entry = entry?;
            let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
            if !name.starts_with('.') {
                items.push(Item { name, is_folder: path.is_dir(), path });
            }
        }
        items.sort_by_cached_key(|item| (!item.is_folder, item.name.to_lowercase()));
        Ok(Self { parent: folder.parent().map(Path::to_owned), folder, items })
    }
}
