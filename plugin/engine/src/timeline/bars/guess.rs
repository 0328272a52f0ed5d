//! The likeliest bar, where the host tells only a part of it.

use super::{BLANK, Bar, Bars, TOLERANCE, whole};

/// The bar that has begun since `from`, if one has: on a known line, or else on a beat or an eighth.
pub fn line_between(bars: &Bars, from: f64, beat: f64, slack: f64, length: f64) -> Option<Bar> {
    let known = bars.at(beat + slack);
    if known.start > from - slack {
        return Some(Bar { length, ..known });
    }
    // With less slack, since an edit can come at any time.
    let (from, to) = (from - slack / 4.0, beat + slack / 4.0);
    let lines = [1.0, 0.5].map(|grid| known.start + ((to - known.start) / grid).floor() * grid);
    let start = lines.into_iter().find(|&line| line > from)?;
    Some(Bar { number: known.number + 1.0, start, length })
}

/// The likeliest bar at `beat`, whose meter is not the one that was known there.
pub fn estimate(bars: &Bars, beat: f64, length: f64) -> Bar {
    let (known, run) = bars.in_meter_at(beat + TOLERANCE);
    let since = match known.number - run.last_seen {
        // It has been played, so the meter has been edited.
        ..=0.0 => run.first,
        1.0 => known,
        // Far from all that has been seen, it has most likely been this one all along.
        _ => BLANK.first,
    };
    Bar { length, ..since }.at(beat + TOLERANCE)
}

/// The bar at `start`, with its likeliest number.
pub fn number_at(bars: &Bars, start: f64, length: f64) -> Bar {
    let (known, run) = bars.in_meter_at(start + TOLERANCE);
    let is_far = known.number > run.last_seen.max(-1.0) + 1.0 || known.number < 0.0;
    let counted = known.number + f64::from((start - known.start).abs() >= TOLERANCE);
    Bar { number: whole(start / length).filter(|_| is_far).unwrap_or(counted), start, length }
}

/// Moves a bar whose number is known to where one change of meter would put it, if that holds `beat`.
/// Of several such places it takes the last, since playback mostly starts on a line.
pub fn place(bars: &Bars, bar: Bar, beat: f64) -> Bar {
    let old = bars.in_meter_at(beat).1.first;
    let (unchanged, step) = (old.start_of(bar.number), bar.length - old.length);
    let since_change = ((beat - unchanged) / step.abs()).floor() * step.signum();
    let start = unchanged + since_change.clamp(0.0, (bar.number - old.number).max(0.0)) * step;
    if (start..start + bar.length).contains(&beat) { Bar { start, ..bar } } else { bar }
}
