//! What a plugin may ask of the host.

use std::ffi::CStr;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::latency::{HostLatency, HostLatencyImpl};
use clack_extensions::note_name::{HostNoteName, HostNoteNameImpl};
use clack_extensions::params::{
    HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamRescanFlags,
};
use clack_extensions::preset_discovery::preset_data::Location;
use clack_extensions::preset_discovery::{HostPresetLoad, HostPresetLoadImpl};
use clack_extensions::state::{HostState, HostStateImpl};
use clack_extensions::tail::{HostTail, HostTailImpl};
use clack_extensions::thread_check::{HostThreadCheck, HostThreadCheckImpl};
use clack_extensions::voice_info::{HostVoiceInfo, HostVoiceInfoImpl};
use clack_host::prelude::*;

use crate::{During, Offer, Referee, Request};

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
                .register::<HostNoteName>()
                .register::<HostPresetLoad>()
                .register::<HostState>()
                .register::<HostTail>()
                .register::<HostThreadCheck>()
                .register::<HostVoiceInfo>();
        }
    }
}

pub(crate) struct Shared {
    offer: Offer,
    referee: Referee,
    wants_callback: AtomicBool,
    pub(crate) wants_block: AtomicBool,
    pub(crate) has_new_note_names: AtomicBool,
    preset_report: Mutex<Option<Result<(), String>>>,
    requests: Mutex<Vec<Request>>,
}

impl Shared {
    pub(crate) fn for_this_thread(offer: Offer) -> Self {
        let (wants_callback, wants_block, has_new_note_names, preset_report, requests) =
            Default::default();
        let referee = Referee::for_this_thread();
        Self {
            offer,
            referee,
            wants_callback,
            wants_block,
            has_new_note_names,
            preset_report,
            requests,
        }
    }

    pub(crate) fn take_preset_report(&self) -> Option<Result<(), String>> {
        self.preset_report.lock().unwrap().take()
    }

    pub(crate) fn take_requests(&self) -> Vec<Request> {
        std::mem::take(&mut self.requests.lock().unwrap())
    }

    fn note(&self, request: Request) {
        self.requests.lock().unwrap().push(request);
    }

    pub(crate) fn take_callback_request(&self) -> bool {
        self.wants_callback.swap(false, Ordering::AcqRel)
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        self.referee.judge();
    }
}

// Requests are only noted, so that each test can answer them as a host might, or not at all.
impl SharedHandler<'_> for Shared {
    fn request_restart(&self) {
        self.note(Request::Restart);
    }

    fn request_process(&self) {
        self.wants_block.store(true, Ordering::Release);
    }

    fn request_callback(&self) {
        self.wants_callback.store(true, Ordering::Release);
    }
}

impl HostParamsImplShared for Shared {
    fn request_flush(&self) {
        self.referee.expect("request_flush", !self.is_audio_thread(), "on the audio thread");
        self.note(Request::Flush);
    }
}

impl HostThreadCheckImpl for Shared {
    fn is_main_thread(&self) -> bool {
        self.referee.is_main_thread()
    }

    fn is_audio_thread(&self) -> bool {
        During::current() == During::Audio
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
        self.0.referee.expect_main_thread("rescan", &[During::Idle, During::Loading]);
    }

    fn clear(&self, _: ClapId, _: ParamClearFlags) {
        self.0.referee.expect_main_thread("clear", &[During::Idle, During::Loading]);
    }
}

impl HostLatencyImpl for Notifier<'_> {
    fn changed(&self) {
        self.0.referee.expect_main_thread("latency changed", &[During::Activation]);
        self.0.note(Request::Latency);
    }
}

impl HostNoteNameImpl for Notifier<'_> {
    fn changed(&self) {
        self.0.referee.expect_main_thread("note names changed", &[During::Idle]);
        self.0.has_new_note_names.store(true, Ordering::Release);
    }
}

impl HostPresetLoadImpl for Notifier<'_> {
    fn on_error(&self, _: Location, _: Option<&CStr>, _: i32, message: Option<&CStr>) {
        self.0.referee.expect_main_thread("preset failed", &[During::Loading]);
        let message = message.unwrap_or_default().to_string_lossy().into_owned();
        *self.0.preset_report.lock().unwrap() = Some(Err(message));
    }

    fn loaded(&self, _: Location, _: Option<&CStr>) {
        self.0.referee.expect_main_thread("preset loaded", &[During::Loading]);
        *self.0.preset_report.lock().unwrap() = Some(Ok(()));
    }
}

impl HostStateImpl for Notifier<'_> {
    fn mark_dirty(&self) {
        self.0.referee.expect_main_thread("mark_dirty", &[During::Idle]);
        self.0.note(Request::Dirty);
    }
}

impl HostTailImpl for Notifier<'_> {
    fn changed(&mut self) {
        self.0.referee.expect("tail changed", self.0.is_audio_thread(), "off the audio thread");
        self.0.note(Request::Tail);
    }
}

impl HostVoiceInfoImpl for Notifier<'_> {
    fn changed(&self) {
        self.0.referee.expect_main_thread("voice info changed", &[During::Idle]);
    }
}
