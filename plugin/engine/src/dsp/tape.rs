//! Changes pitch by reading a recording of the input faster or slower.
//!
//! At normal speed the head is on the input itself, so there is no latency and nothing is touched.
//! A head that would overtake the input, or falls too far behind, is spliced to a matching place.

use std::f32::consts::PI;

use super::splice::{SEARCH_SECONDS, matching_delay};

/// How far a slowed tape can fall behind, where [`MOST_FRAMES`] allows it.
const LENGTH_SECONDS: f64 = 4.0;
const MOST_FRAMES: usize = 1 << 18;

/// How far a head may fall behind when it must stay in time.
const IN_TIME_SECONDS: f64 = 0.06;
const SPLICE_SECONDS: f64 = 0.01;
/// Short, so that the beat that causes it stays sharp.
const CATCH_UP_SECONDS: f64 = 0.003;
/// A speed must stay normal for this long to be more than a curve that passes through it.
const NORMAL_SECONDS: f64 = 0.005;
/// 0.2 cents.
const NORMAL_TOLERANCE: f32 = 1e-4;

const FASTEST: f32 = 16.0;
/// Below this speed the level falls with it, or a stopped tape would put out DC.
const FADING_SPEED: f32 = 0.06;

/// The interpolator's zero crossings on each side, and its table's entries between two of them.
const CROSSINGS: usize = 12;
const RESOLUTION: usize = 256;
/// Up to this speed the interpolator widens to keep aliases out.
const WIDEST: f32 = 4.0;
/// The interpolator reads this many frames ahead of a head.
const LEAST_DELAY: usize = CROSSINGS * WIDEST as usize + 4;

type Frame = [f32; 2];

#[derive(Clone, Copy, Debug)]
struct Head {
    /// Frames behind the input, or `None` on the input itself.
    delay: Option<f64>,
    speed: f32,
    gain: f32,
}

impl Head {
    const LIVE: Self = Self { delay: None, speed: 1.0, gain: 1.0 };
}

#[derive(Clone, Copy, Debug)]
struct Splice {
    old: Head,
    /// The old head keeps its speed, since the new speed belongs to the next trigger.
    is_catching_up: bool,
    progress: f32,
    step: f32,
}

pub struct Tape {
    frames: Box<[Frame]>,
    newest: usize,
    /// Half of a windowed sinc.
    kernel: Box<[f32]>,
    sample_rate: f64,
    head: Head,
    splice: Option<Splice>,
    normal_samples: usize,
    must_catch_up: bool,
}

impl Tape {
    pub fn new(sample_rate: f64) -> Self {
        let length = ((sample_rate * LENGTH_SECONDS) as usize).next_power_of_two().min(MOST_FRAMES);
        Self {
            // Not zeroes, which the system would provide only when the audio thread first writes.
            frames: vec![[-0.0; 2]; length].into(),
            newest: 0,
            kernel: (0..CROSSINGS * RESOLUTION + 2).map(windowed_sinc).collect(),
            sample_rate,
            head: Head::LIVE,
            splice: None,
            normal_samples: 0,
            must_catch_up: false,
        }
    }

    /// Forgets as much of the past as a head can get to.
    pub fn reset(&mut self) {
        let reachable =
            self.samples(IN_TIME_SECONDS + 2.0 * SEARCH_SECONDS) as usize + 16 * LEAST_DELAY;
        self.newest = reachable.min(self.frames.len() - 1);
        self.frames[..=self.newest].fill([0.0; 2]);
        (self.head, self.splice, self.normal_samples, self.must_catch_up) =
            (Head::LIVE, None, 0, false);
    }

    pub fn is_live(&self) -> bool {
        self.head.delay.is_none() && self.splice.is_none()
    }

    /// The most samples by which the output can lag.
    pub fn longest_lag(&self) -> usize {
        self.frames.len()
    }

    /// Brings a head that has fallen behind back to the present.
    pub fn catch_up(&mut self) {
        self.must_catch_up = true;
    }

    /// Replaces both channels. Unless it `may_lag`, slowed audio stays in time.
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32], speeds: &[f32], may_lag: bool) {
        let longest = if may_lag {
            self.frames.len() as f64 * 0.9 - self.samples(SEARCH_SECONDS)
        } else {
            self.samples(IN_TIME_SECONDS) + LEAST_DELAY as f64
        };
        for ((left, right), &speed) in left.iter_mut().zip(right).zip(speeds) {
            let speed = speed.clamp(0.0, FASTEST);
            self.newest = (self.newest + 1) & (self.frames.len() - 1);
            self.frames[self.newest] = [*left, *right];
            let is_normal = (speed - 1.0).abs() < NORMAL_TOLERANCE;
            self.normal_samples = if is_normal { self.normal_samples.saturating_add(1) } else { 0 };
            if self.splice.is_none() {
                self.consider_splice(speed, longest);
            }
            [*left, *right] = self.play(speed);
        }
    }

    fn consider_splice(&mut self, speed: f32, longest: f64) {
        let least = LEAST_DELAY as f64;
        let is_normal = self.normal_samples > 0;
        if std::mem::take(&mut self.must_catch_up)
            && self
                .head
                .delay
                .is_some_and(|delay| speed <= 1.0 && delay > self.samples(SPLICE_SECONDS))
        {
            let head = Head { delay: (!is_normal).then_some(least), speed, gain: gain_at(speed) };
            return self.begin_splice(head, self.samples(CATCH_UP_SECONDS), true);
        }
        // A fast head gains this much on the input while it fades out, so a faster one fades sooner.
        let gain_rate = f64::from(speed - 1.0).max(0.0);
        let fade = self.samples(SPLICE_SECONDS) / gain_rate.max(1.0);
        let run_up = gain_rate * fade;
        let delay = match self.head.delay {
            None if is_normal => return,
            Some(_) if self.normal_samples as f64 > self.samples(NORMAL_SECONDS) => None,
            Some(delay)
                if (least + run_up..longest).contains(&delay)
                    && (delay > least || speed <= 1.0) =>
            {
                return;
            }
            from => {
                let room =
                    if speed > 1.0 { 2.0 * run_up + self.samples(CATCH_UP_SECONDS) } else { 2.0 };
                let past = |delay: usize| self.frame(delay).iter().sum();
                Some(matching_delay(
                    past,
                    from.unwrap_or(0.0),
                    (least + room) as usize,
                    self.sample_rate,
                ))
            }
        };
        self.begin_splice(Head { delay, ..self.head }, fade, false);
    }

    fn begin_splice(&mut self, head: Head, samples: f64, is_catching_up: bool) {
        let old = std::mem::replace(&mut self.head, head);
        self.splice = Some(Splice {
            old,
            is_catching_up,
            progress: 0.0,
            step: samples.max(1.0).recip() as f32,
        });
    }

    fn play(&mut self, speed: f32) -> Frame {
        self.head = self.moved(self.head, speed);
        let new = self.read(self.head);
        let Some(mut splice) = self.splice else { return new };
        splice.old =
            self.moved(splice.old, if splice.is_catching_up { splice.old.speed } else { speed });
        splice.progress += splice.step;
        self.splice = (splice.progress < 1.0).then_some(splice);
        let (old, progress) = (self.read(splice.old), splice.progress.min(1.0));
        let share = progress * progress * (3.0 - 2.0 * progress);
        [0, 1].map(|channel| old[channel] + (new[channel] - old[channel]) * share)
    }

    fn moved(&self, head: Head, speed: f32) -> Head {
        let Some(delay) = head.delay else { return Head::LIVE };
        let slew = self.samples(CATCH_UP_SECONDS).recip() as f32;
        Head {
            delay: Some((delay + 1.0 - f64::from(speed)).max(LEAST_DELAY as f64)),
            speed,
            gain: gain_at(speed).clamp(head.gain - slew, head.gain + slew),
        }
    }

    fn read(&self, head: Head) -> Frame {
        let Some(delay) = head.delay else { return self.frame(0) };
        let stretch = head.speed.clamp(1.0, WIDEST);
        let reach = f64::from(stretch) * CROSSINGS as f64;
        let (first, last) = ((delay - reach) as usize + 1, (delay + reach) as usize);
        let entries_a_frame = RESOLUTION as f32 / stretch;
        let first_entry = (first as f64 - delay) as f32 * entries_a_frame;
        let (mut sum, mut total) = ([0.0; 2], 0.0);
        for (tap, delay) in (0_u16..).zip(first..=last) {
            let entry = (first_entry + f32::from(tap) * entries_a_frame).abs();
            let index = (entry as u32).min((CROSSINGS * RESOLUTION) as u32);
            let (below, above) = (self.kernel[index as usize], self.kernel[index as usize + 1]);
            let weight = below + (above - below) * (entry - index as f32);
            let frame = self.frame(delay);
            sum = [sum[0] + weight * frame[0], sum[1] + weight * frame[1]];
            total += weight;
        }
        sum.map(|sum| sum * head.gain / total)
    }

    fn frame(&self, delay: usize) -> Frame {
        self.frames[self.newest.wrapping_sub(delay) & (self.frames.len() - 1)]
    }

    fn samples(&self, seconds: f64) -> f64 {
        seconds * self.sample_rate
    }
}

fn gain_at(speed: f32) -> f32 {
    (speed / FADING_SPEED).min(1.0)
}

/// A sinc under a Blackman window.
fn windowed_sinc(entry: usize) -> f32 {
    let angle = PI * entry as f32 / RESOLUTION as f32;
    let along = angle / CROSSINGS as f32;
    let window = 0.42 + 0.5 * along.cos() + 0.08 * (2.0 * along).cos();
    if entry == 0 { 1.0 } else { window * angle.sin() / angle }
}
