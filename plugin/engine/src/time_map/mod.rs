//! The time map: all switches of time, compiled into one function from the song's beats to envelope time.
//!
//! Swing makes the host's beats *straight*. The triggers say which straight beat a note counts from,
//! and the ramp turns the beats since its start into envelope time.

mod launch;
mod plan;
mod ramp;
mod swing;
mod triggers;

use std::ops::Range;

use stickpoint_sound::{Param, Product, RampEnd, RampScope, RollRate, Settings, Slot, TimeUnit};

pub use self::launch::Countdown;
use self::plan::{Length, Plan};
pub use self::plan::{Loop, counts_beats};
use self::ramp::Ramp;
pub use self::ramp::steady;
use self::swing::{Step, Swing};
use self::triggers::TransportTrigger;
pub use self::triggers::{Grid, Period, Triggers};
use crate::timeline::{Bars, ON_THE_SAMPLE, Timeline};
use crate::{Tempo, Transport};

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
    is_fitted: bool,
    /// The envelope time between the hits of a roll. The lanes then keep out of the ramp.
    roll: Option<f64>,
    pace: Pace,
    /// That of the lanes that keep out of the ramp.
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
    /// The map of `slot` in a song of one tempo and meter. `settings` are those that it plays with.
    pub fn of(product: Product, slot: &Slot, settings: &Settings, tempo: Tempo) -> Self {
        Self::fitted(product, slot, settings, tempo, None)
    }

    /// As [`Self::of`], with a ramp that is fitted to the song's `beats`, as a cue's is.
    pub fn fitted(
        product: Product,
        slot: &Slot,
        settings: &Settings,
        tempo: Tempo,
        beats: Option<Range<f64>>,
    ) -> Self {
        let mut time = Timeline::new(1.0);
        time.update(Transport::steady(tempo, 0.0));
        let landing = Loop::of(product, settings, |lane| slot[lane].as_ref().map(Into::into));
        Self::compile(product, settings, landing, &time, Origin::now(&time), beats)
    }

    /// A ramp that is `fitted` to some of the song's beats starts with its trigger, and the transport
    /// gives no other.
    pub(crate) fn compile(
        product: Product,
        settings: &Settings,
        landing: Option<Loop>,
        time: &Timeline,
        origin: Origin,
        fitted: Option<Range<f64>>,
    ) -> Self {
        let start = (time.is_playing && is_in_song_scope(settings) && fitted.is_none())
            .then(|| time.bars.start_of(settings[Param::AccelBar] - 1.0));
        let origin = start.map_or(origin, |beat| Origin { beat, tempo: time.tempo, ..origin });
        let trigger =
            TransportTrigger::new(product, settings, &time.bars).filter(|_| fitted.is_none());
        let (swing, roll) =
            (Swing::new(product, settings), settings.choice::<RollRate>(Param::Roll).beats());
        let straight =
            |beat: f64| swing.map_or(beat, |swing| swing.step(beat, &time.bars).straight);
        let phrase = phrase(settings).filter(|_| origin.is_in_song);
        let is_fitted = fitted.is_some() || phrase.is_some();

        let unit: TimeUnit = settings.choice(Param::TimeUnit);
        let pace = match unit {
            TimeUnit::Beats => Pace::Beats,
            _ if counts_beats(settings) || is_fitted || roll.is_some() => Pace::BeatsOverSeconds,
            _ => Pace::Seconds(origin.tempo),
        };
        // A roll counts beats in either unit.
        let unit_beat = Self::beat_in(unit, origin.tempo);
        let (beat, length) = (roll.map_or(unit_beat, |_| 1.0), settings[Param::AccelLength]);
        let is_once = trigger.is_some_and(|trigger| trigger.grid == Grid::Once);
        let plan = Plan {
            settings,
            bars: &time.bars,
            start: fitted.as_ref().map_or(origin.beat, |beats| beats.start),
            beat,
            landing: roll.map(Loop::every).or(landing),
            lead: start.filter(|_| is_once).unwrap_or(0.0),
            length: match (&fitted, phrase) {
                (Some(beats), _) => Length::Beats(straight(beats.end) - straight(beats.start)),
                (_, Some(bars)) => Length::UntilBar(end_of_phrase(bars, origin.beat, &time.bars)),
                _ if settings.is_on(Param::AccelInBars) => {
                    Length::UntilBar(time.bars.count_to(origin.beat) + length)
                }
                _ if counts_beats(settings) => Length::Beats(length),
                _ => Length::Travelled(length * (beat / unit_beat)),
            },
            is_fitted,
        };
        Self {
            start,
            stops: settings.is_on(Param::AccelStops),
            is_in_bars: fitted.is_none()
                && (settings.is_on(Param::AccelInBars) || settings.is_on(Param::AccelEndsOn)),
            is_fitted,
            roll,
            pace,
            speed: settings[Param::Speed],
            beat,
            swing,
            trigger,
            ramp: plan.ramp(),
        }
    }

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

    /// The least envelope time that passes in a beat.
    pub fn slowest(&self) -> f64 {
        self.ramp.slowest()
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

    /// Whether a lane's time passes on it as on `other`, but for what landing does.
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

    /// Whether it is `old` but for a new meter within the ramp.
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

    /// The transport's period that holds the next sample, and the samples until there is another.
    #[inline]
    pub(crate) fn period(&self, time: &Timeline) -> (Option<Period>, usize) {
        match self.trigger.filter(|trigger| trigger.is_running(time)) {
            Some(trigger) => trigger.period(self.step_at(trigger.position(time), time), time),
            None => (None, usize::MAX),
        }
    }

    /// The straight time of the next chunk, which ends with its step of the swing. A sample in which
    /// a step ends is a chunk by itself.
    #[inline]
    pub(crate) fn chunk(&self, time: &Timeline) -> Chunk {
        let (beat, sample) = (self.position(time), time.beats_a_sample());
        if self.swing(time).is_none() {
            return Chunk { straight: beat, slope: 1.0, samples: usize::MAX };
        }
        let (straight, step) =
            (self.step_at(beat, time).straight, self.step_at(beat + ON_THE_SAMPLE * sample, time));
        match (step.left / sample + 2.0 * ON_THE_SAMPLE) as usize {
            0 => {
                let slope = (self.step_at(beat + sample, time).straight - straight) / sample;
                Chunk { straight, slope, samples: 1 }
            }
            samples => Chunk { straight, slope: step.slope, samples },
        }
    }

    /// The straight beats since one of the host's.
    pub(crate) fn beats_since(&self, beat: f64, time: &Timeline) -> f64 {
        self.chunk(time).straight - self.step_at(beat, time).straight
    }

    /// The factor on the times of a rise, which is a steady lane without a loop. It is held for `time`
    /// and has the factor `attack`. It spans a fitted ramp, and gives way to a gap.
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

    /// The samples in which so many straight `beats` will pass, at this tempo.
    pub(crate) fn samples_in(&self, beats: f64, time: &Timeline) -> f64 {
        let now = self.position(time);
        let swung =
            |swing: Swing| swing.swung(self.step_at(now, time).straight + beats, &time.bars) - now;
        self.swing(time).map_or(beats, swung) / time.beats_a_sample()
    }

    /// The host's position. The trigger's offset moves all that is locked to the song as a whole, but
    /// not a ramp under triggers that come again and again.
    #[inline]
    pub(crate) fn position(&self, time: &Timeline) -> f64 {
        match self.trigger {
            Some(trigger) if !trigger.grid.repeats() || self.swing(time).is_some() => {
                trigger.position(time)
            }
            _ => time.position,
        }
    }

    #[inline]
    fn swing(&self, time: &Timeline) -> Option<Swing> {
        self.swing.filter(|_| time.is_moving())
    }

    #[inline]
    fn step_at(&self, beat: f64, time: &Timeline) -> Step {
        let straight = Step { straight: beat, slope: 1.0, left: f64::INFINITY };
        self.swing(time).map_or(straight, |swing| swing.step(beat, &time.bars))
    }
}

/// Samples through which straight time passes evenly.
#[derive(Clone, Copy, Debug)]
pub struct Chunk {
    /// The straight beat at its start.
    pub straight: f64,
    /// Straight beats for each of the host's.
    pub slope: f64,
    pub samples: usize,
}

/// The bars of the phrase on whose end a trigger's ramp lands.
pub fn phrase(settings: &Settings) -> Option<f64> {
    settings.choice::<RampEnd>(Param::AccelEndsOn).bars().filter(|_| !is_in_song_scope(settings))
}

/// The number of the next bar that is a multiple of `phrase`, at least a beat after `beat`.
fn end_of_phrase(phrase: f64, beat: f64, bars: &Bars) -> f64 {
    let bar = bars.at(beat);
    // A key on the last beat may be a sample late.
    let soonest = bar.number + (beat + 0.999 - bar.start) / bar.length;
    (soonest / phrase).ceil() * phrase
}

fn is_in_song_scope(settings: &Settings) -> bool {
    settings.choice::<RampScope>(Param::AccelScope) == RampScope::Song
}
