//! Where the transport triggers.

use stickpoint_sound::{NoteValue, Param, Product, Settings, TriggerGrid, TriggerSource};

use super::compile::is_in_song_scope;
use super::swing::Step;
use crate::timeline::{Bars, ON_THE_SAMPLE, Timeline};

/// Beats this close together are one.
const SAME_BEAT: f64 = 1e-5;

/// How the transport triggers, in a steady meter and without swing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Triggers {
    /// Every so many beats.
    Every(f64),
    /// At the song's start, so that each lane runs at its own rate.
    Once,
    /// Where the ramp starts. Its end releases.
    Build,
}

impl Triggers {
    /// `None` unless the transport triggers.
    pub fn of(product: Product, settings: &Settings, beats_per_bar: f64) -> Option<Self> {
        Grid::new(product, settings, || 0.0).map(|grid| match grid {
            Grid::Song(beats) | Grid::InBars(beats) => Self::Every(beats),
            Grid::Bars(bars) => Self::Every(bars * beats_per_bar),
            Grid::Once => Self::Once,
            Grid::Build(_) => Self::Build,
        })
    }
}

/// Where the triggers lie before swing moves them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grid {
    /// Every so many beats from the song's start.
    Song(f64),
    /// Every so many beats from each bar line.
    InBars(f64),
    /// Every so many bars.
    Bars(f64),
    /// At the song's start. What comes before is a period of its own.
    Once,
    /// At this beat, and nothing comes before.
    Build(f64),
}

impl Grid {
    fn new(product: Product, settings: &Settings, ramp_start: impl Fn() -> f64) -> Option<Self> {
        let source: TriggerSource = settings.choice(Param::Trigger);
        if (product, source) != (Product::Effect, TriggerSource::Transport) {
            return None;
        }
        let value: NoteValue = settings.choice(Param::TriggerRate);
        let beats = value.beats(settings.choice(Param::TriggerFeel));
        Some(match settings.choice(Param::TriggerGrid) {
            _ if is_in_song_scope(settings) && settings.is_on(Param::AccelStops) => {
                Self::Build(ramp_start())
            }
            _ if settings.is_on(Param::TriggerOnce) => Self::Once,
            TriggerGrid::Song => Self::Song(beats),
            TriggerGrid::Bar if value as u8 <= NoteValue::Whole as u8 => Self::Bars(beats / 4.0),
            TriggerGrid::Bar => Self::InBars(beats),
        })
    }

    pub fn repeats(self) -> bool {
        !matches!(self, Self::Once | Self::Build(_))
    }

    /// Of the period that holds `now`: where it would start without swing, its start, and its end.
    fn around(self, now: f64, swing: f64, bars: &Bars) -> [f64; 3] {
        let among = |now: f64, period: f64| {
            let first = 2.0 * (now / (2.0 * period)).floor();
            let [start, straight, swung, end] =
                [0.0, 1.0, 2.0 * swing, 2.0].map(|n| (first + n) * period);
            if now < swung { [start, start, swung] } else { [straight, swung, end] }
        };
        let only =
            |beat: f64| if now < beat { [f64::MIN, beat, beat] } else { [beat, beat, f64::MAX] };
        match self {
            Self::Song(period) => among(now, period),
            Self::InBars(period) => {
                let bar = bars.at(now);
                among((now - bar.start).max(0.0), period).map(|at| bar.start + at.min(bar.length))
            }
            Self::Bars(period) => among(bars.count_to(now), period).map(|at| bars.beat_after(at)),
            Self::Once => only(0.0),
            Self::Build(start) => only(start),
        }
    }
}

/// The time from one trigger to the next.
#[derive(Clone, Copy, Debug)]
pub struct Period {
    pub grid: Grid,
    /// Its beat without swing. That identifies it while the swing is automated.
    beat: f64,
    start: f64,
    swing: f64,
    /// The straight beats since its trigger. They are negative in a pre-roll.
    pub age: f64,
}

impl Period {
    /// Smoothing or automation may set the position back a little, which must not trigger a beat twice.
    pub fn is_after(self, other: Self) -> bool {
        self.beat > other.beat + SAME_BEAT
    }

    /// The beats of the period before it, if there is one.
    pub fn before(self, bars: &Bars) -> Option<f64> {
        let [_, start, _] = self.grid.around(self.start - SAME_BEAT, self.swing, bars);
        (self.grid.repeats() && self.start != 0.0).then_some(self.start - start)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TransportTrigger {
    pub grid: Grid,
    /// Where every second trigger falls in its pair.
    swing: f64,
    /// In minutes.
    offset: f64,
    /// It does not run on while the host is stopped, since it has a build in the song.
    waits_for_song: bool,
}

impl TransportTrigger {
    pub fn new(product: Product, settings: &Settings, bars: &Bars) -> Option<Self> {
        let builds = settings.is_on(Param::AccelStops)
            || settings[Param::AccelStart] != settings[Param::AccelEnd];
        Some(Self {
            grid: Grid::new(product, settings, || bars.start_of(settings[Param::AccelBar] - 1.0))?,
            // Swing that bends time moves the triggers with it.
            swing: if settings.is_on(Param::SwingSteps) { 0.5 } else { settings[Param::Swing] },
            offset: settings[Param::TriggerOffset] / 60_000.0,
            waits_for_song: builds && is_in_song_scope(settings),
        })
    }

    #[inline]
    pub fn is_running(self, time: &Timeline) -> bool {
        time.is_playing || (time.is_moving() && !self.waits_for_song)
    }

    /// The host's position, less the offset.
    #[inline]
    pub fn position(self, time: &Timeline) -> f64 {
        time.position - self.offset * time.tempo
    }

    /// The period at `step`, and the samples until the next: at least one.
    pub fn period(self, step: Step, time: &Timeline) -> (Option<Period>, usize) {
        let Self { grid, swing, .. } = self;
        let sample = time.beats_a_sample() * step.slope;
        let now = step.straight + ON_THE_SAMPLE * sample;
        let [beat, start, end] = grid.around(now, swing, &time.bars);
        let has_begun = beat != f64::MIN;
        let age = (step.straight - start).max(if has_begun { 0.0 } else { f64::MIN });
        let period = Period { grid, beat, start, swing, age };
        let samples = (((end - now) / sample) as usize).saturating_add(1);
        ((has_begun || grid == Grid::Once).then_some(period), samples)
    }
}
