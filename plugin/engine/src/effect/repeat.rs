//! Repeat: the first pass of the amp loop is recorded, and each further pass plays that slice.
//!
//! The recording goes on after the first pass, so a longer pass plays what came next.

use stickpoint_sound::{self as sound, Param};

use crate::context::Context;
use crate::dsp::declick::smoothstep;
use crate::dsp::vector::Buffer;
use crate::lanes::Onset;

const LONGEST_SECONDS: f64 = 4.0;
/// Passes that follow one sooner than this do not start the slice again.
const SHORTEST_SECONDS: f64 = 0.001;

/// Times are counts of [`Repeat::now`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Source {
    Live,
    Silence,
    /// Each with the time at which the slice's first sample is played.
    Forward(u64),
    Reverse(u64),
}

pub struct Repeat {
    slice: [Box<[f32]>; 2],
    /// How many samples of a slice may be played. Beyond them is room for the fade that leaves it.
    longest: u64,
    /// When the recording began, while there is one.
    recording: Option<u64>,
    now: u64,
    wanted: Source,
    /// What is wanted from a later time on.
    next: Option<(u64, Source)>,
    /// The crossfade: its ends, and its samples so far and in all. One ends before the next begins.
    from: Source,
    to: Source,
    faded: u64,
    fade: u64,
    wanted_fade: u64,
}

impl Repeat {
    pub fn new(sample_rate: f64) -> Self {
        let longest = (LONGEST_SECONDS * sample_rate).ceil();
        let room = longest + 2.0 * Param::Declick.spec().bounds().1 / 1000.0 * sample_rate;
        Self {
            // Not zeroes, which the system would provide only when the audio thread first writes.
            slice: [(); 2].map(|()| vec![-0.0; room as usize].into()),
            longest: longest as u64,
            recording: None,
            now: 0,
            wanted: Source::Live,
            next: None,
            from: Source::Live,
            to: Source::Live,
            faded: 0,
            fade: 0,
            wanted_fade: 0,
        }
    }

    pub fn reset(&mut self) {
        self.stop();
        (self.to, self.faded) = (Source::Live, self.fade);
    }

    /// The least samples from one start of the slice to the next.
    pub fn gap(context: &Context) -> usize {
        context.samples(SHORTEST_SECONDS) as usize
    }

    /// Whether it records, or plays anything but the input.
    #[inline]
    pub fn is_active(&self) -> bool {
        self.recording.is_some() || self.to != Source::Live || self.faded < self.fade
    }

    /// Returns to the input.
    pub fn stop(&mut self) {
        (self.recording, self.wanted, self.next) = (None, Source::Live, None);
    }

    /// The first pass that it meets is recorded, also one in the middle of a build.
    pub fn begin_pass(&mut self, onset: Onset, way: sound::Repeat, context: &Context) {
        let Some(pass) = onset.samples.map(|samples| samples.round() as u64) else { return };
        self.wanted_fade = (context.declick() as u64).min(pass.max(Self::gap(context) as u64) / 2);
        let Some(start) = self.recording else { return self.recording = Some(self.now) };
        let (now, end) = (self.now, self.now.saturating_add(pass));
        (self.wanted, self.next) = match way {
            // Where too little has been recorded it waits, so that it still ends on the slice's start.
            sound::Repeat::Reverse => {
                let fitting = pass.min(now - start).min(self.longest);
                (Source::Silence, Some((end - fitting, Source::Reverse(end.saturating_sub(1)))))
            }
            _ => (Source::Forward(now), Some((now + self.longest, Source::Live))),
        };
    }

    /// Replaces `len` samples of both `signals`.
    pub fn process(&mut self, signals: &mut [Buffer; 2], len: usize) {
        let mut done = 0;
        while done < len {
            if let Some((_, source)) = self.next.take_if(|(at, _)| *at <= self.now) {
                self.wanted = source;
                if let Source::Reverse(first) = source {
                    // The pass may last longer than was foreseen.
                    self.next = Some((first.saturating_add(self.wanted_fade + 3), Source::Silence));
                }
            }
            if self.faded == self.fade && self.wanted != self.to {
                (self.from, self.to, self.faded, self.fade) =
                    (self.to, self.wanted, 0, self.wanted_fade);
            }
            let to_next = self.next.map_or(u64::MAX, |(at, _)| at - self.now);
            let to_fade_end =
                if self.faded < self.fade { self.fade - self.faded } else { u64::MAX };
            let count = to_next.min(to_fade_end).min((len - done) as u64);
            for (side, signal) in signals.iter_mut().enumerate() {
                self.play(side, &mut signal.0[done..][..count as usize]);
            }
            (self.now, self.faded) = (self.now + count, (self.faded + count).min(self.fade));
            done += count as usize;
        }
    }

    fn play(&mut self, side: usize, samples: &mut [f32]) {
        let (now, slice) = (self.now, &mut self.slice[side]);
        let room =
            self.recording.and_then(|start| slice.get_mut(usize::try_from(now - start).ok()?..));
        if let Some(room) = room {
            let count = room.len().min(samples.len());
            room[..count].copy_from_slice(&samples[..count]);
        }
        let at = |index: u64| slice.get(index as usize).copied().unwrap_or(0.0);
        let read = |source: Source, live: f32, ahead: u64| match (source, now + ahead) {
            (Source::Live, _) => live,
            (Source::Silence, _) => 0.0,
            // Past its start the slice is reflected, so that it has no corner while it fades out.
            (Source::Reverse(first), time) if time > first => 2.0 * at(0) - at(time - first),
            (Source::Forward(first) | Source::Reverse(first), time) => at(first.abs_diff(time)),
        };
        if self.faded < self.fade {
            for (sample, ahead) in samples.iter_mut().zip(0..) {
                let [old, new] = [self.from, self.to].map(|source| read(source, *sample, ahead));
                *sample = old
                    + (new - old) * smoothstep((self.faded + ahead + 1) as f32 / self.fade as f32);
            }
        } else if self.to != Source::Live {
            samples
                .iter_mut()
                .zip(0..)
                .for_each(|(sample, ahead)| *sample = read(self.to, 0.0, ahead));
        }
    }
}
