//! Where the lanes stand in the song, and how their time moves against the host's.

use stickpoint_sound::{Param, RampScope, TimeUnit, TriggerSource};

use crate::context::Context;
use crate::dsp::vector::CHUNK;
use crate::timeline::{ON_THE_SAMPLE, Step, Swing};

/// How the effect's lanes are tied to the song.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tie {
    /// The transport triggers again and again.
    Every,
    /// It triggers at the song's start.
    Once,
    /// It triggers where the ramp starts, and the ramp's end releases.
    Build,
}

/// The song's time through the next chunk.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    /// The most samples that the chunk may have.
    pub samples: usize,
    /// The samples in which a clock makes up for being out of step. They end on a grid, so that the
    /// host's blocks leave no trace.
    pub catch_up: usize,
    /// The straight beat at its start.
    pub position: f64,
    /// Straight beats for each of the host's.
    pub slope: f64,
    /// The time since the accelerando's bar, in the time unit, if the song's position sets the speed.
    pub ramp_time: Option<f64>,
    /// The lanes count beats and the position has run on, so they can be kept in step with it.
    pub is_locked: bool,
}

impl Context {
    /// `None` unless the transport triggers.
    #[inline]
    pub fn tie(&self) -> Option<Tie> {
        let settings = &self.settings;
        (settings.choice::<TriggerSource>(Param::Trigger) == TriggerSource::Transport).then(|| {
            match () {
                _ if self.is_in_song_scope() && settings.is_on(Param::AccelStops) => Tie::Build,
                _ if settings.is_on(Param::TriggerOnce) => Tie::Once,
                _ => Tie::Every,
            }
        })
    }

    /// Whether the transport's trigger runs. A build in song scope waits for the song.
    #[inline]
    pub fn is_transport_running(&self) -> bool {
        let settings = &self.settings;
        let builds = || {
            settings.is_on(Param::AccelStops)
                || settings[Param::AccelStart] != settings[Param::AccelEnd]
        };
        self.time.is_playing || (self.time.is_moving() && !(self.is_in_song_scope() && builds()))
    }

    /// The beat of the accelerando's bar.
    pub fn ramp_start(&self) -> f64 {
        self.time.bars.start_of(self.settings[Param::AccelBar] - 1.0)
    }

    /// Whether the song's position sets the speed.
    #[inline]
    pub fn is_in_song(&self) -> bool {
        self.time.is_playing && self.is_in_song_scope()
    }

    /// The host's position, less the trigger's offset.
    #[inline]
    pub fn trigger_position(&self) -> f64 {
        self.time.position - self.settings[Param::TriggerOffset] / 60_000.0 * self.time.tempo
    }

    /// `None` where time is not bent.
    #[inline]
    pub fn swing(&self) -> Option<Swing> {
        Swing::new(&self.settings).filter(|_| self.time.is_moving())
    }

    /// The straight time at one of the host's beats.
    #[inline]
    pub fn step(&self, beat: f64) -> Step {
        let unswung = Step { straight: beat, slope: 1.0, left: f64::INFINITY };
        self.swing().map_or(unswung, |swing| swing.step(beat, &self.time.bars))
    }

    /// For a chunk of `most` samples at most.
    #[inline]
    pub fn pace(&self, most: usize) -> Pace {
        let mut pace = Pace {
            samples: most,
            catch_up: self.time.samples_to_grid(CHUNK),
            position: self.lane_position(),
            slope: 1.0,
            ramp_time: None,
            is_locked: self.time.is_moving()
                && !self.time.has_jumped
                && self.settings.choice::<TimeUnit>(Param::TimeUnit) == TimeUnit::Beats,
        };
        if self.swing().is_some() {
            self.bend(&mut pace);
        }
        pace.ramp_time =
            self.is_in_song().then(|| self.in_time_unit(pace.position - self.ramp_start()));
        pace
    }

    /// The samples in which so many straight `beats` will pass, at this tempo.
    pub fn samples_in(&self, beats: f64) -> f64 {
        let now = self.lane_position();
        let swung =
            |swing: Swing| swing.swung(self.step(now).straight + beats, &self.time.bars) - now;
        self.swing().map_or(beats, swung) / self.time.beats_a_sample()
    }

    /// Ends the chunk with its step. A sample in which the step ends is a chunk by itself.
    fn bend(&self, pace: &mut Pace) {
        let (beat, sample) = (pace.position, self.time.beats_a_sample());
        let step = self.step(beat + ON_THE_SAMPLE * sample);
        pace.position = self.step(beat).straight;
        (pace.samples, pace.slope) = match (step.left / sample + 2.0 * ON_THE_SAMPLE) as usize {
            0 => (1, (self.step(beat + sample).straight - pace.position) / sample),
            whole => (whole.min(pace.samples), step.slope),
        };
    }

    /// The trigger's offset moves what is locked to the song as a whole.
    #[inline]
    fn lane_position(&self) -> f64 {
        match self.tie() {
            Some(tie) if tie != Tie::Every || self.swing().is_some() => self.trigger_position(),
            _ => self.time.position,
        }
    }

    #[inline]
    fn is_in_song_scope(&self) -> bool {
        self.settings.choice::<RampScope>(Param::AccelScope) == RampScope::Song
    }
}
