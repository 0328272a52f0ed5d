//! Starts and releases the effect's lanes: by notes, the gate, the transport and the ramp's end.

use fearless_simd::Level;
use stickpoint_sound::{Lane, Param, SlotChange, TriggerSource};

use super::notes::{Gesture, HeldNotes};
use super::transport_trigger::{Beat, TransportTrigger};
use crate::context::{Context, Seen};
use crate::lanes::{Controls, Lanes, NoteInputs, Pivot, Start};
use crate::song::Tie;
use crate::timeline::ON_THE_SAMPLE;
use crate::{Event, Note, controller};

/// Lanes that are locked to the song go on smoothly while their rate is being swept, since each step
/// would move them by many passes. They fall back in step when it has been still for this long.
const STILL_SECONDS: f64 = 0.125;

pub struct Sequencer {
    pub lanes: Lanes,
    source: TriggerSource,
    notes: HeldNotes,
    transport: TransportTrigger,
    is_gate_on: bool,
    is_audio_on: bool,
    /// From a trigger to the end of its ramp.
    is_building: bool,
    /// The key of the last trigger, if it had one.
    key: Option<u8>,
    start: Option<Start>,
    seen_edits: Seen<u64>,
    seen_retimings: Seen<u64>,
    samples_until_rejoin: Option<usize>,
    /// The number of the bar that was last played in.
    seen_bar: Seen<f64>,
}

impl Sequencer {
    pub fn new(level: Level, sample_rate: f64) -> Self {
        Self {
            lanes: Lanes::new(level, sample_rate, Pivot::Rest),
            source: TriggerSource::Midi,
            notes: HeldNotes::new(),
            transport: TransportTrigger::default(),
            is_gate_on: false,
            is_audio_on: false,
            is_building: false,
            key: None,
            start: None,
            seen_edits: Seen::default(),
            seen_retimings: Seen::default(),
            samples_until_rejoin: None,
            seen_bar: Seen::default(),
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
        self.lanes.update(context, context.smoothing());
        is_new
    }

    pub fn handle(&mut self, event: Event, context: &Context) {
        self.take_controls(event, context);
        match self.notes.handle(event, &context.settings) {
            Some(Gesture::Trigger { key, velocity }) => self.trigger(key, velocity, context),
            // No further trigger would bring the lanes back to the song.
            Some(Gesture::Release) if self.transport.age(context).is_some() => {
                self.transport = TransportTrigger::default();
                self.leave_transport();
            }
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
        let most = most.min(self.follow_transport(context));
        if self.is_gate_on != context.settings.is_on(Param::Gate) {
            self.flip_gate(context);
        }
        let len = self.lanes.begin(&context.pace(most));
        if self.lanes.take_ramp_end() {
            self.is_building = false;
            if context.settings.is_on(Param::AccelStops) {
                self.lanes.release();
                // A seek to beyond the end starts nothing.
                self.start.take_if(|start| *start == Start::Joined);
            }
        }
        len
    }

    /// Follows the chunk.
    #[inline(always)]
    pub fn advance(&mut self, len: usize) {
        self.samples_until_rejoin = self.samples_until_rejoin.map(|left| left.saturating_sub(len));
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
    pub fn is_dry(&self, context: &Context) -> bool {
        !self.is_building && context.settings.is_on(Param::AccelStops)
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
        let is_alike = before == (velocity, lanes.note.blend(context, &context.settings));
        // At rest the gain does not depend on velocity, so there is nothing to smooth from.
        let is_smoothed = is_alike || lanes.is_running(Lane::Amp);
        lanes.trigger(context, false, if is_smoothed { context.smoothing() } else { 0.0 });
        (self.key, self.start, self.is_building) = (key, Some(Start::Trigger(0.0)), true);
    }

    /// The latest wheel and pressure on the trigger's channel lead the morph.
    fn take_controls(&mut self, event: Event, context: &Context) {
        let old = self.lanes.note.controls();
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
            self.lanes.note.set_controls(controls, &context.settings);
            self.lanes.update(context, context.smoothing());
        }
    }

    fn release_if_free(&mut self) {
        if !(self.notes.is_held()
            || self.transport.is_running()
            || self.is_audio_on
            || self.is_gate_on)
        {
            self.lanes.release();
        }
    }

    fn let_go(&mut self) {
        self.notes.clear();
        (self.transport, self.is_audio_on) = (TransportTrigger::default(), false);
        self.lanes.leave_song();
    }

    fn flip_gate(&mut self, context: &Context) {
        self.is_gate_on = !self.is_gate_on;
        if self.is_gate_on {
            self.trigger(None, 1.0, context);
        } else if !self.notes.is_held() {
            self.lanes.release();
        }
    }

    /// Returns how many samples may pass before the transport has more to do.
    #[inline(always)]
    fn follow_transport(&mut self, context: &Context) -> usize {
        let was_running = self.transport.is_running();
        let (beat, samples) = match context.tie().filter(|_| context.is_transport_running()) {
            Some(tie) => self.transport.poll(tie, context),
            None if !was_running => return usize::MAX,
            None => {
                self.transport = TransportTrigger::default();
                (None, usize::MAX)
            }
        };
        match beat {
            Some(beat) => self.join(beat, context),
            None if was_running && !self.transport.is_running() => self.leave_transport(),
            None => {}
        }
        samples.min(self.stay_locked(context, beat.is_some()))
    }

    fn leave_transport(&mut self) {
        self.lanes.leave_song();
        self.release_if_free();
        self.is_building &= self.lanes.is_held();
    }

    /// Puts the lanes where they would be had they been triggered on `beat`.
    fn join(&mut self, Beat { age, chased_period }: Beat, context: &Context) {
        if let Some(period) = chased_period {
            self.lanes.clear();
            // A retrigger goes on from where the pass before it ended.
            if period > 0.0 {
                self.lanes.trigger(context, false, context.smoothing());
                self.lanes.skip(context, age + period, period);
            }
        }
        self.trigger(None, 1.0, context);
        match context.tie() {
            Some(Tie::Once | Tie::Build) if chased_period.is_some() => {
                self.lanes.rejoin(context, age)
            }
            _ => self.lanes.skip(context, age, age),
        }
        let late = context.samples_in(age.abs()).copysign(age);
        let is_on_time = chased_period.is_none() || (0.0..1.0 + ON_THE_SAMPLE).contains(&late);
        self.start = Some(if is_on_time { Start::Trigger(late) } else { Start::Joined });
    }

    /// Where there is only one trigger, does what further ones would: brings changed lanes back in step
    /// with the song, and lets a waiting slot in. Returns the samples until there is more of that to do.
    fn stay_locked(&mut self, context: &Context, has_joined: bool) -> usize {
        let Some(age) = self.transport.age(context) else { return usize::MAX };
        let to_bar = self.take_slots_on_the_bar(context);
        if self.seen_retimings.is_new(self.lanes.retimings()) {
            self.samples_until_rejoin = Some(context.samples(STILL_SECONDS) as usize);
        }
        let is_due = self.seen_edits.is_new(context.edits) || self.samples_until_rejoin == Some(0);
        if is_due || has_joined {
            // Keys and the gate have their own time. What the ramp's end released stays so, unless
            // that end has moved.
            if !(has_joined || self.notes.is_held() || self.is_gate_on) && self.may_rejoin(context)
            {
                self.lanes.rejoin(context, age);
                self.is_building = true;
            }
            self.seen_retimings.is_new(self.lanes.retimings());
            self.samples_until_rejoin = None;
        }
        to_bar.min(self.samples_until_rejoin.unwrap_or(usize::MAX))
    }

    fn may_rejoin(&self, context: &Context) -> bool {
        self.lanes.is_held()
            || (context.settings.is_on(Param::AccelStops) && self.lanes.awaits_ramp_end())
    }

    fn take_slots_on_the_bar(&mut self, context: &Context) -> usize {
        if context.settings.choice::<SlotChange>(Param::SlotChange) != SlotChange::Trigger {
            return usize::MAX;
        }
        let sample = context.time.beats_a_sample();
        let now = context.trigger_position() + ON_THE_SAMPLE * sample;
        let bar = context.time.bars.at(now);
        if self.seen_bar.is_new(bar.number) && now - bar.start < 2.0 * sample {
            self.lanes.await_slots(context);
            self.lanes.update(context, context.smoothing());
        }
        ((bar.start + bar.length - now) / sample) as usize + 1
    }
}
