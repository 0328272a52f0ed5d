//! A fit as envelopes, and as a preset.

use std::f64::consts::FRAC_1_SQRT_2;

use envelope_core::{Envelope, Point, Segment};
use stickpoint_sound::{
    Choice, Document, FreqScale, Lane, Param, PerLane, Product, Settings, Wave,
};

use super::Fit;
use super::curve::Knot;
use super::signal::FRAME;
use crate::Preset;

/// The RMS of a voice at full level. It peaks at -12 dB, and its noise is uniform.
const SINE_RMS: f64 = 0.25 * FRAC_1_SQRT_2;
const NOISE_RMS: f64 = 0.25 * 0.577_350_269;

/// A vibrato is looped over at most these frames, in at least so many segments, and is no deeper
/// than these semitones from top to bottom.
const LONGEST_LOOP: usize = 700;
const LEAST_LOOP_SEGMENTS: usize = 4;
const DEEPEST_VIBRATO: f32 = 3.0;

/// How a fit is laid onto its lanes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drawing {
    /// Steps to fewer or more points than usual; see [`Fit::details`].
    pub detail: isize,
    /// A second in the envelopes' time unit.
    pub second: f64,
    /// The level upside down, which is a duck.
    pub is_flipped: bool,
    /// Each lane's values at y = 0 and y = 1, which differ.
    pub ends: PerLane<[f64; 2]>,
}

impl Fit {
    /// In seconds, with the usual points, and a range that just holds the pitch.
    pub fn drawing(&self) -> Drawing {
        let knots = self.curves[Lane::Freq].as_ref().map_or(&[][..], |freq| freq.knots(0));
        let values = || knots.iter().map(|knot| f64::from(knot.y));
        let low = values().reduce(f64::min).unwrap_or(0.0);
        let high = values().reduce(f64::max).unwrap_or(0.0);
        let freq_ends = match self.scale.unwrap_or(FreqScale::Semitones) {
            FreqScale::Ratio => [0.0, Param::Ratio1.spec().clamp((high * 8.0 + 1.0).floor() / 8.0)],
            FreqScale::Semitones => {
                let [low, high] = [(low - 0.5).floor(), (high + 0.5).ceil()];
                // Past the parameters' range y leaves 0…1, and in a wide range not by much.
                let highest = Param::Freq1.spec().bounds().1;
                let low = if high > highest { low.min(0.0) } else { low };
                [low, high.max(1.0 - highest)].map(|end| Param::Freq0.spec().clamp(end))
            }
        };
        let ends = PerLane::from_fn(|lane| if lane == Lane::Freq { freq_ends } else { [0.0, 1.0] });
        Drawing { detail: 0, second: 1.0, is_flipped: false, ends }
    }

    /// `None` unless it is one of [`Self::lanes`].
    pub fn draw(&self, lane: Lane, drawing: Drawing) -> Option<Envelope> {
        let knots = self.curves[lane].as_ref()?.knots(drawing.detail);
        let ([low, high], rest) = match lane {
            Lane::Amp => (if drawing.is_flipped { [1.0, 0.0] } else { [0.0, 1.0] }, 0.0),
            _ => (drawing.ends[lane], knots.first()?.y),
        };
        let y = |value: f64| (value - low) / (high - low);
        let start = self.vibrato(knots).filter(|_| lane == Lane::Freq);
        let mut knots = knots.to_vec();
        if lane == Lane::Freq && self.centre.is_some() {
            self.hold_in_tune(&mut knots, start);
        }
        let envelope = self.envelope(&knots, rest, drawing.second, y)?;
        let lead = envelope.points().len() - knots.len();
        envelope.with_loop(start.map(|index| index + lead)).ok()
    }

    /// An instrument that plays the recording's level and pitch.
    pub fn preset(&self) -> Preset {
        let drawing = self.drawing();
        let mut document = Document::default();
        self.lanes().for_each(|lane| document[lane] = self.draw(lane, drawing));
        let mut settings = Settings::default();
        self.set_voice(&mut settings);
        if let Some(scale) = self.scale.filter(|_| self.has_pitch()) {
            settings.set(Param::FreqScale, scale.index() as f64);
            let ends = settings.range(Lane::Freq).params.into_iter().zip(drawing.ends[Lane::Freq]);
            ends.for_each(|(param, value)| settings.set(param, value));
        }
        let own_rms = if self.has_pitch() { SINE_RMS } else { NOISE_RMS };
        let gain = f64::from(self.peak) * FRAC_1_SQRT_2 / own_rms;
        settings.set(Param::Gain, (2000.0 * gain.log10()).round() / 100.0);
        let left_over = gain / 10_f64.powf(settings[Param::Gain] / 20.0);
        if left_over < 0.99 {
            settings.set(Param::Amp1, left_over);
        }
        let keys = match self.recorded_key() {
            _ if self.is_drum => "on every key",
            Some(_) => "in tune with the keys",
            None => "at C4",
        };
        Preset {
            name: self.name.clone(),
            description: format!("Fitted to a recording, which it plays {keys}."),
            tags: vec!["fitted".to_owned()],
            document,
            settings,
            ..Preset::initial(Product::Instrument)
        }
    }

    /// Chooses the oscillator on which the lanes sound as the recording does.
    pub fn set_voice(&self, settings: &mut Settings) {
        let wave = if self.has_pitch() { Wave::Sine } else { Wave::Noise };
        settings.set(Param::Wave, wave.index() as f64);
        // Without it, a sine that starts at full level clicks.
        settings.set(Param::FixedPhase, 1.0);
        settings.set(Param::PitchTracking, f64::from(!self.is_drum));
    }

    /// `rest` is the value during the silence in front.
    fn envelope(
        &self,
        knots: &[Knot],
        rest: f32,
        second: f64,
        y: impl Fn(f64) -> f64,
    ) -> Option<Envelope> {
        let round = |value: f64, scale: f64| (value * scale).round() / scale + 0.0;
        let point = |seconds: f64, value: f32, bend: f32| {
            let (x, y) = (round(seconds * second, 1e6), round(y(value.into()), 1e5));
            Point::bent(x, y, round(bend.into(), 1e2))
        };
        let lead = [0.0, self.delay - FRAME / 2.0].map(|seconds| point(seconds, rest, 0.0));
        let lead = match knots.first()?.y == rest {
            _ if self.delay == 0.0 => &[],
            true => &lead[..1],
            false => &lead[..],
        };
        let own = knots.iter().map(|k| point(self.delay + k.frame as f64 * FRAME, k.y, k.bend));
        let envelope = Envelope::new(lead.iter().copied().chain(own)).ok()?;
        Some(
            envelope
                .with_stick(self.stick(knots).map(|at| at + lead.len()))
                .ok()?
                .with_restarts(true),
        )
    }

    fn stick(&self, knots: &[Knot]) -> Option<usize> {
        let end = self.sustain.as_ref()?.end;
        knots.iter().position(|knot| knot.frame == end)
    }

    /// A held key stays at the stick point, or loops from `start` to there. What the recording had
    /// drifted by there would last, so it is taken out.
    fn hold_in_tune(&self, knots: &mut [Knot], start: Option<usize>) {
        let Some(stick) = self.stick(knots) else { return };
        let held = &mut knots[start.unwrap_or(stick)..=stick];
        let mean = Knot { y: loop_mean(held), ..held[0] };
        if self.semitones(&mean).abs() < 1.0 {
            let is_ratio = self.scale == Some(FreqScale::Ratio);
            held.iter_mut()
                .for_each(|it| it.y = if is_ratio { it.y / mean.y } else { it.y - mean.y });
        }
    }

    fn semitones(&self, knot: &Knot) -> f32 {
        if self.scale == Some(FreqScale::Ratio) { 12.0 * knot.y.log2() } else { knot.y }
    }

    /// The knot from which a vibrato goes on while the key is held. It would otherwise stop at
    /// the stick point, out of tune.
    fn vibrato(&self, knots: &[Knot]) -> Option<usize> {
        let (stick, sustain) = (self.stick(knots)?, self.sustain.as_ref()?);
        let earliest = sustain.start.max(sustain.end.saturating_sub(LONGEST_LOOP));
        let first = knots.iter().position(|knot| knot.frame >= earliest)?.max(1);
        let semitones = |index: usize| self.semitones(&knots[index]);
        let distance = |index: usize| (semitones(index) - semitones(stick)).abs();
        let rises = |index: usize| knots[index].y > knots[index - 1].y;
        (first..=stick.checked_sub(LEAST_LOOP_SEGMENTS)?)
            .filter(|&start| (start..stick).all(|index| distance(index) < DEEPEST_VIBRATO))
            .filter(|&start| (start..stick).filter(|&at| rises(at) != rises(at + 1)).count() >= 3)
            .filter(|&start| rises(start) == rises(stick))
            .min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
    }
}

/// The mean over a pass through `knots`, which goes on from the last one's value. There is at least one.
fn loop_mean(knots: &[Knot]) -> f32 {
    const STEPS: u8 = 16;
    let (first, last) = (knots[0], knots[knots.len() - 1]);
    let (mut from, mut sum) = (last.y, 0.0);
    for [before, knot] in knots.array_windows() {
        let middles = (0..STEPS).map(|step| (f64::from(step) + 0.5) / f64::from(STEPS));
        let progress: f64 = middles.map(|at| Segment::Bend(knot.bend.into()).progress(at)).sum();
        let mean = from + (knot.y - from) * progress as f32 / f32::from(STEPS);
        (from, sum) = (knot.y, sum + mean * (knot.frame - before.frame) as f32);
    }
    if first.frame == last.frame { last.y } else { sum / (last.frame - first.frame) as f32 }
}
