//! The framework's CLAP plugin, with our additions around it.

use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::{Arc, Mutex, mpsc};

use clap_sys::ext::note_name::CLAP_EXT_NOTE_NAME;
use clap_sys::ext::preset_load::{CLAP_EXT_PRESET_LOAD, CLAP_EXT_PRESET_LOAD_COMPAT};
use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{CLAP_PROCESS_CONTINUE, CLAP_PROCESS_ERROR, clap_process};
use nice_plug::wrapper::clap::Wrapper;

use super::note_names::NoteNames;
use super::{raw_midi, read_string};
use crate::params::HostParams;
use crate::plugins::{Stickpoint, Task};

#[repr(C)]
pub struct Instance<const IS_EFFECT: bool> {
    /// What the host holds. It comes first, so that its address is the instance's. Its data stays
    /// the framework's, whose functions therefore take it for their own.
    plugin: clap_plugin,
    /// The functions that ours pass their calls on to.
    framework: clap_plugin,
    pub host: *const clap_host,
    pub params: Arc<HostParams>,
    /// The names that the host was last told of. Main thread only.
    pub note_names: Mutex<NoteNames>,
    needs_raw_midi: bool,
}

impl<const IS_EFFECT: bool> Instance<IS_EFFECT> {
    /// # Safety
    ///
    /// `host` must outlive the plugin.
    pub unsafe fn create(host: *const clap_host) -> *const clap_plugin {
        // SAFETY: the caller's promise.
        let wrapper = unsafe { Wrapper::<Stickpoint<IS_EFFECT>>::new(host) };
        let (sender, receiver) = mpsc::channel();
        wrapper.task_executor.lock()(Task::SendParams(sender));
        let Ok(params) = receiver.try_recv() else { return ptr::null() };
        // SAFETY: `destroy` disconnects the host, whose name is a string.
        let host_name = unsafe {
            params.clap.connect(host);
            read_string((*host).name)
        };
        let framework = *wrapper.clap_plugin.borrow();
        // The framework's `destroy` takes this reference back.
        let _ = Arc::into_raw(wrapper);
        let plugin = clap_plugin {
            destroy: Some(Self::destroy),
            process: Some(Self::process),
            get_extension: Some(Self::get_extension),
            on_main_thread: Some(Self::on_main_thread),
            ..framework
        };
        let needs_raw_midi = host_name.is_some_and(raw_midi::is_needed_by);
        let note_names = Mutex::default();
        let instance = Self { plugin, framework, host, params, note_names, needs_raw_midi };
        Box::into_raw(Box::new(instance)).cast()
    }

    /// # Safety
    ///
    /// `plugin` must be null, or come from `create` and not be destroyed during `'a`.
    pub unsafe fn of<'a>(plugin: *const clap_plugin) -> Option<&'a Self> {
        // SAFETY: the caller's promise.
        unsafe { plugin.cast::<Self>().as_ref() }
    }

    pub fn wrapper(&self) -> &Wrapper<Stickpoint<IS_EFFECT>> {
        // SAFETY: that is the framework's data, which lives until `destroy`.
        unsafe { &*self.plugin.plugin_data.cast() }
    }

    /// # Safety
    ///
    /// `T` must be the type that CLAP gives the host's extension `id`.
    pub unsafe fn host_extension<T>(&self, id: &CStr) -> Option<&T> {
        // SAFETY: the caller's promise. The host and its extensions outlive the plugin.
        unsafe { (*self.host).get_extension?(self.host, id.as_ptr()).cast::<T>().as_ref() }
    }

    unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
        // SAFETY: the host passes what `create` returned, for the last time.
        unsafe {
            let Some(this) = Self::of(plugin) else { return };
            this.params.clap.connect(ptr::null());
            this.framework.destroy.inspect(|destroy| destroy(plugin));
            drop(Box::from_raw(plugin.cast::<Self>().cast_mut()));
        }
    }

    unsafe extern "C" fn process(plugin: *const clap_plugin, block: *const clap_process) -> i32 {
        // SAFETY: the host passes its plugin and a block.
        let (Some(this), Some(block)) = (unsafe { (Self::of(plugin), block.as_ref()) }) else {
            return CLAP_PROCESS_ERROR;
        };
        let process = |block: &clap_process| {
            // SAFETY: it is the host's own call, passed on.
            this.framework.process.map_or(CLAP_PROCESS_ERROR, |it| unsafe { it(plugin, block) })
        };
        let link = &this.params.clap;
        link.set_may_sleep(false);
        let status = match this.needs_raw_midi {
            // SAFETY: the block is the host's.
            true => unsafe { raw_midi::with_notes_as_midi(block, process) },
            false => process(block),
        };
        link.set_may_sleep(status != CLAP_PROCESS_CONTINUE);
        // Another thread may have changed something too late for this block.
        if this.params.has_changes() {
            link.wake();
        }
        status
    }

    unsafe extern "C" fn get_extension(
        plugin: *const clap_plugin,
        id: *const c_char,
    ) -> *const c_void {
        // SAFETY: the host passes its plugin and a string.
        unsafe {
            match read_string(id) {
                Some(id) if id == CLAP_EXT_NOTE_NAME => ptr::from_ref(Self::NOTE_NAMES).cast(),
                Some(id) if [CLAP_EXT_PRESET_LOAD, CLAP_EXT_PRESET_LOAD_COMPAT].contains(&id) => {
                    ptr::from_ref(Self::PRESET_LOAD).cast()
                }
                _ => (Self::of(plugin).and_then(|this| this.framework.get_extension))
                    .map_or(ptr::null(), |get| get(plugin, id)),
            }
        }
    }

    unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
        // SAFETY: the host passes its plugin, on the main thread.
        unsafe {
            let Some(this) = Self::of(plugin) else { return };
            this.framework.on_main_thread.inspect(|turn| turn(plugin));
            this.announce_note_names();
        }
    }
}
