//! Measurements of rendered audio, and of the curves that the canvas has painted.

use egui::{Color32, Pos2, Shape, epaint::ColorMode};
use stickpoint_sound::{Param, Product};

use crate::rig::Rig;
use crate::take::{RATE, Take, sample};

pub const C4: f64 = 261.625_565;

#[track_caller]
pub fn assert_within(actual: impl Into<f64>, expected: f64, tolerance: f64) {
    let actual = actual.into();
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected} ± {tolerance}");
}

pub fn cents(hertz: f64, reference: f64) -> f64 {
    1200.0 * (hertz / reference).log2()
}

/// The middle of each cycle in seconds, and its frequency.
pub fn cycles(audio: &[f32]) -> Vec<(f64, f64)> {
    let rising = audio.array_windows().enumerate().filter(|(_, [a, b])| *a < 0.0 && *b >= 0.0);
    let times: Vec<f64> =
        rising.map(|(at, [a, b])| (at as f64 + f64::from(a / (a - b))) / RATE).collect();
    times.array_windows().map(|[from, to]| (from.midpoint(*to), (to - from).recip())).collect()
}

/// The mean frequency between two times.
pub fn pitch(audio: &[f32], from: f64, to: f64) -> f64 {
    let cycles = cycles(&audio[sample(from)..sample(to)]);
    cycles.len() as f64 / cycles.iter().map(|(_, hertz)| hertz.recip()).sum::<f64>()
}

pub fn peak(audio: &[f32], from: f64, to: f64) -> f64 {
    audio[sample(from)..sample(to)].iter().fold(0.0, |peak, s| f64::from(s.abs()).max(peak))
}

/// The beats at which a gain rises, or else falls, through a half.
pub fn crossings(gains: &[f32], bpm: f64, rises: bool) -> Vec<f64> {
    let crosses = |[a, b]: &[f32; 2]| (*a < 0.5) == rises && (*b < 0.5) != rises;
    let found = gains.array_windows().enumerate().filter(|(_, pair)| crosses(pair));
    found.map(|(at, _)| at as f64 / RATE * bpm / 60.0).collect()
}

pub fn correlation(a: &[f32], b: &[f32]) -> f64 {
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| f64::from(a * b)).sum::<f64>();
    dot(a, b) / (dot(a, a) * dot(b, b)).sqrt()
}

impl Rig {
    /// The gain at each sample: the effect's output for an input of 1, or the instrument's as a
    /// share of what it is with a lane that does nothing.
    pub fn gains(&self, take: Take) -> Vec<f32> {
        let take = take.input(|_| 1.0);
        let audio = self.render(&take);
        if self.product == Product::Effect {
            return audio;
        }
        let settings = self.shell.settings.borrow().clone();
        self.shell.settings.borrow_mut().set(Param::Amp0, settings[Param::Amp1]);
        let full = self.render(&take);
        self.shell.settings.replace(settings);
        audio
            .iter()
            .zip(full)
            .map(|(audio, full)| if full == 0.0 { 0.0 } else { audio / full })
            .collect()
    }

    /// Lets jumps be heard as they are drawn.
    pub fn without_declick(mut self) -> Self {
        self.automate(Param::Declick, 0.0);
        self
    }

    /// The times and y of the chosen lane's painted curve.
    pub fn curve(&self) -> Vec<(f64, f64)> {
        self.painted(|width, _| width == 2.0).unwrap()
    }

    /// The same for the longest line on the canvas whose width and colour are wanted.
    pub fn painted(&self, is_wanted: impl Fn(f32, Color32) -> bool) -> Option<Vec<(f64, f64)>> {
        let canvas = self.rect("Envelope");
        let shapes = self.harness.output().shapes.iter().filter(|shape| shape.clip_rect == canvas);
        let lines = shapes.filter_map(|clipped| match &clipped.shape {
            Shape::Path(path) => match path.stroke.color {
                ColorMode::Solid(color) if is_wanted(path.stroke.width, color) => {
                    Some(&path.points)
                }
                _ => None,
            },
            _ => None,
        });
        let (origin, unit) = (self.at(0.0, 0.0), self.at(1.0, 1.0) - self.at(0.0, 0.0));
        let read = |&at: &Pos2| (at - origin) / unit;
        let line = lines.max_by_key(|points| points.len())?;
        Some(line.iter().map(read).map(|share| (share.x.into(), share.y.into())).collect())
    }

    /// Whether `text` is written anywhere.
    pub fn reads(&self, text: &str) -> bool {
        let mut shapes = self.harness.output().shapes.iter();
        shapes.any(|clipped| matches!(&clipped.shape, Shape::Text(t) if t.galley.text() == text))
    }
}

/// `gains` follows `curve` from sample `start` on, to within two samples and `tolerance`.
#[track_caller]
pub fn assert_heard(
    curve: impl IntoIterator<Item = (f64, f64)>,
    gains: &[f32],
    start: f64,
    tolerance: f64,
) {
    for (time, y) in curve {
        let at = sample(start + time);
        let near = &gains[at.saturating_sub(3)..at + 2];
        let (low, high) = near.iter().fold((f64::MAX, f64::MIN), |(low, high), &gain| {
            (low.min(gain.into()), high.max(gain.into()))
        });
        // A corner may lie between two samples. The largest step may be a jump, and does not count.
        let mut steps: Vec<f32> = near.array_windows().map(|[a, b]| (a - b).abs()).collect();
        steps.sort_by(|a, b| b.total_cmp(a));
        let tolerance = tolerance + f64::from(steps.get(1).copied().unwrap_or(0.0));
        let is_heard = (low - tolerance..=high + tolerance).contains(&y);
        assert!(is_heard, "{y} is drawn at {time} s, but {low} to {high} is heard {start} s later");
    }
}
