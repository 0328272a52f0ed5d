//! The one pitch by which a recorded note is known.

use std::ops::Range;

use super::pitch::Pitch;

/// The frames at the end of a sustain that tell which note is held.
const HELD: usize = 700;
/// The octaves to each side within which a pitch is the same note, vibrato and all.
const SAME_NOTE: f32 = 1.5 / 12.0;

/// The base 2 logarithm of its hertz: the middle of the note that is held, or else of the one that
/// is heard most. A scoop, a vibrato and a wrong octave here and there do not move it.
pub fn centre(pitch: &Pitch, levels: &[f32], sustain: Option<Range<usize>>) -> Option<f32> {
    let weighted = |frames: Range<usize>| {
        let all = pitch.octaves.iter().zip(&pitch.clarity).zip(levels);
        let weigh = |((&octaves, &clarity), &level): ((&f32, &f32), &f32)| {
            (f64::from(octaves), f64::from(level * clarity * clarity).max(1e-9))
        };
        Vec::from_iter(all.take(frames.end).skip(frames.start).map(weigh))
    };
    let whole = sustain.clone().unwrap_or(0..levels.len());
    let held =
        sustain.map_or(whole.clone(), |it| it.start.max(it.end.saturating_sub(HELD))..it.end);
    let median = median(weighted(held))?;
    let mut near = weighted(whole);
    near.retain(|(octaves, _)| (octaves - median).abs() < SAME_NOTE.into());
    let sum: f64 = near.iter().map(|(octaves, weight)| octaves * weight).sum();
    Some((sum / total_weight(&near)) as f32)
}

fn median(mut weighted: Vec<(f64, f64)>) -> Option<f64> {
    weighted.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = total_weight(&weighted) / 2.0;
    let middle = weighted.into_iter().find(|(_, weight)| {
        left -= weight;
        left <= 0.0
    });
    middle.map(|(value, _)| value)
}

fn total_weight(weighted: &[(f64, f64)]) -> f64 {
    weighted.iter().map(|(_, weight)| weight).sum()
}
