//! The controllers and the pitch wheel of a MIDI file, each as its values over time.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use midly::Timing;
use stickpoint_engine::Event;
use stickpoint_sound::TimeUnit;

use super::open;
use crate::sequence::Message;

/// The most values that are held in memory.
const MAX_VALUES: usize = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Control {
    /// From 0 to 127.
    Controller(u8),
    /// In semitones.
    PitchWheel,
}

pub struct Clip {
    /// By control and channel: times that do not fall, and values.
    pub curves: BTreeMap<(Control, u8), Vec<[f64; 2]>>,
    pub unit: TimeUnit,
    pub length: f64,
    pub has_notes: bool,
}

/// The registered parameter that a channel has selected, and how far its wheel bends.
#[derive(Clone, Copy)]
struct Channel {
    parameter: [f64; 2],
    bend_range: f64,
}

pub fn read_controls(bytes: &[u8]) -> Result<Clip> {
    let (start, tracks, last_tick) = open(bytes)?;
    let unit = match start.timing {
        Timing::Metrical(_) => TimeUnit::Beats,
        Timing::Timecode(..) => TimeUnit::Seconds,
    };
    let time = |tick: u64| match start.timing {
        Timing::Metrical(ticks_a_beat) => tick as f64 / f64::from(ticks_a_beat.as_int()),
        Timing::Timecode(..) => start.seconds_at(tick),
    };
    let mut clip =
        Clip { curves: BTreeMap::new(), unit, length: time(last_tick), has_notes: false };
    let mut channels = [Channel { parameter: [127.0; 2], bend_range: 2.0 }; 16];
    let mut count = 0;
    for (tick, message) in tracks {
        let (control, channel, value) = match message {
            Message::Event(Event::Controller { channel, number, value }) => {
                let (state, value) =
                    (&mut channels[usize::from(channel)], f64::from(value * 127.0).round());
                match number {
                    6 if state.parameter == [0.0; 2] => state.bend_range = value,
                    98 | 99 => state.parameter = [127.0; 2],
                    100 | 101 => state.parameter[usize::from(number - 100)] = value,
                    _ => {}
                }
                // Banks, parameters and modes are no curves.
                if matches!(number, 0 | 6 | 32 | 38 | 96..=101 | 120..) {
                    continue;
                }
                (Control::Controller(number), channel, value)
            }
            Message::Event(Event::PitchBend { channel, amount }) => {
                let range = channels[usize::from(channel)].bend_range;
                (Control::PitchWheel, channel, f64::from(amount) * range)
            }
            other => {
                clip.has_notes |= matches!(other, Message::Event(Event::NoteOn { .. }));
                continue;
            }
        };
        count += 1;
        ensure!(
            count <= MAX_VALUES,
            "it has more controller values than the limit of {MAX_VALUES}"
        );
        clip.curves.entry((control, channel)).or_default().push([time(tick), value]);
    }
    // These only refine the controller 32 below them.
    for (number, channel) in
        (1..32).flat_map(|number| (0..16).map(move |channel| (number, channel)))
    {
        if clip.curves.contains_key(&(Control::Controller(number), channel)) {
            clip.curves.remove(&(Control::Controller(number + 32), channel));
        }
    }
    Ok(clip)
}
