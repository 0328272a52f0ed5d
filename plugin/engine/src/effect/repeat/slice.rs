//! The recording that Repeat plays.

use fearless_simd::Simd;

use crate::dsp::tape::{REACH, Sinc, View};
use crate::dsp::vector::peak;

/// A head that comes to the end of the recording fades out over so many frames.
const LAST_FRAMES: f64 = 64.0;

/// Places are in frames from its start. There is room before that, for the fade that leaves it backward.
pub struct Slice {
    channels: [Box<[f32]>; 2],
    /// The frames before its start, and those that are recorded in all.
    lead: usize,
    filled: usize,
    /// Those of the recording before, which the head that is fading out may still read.
    stale: usize,
    sinc: Sinc,
}

impl Slice {
    pub fn new(lead: usize, len: usize) -> Self {
        let lead = lead + REACH;
        // Not zeroes, which the system would provide only when the audio thread first writes.
        let channels = [(); 2].map(|()| vec![-0.0; lead + len].into());
        Self { channels, lead, filled: lead, stale: 0, sinc: Sinc::new() }
    }

    /// Begins anew, so many frames `ago` in the input's `past`.
    pub fn begin(&mut self, past: Option<View>, ago: usize) {
        self.stale = self.stale.max(std::mem::replace(&mut self.filled, self.lead));
        for delay in (1..=ago.min(self.lead)).rev() {
            self.record(past.map_or([0.0; 2], |past| past.frame(delay)));
        }
    }

    /// Precedes each pass. Reflects so many `frames` through its first one, so that a head which
    /// leaves it backward meets no corner. They are rounded off at the peak of its start.
    pub fn extend(&mut self, frames: usize) {
        self.stale = 0;
        for channel in &mut self.channels {
            let (before, recorded) = channel[..self.filled].split_at_mut(self.lead);
            let Some((&first, rest)) = recorded.split_first() else { return };
            let limit = peak(recorded.iter().take(self.lead));
            let mirrored = rest.iter().chain(std::iter::repeat(&first));
            for (sample, mirrored) in before.iter_mut().rev().zip(mirrored).take(frames + REACH) {
                let distance = first - mirrored;
                let room = limit - first * distance.signum();
                *sample = first + distance * room / (distance.hypot(room) + f32::MIN_POSITIVE);
            }
        }
    }

    #[inline(always)]
    pub fn record(&mut self, frame: [f32; 2]) {
        let [left, right] = &mut self.channels;
        if let (Some(left), Some(right)) = (left.get_mut(self.filled), right.get_mut(self.filled)) {
            [*left, *right] = frame;
            self.filled += 1;
        }
    }

    pub fn record_all(&mut self, signals: [&[f32]; 2]) {
        let count = signals[0].len().min(self.channels[0].len() - self.filled);
        for (channel, signal) in self.channels.iter_mut().zip(signals) {
            channel[self.filled..][..count].copy_from_slice(&signal[..count]);
        }
        self.filled += count;
    }

    /// Fills `outs` from `place` on, as far as whole frames are recorded. Returns how far that was.
    pub fn copy(&self, place: f64, outs: &mut [&mut [f32]; 2]) -> usize {
        let Some(index) = self.index(place) else { return 0 };
        let count = outs[0].len().min(self.filled - index);
        for (out, channel) in outs.iter_mut().zip(&self.channels) {
            out[..count].copy_from_slice(&channel[index..][..count]);
        }
        count
    }

    /// As [`Self::copy`], toward its start.
    pub fn copy_backward(&self, place: f64, outs: &mut [&mut [f32]; 2]) -> usize {
        let Some(index) = self.index(place) else { return 0 };
        let count = outs[0].len().min(index + 1 - self.lead);
        for (out, channel) in outs.iter_mut().zip(&self.channels) {
            out[..count].copy_from_slice(&channel[index + 1 - count..=index]);
            out[..count].reverse();
        }
        count
    }

    /// That of the recorded frame at `place`, if there is one.
    fn index(&self, place: f64) -> Option<usize> {
        (place.fract() == 0.0 && (0.0..self.len()).contains(&place))
            .then(|| self.lead + place as usize)
    }

    /// The frames from its start that are recorded.
    pub fn len(&self) -> f64 {
        (self.filled - self.lead) as f64
    }

    /// The frame at `place`, for a head that moves at `speed`.
    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, place: f64, speed: f32) -> [f32; 2] {
        let (at, filled) = (place + self.lead as f64, self.filled.max(self.stale));
        let ([left, right], next) = (&self.channels, at.ceil());
        if at < REACH as f64 || next >= filled as f64 {
            return [0.0; 2];
        }
        let index = next as usize;
        if next == at && speed == 1.0 {
            return [left[index], right[index]];
        }
        let gain = ((filled as f64 - next - REACH as f64) / LAST_FRAMES).clamp(0.0, 1.0) as f32;
        match (left[index - REACH..].first_chunk(), right[index - REACH..].first_chunk()) {
            (Some(left), Some(right)) => {
                let phase = ((next - at) * f64::from(u32::MAX)) as u32;
                let [left, right] = self.sinc.read(simd, [left, right], phase, speed);
                [left * gain, right * gain]
            }
            _ => [0.0; 2],
        }
    }
}
