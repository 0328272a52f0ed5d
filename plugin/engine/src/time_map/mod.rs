//! The time map: all switches of time, compiled into one function from the song's beats to envelope time.
//!
//! Swing makes the host's beats *straight*. The triggers say which straight beat a note counts from,
//! and the ramp turns the beats since its start into envelope time.

mod compile;
mod launch;
mod plan;
mod ramp;
mod straight;
mod swing;
mod triggers;

use stickpoint_sound::TimeUnit;

pub use self::compile::phrase;
pub use self::launch::Countdown;
pub use self::plan::{Loop, counts_beats};
use self::ramp::Ramp;
pub use self::ramp::steady;
use self::swing::Swing;
use self::triggers::TransportTrigger;
pub use self::triggers::{Grid, Period, Triggers};
use crate::timeline::Timeline;

/// Where in the song a note began, and at what tempo.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Origin {
    pub beat: f64,
    pub tempo: f64,
    /// Whether the host played then.
    pub is_in_song: bool,
}

impl Origin {
    pub fn now(time: &Timeline) -> Self {
        Self { beat: time.position, tempo: time.tempo, is_in_song: time.is_playing }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct TimeMap {
    /// The song's beat at which the ramp starts. `None` if it starts with each trigger.
    pub(crate) start: Option<f64>,
    /// The ramp's end releases.
    pub(crate) stops: bool,
    /// Its length depends on the bars in which it starts.
    is_in_bars: bool,
    /// It lasts the beats of a cue, or until the end of a phrase.
    pub(crate) is_fitted: bool,
    /// The envelope time between the hits of a roll. The lanes then keep out of the ramp.
    roll: Option<f64>,
    pace: Pace,
    /// The speed of the lanes that keep out of the ramp.
    speed: f64,
    /// A beat in the ramp's envelope time, at a speed of 1.
    beat: f64,
    swing: Option<Swing>,
    trigger: Option<TransportTrigger>,
    pub(crate) ramp: Ramp,
}

/// How the ramp's beats pass.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Pace {
    /// With the host's, and the lanes count them too.
    Beats,
    /// With the host's, though the lanes count seconds.
    BeatsOverSeconds,
    /// At this tempo, whatever the host's does.
    Seconds(f64),
}

impl Default for TimeMap {
    fn default() -> Self {
        Self {
            start: None,
            stops: false,
            is_in_bars: false,
            is_fitted: false,
            roll: None,
            pace: Pace::Beats,
            speed: 1.0,
            beat: 1.0,
            swing: None,
            trigger: None,
            ramp: Ramp::new(1.0),
        }
    }
}

impl TimeMap {
    /// The song's beat at which the ramp starts. `None` if it starts with each trigger.
    pub fn start(&self) -> Option<f64> {
        self.start
    }

    /// The ramp's length in the host's beats.
    pub fn beats(&self) -> f64 {
        self.ramp.beats()
    }

    /// The beats from the ramp's start to its gap, or else to its end.
    pub fn beats_heard(&self) -> f64 {
        self.ramp.gap().unwrap_or(self.beats())
    }

    /// The envelope time after so many `beats` from the ramp's start.
    pub fn travelled(&self, beats: f64) -> f64 {
        self.ramp.travelled(beats)
    }

    /// The beats between the hits of a roll, at a speed of 1. With one, envelope time counts beats.
    #[inline]
    pub fn roll(&self) -> Option<f64> {
        self.roll
    }

    /// Whether the speed is the same throughout.
    pub fn is_flat(&self) -> bool {
        self.ramp.is_flat()
    }

    /// The ramp's lowest speed outside the gap, as a multiple of a steady lane's.
    pub fn slowest(&self) -> f64 {
        self.roll.map_or(self.ramp.slowest() / self.steady_speed(), |_| 1.0)
    }

    /// A beat in `unit`, at `bpm`.
    pub fn beat_in(unit: TimeUnit, bpm: f64) -> f64 {
        match unit {
            TimeUnit::Beats => 1.0,
            TimeUnit::Seconds => 60.0 / bpm,
        }
    }

    /// Whether a map that was compiled at this tempo is also that of a note from `origin`.
    #[inline]
    pub(crate) fn holds_for(&self, origin: Origin, time: &Timeline) -> bool {
        self.start.is_some()
            || (!self.is_in_bars && (self.pace == Pace::Beats || origin.tempo == time.tempo))
    }

    /// Whether lanes run at the same speeds on it as on `other`, apart from the fitting that lands a ramp.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let outline =
            |map: &Self| (map.speed, map.roll, map.ramp.speed(-1.0), map.ramp.speed(f64::MAX));
        self.has_unit_of(other) && outline(self) == outline(other) && self.beats() == other.beats()
    }

    /// The envelope time in a beat without the accelerando.
    pub(crate) fn steady_speed(&self) -> f64 {
        self.speed * self.beat
    }

    pub(crate) fn has_unit_of(&self, other: &Self) -> bool {
        (self.pace == Pace::Beats) == (other.pace == Pace::Beats)
    }

    /// Whether it is the same ramp as `old`, fitted again after a change of meter.
    pub(crate) fn refits(&self, old: &Self) -> bool {
        self.start == old.start && self.travelled(-1.0) == old.travelled(-1.0)
    }

    pub(crate) fn follows_tempo(&self) -> bool {
        !matches!(self.pace, Pace::Seconds(_))
    }

    /// The ramp's beats in a sample, and the envelope time of a lane that keeps out of it.
    pub(crate) fn ticks(&self, time: &Timeline) -> (f64, f64) {
        let (beats, seconds) = (time.beats_a_sample(), time.sample_rate.recip());
        match self.pace {
            Pace::Beats => (beats, beats * self.speed),
            Pace::BeatsOverSeconds => (beats, seconds * self.speed),
            Pace::Seconds(tempo) => (tempo / 60.0 / time.sample_rate, seconds * self.speed),
        }
    }

    /// What to multiply the times of a rise by: a steady lane without a loop, drawn `time` long, whose
    /// knob is at `attack`. A rise is stretched to span a fitted ramp, and shortened to end at a gap.
    pub(crate) fn fit_rise(&self, time: f64, attack: f64, timeline: &Timeline) -> f64 {
        let is_build = |trigger: TransportTrigger| matches!(trigger.grid, Grid::Build(_));
        let has_lead = self.start.is_some() && self.trigger.is_some_and(|it| !is_build(it));
        let (tick, steady_tick) = self.ticks(timeline);
        match self.ramp.gap() {
            _ if self.is_fitted => self.beats_heard() / tick * steady_tick / time,
            Some(gap) if !has_lead => attack * gap / self.beats(),
            _ => attack,
        }
    }
}
