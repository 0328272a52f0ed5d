//! What a new instance takes over from those before it. Reading and writing block.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::{UserPresets, files};

const FILE_NAME: &str = "preferences.json";

/// Each is `None` until the user has chosen it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preferences {
    /// Of the editor's window.
    pub scale: Option<f32>,
    /// Where the file browser was last.
    pub folder: Option<PathBuf>,
}

impl Preferences {
    /// Those in the data folder of `library`, which both plugins share.
    pub fn read(library: &UserPresets) -> Self {
        let bytes = library.data_folder().and_then(|it| files::read(&it.join(FILE_NAME)).ok());
        let value: Value = serde_json::from_slice(&bytes.unwrap_or_default()).unwrap_or_default();
        Self {
            scale: value["scale"].as_f64().map(|scale| scale as f32),
            folder: value["folder"].as_str().map(PathBuf::from),
        }
    }

    /// Stores those that are chosen, and keeps the others. A failure is not worth a message.
    pub(crate) fn store(&self, library: &UserPresets) {
        let (Some(data_folder), old) = (library.data_folder(), Self::read(library)) else { return };
        let folder = self.folder.as_deref().or(old.folder.as_deref()).and_then(Path::to_str);
        let text = json!({"scale": self.scale.or(old.scale), "folder": folder}).to_string();
        if std::fs::create_dir_all(data_folder).is_ok() {
            let _ = files::write(&data_folder.join(FILE_NAME), text.as_bytes(), true);
        }
    }
}
