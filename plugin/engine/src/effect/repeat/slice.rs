//! The recordings that Repeat plays.
//!
//! They follow each other round a ring buffer. So the one before stays whole for a while: a head can
//! fade out on it, and a host that plays past the end of its loop can come back to it.

use fearless_simd::Simd;

use crate::dsp::declick::smoothstep;
use crate::dsp::tape::{REACH, Sinc, View};
use crate::dsp::vector::peak;

/// A head that comes to the end of a recording fades out over so many frames, times its speed.
const LAST_FRAMES: f64 = 64.0;

/// Where a recording lies in the ring.
#[derive(Clone, Copy, Debug, Default)]
struct Take {
    start: usize,
    len: usize,
    is_played: bool,
}

/// Places are in frames from a take's start. There is room before that, for the fade that leaves it
/// backward.
pub struct Slice {
    /// The ring is followed by its own start again, so that no interpolation has to wrap.
    channels: [Box<[f32]>; 2],
    ring: usize,
    /// The frames before a take's start, and the most from there on.
    lead: usize,
    longest: usize,
    takes: [Take; 2],
    latest: usize,
    sinc: Sinc,
}

impl Slice {
    /// A take is not overwritten by the first `spare` frames of the next.
    pub fn new(lead: usize, longest: usize, spare: usize) -> Self {
        let lead = lead + REACH;
        let ring = 2 * lead + longest + spare;
        // Not zeroes, which the system would provide only when the audio thread first writes.
        let channels = [(); 2].map(|()| vec![-0.0; ring + 2 * REACH].into());
        Self {
            channels,
            ring,
            lead,
            longest,
            takes: Default::default(),
            latest: 0,
            sinc: Sinc::new(),
        }
    }

    /// Begins a take, so many frames `ago` in the input's `past`. One that was never played is dropped.
    pub fn begin(&mut self, past: Option<View>, ago: usize) {
        self.drop_overwritten();
        let Take { mut start, len, is_played } = self.takes[self.latest];
        if is_played {
            (self.latest, start) = (1 - self.latest, (start + len + self.lead) % self.ring);
        }
        self.takes[self.latest] = Take { start, ..Take::default() };
        for delay in (1..=ago.min(self.lead)).rev() {
            self.record(past.map_or([0.0; 2], |past| past.frame(delay)));
        }
    }

    /// Drops a take that was never played for the one before. Says whether that was still there.
    pub fn go_back(&mut self) -> bool {
        self.drop_overwritten();
        let can = !self.takes[self.latest].is_played && self.takes[1 - self.latest].is_played;
        self.latest ^= usize::from(can);
        can
    }

    fn drop_overwritten(&mut self) {
        if self.takes[0].len + self.takes[1].len + 2 * self.lead > self.ring {
            self.takes[1 - self.latest] = Take::default();
        }
    }

    /// Precedes each pass, and returns the number of the take that it plays. Reflects so many `frames`
    /// through the first one, so that a head which leaves it backward meets no corner. They are rounded
    /// off at the peak of its start.
    pub fn prepare(&mut self, frames: usize) -> usize {
        self.takes[self.latest].is_played = true;
        let (Take { start, len, .. }, ring) = (self.takes[self.latest], self.ring);
        for channel in &mut self.channels {
            let (first, opening) = (channel[start], len.min(self.lead));
            let (before_wrap, wrapped) =
                (opening.min(ring - start), (start + opening).saturating_sub(ring));
            let limit = peak(channel[start..][..before_wrap].iter().chain(&channel[..wrapped]));
            for back in 1..=(frames + REACH).min(self.lead) {
                let distance =
                    if back < len { first - channel[(start + back) % ring] } else { 0.0 };
                let room = limit - first * distance.signum();
                channel[(start + ring - back) % ring] =
                    first + distance * room / (distance.hypot(room) + f32::MIN_POSITIVE);
            }
            channel.copy_within(..2 * REACH, ring);
        }
        self.latest
    }

    #[inline(always)]
    pub fn record(&mut self, [left, right]: [f32; 2]) {
        self.record_all([&[left], &[right]]);
    }

    #[inline(always)]
    pub fn record_all(&mut self, signals: [&[f32]; 2]) {
        let Take { start, len, .. } = self.takes[self.latest];
        let (at, count) = (self.wrapped(start + len), signals[0].len().min(self.longest - len));
        for (channel, signal) in self.channels.iter_mut().zip(signals) {
            let (first, wrapped) = signal[..count].split_at(count.min(self.ring - at));
            channel[at..][..first.len()].copy_from_slice(first);
            if at < 2 * REACH || !wrapped.is_empty() {
                channel[..wrapped.len()].copy_from_slice(wrapped);
                channel.copy_within(..2 * REACH, self.ring);
            }
        }
        self.takes[self.latest].len += count;
    }

    /// Fills `outs` from `place` on, as far as whole frames lie in a row. Returns how far that was.
    pub fn copy(&self, take: usize, place: f64, outs: &mut [&mut [f32]; 2]) -> usize {
        let Some(index) = self.index(take, place) else { return 0 };
        let count = outs[0].len().min(self.takes[take].len - place as usize).min(self.ring - index);
        for (out, channel) in outs.iter_mut().zip(&self.channels) {
            out[..count].copy_from_slice(&channel[index..][..count]);
        }
        count
    }

    /// As [`Self::copy`], toward the take's start.
    pub fn copy_backward(&self, take: usize, place: f64, outs: &mut [&mut [f32]; 2]) -> usize {
        let Some(index) = self.index(take, place) else { return 0 };
        let count = outs[0].len().min(index.min(place as usize) + 1);
        for (out, channel) in outs.iter_mut().zip(&self.channels) {
            out[..count].copy_from_slice(&channel[index + 1 - count..=index]);
            out[..count].reverse();
        }
        count
    }

    /// The index of the recorded frame at `place`, if there is one.
    fn index(&self, take: usize, place: f64) -> Option<usize> {
        let Take { start, len, .. } = self.takes[take];
        (place.fract() == 0.0 && (0.0..len as f64).contains(&place))
            .then(|| self.wrapped(start + place as usize))
    }

    /// For an `index` within two rounds. It is quicker than a remainder.
    #[inline(always)]
    fn wrapped(&self, index: usize) -> usize {
        index.checked_sub(self.ring).unwrap_or(index)
    }

    /// The frames of the latest take.
    pub fn len(&self) -> f64 {
        self.takes[self.latest].len as f64
    }

    /// The frame at `place`, for a head that moves at `speed`.
    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, take: usize, place: f64, speed: f32) -> [f32; 2] {
        let (Take { start, len, .. }, next) = (self.takes[take], place.ceil());
        if !(-((self.lead - REACH) as f64)..len as f64).contains(&next) {
            return [0.0; 2];
        }
        let first = (start + self.ring - REACH).wrapping_add_signed(next as isize);
        let ([left, right], first) = (&self.channels, self.wrapped(self.wrapped(first)));
        let (Some(left), Some(right)) = (left[first..].first_chunk(), right[first..].first_chunk())
        else {
            return [0.0; 2];
        };
        let channels: [&[f32; 2 * REACH]; 2] = [left, right];
        if next == place && speed == 1.0 {
            return [left[REACH], right[REACH]];
        }
        let room = (len as f64 - next - REACH as f64) / (LAST_FRAMES * f64::from(speed.max(1.0)));
        let gain = smoothstep(room.clamp(0.0, 1.0) as f32);
        let phase = ((next - place) * f64::from(u32::MAX)) as u32;
        let [left, right] = self.sinc.read(simd, channels, phase, speed);
        [left * gain, right * gain]
    }
}
