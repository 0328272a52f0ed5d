//! Standard MIDI files.

use anyhow::{Context, Result, bail, ensure};
use midly::{Format, MetaMessage, MidiMessage, Timing, TrackEventKind};
use stickpoint_engine::{Event, Note};

use super::song::{Cue, Song, share};
use crate::text::MAX_BYTES;

/// Beats a minute until the file says otherwise.
const STANDARD_TEMPO: f64 = 120.0;

pub fn read(bytes: &[u8]) -> Result<Song> {
    ensure!(bytes.len() <= MAX_BYTES, "it is larger than the limit of {} MiB", MAX_BYTES >> 20);
    // `midly` overflows on this one frame rate.
    let is_impossible = |header: &[u8]| header.starts_with(b"MThd") && header.ends_with(&[0x80]);
    ensure!(!bytes.windows(13).any(is_impossible), "its header gives 128 frames to a second");
    let (header, mut tracks) = midly::parse(bytes).context("it is not a MIDI file")?;
    if header.format == Format::Sequential {
        bail!("it is of type 2, which holds separate songs: save it as type 0 or 1");
    }
    let (mut timed, mut last_tick) = (Vec::<(u64, Cue)>::new(), 0);
    // Only as many as the header announces, since some programs pad the file.
    for number in 1..=tracks.size_hint().0 {
        let damaged = || format!("track {number} is damaged or cut off");
        let mut tick = 0;
        for event in tracks.next().with_context(damaged)?.with_context(damaged)? {
            let event = event.with_context(|| format!("{} after tick {tick}", damaged()))?;
            tick += u64::from(event.delta.as_int());
            timed.extend(cue(event.kind).map(|cue| (tick, cue)));
        }
        last_tick = last_tick.max(tick);
    }
    timed.sort_by_key(|&(tick, _)| tick);

    let mut map = TempoMap { timing: header.timing, tempo: STANDARD_TEMPO, tick: 0, seconds: 0.0 };
    ensure!(map.seconds_at(1).is_finite(), "its header gives 0 ticks to a beat or a frame");
    let mut cues = Vec::with_capacity(timed.len());
    for (tick, cue) in timed {
        let seconds = map.seconds_at(tick);
        if let Cue::Tempo(tempo) = cue {
            ensure!(tempo.is_finite(), "the tempo at tick {tick} gives no time to a beat");
            map = TempoMap { tempo, tick, seconds, ..map };
        }
        cues.push((seconds, cue));
    }
    Ok(Song::new(cues, map.seconds_at(last_tick)))
}

/// The latest change of tempo.
struct TempoMap {
    timing: Timing,
    tempo: f64,
    tick: u64,
    seconds: f64,
}

impl TempoMap {
    fn seconds_at(&self, tick: u64) -> f64 {
        let ticks_a_second = match self.timing {
            Timing::Metrical(ticks_a_beat) => f64::from(ticks_a_beat.as_int()) * self.tempo / 60.0,
            Timing::Timecode(rate, ticks_a_frame) => {
                f64::from(rate.as_f32()) * f64::from(ticks_a_frame)
            }
        };
        self.seconds + (tick - self.tick) as f64 / ticks_a_second
    }
}

fn cue(kind: TrackEventKind) -> Option<Cue> {
    match kind {
        TrackEventKind::Midi { channel, message } => {
            event(channel.as_int(), message).map(Cue::Event)
        }
        TrackEventKind::Meta(MetaMessage::Tempo(microseconds)) => {
            Some(Cue::Tempo(60e6 / f64::from(microseconds.as_int())))
        }
        TrackEventKind::Meta(MetaMessage::TimeSignature(count, power_of_two, ..)) => {
            Some(Cue::BeatsPerBar(4.0 * f64::from(count) / f64::from(power_of_two).exp2()))
        }
        _ => None,
    }
}

fn event(channel: u8, message: MidiMessage) -> Option<Event> {
    Some(match message {
        MidiMessage::NoteOn { key, vel } if vel > 0 => {
            Event::NoteOn { note: Note::midi(channel, key.as_int()), velocity: share(vel.as_int()) }
        }
        MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
            Event::NoteOff { note: Note::midi(channel, key.as_int()) }
        }
        MidiMessage::Controller { controller, value } => {
            Event::Controller { channel, number: controller.as_int(), value: share(value.as_int()) }
        }
        MidiMessage::PitchBend { bend } => Event::pitch_wheel(channel, bend.0.as_int()),
        _ => return None,
    })
}
