//! Where the host's position lies on a time map, once swing and the offset are taken out of it.

use super::swing::{Step, Swing};
use super::{Period, TimeMap};
use crate::timeline::{ON_THE_SAMPLE, Timeline};

impl TimeMap {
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

    /// The straight beats that have passed since a beat of the host's.
    pub(crate) fn beats_since(&self, beat: f64, time: &Timeline) -> f64 {
        self.straight(time.position, time) - self.straight(beat, time)
    }

    pub(crate) fn straight(&self, beat: f64, time: &Timeline) -> f64 {
        self.step_at(beat, time).straight
    }

    /// The samples in which so many straight `beats` will pass, at this tempo.
    pub(crate) fn samples_in(&self, beats: f64, time: &Timeline) -> f64 {
        let now = self.position(time);
        let swung =
            |swing: Swing| swing.swung(self.step_at(now, time).straight + beats, &time.bars) - now;
        self.swing(time).map_or(beats, swung) / time.beats_a_sample()
    }

    /// The host's position, less the trigger's offset if the transport triggers only once. Where it
    /// triggers again and again, the offset moves the triggers and leaves the ramp in place.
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
