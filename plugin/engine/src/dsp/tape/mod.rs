//! Changes pitch by reading a recording of the input faster or slower.
//!
//! At normal speed the head is on the input itself, so there is no latency and nothing is touched.
//! A head that would overtake the input, or falls too far behind, is spliced to a matching place.

mod head;
mod sinc;
mod splice;
mod track;

use fearless_simd::prelude::*;

pub use self::head::gain_at;
use self::head::{Head, LEAST_DELAY, moved};
pub use self::sinc::{REACH, Sinc};
use self::splice::{SEARCH_SECONDS, Search, matching_delay};
use self::track::MOST_AHEAD;
pub use self::track::{Track, View};
use super::declick::smoothstep;

/// How far a head may fall behind when it must stay in time.
const IN_TIME_SECONDS: f64 = 0.06;
const SPLICE_SECONDS: f64 = 0.01;
/// Short, so that the beat that causes it stays sharp.
const CATCH_UP_SECONDS: f64 = 0.003;
/// A speed must stay normal for this long to be more than a curve that passes through it.
const NORMAL_SECONDS: f64 = 0.005;
/// 0.2 cents.
const NORMAL_TOLERANCE: f32 = 1e-4;

/// How much must be recorded before a head can leave the input at any speed.
pub const RUN_IN_SECONDS: f64 = 0.075;

pub const FASTEST: f32 = 16.0;

/// What slowed audio may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lag {
    /// Fall behind.
    Free,
    /// Stay in time, until it is free again.
    Resting,
    /// Stay in time for good, which is worth a wider search for splices.
    InTime,
}

#[derive(Clone, Copy, Debug)]
struct Splice {
    old: Head,
    /// The old head keeps its speed, since the new speed belongs to the next trigger.
    is_catching_up: bool,
    /// In samples.
    done: u32,
    len: f32,
}

pub struct Tape {
    sinc: Sinc,
    sample_rate: f64,
    head: Head,
    splice: Option<Splice>,
    normal_samples: u32,
    must_catch_up: bool,
}

impl Tape {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            sinc: Sinc::new(),
            sample_rate,
            head: Head::new(None, 1.0),
            splice: None,
            normal_samples: 0,
            must_catch_up: false,
        }
    }

    /// How many frames a head can reach back as it leaves the input.
    pub fn reach(sample_rate: f64) -> usize {
        ((IN_TIME_SECONDS + 2.0 * SEARCH_SECONDS) * sample_rate + 16.0 * LEAST_DELAY) as usize
    }

    pub fn reset(&mut self) {
        (self.head, self.splice, self.normal_samples, self.must_catch_up) =
            (Head::new(None, 1.0), None, 0, false);
    }

    pub fn is_live(&self) -> bool {
        self.head.delay.is_none() && self.splice.is_none()
    }

    /// Brings a head that has fallen behind back to the present.
    pub fn catch_up(&mut self) {
        self.must_catch_up = true;
    }

    /// Replaces both channels, of [`MOST_AHEAD`] frames at most, which `track` has recorded. Speeds
    /// are 0 to [`FASTEST`].
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        track: &Track,
        [left, right]: [&mut [f32]; 2],
        speeds: &[f32],
        lag: Lag,
    ) {
        let longest = match lag {
            Lag::Free => track.len() as f64 * 0.9 - self.samples(SEARCH_SECONDS),
            Lag::Resting | Lag::InTime => self.samples(IN_TIME_SECONDS) + LEAST_DELAY,
        };
        let mut start = 0;
        while let rest @ [speed, ..] = &speeds[start..] {
            if self.splice.is_none()
                && let Some((shortest, search)) = self.consider_splice(*speed, longest, lag)
            {
                let from = self.head.delay.unwrap_or(0.0);
                let delay = matching_delay(
                    simd,
                    &track.view(start),
                    from,
                    shortest,
                    search,
                    self.sample_rate,
                );
                self.splice_to(Some(delay), *speed);
            }
            let len = match self.splice {
                Some(splice) => rest.len().min((splice.len.ceil() as u32 - splice.done) as usize),
                None if self.has_ample_room(rest, longest) => rest.len(),
                None => self.frames_without_splice(rest, longest).max(1),
            };
            self.play(
                simd,
                track.view(start),
                [&mut left[start..][..len], &mut right[start..][..len]],
                &rest[..len],
            );
            start += len;
        }
    }

    #[inline(always)]
    fn play<S: Simd>(
        &mut self,
        simd: S,
        track: View,
        [left, right]: [&mut [f32]; 2],
        speeds: &[f32],
    ) {
        let (len, slew) = (speeds.len(), self.samples(CATCH_UP_SECONDS).recip() as f32);
        let mut faded;
        let kept_speeds;
        let mut old = None;
        if let Some(splice) = &mut self.splice {
            (faded, kept_speeds) = ([[0.0; MOST_AHEAD]; 2], [splice.old.speed; MOST_AHEAD]);
            let [old_left, old_right] = faded.each_mut().map(|channel| &mut channel[..len]);
            old_left.copy_from_slice(left);
            old_right.copy_from_slice(right);
            let speeds = if splice.is_catching_up { &kept_speeds[..len] } else { speeds };
            splice.old.play(simd, (track, self.sinc), [old_left, old_right], speeds, slew);
            old = Some((*splice, [old_left, old_right]));
            splice.done += len as u32;
        }
        self.head.play(simd, (track, self.sinc), [left, right], speeds, slew);
        if let Some((splice, old)) = old {
            splice.crossfade(old[0], left);
            splice.crossfade(old[1], right);
            self.splice.take_if(|splice| splice.done as f32 >= splice.len);
        }
        let normal = speeds.iter().rev().take_while(|&&speed| is_normal(speed)).count();
        let before = if normal == len { self.normal_samples } else { 0 };
        self.normal_samples = before.saturating_add(normal as u32);
    }

    /// Whether the slowest and the fastest of `speeds` alone show that they need no splice.
    #[inline(always)]
    fn has_ample_room(&self, speeds: &[f32], longest: f64) -> bool {
        let Some(delay) = self.head.delay else { return false };
        // The bits of positive floats sort as the floats do, and integers compare in vectors.
        let (mut least, mut most) = (i32::MAX, 0);
        for speed in speeds {
            let bits = speed.to_bits().cast_signed();
            (least, most) = (least.min(bits), most.max(bits));
        }
        let [slowest, fastest] = [least, most].map(|bits| f32::from_bits(bits.cast_unsigned()));
        // With a frame to spare for rounding.
        let after = |speed: f32| delay + (speeds.len() + 1) as f64 * (1.0 - f64::from(speed));
        if fastest < 1.0 {
            !is_normal(fastest) && after(slowest) < longest
        } else {
            let has_run_up = after(fastest) >= LEAST_DELAY + self.run_up(fastest);
            slowest > 1.0 && !is_normal(slowest) && delay < longest && has_run_up
        }
    }

    /// How many of `speeds` the head can play where it is.
    fn frames_without_splice(&self, speeds: &[f32], longest: f64) -> usize {
        let Some(mut delay) = self.head.delay else {
            return speeds.iter().take_while(|&&speed| is_normal(speed)).count();
        };
        let (mut normal_samples, most_normal) = (self.normal_samples, self.most_normal());
        let goes_on = |&&speed: &&f32| {
            normal_samples = if is_normal(speed) { normal_samples.saturating_add(1) } else { 0 };
            let has_room =
                delay < longest && (speed <= 1.0 || delay >= LEAST_DELAY + self.run_up(speed));
            delay = moved(delay, speed);
            has_room && normal_samples <= most_normal
        };
        speeds.iter().take_while(goes_on).count()
    }

    /// Begins a splice if the next frame needs one. If its place has to be searched for, says from
    /// which delay on, and how.
    fn consider_splice(&mut self, speed: f32, longest: f64, lag: Lag) -> Option<(usize, Search)> {
        if std::mem::take(&mut self.must_catch_up)
            && speed <= 1.0
            && self.head.delay > Some(self.samples(SPLICE_SECONDS))
        {
            let head = Head::new((!is_normal(speed)).then_some(LEAST_DELAY), speed);
            self.begin_splice(head, self.samples(CATCH_UP_SECONDS), true);
            return None;
        }
        if self.frames_without_splice(&[speed], longest) > 0 {
            return None;
        }
        if is_normal(speed) && self.normal_samples >= self.most_normal() {
            self.splice_to(None, speed);
            return None;
        }
        let room = if speed > 1.0 {
            2.0 * self.run_up(speed) + self.samples(CATCH_UP_SECONDS)
        } else {
            2.0
        };
        // A slow head must not come to the end before the splice is over.
        let spare = if speed > 1.0 { LEAST_DELAY } else { 1.2 * self.samples(SPLICE_SECONDS) };
        let is_wide = lag == Lag::InTime && self.head.delay.is_some();
        Some((
            (LEAST_DELAY + room) as usize,
            if is_wide { Search::UpTo(longest - spare) } else { Search::Near },
        ))
    }

    /// A faster head fades sooner.
    fn splice_to(&mut self, delay: Option<f64>, speed: f32) {
        let samples = self.samples(SPLICE_SECONDS) / f64::from(speed - 1.0).max(1.0);
        self.begin_splice(self.head.at(delay), samples, false);
    }

    fn begin_splice(&mut self, head: Head, samples: f64, is_catching_up: bool) {
        let old = std::mem::replace(&mut self.head, head);
        self.splice = Some(Splice { old, is_catching_up, done: 0, len: samples.max(1.0) as f32 });
    }

    /// How much a head above normal speed gains on the input while it fades out.
    fn run_up(&self, speed: f32) -> f64 {
        f64::from(if speed < 2.0 { speed - 1.0 } else { 1.0 }) * self.samples(SPLICE_SECONDS)
    }

    fn most_normal(&self) -> u32 {
        self.samples(NORMAL_SECONDS) as u32
    }

    fn samples(&self, seconds: f64) -> f64 {
        seconds * self.sample_rate
    }
}

impl Splice {
    #[inline(always)]
    fn crossfade(&self, old: &[f32], new: &mut [f32]) {
        let step = self.len.recip();
        for (index, (old, new)) in old.iter().zip(new).enumerate() {
            let progress = ((self.done as i32 + index as i32 + 1) as f32 * step).min(1.0);
            *new = old + (*new - old) * smoothstep(progress);
        }
    }
}

fn is_normal(speed: f32) -> bool {
    (speed - 1.0).abs() < NORMAL_TOLERANCE
}
