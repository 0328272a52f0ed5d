//! What plays over the chosen slot for a while: cues, and over those the keys whose slots return.
//!
//! Each has a whole layer, so that all changes at once under one crossfade, and what it covers can go
//! on unheard. Two are enough to fade from one to the next.

mod choice;
mod cues;
mod keys;
mod span;

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::{Level, dispatch, prelude::*};
use stickpoint_sound::SlotId;

use self::cues::CueReader;
use self::keys::HeldKeys;
pub use self::span::CueSpan;
use self::span::Span;
use super::history::{History, LEAD_SECONDS};
use super::layer::Layer;
use crate::context::Context;
use crate::dsp::declick::smoothsteps;
use crate::dsp::smoother::Smoother;
use crate::dsp::vector::{Buffer, Vector, rewrite};
use crate::monitor::Monitor;
use crate::{Event, Note};

struct Overlay {
    layer: Layer,
    /// `None` while it is idle or fades out.
    span: Option<Span>,
    /// Its share of the output.
    share: Smoother,
    signals: [Buffer; 2],
}

impl Overlay {
    fn is_active(&self) -> bool {
        self.span.is_some() || !self.share.rests_at(0.0)
    }

    /// It stays as it is while it fades out, so no release is played and no further pass begins.
    fn end(&mut self) {
        self.span = None;
        self.layer.player.lanes.freeze();
    }
}

pub struct Overlays {
    overlays: Box<[Overlay]>,
    /// The one that is heard, or is fading in.
    heard: Option<usize>,
    cues: CueReader,
    keys: HeldKeys,
    is_cue_near: bool,
    level: Level,
    monitor: Arc<Monitor>,
}

impl Overlays {
    pub fn new(level: Level, sample_rate: f64, monitor: Arc<Monitor>) -> Self {
        let overlay = |_| Overlay {
            layer: Layer::new(level, sample_rate),
            span: None,
            share: Smoother::default(),
            signals: [Buffer::ZERO; 2],
        };
        let overlays = (0..2).map(overlay).collect();
        Self {
            overlays,
            heard: None,
            cues: CueReader::default(),
            keys: HeldKeys::new(),
            is_cue_near: false,
            level,
            monitor,
        }
    }

    pub fn reset(&mut self) {
        for overlay in &mut self.overlays {
            overlay.end();
            overlay.share = Smoother::default();
            overlay.layer.forget_slice();
        }
        (self.heard, self.cues) = (None, CueReader::default());
        self.keys.keys.clear();
    }

    /// A key plays `slot` from a line `late` beats ago.
    pub fn press(&mut self, note: Note, velocity: f32, slot: SlotId, late: f64) {
        self.keys.press(note, velocity, slot, late);
    }

    /// Lifts the keys that `event` ends.
    pub fn handle(&mut self, event: Event) {
        self.keys.handle(event);
    }

    pub fn update(&mut self, context: &Context) {
        self.cues.update();
        for overlay in &mut self.overlays {
            if overlay.span.is_some() {
                overlay.layer.player.update(context);
            }
            if !context.time.is_playing {
                overlay.layer.forget_slice();
            }
        }
    }

    /// Starts and ends what is due, and returns the samples until there is more of that.
    #[inline]
    pub fn follow_song(&mut self, context: &Context) -> usize {
        let (samples, lead) = (self.cues.begin(context), context.samples(LEAD_SECONDS) as usize);
        self.is_cue_near = samples <= lead;
        let most = if self.is_cue_near { samples } else { samples - lead };
        let cue =
            self.cues.playing().map(|cue| CueSpan { slot: cue.slot, beats: cue.beats.clone() });
        let is_idle = cue.is_none() && self.keys.keys.is_empty() && !self.are_active();
        if is_idle { most } else { most.min(self.choose(cue, context)) }
    }

    /// Whether any is playing, or will soon.
    pub fn are_near(&self) -> bool {
        self.is_cue_near || self.are_active()
    }

    #[inline]
    pub fn are_active(&self) -> bool {
        self.overlays.iter().any(Overlay::is_active)
    }

    pub fn heard(&self) -> Option<&Layer> {
        Some(&self.overlays[self.heard?].layer)
    }

    pub fn heard_mut(&mut self) -> Option<&mut Layer> {
        Some(&mut self.overlays[self.heard?].layer)
    }

    pub fn need_history(&self) -> bool {
        self.overlays.iter().any(|overlay| overlay.is_active() && overlay.layer.needs_history())
    }

    /// Begins a chunk in each that plays, and returns the most samples that it may have.
    pub fn begin(&mut self, history: &History, context: &Context) -> usize {
        let mut most = usize::MAX;
        for (index, Overlay { layer, span, .. }) in self.overlays.iter_mut().enumerate() {
            let (player, cue) = match span {
                Some(Span::Cue(cue)) => (&mut layer.player, Some(&*cue)),
                Some(Span::Key(_)) => (&mut layer.player, None),
                None => continue,
            };
            // Jitter may bring a cue's lanes to its end a moment before the position.
            if cue.is_some() && player.lanes.clock.is_over() {
                player.lanes.freeze();
                layer.take_news(context);
                continue;
            }
            if let (true, Some(cue)) = (player.take_stillness(), cue) {
                player.locate(cue.place(player, context), context);
            }
            most = most.min(player.begin(context));
            let (build, is_heard) = (cue.map(|cue| cue.beats.start), self.heard == Some(index));
            most = most.min(layer.begin(build, is_heard, history, context));
        }
        most
    }

    /// Renders `span` of the `input`, which is left as it is.
    pub fn render(&mut self, history: &History, input: &[&mut [f32]], span: Range<usize>) {
        for Overlay { layer, signals, .. } in self.overlays.iter_mut().filter(|it| it.is_active()) {
            let mut signals = signals.each_mut().map(|signal| &mut signal.0[..span.len()]);
            for (signal, channel) in signals.iter_mut().zip(input) {
                signal.copy_from_slice(&channel[span.clone()]);
            }
            layer.render(history, &mut signals[..input.len().min(2)], 0..span.len());
        }
    }

    /// Crossfades `span` of the channels to what has been rendered.
    pub fn mix(&mut self, channels: &mut [&mut [f32]], span: Range<usize>, context: &Context) {
        self.keys.advance(span.len() as f64 * context.time.beats_a_sample());
        dispatch!(self.level, simd => self.crossfade(simd, channels, span.clone()));
        self.overlays.iter_mut().for_each(|overlay| overlay.share.advance(span.len()));
    }

    #[inline(always)]
    fn crossfade<S: Simd>(&self, simd: S, channels: &mut [&mut [f32]], span: Range<usize>) {
        for (side, channel) in channels.iter_mut().enumerate().take(2) {
            rewrite(
                simd,
                &mut channel[span.clone()],
                #[inline(always)]
                |under, at| {
                    let (mut sum, mut rest) = (Vector::splat(simd, 0.0), Vector::splat(simd, 1.0));
                    for overlay in &self.overlays {
                        let share = smoothsteps(overlay.share.vector(simd, at));
                        sum = overlay.signals[side].load(simd, at).mul_add(share, sum);
                        rest -= share;
                    }
                    under.mul_add(rest, sum)
                },
            );
        }
    }
}
