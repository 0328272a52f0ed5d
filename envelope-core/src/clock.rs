//! Envelope time, sample by sample, under an accelerando.

use crate::Accelerando;
use crate::series::{LONGEST_RUN, Series};

/// Warps the time of any number of generators.
///
/// Render each with [`Generator::render_warped`](crate::Generator::render_warped), and then
/// [`advance`](Self::advance) the clock once. A generator follows the clock's speed, not its
/// position, so no change here makes it jump.
///
/// ```
/// use envelope_core::{Accelerando, Clock, Envelope, Generator, Point, Scaling};
///
/// // x is in beats. At 120 bpm and 48 kHz, a sample is 1/24000 of one.
/// let mut clock = Clock::new(Accelerando::new(1.0, 2.0, 4.0).unwrap(), 1.0 / 24_000.0);
/// let line = Envelope::new([Point::new(0.0, 0.0), Point::bent(4.0, 1.0, 0.0)]).unwrap();
/// let mut generator = Generator::new(48_000.0);
/// generator.set_envelope(&line, Scaling::default());
/// generator.run();
///
/// let mut block = vec![0.0; 24_000];
/// generator.render_warped(&mut block, &clock);
/// clock.advance(block.len());
/// assert!((block[23_999] - 0.2840254).abs() < 1e-6);
/// ```
#[derive(Clone, Debug)]
pub struct Clock {
    accelerando: Accelerando,
    tick: f64,
    elapsed: f64,
    stride: Stride,
    /// How the steps grow on the ramp.
    pub(crate) steps: Series,
}

/// Samples whose lengths in envelope time follow one rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stride {
    pub samples: usize,
    /// The first sample's length.
    pub step: f64,
    /// The others follow [`Clock::steps`]; otherwise they are the same.
    pub is_ramping: bool,
}

impl Stride {
    const fn endless(step: f64) -> Self {
        Self { samples: usize::MAX, step, is_ramping: false }
    }
}

impl Clock {
    /// A clock at the start of `accelerando`. See [`Self::configure`] for `tick`.
    pub fn new(accelerando: Accelerando, tick: f64) -> Self {
        let (stride, steps) = (Stride::endless(1.0), Series::new());
        let mut clock =
            Self { accelerando: Accelerando::STEADY, tick: 1.0, elapsed: 0.0, stride, steps };
        clock.configure(accelerando, tick);
        clock
    }

    /// Changes the accelerando, and the time that elapses in one sample: `1 / sample_rate` for
    /// seconds, or `bpm / 60 / sample_rate` for beats. A `tick` outside 1e-12 to 1e6 is ignored.
    pub fn configure(&mut self, accelerando: Accelerando, tick: f64) {
        if (accelerando, tick) == (self.accelerando, self.tick) {
            return;
        }
        self.accelerando = accelerando;
        if (1e-12..=1e6).contains(&tick) {
            self.tick = tick;
        }
        self.steps.set_exponent(accelerando.growth() * self.tick);
        self.stride = self.measure_stride(self.elapsed);
    }

    /// The accelerando in force.
    pub fn accelerando(&self) -> Accelerando {
        self.accelerando
    }

    /// The time since the ramp's start; negative before it.
    pub fn elapsed(&self) -> f64 {
        self.elapsed
    }

    /// Moves to another elapsed time, unless that is not finite.
    pub fn seek(&mut self, elapsed: f64) {
        if elapsed.is_finite() {
            self.elapsed = elapsed;
            self.stride = self.measure_stride(elapsed);
        }
    }

    /// Lets `samples` pass.
    #[inline]
    pub fn advance(&mut self, samples: usize) {
        // A short way is quicker by the series, and a long one by the formula.
        if samples > LONGEST_RUN || samples >= self.stride.samples {
            self.elapsed += samples as f64 * self.tick;
            self.stride = self.measure_stride(self.elapsed);
            return;
        }
        self.elapsed += samples as f64 * self.tick;
        self.stride.samples -= samples;
        if self.stride.is_ramping && samples > 0 {
            self.stride.step *= self.steps.growth(self.steps.sum(samples));
        }
    }

    /// The stride that starts `offset` samples from now.
    #[inline(always)]
    pub(crate) fn stride(&self, offset: usize) -> Stride {
        if offset == 0 {
            self.stride
        } else {
            self.measure_stride(self.elapsed + offset as f64 * self.tick)
        }
    }

    fn measure_stride(&self, elapsed: f64) -> Stride {
        let Self { accelerando, tick, .. } = *self;
        if elapsed >= accelerando.duration() || accelerando.growth() == 0.0 {
            return Stride::endless(accelerando.end_speed() * tick);
        }
        let is_ramping = elapsed >= 0.0;
        let edge = if is_ramping { accelerando.duration() } else { 0.0 };
        let samples = ((edge - elapsed) / tick) as usize;
        if samples == 0 {
            // This one sample straddles an end of the ramp.
            let step = accelerando.travelled(elapsed + tick) - accelerando.travelled(elapsed);
            return Stride { samples: 1, step: step.max(f64::MIN_POSITIVE), is_ramping: false };
        }
        let mean = if is_ramping { self.steps.first_mean } else { 1.0 };
        let step = accelerando.speed(elapsed) * tick * mean;
        Stride { samples, step, is_ramping }
    }
}
