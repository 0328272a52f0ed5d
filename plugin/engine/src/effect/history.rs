//! The input's recent past, for the freq lane and for the slice of a late key. It is recorded only
//! while they may need it.

use std::ops::Range;

use fearless_simd::Simd;
use stickpoint_sound::{Lane, Param, SlotId};

use crate::context::Context;
use crate::dsp::tape::{RUN_IN_SECONDS, Tape, Track, View};
use crate::dsp::vector::{Buffer, read};

/// How long before a cue the recording begins. No head reaches further back as it starts.
pub const LEAD_SECONDS: f64 = 0.25;

pub struct History {
    track: Track,
    /// Whether any slot has one.
    has_freq_lane: bool,
    /// A slot that needs it may start at any time, and not only with a cue.
    is_always_needed: bool,
    is_recording: bool,
    /// After a start in mid-sound, the samples still to be recorded before a head can leave the input.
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
        let is_on = |slot: SlotId, param| document.value_of(slot, param, settings) != 0.0;
        let launches_repeat =
            |slot: SlotId| is_on(slot, Param::Launch) && is_on(slot, Param::Repeat);
        self.is_always_needed = slots.any(|slot| !has_cue[slot.index()])
            || SlotId::ALL.into_iter().any(launches_repeat);
    }

    pub fn is_needed(&self, is_cue_near: bool) -> bool {
        self.is_always_needed || (self.has_freq_lane && is_cue_near)
    }

    /// Precedes a chunk.
    #[inline]
    pub fn set_recording(&mut self, is_recording: bool, context: &Context) {
        if is_recording && !self.is_recording {
            let lead = context.samples(LEAD_SECONDS) as usize;
            self.track.erase(lead.max(Tape::reach(context.time.sample_rate)));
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
            for (side, channel) in self.input.iter_mut().zip([channels.first(), channels.last()]) {
                let Some(channel) = channel else { continue };
                read(simd, &channel[span.clone()], side);
            }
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

    /// What lies before the next chunk.
    pub fn past(&self) -> Option<View<'_>> {
        self.is_recording.then(|| self.track.view(0))
    }

    pub fn run_in(&self) -> usize {
        self.run_in
    }

    /// The most samples by which a tape can lag.
    pub fn longest_lag(&self, is_pitched: bool) -> u32 {
        if self.has_freq_lane || is_pitched { self.track.len() as u32 } else { 0 }
    }
}
