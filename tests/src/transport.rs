//! The song's position and tempo.

use clack_host::events::event_types::{TransportEvent, TransportFlags};
use clack_host::events::{EventFlags, EventHeader};
use clack_host::utils::{BeatTime, SecondsTime};

use crate::{Bar, Habit, Meter};

/// What the host tells of a song. `None` is what it does not tell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transport {
    pub is_playing: bool,
    /// Beats a minute.
    pub tempo: Option<f64>,
    /// What each frame adds to the tempo. Only CLAP can tell it.
    pub tempo_step: f64,
    /// Quarter notes since the song's start.
    pub beats: Option<f64>,
    /// The beat of the first bar line, which a pickup moves off 0.
    pub first_bar: f64,
    /// Of each bar from there. The last goes on.
    pub meters: &'static [Meter],
    pub habit: Habit,
    /// The beats between which the song loops. It is only told; the caller makes the jump.
    pub loop_range: Option<(f64, f64)>,
}

impl Transport {
    pub const fn playing(tempo: f64, beats: f64) -> Self {
        Self {
            is_playing: true,
            tempo: Some(tempo),
            tempo_step: 0.0,
            beats: Some(beats),
            first_bar: 0.0,
            meters: &[(4, 4)],
            habit: Habit::Honest,
            loop_range: None,
        }
    }

    pub const fn stopped(tempo: f64) -> Self {
        Self { is_playing: false, ..Self::playing(tempo, 0.0) }
    }

    /// Where the song is `seconds` later.
    pub fn after(self, seconds: f64) -> Self {
        let tempo = self.tempo.filter(|_| self.is_playing).unwrap_or(0.0);
        Self { beats: self.beats.map(|beats| beats + seconds * tempo / 60.0), ..self }
    }

    /// The same, with the tempo's ramp.
    pub fn after_frames(self, frames: usize, sample_rate: f64) -> Self {
        let tempo_at = |frame: f64| self.tempo.map(|tempo| tempo + self.tempo_step * frame);
        let frames = frames as f64;
        let mean = Self { tempo: tempo_at((frames - 1.0) / 2.0), ..self };
        Self { tempo: tempo_at(frames), ..mean.after(frames / sample_rate) }
    }

    /// The present bar, as the host tells it.
    pub fn bar(self) -> Bar {
        let bar_at = |beat| Bar::at(beat, self.first_bar, self.meters);
        self.habit.tell(self.beats.unwrap_or(0.0), bar_at)
    }

    pub(crate) fn to_clap(self, frame: u32) -> TransportEvent {
        let mut flags = TransportFlags::HAS_TIME_SIGNATURE;
        flags.set(TransportFlags::IS_PLAYING, self.is_playing);
        flags.set(TransportFlags::HAS_TEMPO, self.tempo.is_some());
        flags.set(TransportFlags::HAS_BEATS_TIMELINE, self.beats.is_some());
        flags.set(TransportFlags::IS_LOOP_ACTIVE, self.loop_range.is_some());
        let (loop_start, loop_end) = self.loop_range.unwrap_or_default();
        let beats = self.beats.unwrap_or(0.0);
        let Bar { number: bar_number, start, meter } = self.bar();
        let bar_start = if start.is_nan() {
            BeatTime::from_bits(i64::MIN)
        } else {
            BeatTime::from_float(start)
        };
        TransportEvent {
            header: EventHeader::new_core(frame, EventFlags::empty()),
            flags,
            song_pos_beats: BeatTime::from_float(beats),
            song_pos_seconds: SecondsTime::from_int(0),
            tempo: self.tempo.unwrap_or(0.0),
            tempo_inc: self.tempo_step,
            loop_start_beats: BeatTime::from_float(loop_start),
            loop_end_beats: BeatTime::from_float(loop_end),
            loop_start_seconds: SecondsTime::from_int(0),
            loop_end_seconds: SecondsTime::from_int(0),
            bar_start,
            bar_number,
            time_signature_numerator: meter.0,
            time_signature_denominator: meter.1,
        }
    }
}
