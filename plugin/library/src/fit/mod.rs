//! Envelopes that follow a recording's level and pitch. All of it blocks.
//!
//! Both are measured every millisecond. Each is then reduced to a ladder of curves with fewer and
//! fewer points, so that the editor can go from one to another without waiting.

mod curve;
mod drawing;
mod lane;
mod level;
mod pitch;
mod reduce;
mod signal;
mod sustain;
mod targets;
#[cfg(test)]
mod tests;

use std::ops::{Range, RangeInclusive};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use stickpoint_sound::FreqScale;

pub use self::drawing::Drawing;
use self::lane::Curves;
use self::signal::{FRAME, Signal};
use crate::audio::Reader;
use crate::files::stem;

/// The longest recording that is fitted.
pub const MAX_SECONDS: f64 = 60.0;

/// Below this rate, a frame would not have a few samples.
const LOWEST_RATE: f64 = 4000.0;

/// What a stick point, or a silence in front, needs to leave room for the sound itself.
const POINTS_FOR_EXTRAS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    /// The most points of a lane at its usual detail. Fewer than 2 count as 2.
    pub points: usize,
    /// The most at more detail, if that is more.
    pub finest_points: usize,
    /// The envelopes start with the sound and stick where it sustains. Otherwise they play
    /// straight through and keep the silence in front, so that they line up with the recording.
    pub sticks: bool,
    /// The scale of the freq lane, or `None` for the level alone.
    pub scale: Option<FreqScale>,
}

impl Default for Options {
    fn default() -> Self {
        Self { points: 64, finest_points: 0, sticks: true, scale: Some(FreqScale::Semitones) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fit {
    pub name: String,
    /// What the user should know about the result, each a clause without a full stop.
    pub notes: Vec<String>,
    /// The recording along the envelopes, scaled so that the amp lane's 1 is a sine's peak of 1.
    pub samples: Vec<f32>,
    /// How long those last.
    pub seconds: f64,
    amp: Curves,
    freq: Option<Curves>,
    scale: Option<FreqScale>,
    /// The recording's level where the amp lane is at 1.
    peak: f32,
    /// The seconds of silence that the envelopes begin with.
    delay: f64,
    /// In frames. The stick point is at its end.
    sustain: Option<Range<usize>>,
}

impl Fit {
    /// Errors do not name the file.
    pub fn of_file(path: &Path, options: Options) -> Result<Self> {
        let recording = Reader::open(path)?.read_all(MAX_SECONDS)?;
        let rate = recording.sample_rate.into();
        let mut fit = Self::new(stem(path), recording.channels, rate, options)?;
        fit.notes.splice(..0, recording.notes);
        Ok(fit)
    }

    pub fn new(name: String, channels: Vec<Vec<f32>>, rate: f64, options: Options) -> Result<Self> {
        ensure!(
            (LOWEST_RATE..1e7).contains(&rate),
            "its rate, {rate} Hz, is not from 4 kHz to 10 MHz"
        );
        let mut signal = Signal::mix(channels, rate);
        let silence = signal.trim().context("it is silent")?;
        let has_room = options.points >= POINTS_FOR_EXTRAS;
        let delay = if has_room && !options.sticks && silence > FRAME { silence } else { 0.0 };
        let points = options.points.max(2) - if delay > 0.0 { 2 } else { 0 };

        let pitch = pitch::measure(&signal);
        let mut levels =
            level::measure(&signal, pitch.as_ref().map_or(&[], |pitch| &pitch.octaves));
        let peak = levels.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
        levels.iter_mut().for_each(|level| *level /= peak);
        let sustain = if has_room && options.sticks { sustain::find(&levels) } else { None };
        let stick = sustain.as_ref().map(|sustain| sustain.end);
        levels.push(0.0);

        let curves = |target| Curves::new(&target, points, options.finest_points);
        let amp = curves(targets::level(&levels, stick));
        let freq = (pitch.as_ref().zip(options.scale))
            .map(|(pitch, scale)| curves(targets::pitch(pitch, scale, &levels, stick)));

        let mut notes = Vec::new();
        if options.scale.is_some() && pitch.is_none() {
            notes.push(
                "it has no clear pitch, so it counts as noise and gets a level only".to_owned(),
            );
        }
        if silence - delay >= 0.01 {
            notes.push(format!("the {:.0} ms of silence in front are left out", silence * 1e3));
        }
        if amp.is_rough() || freq.as_ref().is_some_and(Curves::is_rough) {
            notes.push(format!("{} points follow it only roughly", options.points));
        }
        let mut samples = vec![0.0; (delay * signal.rate).round() as usize];
        samples.extend(signal.samples.iter().map(|sample| sample / peak));
        let (seconds, scale) = (samples.len() as f64 / signal.rate, options.scale);
        Ok(Self { name, notes, samples, seconds, amp, freq, scale, peak, delay, sustain })
    }

    pub fn has_pitch(&self) -> bool {
        self.freq.is_some()
    }

    /// As it was asked for.
    pub fn scale(&self) -> Option<FreqScale> {
        self.scale
    }

    /// The values of [`Drawing::detail`] that make a difference.
    pub fn details(&self) -> RangeInclusive<isize> {
        let [least, most] = self.amp.details();
        let [freq_least, freq_most] = self.freq.as_ref().map_or([0, 0], Curves::details);
        least.min(freq_least)..=most.max(freq_most)
    }
}
