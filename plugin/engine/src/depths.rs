//! What each lane's `y` means: a gain, a pitch, a cutoff.

use fearless_simd::prelude::*;
use stickpoint_sound::{FreqScale, Lane, Param, Settings};

use super::dsp::glide::{Glide, Glides};
use super::dsp::vector::{Row, Vector, exp2, starts};
use super::patch::Patch;

/// Imported envelopes may hold hertz, which as a gain would wreck ears.
pub const LOUDEST: f32 = 16.0;

/// The values at `y` = 0 and `y` = 1.
#[derive(Clone, Copy, Debug, Default)]
struct Ends(Glide, Glide);

impl Ends {
    fn head_for(&mut self, [low, high]: [f64; 2], samples: f32) {
        self.0.head_for(low as f32, samples);
        self.1.head_for(high as f32, samples);
    }

    #[inline(always)]
    fn map<S: Simd>(&self, y: Vector<S>, at: usize) -> Vector<S> {
        let low = self.0.vector(y.simd, at);
        (self.1.vector(y.simd, at) - low).mul_add(y, low)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Depths {
    gain: Ends,
    /// In octaves, or as ratios.
    pitch: Ends,
    /// In octaves from the sample rate.
    cutoff: Ends,
    is_ratio: bool,
    has_freq_lane: bool,
}

impl Depths {
    /// Glides to `settings` in `samples`. A `strength` below 1 draws the gain toward `pivot`, and
    /// a `freq_presence` below 1 the pitch toward no change.
    pub fn set(
        &mut self,
        patch: &Patch,
        settings: &Settings,
        strength: f64,
        pivot: f64,
        freq_presence: f64,
        samples: f32,
    ) {
        let ends = |lane: Lane| settings.lane_ends(lane).map(|param| settings[param]);
        self.gain.head_for(
            ends(Lane::Amp).map(|gain| gain * strength + pivot * (1.0 - strength)),
            samples,
        );

        let is_ratio = settings.choice::<FreqScale>(Param::FreqScale) == FreqScale::Ratio;
        let (unit, unchanged) = if is_ratio { (1.0, 1.0) } else { (12.0, 0.0) };
        self.pitch.head_for(
            ends(Lane::Freq)
                .map(|end| end / unit * freq_presence + unchanged * (1.0 - freq_presence)),
            // There is no way between ends of different kinds.
            if is_ratio == self.is_ratio { samples } else { 0.0 },
        );
        (self.is_ratio, self.has_freq_lane) = (is_ratio, freq_presence > 0.0);

        self.cutoff.head_for(
            ends(Lane::Filter).map(|hertz| (hertz / patch.time.sample_rate).log2()),
            samples,
        );
    }

    /// Whether the freq lane is on, or still fading out.
    #[inline(always)]
    pub fn is_pitched(&self) -> bool {
        self.has_freq_lane || !(self.pitch.0.is_still() && self.pitch.1.is_still())
    }

    /// Whether the freq lane may bring the frequency down to 0.
    #[inline(always)]
    pub fn may_stall(&self) -> bool {
        self.is_ratio && self.is_pitched()
    }

    #[inline(always)]
    pub fn gain<S: Simd>(&self, y: Vector<S>, at: usize) -> Vector<S> {
        self.gain.map(y, at).max(-LOUDEST).min(LOUDEST)
    }

    /// Turns the freq lane's `y` into `2^octaves`, moved by it.
    #[inline(always)]
    pub fn frequencies<S: Simd>(
        &self,
        simd: S,
        lane: &mut Row,
        len: usize,
        octaves: impl Fn(usize) -> Vector<S>,
    ) {
        match (self.is_pitched(), self.is_ratio) {
            (false, _) => {
                for at in starts(len) {
                    lane.store(at, exp2(octaves(at)));
                }
            }
            (true, false) => {
                for at in starts(len) {
                    lane.store(at, exp2(octaves(at) + self.pitch.map(lane.load(simd, at), at)));
                }
            }
            (true, true) => {
                for at in starts(len) {
                    let ratio = self.pitch.map(lane.load(simd, at), at).max(0.0);
                    lane.store(at, exp2(octaves(at)) * ratio);
                }
            }
        }
    }

    /// In octaves from the sample rate.
    #[inline(always)]
    pub fn cutoff<S: Simd>(&self, y: Vector<S>, at: usize) -> Vector<S> {
        self.cutoff.map(y, at)
    }
}

impl Glides for Depths {
    #[inline(always)]
    fn for_each(&mut self, mut visit: impl FnMut(&mut Glide)) {
        // The compiler would not see through a loop that they are still.
        visit(&mut self.gain.0);
        visit(&mut self.gain.1);
        visit(&mut self.pitch.0);
        visit(&mut self.pitch.1);
        visit(&mut self.cutoff.0);
        visit(&mut self.cutoff.1);
    }
}

/// The share of its full level that `velocity` leaves a note.
pub fn strength(settings: &Settings, velocity: f32) -> f64 {
    1.0 - settings[Param::Velocity] * (1.0 - f64::from(velocity))
}
