//! What each lane's `y` means: a gain, a pitch, a cutoff.

use fearless_simd::prelude::*;
use stickpoint_sound::{FreqScale, Lane, Param, Settings};

use super::dsp::glide::{Glide, Glides};
use super::dsp::vector::{Vector, exp2};
use super::patch::Patch;

/// Imported envelopes may hold hertz, which as a gain would wreck ears.
pub const LOUDEST: f32 = 16.0;

/// The values at `y` = 0 and `y` = 1.
#[derive(Clone, Copy, Debug, Default)]
struct Ends([Glide; 2]);

impl Ends {
    fn head_for(&mut self, ends: [f64; 2], samples: f32) {
        self.0.iter_mut().zip(ends).for_each(|(glide, end)| glide.head_for(end as f32, samples));
    }

    #[inline(always)]
    fn map<S: Simd>(&self, y: Vector<S>, at: usize) -> Vector<S> {
        let low = self.0[0].vector(y.simd, at);
        (self.0[1].vector(y.simd, at) - low).mul_add(y, low)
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
        self.has_freq_lane || !self.pitch.0.iter().all(Glide::is_still)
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

    /// `2^octaves`, moved by the freq lane.
    #[inline(always)]
    pub fn frequency<S: Simd>(&self, octaves: Vector<S>, y: Vector<S>, at: usize) -> Vector<S> {
        match (self.is_pitched(), self.is_ratio) {
            (false, _) => exp2(octaves),
            (true, false) => exp2(octaves + self.pitch.map(y, at)),
            (true, true) => exp2(octaves) * self.pitch.map(y, at).max(0.0),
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
        self.gain.0.for_each(&mut visit);
        self.pitch.0.for_each(&mut visit);
        self.cutoff.0.for_each(visit);
    }
}

/// The share of its full level that `velocity` leaves a note.
pub fn strength(settings: &Settings, velocity: f32) -> f64 {
    1.0 - settings[Param::Velocity] * (1.0 - f64::from(velocity))
}
