//! The slots' keys, by name, for the host's piano roll.

use std::ffi::c_char;

use clap_sys::ext::note_name::*;
use clap_sys::plugin::clap_plugin;
use clap_sys::string_sizes::CLAP_NAME_SIZE;
use stickpoint_library::lock;

use super::instance::Instance;

/// CLAP's number for every port, and for every channel.
const EVERY: i16 = -1;

pub type NoteNames = Vec<(u8, String)>;

impl<const IS_EFFECT: bool> Instance<IS_EFFECT> {
    pub const NOTE_NAMES: &clap_plugin_note_name =
        &clap_plugin_note_name { count: Some(Self::count_names), get: Some(Self::get_name) };

    /// Tells the host if they have changed. Main thread only.
    pub fn announce_note_names(&self) {
        let names = self.names();
        if std::mem::replace(&mut *lock(&self.note_names), names.clone()) != names {
            // SAFETY: that is the extension's type, and this is the thread that it asks for.
            unsafe {
                let host = self.host_extension::<clap_host_note_name>(CLAP_EXT_NOTE_NAME);
                host.and_then(|host| host.changed).inspect(|changed| changed(self.host));
            }
        }
    }

    fn names(&self) -> NoteNames {
        let (settings, document) = (self.params.settings(), self.params.store.snapshot().document);
        let name = |key: u8| {
            let slot = settings.slot_of_key(key)?;
            match document[slot].label.as_str().trim() {
                "" if document[slot].is_empty() => None,
                "" => Some((key, format!("Slot {}", slot.number()))),
                label => Some((key, label.to_owned())),
            }
        };
        (0..128).filter_map(name).collect()
    }

    unsafe extern "C" fn count_names(plugin: *const clap_plugin) -> u32 {
        // SAFETY: the host passes its plugin.
        unsafe { Self::of(plugin) }.map_or(0, |this| this.names().len() as u32)
    }

    unsafe extern "C" fn get_name(
        plugin: *const clap_plugin,
        index: u32,
        place: *mut clap_note_name,
    ) -> bool {
        // SAFETY: the host passes its plugin.
        let names = unsafe { Self::of(plugin) }.map(Self::names).unwrap_or_default();
        let Some((key, text)) = names.get(index as usize).filter(|_| !place.is_null()) else {
            return false;
        };
        // A label has at most 32 characters, so it fits whole.
        let mut name = [0; CLAP_NAME_SIZE];
        for (unit, byte) in name[..CLAP_NAME_SIZE - 1].iter_mut().zip(text.bytes()) {
            *unit = byte as c_char;
        }
        let named = clap_note_name { name, port: EVERY, key: (*key).into(), channel: EVERY };
        // SAFETY: the host passes room for one name.
        unsafe { place.write(named) };
        true
    }
}
