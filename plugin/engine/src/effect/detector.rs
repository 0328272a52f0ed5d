//! Triggers from audio: a band of the input or the sidechain, by its level or by its onsets.

use std::ops::Range;

use stickpoint_sound::{Param, Settings, TriggerDetect, TriggerSource};

use super::band::edges;
use super::level_gate::LevelGate;
use crate::context::Context;
use crate::dsp::band_pass::BandPass;
use crate::dsp::onset::Onsets;
use crate::dsp::smoother::Smoother;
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
    gate: LevelGate,
    onsets: Onsets,
    /// The share of the output that is what the detector hears.
    listening: Smoother,
    /// The editor's next detection, and the samples that it still lacks.
    shown: (Detection, f64),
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
            gate: LevelGate::default(),
            onsets: Onsets::new(sample_rate),
            listening: Smoother::default(),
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
        self.listening.set_target(f32::from(is_listening(settings)), context.smoothing());
        let method = is_on.then(|| settings.choice(Param::TriggerDetect));
        if std::mem::replace(&mut self.method, method) != method {
            (self.gate, self.onsets) = (LevelGate::default(), Onsets::new(self.sample_rate));
        }
        if !is_on {
            return;
        }
        self.hears_input = source == TriggerSource::Audio;
        self.offset = (settings[Param::TriggerOffset] / 1000.0 * self.sample_rate + 0.5) as usize;
        let ends = edges(settings, [Param::DetectLow, Param::DetectHigh]);
        self.band.set(ends.map(|end| end.map(|hertz| hertz / self.sample_rate)));
        self.gate.configure(context);
        self.onsets
            .configure(settings[Param::DetectSensitivity], settings[Param::TriggerHold] / 1000.0);
    }

    /// Whether it has something to do even in silence.
    pub fn is_busy(&self) -> bool {
        self.is_open || !self.flips.is_empty()
    }

    /// Listens to `span`, which starts now. To be heard, the band takes the input's place.
    pub fn listen(&mut self, block: &mut Block, span: Range<usize>, monitor: Option<&Monitor>) {
        let is_heard = !self.listening.rests_at(0.0);
        if self.method.is_none() && !is_heard {
            return;
        }
        for (ahead, at) in span.clone().enumerate() {
            let raw = if self.hears_input {
                frame(block.channels, at)
            } else {
                frame(block.sidechain, at)
            };
            let heard = self.band.filter(raw);
            if let Some(method) = self.method {
                self.detect(method, raw, heard, ahead, monitor);
            }
            if is_heard {
                let share = self.listening.after((ahead + 1) as f32);
                let sides = if block.channels.len() == 1 { [middle(heard); 2] } else { heard };
                for (channel, side) in block.channels.iter_mut().zip(sides) {
                    channel[at] = channel[at] * (1.0 - share) + side as f32 * share;
                }
            }
        }
        self.listening.advance(span.len());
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

    #[inline(always)]
    fn detect(
        &mut self,
        method: TriggerDetect,
        raw: [f64; 2],
        heard: [f64; 2],
        ahead: usize,
        monitor: Option<&Monitor>,
    ) {
        let level = heard[0].abs().max(heard[1].abs()) as f32;
        let is_open = match method {
            TriggerDetect::Level => self.gate.hear(level),
            TriggerDetect::Onset => self.onsets.hear(middle(heard), self.band.above(middle(raw))),
        };
        let flips =
            is_open != self.will_be_open && self.flips.push(ahead + self.offset, ()).is_ok();
        self.will_be_open ^= flips;

        let Some(monitor) = monitor else { return };
        let (shown, samples_left) = &mut self.shown;
        shown.level = shown.level.max(level);
        shown.is_trigger |= flips && is_open;
        *samples_left -= 1.0;
        if *samples_left <= 0.0 {
            shown.threshold = match method {
                TriggerDetect::Level => self.gate.threshold(),
                TriggerDetect::Onset => self.onsets.take_threshold(shown.level),
            };
            monitor.report_detection(std::mem::take(shown));
            *samples_left += (Detection::SECONDS * self.sample_rate).max(1.0);
        }
    }
}

/// Whether the effect puts out what its detector hears.
pub fn is_listening(settings: &Settings) -> bool {
    let source = settings.choice(Param::Trigger);
    settings.is_on(Param::DetectListen)
        && !settings.is_on(Param::Bypass)
        && matches!(source, TriggerSource::Audio | TriggerSource::Sidechain)
}

/// Left and right at one sample. What is missing, or not finite, is silent.
#[inline(always)]
pub fn frame(channels: &[impl AsRef<[f32]>], at: usize) -> [f64; 2] {
    [channels.first(), channels.last()].map(|channel| {
        let sample = channel.and_then(|channel| channel.as_ref().get(at));
        sample
            .filter(|sample| sample.is_finite())
            .map_or(0.0, |sample| sample.clamp(-LOUDEST, LOUDEST).into())
    })
}

#[inline(always)]
pub fn middle([left, right]: [f64; 2]) -> f64 {
    0.5 * (left + right)
}
