//! Starts and releases the effect's lanes: by notes, the gate, the transport and the ramp's end.

use fearless_simd::Level;
use stickpoint_sound::{Lane, Param, SlotChange, TriggerSource};

use super::notes::{Gesture, HeldNotes};
use crate::context::Context;
use crate::lanes::{Controls, Lanes, NoteInputs, Pivot, Start};
use crate::slot::DerivedSlot;
use crate::time_map::Period;
use crate::timeline::ON_THE_SAMPLE;
use crate::{Event, Note, controller};

/// Lanes that are locked to the song go on smoothly while their rate is being swept, since each step
/// would move them by many passes. They fall back in step when it has been still for this long.
const STILL_SECONDS: f64 = 0.125;
/// If a trigger comes this soon, they leave it to that, which needs no jump.
const SOON_SECONDS: f64 = 0.5;

pub struct Sequencer {
    pub lanes: Lanes,
    pub slot: DerivedSlot,
    /// The slot has been derived again.
    pub has_news: bool,
    source: TriggerSource,
    notes: HeldNotes,
    /// The latest period that the transport has triggered. `None` while it does not run.
    period: Option<Period>,
    is_gate_on: bool,
    is_audio_on: bool,
    /// From a trigger to the end of its ramp.
    is_building: bool,
    /// The key of the last trigger, if it had one.
    key: Option<u8>,
    start: Option<Start>,
    /// Until lanes that a change has moved fall back in step.
    samples_until_still: Option<usize>,
    /// The number of the bar that was last played in.
    bar: f64,
}

impl Sequencer {
    pub fn new(level: Level, sample_rate: f64) -> Self {
        Self {
            lanes: Lanes::new(level, sample_rate, Pivot::Rest),
            slot: DerivedSlot::new(),
            has_news: false,
            source: TriggerSource::Midi,
            notes: HeldNotes::new(),
            period: None,
            is_gate_on: false,
            is_audio_on: false,
            is_building: false,
            key: None,
            start: None,
            samples_until_still: None,
            bar: f64::NAN,
        }
    }

    pub fn reset(&mut self) {
        self.let_go();
        (self.is_gate_on, self.is_building, self.start) = (false, false, None);
        self.lanes.clear();
        self.lanes.note = NoteInputs::new();
    }

    /// Says whether the source has changed.
    pub fn update(&mut self, context: &Context) -> bool {
        let source = context.settings.choice(Param::Trigger);
        let is_new = std::mem::replace(&mut self.source, source) != source;
        if is_new {
            self.let_go();
            self.release_if_free();
        }
        self.has_news |= self.slot.update(self.lanes.wanted_blend(context), &[], context);
        self.lanes.update(&self.slot, context, context.smoothing());
        if std::mem::take(&mut self.lanes.has_moved) {
            self.samples_until_still = Some(context.samples(STILL_SECONDS) as usize);
        }
        if std::mem::take(&mut self.lanes.is_edited) {
            self.samples_until_still = Some(0);
        }
        is_new
    }

    pub fn handle(&mut self, event: Event, context: &Context) {
        self.take_controls(event, context);
        match self.notes.handle(event, &context.settings) {
            Some(Gesture::Trigger { key, velocity }) => self.trigger(key, velocity, context),
            Some(Gesture::Release) => self.release_if_free(),
            None => {}
        }
    }

    /// The detector opens or closes.
    pub fn hold_by_audio(&mut self, is_on: bool, context: &Context) {
        self.is_audio_on = is_on;
        if is_on { self.trigger(None, 1.0, context) } else { self.release_if_free() }
    }

    /// Does what is due now and begins a chunk. Returns its length: from 1 to `most`.
    #[inline(always)]
    pub fn begin(&mut self, context: &Context, most: usize) -> usize {
        // The gate is a key, which comes up before the transport's trigger and down after it.
        let is_gate_on = context.settings.is_on(Param::Gate);
        if self.is_gate_on && !is_gate_on {
            self.is_gate_on = false;
            self.release_if_free();
        }
        let most = most.min(self.follow_transport(context));
        if is_gate_on && !self.is_gate_on {
            self.is_gate_on = true;
            self.trigger(None, 1.0, context);
        }
        let len = most.min(self.lanes.clock.begin(&context.time));
        if self.lanes.clock.take_ramp_end() {
            self.is_building = false;
            if self.lanes.clock.map().stops {
                self.lanes.release();
            }
        }
        len
    }

    /// Follows the chunk.
    #[inline(always)]
    pub fn advance(&mut self, len: usize) {
        self.samples_until_still = self.samples_until_still.map(|left| left.saturating_sub(len));
    }

    /// How the lanes have been started since the last call.
    #[inline(always)]
    pub fn take_start(&mut self) -> Option<Start> {
        self.start.take()
    }

    pub fn key(&self) -> Option<u8> {
        self.key
    }

    /// Whether the effect is outside a ramp that stops, and so passes its input.
    #[inline(always)]
    pub fn is_dry(&self) -> bool {
        !self.is_building && self.lanes.clock.map().stops
    }

    /// Whether a host that put the effect to sleep would make it miss something.
    pub fn is_busy(&self) -> bool {
        self.source == TriggerSource::Transport
            || self.notes.is_held()
            || self.lanes.awaits_ramp_end()
            || self.lanes.is_any_running()
    }

    fn trigger(&mut self, key: Option<u8>, velocity: f32, context: &Context) {
        let lanes = &mut self.lanes;
        let before = (lanes.note.velocity(), lanes.blend());
        lanes.note.set(velocity, None);
        let blend = lanes.note.blend(context);
        self.has_news |= self.slot.update(blend, &[], context);
        // At rest the gain does not depend on velocity, so there is nothing to smooth from.
        let is_smoothed = before == (velocity, blend) || lanes.is_running(Lane::Amp);
        lanes.trigger(
            &self.slot,
            context,
            false,
            if is_smoothed { context.smoothing() } else { 0.0 },
        );
        (self.key, self.start, self.is_building) = (key, Some(Start::Trigger(0.0)), true);
    }

    /// The latest wheel and pressure on the trigger's channel lead the morph.
    fn take_controls(&mut self, event: Event, context: &Context) {
        let old = self.lanes.note.controls;
        let (from, controls) = match event {
            Event::Controller { channel, number: controller::MOD_WHEEL, value } => {
                (Note::channel(channel), Controls { wheel: value, ..old })
            }
            Event::Controller { channel, number: controller::RESET, .. } => {
                (Note::channel(channel), Controls::default())
            }
            Event::Pressure { note, amount } => (note, Controls { pressure: amount, ..old }),
            _ => return,
        };
        if from.channel.is_none() || from.is_on_trigger_channel(&context.settings) {
            self.lanes.note.controls = controls;
            self.update(context);
        }
    }

    fn release_if_free(&mut self) {
        if !(self.notes.is_held() || self.period.is_some() || self.is_audio_on || self.is_gate_on) {
            self.lanes.release();
        }
    }

    fn let_go(&mut self) {
        self.notes.clear();
        (self.period, self.is_audio_on) = (None, false);
        self.lanes.clock.leave_song();
    }

    /// Returns how many samples may pass before the transport has more to do.
    #[inline(always)]
    fn follow_transport(&mut self, context: &Context) -> usize {
        let (period, samples) = self.lanes.clock.map().period(&context.time);
        let Some(period) = period else {
            if self.period.take().is_some() {
                self.lanes.clock.leave_song();
                self.release_if_free();
                self.is_building &= self.lanes.is_held();
            }
            return samples;
        };
        let to_bar =
            if period.grid.repeats() { usize::MAX } else { self.take_slots_on_the_bar(context) };
        let is_still = self.samples_until_still.take_if(|left| *left == 0).is_some();
        match self.period.filter(|last| last.grid == period.grid && !context.time.has_jumped) {
            Some(last) if period.is_after(last) => self.enter(period, true, context),
            Some(_)
                if period.grid.repeats() && (samples as f32) < context.samples(SOON_SECONDS) => {}
            Some(_) if self.lanes.clock.follows_song() => {
                if is_still {
                    self.locate(period, context);
                }
            }
            // Keys and the gate have their own time.
            Some(_) if self.notes.is_held() || self.is_gate_on => {}
            _ => self.enter(period, false, context),
        }
        samples.min(to_bar).min(self.samples_until_still.unwrap_or(usize::MAX))
    }

    /// Triggers for `period`. Unless playback `has_run_into` it, all is as if it had played through.
    fn enter(&mut self, period: Period, has_run_into: bool, context: &Context) {
        let (age, time) = (period.age, &context.time);
        if has_run_into {
            self.trigger(None, 1.0, context);
            self.lanes.follow_song(&self.slot, context, age);
        } else {
            self.lanes.clear();
            self.trigger(None, 1.0, context);
            self.locate(period, context);
        }
        let late = self.lanes.clock.map().samples_in(age.abs(), time).copysign(age);
        let is_on_time = has_run_into || (0.0..1.0 + ON_THE_SAMPLE).contains(&late);
        let start = if is_on_time { Start::Trigger(late) } else { Start::Joined };
        // A seek to beyond the end of a build starts nothing.
        self.start = self.is_building.then_some(start);
        (self.period, self.samples_until_still, self.lanes.has_moved) = (Some(period), None, false);
    }

    fn locate(&mut self, period: Period, context: &Context) {
        self.lanes.locate(&self.slot, context, period.age, period.before(&context.time.bars));
        self.is_building = self.lanes.is_held();
    }

    /// Where there is only one trigger, a slot that waits for the next comes in on the bar line.
    fn take_slots_on_the_bar(&mut self, context: &Context) -> usize {
        if context.settings.choice::<SlotChange>(Param::SlotChange) != SlotChange::Trigger {
            return usize::MAX;
        }
        let sample = context.time.beats_a_sample();
        let now = self.lanes.clock.map().position(&context.time) + ON_THE_SAMPLE * sample;
        let bar = context.time.bars.at(now);
        if std::mem::replace(&mut self.bar, bar.number) != bar.number
            && now - bar.start < 2.0 * sample
        {
            self.lanes.await_slots(context);
            self.update(context);
        }
        ((bar.start + bar.length - now) / sample) as usize + 1
    }
}
