//! Triggers from the song's position.

use stickpoint_sound::{NoteValue, Param, Settings, TriggerGrid};

use crate::context::Context;
use crate::song::Tie;
use crate::timeline::{Bars, ON_THE_SAMPLE};

/// Beats this close together are one.
const SAME_BEAT: f64 = 1e-5;

/// A trigger that lies at or before the next sample.
#[derive(Clone, Copy, Debug)]
pub struct Beat {
    /// How many straight beats ago it was. In a pre-roll it is yet to come.
    pub age: f64,
    /// If playback did not run into it, the beats from the trigger before it: 0 if there is none.
    pub chased_period: Option<f64>,
}

/// Where the triggers lie before swing moves them.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Grid {
    /// Every so many beats from the song's start.
    Song(f64),
    /// Every so many beats from each bar line.
    InBars(f64),
    /// Every so many bars.
    Bars(f64),
    /// At the song's start. What comes before is a pass of its own.
    Once,
    /// At this beat, and nothing comes before.
    Build(f64),
}

/// From one trigger to the next, in beats.
#[derive(Clone, Copy, Debug)]
struct Pass {
    /// Where it starts without swing. That identifies it while the swing is automated.
    straight: f64,
    start: f64,
    end: f64,
}

impl Pass {
    /// The one that holds `now`, among multiples of `period`.
    fn at(now: f64, period: f64, swing: f64) -> Self {
        let first = 2.0 * (now / (2.0 * period)).floor();
        let [start, straight, swung, end] =
            [0.0, 1.0, 2.0 * swing, 2.0].map(|n| (first + n) * period);
        if now < swung {
            Self { straight: start, start, end: swung }
        } else {
            Self { straight, start: swung, end }
        }
    }

    fn map(self, beat_of: impl Fn(f64) -> f64) -> Self {
        Self {
            straight: beat_of(self.straight),
            start: beat_of(self.start),
            end: beat_of(self.end),
        }
    }
}

/// The beats between triggers at `trigger_rate`, in a steady meter and without swing.
pub fn trigger_period(settings: &Settings, beats_per_bar: f64) -> f64 {
    match Grid::periodic(settings) {
        Grid::Bars(bars) => bars * beats_per_bar,
        Grid::Song(beats) | Grid::InBars(beats) => beats,
        Grid::Once | Grid::Build(_) => f64::INFINITY,
    }
}

impl Grid {
    fn new(tie: Tie, context: &Context) -> Self {
        match tie {
            Tie::Once => Self::Once,
            Tie::Build => Self::Build(context.ramp_start()),
            _ => Self::periodic(&context.settings),
        }
    }

    fn periodic(settings: &Settings) -> Self {
        let value: NoteValue = settings.choice(Param::TriggerRate);
        let beats = value.beats(settings.choice(Param::TriggerFeel));
        match settings.choice(Param::TriggerGrid) {
            TriggerGrid::Song => Self::Song(beats),
            TriggerGrid::Bar if value as u8 <= NoteValue::Whole as u8 => Self::Bars(beats / 4.0),
            TriggerGrid::Bar => Self::InBars(beats),
        }
    }

    fn pass_at(self, now: f64, swing: f64, bars: &Bars) -> Pass {
        match self {
            Self::Song(period) => Pass::at(now, period, swing),
            Self::InBars(period) => {
                let bar = bars.at(now);
                let into = (now - bar.start).max(0.0);
                Pass::at(into, period, swing).map(|beat| bar.start + beat.min(bar.length))
            }
            Self::Bars(period) => {
                Pass::at(bars.count_to(now), period, swing).map(|count| bars.beat_after(count))
            }
            Self::Once if now < 0.0 => Pass { straight: f64::MIN, start: 0.0, end: 0.0 },
            Self::Once => Pass { straight: 0.0, start: 0.0, end: f64::INFINITY },
            Self::Build(start) if now < start => Pass { straight: f64::MIN, start, end: start },
            Self::Build(start) => Pass { straight: start, start, end: f64::INFINITY },
        }
    }
}

/// Fires once for each pass.
#[derive(Clone, Copy, Debug, Default)]
pub struct TransportTrigger {
    /// The pass that fired last, by its straight beat. `None` while it is not running.
    fired: Option<(f64, Grid)>,
}

impl TransportTrigger {
    pub fn is_running(&self) -> bool {
        self.fired.is_some()
    }

    /// Returns the trigger that is due, if any, and the samples until the next: at least one.
    pub fn poll(&mut self, tie: Tie, context: &Context) -> (Option<Beat>, usize) {
        let (time, settings) = (&context.time, &context.settings);
        let grid = Grid::new(tie, context);
        // Swing that bends time moves the triggers with it.
        let swing = if settings.is_on(Param::SwingSteps) { 0.5 } else { settings[Param::Swing] };
        let pass_at = |beat: f64| grid.pass_at(beat, swing, &time.bars);
        let step = context.step(context.trigger_position());
        let sample = time.beats_a_sample() * step.slope;
        let now = step.straight + ON_THE_SAMPLE * sample;
        let pass = pass_at(now);
        let samples = (((pass.end - now) / sample) as usize).saturating_add(1);
        let age = step.straight - pass.start;
        let age = if pass.straight == f64::MIN { age } else { age.max(0.0) };
        let (beat, latest) = match self.fired {
            // Easing or automation may set the position back; no beat fires twice for that.
            Some((fired, same)) if same == grid && !time.has_jumped => {
                let is_new = pass.straight > fired + SAME_BEAT;
                (is_new.then_some(Beat { age, chased_period: None }), pass.straight.max(fired))
            }
            _ if tie == Tie::Build && age < 0.0 => {
                self.fired = None;
                return (None, samples);
            }
            _ => {
                let is_first = pass.start == 0.0 || tie != Tie::Every;
                let before = if is_first { pass } else { pass_at(pass.start - SAME_BEAT) };
                (Some(Beat { age, chased_period: Some(pass.start - before.start) }), pass.straight)
            }
        };
        self.fired = Some((latest, grid));
        (beat, samples)
    }

    /// The straight beats since the only trigger, if there is just one.
    pub fn age(&self, context: &Context) -> Option<f64> {
        let start = match self.fired? {
            (_, Grid::Once) => 0.0,
            (_, Grid::Build(start)) => start,
            _ => return None,
        };
        Some(context.step(context.trigger_position()).straight - start)
    }
}
