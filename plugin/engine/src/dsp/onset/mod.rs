//! Finds the start of each hit, at any level and on top of the hit before.
//!
//! A hit stands out from what came just before it, in one of three ranges: the whole signal, or
//! what lies above either of two cutoffs. A kick's tail is low and smooth, so the upper ranges
//! show even a hit that is no louder than the tail. The end of a note shows there too, so the
//! signal must also go on.

mod background;
mod history;
mod wave;

use std::ops::Range;

use fearless_simd::prelude::*;

use self::background::{ATTACK, Background};
use self::history::{FRAME_SECONDS, Frame, History, frames};
use self::wave::{Wave, is_fading};
use super::block_filter::{BlockFilter, Recurrence};
use super::svf::{FLAT, Tuning};
use super::vector::{Buffer, peak_of};

/// Where the upper ranges begin, in hertz.
const CUTOFFS: [f64; 2] = [250.0, 800.0];

/// How long after it stood out a hit is confirmed: by a rise in level, or else by going on.
const RISE_WAIT: usize = frames(0.0015);
const GOING_ON_WAIT: usize = frames(0.0025);
/// What looks like a fade is a hit after all if it is still this loud after this wait.
const FADE_WAIT: usize = frames(0.008);
const UNFADED_SHARE: f32 = 0.45;

/// Each state but the first counts its frames.
#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    Waiting,
    Suspecting(usize),
    Fading(usize),
    Holding(usize),
}

/// The high-pass filters that give the upper ranges.
#[derive(Clone, Copy, Debug)]
struct UpperRanges([Tuning; 2]);

impl Recurrence<6, 2> for UpperRanges {
    #[inline(always)]
    fn step(&self, state: &mut [f64; 6], sample: f64) -> [f64; 2] {
        let ([lower, upper], [first, second, third]) = (&self.0, state.as_chunks_mut().0) else {
            return [0.0; 2];
        };
        let middle = lower.split(second, lower.split(first, sample).high).high;
        [middle, upper.split(third, middle).high]
    }
}

pub struct Onsets {
    /// The chunk's mono signal, and what lies above its band.
    pub whole: Buffer,
    pub outside: Buffer,
    upper: [Buffer; 2],
    filter: BlockFilter<UpperRanges, 6, 2>,
    filter_state: [f64; 6],
    frame_len: usize,
    /// The frame under way, and its samples so far.
    frame: Frame,
    filled: usize,
    history: History,
    wave: Wave,
    background: Background,
    state: State,
    hold: usize,
    /// Multiplies every margin.
    strictness: f32,
    /// The whole signal's threshold, and the highest ratio of peak to threshold in any range lately.
    threshold: f32,
    nearness: f32,
}

impl Onsets {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            whole: Buffer::ZERO,
            outside: Buffer::ZERO,
            upper: [Buffer::ZERO; 2],
            filter: BlockFilter::new(UpperRanges(
                CUTOFFS.map(|hertz| Tuning::new(hertz / sample_rate, FLAT)),
            )),
            filter_state: [0.0; 6],
            frame_len: (FRAME_SECONDS * sample_rate).round().max(1.0) as usize,
            frame: Frame::default(),
            filled: 0,
            history: History::new(),
            wave: Wave::default(),
            background: Background::new(),
            state: State::Waiting,
            hold: 0,
            strictness: 1.0,
            threshold: 0.0,
            nearness: 0.0,
        }
    }

    /// `sensitivity` is 0 to 1. A hit lasts for its attack and then `hold` seconds, and whatever
    /// falls in that time, such as a flam, belongs to it.
    pub fn configure(&mut self, sensitivity: f64, hold: f64) {
        self.strictness = 8_f64.powf(1.0 - 2.0 * sensitivity) as f32;
        self.hold = ATTACK + frames(hold);
    }

    /// Given the peak `level` since the last call, the level at which that signal would have stood
    /// out in some range.
    pub fn take_threshold(&mut self, level: f32) -> f32 {
        self.threshold.min(level / std::mem::take(&mut self.nearness))
    }

    /// Begins a chunk of `len` samples, which `whole` and `outside` hold.
    #[inline(always)]
    pub fn begin<S: Simd>(&mut self, simd: S, len: usize) {
        self.filter.process(simd, &mut self.filter_state, &self.whole, &mut self.upper, len);
    }

    /// Takes the next `span` of the chunk. `report` is told at some samples whether a hit is under way.
    #[inline(always)]
    pub fn hear<S: Simd>(
        &mut self,
        simd: S,
        mut span: Range<usize>,
        mut report: impl FnMut(usize, bool),
    ) {
        while !span.is_empty() {
            let part = span.start..span.end.min(span.start + self.frame_len - self.filled);
            let ([middle, top], frame) = (&self.upper, &mut self.frame);
            for (peak, range) in frame.peaks.iter_mut().zip([&self.whole, middle, top]) {
                *peak = peak_of(simd, *peak, &range.0[part.clone()]);
            }
            frame.outside = peak_of(simd, frame.outside, &self.outside.0[part.clone()]);
            frame.mean = self.whole.0[part.clone()].iter().fold(frame.mean, |sum, it| sum + it);
            self.filled += part.len();
            if self.filled == self.frame_len {
                self.end_frame();
                report(part.end - 1, matches!(self.state, State::Holding(_)));
            }
            span.start = part.end;
        }
    }

    #[inline(always)]
    fn end_frame(&mut self) {
        let mut frame = std::mem::take(&mut self.frame);
        frame.mean /= std::mem::take(&mut self.filled) as f32;
        frame.expected = self.wave.expect(&self.history);
        self.history.push(frame);
        self.background.follow(&self.history, matches!(self.state, State::Holding(_)));

        let thresholds = self.background.thresholds(self.strictness);
        let [whole, middle, top] = [0, 1, 2].map(|range| frame.peaks[range] / thresholds[range]);
        // A wave that falls short of what was expected may only have ended.
        let surprise = if frame.mean.abs() > frame.expected.abs() { frame.surprise() } else { 0.0 };
        let rise = whole.max(surprise / self.background.surprise_threshold(self.strictness));
        let nearness = rise.max(middle).max(top);
        (self.threshold, self.nearness) = (thresholds[0], self.nearness.max(nearness));
        self.state = self.next_state(nearness > 1.0, rise > 1.0);
        if self.state == State::Holding(0) {
            self.background.begin_hit(frame.peaks);
        }
    }

    fn next_state(&self, stands_out: bool, has_risen: bool) -> State {
        const HIT: State = State::Holding(0);
        let (history, tail) = (&self.history, self.background.tail());
        match self.state {
            State::Waiting if stands_out => State::Suspecting(1),
            State::Suspecting(RISE_WAIT..) | State::Fading(_) if has_risen => HIT,
            State::Suspecting(age @ ..GOING_ON_WAIT) => State::Suspecting(age + 1),
            State::Suspecting(_) if self.background.is_silent() => State::Waiting,
            State::Suspecting(age) if is_fading(history, age, tail) => State::Fading(age + 1),
            State::Suspecting(_) => HIT,
            State::Fading(age @ ..FADE_WAIT) => State::Fading(age + 1),
            State::Fading(_) if history.level(frames(0.004)) > UNFADED_SHARE * tail => HIT,
            State::Holding(age) if age < self.hold => State::Holding(age + 1),
            State::Waiting | State::Fading(_) | State::Holding(_) => State::Waiting,
        }
    }
}
