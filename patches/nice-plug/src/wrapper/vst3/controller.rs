//! Values that the controller has been given, and the processor not yet.
//!
//! While blocks come, the processor gets each value at its sample, and the controller's, which may
//! be early or late, must not disturb it. When they do not come, the controller's is all there is.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crossbeam::atomic::AtomicCell;
use nice_plug_core::params::ParamFlags;
use vst3::Steinberg::{kInvalidArgument, kResultOk, tresult};

use super::Vst3Plugin;
use super::inner::WrapperInner;
use super::util::{VST3_MIDI_PARAMS_END, VST3_MIDI_PARAMS_START};

/// How late a block may be before the host counts as stalled.
const PATIENCE: Duration = Duration::from_millis(100);
const NONE: f32 = f32::NAN;

pub struct Awaited {
    values: HashMap<u32, AtomicCell<f32>>,
    epoch: Instant,
    /// Microseconds after `epoch`.
    next_block_by: AtomicU64,
}

impl Awaited {
    pub fn new(hashes: &[u32]) -> Self {
        let values = hashes.iter().map(|&hash| (hash, AtomicCell::new(NONE))).collect();
        Self { values, epoch: Instant::now(), next_block_by: AtomicU64::new(0) }
    }

    pub fn get(&self, hash: u32) -> Option<f32> {
        self.values.get(&hash).map(AtomicCell::load).filter(|value| !value.is_nan())
    }

    pub fn forget(&self, hash: u32) {
        self.values.get(&hash).inspect(|value| value.store(NONE));
    }

    pub fn forget_all(&self) {
        self.values.values().for_each(|value| value.store(NONE));
    }

    pub fn note_block(&self, seconds: f32) {
        let due = (self.epoch.elapsed() + PATIENCE).as_micros() as u64;
        self.next_block_by.store(due.saturating_add((seconds * 1e6) as u64), Relaxed);
    }

    pub fn note_stop(&self) {
        self.next_block_by.store(0, Relaxed);
    }

    fn is_stalled(&self) -> bool {
        self.epoch.elapsed().as_micros() as u64 >= self.next_block_by.load(Relaxed)
    }

    fn all(&self) -> impl Iterator<Item = (u32, f32)> {
        self.values.keys().filter_map(|&hash| Some((hash, self.get(hash)?)))
    }
}

impl<P: Vst3Plugin> WrapperInner<P> {
    pub fn apply_now(&self, hash: u32, value: f32) {
        let sample_rate = self.current_buffer_config.load().map(|it| it.sample_rate);
        self.set_normalized_value_by_hash(hash, value, sample_rate);
    }

    pub fn tell_controller(&self, hash: u32, value: f32) -> tresult {
        let Some(param) = self.param_by_hash.get(&hash).filter(|_| value.is_finite()) else {
            let is_midi = (VST3_MIDI_PARAMS_START..VST3_MIDI_PARAMS_END).contains(&hash);
            return if is_midi { kResultOk } else { kInvalidArgument };
        };
        let (flags, now) = unsafe { (param.flags(), param.unmodulated_normalized_value()) };
        if self.awaited.is_stalled() || flags.contains(ParamFlags::NON_AUTOMATABLE) {
            self.apply_now(hash, value);
            self.check_latency();
        } else {
            let is_news = (value - now).abs() > 1e-6;
            self.awaited.values[&hash].store(if is_news { value.clamp(0.0, 1.0) } else { NONE });
        }
        kResultOk
    }

    /// Before saving: gives the processor a moment to get the awaited values, then applies them.
    pub fn settle(&self) {
        let (awaited, start) = (&self.awaited, Instant::now());
        while awaited.all().next().is_some() && !awaited.is_stalled() && start.elapsed() < PATIENCE
        {
            std::thread::sleep(Duration::from_millis(1));
        }
        awaited.all().for_each(|(hash, value)| self.apply_now(hash, value));
    }
}
