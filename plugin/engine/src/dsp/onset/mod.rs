//! Finds the start of each hit, at any level and on top of the hit before.
//!
//! A hit stands out from what came just before it, in one of three ranges: the whole signal, or
//! what lies above either of two cutoffs. A kick's tail is low and smooth, so the upper ranges
//! show even a hit that is no louder than the tail. The end of a note shows there too, so the
//! signal must also go on.

mod fade;
mod history;

use self::history::{FRAME_SECONDS, Frame, HeldPeak, History, decay, frames};
use super::svf::{FLAT, Svf, Tuning};

/// Where the upper ranges begin, in hertz.
const CUTOFFS: [f64; 2] = [250.0, 800.0];

/// By how much a hit must pass the peak before it. The largest of these counts.
struct Margin {
    /// A share of that peak.
    of_peak: f32,
    /// A share of the loudest of the last second or so, which keeps out rattles and spill.
    of_loudest: f32,
    /// A further share of it once the tail has died away, when a real hit is easy to see.
    of_loudest_in_quiet: f32,
    /// A share of the last hit's peak in this range, which keeps out a beater's bounce.
    of_last_hit: f32,
    /// The least and the most, as shares of what lies just above the band. Between the two, the
    /// margin is [`LIKE_A_HIT`]. So a snare's low end is not taken for a kick.
    of_outside: [f32; 2],
    least: f32,
}

const WHOLE: Margin = Margin {
    of_peak: 0.9,
    of_loudest: 0.06,
    of_loudest_in_quiet: 0.03,
    of_last_hit: 0.0,
    of_outside: [0.14, 0.35],
    least: 1.5e-3,
};
const UPPER: Margin = Margin {
    of_peak: 0.5,
    of_loudest: 0.004,
    of_loudest_in_quiet: 0.02,
    of_last_hit: 0.5,
    of_outside: [5.0; 2],
    least: 1e-4,
};
/// A share of the peak before, at any sensitivity. Steady noise stays within it.
const LEAST_RISE: f32 = 0.5;
/// As a share of the loudest, a tail that has not begun to die away.
const LOUD_TAIL: f32 = 0.5;
/// As a share of the loudest, a hit that counts whatever lies above the band.
const LIKE_A_HIT: f32 = 0.7;

/// A hit is compared with what is at least this old, so that a slow attack counts whole.
const ATTACK: usize = frames(0.012);
/// How long after it stood out a hit is confirmed: by a rise in level, or else by going on.
const RISE_WAIT: usize = frames(0.0015);
const GOING_ON_WAIT: usize = frames(0.0025);
/// What looks like a fade is a hit after all if it is still this loud after this wait.
const FADE_WAIT: usize = frames(0.008);
const UNFADED_SHARE: f32 = 0.45;
/// Below this level, or this share of the loudest, a sound has ended.
const SILENCE: f32 = 8e-4;
const SILENT_SHARE: f32 = 1e-3;
/// A sound that was cut off is forgotten after this long below this share, with its click.
const FORGETTING: usize = frames(0.02);
const CUT_OFF_SHARE: f32 = 0.03;
/// A noise floor up to this peak, there from the start, is not a first hit.
const NOISE: f32 = 4e-3;

const LOUDEST_DECAY: f32 = decay(0.6);
const LAST_HIT_DECAY: f32 = decay(0.1);
const OUTSIDE_DECAY: f32 = decay(0.02);

/// Each state but the first counts its frames.
#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    Waiting,
    Suspecting(usize),
    Fading(usize),
    Holding(usize),
}

pub struct Onsets {
    tunings: [Tuning; 2],
    filters: [Svf; 3],
    frame_len: usize,
    /// The frame under way, and its samples so far.
    frame: Frame,
    filled: usize,
    history: History,
    before: [HeldPeak; 3],
    last_hit: [f32; 3],
    loudest: f32,
    outside: f32,
    silent_frames: usize,
    state: State,
    hold: usize,
    /// Multiplies every margin.
    strictness: f32,
    /// The whole signal's threshold, and the most of its own that any range has reached lately.
    threshold: f32,
    nearness: f32,
}

impl Onsets {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            tunings: CUTOFFS.map(|hertz| Tuning::new(hertz / sample_rate, FLAT)),
            filters: Default::default(),
            frame_len: (FRAME_SECONDS * sample_rate).round().max(1.0) as usize,
            frame: Frame::default(),
            filled: 0,
            history: History::new(),
            before: HeldPeak::for_ranges(NOISE),
            last_hit: [0.0; 3],
            loudest: 0.0,
            outside: 0.0,
            silent_frames: 0,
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

    /// Takes a sample, and one of what lies just above its band. Says whether a hit is under way.
    #[inline]
    pub fn hear(&mut self, sample: f64, outside: f64) -> bool {
        let ([first, second, third], [lower, upper]) = (&mut self.filters, &self.tunings);
        let middle = second.split(first.split(sample, lower).high, lower).high;
        self.frame.add([sample, middle, third.split(middle, upper).high], outside);
        self.filled += 1;
        if self.filled == self.frame_len {
            self.end_frame();
        }
        matches!(self.state, State::Holding(_))
    }

    fn end_frame(&mut self) {
        let mut frame = std::mem::take(&mut self.frame);
        frame.mean /= std::mem::take(&mut self.filled) as f32;
        self.history.push(frame);
        let old = self.history.ago(ATTACK).peaks;
        self.loudest = history::decayed(self.loudest, LOUDEST_DECAY).max(old[0]);
        self.outside = history::decayed(self.outside, OUTSIDE_DECAY).max(frame.outside);
        let is_silent = frame.peaks[0] < SILENCE.max(SILENT_SHARE * self.loudest);
        self.silent_frames = if is_silent { self.silent_frames.saturating_add(1) } else { 0 };
        if self.silent_frames == FORGETTING
            && self.history.level(FORGETTING) < CUT_OFF_SHARE * self.before[0].value()
        {
            self.before = HeldPeak::for_ranges(0.0);
        }
        let is_holding = matches!(self.state, State::Holding(_));
        let mut thresholds = [0.0; 3];
        for range in 0..3 {
            self.before[range].follow(old[range]);
            let hit = &mut self.last_hit[range];
            *hit = if is_holding {
                hit.max(frame.peaks[range])
            } else {
                history::decayed(*hit, LAST_HIT_DECAY)
            };
            thresholds[range] = self.threshold_of(range);
        }
        let nearness = (0..3).map(|range| frame.peaks[range] / thresholds[range]);
        let nearness = nearness.fold(0.0, f32::max);
        (self.threshold, self.nearness) = (thresholds[0], self.nearness.max(nearness));
        self.state = self.next_state(nearness > 1.0, frame.peaks[0] > thresholds[0]);
        if self.state == State::Holding(0) {
            self.last_hit = frame.peaks;
        }
    }

    fn threshold_of(&self, range: usize) -> f32 {
        let (margin, before) = ([&WHOLE, &UPPER, &UPPER][range], self.before[range].value());
        let [least, most] = margin.of_outside.map(|share| share * self.outside);
        let quiet = (self.loudest - self.before[0].value() / LOUD_TAIL).max(0.0);
        let margins = [
            margin.of_peak * before,
            margin.of_loudest * self.loudest + margin.of_loudest_in_quiet * quiet,
            margin.of_last_hit * self.last_hit[range],
            (LIKE_A_HIT * self.loudest).min(most).max(least),
        ];
        let margin = self.strictness * margins.into_iter().fold(margin.least, f32::max);
        before + margin.max(LEAST_RISE * before)
    }

    fn next_state(&self, stands_out: bool, has_risen: bool) -> State {
        const HIT: State = State::Holding(0);
        let (history, tail) = (&self.history, self.before[0].value());
        match self.state {
            State::Waiting if stands_out => State::Suspecting(1),
            State::Suspecting(RISE_WAIT..) | State::Fading(_) if has_risen => HIT,
            State::Suspecting(age @ ..GOING_ON_WAIT) => State::Suspecting(age + 1),
            State::Suspecting(_) if self.silent_frames > 0 => State::Waiting,
            State::Suspecting(age) if fade::is_fading(history, age, tail) => State::Fading(age + 1),
            State::Suspecting(_) => HIT,
            State::Fading(age @ ..FADE_WAIT) => State::Fading(age + 1),
            State::Fading(_) if history.level(frames(0.004)) > UNFADED_SHARE * tail => HIT,
            State::Holding(age) if age < self.hold => State::Holding(age + 1),
            State::Waiting | State::Fading(_) | State::Holding(_) => State::Waiting,
        }
    }
}
