//! Puts out a lane's `y` in place of the audio.

use std::ops::Range;

use fearless_simd::prelude::*;
use stickpoint_sound::{Choice, Lane, OutputSignal, Param, PerLane, Settings};

use crate::dsp::smoother::Smoother;
use crate::dsp::vector::{Buffer, rewrite, starts};
use crate::lanes::Lanes;

pub struct ControlSignal {
    /// The shares of each lane and of the audio, so that a change of the signal is a crossfade.
    shares: PerLane<Smoother>,
    audio: Smoother,
    is_on: bool,
    sum: Buffer,
}

impl ControlSignal {
    pub fn new() -> Self {
        Self {
            shares: PerLane::default(),
            audio: Smoother::at(1.0),
            is_on: false,
            sum: Buffer::ZERO,
        }
    }

    pub fn configure(&mut self, settings: &Settings, samples: f32) {
        let chosen = Lane::from_id(OutputSignal::IDS[settings[Param::Output] as usize]);
        for (lane, share) in self.shares.iter_mut() {
            share.set_target(f32::from(chosen == Some(lane)), samples);
        }
        self.audio.set_target(f32::from(chosen.is_none()), samples);
        self.is_on = !self.audio.rests_at(1.0);
    }

    /// Whether it is heard, or still fading out.
    pub fn is_on(&self) -> bool {
        self.is_on
    }

    /// Takes the lanes' `ys`, before they are mapped. A lane that is off gives 0.
    #[inline(always)]
    pub fn take<S: Simd>(&mut self, simd: S, lanes: &Lanes, ys: &PerLane<Buffer>, len: usize) {
        if !self.is_on {
            return;
        }
        self.sum = Buffer::ZERO;
        for (lane, share) in self.shares.iter().filter(|(_, share)| !share.rests_at(0.0)) {
            for at in starts(if lanes.is_on(lane) { len } else { 0 }) {
                let sum = ys[lane]
                    .load(simd, at)
                    .mul_add(share.vector(simd, at), self.sum.load(simd, at));
                self.sum.store(at, sum);
            }
        }
    }

    /// Crossfades `span` to what it has taken. Only the `bypass` and the `gap` act on that.
    #[inline(always)]
    pub fn replace<S: Simd>(
        &mut self,
        simd: S,
        channels: &mut [&mut [f32]],
        span: Range<usize>,
        [bypass, gap]: [Smoother; 2],
    ) {
        if !self.is_on {
            return;
        }
        for channel in channels {
            rewrite(
                simd,
                &mut channel[span.clone()],
                #[inline(always)]
                |audio, at| {
                    let active = -bypass.vector(simd, at) + 1.0;
                    let kept = (self.audio.vector(simd, at) - 1.0).mul_add(active, 1.0);
                    self.sum
                        .load(simd, at)
                        .mul_add(active * (-gap.vector(simd, at) + 1.0), audio * kept)
                },
            );
        }
        self.shares.values_mut().for_each(|share| share.advance(span.len()));
        self.audio.advance(span.len());
        self.is_on = !self.audio.rests_at(1.0);
    }
}
