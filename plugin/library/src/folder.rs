//! What a folder holds and what a typed path means, for the editor's file browser.

use std::io;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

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
    /// A file stands for its folder.
    pub(crate) fn read(path: &Path) -> io::Result<Self> {
        let mut folder = std::path::absolute(path)?;
        if folder.is_file() {
            folder.pop();
        }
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

/// A path as file managers and terminals copy it: bare, in quotes, with its spaces escaped, from `~`,
/// or as a `file://` address.
pub fn typed_path(text: &str) -> PathBuf {
    let text = text.trim();
    let unquote = |quote: char| text.strip_prefix(quote)?.strip_suffix(quote);
    let text = unquote('"').or(unquote('\'')).unwrap_or(text);
    if let Some(address) = text.strip_prefix("file://") {
        let path = percent_decode_str(address.trim_start_matches("localhost")).decode_utf8_lossy();
        // On Windows a slash comes before the drive.
        let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
        return path.strip_prefix('/').filter(|_| has_drive).unwrap_or(&path).into();
    }
    let path = PathBuf::from(if cfg!(windows) { text.to_owned() } else { unescaped(text) });
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path,
    }
}

/// Without the backslashes that a shell needs before spaces and punctuation.
fn unescaped(text: &str) -> String {
    let mut characters = text.chars().peekable();
    let next = || match characters.next()? {
        '\\' => characters.next_if(|it| !it.is_alphanumeric()).or(Some('\\')),
        other => Some(other),
    };
    std::iter::from_fn(next).collect()
}
