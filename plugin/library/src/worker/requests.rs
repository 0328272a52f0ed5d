//! What the worker can be asked, and what it answers.

use std::path::{Path, PathBuf};

use crate::audio::is_audio;
use crate::files::{self, WriteError, failure};
use crate::fit::{self, Fit};
use crate::import::{self, Imported};
use crate::midi::Roll;
use crate::preset::{Preset, Stored, UserPresets};
use crate::text::quoted;
use crate::{Listing, Preferences, typed_path};

#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// The user's presets.
    List,
    Save {
        preset: Box<Preset>,
        overwrite: bool,
    },
    Rename {
        path: PathBuf,
        name: String,
        overwrite: bool,
    },
    /// Deletes a preset at once: the editor has asked already.
    Delete {
        path: PathBuf,
    },
    /// `None` is the folder that is remembered, or else the home folder.
    Browse {
        folder: Option<PathBuf>,
    },
    /// Reads envelopes, or fits them if the file holds audio.
    Import {
        path: PathBuf,
        fit: fit::Options,
    },
    /// `Browse` for a folder, and `Import` for anything else.
    Open {
        path: PathBuf,
        fit: fit::Options,
    },
    Fit {
        name: String,
        samples: Vec<f32>,
        sample_rate: f64,
        options: fit::Options,
    },
    /// Reads envelopes from `text`, or imports the file whose whole path it is.
    Paste {
        text: String,
        fit: fit::Options,
    },
    Export {
        path: PathBuf,
        contents: Contents,
        overwrite: bool,
    },
    Remember(Preferences),
}

/// What an exported file holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Contents {
    Text(String),
    Midi(Box<Roll>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Reply {
    /// Also follows every `Saved` and `Deleted`.
    UserPresets(Vec<Stored>),
    /// After `Save` and `Rename`.
    Saved {
        path: PathBuf,
        name: String,
    },
    Deleted {
        path: PathBuf,
    },
    Folder(Listing),
    /// Never an empty list.
    Imported(Imported),
    Fitted(Box<Fit>),
    Exported {
        path: PathBuf,
    },
    Remembered,
    /// Nothing was written. If the user says yes to `question`, request `retry`.
    Exists {
        question: String,
        retry: Request,
    },
    Failed(String),
}

impl Request {
    pub(super) fn changes_files(&self) -> bool {
        matches!(
            self,
            Self::Save { .. }
                | Self::Rename { .. }
                | Self::Delete { .. }
                | Self::Export { .. }
                | Self::Remember(_)
        )
    }

    pub(super) fn carry_out(self, library: &UserPresets) -> Vec<Reply> {
        let reply = match self.attempt(library) {
            Ok(reply) => reply,
            Err(WriteError::Failed(cause)) => Reply::Failed(cause),
            Err(WriteError::Exists) => self.ask_to_overwrite(),
        };
        match reply {
            Reply::Saved { .. } | Reply::Deleted { .. } => {
                vec![reply, library.list().map_or_else(Reply::Failed, Reply::UserPresets)]
            }
            _ => vec![reply],
        }
    }

    fn attempt(&self, library: &UserPresets) -> Result<Reply, WriteError> {
        let saved = |path: PathBuf, name: &str| Reply::Saved { path, name: name.trim().to_owned() };
        let reply = match self {
            Self::List => library.list().map(Reply::UserPresets),
            Self::Save { preset, overwrite } => {
                Ok(saved(library.save(preset, *overwrite)?, &preset.name))
            }
            Self::Rename { path, name, overwrite } => {
                Ok(saved(library.rename(path, name, *overwrite)?, name))
            }
            Self::Delete { path } => {
                library.delete(path).map(|()| Reply::Deleted { path: path.clone() })
            }
            Self::Browse { folder: Some(folder) } => browse(folder),
            Self::Browse { folder: None } => (Preferences::read(library).folder)
                .and_then(|folder| browse(&folder).ok())
                .map_or_else(|| browse(&std::env::home_dir().unwrap_or(".".into())), Ok),
            Self::Remember(preferences) => {
                preferences.store(library);
                Ok(Reply::Remembered)
            }
            Self::Open { path, .. } if path.is_dir() => browse(path),
            Self::Import { path, fit } | Self::Open { path, fit } => import_file(path, *fit),
            Self::Fit { name, samples, sample_rate, options } => {
                fitted(Fit::new(name.clone(), vec![samples.clone()], *sample_rate, *options))
                    .map_err(|cause| format!("could not fit {name}: {cause}"))
            }
            Self::Paste { text, fit } => paste(text, *fit),
            Self::Export { path, contents, overwrite } => {
                let bytes = match contents {
                    Contents::Text(text) => text.clone().into_bytes(),
                    Contents::Midi(roll) => (roll.file())
                        .map_err(|cause| WriteError::Failed(failure("write", path, &cause)))?,
                };
                files::write(path, &bytes, *overwrite)?;
                Ok(Reply::Exported { path: path.clone() })
            }
        };
        reply.map_err(WriteError::Failed)
    }

    fn ask_to_overwrite(mut self) -> Reply {
        let preset_named = |name: &str| format!("The preset {}", quoted(name.trim()));
        let (subject, overwrite) = match &mut self {
            Self::Save { preset, overwrite } => (preset_named(&preset.name), overwrite),
            Self::Rename { name, overwrite, .. } => (preset_named(name), overwrite),
            Self::Export { path, overwrite, .. } => (path.display().to_string(), overwrite),
            _ => return Reply::Failed(WriteError::Exists.to_string()),
        };
        *overwrite = true;
        Reply::Exists { question: format!("{subject} exists. Replace it?"), retry: self }
    }
}

fn browse(folder: &Path) -> Result<Reply, String> {
    Listing::read(folder).map(Reply::Folder).map_err(|error| failure("open", folder, &error))
}

fn paste(text: &str, options: fit::Options) -> Result<Reply, String> {
    let path = typed_path(text);
    if path.is_absolute() && path.is_file() {
        return import_file(&path, options);
    }
    (import::read_text(text, "pasted").and_then(imported))
        .map_err(|cause| format!("could not read the pasted text: {cause}"))
}

fn import_file(path: &Path, options: fit::Options) -> Result<Reply, String> {
    let bytes = files::read(path)?;
    if is_audio(&bytes) {
        return fitted(Fit::of_file(path, options)).map_err(|cause| failure("fit", path, &cause));
    }
    (import::read_bytes(&bytes, &files::stem(path)).and_then(imported))
        .map_err(|cause| failure("read", path, &cause))
}

fn fitted(fit: anyhow::Result<Fit>) -> Result<Reply, String> {
    fit.map(|fit| Reply::Fitted(Box::new(fit))).map_err(|cause| format!("{cause:#}"))
}

fn imported(found: Imported) -> Result<Reply, String> {
    match found {
        Imported::Envelopes(entries) if entries.is_empty() => Err("it has no envelopes".to_owned()),
        _ => Ok(Reply::Imported(found)),
    }
}
