//! The accelerando as the plugins play it: a speed before the ramp, the ramp, and a speed after it.

mod plan;

use envelope_core::Accelerando;

pub use self::plan::{Landing, counts_beats};

/// From the slowest speed to the fastest there are eight doublings.
const MOST_STEPS: usize = 9;

/// *Elapsed* time is in the time unit. It and envelope time are 0 where the ramp starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ramp {
    before: f64,
    after: f64,
    /// Its length in elapsed time, and in envelope time.
    duration: f64,
    length: f64,
    inside: Inside,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Inside {
    Smooth(Accelerando),
    /// Each step is `ratio` times as fast as the one before.
    Steps {
        first_speed: f64,
        ratio: f64,
        count: usize,
        ends: [f64; MOST_STEPS],
    },
}

/// A stretch of elapsed time that one [`Accelerando`] describes.
#[derive(Clone, Copy, Debug)]
pub struct Stage {
    pub accelerando: Accelerando,
    pub end: f64,
}

impl Stage {
    pub fn steady(speed: f64, end: f64) -> Self {
        Self { accelerando: Accelerando::new(speed, speed, 1.0).unwrap_or_default(), end }
    }
}

impl Default for Ramp {
    fn default() -> Self {
        Self::new(1.0, Inside::Smooth(Accelerando::STEADY), 1.0)
    }
}

impl Ramp {
    fn new(before: f64, inside: Inside, after: f64) -> Self {
        let (duration, length) = match inside {
            Inside::Smooth(smooth) => (smooth.duration(), smooth.length()),
            Inside::Steps { .. } => {
                inside.steps().fold((0.0, 0.0), |(_, length), (speed, start, end)| {
                    (end, length + speed * (end - start))
                })
            }
        };
        Self { before, after, duration, length, inside }
    }

    /// The ramp's length in elapsed time.
    pub fn duration(&self) -> f64 {
        self.duration
    }

    /// Whether the speed is the same throughout.
    pub fn is_flat(&self) -> bool {
        self.before == self.after && self.speed(0.0) == self.before
    }

    pub fn speed(&self, elapsed: f64) -> f64 {
        self.stage(elapsed).accelerando.speed(elapsed)
    }

    /// The envelope time after `elapsed` time.
    pub fn travelled(&self, elapsed: f64) -> f64 {
        match self.inside {
            _ if elapsed <= 0.0 => elapsed * self.before,
            _ if elapsed >= self.duration => self.length + (elapsed - self.duration) * self.after,
            Inside::Smooth(smooth) => smooth.travelled(elapsed),
            steps => steps
                .steps()
                .map(|(speed, start, end)| speed * (elapsed.min(end) - start).max(0.0))
                .sum(),
        }
    }

    /// The inverse of [`Self::travelled`].
    pub fn elapsed(&self, mut position: f64) -> f64 {
        match self.inside {
            _ if position <= 0.0 => position / self.before,
            _ if position >= self.length => self.duration + (position - self.length) / self.after,
            Inside::Smooth(smooth) => smooth.elapsed(position),
            steps => steps.steps().fold(0.0, |elapsed, (speed, start, end)| {
                let time = (position / speed).min(end - start);
                position -= time * speed;
                elapsed + time
            }),
        }
    }

    pub(crate) fn stage(&self, elapsed: f64) -> Stage {
        let after = Stage::steady(self.after, f64::INFINITY);
        match self.inside {
            _ if elapsed < 0.0 => Stage::steady(self.before, 0.0),
            _ if elapsed >= self.duration => after,
            Inside::Smooth(accelerando) => Stage { accelerando, end: self.duration },
            steps => (steps.steps().find(|&(.., end)| elapsed < end))
                .map_or(after, |(speed, _, end)| Stage::steady(speed, end)),
        }
    }
}

impl Inside {
    /// Each step's speed, start and end.
    fn steps(self) -> impl Iterator<Item = (f64, f64, f64)> {
        let Self::Steps { first_speed, ratio, count, ends } = self else {
            return None.into_iter().flatten();
        };
        let steps =
            ends.into_iter().take(count).scan((first_speed, 0.0), move |(speed, start), end| {
                let step = (*speed, *start, end);
                (*speed, *start) = (*speed * ratio, end);
                Some(step)
            });
        Some(steps).into_iter().flatten()
    }

    /// With every speed multiplied by `factor`, in the same elapsed time.
    fn hastened(self, factor: f64) -> Self {
        match self {
            Self::Smooth(smooth) => {
                let [start, end, length] =
                    [smooth.start_speed(), smooth.end_speed(), smooth.length()]
                        .map(|of| of * factor);
                Self::Smooth(Accelerando::new(start, end, length).unwrap_or(smooth))
            }
            Self::Steps { first_speed, ratio, count, ends } => {
                Self::Steps { first_speed: first_speed * factor, ratio, count, ends }
            }
        }
    }
}
