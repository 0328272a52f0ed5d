//! Standard MIDI files. They are played from their bytes, so that a dense one takes no more memory.

mod controls;
mod recording;
mod roll;
mod tracks;

use anyhow::{Context, Result, bail, ensure};
use midly::{Format, Timing};

pub(crate) use self::controls::{Clip, Control, read_controls};
pub(crate) use self::recording::Recording;
pub use self::roll::Roll;
use self::tracks::Tracks;
use crate::song::{Cue, Song};
use crate::text::MAX_BYTES;

/// Beats a minute until the file says otherwise.
const STANDARD_TEMPO: f64 = 120.0;

pub fn read(bytes: &[u8]) -> Result<Song<'_>> {
    let (start, tracks, last_tick) = open(bytes)?;
    let mut map = start;
    for (tick, cue) in tracks.clone() {
        map.follow(tick, cue);
        ensure!(map.tempo.is_finite(), "the tempo at tick {tick} gives no time to a beat");
    }
    let cues = tracks.scan(start, |map, (tick, cue)| Some((map.follow(tick, cue), cue)));
    Ok(Song::new(cues, map.seconds_at(last_tick)))
}

/// The tempo map at the start, the tracks, and the last tick.
fn open(bytes: &[u8]) -> Result<(TempoMap, Tracks<'_>, u64)> {
    ensure!(bytes.len() <= MAX_BYTES, "it is larger than the limit of {} MiB", MAX_BYTES >> 20);
    // `midly` overflows on this one frame rate.
    let is_impossible = |header: &[u8]| header.starts_with(b"MThd") && header.ends_with(&[0x80]);
    ensure!(!bytes.windows(13).any(is_impossible), "its header gives 128 frames to a second");
    let (header, tracks) = midly::parse(bytes).context("it is not a MIDI file")?;
    if header.format == Format::Sequential {
        bail!("it is of type 2, which holds separate songs: save it as type 0 or 1");
    }
    let (tracks, last_tick) = Tracks::check(tracks)?;
    let start = TempoMap { timing: header.timing, tempo: STANDARD_TEMPO, tick: 0, seconds: 0.0 };
    ensure!(start.seconds_at(1).is_finite(), "its header gives 0 ticks to a beat or a frame");
    Ok((start, tracks, last_tick))
}

/// The latest change of tempo.
#[derive(Clone, Copy)]
struct TempoMap {
    timing: Timing,
    tempo: f64,
    tick: u64,
    seconds: f64,
}

impl TempoMap {
    /// Takes the next cue, and returns its time in seconds.
    fn follow(&mut self, tick: u64, cue: Cue) -> f64 {
        let seconds = self.seconds_at(tick);
        if let Cue::Tempo(tempo) = cue {
            *self = Self { tempo, tick, seconds, ..*self };
        }
        seconds
    }

    fn seconds_at(&self, tick: u64) -> f64 {
        self.seconds + (tick - self.tick) as f64 / self.ticks_a_second()
    }

    fn tick_at(&self, seconds: f64) -> u64 {
        self.tick + ((seconds - self.seconds) * self.ticks_a_second()).round() as u64
    }

    fn ticks_a_second(&self) -> f64 {
        match self.timing {
            Timing::Metrical(ticks_a_beat) => f64::from(ticks_a_beat.as_int()) * self.tempo / 60.0,
            Timing::Timecode(rate, ticks_a_frame) => {
                f64::from(rate.as_f32()) * f64::from(ticks_a_frame)
            }
        }
    }
}
