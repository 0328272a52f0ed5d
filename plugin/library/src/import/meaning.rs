//! The lane and the unit of some values, by their heading or name and then by their numbers.

use stickpoint_sound::Lane;

use super::entry::{Entry, ValueUnit};
use super::heading::{FREQUENCY, Heading, KEYS};
use super::number::Unit;
use super::pitch::{frames_of, is_dense, is_track};
use super::scale::{HIGHEST_PITCH, LOWEST_TONE, in_terms_of};

/// For an envelope whose `name`, such as `pitchEnv`, is no lane's id but has a word for one.
pub fn describe_by_name(entry: &mut Entry, name: &str) {
    let heading = Heading::new(name);
    if entry.lane.is_none() && entry.envelope.is_ok() && heading.lane().is_some() {
        describe(entry, &heading, heading.value_unit(), name);
    }
}

/// Gives `entry` its lane and its unit, and a note if that is a guess. `label` names its column.
pub fn describe(entry: &mut Entry, heading: &Heading, unit: Unit, label: &str) {
    entry.unit = unit.value();
    entry.lane = match (heading.lane(), unit.lane()) {
        (Some(Lane::Amp), Some(lane)) => Some(lane),
        // In a file that is named after a lane, "level" and hertz are that lane's.
        (Some(Lane::Amp), None) if entry.lane.is_some() => entry.lane,
        (None | Some(Lane::Freq), _) if entry.lane == Some(Lane::Filter) => entry.lane,
        (headed, lane) => headed.or(lane).or(entry.lane),
    };
    let frames = frames_of(entry);
    // Under a heading, a few values of either sign are more likely cents.
    let is_tracked = (entry.lane.is_none() || is_dense(&frames)) && is_track(&frames);
    let guess = guess(entry, heading, unit, is_tracked);
    if let (ValueUnit::Plain, Some((unit, meaning))) = (entry.unit, guess) {
        (entry.unit, entry.lane) = (unit, entry.lane.or(Some(Lane::Freq)));
        entry.notes.push(format!("{label} is read as {meaning}"));
    }
    if entry.unit == ValueUnit::Hertz && entry.span()[1] > HIGHEST_PITCH && !is_tracked {
        entry.lane = Some(Lane::Filter);
    }
}

/// The same for a table's column, whose user can also be told how to have it read otherwise.
pub fn describe_column(mut entry: Entry, heading: &Heading, unit: Unit, label: &str) -> Entry {
    let (told, has_lane) = (entry.notes.len(), entry.lane.or(heading.lane()).is_some());
    describe(&mut entry, heading, unit, label);
    let other = match (entry.notes.len() > told, entry.lane) {
        _ if entry.is_pitch() && (heading.mentions(FREQUENCY) || heading.mentions(KEYS)) => {
            return entry.without_rests();
        }
        (true, Some(Lane::Freq)) if has_lane => {
            "for another unit, head the column Hz, MIDI note, semitones, cents or pitch ratio"
        }
        (true, Some(Lane::Freq)) if entry.span()[1] <= 127.0 => {
            "for keys, head the columns time and MIDI note; for levels, choose the amp lane"
        }
        (true, Some(Lane::Freq)) => "for levels, choose the amp lane",
        (false, None) if in_terms_of(Lane::Freq, &entry).0.unit == ValueUnit::Hertz => {
            &format!("{label} is read as levels: for hertz, choose the freq lane")
        }
        (false, None) if is_dense(&frames_of(&entry)) && entry.ys().any(|y| y.abs() > 127.0) => {
            &format!("{label} is read as levels: for a pitch, head the columns time and Hz")
        }
        _ => return entry.without_rests(),
    };
    entry.notes.push(other.to_owned());
    entry.without_rests()
}

fn guess(
    entry: &Entry,
    heading: &Heading,
    unit: Unit,
    is_tracked: bool,
) -> Option<(ValueUnit, &'static str)> {
    const HERTZ: (ValueUnit, &str) = (ValueUnit::Hertz, "hertz");
    let [low, high] = entry.span();
    let lowest_tone = entry.ys().filter(|&y| y > 0.0).fold(high, f64::min);
    let is_whole = entry.ys().all(|y| y.fract() == 0.0);
    let is_frequency = heading.mentions(FREQUENCY);
    let is_hertz = is_frequency && high >= LOWEST_TONE || entry.is_audible() && high > 127.0;
    // A fall from 24 to 0 is an interval, and no key with a rest after it.
    let is_tune = entry.is_audible() && (low > 0.0 || high > 48.0);
    let is_share = low >= 0.0 && high <= 1.0;
    let settles_on_1 = (is_frequency || high <= 2.0) && low > 0.0 && entry.ys().last() == Some(1.0);
    Some(match entry.lane {
        // Measured, and within what a voice or an instrument spans.
        None if is_hertz && !is_whole && high <= HIGHEST_PITCH.min(16.0 * lowest_tone) => HERTZ,
        None if is_tracked => HERTZ,
        Some(Lane::Freq | Lane::Filter) if is_hertz => HERTZ,
        Some(Lane::Freq) if is_tracked && !is_tune => HERTZ,
        Some(Lane::Fm) if high > 1.0 => (ValueUnit::Index, "the index"),
        Some(Lane::Pan) if is_share && unit != Unit::Percent => {
            (ValueUnit::Plain, "0 for left and 1 for right")
        }
        Some(Lane::Pan) if low >= -1.0 && high <= 1.0 => {
            (ValueUnit::Pan, "-1 for left and 1 for right")
        }
        // The name of the file says less than a heading.
        Some(Lane::Freq) if heading.lane().is_none() => return None,
        Some(Lane::Freq) => {
            if heading.mentions("ratio") || settles_on_1 || is_frequency && low >= 0.0 && !is_share
            {
                (ValueUnit::Ratio, "multiples of the note's pitch")
            } else if is_share {
                (ValueUnit::Plain, "shares of the freq lane's range")
            } else if is_tune && (is_whole || lowest_tone < 70.0 || heading.mentions(KEYS)) {
                (ValueUnit::Keys, "MIDI keys")
            } else if is_tune {
                HERTZ
            } else if high.max(-low) > 48.0 {
                (ValueUnit::Cents, "cents")
            } else {
                (ValueUnit::Semitones, "semitones")
            }
        }
        _ => return None,
    })
}
