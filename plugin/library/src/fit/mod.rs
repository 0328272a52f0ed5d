//! Envelopes that follow a recording's level and pitch, and a drum's noise. All of it blocks.
//!
//! They are measured every millisecond. Each is then reduced to a ladder of curves with fewer and
//! fewer points, so that the editor can go from one to another without waiting.

mod curve;
mod drawing;
mod drum;
mod lane;
mod level;
mod note;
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
use stickpoint_sound::{FreqScale, Lane, PerLane};

pub use self::drawing::Drawing;
use self::drum::Hit;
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

/// The base 2 logarithm of its hertz.
const MIDDLE_C_OCTAVES: f32 = 8.031_36;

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
    /// Each key plays its own note. Otherwise C4 plays the recording's. A drum keeps its pitch.
    pub in_tune: bool,
}

impl Default for Options {
    fn default() -> Self {
        let scale = Some(FreqScale::Semitones);
        Self { points: 64, finest_points: 0, sticks: true, scale, in_tune: false }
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
    /// There is always a level. A drum that has a pitch also has its share of noise.
    curves: PerLane<Option<Curves>>,
    is_drum: bool,
    /// The base 2 logarithm of a note's hertz, if it has been put in tune.
    centre: Option<f32>,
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

        let hit = options.scale.and_then(|_| Hit::find(&signal));
        let pitch =
            pitch::measure(&signal).or_else(|| hit.as_ref().and_then(|_| Hit::body(&signal)));
        let drum = hit.filter(|hit| hit.is_drum(pitch.as_ref()));
        let mut levels =
            level::measure(&signal, pitch.as_ref().map_or(&[], |pitch| &pitch.octaves));
        // Without a pitch, the wave is noise already.
        let shares = drum.as_ref().filter(|_| pitch.is_some()).and_then(|it| it.split(&mut levels));
        let peak = levels.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
        levels.iter_mut().for_each(|level| *level /= peak);
        let sustain = if has_room && options.sticks { sustain::find(&levels) } else { None };
        let stick = sustain.as_ref().map(|sustain| sustain.end);
        levels.push(0.0);

        let note = pitch.as_ref().filter(|_| options.in_tune && drum.is_none());
        let centre = note.and_then(|pitch| note::centre(pitch, &levels, sustain.clone()));
        let origin = centre.unwrap_or(MIDDLE_C_OCTAVES);

        let reduce = |target| Curves::new(&target, points, options.finest_points);
        let mut curves = PerLane::default();
        curves[Lane::Amp] = Some(reduce(targets::level(&levels, stick)));
        curves[Lane::Freq] = (pitch.as_ref().zip(options.scale))
            .map(|(pitch, scale)| reduce(targets::pitch(pitch, origin, scale, &levels, stick)));
        curves[Lane::Noise] = shares.map(|mut shares| {
            shares.push(0.0);
            reduce(targets::noise(shares, &levels, stick))
        });

        let mut notes = Vec::new();
        if options.scale.is_some() && pitch.is_none() {
            notes.push(
                "it has no clear pitch, so it counts as noise and gets a level only".to_owned(),
            );
        }
        if silence - delay >= 0.01 {
            notes.push(format!("the {:.0} ms of silence in front are left out", silence * 1e3));
        }
        if [Lane::Amp, Lane::Freq].iter().flat_map(|&lane| &curves[lane]).any(Curves::is_rough) {
            notes.push(format!("{} points follow it only roughly", options.points));
        }
        let mut samples = vec![0.0; (delay * signal.rate).round() as usize];
        samples.extend(signal.samples.iter().map(|sample| sample / peak));
        let (seconds, scale) = (samples.len() as f64 / signal.rate, options.scale);
        let is_drum = drum.is_some();
        Ok(Self {
            name,
            notes,
            samples,
            seconds,
            curves,
            is_drum,
            centre,
            scale,
            peak,
            delay,
            sustain,
        })
    }

    /// The lanes that it draws.
    pub fn lanes(&self) -> impl Iterator<Item = Lane> {
        Lane::ALL.into_iter().filter(|&lane| self.curves[lane].is_some())
    }

    pub fn has_pitch(&self) -> bool {
        self.curves[Lane::Freq].is_some()
    }

    pub fn is_drum(&self) -> bool {
        self.is_drum
    }

    /// The recording's MIDI key, with its fraction, if it has been put in tune.
    pub fn recorded_key(&self) -> Option<f64> {
        let centre = self.centre.filter(|_| self.has_pitch())?;
        Some(60.0 + 12.0 * f64::from(centre - MIDDLE_C_OCTAVES))
    }

    /// As it was asked for.
    pub fn scale(&self) -> Option<FreqScale> {
        self.scale
    }

    /// The values of [`Drawing::detail`] that make a difference.
    pub fn details(&self) -> RangeInclusive<isize> {
        let widen =
            |[least, most]: [isize; 2], [low, high]: [isize; 2]| [least.min(low), most.max(high)];
        let [least, most] = self.curves.values().flatten().map(Curves::details).fold([0, 0], widen);
        least..=most
    }
}
