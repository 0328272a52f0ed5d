//! Audio on its way from the audio thread to the editor.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicUsize, fence};

use atomic_float::{AtomicF32, AtomicF64};

/// Mono audio.
#[derive(Clone, Debug, PartialEq)]
pub struct Excerpt {
    pub samples: Vec<f32>,
    pub sample_rate: f64,
}

/// The newest `N` samples, a power of two. It takes no memory, and keeps nothing, until it is allocated.
#[derive(Default)]
pub struct RingBuffer<const N: usize> {
    samples: OnceLock<Box<[AtomicF32]>>,
    sample_rate: AtomicF64,
    /// How many samples had been written when the latest write began, and will have been and have
    /// been at its end. They wrap.
    began: AtomicUsize,
    claimed: AtomicUsize,
    written: AtomicUsize,
}

impl<const N: usize> RingBuffer<N> {
    /// Allocates, so it is not for the audio thread.
    pub fn allocate(&self) {
        self.samples.get_or_init(|| (0..N).map(|_| AtomicF32::new(0.0)).collect());
    }

    pub fn is_blank(&self) -> bool {
        self.claimed.load(Relaxed) == 0
    }

    /// For one thread only.
    pub fn write(&self, new: &[f32], sample_rate: f64) {
        let Some(samples) = self.samples.get() else { return };
        let start = self.written.load(Relaxed);
        let end = start.wrapping_add(new.len());
        self.claimed.store(end, Relaxed);
        fence(Release);
        self.began.store(start, Relaxed);
        self.sample_rate.store(sample_rate, Relaxed);
        for (index, &sample) in new.iter().enumerate() {
            samples[start.wrapping_add(index) % N].store(sample, Relaxed);
        }
        self.written.store(end, Release);
    }

    /// The newest `len` samples. Up to half of `N`, a write that overtakes the reading is unlikely.
    pub fn newest(&self, len: usize) -> Option<Excerpt> {
        self.before(self.written.load(Acquire), len)
    }

    /// All of the latest write.
    pub fn latest_write(&self) -> Option<Excerpt> {
        loop {
            let end = self.written.load(Acquire);
            let recording = self.before(end, end.wrapping_sub(self.began.load(Relaxed)));
            fence(Acquire);
            if self.claimed.load(Relaxed) == end {
                return recording;
            }
            std::thread::yield_now();
        }
    }

    fn before(&self, end: usize, len: usize) -> Option<Excerpt> {
        let samples = self.samples.get().filter(|_| end != 0)?;
        let sample = |back: usize| samples[end.wrapping_sub(back) % N].load(Relaxed);
        Some(Excerpt {
            samples: (1..=len.min(N)).rev().map(sample).collect(),
            sample_rate: self.sample_rate.load(Relaxed),
        })
    }
}
