//! A sound's pitch over time.

mod candidate;
mod crossings;
mod partial;
mod path;
mod periods;
mod refine;

use self::candidate::{Candidate, HOP};
use super::level;
use super::signal::{FRAME, Signal, average, between, dot};

/// A sound repeats if its mean clarity, counted by loudness, is at least this.
const CLEAR: f32 = 0.62;
/// A real drum has several modes, and still a pitch. It is low, with little power above.
const CLEAR_FOR_A_DRUM: f32 = 0.4;
const DRUM_HERTZ: f32 = 150.0;
const DRUM_SHARE: f32 = 0.8;

/// The share of the power below which a fundamental is absent, and the clarity of true harmonics.
const ABSENT: f32 = 0.015;
const HARMONIC: f32 = 0.88;

/// Below this share of the peak level (-36 dB), a pitch is more likely the room's.
const QUIET: f32 = 0.016;

/// A value for each frame.
pub struct Pitch {
    /// The base 2 logarithm of the hertz. It bridges the stretches that have no pitch.
    pub octaves: Vec<f32>,
    /// How clear the pitch is, from 0 to 1.
    pub clarity: Vec<f32>,
    /// Nothing sounds at it, and the partials are only roughly its multiples.
    is_doubtful: bool,
}

/// `None` for noise.
pub fn measure(signal: &Signal) -> Option<Pitch> {
    let levels = level::measure(signal, &[]);
    let strongest_partial = || {
        let everywhere = |value: f32| vec![value; levels.len()];
        let octaves = everywhere(partial::strongest(signal)?);
        Some(Pitch { octaves, clarity: everywhere(1.0), is_doubtful: false })
    };
    match follow(signal, &levels) {
        Some(pitch) if !pitch.is_doubtful => Some(pitch),
        doubtful => strongest_partial().or(doubtful),
    }
}

fn follow(signal: &Signal, levels: &[f32]) -> Option<Pitch> {
    let peak = levels.iter().copied().fold(0.0, f32::max);
    let loudness = |hop: usize| between(levels, hop as f64 * HOP / FRAME) / peak;
    let path = path::choose(periods::candidates(signal), |hop| (loudness(hop) * 10.0).min(1.0));

    let merit = |chosen: Candidate| {
        let is_drum = chosen.octaves.exp2() < DRUM_HERTZ && chosen.share > DRUM_SHARE;
        let needed = if is_drum { CLEAR_FOR_A_DRUM } else { CLEAR };
        // A clear hum under loud noise does not make that a note.
        chosen.clarity * chosen.share.powf(0.1) / needed
    };
    let heard = |hop: usize| loudness(hop) * path[hop].map_or(0.0, merit);
    if (0..path.len()).map(heard).sum::<f32>() < (0..path.len()).map(loudness).sum::<f32>() {
        return None;
    }
    let frames = |hops: Vec<f32>| -> Vec<f32> {
        (0..levels.len()).map(|frame| between(&hops, frame as f64 * FRAME / HOP)).collect()
    };
    let mut octaves = frames(bridge(path.iter().map(|chosen| Some(chosen.as_ref()?.octaves)))?);
    let periods: Vec<f32> = octaves.iter().map(|octaves| (-octaves).exp2()).collect();
    average(&mut octaves, |frame| periods[frame] / FRAME as f32);
    let shares = refine::refine(signal, levels, &mut octaves);
    let loud = octaves.iter().zip(levels).map(|(&at, &level)| (level > peak * QUIET).then_some(at));
    let clarity = frames(path.iter().map(|chosen| chosen.map_or(0.0, |c| c.clarity)).collect());
    let mean = |values: &[f32]| dot(values, levels) / levels.iter().sum::<f32>();
    let is_doubtful = mean(&shares) < ABSENT && mean(&clarity) < HARMONIC;
    let best = |(clarity, share): (f32, f32)| clarity.max(refine::trust(share));
    let clarity = clarity.into_iter().zip(shares).map(best).collect();
    Some(Pitch { octaves: bridge(loud)?, clarity, is_doubtful })
}

/// Fills the gaps in `values` by straight lines, which are level at the ends.
fn bridge(values: impl ExactSizeIterator<Item = Option<f32>>) -> Option<Vec<f32>> {
    let length = values.len();
    let known: Vec<(usize, f32)> =
        values.enumerate().filter_map(|(at, y)| Some((at, y?))).collect();
    let (&(first, start), &(_, end)) = known.first().zip(known.last())?;
    let mut filled = vec![start; first + 1];
    for &[(from, before), (to, after)] in known.array_windows() {
        let slope = (after - before) / (to - from) as f32;
        filled.extend((1..=to - from).map(|steps| before + slope * steps as f32));
    }
    filled.resize(length, end);
    Some(filled)
}
