//! What a plugin may ask of the host.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, ThreadId};

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::params::{
    HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamRescanFlags,
};
use clack_extensions::thread_check::{HostThreadCheck, HostThreadCheckImpl};
use clack_extensions::voice_info::{HostVoiceInfo, HostVoiceInfoImpl};
use clack_host::prelude::*;

thread_local! {
    static IS_AUDIO_THREAD: Cell<bool> = const { Cell::new(false) };
}

/// Runs `call` as the audio thread, a role that CLAP lets any thread take.
pub(crate) fn as_audio_thread<T>(call: impl FnOnce() -> T) -> T {
    IS_AUDIO_THREAD.set(true);
    let result = call();
    IS_AUDIO_THREAD.set(false);
    result
}

pub(crate) struct Host;

impl HostHandlers for Host {
    type Shared<'a> = Shared;
    type MainThread<'a> = MainThread;
    type AudioProcessor<'a> = ();

    fn declare_extensions(extensions: &mut HostExtensions<Self>, _: &Shared) {
        extensions
            .register::<HostGui>()
            .register::<HostParams>()
            .register::<HostThreadCheck>()
            .register::<HostVoiceInfo>();
    }
}

pub(crate) struct Shared {
    main_thread: ThreadId,
    wants_callback: AtomicBool,
}

impl Shared {
    pub(crate) fn for_this_thread() -> Self {
        Self { main_thread: thread::current().id(), wants_callback: AtomicBool::new(false) }
    }

    pub(crate) fn take_callback_request(&self) -> bool {
        self.wants_callback.swap(false, Ordering::AcqRel)
    }
}

// This host never puts a plugin to sleep, so the next block serves as the answer to most requests.
impl SharedHandler<'_> for Shared {
    fn request_restart(&self) {}

    fn request_process(&self) {}

    fn request_callback(&self) {
        self.wants_callback.store(true, Ordering::Release);
    }
}

impl HostParamsImplShared for Shared {
    fn request_flush(&self) {}
}

impl HostThreadCheckImpl for Shared {
    fn is_main_thread(&self) -> bool {
        !IS_AUDIO_THREAD.get() && thread::current().id() == self.main_thread
    }

    fn is_audio_thread(&self) -> bool {
        IS_AUDIO_THREAD.get()
    }
}

impl HostGuiImpl for Shared {
    fn resize_hints_changed(&self) {}

    fn request_resize(&self, _: GuiSize) -> Result<(), HostError> {
        Ok(())
    }

    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn closed(&self, _: bool) {}
}

/// Caches nothing, so no change needs an answer.
pub(crate) struct MainThread;

impl MainThreadHandler<'_> for MainThread {}

impl HostParamsImplMainThread for MainThread {
    fn rescan(&self, _: ParamRescanFlags) {}

    fn clear(&self, _: ClapId, _: ParamClearFlags) {}
}

impl HostVoiceInfoImpl for MainThread {
    fn changed(&self) {}
}
