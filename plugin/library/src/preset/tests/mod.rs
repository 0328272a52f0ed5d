mod cues;
mod effects;
mod factory;
mod format;
mod frozen;
mod instruments;
mod live;
mod outlines;
mod own_sound;
mod slots;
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

fn built_in(name: &str) -> &'static Preset {
    super::factory().iter().find(|preset| preset.name == name).unwrap()
}

pub(crate) fn empty_library() -> (TempDir, UserPresets) {
    let folder = TempDir::new().unwrap();
    let library = UserPresets::at(&folder, Product::Instrument);
    (folder, library)
}

pub(crate) fn names(library: &UserPresets) -> Vec<String> {
    library.list().unwrap().into_iter().map(|stored| stored.name).collect()
}
