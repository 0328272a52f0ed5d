//! The ramp that the parameters ask for.

use std::iter::successors;
use std::ops::Range;

use arrayvec::ArrayVec;
use envelope_core::{Accelerando, Morph};
use stickpoint_sound::{Lane, Param, Product, Settings};

use super::ramp::{Ramp, steady};
use crate::timeline::{Bar, Bars};

/// A length this close to whole bars or beats is that many.
const WHOLE: f64 = 1e-4;
/// From the slowest speed to the fastest there are eight doublings.
const MOST_PARTS: usize = 9;
/// In beats.
const SHORTEST_PART: f64 = 1e-9;
/// The last pass is made to end this share of the ramp inside the gap, so that no new one begins before it.
const SHORT_OF_THE_GAP: f64 = 1e-10;
/// No ramp is longer.
const MOST_BARS: usize = 257;

/// The loop of which a ramp that lands holds whole passes. Its times are envelope time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Loop {
    pub lane: Lane,
    /// From the trigger to the end of the first pass.
    first_end: f64,
    pub pass: f64,
}

impl Loop {
    /// The loop of the first lane that has one and is not steady.
    pub fn of<'a>(
        product: Product,
        settings: &Settings,
        shape: impl Fn(Lane) -> Option<Morph<'a>>,
    ) -> Option<Self> {
        Lane::of(product).find_map(|lane| {
            let shape = shape(lane).filter(|shape| !shape.is_steady())?;
            let attack = settings[lane.spec().attack];
            let pass = shape.loop_duration()? * attack;
            Some(Self { lane, first_end: shape.attack_duration() * attack, pass })
        })
    }

    /// The passes of a roll.
    pub(super) fn every(pass: f64) -> Self {
        Self { lane: Lane::Amp, first_end: pass, pass }
    }

    /// The first end of a pass after `time`.
    pub(crate) fn end_after(self, time: f64) -> f64 {
        self.first_end + (((time - self.first_end) / self.pass).floor() + 1.0).max(0.0) * self.pass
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

type Parts = ArrayVec<Part, MOST_PARTS>;

impl Part {
    /// What is left of it after the beat `from`, with the time since then multiplied by `stretch`.
    fn rest(self, from: f64, stretch: f64) -> Option<Self> {
        let Self { start, end, speeds: [first, last] } = self;
        let speed = first * (last / first).powf((from - start).max(0.0) / (end - start));
        let stretched = |beat: f64| from + (beat - from).max(0.0) * stretch;
        (end > from + WHOLE).then(|| Self {
            start: stretched(start),
            end: stretched(end),
            speeds: [speed, last],
        })
    }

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
    /// A beat in envelope time, at a speed of 1.
    pub beat: f64,
    pub landing: Option<Loop>,
    /// The beats for which the lanes have run when the ramp starts.
    pub lead: f64,
    pub length: Length,
    /// A fitted ramp lasts its given length whatever the parameters say, and lands.
    pub is_fitted: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Length {
    /// The envelope time that it covers.
    Travelled(f64),
    Beats(f64),
    /// It ends so many bars from the song's start.
    UntilBar(f64),
}

impl Plan<'_> {
    /// A host reports a new meter only when it comes. So the ramp is planned as if the meter stayed, and
    /// what is left of it is planned again at each change. Knowing a change early then alters nothing.
    pub fn ramp(&self) -> Ramp {
        let mut bar = self.bars.at(self.start);
        let (mut ramp, mut beats) = (Ramp::new(self.speeds()[0]), self.beats(bar));
        let mut parts = self.parts(beats, bar.length);
        self.lay(&mut ramp, &parts, 0.0..beats);
        let mut has_room = true;
        while has_room
            && let Length::UntilBar(last) = self.length
            && let Some(next) = self.next_meter(bar, beats)
        {
            has_room = ramp.room() > MOST_PARTS + 1;
            // The last refit that there is room for takes in all further changes.
            bar = if has_room { next } else { self.bars.at(self.bars.beat_after(last)) };
            let (from, before) = (next.start - self.start, beats);
            beats = self.beats(bar);
            let stretch = ((self.span(beats) - from) / (self.span(before) - from)).max(0.0);
            parts = parts.iter().filter_map(|part| part.rest(from, stretch)).collect();
            self.lay(&mut ramp, &parts, from..beats);
        }
        ramp
    }

    /// Lets `ramp` go on with `parts`, for the rest of its `beats`. In steps, landing fits only the last.
    fn lay(&self, ramp: &mut Ramp, parts: &[Part], beats: Range<f64>) {
        let gap = (beats.end - self.gap(beats.end)).max(beats.start);
        let parts = parts.iter().map(|&part| Part { end: part.end.min(gap), ..part });
        let parts: Parts = parts.filter(|part| part.end - part.start > SHORTEST_PART).collect();
        let done = if beats.start > 0.0 { ramp.progress(beats.start) } else { 0.0 };
        let progress = |beat: f64| done + (1.0 - done) * (beat - beats.start) / (gap - beats.start);
        let mut factor = 1.0;
        for (index, part) in parts.iter().enumerate() {
            if index == if self.is_in_steps() { parts.len() - 1 } else { 0 } {
                let length: f64 =
                    parts[index..].iter().map(|it| it.accelerando(1.0).length()).sum();
                let landed = self.landed(ramp.travelled(part.start), length).unwrap_or(length);
                factor =
                    landed / length * if gap < beats.end { 1.0 - SHORT_OF_THE_GAP } else { 1.0 };
            }
            ramp.go_on(part.start, progress(part.start), Some(part.accelerando(factor)));
        }
        if gap < beats.end {
            ramp.go_on(gap, 1.0, None);
        }
        ramp.go_on(beats.end, 1.0, Some(steady(self.speeds()[1])));
    }

    fn is_in_steps(&self) -> bool {
        self.settings.is_on(Param::AccelSteps)
    }

    /// The gap of a ramp of so many `beats`.
    fn gap(&self, beats: f64) -> f64 {
        let has_gap = !matches!(self.length, Length::Travelled(_));
        if has_gap { self.settings[Param::AccelGap].min(beats / 2.0) } else { 0.0 }
    }

    /// The beats that the parts share. Steps are shared out as without a gap.
    fn span(&self, beats: f64) -> f64 {
        if self.is_in_steps() { beats } else { beats - self.gap(beats) }
    }

    /// The first bar of another length after `bar`, within a ramp of so many `beats`.
    fn next_meter(&self, bar: Bar, beats: f64) -> Option<Bar> {
        let after = |bar: &Bar| Some(self.bars.at(bar.start + bar.length + WHOLE));
        successors(after(&bar), after)
            .take(MOST_BARS)
            .take_while(|next| next.start < self.start + beats - 2.0 * WHOLE)
            .find(|next| (next.length - bar.length).abs() > WHOLE)
    }

    fn speeds(&self) -> [f64; 2] {
        let factor = self.settings[Param::Speed] * self.beat;
        [Param::AccelStart, Param::AccelEnd].map(|of| self.settings[of] * factor)
    }

    /// Its length, if the meter of `bar` stays.
    fn beats(&self, bar: Bar) -> f64 {
        let [start, end] = self.speeds();
        match self.length {
            Length::Travelled(time) => {
                Accelerando::new(start, end, time).unwrap_or_default().duration()
            }
            Length::Beats(beats) => beats,
            Length::UntilBar(last) => bar.start + (last - bar.number) * bar.length - self.start,
        }
    }

    fn parts(&self, beats: f64, bar: f64) -> Parts {
        let speeds @ [first, last] = self.speeds();
        if !self.is_in_steps() {
            let (end, curve) = (self.span(beats), self.settings[Param::AccelCurve]);
            if curve == 0.0 {
                return Parts::from_iter([Part { start: 0.0, end, speeds }]);
            }
            let (knee, middle) = ((0.5 + 0.4 * curve) * end, (first * last).sqrt());
            return Parts::from_iter([
                Part { start: 0.0, end: knee, speeds: [first, middle] },
                Part { start: knee, end, speeds: [middle, last] },
            ]);
        }
        let count = ((last / first).log2().abs().round() as usize + 1).min(MOST_PARTS);
        let speed = |index: usize| match index {
            1.. if index + 1 == count => last,
            _ => first * (index as f64).copysign(last - first).exp2(),
        };
        let step = |index: usize| Part {
            start: end_of_steps(index, count, beats, bar),
            end: end_of_steps(index + 1, count, beats, bar),
            speeds: [speed(index); 2],
        };
        (0..count).map(step).collect()
    }

    /// The envelope time from `start` nearest to `length` after which a pass ends, if the ramp is to land.
    fn landed(&self, start: f64, length: f64) -> Option<f64> {
        let [first, last] = self.speeds();
        let lands =
            if self.is_fitted { first != last } else { self.settings.is_on(Param::AccelLand) };
        let Loop { first_end, pass, .. } = self.landing.filter(|_| lands)?;
        let mut first_end = first_end - self.lead * first - start;
        if first_end <= WHOLE * pass {
            first_end += ((WHOLE - first_end / pass).floor() + 1.0) * pass;
        }
        Some(first_end + ((length - first_end) / pass).round().max(0.0) * pass)
            .filter(|length| length.is_normal())
    }
}

/// The beat after so many of `count` steps. They are as equal as whole bars allow, or else whole
/// beats, and the earlier ones are the longer.
fn end_of_steps(steps: usize, count: usize, beats: f64, bar: f64) -> f64 {
    let (steps, count) = (steps as f64, count as f64);
    let (bars, whole_beats) = ((beats / bar).round(), (beats + WHOLE).floor());
    let share_of = |units: f64| steps * (units / count).floor() + steps.min(units % count);
    match () {
        _ if steps >= count => beats,
        _ if (beats / bar - bars).abs() < WHOLE && bars >= count => bar * share_of(bars),
        _ if whole_beats >= count => share_of(whole_beats),
        _ => beats * steps / count,
    }
}
