//! What a plugin may ask of the host.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, ThreadId};

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::latency::{HostLatency, HostLatencyImpl};
use clack_extensions::params::{
    HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamRescanFlags,
};
use clack_extensions::state::{HostState, HostStateImpl};
use clack_extensions::tail::{HostTail, HostTailImpl};
use clack_extensions::thread_check::{HostThreadCheck, HostThreadCheckImpl};
use clack_extensions::voice_info::{HostVoiceInfo, HostVoiceInfoImpl};
use clack_host::prelude::*;

use crate::{Offer, Request};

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
    type MainThread<'a> = Notifier<'a>;
    type AudioProcessor<'a> = Notifier<'a>;

    fn declare_extensions(extensions: &mut HostExtensions<Self>, shared: &Shared) {
        if shared.offer != Offer::Nothing {
            extensions.register::<HostGui>().register::<HostLatency>().register::<HostParams>();
        }
        if shared.offer == Offer::Everything {
            extensions
                .register::<HostState>()
                .register::<HostTail>()
                .register::<HostThreadCheck>()
                .register::<HostVoiceInfo>();
        }
    }
}

pub(crate) struct Shared {
    offer: Offer,
    main_thread: ThreadId,
    wants_callback: AtomicBool,
    requests: Mutex<Vec<Request>>,
}

impl Shared {
    pub(crate) fn for_this_thread(offer: Offer) -> Self {
        let (wants_callback, requests) = Default::default();
        Self { offer, main_thread: thread::current().id(), wants_callback, requests }
    }

    pub(crate) fn take_requests(&self) -> Vec<Request> {
        std::mem::take(&mut self.requests.lock().unwrap())
    }

    fn note(&self, request: Request) {
        self.requests.lock().unwrap().push(request);
    }

    fn expect_main_thread(&self, call: &'static str) {
        if thread::current().id() != self.main_thread {
            self.note(Request::OnWrongThread(call));
        }
    }

    pub(crate) fn take_callback_request(&self) -> bool {
        self.wants_callback.swap(false, Ordering::AcqRel)
    }
}

// Requests are only noted, so that each test can answer them as a host might, or not at all.
impl SharedHandler<'_> for Shared {
    fn request_restart(&self) {
        self.note(Request::Restart);
    }

    fn request_process(&self) {}

    fn request_callback(&self) {
        self.wants_callback.store(true, Ordering::Release);
    }
}

impl HostParamsImplShared for Shared {
    fn request_flush(&self) {
        self.note(Request::Flush);
    }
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

/// Takes the calls that belong to one thread.
pub(crate) struct Notifier<'a>(pub(crate) &'a Shared);

impl<'a> MainThreadHandler<'a> for Notifier<'a> {}

impl<'a> AudioProcessorHandler<'a> for Notifier<'a> {}

impl HostParamsImplMainThread for Notifier<'_> {
    fn rescan(&self, _: ParamRescanFlags) {
        self.0.expect_main_thread("rescan");
    }

    fn clear(&self, _: ClapId, _: ParamClearFlags) {}
}

impl HostLatencyImpl for Notifier<'_> {
    fn changed(&self) {
        self.0.expect_main_thread("latency changed");
        self.0.note(Request::Latency);
    }
}

impl HostStateImpl for Notifier<'_> {
    fn mark_dirty(&self) {
        self.0.expect_main_thread("mark_dirty");
        self.0.note(Request::Dirty);
    }
}

impl HostTailImpl for Notifier<'_> {
    fn changed(&mut self) {
        let is_audio_thread = IS_AUDIO_THREAD.get();
        self.0.note(if is_audio_thread { Request::Tail } else { Request::OnWrongThread("tail") });
    }
}

impl HostVoiceInfoImpl for Notifier<'_> {
    fn changed(&self) {}
}
