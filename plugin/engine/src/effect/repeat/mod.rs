//! Repeat: the first pass is recorded, and each further pass plays that slice at the freq lane's speed.
//!
//! The recording goes on after the first pass, so a longer pass plays what came next.

mod slice;

use std::ops::Range;

use fearless_simd::Simd;
use stickpoint_sound::{self as sound, Param};

use self::slice::Slice;
use crate::context::Context;
use crate::dsp::declick::smoothstep;
use crate::dsp::tape::{View, gain_at};
use crate::dsp::vector::Buffer;
use crate::lanes::Onset;
use crate::timeline::ON_THE_SAMPLE;

const LONGEST_SECONDS: f64 = 4.0;
/// Passes that follow one sooner than this do not start the slice again.
const SHORTEST_SECONDS: f64 = 0.001;
/// The least time in which a head that stops or starts fades.
const STOPPING_SECONDS: f64 = 0.003;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Source {
    Live,
    Silence,
    /// Each with the value of [`Repeat::travel`] at which the slice's first frame is played.
    Forward(f64),
    Reverse(f64),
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
            slice: Slice::new(fades as usize, (longest + fades) as usize),
            recording: Recording::None,
            input: [Buffer::ZERO; 2],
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

    /// Returns to the input, and keeps the slice if that is whole.
    pub fn stop(&mut self) {
        (self.wanted, self.next) = (Source::Live, None);
        self.recording = match self.recording {
            Recording::None | Recording::FirstPass => Recording::None,
            Recording::Running | Recording::Kept => Recording::Kept,
        };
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
        past: Option<View>,
        context: &Context,
    ) {
        let Some(left) = onset.samples.map(f64::round) else { return };
        let (late, speed) =
            ((onset.late + ON_THE_SAMPLE).max(0.0).floor(), f64::from(self.speed.max(0.01)));
        let half = (left + late).max(Self::gap(context) as f64) / 2.0;
        self.wanted_fade = (context.declick() as u32).min(half as u32);
        if !self.has_slice() {
            self.recording = Recording::FirstPass;
            return self.slice.begin(past, late as usize);
        }
        if self.is_recording() {
            self.recording = Recording::Running;
        }
        // On whole frames, a head at normal speed needs no interpolation.
        self.travel = if speed == 1.0 { self.travel.round() } else { self.travel };
        let (start, end) = (self.travel - late * speed, self.travel + left * speed);
        let overrun = f64::from(self.wanted_fade + 2) * 2.0 * speed;
        self.slice.extend(if way == sound::Repeat::Reverse { overrun as usize } else { 0 });
        (self.wanted, self.next) = match way {
            // Where too little has been recorded it waits, so that it still ends on the slice's start.
            sound::Repeat::Reverse => {
                let fitting = self.slice.len().min(self.longest);
                (Source::Silence, Some((end - fitting, Source::Reverse(end - 1.0))))
            }
            _ => {
                let len =
                    if self.recording == Recording::Kept { self.slice.len() } else { f64::MAX };
                (Source::Forward(start), Some((start + len.min(self.longest), Source::Live)))
            }
        };
    }

    /// Takes the chunk that is about to be played.
    #[inline]
    pub fn record(&mut self, input: &[Buffer; 2], len: usize) {
        if self.is_recording() {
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
            Source::Live => span.len(),
            Source::Silence => 0,
            Source::Forward(first) => self.slice.copy(self.travel - first, &mut outs),
            Source::Reverse(first) => self.slice.copy_backward(first - self.travel, &mut outs),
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
        if self.is_recording() {
            self.slice.record([self.input[0].0[at], self.input[1].0[at]]);
        }
        self.speed = speed;
        self.gain = gain_at(speed).max(self.gain - self.slew).min(self.gain + self.slew);
        let [mut left, mut right] = self.read(simd, self.to, live);
        if self.faded < self.fade {
            self.faded += 1;
            let share = smoothstep(self.faded as f32 / self.fade as f32);
            let [old_left, old_right] = self.read(simd, self.from, live);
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
            if let Source::Reverse(first) = source {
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
    fn read<S: Simd>(&self, simd: S, source: Source, live: [f32; 2]) -> [f32; 2] {
        let place = match source {
            Source::Live => return live,
            Source::Silence => return [0.0; 2],
            Source::Forward(first) => self.travel - first,
            Source::Reverse(first) => first - self.travel,
        };
        let [left, right] = self.slice.read(simd, place, self.speed);
        [left * self.gain, right * self.gain]
    }
}
