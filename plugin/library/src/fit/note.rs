//! The one pitch by which a recorded note is known.

use std::ops::Range;

use super::pitch::Pitch;

/// The frames at the end of a sustain that tell which note is held.
const HELD: usize = 700;
/// The frames at each end that count for less and less, since a note slides in and out.
const TAPER: f32 = 300.0;
/// The octaves to each side within which a pitch is the same note, vibrato and all.
const SAME_NOTE: f32 = 1.5 / 12.0;

/// The base 2 logarithm of its hertz: the middle of the note that is held, or else of the one that
/// is heard most. A scoop, a vibrato and a wrong octave here and there do not move it.
pub fn centre(pitch: &Pitch, levels: &[f32], sustain: Option<Range<usize>>) -> Option<f32> {
    let whole = sustain.clone().unwrap_or(0..levels.len());
    let weigh = |frame: usize| {
        let (octaves, clarity) = (pitch.octaves.get(frame)?, pitch.clarity.get(frame)?);
        let from_edge = (frame + 1 - whole.start).min(whole.end - frame) as f32;
        let weight = levels.get(frame)? * (clarity * (from_edge / TAPER).min(1.0)).powi(2);
        Some((f64::from(*octaves), f64::from(weight).max(1e-15)))
    };
    let weighted = |frames: Range<usize>| Vec::from_iter(frames.filter_map(weigh));
    let held =
        sustain.map_or(whole.clone(), |it| it.start.max(it.end.saturating_sub(HELD))..it.end);
    let median = median(weighted(held))?;
    let mut near = weighted(whole.clone());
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
