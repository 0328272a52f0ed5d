//! Where a sound holds its level, as a blown, bowed or sung note does.

use std::ops::Range;

use super::signal::{FRAME, average};

/// The least seconds of a sustain, and its least share of the time for which the sound is heard.
const LEAST_SECONDS: f64 = 0.35;
const LEAST_SHARE: f64 = 0.3;
/// Frames between the starts that are tried, and the frames over which a vibrato evens out.
const STEP: usize = 10;
const EVEN: f32 = 150.0;
/// Decibels within which the evened level stays, and by which the level may stray from that.
const BAND: f32 = 7.0;
const STRAY: f32 = 6.0;
/// Decibels below the peak of what is still heard.
const HEARD: f32 = -30.0;
/// The decibels a second that a sustain may lose above and below `LOUD`, and the most decibels
/// from its first half to its second.
const LOUD: f32 = -9.0;
const LOUD_FALL: f32 = 2.0;
const QUIET_FALL: f32 = 0.4;
const MOST_FALL: f32 = 0.8;

/// The frames of the longest sustain, whose end is a frame too. `levels` peak at 1.
pub fn find(levels: &[f32]) -> Option<Range<usize>> {
    let decibels = |width: f32| {
        let mut levels = levels.to_vec();
        average(&mut levels, |_| width);
        Vec::from_iter(levels.iter().step_by(STEP).map(|level| 20.0 * level.max(1e-6).log10()))
    };
    let (fine, even) = (decibels(2.0 * STEP as f32), decibels(EVEN));
    let heard = fine.iter().filter(|&&level| level > HEARD).count() as f64;
    let least = (LEAST_SECONDS / FRAME / STEP as f64).max(heard * LEAST_SHARE) as usize;
    let stretch = |start: usize| {
        let (mut low, mut high) = (even[start], even[start]);
        let stays = |&step: &usize| {
            (low, high) = (low.min(even[step]), high.max(even[step]));
            high - low < BAND && (fine[step] - even[step]).abs() < STRAY && low > HEARD
        };
        let end = start + (start..even.len()).take_while(stays).count();
        // The release has begun where the level last was what it usually is.
        let usual = even[start..end].iter().sum::<f32>() / (end - start) as f32;
        let is_held = |step: &usize| fine[*step] > usual - 1.0;
        let held = start..(start..end).rfind(is_held)?;
        (held.len() >= least && is_level(&fine[held.clone()], usual)).then_some(held)
    };
    let starts = (0..even.len()).step_by((least / 8).max(1));
    let longest = starts.filter_map(stretch).max_by_key(Range::len)?;
    Some(longest.start * STEP..longest.end * STEP)
}

/// Whether `decibels` do not decay. A struck note's tail decays slowly, so the quieter they are,
/// the more level they must be.
fn is_level(decibels: &[f32], usual: f32) -> bool {
    let (early, late) = decibels.split_at(decibels.len() / 2);
    let median =
        |half: &[f32]| *half.to_vec().select_nth_unstable_by(half.len() / 2, f32::total_cmp).1;
    let fall = median(early) - median(late);
    let seconds = (early.len() * STEP) as f32 * FRAME as f32;
    fall < (seconds * if usual > LOUD { LOUD_FALL } else { QUIET_FALL }).min(MOST_FALL)
}
