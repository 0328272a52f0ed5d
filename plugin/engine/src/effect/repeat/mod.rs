//! Repeat: the first pass is recorded, and each further pass plays that slice at the freq lane's speed.
//!
//! The recording goes on after the first pass, so a longer pass plays what came next.

mod slice;

use std::ops::Range;

use fearless_simd::Simd;
use stickpoint_sound::{self as sound, Lane, Param};

use self::slice::Slice;
use crate::context::Context;
use crate::dsp::declick::smoothstep;
use crate::dsp::tape::{FASTEST, RUN_IN_SECONDS, View, gain_at};
use crate::dsp::vector::Buffer;
use crate::lanes::{Lanes, Onset};
use crate::timeline::ON_THE_SAMPLE;

const LONGEST_SECONDS: f64 = 4.0;
/// Passes that follow one sooner than this do not start the slice again.
const SHORTEST_SECONDS: f64 = 0.001;
/// The least time in which a head that stops or starts fades.
const STOPPING_SECONDS: f64 = 0.003;
/// How far a host may play past the end of its loop: a block of 8,192 samples at 44.1 kHz.
const OVERRUN_SECONDS: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Head {
    take: usize,
    /// The value of [`Repeat::travel`] at which it plays the slice's first frame.
    first: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Source {
    Live,
    /// The input before its pitch is changed.
    Unpitched,
    Silence,
    Forward(Head),
    Reverse(Head),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Recording {
    None,
    FirstPass,
    Running,
    /// The input has jumped, or the lanes were released.
    Kept,
}

pub struct Repeat {
    slice: Slice,
    recording: Recording,
    /// The chunk, before its pitch is changed.
    input: [Buffer; 2],
    /// The samples of the first pass that are yet to keep their pitch.
    unpitched: usize,
    /// How many frames of a slice may be played. Beyond them is room for the fade that leaves it.
    longest: f64,
    /// How far the heads have moved, in frames, and at what speed and gain they last did.
    travel: f64,
    speed: f32,
    gain: f32,
    slew: f32,
    wanted: Source,
    /// What is wanted from a later value of `travel` on.
    next: Option<(f64, Source)>,
    /// The crossfade: its ends, and its samples so far and in all. One ends before the next begins.
    from: Source,
    to: Source,
    faded: u32,
    fade: u32,
    wanted_fade: u32,
}

impl Repeat {
    pub fn new(sample_rate: f64) -> Self {
        let longest = (LONGEST_SECONDS * sample_rate).ceil();
        let fades = 2.0 * Param::Declick.spec().bounds().1 / 1000.0 * sample_rate;
        Self {
            slice: Slice::new(
                fades as usize,
                (longest + fades) as usize,
                (OVERRUN_SECONDS * sample_rate) as usize,
            ),
            recording: Recording::None,
            input: [Buffer::ZERO; 2],
            unpitched: 0,
            longest,
            travel: 0.0,
            speed: 1.0,
            gain: 1.0,
            slew: (STOPPING_SECONDS * sample_rate).recip() as f32,
            wanted: Source::Live,
            next: None,
            from: Source::Live,
            to: Source::Live,
            faded: 0,
            fade: 0,
            wanted_fade: 0,
        }
    }

    /// The least samples from one start of the slice to the next.
    pub fn gap(context: &Context) -> usize {
        context.samples(SHORTEST_SECONDS) as usize
    }

    /// Whether it records, or plays anything but the input.
    #[inline]
    pub fn is_active(&self) -> bool {
        self.is_recording() || [self.wanted, self.to] != [Source::Live; 2] || self.faded < self.fade
    }

    fn is_recording(&self) -> bool {
        matches!(self.recording, Recording::FirstPass | Recording::Running)
    }

    pub fn has_slice(&self) -> bool {
        self.recording != Recording::None
    }

    /// Whether a second pass has begun since the recording did.
    pub fn has_whole_slice(&self) -> bool {
        matches!(self.recording, Recording::Running | Recording::Kept)
    }

    /// The samples for which the speed must stay normal. The input cannot be read ahead, so another
    /// speed means a splice, which would make the first pass's hit late or double it.
    pub fn unpitched(&self) -> usize {
        self.unpitched
    }

    /// Returns to the input, and takes back the slice before one that has only just begun.
    pub fn go_back(&mut self) {
        self.forget();
        if self.slice.go_back() {
            self.recording = Recording::Kept;
        }
    }

    /// Returns to the input, and keeps the slice if that is whole.
    pub fn stop(&mut self) {
        (self.wanted, self.next, self.unpitched) = (Source::Live, None, 0);
        self.recording = if self.has_whole_slice() { Recording::Kept } else { Recording::None };
    }

    /// As [`Self::stop`], without a crossfade.
    pub fn cut(&mut self) {
        self.stop();
        (self.to, self.faded, self.speed, self.gain) = (Source::Live, self.fade, 1.0, 1.0);
        self.travel = 0.0;
    }

    /// Returns to the input, and records the next pass.
    pub fn forget(&mut self) {
        self.recording = Recording::None;
        self.stop();
    }

    /// The first pass that it meets is recorded, also one in the middle of a build. That of a late key
    /// takes its start from the input's `past`.
    pub fn begin_pass(
        &mut self,
        onset: Onset,
        way: sound::Repeat,
        lanes: &Lanes,
        past: Option<View>,
        context: &Context,
    ) {
        let Some(left) = onset.samples.map(f64::round) else { return };
        let (late, speed) =
            ((onset.late + ON_THE_SAMPLE).max(0.0).floor(), f64::from(self.speed.max(0.01)));
        let half = (left + late).max(Self::gap(context) as f64) / 2.0;
        self.wanted_fade = (context.declick() as u32).min(half as u32);
        let is_pitched = lanes.is_heard(Lane::Freq);
        if !self.has_slice() {
            self.recording = Recording::FirstPass;
            if is_pitched {
                (self.wanted, self.unpitched) =
                    (Source::Unpitched, context.samples(RUN_IN_SECONDS) as usize);
            }
            return self.slice.begin(past, late as usize);
        }
        if self.is_recording() {
            self.recording = Recording::Running;
        }
        // On whole frames, a head at normal speed needs no interpolation.
        self.travel = if speed == 1.0 { self.travel.round() } else { self.travel };
        self.unpitched = 0;
        let fading =
            f64::from(self.wanted_fade + 2) * if is_pitched { FASTEST.into() } else { 1.0 };
        (self.wanted, self.next) = match way {
            // Where too little has been recorded it waits, so that it still ends on the slice's start.
            sound::Repeat::Reverse => {
                let end = self.travel + left * lanes.mean_speed(left);
                let head = Head { take: self.slice.prepare(2 * fading as usize), first: end - 1.0 };
                let fitting = self.slice.len().min(self.longest);
                (Source::Silence, Some((end - fitting, Source::Reverse(head))))
            }
            _ => {
                let head = Head { take: self.slice.prepare(0), first: self.travel - late * speed };
                let len = match self.recording {
                    Recording::Kept => self.slice.len() - f64::from(self.wanted_fade),
                    _ => f64::MAX,
                };
                (Source::Forward(head), Some((head.first + len.min(self.longest), Source::Live)))
            }
        };
    }

    /// Takes the chunk that is about to be played.
    #[inline]
    pub fn record(&mut self, input: &[Buffer; 2], len: usize) {
        if self.is_active() {
            for (kept, input) in self.input.iter_mut().zip(input) {
                kept.0[..len].copy_from_slice(&input.0[..len]);
            }
        }
    }

    /// Replaces `len` samples of both `signals`. Without `speeds`, the slice keeps its pitch.
    #[inline(always)]
    pub fn play<S: Simd>(
        &mut self,
        simd: S,
        signals: &mut [Buffer; 2],
        speeds: Option<&[f32]>,
        len: usize,
    ) {
        let mut at = 0;
        while at < len {
            self.take_wanted();
            let copied = if speeds.is_none() { self.copy(signals, at..len) } else { 0 };
            if copied == 0 {
                let [left, right] = signals;
                let speed = speeds.map_or(1.0, |speeds| speeds[at]);
                [left.0[at], right.0[at]] = self.frame(simd, [left.0[at], right.0[at]], at, speed);
            }
            at += copied.max(1);
            if self.wanted == Source::Unpitched {
                self.count_unpitched(copied.max(1));
            }
        }
    }

    /// When its time is over the tape is on the input, so the change to that needs no crossfade.
    fn count_unpitched(&mut self, samples: usize) {
        self.unpitched = self.unpitched.saturating_sub(samples);
        if self.unpitched == 0 {
            self.wanted = Source::Live;
            if self.to == Source::Unpitched {
                self.to = Source::Live;
            }
        }
    }

    /// Plays as much of `span` as needs no crossfade and no interpolation. Returns how much that was.
    #[inline(always)]
    fn copy(&mut self, signals: &mut [Buffer; 2], mut span: Range<usize>) -> usize {
        if self.faded < self.fade || self.gain < 1.0 {
            return 0;
        }
        let to_next = self.next.map_or(f64::MAX, |(at, _)| (at - self.travel).ceil());
        span.end = span.start + span.len().min(to_next as usize);
        let mut outs = signals.each_mut().map(|signal| &mut signal.0[span.clone()]);
        let count = match self.to {
            Source::Live | Source::Unpitched => span.len(),
            Source::Silence => 0,
            Source::Forward(Head { take, first }) => {
                self.slice.copy(take, self.travel - first, &mut outs)
            }
            Source::Reverse(Head { take, first }) => {
                self.slice.copy_backward(take, first - self.travel, &mut outs)
            }
        };
        if self.is_recording() {
            self.slice.record_all(self.input.each_ref().map(|it| &it.0[span.start..][..count]));
        }
        (self.travel, self.speed) = (self.travel + count as f64, 1.0);
        count
    }

    /// Plays the chunk's frame number `at`.
    #[inline(always)]
    fn frame<S: Simd>(&mut self, simd: S, live: [f32; 2], at: usize, speed: f32) -> [f32; 2] {
        let input = [self.input[0].0[at], self.input[1].0[at]];
        if self.is_recording() {
            self.slice.record(input);
        }
        self.speed = speed;
        self.gain = gain_at(speed).max(self.gain - self.slew).min(self.gain + self.slew);
        let [mut left, mut right] = self.read(simd, self.to, live, input);
        if self.faded < self.fade {
            self.faded += 1;
            let share = smoothstep(self.faded as f32 / self.fade as f32);
            let [old_left, old_right] = self.read(simd, self.from, live, input);
            left = old_left + (left - old_left) * share;
            right = old_right + (right - old_right) * share;
        }
        self.travel += f64::from(speed);
        [left, right]
    }

    #[inline(always)]
    fn take_wanted(&mut self) {
        if let Some((_, source)) = self.next.take_if(|(at, _)| *at <= self.travel) {
            self.wanted = source;
            if let Source::Reverse(Head { first, .. }) = source {
                // The pass may last longer than was foreseen.
                self.next = Some((first + f64::from(self.wanted_fade + 3), Source::Silence));
            }
        }
        if self.faded == self.fade && self.wanted != self.to {
            (self.from, self.to, self.faded, self.fade) =
                (self.to, self.wanted, 0, self.wanted_fade);
        }
    }

    #[inline(always)]
    fn read<S: Simd>(&self, simd: S, source: Source, live: [f32; 2], input: [f32; 2]) -> [f32; 2] {
        let (take, place) = match source {
            Source::Live => return live,
            Source::Unpitched => return input,
            Source::Silence => return [0.0; 2],
            Source::Forward(head) => (head.take, self.travel - head.first),
            Source::Reverse(head) => (head.take, head.first - self.travel),
        };
        let [left, right] = self.slice.read(simd, take, place, self.speed);
        [left * self.gain, right * self.gain]
    }
}
