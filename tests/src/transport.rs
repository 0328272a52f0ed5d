//! The song's position and tempo.

use clack_host::events::event_types::{TransportEvent, TransportFlags};
use clack_host::events::{EventFlags, EventHeader};
use clack_host::utils::{BeatTime, SecondsTime};

const BEATS_PER_BAR: u16 = 4;

/// What the host tells of a song in 4/4. `None` is what it does not tell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transport {
    pub is_playing: bool,
    /// Beats a minute.
    pub tempo: Option<f64>,
    /// Quarter notes since the song's start.
    pub beats: Option<f64>,
    /// The beats between which the song loops. It is only told; the caller makes the jump.
    pub loop_range: Option<(f64, f64)>,
}

impl Transport {
    pub const fn playing(tempo: f64, beats: f64) -> Self {
        Self { is_playing: true, tempo: Some(tempo), beats: Some(beats), loop_range: None }
    }

    pub const fn stopped(tempo: f64) -> Self {
        Self { is_playing: false, ..Self::playing(tempo, 0.0) }
    }

    /// Where the song is `seconds` later.
    pub fn after(self, seconds: f64) -> Self {
        let tempo = self.tempo.filter(|_| self.is_playing).unwrap_or(0.0);
        Self { beats: self.beats.map(|beats| beats + seconds * tempo / 60.0), ..self }
    }

    pub(crate) fn to_clap(self, frame: u32) -> TransportEvent {
        let mut flags = TransportFlags::HAS_TIME_SIGNATURE;
        flags.set(TransportFlags::IS_PLAYING, self.is_playing);
        flags.set(TransportFlags::HAS_TEMPO, self.tempo.is_some());
        flags.set(TransportFlags::HAS_BEATS_TIMELINE, self.beats.is_some());
        flags.set(TransportFlags::IS_LOOP_ACTIVE, self.loop_range.is_some());
        let (loop_start, loop_end) = self.loop_range.unwrap_or_default();
        let beats = self.beats.unwrap_or(0.0);
        let bar = (beats / f64::from(BEATS_PER_BAR)).floor();
        TransportEvent {
            header: EventHeader::new_core(frame, EventFlags::empty()),
            flags,
            song_pos_beats: BeatTime::from_float(beats),
            song_pos_seconds: SecondsTime::from_int(0),
            tempo: self.tempo.unwrap_or(0.0),
            tempo_inc: 0.0,
            loop_start_beats: BeatTime::from_float(loop_start),
            loop_end_beats: BeatTime::from_float(loop_end),
            loop_start_seconds: SecondsTime::from_int(0),
            loop_end_seconds: SecondsTime::from_int(0),
            bar_start: BeatTime::from_float(bar * f64::from(BEATS_PER_BAR)),
            bar_number: bar as i32,
            time_signature_numerator: BEATS_PER_BAR,
            time_signature_denominator: 4,
        }
    }
}
