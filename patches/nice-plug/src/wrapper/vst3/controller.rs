//! Values that the controller has been given, and the processor not yet.
//!
//! `setParamNormalized` is for the display, and may come before or long after the block with the
//! same value. So while the processor is on, such a value is shown and saved, but not heard. While
//! it is off, the controller's is all there is. The processor then takes it, and goes on following
//! the controller until a block brings a value, since what it took may have been a late one.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};
use std::time::{Duration, Instant};

use crossbeam::atomic::AtomicCell;
use nice_plug_core::params::internals::ParamPtr;
use nice_plug_core::params::{Param, ParamFlags};
use nice_plug_core::plugin::{ParamValue, PluginState};
use vst3::Steinberg::{kInvalidArgument, kResultOk, tresult};

use super::Vst3Plugin;
use super::inner::WrapperInner;
use crate::wrapper::state;
use crate::wrapper::util::latency::Notice;

/// How late a block may be before the editor shows awaited values. Nothing audible depends on it.
const PATIENCE: Duration = Duration::from_millis(100);
const NONE: f32 = f32::NAN;

struct Value {
    awaited: AtomicCell<f32>,
    is_following: AtomicBool,
}

pub struct Controller {
    values: HashMap<u32, Value>,
    epoch: Instant,
    /// Microseconds after `epoch`.
    next_block_by: AtomicU64,
}

impl Controller {
    pub fn new(hashes: &[u32]) -> Self {
        let value = |&hash| (hash, Value { awaited: NONE.into(), is_following: false.into() });
        let values = hashes.iter().map(value).collect();
        Self { values, epoch: Instant::now(), next_block_by: AtomicU64::new(0) }
    }

    pub fn awaited(&self, hash: u32) -> Option<f32> {
        self.values.get(&hash).map(|it| it.awaited.load()).filter(|value| !value.is_nan())
    }

    /// The processor is about to get a value from elsewhere.
    pub fn forget(&self, hash: u32) {
        if let Some(value) = self.values.get(&hash) {
            value.is_following.store(false, SeqCst);
            value.awaited.store(NONE);
        }
    }

    pub fn forget_all(&self) {
        self.values.keys().for_each(|&hash| self.forget(hash));
    }

    pub fn note_block(&self, seconds: f32) {
        let due = (self.epoch.elapsed() + PATIENCE).as_micros() as u64;
        self.next_block_by.store(due.saturating_add((seconds * 1e6) as u64), SeqCst);
    }

    pub fn is_stalled(&self) -> bool {
        self.epoch.elapsed().as_micros() as u64 >= self.next_block_by.load(SeqCst)
    }

    fn all_awaited(&self) -> impl Iterator<Item = (u32, f32)> {
        self.values.keys().filter_map(|&hash| Some((hash, self.awaited(hash)?)))
    }
}

impl<P: Vst3Plugin> WrapperInner<P> {
    pub fn apply_now(&self, hash: u32, value: f32) {
        let sample_rate = self.current_buffer_config.load().map(|it| it.sample_rate);
        self.set_normalized_value_by_hash(hash, value, sample_rate);
    }

    pub fn tell_controller(&self, hash: u32, value: f32) -> tresult {
        let Some(param) = self.param_by_hash.get(&hash).filter(|_| value.is_finite()) else {
            return kInvalidArgument;
        };
        // SAFETY: `self.params` keeps the parameter alive.
        let (flags, now) = unsafe { (param.flags(), param.unmodulated_normalized_value()) };
        let (own, value) = (&self.controller.values[&hash], value.clamp(0.0, 1.0));
        // A host need not send the processor what cannot be automated.
        let is_only_source =
            flags.contains(ParamFlags::NON_AUTOMATABLE) || !self.is_processing.load(SeqCst);
        if is_only_source || own.is_following.load(SeqCst) {
            self.follow(hash, value);
            self.check_latency(Notice::Step);
        } else {
            own.awaited.store(if (value - now).abs() > 1e-6 { value } else { NONE });
            #[cfg(feature = "editor")]
            if self.controller.is_stalled() && self.is_editor_open.load(SeqCst) {
                let _ = self.schedule_gui(super::inner::Task::StateChanged);
            }
        }
        kResultOk
    }

    /// Applies the awaited values at an activation, since the host may never send them now.
    pub fn take_awaited(&self) {
        self.controller.all_awaited().for_each(|(hash, value)| self.follow(hash, value));
    }

    /// The state as it will be once the awaited values have arrived.
    pub fn state_to_save(&self) -> PluginState {
        // First, since a block may bring them meanwhile.
        let awaited = Vec::from_iter(self.controller.all_awaited());
        let params = state::make_params_iter(&self.param_by_hash, &self.param_id_to_hash);
        // SAFETY: `self.params` keeps the parameters alive.
        unsafe {
            let mut state = state::serialize_object::<P>(self.params.clone(), params);
            state.params.extend(awaited.into_iter().map(|(hash, value)| {
                (self.param_id_by_hash[&hash].clone(), stored(self.param_by_hash[&hash], value))
            }));
            state
        }
    }

    fn follow(&self, hash: u32, value: f32) {
        self.apply_now(hash, value);
        // Last, so that a late value cannot stay in place of one that a block brought meanwhile.
        self.controller.values[&hash].is_following.store(true, SeqCst);
    }
}

/// A normalized value as a state holds it. `param` must be alive.
unsafe fn stored(param: ParamPtr, value: f32) -> ParamValue {
    // SAFETY: the caller's promise.
    unsafe {
        match param {
            ParamPtr::FloatParam(it) => ParamValue::F32((*it).preview_plain(value)),
            ParamPtr::IntParam(it) => ParamValue::I32((*it).preview_plain(value)),
            ParamPtr::BoolParam(it) => ParamValue::Bool((*it).preview_plain(value)),
            ParamPtr::EnumParam(it) => {
                let index = (*it).preview_plain(value);
                (*it)
                    .id_at(index)
                    .map_or(ParamValue::I32(index), |id| ParamValue::String(id.into()))
            }
        }
    }
}
