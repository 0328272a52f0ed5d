//! Copies of the factory presets as files, for a host's browser to list.
//!
//! CLAP can list presets that a plugin holds, but clap-validator 0.4 deadlocks on the second of those.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use stickpoint_library::files::{self, PendingFile};
use stickpoint_library::{Preset, UserPresets, factory, product_id};
use stickpoint_sound::Product;

pub fn presets_of(product: Product) -> impl Iterator<Item = &'static Preset> {
    factory().iter().filter(move |preset| preset.suits(product))
}

/// Writes the files that are missing or differ, and returns their folder.
pub fn renew(product: Product) -> io::Result<PathBuf> {
    let folder = folder(product).ok_or(io::ErrorKind::NotFound)?;
    fs::create_dir_all(&folder)?;
    for preset in presets_of(product) {
        let (path, text) = (folder.join(format!("{}.json", preset.name)), preset.to_text());
        if !(path.is_file() && fs::read(&path).is_ok_and(|bytes| bytes == text.as_bytes())) {
            let draft = PendingFile::new(&path)?;
            draft.file().write_all(text.as_bytes())?;
            draft.commit(true)?;
        }
    }
    Ok(folder)
}

/// The preset that `path` is a copy of, even if the file has been changed or deleted.
pub fn original(product: Product, path: &Path) -> Option<&'static Preset> {
    let is_copy = path.parent()? == folder(product)?;
    presets_of(product).find(|preset| is_copy && preset.name == files::stem(path))
}

/// `factory/PLUGIN`, beside the user's `presets/PLUGIN`.
fn folder(product: Product) -> Option<PathBuf> {
    let user = UserPresets::of_user(product);
    Some(user.folder()?.parent()?.with_file_name("factory").join(product_id(product)))
}
