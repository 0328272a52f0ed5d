//! A delay of whole samples, for two channels. A change of its length is a crossfade.

use std::ops::Range;

use super::declick::smoothstep;
use super::smoother::Smoother;

pub struct Delay {
    /// Their length is a power of two.
    rings: [Box<[f32]>; 2],
    capacity: usize,
    /// Where the next frame goes, and how many before that are the input's.
    next: usize,
    recorded: usize,
    /// It is faded to once so much has been recorded.
    wanted: usize,
    heard: usize,
    old: usize,
    old_share: Smoother,
    /// The samples of a crossfade.
    fade: f32,
}

impl Delay {
    pub fn new(capacity: usize) -> Self {
        // Not zeroes, which the system would provide only when the audio thread first writes.
        let rings = [(); 2].map(|()| vec![-0.0; (capacity + 1).next_power_of_two()].into());
        let old_share = Smoother::default();
        Self {
            rings,
            capacity,
            next: 0,
            recorded: 0,
            wanted: 0,
            heard: 0,
            old: 0,
            old_share,
            fade: 0.0,
        }
    }

    /// The length that it has, or is on its way to.
    pub fn len(&self) -> usize {
        self.wanted
    }

    /// The most by which any part of its output is late.
    pub fn lag(&self) -> usize {
        self.wanted.max(self.heard).max(if self.old_share.is_still() { 0 } else { self.old })
    }

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// Starts anew, from silence.
    pub fn reset(&mut self) {
        self.rings.iter_mut().for_each(|ring| ring.fill(0.0));
        (self.recorded, self.old_share) = (self.capacity, Smoother::default());
    }

    /// Goes to `len` in a crossfade of `fade` samples. Only after a reset may that be 0.
    pub fn set_len(&mut self, len: usize, fade: f32) {
        // Without a delay nothing is recorded.
        if fade > 0.0 && self.lag() == 0 {
            self.recorded = 0;
        }
        (self.wanted, self.fade) = (len.min(self.capacity), fade);
        if fade == 0.0 {
            self.heard = self.wanted;
        }
    }

    pub fn process(&mut self, channels: &mut [&mut [f32]], mut span: Range<usize>) {
        while self.lag() > 0 && !span.is_empty() {
            let len = span.len().min(self.begin());
            let mask = self.rings[0].len() - 1;
            for (ring, channel) in self.rings.iter_mut().zip(&mut *channels) {
                for (index, sample) in channel[span.start..][..len].iter_mut().enumerate() {
                    let now = self.next + index;
                    ring[now & mask] = *sample;
                    *sample = ring[now.wrapping_sub(self.heard) & mask];
                    if !self.old_share.is_still() {
                        let share = smoothstep(self.old_share.after((index + 1) as f32));
                        *sample += (ring[now.wrapping_sub(self.old) & mask] - *sample) * share;
                    }
                }
            }
            self.next = (self.next + len) & mask;
            self.recorded = self.recorded.saturating_add(len);
            self.old_share.advance(len);
            span.start += len;
        }
    }

    /// Starts the crossfade that is due, and returns the samples until another may be.
    fn begin(&mut self) -> usize {
        if self.old_share.is_still() && self.heard != self.wanted {
            if self.recorded < self.wanted {
                return self.wanted - self.recorded;
            }
            self.old = std::mem::replace(&mut self.heard, self.wanted);
            self.old_share = Smoother::at(1.0);
            self.old_share.set_target(0.0, self.fade);
        }
        self.old_share.samples_left().unwrap_or(usize::MAX)
    }
}
