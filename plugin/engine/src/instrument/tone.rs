//! What a voice's slot sets beside its lanes, smoothed.

use stickpoint_sound::{Param, Wave};

use crate::dsp::filter::Response;
use crate::dsp::smoother::{Smoother, Smoothers};
use crate::slot::DerivedSlot;

/// -12 dB, so that four voices at full level do not clip.
const HEADROOM: f32 = 0.25;

#[derive(Clone, Copy, Debug)]
pub struct Tone {
    /// The samples after which nothing moves any more.
    samples_left: f32,
    pub gain: Smoother,
    /// How far the cutoff follows the key, and how far the pitch does.
    pub filter_tracking: Smoother,
    pub pitch_tracking: Smoother,
    pub fm_ratio: f32,
    pub wave: Wave,
    /// The wave before the last change, and how much of it is left.
    pub old_wave: (Wave, Smoother),
    pub response: Response,
}

impl Tone {
    pub fn new() -> Self {
        Self {
            samples_left: 0.0,
            gain: Smoother::default(),
            filter_tracking: Smoother::default(),
            pitch_tracking: Smoother::default(),
            fm_ratio: 1.0,
            wave: Wave::Sine,
            old_wave: (Wave::Sine, Smoother::default()),
            response: Response::new(),
        }
    }

    /// Moves to that of `slot` in `samples`.
    #[inline]
    pub fn set(&mut self, slot: &DerivedSlot, samples: f32) {
        let settings = &slot.settings;
        self.response.move_to(&slot.response, 1.0, samples);
        self.gain.set_target(HEADROOM * slot.gain, samples);
        self.filter_tracking.set_target(settings[Param::FilterTracking] as f32, samples);
        self.pitch_tracking.set_target(settings[Param::PitchTracking] as f32, samples);
        self.fm_ratio = settings[Param::FmRatio] as f32;
        let wave = settings.choice(Param::Wave);
        if wave != self.wave {
            self.old_wave = (std::mem::replace(&mut self.wave, wave), Smoother::at(1.0));
        }
        self.old_wave.1.set_target(0.0, samples);
        let smoothers = [self.gain, self.filter_tracking, self.pitch_tracking, self.old_wave.1];
        self.samples_left = if (smoothers, self.response).are_still() { 0.0 } else { samples };
    }

    /// Joins the changes that `other` is in, if it heads for the same.
    pub fn join(&mut self, other: &Self) {
        let targets = |tone: &Self| {
            let smoothers = [tone.gain, tone.filter_tracking, tone.pitch_tracking];
            let response = tone.response.smoothers();
            (
                smoothers.map(|it| it.target()),
                response.map(|it| it.target()),
                tone.wave,
                tone.fm_ratio,
            )
        };
        if targets(self) == targets(other) {
            *self = *other;
        }
    }

    pub fn is_moving(&self) -> bool {
        self.samples_left > 0.0
    }

    #[inline(always)]
    pub fn advance(&mut self, len: usize) {
        if self.is_moving() {
            self.samples_left -= len as f32;
            self.response.advance(len);
            let Self { gain, filter_tracking, pitch_tracking, old_wave: (_, old_share), .. } = self;
            for smoother in [gain, filter_tracking, pitch_tracking, old_share] {
                smoother.advance(len);
            }
        }
    }
}
