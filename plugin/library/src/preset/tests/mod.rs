mod factory;
mod format;
mod frozen;
pub(crate) mod studio;
mod user;
#[cfg(target_os = "linux")]
mod write_failures;

use stickpoint_sound::Product;
use tempfile::TempDir;

use super::{Preset, UserPresets};

pub(crate) fn named(name: &str) -> Preset {
    Preset { name: name.to_owned(), ..Preset::initial(Product::Instrument) }
}

pub(crate) fn empty_library() -> (TempDir, UserPresets) {
    let folder = TempDir::new().unwrap();
    let library = UserPresets::at(&folder, Product::Instrument);
    (folder, library)
}

pub(crate) fn names(library: &UserPresets) -> Vec<String> {
    library.list().unwrap().into_iter().map(|stored| stored.name).collect()
}
