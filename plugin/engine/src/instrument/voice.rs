//! One sounding note: its life, and the values that it renders with.

use envelope_core::DEFAULT_PREEMPT_DURATION;
use fearless_simd::Level;
use stickpoint_sound::{Lane, Param, Retrigger, SlotId, SlotKeys};

use super::channels::Channels;
use super::expression::Expression;
use super::tone::Tone;
use crate::context::Context;
use crate::dsp::declick::Declick;
use crate::dsp::fade::Fade;
use crate::dsp::filter;
use crate::dsp::oscillator::Oscillator;
use crate::dsp::smoother::{Smoother, Smoothers};
use crate::dsp::vector::CHUNK;
use crate::lanes::{Controls, LOUDEST, Lanes, Passes, Pivot, Start};
use crate::roll::{Roll, Roller, SentKey};
use crate::slot::{DerivedSlot, DerivedSlots};
use crate::{Note, Output};

/// -120 dB.
const SILENT: f32 = 1e-6;
const MIDDLE_C: u8 = 60;
pub const MIDDLE_C_HERTZ: f64 = 261.625_565_300_598_6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Up,
    /// Up, but held by the pedal.
    Sustained,
    Down,
}

/// A key as it was pressed.
#[derive(Clone, Copy, Debug, Default)]
pub struct KeyPress {
    pub note: Note,
    pub velocity: f32,
    /// The beats since the line that it counts from.
    pub late: f64,
}

impl KeyPress {
    /// The slot that it keeps whatever is selected, while keys play their own.
    pub fn own_slot(self, context: &Context) -> Option<SlotId> {
        let keeps_slot = context.settings.choice::<SlotKeys>(Param::SlotKeys) == SlotKeys::Play;
        keeps_slot.then(|| self.note.slot(&context.settings).unwrap_or(context.slot))
    }

    fn sent_key(self) -> SentKey {
        SentKey { key: self.note.key.unwrap_or(MIDDLE_C), velocity: self.velocity }
    }

    /// Octaves from middle C.
    pub fn octaves(self) -> f32 {
        (f32::from(self.note.key.unwrap_or(MIDDLE_C)) - f32::from(MIDDLE_C)) / 12.0
    }
}

/// What all voices share.
pub struct Shared {
    pub channels: Channels,
    pub slots: DerivedSlots,
}

/// What a new key does to a voice's envelopes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attack {
    /// They start.
    New,
    /// They start again, from their values.
    Retrigger,
    /// They go on.
    Legato,
}

/// Why a key that is struck again does not go on with its oscillator and its filter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Restrike {
    FixedPhase,
    NewVoice,
}

/// In this order, so that a search of the pool reads one cache line of each.
#[derive(Clone)]
#[repr(C)]
pub struct Voice {
    pub press: KeyPress,
    pub key: Key,
    /// A new voice has taken over its note, so the host must not hear that this one has ended.
    pub is_replaced: bool,
    /// It has not yet sounded, so whatever is set applies at once.
    pub is_fresh: bool,
    pub fade: Option<Fade>,
    pub declick: Declick,
    /// The key in octaves from middle C, with portamento.
    pub pitch: Smoother,
    /// Wheels and tuning, in octaves.
    pub detune: Smoother,
    pub gains: [Smoother; 2],
    pub tone: Tone,
    pub oscillator: Oscillator,
    pub filter: filter::State,
    /// For [`SubsonicFade`](crate::dsp::subsonic_fade::SubsonicFade).
    pub recent_frequency: f32,
    /// What the wheel of an MPE note's own channel last gave it while its key was down, in semitones.
    own_bend: f32,
    own_controls: Controls,
    /// The samples for which the last step of the morph is still being spread.
    morph_step_left: f32,
    pub expression: Expression,
    /// How the lanes have been started since the last chunk.
    start: Option<Start>,
    /// How a hit of its roll gets a new sound, if it does.
    restrike: Option<Restrike>,
    passes: Passes,
    pub roller: Roller,
    pub lanes: Lanes,
}

impl Voice {
    pub fn new(level: Level, sample_rate: f64) -> Self {
        Self {
            press: KeyPress::default(),
            key: Key::Up,
            is_replaced: false,
            is_fresh: true,
            fade: None,
            declick: Declick::default(),
            pitch: Smoother::default(),
            detune: Smoother::default(),
            gains: Default::default(),
            tone: Tone::new(),
            oscillator: Oscillator::default(),
            filter: filter::State::default(),
            recent_frequency: 0.0,
            own_bend: 0.0,
            own_controls: Controls::default(),
            morph_step_left: 0.0,
            expression: Expression::default(),
            start: None,
            restrike: None,
            passes: Passes::default(),
            roller: Roller::default(),
            lanes: Lanes::new(level, sample_rate, Pivot::Silence),
        }
    }

    /// Makes a spare voice ready to start from silence.
    pub fn wake(&mut self, seed: u32) {
        (self.oscillator, self.filter) = (Oscillator::new(seed), filter::State::default());
        (self.declick, self.recent_frequency) = (Declick::default(), 0.0);
        (self.morph_step_left, self.is_fresh) = (0.0, true);
    }

    /// Stops the envelopes. The sound goes on from its level, if the voice is played again at once.
    pub fn stop(&mut self) {
        self.fade = None;
        self.stop_rolling();
        self.lanes.clear();
    }

    /// The note that the host knows it by.
    pub fn note(&self) -> Option<Note> {
        (!self.is_replaced).then_some(self.press.note)
    }

    /// Becomes another note, whose pitch it reaches in `glide` samples.
    pub fn play(
        &mut self,
        press: KeyPress,
        glide: f32,
        attack: Attack,
        context: &Context,
        shared: &mut Shared,
    ) {
        (self.press, self.key, self.is_replaced) = (press, Key::Down, false);
        self.expression = Expression::default();
        self.pitch.set_target(press.octaves(), glide);
        self.lanes.note.set(press.velocity, press.own_slot(context));
        self.express(context, &shared.channels);
        if attack == Attack::Legato {
            return self.update(context, &mut shared.slots);
        }
        let slot = shared.slots.get(self.lanes.note.blend(context), &[], context);
        if attack == Attack::New && slot.settings.is_on(Param::FixedPhase) {
            self.oscillator = Oscillator::new(press.note.key.unwrap_or(0).into());
        }
        self.lanes.trigger(slot, context, attack == Attack::Retrigger, self.smoothing(context));
        if press.late > 0.0 {
            self.lanes.launch(slot, context, press.late);
        }
        self.configure(slot, context);
        self.start = self.roller.is_on().then_some(Start::Trigger(0.0));
    }

    /// Whether a hit leaves its old sound to another voice.
    pub fn needs_spare(&self) -> bool {
        self.restrike.is_some() && self.lanes.clock.map().roll().is_some()
    }

    /// Takes the hit that is `late` by a share of a sample, and returns the samples until the next. As
    /// when the key is struck again, the old sound fades out in a `spare` voice.
    #[cold]
    pub fn hit(&mut self, late: f64, spare: Option<&mut Voice>, context: &Context) -> usize {
        if let Some(old) = spare {
            old.clone_from(self);
            old.is_replaced = true;
            if self.restrike == Some(Restrike::FixedPhase) {
                old.fade_out(context.steepest().recip());
                self.oscillator = Oscillator::new(self.press.note.key.unwrap_or(0).into());
            } else {
                old.preempt(context);
                self.oscillator.restart();
            }
            (self.filter, self.declick, self.recent_frequency) = Default::default();
            self.lanes.forget_values();
        }
        self.start = self.start.or(self.roller.is_on().then_some(Start::Hit(late)));
        self.lanes.hit(late, context)
    }

    pub fn release(&mut self, context: &Context) {
        self.key = Key::Up;
        self.lanes.release();
        if !self.lanes.is_running(Lane::Amp) {
            self.preempt(context);
        }
    }

    /// What stops after a gap plays no release.
    #[cold]
    pub fn stop_with_ramp(&mut self, context: &Context) {
        if self.lanes.clock.map().ramp.gap().is_some() {
            self.lanes.freeze();
            (self.key, self.fade) = (Key::Up, Some(Fade::new(0.0, 1.0)));
        } else if self.is_held() {
            self.release(context);
        }
    }

    /// Stays as it is, and fades out with the preempt duration as its T60. The amp lane is no use for
    /// that, since its last point need not be silent.
    pub fn preempt(&mut self, context: &Context) {
        self.fade_out(context.samples(DEFAULT_PREEMPT_DURATION));
    }

    /// Stays as it is, and falls by 60 dB in `samples`.
    #[cold]
    #[inline(never)]
    pub fn fade_out(&mut self, samples: f32) {
        if self.fade.is_none() {
            self.lanes.freeze();
            self.fade = Some(Fade::new(f32::from(!self.is_fresh), samples));
        }
    }

    /// Follows the context. A step of the morph waits while the one before is still being spread,
    /// since each is a new curve in every lane.
    pub fn update(&mut self, context: &Context, slots: &mut DerivedSlots) {
        if !self.is_alive() {
            return self
                .tone
                .set(slots.get(self.lanes.blend(), &[], context), self.smoothing(context));
        }
        let blend = self.lanes.wanted_blend(context);
        if self.lanes.lacks_only_morph(blend, context) {
            if blend == self.lanes.blend() || self.morph_step_left > 0.0 {
                return;
            }
            self.morph_step_left = self.smoothing(context);
        }
        let slot = slots.get(blend, self.lanes.note.modulation(), context);
        self.lanes.update(slot, context, self.smoothing(context));
        self.configure(slot, context);
    }

    fn configure(&mut self, slot: &DerivedSlot, context: &Context) {
        self.tone.set(slot, self.smoothing(context));
        self.restrike = match slot.settings.choice(Param::Retrigger) {
            _ if slot.settings.is_on(Param::FixedPhase) => Some(Restrike::FixedPhase),
            Retrigger::Restart => Some(Restrike::NewVoice),
            _ => None,
        };
        self.roller.configure(&slot.settings);
        if !self.roller.is_on() {
            self.stop_rolling();
        }
    }

    /// Finds its note of the roll, if one begins with this chunk. Returns the most samples for that.
    pub fn follow_passes(&mut self, context: &Context) -> usize {
        let start = self.start.take();
        if matches!(start, Some(Start::Trigger(_))) {
            self.roller.restart();
        }
        let (onset, most) = self.passes.begin(&self.lanes, start, Roll::gap(context), context);
        let held = (self.is_held() && !self.lanes.is_in_gap()).then(|| self.press.sent_key().key);
        most.min(self.roller.expect(onset, held, context))
    }

    /// Follows a chunk of `len` samples that [`Self::follow_passes`] began.
    pub fn roll(
        &mut self,
        roll: &mut Roll,
        len: usize,
        context: &Context,
        send: &mut dyn FnMut(Output),
    ) {
        roll.strike(&mut self.roller, self.press.sent_key(), &self.lanes, context, send);
        self.passes.advance(len);
    }

    fn stop_rolling(&mut self) {
        (self.start, self.passes, self.roller) = Default::default();
    }

    pub fn is_rolling(&self) -> bool {
        self.is_alive() && self.roller.is_on()
    }

    /// Whether its key or the pedal holds it.
    pub fn is_held(&self) -> bool {
        self.key != Key::Up && self.is_alive()
    }

    /// Ends a chunk of `len` samples.
    #[inline(always)]
    pub fn advance(&mut self, len: usize) {
        let [left, right] = &mut self.gains;
        if ![self.pitch, self.detune, *left, *right].are_still() {
            for smoother in [&mut self.pitch, &mut self.detune, left, right] {
                smoother.advance(len);
            }
        }
        self.tone.advance(len);
        self.lanes.advance(len);
        self.is_fresh = false;
    }

    /// Does what has waited, each time that a grid of so many `samples` has passed.
    pub fn catch_up(&mut self, samples: usize, context: &Context, slots: &mut DerivedSlots) {
        self.oscillator.align(samples, context.time.sample_rate);
        if self.morph_step_left > 0.0 {
            self.morph_step_left = (self.morph_step_left - samples as f32).max(0.0);
            self.update(context, slots);
        }
    }

    /// Takes the wheels, the pressure, and the note's tuning, volume and pan. `update` follows.
    pub fn express(&mut self, context: &Context, channels: &Channels) {
        let samples = self.smoothing(context);
        let (bend, (own, shared)) =
            (channels.bend(self.press.note), channels.controls(self.press.note));
        // Once the key is up, its channel's controls are for the next note there.
        if self.key == Key::Down {
            (self.own_bend, self.own_controls) = (bend.own, own);
        }
        let pressed = Controls { pressure: self.expression.pressure, wheel: 0.0 };
        self.lanes.note.controls = shared.max(self.own_controls).max(pressed);
        let semitones = bend.shared + self.own_bend + self.expression.tuning;
        self.detune.set_target(semitones / 12.0, samples);
        for (smoother, gain) in self.gains.iter_mut().zip(self.expression.gains()) {
            smoother.set_target(gain, samples);
        }
    }

    /// Whether [`Self::has_ended`] has nothing to find for a whole chunk.
    pub fn lasts(&self, context: &Context) -> bool {
        self.is_alive() && self.lanes.lasts(Lane::Amp, CHUNK as f64 / context.time.sample_rate)
    }

    /// Says whether the voice has ended, and starts the fade of one that otherwise never would.
    pub fn has_ended(&mut self, context: &Context) -> bool {
        if let Some(fade) = self.fade {
            return fade.gain() < SILENT && self.loudness().abs() < SILENT * LOUDEST;
        }
        // A roll, and a note that has been sent, last as long as their key.
        let goes_on = self.roller.keys() != 0 || self.lanes.clock.map().roll().is_some();
        if self.lanes.is_running(Lane::Amp) || (self.is_held() && goes_on) {
            return false;
        }
        if self.key == Key::Up {
            self.preempt(context);
        }
        self.lanes.is_on(Lane::Amp) && self.loudness().abs() < SILENT
    }

    /// Whether it counts toward the limit, and can be played again.
    pub fn is_alive(&self) -> bool {
        self.fade.is_none()
    }

    pub fn loudness(&self) -> f32 {
        self.declick.value()
    }

    fn smoothing(&self, context: &Context) -> f32 {
        if self.is_fresh { 0.0 } else { context.smoothing() }
    }
}
