//! The recording of the input that all tapes' heads read.

use fearless_simd::prelude::*;

use super::sinc::REACH;
use crate::dsp::vector::{Vector, WIDTH};

/// The most frames that may be recorded before they are played.
pub const MOST_AHEAD: usize = 256;
/// How far a slowed tape can fall behind, where the longest track allows it.
const LENGTH_SECONDS: f64 = 4.0;
const MOST_FRAMES: usize = 1 << 18;

/// It is followed by its own start again, so that no read has to wrap.
type Ring = [f32; MOST_FRAMES + 2 * REACH];

pub struct Track {
    channels: [Box<Ring>; 2],
    /// A power of two.
    len: usize,
    /// The frame that is played next.
    now: usize,
}

impl Track {
    pub fn new(sample_rate: f64) -> Self {
        let len = ((sample_rate * LENGTH_SECONDS) as usize)
            .clamp(16 * MOST_AHEAD, MOST_FRAMES)
            .next_power_of_two();
        // Not zeroes, which the system would provide only when the audio thread first writes.
        let ring = || vec![-0.0; MOST_FRAMES + 2 * REACH].try_into().expect("of that length");
        Self { channels: [(); 2].map(|()| ring()), len, now: 0 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Makes the last `frames` silent.
    pub fn erase(&mut self, frames: usize) {
        self.now = frames.min(self.len - 1);
        for channel in &mut self.channels {
            channel[..=self.now].fill(0.0);
            channel[self.len..][..2 * REACH].fill(0.0);
        }
    }

    /// Records frames from the present one on.
    pub fn record(&mut self, signals: [&[f32]; 2]) {
        let start = self.now;
        for (channel, signal) in self.channels.iter_mut().zip(signals) {
            let (first, wrapped) = signal.split_at(signal.len().min(self.len - start));
            channel[start..][..first.len()].copy_from_slice(first);
            channel[..wrapped.len()].copy_from_slice(wrapped);
            if start < 2 * REACH || !wrapped.is_empty() {
                channel.copy_within(..2 * REACH, self.len);
            }
        }
    }

    pub fn advance(&mut self, frames: usize) {
        self.now = (self.now + frames) & (self.len - 1);
    }

    /// As it is seen so many frames `ahead`, which have been recorded.
    #[inline(always)]
    pub fn view(&self, ahead: usize) -> View<'_> {
        let [left, right] = &self.channels;
        View { channels: [left, right], len: self.len, now: self.now + ahead }
    }
}

/// A track, with delays that count from one of its frames.
#[derive(Clone, Copy)]
pub struct View<'a> {
    channels: [&'a Ring; 2],
    len: usize,
    now: usize,
}

impl View<'_> {
    #[inline(always)]
    pub fn frame(&self, delay: usize) -> [f32; 2] {
        let at = self.index(delay);
        [self.channels[0][at], self.channels[1][at]]
    }

    /// The frames around `delay`, which is number [`REACH`] among them. A delay that
    /// has wrapped below 0 lies ahead.
    #[inline(always)]
    pub fn around(&self, delay: usize) -> [&[f32; 2 * REACH]; 2] {
        let (start, silence) = (self.index(delay.wrapping_add(REACH)), &[0.0; 2 * REACH]);
        let [left, right] = self.channels;
        [
            left[start..].first_chunk().unwrap_or(silence),
            right[start..].first_chunk().unwrap_or(silence),
        ]
    }

    /// Of the two channels' sum over `len` frames before each delay: the product of the two
    /// stretches, and the second's energy. `len` is a multiple of [`REACH`].
    #[inline(always)]
    pub fn correlate<S: Simd>(
        &self,
        simd: S,
        first: usize,
        second: usize,
        len: usize,
    ) -> (f32, f32) {
        let (mut products, mut energies) = (Vector::splat(simd, 0.0), Vector::splat(simd, 0.0));
        for back in (0..len).step_by(REACH) {
            let first = self.around((first + back).wrapping_sub(1));
            let second = self.around((second + back).wrapping_sub(1));
            for at in (0..REACH / WIDTH).map(|vector| vector * WIDTH) {
                let (a, b) = (mono(simd, first, at), mono(simd, second, at));
                (products, energies) = (products + a * b, energies + b * b);
            }
        }
        (products.as_slice().iter().sum(), energies.as_slice().iter().sum())
    }

    #[inline(always)]
    fn index(&self, delay: usize) -> usize {
        // The remainder changes nothing, but spares the readers their bounds checks.
        (self.now.wrapping_sub(delay) & (self.len - 1)) % MOST_FRAMES
    }
}

#[inline(always)]
fn mono<S: Simd>(simd: S, [left, right]: [&[f32; 2 * REACH]; 2], at: usize) -> Vector<S> {
    Vector::from_slice(simd, &left[at..][..WIDTH]) + Vector::from_slice(simd, &right[at..][..WIDTH])
}
