//! Triggers from audio: a band of the input or the sidechain, by its level or by its onsets.

use std::ops::Range;

use fearless_simd::prelude::*;
use stickpoint_sound::{Param, TriggerDetect, TriggerSource};

use super::band::edges;
use super::level_gate::LevelGate;
use crate::context::Context;
use crate::dsp::band_pass::BandPass;
use crate::dsp::onset::Onsets;
use crate::dsp::vector::{Buffer, CHUNK, peak_of, read, starts};
use crate::monitor::{Detection, Monitor};
use crate::{Block, EventQueue};

/// Twice as many as the shortest hold can make during the longest offset.
const MOST_FLIPS: usize = 1024;
/// One wild sample must not deafen the detector for long.
const LOUDEST: f32 = 16.0;

pub struct Detector {
    /// Whether the envelopes are held, as far as the flips have been taken.
    is_open: bool,
    /// Each is a change of `is_open`.
    flips: EventQueue<()>,
    /// `is_open` after the last of them.
    will_be_open: bool,
    offset: usize,
    /// `None` unless audio is the trigger.
    method: Option<TriggerDetect>,
    hears_input: bool,
    band: BandPass,
    /// Left and right of the chunk.
    heard: [Buffer; 2],
    gate: LevelGate,
    onsets: Onsets,
    /// The editor's next detection, and the samples that it still lacks.
    shown: (Detection, usize),
    sample_rate: f64,
}

impl Detector {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            is_open: false,
            flips: EventQueue::new(MOST_FLIPS),
            will_be_open: false,
            offset: 0,
            method: None,
            hears_input: false,
            band: BandPass::default(),
            heard: [Buffer::ZERO; 2],
            gate: LevelGate::default(),
            onsets: Onsets::new(sample_rate),
            shown: Default::default(),
            sample_rate,
        }
    }

    /// Closes, and forgets what it has heard. `configure` must follow.
    pub fn reset(&mut self) {
        (self.is_open, self.will_be_open, self.method) = (false, false, None);
        self.flips.clear();
        self.band = BandPass::default();
    }

    pub fn configure(&mut self, context: &Context) {
        let settings = &context.settings;
        let source = settings.choice(Param::Trigger);
        let is_on = matches!(source, TriggerSource::Audio | TriggerSource::Sidechain);
        let method = is_on.then(|| settings.choice(Param::TriggerDetect));
        if std::mem::replace(&mut self.method, method) != method {
            (self.gate, self.onsets) = (LevelGate::default(), Onsets::new(self.sample_rate));
        }
        if !is_on {
            return;
        }
        self.hears_input = source == TriggerSource::Audio;
        self.offset = (settings[Param::TriggerOffset] / 1000.0 * self.sample_rate + 0.5) as usize;
        self.band.set(band_ends(context));
        self.gate.configure(context);
        self.onsets
            .configure(settings[Param::DetectSensitivity], settings[Param::TriggerHold] / 1000.0);
    }

    /// Whether it has something to do even in silence.
    pub fn is_busy(&self) -> bool {
        self.is_open || !self.flips.is_empty()
    }

    /// Whether it listens at all.
    pub fn is_on(&self) -> bool {
        self.method.is_some()
    }

    /// Listens to `span`, which starts now and is no longer than [`CHUNK`].
    #[inline(always)]
    pub fn listen<S: Simd>(
        &mut self,
        simd: S,
        block: &Block,
        span: Range<usize>,
        monitor: Option<&Monitor>,
    ) {
        let (len, finds_onsets) =
            (span.len().min(CHUNK), self.method == Some(TriggerDetect::Onset));
        match self.hears_input {
            true => read_stereo(simd, block.channels, span.clone(), &mut self.heard),
            false => read_stereo(simd, block.sidechain, span.clone(), &mut self.heard),
        }
        if finds_onsets {
            mix_down(simd, &self.heard, &mut self.onsets.outside, len);
            self.band.above(simd, &mut self.onsets.outside, len);
        }
        self.band.filter(simd, &mut self.heard, len);
        if finds_onsets {
            mix_down(simd, &self.heard, &mut self.onsets.whole, len);
            self.onsets.begin(simd, len);
        }
        let mut done = 0;
        while let Some(method) = self.method.filter(|_| done < len) {
            let end = monitor.map_or(len, |_| len.min(done + self.shown.1.max(1)));
            let has_triggered = self.detect(simd, method, done..end);
            monitor.inspect(|monitor| self.show(simd, method, done..end, has_triggered, monitor));
            done = end;
        }
    }

    /// Opens or closes if that is due, and says which.
    pub fn take_flip(&mut self) -> Option<bool> {
        self.flips.pop(0)?;
        self.is_open = !self.is_open;
        Some(self.is_open)
    }

    pub fn samples_until_flip(&self) -> usize {
        self.flips.next_due().unwrap_or(usize::MAX)
    }

    pub fn advance(&mut self, samples: usize) {
        self.flips.advance(samples);
    }

    /// Says whether `span` of the chunk has a trigger.
    #[inline(always)]
    fn detect<S: Simd>(&mut self, simd: S, method: TriggerDetect, span: Range<usize>) -> bool {
        let mut has_triggered = false;
        let mut report = |ahead: usize, is_open: bool| {
            if is_open != self.will_be_open && self.flips.push(ahead + self.offset, ()).is_ok() {
                self.will_be_open = is_open;
                has_triggered |= is_open;
            }
        };
        let [left, right] = &self.heard;
        match method {
            TriggerDetect::Level => {
                for at in span {
                    report(at, self.gate.hear(left.0[at].abs().max(right.0[at].abs())));
                }
            }
            TriggerDetect::Onset => self.onsets.hear(simd, span, report),
        }
        has_triggered
    }

    /// Adds `span` of the chunk to the editor's next detection, and reports that once it is whole.
    #[inline(always)]
    fn show<S: Simd>(
        &mut self,
        simd: S,
        method: TriggerDetect,
        span: Range<usize>,
        has_triggered: bool,
        monitor: &Monitor,
    ) {
        let (shown, samples_left) = &mut self.shown;
        for side in &self.heard {
            shown.level = peak_of(simd, shown.level, &side.0[span.clone()]);
        }
        shown.is_trigger |= has_triggered;
        *samples_left = samples_left.saturating_sub(span.len());
        if *samples_left == 0 {
            shown.threshold = match method {
                TriggerDetect::Level => self.gate.threshold(),
                TriggerDetect::Onset => self.onsets.take_threshold(shown.level),
            };
            monitor.report_detection(std::mem::take(shown));
            *samples_left = (Detection::SECONDS * self.sample_rate).round() as usize;
        }
    }
}

/// The low and the high end of the band that the detector hears, in cycles a sample.
pub fn band_ends(context: &Context) -> [Option<f64>; 2] {
    let ends = edges(&context.settings, [Param::DetectLow, Param::DetectHigh]);
    ends.map(|end| end.map(|hertz| hertz / context.time.sample_rate))
}

/// Left and right over `span`. What is missing, or not finite, is silent.
#[inline(always)]
pub fn read_stereo<S: Simd>(
    simd: S,
    channels: &[impl AsRef<[f32]>],
    span: Range<usize>,
    signals: &mut [Buffer; 2],
) {
    for (signal, channel) in signals.iter_mut().zip([channels.first(), channels.last()]) {
        match channel.and_then(|channel| channel.as_ref().get(span.clone())) {
            Some(samples) => read(simd, samples, signal),
            None => *signal = Buffer::ZERO,
        }
        for at in starts(span.len()) {
            signal.store(at, signal.load(simd, at).max(-LOUDEST).min(LOUDEST));
        }
    }
}

#[inline(always)]
pub fn mix_down<S: Simd>(simd: S, [left, right]: &[Buffer; 2], mono: &mut Buffer, len: usize) {
    for at in starts(len) {
        mono.store(at, (left.load(simd, at) + right.load(simd, at)) * 0.5);
    }
}
