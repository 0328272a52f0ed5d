//! Listen: puts out what the detector hears, in place of the input.
//!
//! The detector's filter is retuned at once, which would click. So this has two of its own, and
//! crossfades from one to the other.

use std::ops::Range;

use fearless_simd::prelude::*;
use stickpoint_sound::{Param, Settings, TriggerSource};

use super::detector::{band_ends, read_stereo};
use crate::Block;
use crate::context::Context;
use crate::dsp::band_pass::BandPass;
use crate::dsp::declick::smoothsteps;
use crate::dsp::smoother::Smoother;
use crate::dsp::vector::{Buffer, rewrite, starts};

/// Whether the effect puts out what its detector hears.
pub fn is_listening(settings: &Settings) -> bool {
    let source = settings.choice(Param::Trigger);
    settings.is_on(Param::DetectListen)
        && !settings.is_on(Param::Bypass)
        && matches!(source, TriggerSource::Audio | TriggerSource::Sidechain)
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Tuning {
    hears_input: bool,
    ends: [Option<f64>; 2],
}

#[derive(Clone)]
struct Path {
    tuning: Tuning,
    band: BandPass,
    heard: [Buffer; 2],
}

impl Path {
    fn new(tuning: Tuning) -> Self {
        let mut path = Self { tuning, band: BandPass::default(), heard: [Buffer::ZERO; 2] };
        path.band.set(tuning.ends);
        path
    }

    #[inline(always)]
    fn hear<S: Simd>(&mut self, simd: S, block: &Block, span: Range<usize>) {
        match self.tuning.hears_input {
            true => read_stereo(simd, block.channels, span.clone(), &mut self.heard),
            false => read_stereo(simd, block.sidechain, span.clone(), &mut self.heard),
        }
        self.band.filter(simd, &mut self.heard, span.len());
    }
}

pub struct Listen {
    /// Its share of the output.
    share: Smoother,
    wanted: Tuning,
    new: Path,
    old: Path,
    old_share: Smoother,
    /// The samples of a crossfade.
    fade: f32,
}

impl Listen {
    pub fn new() -> Self {
        let (wanted, silent) = (Tuning::default(), Smoother::default());
        let (new, old) = (Path::new(wanted), Path::new(wanted));
        Self { share: silent, wanted, new, old, old_share: silent, fade: 0.0 }
    }

    pub fn configure(&mut self, context: &Context) {
        let is_listening = is_listening(&context.settings);
        if is_listening {
            let source: TriggerSource = context.settings.choice(Param::Trigger);
            self.wanted =
                Tuning { hears_input: source == TriggerSource::Audio, ends: band_ends(context) };
            if context.is_fresh || !self.is_on() {
                (self.new, self.old_share) = (Path::new(self.wanted), Smoother::default());
            }
        }
        self.fade = context.smoothing();
        self.share.set_target(f32::from(is_listening), self.fade);
    }

    /// Whether it is heard, or still fading out.
    pub fn is_on(&self) -> bool {
        !self.share.rests_at(0.0)
    }

    /// Returns the most samples that the chunk may have. One crossfade ends before the next begins.
    pub fn begin(&mut self) -> usize {
        if self.old_share.is_still() && self.wanted != self.new.tuning {
            self.old.clone_from(&self.new);
            self.new.tuning = self.wanted;
            self.new.band.set(self.wanted.ends);
            self.old_share = Smoother::at(1.0);
            self.old_share.set_target(0.0, self.fade);
        }
        self.old_share.samples_left().unwrap_or(usize::MAX)
    }

    /// Replaces the chunk at `span` of the input.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, block: &mut Block, span: Range<usize>) {
        self.new.hear(simd, block, span.clone());
        if !self.old_share.is_still() {
            self.old.hear(simd, block, span.clone());
            for (new, old) in self.new.heard.iter_mut().zip(&self.old.heard) {
                for at in starts(span.len()) {
                    let (heard, share) = (new.load(simd, at), self.old_share.vector(simd, at));
                    new.store(at, (old.load(simd, at) - heard).mul_add(smoothsteps(share), heard));
                }
            }
        }
        let ([left, right], is_mono) = (&self.new.heard, block.channels.len() == 1);
        for (channel, side) in block.channels.iter_mut().zip(&self.new.heard) {
            rewrite(
                simd,
                &mut channel[span.clone()],
                #[inline(always)]
                |input, at| {
                    let middle = (left.load(simd, at) + right.load(simd, at)) * 0.5;
                    let heard = if is_mono { middle } else { side.load(simd, at) };
                    let share = self.share.vector(simd, at);
                    input * (-share + 1.0) + heard * share
                },
            );
        }
        self.share.advance(span.len());
        self.old_share.advance(span.len());
    }
}
