mod factory;
mod format;
mod frozen;
mod library;
mod studio;
mod worker;
#[cfg(target_os = "linux")]
mod write_failures;

use tempfile::TempDir;

use super::{Library, Preset};
use crate::Product;

fn named(name: &str) -> Preset {
    Preset { name: name.to_owned(), ..Preset::initial(Product::Instrument) }
}

fn empty_library() -> (TempDir, Library) {
    let folder = TempDir::new().unwrap();
    let library = Library::at(&folder, Product::Instrument);
    (folder, library)
}

fn names(library: &Library) -> Vec<String> {
    library.list().unwrap().into_iter().map(|stored| stored.name).collect()
}
