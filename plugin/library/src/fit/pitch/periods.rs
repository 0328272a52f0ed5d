//! The periods at which a sound may repeat, found by correlation an octave at a time.
//!
//! Each octave has half the rate of the one above. So the work is linear in the length, and the
//! window grows with the period, as a kick that falls through three octaves needs.

use std::ops::RangeInclusive;

use super::candidate::{Candidate, HOP, LEAST_CLARITY};
use super::crossings;
use crate::fit::signal::{Signal, dot, hann};

const LOWEST_HERTZ: f64 = 26.0;
/// The top octave needs this rate for the highest notes.
const LEAST_RATE: f64 = 32_000.0;
/// The periods of an octave, in its own samples. The top one also takes the shorter ones.
const LAGS: RangeInclusive<usize> = 16..=32;
const SHORTEST_LAG: usize = 5;
/// In a shorter window, in seconds, the ring of a vowel's formant passes for a note.
const LEAST_WINDOW: f64 = 0.016;
/// A period that is not this much clearer than a shorter one is likely a multiple of that.
const RIVAL: f32 = 0.06;
/// With less of the power in its first harmonics, a period is only what a bell's partials share.
const HOLLOW: f32 = 0.01;

/// The candidates at each hop.
pub fn candidates(signal: &Signal) -> Vec<Vec<Candidate>> {
    let mut found = vec![Vec::new(); (signal.seconds() / HOP) as usize + 1];
    let mut signal = signal.clone();
    while signal.rate < LEAST_RATE {
        signal = signal.at_twice_the_rate();
    }
    let (mut whole_power, mut shortest) = (squares(&signal.samples), SHORTEST_LAG);
    // Below a quarter of the rate, peaks are wide enough to be placed between two lags.
    let mut band = signal.low_half();
    while band.rate / shortest as f64 > LOWEST_HERTZ {
        crossings::add(&band, &whole_power, &mut found);
        let lower = band.every_second().low_half();
        let octave = Octave {
            window: hann(((LEAST_WINDOW * band.rate) as usize).max(2 * LAGS.end())),
            power: squares(&band.samples),
            low_power: lower.samples.iter().flat_map(|sample| [sample * sample; 2]).collect(),
            band,
            whole_power,
            shortest,
        };
        for (hop, found) in found.iter_mut().enumerate() {
            octave.search(hop as f64 * HOP, found);
        }
        whole_power = octave.whole_power.chunks(2).map(|x| x.iter().sum::<f32>() / 2.0).collect();
        (band, shortest) = (lower, *LAGS.start());
    }
    found
}

struct Octave {
    band: Signal,
    power: Vec<f32>,
    /// That of the first two to four harmonics.
    low_power: Vec<f32>,
    /// That of the unfiltered sound, at this octave's rate.
    whole_power: Vec<f32>,
    window: Vec<f32>,
    shortest: usize,
}

impl Octave {
    fn search(&self, time: f64, found: &mut Vec<Candidate>) {
        let Some((start, window)) = self.window_at(time) else { return };
        let (samples, power) = (&self.band.samples[start..], &self.power[start..]);
        let windowed: Vec<f32> = window.iter().zip(samples).map(|(a, b)| a * b).collect();
        let energy = dot(window, power);
        let share = (energy / dot(window, &self.whole_power[start..])).min(1.0);
        if energy == 0.0 || share < 1e-3 {
            return;
        }
        let correlation: [f32; *LAGS.end() + 2] = std::array::from_fn(|lag| {
            dot(&windowed, &samples[lag..]) / (energy.sqrt() * dot(window, &power[lag..]).sqrt())
        });
        let low_share = dot(window, &self.low_power[start..]) / energy * share;
        let hollowness = (1.0 - low_share / HOLLOW).max(0.0);
        let mut best_shorter = 0.0_f32;
        for lag in SHORTEST_LAG..=*LAGS.end() {
            let [before, at, after] = [lag - 1, lag, lag + 1].map(|lag| correlation[lag]);
            if at > before && at >= after {
                let offset = 0.5 * (after - before) / (2.0 * at - before - after);
                let height = (at + 0.25 * (after - before) * offset).min(1.0);
                // As in YIN: what is alike at every shorter lag too is only slow, not periodic.
                let usual = (correlation[..lag].iter().sum::<f32>() / lag as f32).max(0.0);
                let clarity = (height - usual) / (1.0 - usual);
                let hertz = self.band.rate as f32 / (lag as f32 + offset);
                if lag >= self.shortest
                    && clarity > LEAST_CLARITY
                    && f64::from(hertz) > LOWEST_HERTZ
                {
                    let doubt =
                        (best_shorter - clarity + RIVAL).clamp(0.0, RIVAL) * 2.0 + hollowness / 2.0;
                    found.push(Candidate {
                        octaves: hertz.log2(),
                        clarity: clarity - doubt,
                        share,
                    });
                }
                best_shorter = best_shorter.max(clarity);
            }
        }
    }

    /// Where the window for `time` starts, and its part within the sound: half of it, if possible.
    fn window_at(&self, time: f64) -> Option<(usize, &[f32])> {
        let length = self.window.len() as isize;
        let end = self.band.samples.len().checked_sub(LAGS.end() + 1)? as isize;
        let usual_lag = (LAGS.start() + LAGS.end()) as isize / 2;
        let middle = ((time * self.band.rate) as isize - usual_lag / 2).clamp(0, end);
        let start = middle - length / 2;
        let part = (-start).max(0) as usize..(end - start).min(length) as usize;
        (part.len() >= *LAGS.start()).then(|| (start.max(0) as usize, &self.window[part]))
    }
}

fn squares(samples: &[f32]) -> Vec<f32> {
    samples.iter().map(|sample| sample * sample).collect()
}
