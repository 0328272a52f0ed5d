//! The input's recent past, for the freq lane. It is recorded only while that may need it.

use std::ops::Range;

use fearless_simd::Simd;
use stickpoint_sound::{Lane, Param, SlotId};

use super::detector::read_stereo;
use crate::context::Context;
use crate::dsp::tape::{RUN_IN_SECONDS, Tape, Track};
use crate::dsp::vector::Buffer;

/// How long before a cue the recording begins. No head reaches further back as it starts.
pub const LEAD_SECONDS: f64 = 0.25;

pub struct History {
    track: Track,
    /// A slot has a freq lane, and one of those may be chosen at any time, since it has no cue.
    has_freq_lane: bool,
    is_always_needed: bool,
    is_recording: bool,
    /// The samples that a recording which began in mid-sound yet lacks, before a head can leave the input.
    run_in: usize,
    input: [Buffer; 2],
}

impl History {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            track: Track::new(sample_rate),
            is_always_needed: false,
            has_freq_lane: false,
            is_recording: false,
            run_in: 0,
            input: [Buffer::ZERO; 2],
        }
    }

    pub fn reset(&mut self) {
        self.is_recording = false;
    }

    pub fn update(&mut self, context: &Context) {
        let Context { document, settings, .. } = context;
        let mut has_cue = [false; SlotId::ALL.len()];
        if !settings.is_on(Param::SlotKeys) {
            document.cues.as_slice().iter().for_each(|cue| has_cue[cue.slot().index()] = true);
        }
        let mut slots =
            SlotId::ALL.into_iter().filter(|&slot| document[slot][Lane::Freq].is_some());
        self.has_freq_lane = slots.clone().next().is_some();
        self.is_always_needed = slots.any(|slot| !has_cue[slot.index()]);
    }

    pub fn is_needed(&self, is_cue_near: bool) -> bool {
        self.is_always_needed || (self.has_freq_lane && is_cue_near)
    }

    /// Precedes a chunk.
    #[inline]
    pub fn set_recording(&mut self, is_recording: bool, context: &Context) {
        if is_recording && !self.is_recording {
            self.track.erase(Tape::reach(context.time.sample_rate));
            let is_in_mid_sound = !(context.is_fresh || context.time.has_jumped);
            self.run_in =
                if is_in_mid_sound { context.samples(RUN_IN_SECONDS) as usize } else { 0 };
        }
        self.is_recording = is_recording;
    }

    pub fn is_recording(&self) -> bool {
        self.is_recording
    }

    /// Takes the chunk that is about to be played.
    #[inline(always)]
    pub fn record<S: Simd>(&mut self, simd: S, channels: &[&mut [f32]], span: Range<usize>) {
        if self.is_recording {
            read_stereo(simd, channels, span.clone(), &mut self.input);
            self.track.record(self.input.each_ref().map(|side| &side.0[..span.len()]));
        }
    }

    /// Follows that chunk.
    #[inline]
    pub fn advance(&mut self, len: usize) {
        self.track.advance(len);
        self.run_in = self.run_in.saturating_sub(len);
    }

    pub fn track(&self) -> &Track {
        &self.track
    }

    pub fn run_in(&self) -> usize {
        self.run_in
    }

    /// The most samples by which a tape can lag.
    pub fn longest_lag(&self, is_pitched: bool) -> u32 {
        if self.has_freq_lane || is_pitched { self.track.len() as u32 } else { 0 }
    }
}
