//! CLAP's entry point, and what the framework does not offer CLAP hosts.

mod discovery;
mod factory_files;
mod instance;
mod link;
mod note_names;
mod presets;
mod raw_midi;

use std::ffi::{CStr, CString, c_char, c_void};
use std::ptr;
use std::sync::OnceLock;

use clap_sys::entry::clap_plugin_entry;
use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::factory::preset_discovery::{
    CLAP_PRESET_DISCOVERY_FACTORY_ID, CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT,
};
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use clap_sys::version::CLAP_VERSION;
use nice_plug::prelude::ClapPlugin;
use nice_plug::wrapper::clap::PluginDescriptor;

use self::instance::Instance;
pub use self::link::Link;
use crate::plugins::Stickpoint;

/// The type of the symbol `clap_entry`.
pub type ClapEntry = clap_plugin_entry;

impl<const IS_EFFECT: bool> Stickpoint<IS_EFFECT> {
    /// For a library to export as `clap_entry`.
    pub const CLAP_ENTRY: ClapEntry = clap_plugin_entry {
        clap_version: CLAP_VERSION,
        init: Some(Self::init),
        deinit: Some(Self::deinit),
        get_factory: Some(Self::get_factory),
    };

    const FACTORY: &clap_plugin_factory = &clap_plugin_factory {
        get_plugin_count: Some(Self::count_plugins),
        get_plugin_descriptor: Some(Self::describe_plugin),
        create_plugin: Some(Self::create_plugin),
    };

    extern "C" fn init(_: *const c_char) -> bool {
        nice_plug::wrapper::setup_logger::<Self>();
        true
    }

    extern "C" fn deinit() {}

    unsafe extern "C" fn get_factory(id: *const c_char) -> *const c_void {
        let discovery = [CLAP_PRESET_DISCOVERY_FACTORY_ID, CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT];
        // SAFETY: the host passes a string.
        match unsafe { read_string(id) } {
            Some(id) if id == CLAP_PLUGIN_FACTORY_ID => ptr::from_ref(Self::FACTORY).cast(),
            Some(id) if discovery.contains(&id) => discovery::factory(Self::PRODUCT, Self::CLAP_ID),
            _ => ptr::null(),
        }
    }

    extern "C" fn count_plugins(_: *const clap_plugin_factory) -> u32 {
        1
    }

    extern "C" fn describe_plugin(
        _: *const clap_plugin_factory,
        index: u32,
    ) -> *const clap_plugin_descriptor {
        static DESCRIPTORS: [OnceLock<PluginDescriptor>; 2] = [const { OnceLock::new() }; 2];
        let own =
            DESCRIPTORS[usize::from(IS_EFFECT)].get_or_init(PluginDescriptor::for_plugin::<Self>);
        if index == 0 { own.clap_plugin_descriptor() } else { ptr::null() }
    }

    unsafe extern "C" fn create_plugin(
        _: *const clap_plugin_factory,
        host: *const clap_host,
        id: *const c_char,
    ) -> *const clap_plugin {
        // SAFETY: the host passes a string, and itself, which outlives its plugins.
        unsafe {
            let is_ours = read_string(id).is_some_and(|id| id.to_str() == Ok(Self::CLAP_ID));
            if is_ours && !host.is_null() {
                Instance::<IS_EFFECT>::create(host)
            } else {
                ptr::null()
            }
        }
    }
}

/// # Safety
///
/// `string` must be null, or end in a zero and live for `'a`.
unsafe fn read_string<'a>(string: *const c_char) -> Option<&'a CStr> {
    // SAFETY: the caller's promise.
    (!string.is_null()).then(|| unsafe { CStr::from_ptr(string) })
}

fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}
