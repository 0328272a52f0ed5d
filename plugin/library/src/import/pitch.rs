//! Tells a pitch tracker's frames from levels, and leaves out those that have no pitch.

use std::ops::RangeInclusive;

use envelope_core::{Envelope, Point};
use stickpoint_sound::Lane;

use super::entry::{Entry, ValueUnit};
use super::number::median;
use super::scale::{HIGHEST_PITCH, LOWEST_TONE};

/// The hertz of what is sung or played.
pub const TONES: RangeInclusive<f64> = LOWEST_TONE..=HIGHEST_PITCH;

/// In hertz, just below a five-string bass.
const LOWEST_BASS: f64 = 30.0;

/// The most seconds between a tracker's frames. A rest no longer than this is bridged.
const LONGEST_HOP: f64 = 0.0501;

/// A little more than a whole tone.
const GLIDE: f64 = 0.13;

/// Times and values.
pub type Frames = [[f64; 2]];

pub fn frames_of(entry: &Entry) -> Vec<[f64; 2]> {
    entry.envelope.iter().flat_map(Envelope::points).map(|point| [point.x, point.y]).collect()
}

/// Whether they follow each other evenly, and are close or many.
pub fn is_dense(frames: &Frames) -> bool {
    let hops = || frames.windows(2).map(|pair| pair[1][0] - pair[0][0]);
    let hop = median(hops());
    let is_even = share(hops().map(|own| (own - hop).abs() <= 0.25 * hop)) >= 0.6;
    hop > 0.0 && is_even && (hop <= LONGEST_HOP || frames.len() >= 100)
}

/// Whether the values are hertz from a tracker, which writes 0 or less where it finds no pitch.
///
/// A pitch starts and stops at its full height, where a level passes through the small values.
pub fn is_track(frames: &Frames) -> bool {
    let (is_dense, mut frames) = (is_dense(frames), frames.to_vec());
    // A guess far too low, just before a tone, is no pitch either.
    for at in (1..frames.len()).filter(|_| is_dense) {
        if frames[at - 1][1] < LOWEST_TONE.min(frames[at][1] / 16.0) {
            frames[at - 1][1] = 0.0;
        }
    }
    let values = || frames.iter().map(|frame| frame[1]);
    let voiced = || values().filter(|&y| y > 0.0);
    let pairs = || frames.windows(2).map(|pair| [pair[0][1], pair[1][1]]);
    let [low, high] = [f64::min, f64::max].map(|pick| voiced().reduce(pick).unwrap_or(0.0));
    let has_rests = values().any(|y| y <= 0.0);
    let edges = pairs().filter(|[a, b]| (*a > 0.0) != (*b > 0.0)).map(|[a, b]| a.max(b));
    let glides = pairs().filter(|[a, b]| a.min(*b) > 0.0).map(|[a, b]| (a / b).ln().abs() < GLIDE);
    let is_traced = is_dense && share(glides) >= 0.5;
    // In noise, a tracker may guess far too high for a moment.
    let leaps = |high: f64, low: f64| low > 0.0 && high > HIGHEST_PITCH.max(8.0 * low);
    let has_spikes = pairs().any(|[a, b]| leaps(a, b)) && pairs().any(|[a, b]| leaps(b, a));
    let stays_up = share(voiced().map(|y| y >= LOWEST_BASS)) >= 0.97;
    let is_tonal = share(voiced().map(|y| TONES.contains(&y))) >= 0.7
        && match has_rests {
            _ if has_spikes && is_traced => true,
            true => stays_up && median(edges) >= median(voiced()) / 2.5,
            false => stays_up && high <= HIGHEST_PITCH,
        };
    // Percentages, MIDI's values and bytes reach their full scale.
    let is_full_scale = [100.0, 127.0, 255.0, 1000.0, 1023.0, 4095.0].contains(&high);
    is_tonal
        && if voiced().all(|y| y.fract() == 0.0) {
            is_traced && high > 127.0 && !is_full_scale && voiced().any(|y| y % 50.0 != 0.0)
        } else if high > 127.0 {
            is_traced && !is_full_scale || low >= LOWEST_TONE && high <= 16.0 * low
        } else {
            is_traced && (has_rests || low > 65.0 && high > 100.0) && !is_full_scale
        }
}

impl Entry {
    pub(super) fn is_pitch(&self) -> bool {
        self.lane == Some(Lane::Freq) && matches!(self.unit, ValueUnit::Hertz | ValueUnit::Keys)
    }

    /// Leaves out the frames of a pitch that have none. Through a rest the pitch before it holds.
    pub(super) fn without_rests(self) -> Self {
        let frames = frames_of(&self);
        // In noise, trackers also write what nobody could sing.
        let is_tracked = self.unit == ValueUnit::Hertz && is_track(&frames);
        let is_voiced = |y: f64| if is_tracked { TONES.contains(&y) } else { y > 0.0 };
        let rests = self.ys().filter(|&y| !is_voiced(y)).count();
        let first = self.ys().find(|&y| is_voiced(y)).filter(|_| rests > 0 && self.is_pitch());
        let (Ok(envelope), Some(mut held)) = (&self.envelope, first) else { return self };
        let (mut points, mut start) = (Vec::new(), 0_usize);
        for run in envelope.points().chunk_by(|a, b| is_voiced(a.y) == is_voiced(b.y)) {
            let time = |index: usize| frames[index.min(frames.len() - 1)][0];
            let end = start + run.len();
            if is_voiced(run[0].y) {
                points.extend(run);
                held = run[run.len() - 1].y;
            } else if time(end) - time(start.saturating_sub(1)) > LONGEST_HOP {
                let is_needed =
                    |at: usize| at == 0 || at + 1 == end || time(at + 1) - time(at) > LONGEST_HOP;
                let needed = (start..).zip(run).filter(|(at, _)| is_needed(*at));
                points.extend(needed.map(|(_, point)| Point { y: held, ..*point }));
            }
            start = end;
        }
        let mut notes = self.notes.clone();
        notes.push(format!("what has no pitch is left out: {rests} of {} rows", frames.len()));
        let envelope = Envelope::new(points).map_err(|error| error.to_string());
        let as_written = Some(Box::new(Self { notes: Vec::new(), ..self.clone() }));
        Self { envelope, notes, as_written, ..self }
    }
}

/// How many are true, from 0 to 1. Of none, all are.
fn share(cases: impl Iterator<Item = bool>) -> f64 {
    let (all, hits) = cases.fold((0.0, 0.0), |(all, hits), hit| (all + 1.0, hits + f64::from(hit)));
    if all == 0.0 { 1.0 } else { hits / all }
}
