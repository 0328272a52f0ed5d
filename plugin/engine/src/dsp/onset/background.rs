//! What has been heard lately, and so how much a hit must stand out.

use super::history::{HeldPeak, History, decay, decayed, frames};

/// A hit is compared with what is at least this old, so that a slow attack counts whole.
pub const ATTACK: usize = frames(0.012);

/// By how much a hit must pass the peak before it in one range. The largest of these counts.
struct Margin {
    /// A share of that peak.
    of_peak: f32,
    /// A share of the loudest of the last half second or so, which keeps out rattles.
    of_loudest: f32,
    /// A further share of it once the tail has died away, when a real hit is easy to see.
    of_loudest_in_quiet: f32,
    /// A share of the last hit's peak in this range, which keeps out a beater's bounce.
    of_last_hit: f32,
    /// The least and the most, as shares of what lies above the band. Between the two, the
    /// margin is [`LIKE_A_HIT`]. So a snare's low end is not taken for a kick.
    of_outside: [f32; 2],
    least: f32,
}

const WHOLE: Margin = Margin {
    of_peak: 0.9,
    of_loudest: 0.02,
    of_loudest_in_quiet: 0.03,
    of_last_hit: 0.0,
    of_outside: [0.16, 2.5],
    least: 2e-3,
};
const UPPER: Margin = Margin {
    of_peak: 0.5,
    of_loudest: 0.005,
    of_loudest_in_quiet: 0.014,
    of_last_hit: 0.35,
    of_outside: [5.0; 2],
    least: 1e-4,
};
/// A share of the peak before, at any sensitivity. Steady noise stays within it.
const LEAST_RISE: f32 = 0.5;
/// As a share of the loudest, a tail that has not begun to die away.
const LOUD_TAIL: f32 = 0.5;
/// As a share of the hits of the last seconds, one that counts whatever lies above the band.
const LIKE_A_HIT: f32 = 0.5;
/// The share of the peak before that may still sound under such spill.
const LEFT_OF_TAIL: f32 = 0.55;

/// A band that ends low has nothing in the upper ranges. There a hit on a loud tail shows as a
/// wave that does not go on as expected, by all of these shares.
const SURPRISE_OF_HITS: f32 = 0.6;
const SURPRISE_OF_OUTSIDE: f32 = 0.35;
const SURPRISE_OF_BEFORE: f32 = 1.8;
/// That counts only while the tail, and something above the band, are at least this loud.
const OUTSIDE_OF_HITS: f32 = 0.1;
const TAIL_OF_HITS: f32 = 0.3;

/// Below this level, or this share of the loudest, a sound has ended.
const SILENCE: f32 = 8e-4;
const SILENT_SHARE: f32 = 1e-3;
/// A sound that was cut off is forgotten after this long below this share, with its click.
const FORGETTING: usize = frames(0.02);
const CUT_OFF_SHARE: f32 = 0.03;
/// A noise floor up to this peak, there from the start, is not a first hit.
const NOISE: f32 = 4e-3;

const LOUDEST_DECAY: f32 = decay(0.6);
const HITS_DECAY: f32 = decay(1.5);
const LAST_HIT_DECAY: f32 = decay(0.11);
const SHORT_DECAY: f32 = decay(0.035);

/// All levels are peaks that decay.
pub struct Background {
    before: [HeldPeak; 3],
    last_hit: [f32; 3],
    loudest: f32,
    hits: f32,
    outside: f32,
    surprise: f32,
    silent_frames: usize,
}

impl Background {
    pub fn new() -> Self {
        Self {
            before: HeldPeak::for_ranges(NOISE),
            last_hit: [0.0; 3],
            loudest: 0.0,
            hits: 0.0,
            outside: 0.0,
            surprise: 0.0,
            silent_frames: 0,
        }
    }

    /// Takes the newest frame of `history`.
    pub fn follow(&mut self, history: &History, is_in_hit: bool) {
        let (new, old) = (history.ago(0), history.ago(ATTACK));
        self.loudest = decayed(self.loudest, LOUDEST_DECAY).max(old.peaks[0]);
        self.hits = decayed(self.hits, HITS_DECAY).max(old.peaks[0]);
        self.outside = decayed(self.outside, SHORT_DECAY).max(new.outside);
        self.surprise = decayed(self.surprise, SHORT_DECAY).max(old.surprise());
        let is_silent = new.peaks[0] < SILENCE.max(SILENT_SHARE * self.loudest);
        self.silent_frames = if is_silent { self.silent_frames.saturating_add(1) } else { 0 };
        if self.silent_frames == FORGETTING
            && history.level(FORGETTING) < CUT_OFF_SHARE * self.tail()
        {
            self.before = HeldPeak::for_ranges(0.0);
        }
        for range in 0..3 {
            self.before[range].follow(old.peaks[range]);
            let hit = &mut self.last_hit[range];
            *hit =
                if is_in_hit { hit.max(new.peaks[range]) } else { decayed(*hit, LAST_HIT_DECAY) };
        }
    }

    pub fn begin_hit(&mut self, peaks: [f32; 3]) {
        self.last_hit = peaks;
    }

    /// The whole signal's peak before the newest frames.
    pub fn tail(&self) -> f32 {
        self.before[0].value()
    }

    pub fn is_silent(&self) -> bool {
        self.silent_frames > 0
    }

    /// The peak that stands out in each range. `strictness` multiplies every margin.
    pub fn thresholds(&self, strictness: f32) -> [f32; 3] {
        let quiet = (self.loudest - self.tail() / LOUD_TAIL).max(0.0);
        std::array::from_fn(|range| {
            let (margin, before) =
                (if range == 0 { WHOLE } else { UPPER }, self.before[range].value());
            let rise = (margin.of_peak * before)
                .max(margin.of_loudest * self.loudest + margin.of_loudest_in_quiet * quiet)
                .max(margin.of_last_hit * self.last_hit[range])
                .max(margin.least);
            let [least, most] = margin.of_outside.map(|share| share * self.outside);
            let spill = (LIKE_A_HIT * self.hits).min(most).max(least);
            (before + (strictness * rise).max(LEAST_RISE * before))
                .max(strictness * spill + LEFT_OF_TAIL * before)
        })
    }

    /// The error of the prediction that counts as a hit.
    pub fn surprise_threshold(&self, strictness: f32) -> f32 {
        if self.outside < OUTSIDE_OF_HITS * self.hits || self.tail() < TAIL_OF_HITS * self.hits {
            return f32::INFINITY;
        }
        let least =
            (SURPRISE_OF_HITS * self.hits).max(SURPRISE_OF_OUTSIDE * self.outside).max(NOISE);
        (strictness * least).max(SURPRISE_OF_BEFORE * self.surprise)
    }
}
