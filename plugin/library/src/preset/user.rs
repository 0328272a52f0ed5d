//! The user's presets for one plugin: a folder with a file for each. All of it blocks.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use directories::BaseDirs;
use stickpoint_sound::{Product, parse_json};

use super::file_name::file_name;
use super::layout::layout;
use super::{Preset, product_id};
use crate::files::{self, WriteError, failure};
use crate::text::decode;
use crate::{Item, Listing};

/// Names a folder to use in place of `Stickpoint` in the system's data folder.
const DATA_FOLDER_VARIABLE: &str = "STICKPOINT_DATA_DIR";

/// A file in the library.
#[derive(Clone, Debug, PartialEq)]
pub struct Stored {
    pub path: PathBuf,
    pub name: String,
    /// The preset, or why the file cannot be read.
    pub preset: Result<Preset, String>,
}

#[derive(Clone, Debug)]
pub struct UserPresets {
    /// `None` where the system names no home folder.
    folder: Option<PathBuf>,
}

impl UserPresets {
    /// The library in the user's data folder.
    pub fn of_user(product: Product) -> Self {
        let chosen = std::env::var_os(DATA_FOLDER_VARIABLE).filter(|folder| !folder.is_empty());
        let usual = || Some(BaseDirs::new()?.data_dir().join("Stickpoint"));
        (chosen.map(PathBuf::from).or_else(usual))
            .map_or(Self { folder: None }, |data_folder| Self::at(data_folder, product))
    }

    /// The library in `data_folder`, which is made when the first preset is saved.
    pub fn at(data_folder: impl AsRef<Path>, product: Product) -> Self {
        let folder = data_folder.as_ref().join("presets").join(product_id(product));
        Self { folder: std::path::absolute(folder).ok() }
    }

    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// Any file, in the library or not.
    pub fn read(path: PathBuf) -> Stored {
        load(path)
    }

    pub(crate) fn data_folder(&self) -> Option<&Path> {
        self.folder.as_deref()?.parent()?.parent()
    }

    /// Every `.json` file, by name. A broken one hides no other.
    pub fn list(&self) -> Result<Vec<Stored>, String> {
        let Some(folder) = &self.folder else { return Ok(Vec::new()) };
        let items = match Listing::read(folder) {
            Ok(listing) => listing.items,
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            Err(error) => return Err(failure("read", folder, &error)),
        };
        let is_preset =
            |item: &Item| !item.is_folder && item.name.to_lowercase().ends_with(".json");
        let mut stored: Vec<Stored> =
            items.into_iter().filter(is_preset).map(|item| load(item.path)).collect();
        stored.sort_by_cached_key(|stored| stored.name.to_lowercase());
        Ok(stored)
    }

    /// Writes `preset` under its name, and returns the file.
    pub fn save(&self, preset: &Preset, overwrite: bool) -> Result<PathBuf, WriteError> {
        let path = self.path_for(&preset.name).map_err(WriteError::Failed)?;
        files::write(&path, preset.to_text().as_bytes(), overwrite)?;
        Ok(path)
    }

    /// Changes the name and nothing else, not even keys that this release does not know.
    pub fn rename(&self, old: &Path, name: &str, overwrite: bool) -> Result<PathBuf, WriteError> {
        let prepare = || -> Result<(PathBuf, String), String> {
            self.require_own(old)?;
            let mut file = parse_json(&decode(&files::read(old)?)?)?;
            let keys = file.as_object_mut().ok_or("it is not a preset")?;
            keys.insert("name".to_owned(), name.trim().into());
            Ok((self.path_for(name)?, layout(&file)))
        };
        let (new, text) =
            prepare().map_err(|cause| WriteError::Failed(failure("rename", old, &cause)))?;
        // Where the file system ignores case, two spellings are one file, which must not be deleted.
        let is_same_file = same_file::is_same_file(old, &new).unwrap_or(false);
        if is_same_file {
            files::write(old, text.as_bytes(), true)?;
            return Ok(old.to_owned());
        }
        files::write(&new, text.as_bytes(), overwrite)?;
        self.delete(old).map_err(WriteError::Failed)?;
        Ok(new)
    }

    pub fn delete(&self, path: &Path) -> Result<(), String> {
        let removed = self.require_own(path);
        let removed =
            removed.and_then(|()| fs::remove_file(path).map_err(|error| error.to_string()));
        removed.map_err(|cause| failure("delete", path, &cause))
    }

    /// The file that has this name already, whatever it is called, or else a new one.
    fn path_for(&self, name: &str) -> Result<PathBuf, String> {
        let name = name.trim();
        if name.is_empty() {
            return Err("a preset needs a name".to_owned());
        }
        let folder = (self.folder.as_ref())
            .ok_or_else(|| format!("there is no home folder: set {DATA_FOLDER_VARIABLE}"))?;
        fs::create_dir_all(folder).map_err(|error| failure("create", folder, &error))?;
        let usual = folder.join(file_name(name));
        if usual.exists() {
            return Ok(usual);
        }
        let namesake = self.list()?.into_iter().find(|stored| stored.name == name);
        Ok(namesake.map_or(usual, |stored| stored.path))
    }

    fn require_own(&self, path: &Path) -> Result<(), String> {
        let is_own = self.folder.is_some() && path.parent() == self.folder.as_deref();
        if is_own { Ok(()) } else { Err("it is not in the preset folder".to_owned()) }
    }
}

fn load(path: PathBuf) -> Stored {
    let stem = files::stem(&path);
    let preset = files::read(&path).and_then(|bytes| Preset::from_bytes(&bytes, &stem));
    Stored { name: preset.as_ref().map_or(stem, |preset| preset.name.clone()), path, preset }
}
