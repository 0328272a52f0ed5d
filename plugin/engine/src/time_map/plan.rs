//! The ramp that the parameters ask for.

use arrayvec::ArrayVec;
use envelope_core::{Accelerando, Morph};
use stickpoint_sound::{Lane, Param, Product, Settings};

use super::ramp::{Ramp, steady};
use crate::timeline::Bars;

/// A length this close to whole bars or beats is that many.
const WHOLE: f64 = 1e-4;
/// From the slowest speed to the fastest there are eight doublings.
const MOST_PARTS: usize = 9;

/// The loop of which a ramp that lands holds whole passes. Its times are envelope time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Loop {
    pub lane: Lane,
    /// From the trigger to the end of the first pass.
    first_end: f64,
    pub pass: f64,
}

impl Loop {
    pub fn of<'a>(
        _: Product,
        settings: &Settings,
        shape: impl Fn(Lane) -> Option<Morph<'a>>,
    ) -> Option<Self> {
        let lane = Lane::Amp;
        let (shape, attack) =
            (shape(lane).filter(|shape| !shape.is_steady())?, settings[lane.spec().attack]);
        let pass = shape.loop_duration()? * attack;
        Some(Self { lane, first_end: shape.attack_duration() * attack, pass })
    }
}

/// Whether `accel_length` is in the host's time, whatever the time unit.
pub fn counts_beats(settings: &Settings) -> bool {
    [Param::AccelLand, Param::AccelInBars, Param::AccelSteps].iter().any(|&of| settings.is_on(of))
}

/// A stretch of the ramp, with the speeds at its ends. Speeds are envelope time for each beat.
#[derive(Clone, Copy, Debug)]
struct Part {
    start: f64,
    end: f64,
    speeds: [f64; 2],
}

impl Part {
    /// With its speeds multiplied by `factor`.
    fn accelerando(self, factor: f64) -> Accelerando {
        let [from, to] = self.speeds.map(|speed| speed * factor);
        // A ramp's duration is in proportion to its length.
        let length =
            Accelerando::new(from, to, 1.0).map(|it| (self.end - self.start) / it.duration());
        length.and_then(|length| Accelerando::new(from, to, length)).unwrap_or(steady(to))
    }
}

pub struct Plan<'a> {
    pub settings: &'a Settings,
    pub bars: &'a Bars,
    /// The song's beat at which the ramp starts.
    pub start: f64,
    /// A beat in the lanes' time unit.
    pub beat: f64,
    pub landing: Option<Loop>,
    /// The beats for which the lanes have run when the ramp starts.
    pub lead: f64,
}

impl Plan<'_> {
    pub fn ramp(&self) -> Ramp {
        let [before, after] = self.speeds();
        let (mut ramp, beats) = (Ramp::new(before), self.beats());
        let parts = self.parts(beats);
        let natural = parts.iter().map(|part| part.accelerando(1.0).length()).sum();
        let factor = self.landed(natural).map_or(1.0, |length| length / natural);
        parts.iter().for_each(|part| ramp.push(part.start, part.accelerando(factor)));
        ramp.push(beats, steady(after));
        ramp
    }

    fn speeds(&self) -> [f64; 2] {
        let factor = self.settings[Param::Speed] * self.beat;
        [Param::AccelStart, Param::AccelEnd].map(|of| self.settings[of] * factor)
    }

    fn beats(&self) -> f64 {
        let ([start, end], length) = (self.speeds(), self.settings[Param::AccelLength]);
        match counts_beats(self.settings) {
            true if self.settings.is_on(Param::AccelInBars) => self.beats_in(length),
            true => length,
            false => Accelerando::new(start, end, length).unwrap_or_default().duration(),
        }
    }

    /// The beats in so many bars from the ramp's start.
    fn beats_in(&self, bars: f64) -> f64 {
        self.bars.beat_after(self.bars.count_to(self.start) + bars) - self.start
    }

    fn parts(&self, beats: f64) -> ArrayVec<Part, MOST_PARTS> {
        let speeds @ [first, last] = self.speeds();
        if !self.settings.is_on(Param::AccelSteps) {
            return ArrayVec::from_iter([Part { start: 0.0, end: beats, speeds }]);
        }
        let count = ((last / first).log2().abs().round() as usize + 1).min(MOST_PARTS);
        let step = |index: usize| Part {
            start: self.end_of_steps(index, count, beats),
            end: self.end_of_steps(index + 1, count, beats),
            speeds: [first * (index as f64).copysign(last - first).exp2(); 2],
        };
        (0..count).map(step).collect()
    }

    /// The beat after so many of `count` steps. They are as equal as whole bars allow, or else whole
    /// beats, and the earlier ones are the longer.
    fn end_of_steps(&self, steps: usize, count: usize, beats: f64) -> f64 {
        let (steps, count, whole_beats) = (steps as f64, count as f64, (beats + WHOLE).floor());
        let bars = match self.settings.is_on(Param::AccelInBars) {
            true => self.settings[Param::AccelLength],
            false => beats / self.beats_in(1.0),
        };
        let share_of = |units: f64| steps * (units / count).floor() + steps.min(units % count);
        match () {
            _ if steps == 0.0 => 0.0,
            _ if steps >= count => beats,
            _ if (bars - bars.round()).abs() < WHOLE && bars.round() >= count => {
                self.beats_in(share_of(bars.round()))
            }
            _ if whole_beats >= count => share_of(whole_beats),
            _ => beats * steps / count,
        }
    }

    /// The envelope time nearest to `length` after which a pass ends, if the ramp is to land.
    fn landed(&self, length: f64) -> Option<f64> {
        let Loop { first_end, pass, .. } =
            self.landing.filter(|_| self.settings.is_on(Param::AccelLand))?;
        let mut first_end = first_end - self.lead * self.speeds()[0];
        if first_end <= WHOLE * pass {
            first_end += ((WHOLE - first_end / pass).floor() + 1.0) * pass;
        }
        Some(first_end + ((length - first_end) / pass).round().max(0.0) * pass)
            .filter(|length| length.is_normal())
    }
}
