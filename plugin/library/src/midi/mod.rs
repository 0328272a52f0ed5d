//! Standard MIDI files. They are played from their bytes, so that a dense one takes no more memory.

mod controls;
mod roll;
mod tracks;

use anyhow::{Context, Result, bail, ensure};
use midly::Format;

pub(crate) use self::controls::{Clip, Control, read_controls};
pub use self::roll::Roll;
use self::tracks::Tracks;
use crate::sequence::Sequence;
use crate::tempo_map::TempoMap;
use crate::text::MAX_BYTES;

pub fn read(bytes: &[u8]) -> Result<Sequence<'_>> {
    let (start, tracks, last_tick) = open(bytes)?;
    let mut map = start;
    for (tick, message) in tracks.clone() {
        map.follow(tick, message);
        ensure!(map.tempo.is_finite(), "the tempo at tick {tick} gives no time to a beat");
    }
    let messages =
        tracks.scan(start, |map, (tick, message)| Some((map.follow(tick, message), message)));
    Ok(Sequence::new(messages, map.seconds_at(last_tick)))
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
    let start = TempoMap::new(header.timing);
    ensure!(start.seconds_at(1).is_finite(), "its header gives 0 ticks to a beat or a frame");
    Ok((start, tracks, last_tick))
}
