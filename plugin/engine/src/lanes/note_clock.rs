//! A voice's time: the clock that the accelerando drives, the steady one, and how far the note has got.

use envelope_core::{Accelerando, Clock};

use crate::ramp::{Ramp, Stage};
use crate::song::Pace;
use crate::timeline::ON_THE_SAMPLE;

/// How much faster or slower than the song a clock may run to get back in step with it.
const MOST_HASTE: f64 = 16.0;
/// A stage that ends this close to a sample ends on it, in samples.
const ON_THE_EDGE: f64 = 1e-6;

/// Envelope time, which a slot that takes over in mid-note must catch up on.
#[derive(Clone, Copy, Debug)]
pub struct Age {
    pub held: f64,
    pub released: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Phase {
    Untriggered,
    Held,
    /// With the note's age at the release, on the ramp's clock and on the steady one.
    Released([f64; 2]),
}

/// The speeds of both clocks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Speeds {
    pub ramp: Ramp,
    /// The ramp's ends must fall between chunks even if it is flat.
    pub has_marks: bool,
    /// The elapsed time in a sample.
    pub tick: f64,
    /// The steady clock's envelope time in a sample.
    pub steady_step: f64,
}

/// In this order, so that what every chunk reads lies together.
#[repr(C)]
pub struct NoteClock {
    /// Since the ramp's start, in the time unit.
    elapsed: f64,
    steady_age: f64,
    /// What swing, and keeping in step with the song, multiply the present speeds by.
    haste: f64,
    /// The samples for which `ramped` is right.
    samples_in_stage: usize,
    phase: Phase,
    /// The trigger, in the envelope time that the ramp has travelled.
    origin: f64,
    speeds: Speeds,
    ramped: Clock,
    steady: Clock,
}

impl NoteClock {
    pub fn new(sample_rate: f64) -> Self {
        let (tick, clock) =
            (sample_rate.recip(), Clock::new(Accelerando::STEADY, sample_rate.recip()));
        Self {
            elapsed: 0.0,
            steady_age: 0.0,
            haste: 1.0,
            samples_in_stage: 0,
            phase: Phase::Untriggered,
            origin: 0.0,
            speeds: Speeds { tick, steady_step: tick, ..Speeds::default() },
            ramped: clock.clone(),
            steady: clock,
        }
    }

    pub fn clear(&mut self) {
        (self.phase, self.elapsed, self.samples_in_stage) = (Phase::Untriggered, 0.0, 0);
    }

    /// Starts a note at `start`, and lets time pass until `now`. Both are elapsed times.
    pub fn trigger(&mut self, start: f64, now: f64) {
        let Speeds { ramp, tick, steady_step, .. } = &self.speeds;
        (self.origin, self.steady_age) =
            (ramp.travelled(start), (now - start) / tick * steady_step);
        (self.phase, self.elapsed, self.samples_in_stage) = (Phase::Held, now, 0);
    }

    pub fn release(&mut self) {
        if self.is_held() {
            self.phase = Phase::Released([false, true].map(|is_steady| self.time(is_steady)));
        }
    }

    pub fn is_held(&self) -> bool {
        self.phase == Phase::Held
    }

    pub fn is_triggered(&self) -> bool {
        self.phase != Phase::Untriggered
    }

    /// `None` until the first trigger.
    pub fn age(&self, is_steady: bool) -> Option<Age> {
        let age = self.time(is_steady);
        match self.phase {
            Phase::Untriggered => None,
            Phase::Held => Some(Age { held: age, released: None }),
            Phase::Released(ages) => {
                let held = ages[usize::from(is_steady)];
                Some(Age { held, released: Some(age - held) })
            }
        }
    }

    /// The envelope time since the trigger.
    pub fn time(&self, is_steady: bool) -> f64 {
        if is_steady {
            self.steady_age
        } else {
            self.speeds.ramp.travelled(self.elapsed) - self.origin
        }
    }

    /// The elapsed time in which so much envelope `time` will pass.
    pub fn time_for(&self, time: f64, is_steady: bool) -> f64 {
        let Speeds { ramp, tick, steady_step, .. } = &self.speeds;
        match is_steady {
            true => time / steady_step * tick,
            false => ramp.elapsed(ramp.travelled(self.elapsed) + time) - self.elapsed,
        }
    }

    pub fn speeds(&self) -> &Speeds {
        &self.speeds
    }

    pub fn elapsed(&self) -> f64 {
        self.elapsed
    }

    /// The elapsed time in the next sample.
    #[inline]
    pub fn tick(&self) -> f64 {
        self.speeds.tick * self.haste
    }

    /// Whether the ramp ends within the next sample, or has ended.
    #[inline]
    pub fn is_over(&self) -> bool {
        self.elapsed + (1.0 - ON_THE_EDGE) * self.tick() > self.speeds.ramp.duration()
    }

    /// The speeds change, and the note's age stays.
    pub fn set_speeds(&mut self, speeds: &Speeds) {
        if *speeds != self.speeds {
            self.origin +=
                speeds.ramp.travelled(self.elapsed) - self.speeds.ramp.travelled(self.elapsed);
            (self.speeds, self.samples_in_stage) = (*speeds, 0);
        }
    }

    /// Moves along the ramp. That changes the speed, not the note's age.
    pub fn seek(&mut self, elapsed: f64) {
        self.origin +=
            self.speeds.ramp.travelled(elapsed) - self.speeds.ramp.travelled(self.elapsed);
        (self.elapsed, self.samples_in_stage) = (elapsed, 0);
    }

    /// Runs at `pace`, and makes up for being `behind` so many samples. Returns how many samples may be
    /// rendered at once.
    #[inline(always)]
    pub fn begin(&mut self, pace: &Pace, behind: f64) -> usize {
        let (mut haste, mut samples) = (pace.slope, pace.samples);
        if behind.abs() >= ON_THE_SAMPLE {
            haste = (haste + behind / pace.catch_up as f64).clamp(MOST_HASTE.recip(), MOST_HASTE);
            samples = samples.min(pace.catch_up);
        }
        if self.samples_in_stage == 0 || haste != self.haste {
            self.haste = haste;
            self.enter_stage();
        }
        samples.min(self.samples_in_stage)
    }

    #[inline(always)]
    pub fn clock(&self, is_steady: bool) -> &Clock {
        if is_steady { &self.steady } else { &self.ramped }
    }

    #[inline(always)]
    pub fn advance(&mut self, samples: usize) {
        let time = samples as u32 as f64 * self.haste;
        self.elapsed += time * self.speeds.tick;
        self.steady_age += time * self.speeds.steady_step;
        self.samples_in_stage = self.samples_in_stage.saturating_sub(samples);
        self.ramped.advance(samples);
    }

    /// A sample in which a stage ends is a stage by itself, at its mean speed.
    #[inline(never)]
    fn enter_stage(&mut self) {
        let (Speeds { ramp, has_marks, .. }, elapsed, tick) =
            (&self.speeds, self.elapsed, self.tick());
        let mut stage = ramp.stage(elapsed + ON_THE_EDGE * tick);
        if ramp.is_flat() && !has_marks {
            stage.end = f64::INFINITY;
        }
        self.samples_in_stage = ((stage.end - elapsed) / tick + ON_THE_EDGE) as usize;
        if self.samples_in_stage == 0 {
            let speed = (ramp.travelled(elapsed + tick) - ramp.travelled(elapsed)) / tick;
            (stage, self.samples_in_stage) = (Stage::steady(speed, 0.0), 1);
        }
        self.ramped.configure(stage.accelerando, tick);
        self.ramped.seek(elapsed.max(0.0));
        self.steady.configure(Accelerando::STEADY, self.speeds.steady_step * self.haste);
    }
}
