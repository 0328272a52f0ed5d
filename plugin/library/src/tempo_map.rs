//! Between a MIDI file's ticks and seconds.

use midly::Timing;

use crate::sequence::Message;

/// Beats a minute until the file says otherwise.
pub const STANDARD_TEMPO: f64 = 120.0;

/// The latest change of tempo.
#[derive(Clone, Copy)]
pub struct TempoMap {
    pub timing: Timing,
    pub tempo: f64,
    tick: u64,
    seconds: f64,
}

impl TempoMap {
    pub fn new(timing: Timing) -> Self {
        Self { timing, tempo: STANDARD_TEMPO, tick: 0, seconds: 0.0 }
    }

    /// Takes the next message, and returns its time in seconds.
    pub fn follow(&mut self, tick: u64, message: Message) -> f64 {
        let seconds = self.seconds_at(tick);
        if let Message::Tempo(tempo) = message {
            self.change(tempo, tick, seconds);
        }
        seconds
    }

    pub fn change(&mut self, tempo: f64, tick: u64, seconds: f64) {
        *self = Self { tempo, tick, seconds, ..*self };
    }

    pub fn seconds_at(&self, tick: u64) -> f64 {
        self.seconds + (tick - self.tick) as f64 / self.ticks_a_second()
    }

    pub fn tick_at(&self, seconds: f64) -> u64 {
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
