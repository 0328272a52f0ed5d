//! Loads a preset that was chosen in the host's own browser.

use std::ffi::{CStr, c_char};
use std::path::PathBuf;

use clack_extensions::preset_discovery::preset_data::Location;
use clap_sys::ext::preset_load::*;
use clap_sys::plugin::clap_plugin;
use stickpoint_editor::Memo;
use stickpoint_library::{Preset, UserPresets, files};
use stickpoint_sound::Product;

use super::instance::Instance;
use super::{c_string, factory_files, read_string};
use crate::state;

pub const FACTORY: &str = "factory";

impl<const IS_EFFECT: bool> Instance<IS_EFFECT> {
    pub const PRESET_LOAD: &clap_plugin_preset_load =
        &clap_plugin_preset_load { from_location: Some(Self::load_from) };

    unsafe extern "C" fn load_from(
        plugin: *const clap_plugin,
        kind: u32,
        path: *const c_char,
        key: *const c_char,
    ) -> bool {
        // SAFETY: the host passes its plugin and two strings, on the main thread. That is the
        // extension's type under both of its names.
        unsafe {
            let Some(this) = Self::of(plugin) else { return false };
            let outcome = this.load(Location::from_raw(kind, path), read_string(key));
            let host = [CLAP_EXT_PRESET_LOAD, CLAP_EXT_PRESET_LOAD_COMPAT]
                .into_iter()
                .find_map(|id| this.host_extension::<clap_host_preset_load>(id));
            match (&outcome, host) {
                (Ok(()), Some(clap_host_preset_load { loaded: Some(loaded), .. })) => {
                    loaded(this.host, kind, path, key);
                }
                (Err(error), Some(clap_host_preset_load { on_error: Some(report), .. })) => {
                    report(this.host, kind, path, key, 0, c_string(error).as_ptr());
                }
                (Err(error), _) => nice_plug::nice_error!("{}", error),
                (Ok(()), _) => {}
            }
            outcome.is_ok()
        }
    }

    /// Sets what the editor's browser would, and leaves the editor showing the preset's name.
    fn load(&self, location: Option<Location>, key: Option<&CStr>) -> Result<(), String> {
        let product = self.params.product;
        let (source, preset) = find(product, location, key)?;
        let Memo { geometry, tools, .. } = Memo::read(Some(&self.params.memo()));
        let name = Some(format!("{source}/{}", preset.name));
        let memo = Memo { geometry, tools, preset: name, ..Memo::default() };
        let mut project = self.wrapper().get_state_object();
        state::put_preset(&mut project, product, &preset, memo.write());
        let is_loaded = self.wrapper().set_state_inner(&mut project);
        is_loaded.then_some(()).ok_or_else(|| format!("cannot load {}", preset.name))
    }
}

/// A preset, and the word by which the editor knows where it comes from.
fn find(
    product: Product,
    location: Option<Location>,
    key: Option<&CStr>,
) -> Result<(&'static str, Preset), String> {
    match location.ok_or("the host named no place to load a preset from")? {
        Location::Plugin => {
            let name = key.unwrap_or_default().to_string_lossy();
            let found = factory_files::presets_of(product).find(|it| it.name == name);
            let missing = || format!("{} has no factory preset \"{name}\"", product.name());
            Ok((FACTORY, found.ok_or_else(missing)?.clone()))
        }
        Location::File { path } => {
            let (source, preset) = read(product, path)?;
            if !preset.suits(product) {
                let cause = format!("it is not a preset for {}", product.name());
                return Err(files::failure("load", &to_path(path), &cause));
            }
            Ok((source, preset))
        }
    }
}

/// As `find`, for a file of either plugin.
pub fn read(product: Product, path: &CStr) -> Result<(&'static str, Preset), String> {
    let path = to_path(path);
    if let Some(preset) = factory_files::original(product, &path) {
        return Ok((FACTORY, preset.clone()));
    }
    let is_listed = path.parent() == UserPresets::of_user(product).folder();
    let stored = UserPresets::read(path);
    let preset = stored.preset.map_err(|cause| files::failure("load", &stored.path, &cause))?;
    Ok((if is_listed { "user" } else { "file" }, preset))
}

fn to_path(path: &CStr) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path.to_bytes()).into();
    #[cfg(not(unix))]
    return path.to_string_lossy().into_owned().into();
}
