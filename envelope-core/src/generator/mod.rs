//! The life of a note: start, retrigger, finish, preempt.

mod edit;
mod held;
mod morphing;
mod phrase;
#[cfg(test)]
mod properties;
mod ramper;
#[cfg(test)]
mod reference;
mod render;
mod ringing;
mod segments;
mod short_loop;

use fearless_simd::Level;
pub use phrase::{Phrase, PhraseStatus};

use self::held::Held;
use crate::curve::Curve;
use crate::scaling::positive;
use crate::series::Series;
use crate::{Envelope, Morph, Scaling};

/// The preempt duration of a new generator, in seconds.
pub const DEFAULT_PREEMPT_DURATION: f64 = 0.006;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    /// Silent until it is run.
    Idle,
    /// No envelope is under way: a plain ramper.
    Rest,
    /// On the way to the point with this index.
    Segment(usize),
    /// At the stick point, which has this index.
    Stuck(usize),
    /// Past the last point, and still approaching it at its segment's rate.
    Ringing,
    /// On the way to the last value, in real time.
    Settling,
}

/// Plays an [`Envelope`], or ramps to a target without one. After the MusicKit's `AsympenvUG`.
///
/// Output sample `n` after an event is the curve at `(n + 1) / sample_rate`. Points may fall
/// between samples, so the curve is the same at every sample rate and block size.
///
/// No method allocates, locks or panics. Numbers out of range are clamped, and NaN is ignored. A
/// generator frees memory only if it holds the last clone of an envelope or a scaling function that
/// it lets go of, so keep a clone on another thread.
#[derive(Clone, Debug)]
pub struct Generator {
    curve: Curve,
    stage: Stage,
    /// The time until the stage ends: envelope time on a segment or while ringing, seconds while
    /// settling, and otherwise infinite.
    time_left: f64,
    /// The whole of the present segment, in envelope time.
    duration: f64,
    /// What replaces the present segment's drawn duration.
    portamento: Option<f64>,
    /// Seconds a sample.
    period: f64,
    /// Envelope time in the latest sample.
    step: f64,
    /// The present segment set out from where a retrigger, a release or a loop found the value.
    is_joined: bool,
    held: Held,
    scaling: Scaling,
    preempt_duration: f64,
    /// The growth a second with which it ramps when no segment says otherwise.
    ramp_growth: f64,
    uses_initial_value: bool,
    /// It has been run since it was made or idled, so there is a value to go on from.
    has_run: bool,
    is_finished: bool,
    level: Level,
    slopes: Series,
}

impl Generator {
    /// A generator at rest at 0. `sample_rate` is clamped to 1 Hz to 1 GHz.
    pub fn new(sample_rate: f64) -> Self {
        let period = positive(sample_rate).unwrap_or(1.0).clamp(1.0, 1e9).recip();
        let ramp_growth = ramper::t60_growth(DEFAULT_PREEMPT_DURATION);
        Self {
            curve: Curve::still(0.0, ramp_growth),
            stage: Stage::Rest,
            time_left: f64::INFINITY,
            duration: 1.0,
            portamento: None,
            period,
            step: period,
            is_joined: false,
            held: Held::default(),
            scaling: Scaling::default(),
            preempt_duration: DEFAULT_PREEMPT_DURATION,
            ramp_growth,
            uses_initial_value: false,
            has_run: false,
            is_finished: false,
            level: Level::new(),
            slopes: Series::new(),
        }
    }

    /// Renders on a chosen instruction set, so that tests and benchmarks can hold each to the others.
    #[doc(hidden)]
    #[must_use]
    pub fn with_vectors(self, level: Level) -> Self {
        Self { level, ..self }
    }

    /// Takes an envelope and jumps to its first value. A running generator starts over; any other
    /// waits for [`Self::run`].
    pub fn set_envelope(&mut self, envelope: &Envelope, scaling: Scaling) {
        let was_running = self.is_running();
        self.held.set(envelope.into());
        self.scaling = scaling;
        if was_running {
            self.start_over();
        } else if self.stage == Stage::Rest {
            self.rest_at(self.scaling.map(envelope.first().y));
        }
    }

    /// Takes an envelope and heads from the present value for its second point, without a jump.
    /// `portamento` replaces that segment's duration.
    ///
    /// It needs no [`Self::run`]. A generator that is new or idle, and an envelope that
    /// [restarts](Envelope::with_restarts), start from the first value.
    pub fn reset_envelope(
        &mut self,
        envelope: &Envelope,
        scaling: Scaling,
        portamento: Option<f64>,
    ) {
        self.reset(envelope.into(), scaling, portamento);
    }

    fn reset(&mut self, shape: Morph, scaling: Scaling, portamento: Option<f64>) {
        self.held.set(shape);
        self.scaling = scaling;
        if self.has_run && !shape.restarts() {
            self.go_on(portamento.and_then(positive));
        } else {
            self.start_over();
        }
    }

    /// Whether [`Self::run`] takes a running envelope back to its first value. At first it does not.
    pub fn use_initial_value(&mut self, uses_initial_value: bool) {
        self.uses_initial_value = uses_initial_value;
    }

    /// Starts the envelope from its first value or, if it is running, retriggers it.
    pub fn run(&mut self) {
        let restarts = self.uses_initial_value || self.held.get().is_some_and(Morph::restarts);
        if self.is_running() && !restarts {
            self.go_on(None);
        } else {
            self.start_over();
        }
    }

    /// Ends the note: heads for the point after the stick point, unless there is no stick point or
    /// it is already past.
    ///
    /// Returns the time that the envelope has left at normal speed, plus the preempt duration.
    pub fn finish(&mut self) -> f64 {
        self.is_finished = true;
        let stick = self.held.get().and_then(Morph::stick);
        if let (Stage::Segment(index) | Stage::Stuck(index), Some(stick)) = (self.stage, stick)
            && index <= stick
        {
            self.head_for(stick + 1, None);
            self.is_joined = true;
        }
        let time_left = match (self.stage, self.held.get()) {
            (Stage::Segment(index), Some(shape)) => {
                let later_segments = shape.last().x - shape.x(index);
                self.time_left.max(0.0)
                    + later_segments * self.stretch(shape, index)
                    + self.ring_time(shape, index)
            }
            (Stage::Ringing, _) => self.time_left,
            _ => 0.0,
        };
        time_left + self.preempt_duration
    }

    /// Heads for the last point's value, and gets within -60 dB of it in the preempt duration.
    pub fn preempt(&mut self) {
        if self.stage != Stage::Idle {
            self.settle();
        }
    }

    /// Lets go of the envelope and holds the present value.
    pub fn abort(&mut self) {
        self.held = Held::default();
        if self.stage != Stage::Idle {
            self.rest_at(self.curve.value);
        }
    }

    /// Stops, and puts out 0 until it is run again.
    #[inline]
    pub fn idle(&mut self) {
        self.rest_at(0.0);
        self.stage = Stage::Idle;
        self.has_run = false;
    }

    /// Sets the T60, in seconds, of [`Self::preempt`] and of settling after the last point.
    pub fn set_preempt_duration(&mut self, seconds: f64) {
        self.preempt_duration = positive(seconds).unwrap_or(self.preempt_duration);
    }

    /// The envelope that it holds; of a morph, one of its ends.
    pub fn envelope(&self) -> Option<&Envelope> {
        self.held.get().map(|shape| shape.from)
    }

    /// The latest sample, or the value from which the next one starts.
    pub fn value(&self) -> f64 {
        if self.stage == Stage::Idle { 0.0 } else { self.curve.value }
    }

    /// Whether an envelope is under way. That includes waiting at the stick point, ringing out, and settling
    /// after the last point, which takes three preempt durations.
    pub fn is_running(&self) -> bool {
        !matches!(self.stage, Stage::Idle | Stage::Rest)
    }

    /// The `x` that it has reached, or `None` if it is not between the first and the last point.
    pub fn position(&self) -> Option<f64> {
        let shape = self.held.get()?;
        match self.stage {
            Stage::Segment(index) => {
                let (start, end) = (shape.x(index.saturating_sub(1)), shape.x(index));
                Some(end - (end - start) * self.share_left())
            }
            Stage::Stuck(index) => Some(shape.x(index)),
            _ => None,
        }
    }

    /// The envelope time until the loop's next pass begins, or `None` if it is not going to loop.
    pub fn pass_left(&self) -> Option<f64> {
        let (Stage::Segment(index), Some(shape)) = (self.stage, self.held.get()) else {
            return None;
        };
        let stick = shape.loop_point().and(shape.stick()).filter(|&stick| index <= stick)?;
        Some(self.time_left.max(0.0) + (shape.x(stick) - shape.x(index)) * self.scaling.attack)
    }

    fn start_over(&mut self) {
        let first = self.held.get().map(|shape| self.scaling.map(shape.y(0)));
        match first {
            Some(first) => self.rest_at(first),
            None => self.stage = Stage::Rest,
        }
        self.go_on(None);
        self.is_joined = false;
    }

    fn go_on(&mut self, portamento: Option<f64>) {
        self.has_run = true;
        self.is_finished = false;
        match self.held.get().map(Morph::stick) {
            // The second point is the release, so the way leads back to the first.
            Some(Some(0)) => self.head_for(0, portamento),
            Some(_) => self.head_for(1, portamento),
            None => {}
        }
        self.is_joined = true;
    }

    fn rest_at(&mut self, value: f64) {
        self.curve = Curve::still(value, self.ramp_growth);
        self.stage = Stage::Rest;
        self.time_left = f64::INFINITY;
    }
}
