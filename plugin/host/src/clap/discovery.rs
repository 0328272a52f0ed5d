//! Lists the factory's and the user's presets for the host's own browser.

use std::ffi::{CStr, CString, c_void};
use std::path::Path;
use std::sync::OnceLock;
use std::{fs, io};

use clack_extensions::preset_discovery::prelude::*;
use clack_plugin::factory::FactoryImplementation;
use clack_plugin::prelude::PluginError;
use stickpoint_library::{Preset, UserPresets};
use stickpoint_sound::Product;

use super::{c_string, factory_files, presets};

struct Library {
    product: Product,
    plugin_id: CString,
    descriptor: ProviderDescriptor,
}

pub fn factory(product: Product, plugin_id: &str) -> *const c_void {
    static FACTORIES: [OnceLock<PresetDiscoveryFactoryWrapper<Library>>; 2] =
        [const { OnceLock::new() }; 2];
    let factory = FACTORIES[product as usize].get_or_init(|| {
        let descriptor = ProviderDescriptor::new(&format!("{plugin_id}.presets"), product.name());
        let (plugin_id, descriptor) = (c_string(plugin_id), descriptor.with_vendor("Stickpoint"));
        PresetDiscoveryFactoryWrapper::new(Library { product, plugin_id, descriptor })
    });
    factory.wrapper().as_raw_ptr().cast()
}

impl PresetDiscoveryFactoryImpl for Library {
    fn provider_count(&self) -> u32 {
        1
    }

    fn provider_descriptor(&self, index: u32) -> Option<&ProviderDescriptor> {
        (index == 0).then_some(&self.descriptor)
    }

    fn create_provider<'a>(
        &'a self,
        indexer: IndexerInfo<'a>,
        id: &CStr,
    ) -> Option<ProviderInstance<'a>> {
        let start = move |indexer| {
            self.declare(indexer);
            Ok(self)
        };
        (self.descriptor.id() == Some(id))
            .then(|| ProviderInstance::new(indexer, &self.descriptor, start))
    }
}

impl Library {
    /// A host that refuses one place may still take the other.
    fn declare(&self, mut indexer: Indexer) {
        let (name, file_extension) = (c"Stickpoint preset", Some(c"json"));
        let _ = indexer.declare_filetype(FileType { name, description: None, file_extension });
        let mut declare = |name, flags, location| {
            let _ = indexer.declare_location(LocationInfo { name, flags, location });
        };
        let c_path = |path: &Path| CString::new(path.as_os_str().as_encoded_bytes()).ok();
        let copies = factory_files::renew(self.product).ok().and_then(|folder| c_path(&folder));
        let place = copies.as_deref().map_or(Location::Plugin, |path| Location::File { path });
        declare(c"Factory", Flags::IS_FACTORY_CONTENT, place);
        // Hosts remember the places, and can watch only a folder that exists.
        let user = UserPresets::of_user(self.product);
        let folder = user.folder().filter(|folder| fs::create_dir_all(folder).is_ok());
        let path = folder.and_then(c_path);
        if let Some(path) = &path {
            declare(c"User", Flags::IS_USER_CONTENT, Location::File { path });
        }
    }
}

impl<'a> ProviderImpl<'a> for &'a Library {
    fn get_metadata(
        &mut self,
        location: Location,
        receiver: &mut MetadataReceiver,
    ) -> Result<(), PluginError> {
        let file = location.file_path().map(|path| presets::read(self.product, path));
        let file = file.transpose().map_err(io::Error::other)?;
        let presets: &[Preset] = match &file {
            Some((_, preset)) => std::slice::from_ref(preset),
            None => stickpoint_library::factory(),
        };
        let flags = match file {
            Some((presets::FACTORY, _)) | None => Flags::IS_FACTORY_CONTENT,
            Some(_) => Flags::IS_USER_CONTENT,
        };
        for preset in presets.iter().filter(|preset| preset.suits(self.product)) {
            // A factory preset keeps its name, so that is its key. A file needs none.
            let name = c_string(&preset.name);
            if receiver.begin_preset(Some(&name), file.is_none().then_some(&name)).is_err() {
                break;
            }
            receiver.add_plugin_id(UniversalPluginId::clap(&self.plugin_id)).set_flags(flags);
            if !preset.description.is_empty() {
                receiver.set_description(&c_string(&preset.description));
            }
            for tag in preset.tags.iter().filter(|tag| !tag.is_empty()) {
                receiver.add_feature(&c_string(tag));
            }
        }
        Ok(())
    }
}
