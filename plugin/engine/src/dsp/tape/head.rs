//! One place at which a tape is read.

use fearless_simd::prelude::*;

use super::sinc::{REACH, Sinc};
use super::track::View;
use crate::dsp::vector::out_of_line;

/// A head stays this many frames behind the input, so that all that it reads has been recorded.
pub const LEAST_DELAY: f64 = (REACH + 4) as f64;
/// Below this speed the level falls with it, or a stopped tape would put out DC.
const FADING_SPEED: f32 = 0.06;

#[derive(Clone, Copy, Debug)]
pub struct Head {
    /// Frames behind the input, or `None` on the input itself.
    pub delay: Option<f64>,
    pub speed: f32,
    gain: f32,
}

impl Head {
    pub fn new(delay: Option<f64>, speed: f32) -> Self {
        Self { delay, speed, gain: gain_at(speed) }
    }

    /// The same head, moved.
    pub fn at(self, delay: Option<f64>) -> Self {
        Self { delay, ..self }
    }

    /// Replaces the input's frames, from the track's present one on. The gain changes by `slew` a
    /// frame at most.
    #[inline(always)]
    pub fn play<S: Simd>(
        &mut self,
        simd: S,
        (track, sinc): (View, Sinc),
        [left, right]: [&mut [f32]; 2],
        speeds: &[f32],
        slew: f32,
    ) {
        let Self { delay: Some(mut delay), mut gain, .. } = *self else {
            *self = Self::new(None, 1.0);
            return;
        };
        (delay, gain) = out_of_line(
            simd,
            #[inline(always)]
            move || {
                for (ahead, ((left, right), &speed)) in
                    left.iter_mut().zip(right).zip(speeds).enumerate()
                {
                    delay = moved(delay, speed);
                    if speed < FADING_SPEED || gain < 1.0 {
                        gain = gain_at(speed).max(gain - slew).min(gain + slew);
                    }
                    // After this sum the low 32 bits are the fraction, and the next 20 the whole part.
                    let bits = (delay + f64::from(1 << 20)).to_bits();
                    let whole = (bits >> 32) as usize % (1 << 20);
                    let frame = sinc.read(
                        simd,
                        track.around(whole.wrapping_sub(ahead)),
                        bits as u32,
                        speed,
                    );
                    (*left, *right) = (frame[0] * gain, frame[1] * gain);
                }
                (delay, gain)
            },
        );
        *self = Self {
            delay: Some(delay),
            speed: speeds.last().map_or(self.speed, |&last| last),
            gain,
        };
    }
}

/// A head's delay after one more frame.
#[inline(always)]
pub fn moved(delay: f64, speed: f32) -> f64 {
    let delay = delay + (1.0 - f64::from(speed));
    if delay > LEAST_DELAY { delay } else { LEAST_DELAY }
}

pub fn gain_at(speed: f32) -> f32 {
    (speed / FADING_SPEED).min(1.0)
}
