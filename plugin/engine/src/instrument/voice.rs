//! One sounding note: its life, and the values that it renders with.

use envelope_core::DEFAULT_PREEMPT_DURATION;
use fearless_simd::Level;
use stickpoint_sound::{Lane, Param, Settings, SlotKeys};

use super::channels::Channels;
use super::expression::Expression;
use crate::Note;
use crate::depths::{Depths, strength};
use crate::dsp::declick::Declick;
use crate::dsp::fade::Fade;
use crate::dsp::filter;
use crate::dsp::glide::{Glide, Glides};
use crate::dsp::oscillator::Oscillator;
use crate::dsp::vector::CHUNK;
use crate::generators::Generators;
use crate::patch::Patch;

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

/// A key as it was struck.
#[derive(Clone, Copy, Debug, Default)]
pub struct Strike {
    pub note: Note,
    pub velocity: f32,
}

impl Strike {
    /// Octaves from middle C.
    pub fn octaves(self) -> f32 {
        (f32::from(self.note.key.unwrap_or(MIDDLE_C)) - f32::from(MIDDLE_C)) / 12.0
    }
}

/// What turns a voice's lanes into level, pitch and cutoff.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tone {
    pub depths: Depths,
    /// The key in octaves from middle C, with portamento.
    pub pitch: Glide,
    /// Wheels and tuning, in octaves.
    pub detune: Glide,
}

impl Glides for Tone {
    #[inline(always)]
    fn for_each(&mut self, mut visit: impl FnMut(&mut Glide)) {
        visit(&mut self.pitch);
        visit(&mut self.detune);
        self.depths.for_each(visit);
    }
}

/// In this order, so that a search of the pool reads one cache line of each.
#[repr(C)]
pub struct Voice {
    pub strike: Strike,
    pub key: Key,
    pub fade: Option<Fade>,
    pub declick: Declick,
    pub tone: Tone,
    pub gains: [Glide; 2],
    pub oscillator: Oscillator,
    pub filter: filter::State,
    /// The filtered signal's share of the output.
    pub filtered: Glide,
    /// For [`Stall`](crate::dsp::stall::Stall).
    pub recent_frequency: f32,
    /// What the wheel of an MPE note's own channel last gave it while its key was down, in semitones.
    own_bend: f32,
    /// The samples for which the last step of the morph is still being spread.
    morph_step_left: f32,
    is_morph_due: bool,
    /// It has not yet sounded, so whatever is set applies at once.
    pub is_fresh: bool,
    pub expression: Expression,
    pub generators: Generators,
}

impl Voice {
    pub fn new(level: Level, sample_rate: f64) -> Self {
        Self {
            strike: Strike::default(),
            key: Key::Up,
            expression: Expression::default(),
            fade: None,
            generators: Generators::new(level, sample_rate),
            tone: Tone::default(),
            gains: Default::default(),
            declick: Declick::default(),
            oscillator: Oscillator::default(),
            filter: filter::State::default(),
            filtered: Glide::default(),
            recent_frequency: 0.0,
            own_bend: 0.0,
            morph_step_left: 0.0,
            is_morph_due: false,
            is_fresh: true,
        }
    }

    /// Makes a spare voice ready to start from silence.
    pub fn wake(&mut self, seed: u32) {
        (self.oscillator, self.filter) = (Oscillator::new(seed), filter::State::default());
        (self.morph_step_left, self.is_morph_due) = (0.0, false);
        (self.declick, self.recent_frequency, self.is_fresh) = (Declick::default(), 0.0, true);
    }

    /// Stops the envelopes. The sound goes on from its level, if the voice is struck again at once.
    pub fn stop(&mut self) {
        self.declick = Declick::at(self.loudness());
        self.fade = None;
        self.generators.clear();
    }

    /// Becomes another note, which the pitch reaches in `glide` samples. The envelopes go on.
    pub fn slur(&mut self, strike: Strike, glide: f32, patch: &Patch) {
        (self.strike, self.key, self.expression) = (strike, Key::Down, Expression::default());
        self.tone.pitch.head_for(strike.octaves(), glide);
        let keeps_slot = patch.settings.choice::<SlotKeys>(Param::SlotKeys) == SlotKeys::Play;
        self.generators.own_slot =
            keeps_slot.then(|| strike.note.slot(&patch.settings).unwrap_or(patch.slot));
        self.generators.velocity = strike.velocity;
    }

    pub fn trigger(&mut self, patch: &Patch, is_connected: bool) {
        self.generators.trigger(patch, &self.expression.settings(patch), is_connected);
    }

    pub fn release(&mut self, patch: &Patch) {
        self.key = Key::Up;
        self.generators.release();
        if !self.generators.is_running(Lane::Amp) {
            self.preempt(patch);
        }
    }

    /// Stays as it is, and fades out with the preempt duration as its T60. The amp lane is no use for
    /// that, since its last point need not be silent.
    pub fn preempt(&mut self, patch: &Patch) {
        self.fade_out(patch.samples(DEFAULT_PREEMPT_DURATION));
    }

    /// Stays as it is, and falls by 60 dB in `samples`.
    #[cold]
    #[inline(never)]
    pub fn fade_out(&mut self, samples: f32) {
        if self.fade.is_none() {
            self.generators.freeze();
            self.fade = Some(Fade::new(f32::from(!self.is_fresh), samples));
        }
    }

    pub fn adopt(&mut self, patch: &Patch) {
        if self.is_alive() {
            self.generators.adopt(patch, &self.expression.settings(patch));
        }
    }

    pub fn configure(&mut self, patch: &Patch, channels: &Channels) {
        if !self.is_alive() {
            return;
        }
        let settings = self.expression.settings(patch);
        self.generators.configure(patch, &settings);
        self.set_depths(patch, &settings);
        self.express(patch, channels);
    }

    /// Takes the morph, unless the step before is still under way: each is a new curve in every lane.
    pub fn morph(&mut self, patch: &Patch) {
        self.is_morph_due = self.morph_step_left > 0.0;
        if self.is_morph_due || !self.is_alive() {
            return;
        }
        self.morph_step_left = self.smoothing(patch);
        let settings = self.expression.settings(patch);
        let presences = |generators: &Generators| Lane::ALL.map(|lane| generators.presence(lane));
        let before = presences(&self.generators);
        self.generators.morph(patch, &settings);
        if presences(&self.generators) != before {
            self.set_depths(patch, &settings);
        }
    }

    /// Lets `samples` pass, and takes a morph that has waited.
    pub fn catch_up(&mut self, samples: usize, patch: &Patch) {
        self.morph_step_left = (self.morph_step_left - samples as f32).max(0.0);
        if self.is_morph_due {
            self.morph(patch);
        }
    }

    /// Takes the tempo.
    pub fn retime(&mut self, patch: &Patch) {
        self.generators.configure_clock(patch, &self.expression.settings(patch));
    }

    fn set_depths(&mut self, patch: &Patch, settings: &Settings) {
        let strength = strength(settings, self.strike.velocity);
        let (presence, samples) = (self.generators.presence(Lane::Freq), self.smoothing(patch));
        self.tone.depths.set(patch, settings, strength, 0.0, presence, samples);
        self.filtered.head_for(self.generators.presence(Lane::Filter) as f32, samples);
    }

    /// Takes the wheels and the note's tuning, volume and pan.
    pub fn express(&mut self, patch: &Patch, channels: &Channels) {
        let samples = self.smoothing(patch);
        let bend = channels.bend(self.strike.note);
        // Once the key is up, its channel's wheel is for the next note there.
        if self.key == Key::Down {
            self.own_bend = bend.own;
        }
        let semitones = bend.shared + self.own_bend + self.expression.tuning;
        self.tone.detune.head_for(semitones / 12.0, samples);
        for (glide, gain) in self.gains.iter_mut().zip(self.expression.gains()) {
            glide.head_for(gain, samples);
        }
    }

    /// Whether [`Self::has_ended`] has nothing to find for a whole chunk.
    pub fn lasts(&self, patch: &Patch) -> bool {
        self.is_alive() && self.generators.lasts(Lane::Amp, CHUNK as f64 / patch.time.sample_rate)
    }

    /// Says whether the voice has ended, and starts the fade of one that otherwise never would.
    pub fn has_ended(&mut self, patch: &Patch) -> bool {
        if let Some(fade) = self.fade {
            return fade.gain() < SILENT;
        }
        if self.generators.is_running(Lane::Amp) {
            return false;
        }
        if self.key == Key::Up {
            self.preempt(patch);
        }
        self.generators.is_on(Lane::Amp) && self.loudness().abs() < SILENT
    }

    /// Whether it counts toward the limit, and can be struck again.
    pub fn is_alive(&self) -> bool {
        self.fade.is_none()
    }

    pub fn loudness(&self) -> f32 {
        self.declick.value() * self.fade.map_or(1.0, |fade| fade.gain())
    }

    fn smoothing(&self, patch: &Patch) -> f32 {
        if self.is_fresh { 0.0 } else { patch.smoothing() }
    }
}
