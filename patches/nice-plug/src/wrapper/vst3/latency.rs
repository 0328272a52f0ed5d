//! Works out the latency on request, and tells the host when it has changed.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{OnceLock, Weak};
use std::time::Duration;

use parking_lot::ReentrantMutex;
use vst3::Steinberg::Vst::{IComponentHandlerTrait, RestartFlags_::kLatencyChanged};

use super::Vst3Plugin;
use super::inner::{Task, WrapperInner};
use crate::wrapper::util::latency::{LatencyWatch, Notice};

pub struct Latency<P: Vst3Plugin> {
    pub plugin: OnceLock<Weak<WrapperInner<P>>>,
    watch: LatencyWatch,
    /// The latency that the host last read or was told, if any.
    known: crossbeam::atomic::AtomicCell<Option<u32>>,
    /// A host that happens to ask between a change and its notice must still get the notice.
    is_notice_owed: AtomicBool,
    /// Held while the host is told, which without a run loop is on another thread.
    telling: ReentrantMutex<()>,
}

impl<P: Vst3Plugin> Latency<P> {
    pub fn new() -> Self {
        let (plugin, watch, known, is_notice_owed, telling) = Default::default();
        Self { plugin, watch, known, is_notice_owed, telling }
    }

    /// Ends what other threads are doing, since the host is about to free its objects.
    pub fn stop(&self) {
        self.watch.stop();
        // Bounded, in case that thread waits for a lock that the host holds during this call.
        drop(self.telling.try_lock_for(Duration::from_secs(1)));
    }

    fn on_rest(&self) -> impl FnOnce() + Send + use<P> {
        let plugin = self.plugin.get().cloned().unwrap_or_default();
        move || _ = plugin.upgrade().map(|plugin| plugin.defer(Task::Latency(Notice::Final)))
    }
}

impl<P: Vst3Plugin> WrapperInner<P> {
    fn latency_now(&self) -> u32 {
        self.current_buffer_config.load().map_or(0, |it| self.params.latency(it.sample_rate))
    }

    /// The answer to `getLatencySamples`.
    pub fn read_latency(&self) -> u32 {
        let now = self.latency_now();
        if !self.latency.is_notice_owed.load(SeqCst) {
            self.latency.known.store(Some(now));
        }
        now
    }

    /// After an activation the host should ask for the latency. If it does not, it is told later.
    pub fn begin_latency(&self) {
        let (latency, now) = (&self.latency, self.latency_now());
        latency.watch.is_new(now);
        latency.is_notice_owed.store(false, SeqCst);
        match latency.known.load() {
            None => latency.known.store(Some(now)),
            Some(known) if known != now => _ = latency.watch.wait_for_rest(latency.on_rest()),
            Some(_) => {}
        }
    }

    /// After anything that may have changed the latency. The audio thread may call it.
    pub fn check_latency(&self, notice: Notice) {
        if self.latency.watch.is_new(self.latency_now()) {
            self.latency.is_notice_owed.store(true, SeqCst);
            self.defer(Task::Latency(notice));
        }
    }

    /// Must not be called from inside a call of the host's.
    pub fn announce_latency(&self, notice: Notice) {
        let (latency, _telling) = (&self.latency, self.latency.telling.lock());
        let Some(host) = self.handler() else { return };
        if !latency.watch.is_due(notice, latency.on_rest()) {
            return;
        }
        latency.is_notice_owed.store(false, SeqCst);
        let now = self.latency_now();
        if latency.known.load().is_some_and(|known| known != now) {
            latency.known.store(Some(now));
            // SAFETY: we hold a reference to the handler.
            unsafe { host.restartComponent(kLatencyChanged) };
        }
    }
}
