//! A delay of whole samples, for two channels.

use std::ops::Range;

pub struct Delay {
    rings: [Box<[f32]>; 2],
    len: usize,
    oldest: usize,
}

impl Delay {
    pub fn new(longest: usize) -> Self {
        // Not zeroes, which the system would provide only when the audio thread first writes.
        Self { rings: [(); 2].map(|()| vec![-0.0; longest].into()), len: 0, oldest: 0 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn capacity(&self) -> usize {
        self.rings[0].len()
    }

    /// Starts anew, from silence.
    pub fn reset(&mut self, len: usize) {
        (self.len, self.oldest) = (len.min(self.capacity()), 0);
        self.rings.iter_mut().for_each(|ring| ring[..self.len].fill(0.0));
    }

    pub fn process(&mut self, channels: &mut [&mut [f32]], mut span: Range<usize>) {
        while self.len > 0 && !span.is_empty() {
            let count = span.len().min(self.len - self.oldest);
            for (ring, channel) in self.rings.iter_mut().zip(&mut *channels) {
                ring[self.oldest..][..count].swap_with_slice(&mut channel[span.start..][..count]);
            }
            self.oldest = (self.oldest + count) % self.len;
            span.start += count;
        }
    }
}
