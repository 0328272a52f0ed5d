//! Presets as a host's own browser finds and loads them.

use std::ffi::{CStr, CString};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clack_extensions::preset_discovery::prelude::*;
use clack_host::prelude::*;

use crate::callbacks::Shared;
use crate::plugin::{host_info, text};
use crate::{During, Plugin};

/// What a bundle tells of a preset.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Listed {
    pub name: String,
    /// `None` for one that the plugin holds.
    pub file: Option<PathBuf>,
    pub key: Option<String>,
    pub plugin_ids: Vec<String>,
    pub is_factory: bool,
    pub description: String,
    pub tags: Vec<String>,
}

/// All that a host finds in the places that a bundle declares.
#[derive(Debug, Default)]
pub struct Catalog {
    pub presets: Vec<Listed>,
    pub errors: Vec<String>,
    /// The file that is being read.
    file: Option<PathBuf>,
}

#[derive(Default)]
struct Places {
    extensions: Vec<String>,
    /// `None` is the plugin itself.
    folders: Vec<Option<PathBuf>>,
}

impl Catalog {
    pub fn of(bundle: &Path) -> Result<Self> {
        // SAFETY: a host has to trust the plugins that it is asked to load.
        let entry = unsafe { PluginEntry::load(bundle) }?;
        let factory: PresetDiscoveryFactory = entry.get_factory().context("no preset factory")?;
        let id =
            factory.get_provider_descriptor(0).and_then(|it| it.id()).context("no provider")?;
        let mut provider = Provider::instantiate(Places::default(), &entry, id, &host_info()?)?;
        let Places { extensions, folders } = std::mem::take(provider.indexer_mut());
        let mut catalog = Self::default();
        for folder in folders {
            let Some(folder) = folder else {
                catalog.file = None;
                provider.get_metadata(Location::Plugin, &mut catalog);
                continue;
            };
            for entry in folder.read_dir()? {
                let file = entry?.path();
                if extensions.iter().any(|it| file.extension() == Some(it.as_ref())) {
                    let path = &c_path(catalog.file.insert(file))?;
                    provider.get_metadata(Location::File { path }, &mut catalog);
                }
            }
        }
        Ok(catalog)
    }

    fn last(&mut self) -> &mut Listed {
        self.presets.last_mut().expect("no preset has begun")
    }
}

impl Plugin {
    /// Also returns what the plugin has told the host of it, if anything.
    pub fn load_preset(&mut self, preset: &Listed) -> Result<(bool, Option<Result<(), String>>)> {
        let path = preset.file.as_deref().map(c_path).transpose()?;
        let location = path.as_deref().map_or(Location::Plugin, |path| Location::File { path });
        let key = preset.key.as_deref().map(CString::new).transpose()?;
        let loader = self.extension::<PluginPresetLoad>()?;
        let load = || loader.load_from_location(&self.handle(), location, key.as_deref());
        let is_loaded = During::Loading.run(load).is_ok();
        Ok((is_loaded, self.instance.access_shared_handler(Shared::take_preset_report)))
    }
}

fn c_path(path: &Path) -> Result<CString> {
    Ok(CString::new(path.as_os_str().as_encoded_bytes())?)
}

fn owned(string: &CStr) -> String {
    text(string.to_bytes())
}

impl IndexerImpl for Places {
    fn declare_filetype(&mut self, kind: FileType) -> Result<(), HostError> {
        self.extensions.extend(kind.file_extension.map(owned));
        Ok(())
    }

    fn declare_location(&mut self, place: LocationInfo) -> Result<(), HostError> {
        self.folders.push(place.location.file_path().map(|path| owned(path).into()));
        Ok(())
    }

    fn declare_soundpack(&mut self, _: Soundpack) -> Result<(), HostError> {
        Ok(())
    }
}

impl MetadataReceiverImpl for Catalog {
    fn on_error(&mut self, _: i32, message: Option<&CStr>) {
        self.errors.push(message.map(owned).unwrap_or_default());
    }

    fn begin_preset(&mut self, name: Option<&CStr>, key: Option<&CStr>) -> Result<(), HostError> {
        let (name, key) = (name.map(owned).unwrap_or_default(), key.map(owned));
        self.presets.push(Listed { name, key, file: self.file.clone(), ..Listed::default() });
        Ok(())
    }

    fn add_plugin_id(&mut self, plugin: UniversalPluginId) {
        self.last().plugin_ids.push(owned(plugin.id));
    }

    fn set_flags(&mut self, flags: Flags) {
        self.last().is_factory = flags.contains(Flags::IS_FACTORY_CONTENT);
    }

    fn set_description(&mut self, description: &CStr) {
        self.last().description = owned(description);
    }

    fn add_feature(&mut self, feature: &CStr) {
        self.last().tags.push(owned(feature));
    }

    fn set_soundpack_id(&mut self, _: &CStr) {}
    fn add_creator(&mut self, _: &CStr) {}
    fn set_timestamps(&mut self, _: Option<Timestamp>, _: Option<Timestamp>) {}
    fn add_extra_info(&mut self, _: &CStr, _: &CStr) {}
}
