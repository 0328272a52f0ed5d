//! What plays over the chosen slot for a while: cues.
//!
//! Each has a whole layer, so that all changes at once under one crossfade, and what it covers can go
//! on unheard. Two are enough to fade from one to the next.

mod cues;

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*};
use stickpoint_sound::SlotId;

use self::cues::CueReader;
use super::chain::smoothsteps;
use super::history::{History, LEAD_SECONDS};
use super::layer::Layer;
use super::player::{Place, Player};
use crate::context::Context;
use crate::dsp::smoother::Smoother;
use crate::dsp::vector::{Buffer, Vector, rewrite};

/// A slot, and when it plays.
#[derive(Clone, Debug, PartialEq)]
pub struct Span {
    pub slot: SlotId,
    pub beats: Range<f64>,
}

impl Span {
    /// Starts it on `player`, as far in as the song is.
    pub fn start(&self, player: &mut Player, context: &Context) {
        player.lanes.clear();
        player.only = Some(self.slot);
        player.slot.fit(Some(self.beats.clone()));
        player.trigger(None, 1.0, context);
        player.join(self.place(player, context), context);
    }

    fn place(&self, player: &Player, context: &Context) -> Place {
        let age = player.lanes.clock.map().beats_since(self.beats.start, &context.time);
        Place { age: age.max(0.0), before: None }
    }
}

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

    fn start(&mut self, span: Span, context: &Context) {
        self.layer.reset();
        span.start(&mut self.layer.player, context);
        self.layer.player.lanes.settle();
        self.span = Some(span);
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
    is_cue_near: bool,
    level: Level,
}

impl Overlays {
    pub fn new(level: Level, sample_rate: f64) -> Self {
        let overlay = |_| Overlay {
            layer: Layer::new(level, sample_rate),
            span: None,
            share: Smoother::default(),
            signals: [Buffer::ZERO; 2],
        };
        let overlays = (0..2).map(overlay).collect();
        Self { overlays, heard: None, cues: CueReader::default(), is_cue_near: false, level }
    }

    pub fn reset(&mut self) {
        for overlay in &mut self.overlays {
            overlay.end();
            overlay.share = Smoother::default();
            overlay.layer.forget_slice();
        }
        (self.heard, self.cues) = (None, CueReader::default());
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
        let wanted =
            self.cues.playing().map(|cue| Span { slot: cue.slot, beats: cue.beats.clone() });
        let most = if self.is_cue_near { samples } else { samples - lead };
        if wanted.is_none() && !self.are_active() {
            most
        } else {
            most.min(self.choose(wanted, context))
        }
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
    pub fn begin(&mut self, context: &Context) -> usize {
        let mut most = usize::MAX;
        for (index, Overlay { layer, span, .. }) in self.overlays.iter_mut().enumerate() {
            let Some(span) = span else { continue };
            let player = &mut layer.player;
            if player.take_stillness() && !player.lanes.clock.is_over() {
                player.locate(span.place(player, context), context);
            }
            most =
                most.min(player.lanes.clock.begin(&context.time)).min(player.samples_until_still());
            // Jitter may bring the lanes to the end a moment before the position.
            if player.lanes.clock.is_over() {
                player.lanes.freeze();
                continue;
            }
            most =
                most.min(layer.begin(Some(span.beats.start), self.heard == Some(index), context));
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
    pub fn mix(&mut self, channels: &mut [&mut [f32]], span: Range<usize>) {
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

    /// Makes `wanted` heard. Returns the samples until that should be tried again.
    fn choose(&mut self, wanted: Option<Span>, context: &Context) -> usize {
        let has_jumped = context.time.has_jumped;
        for overlay in &mut self.overlays {
            match &overlay.span {
                Some(span) if overlay.span == wanted && has_jumped => {
                    span.start(&mut overlay.layer.player, context)
                }
                Some(_) if overlay.span == wanted => {}
                // One that is covered goes on unheard.
                Some(span)
                    if wanted.is_some() && self.cues.is_before(span.beats.end) && !has_jumped => {}
                Some(_) => overlay.end(),
                None => {}
            }
        }
        let heard = match wanted {
            // One crossfade ends before the next begins, where it would need a third layer.
            Some(span) => match self.layer_for(span, context) {
                Some(index) => Some(index),
                None => return 1,
            },
            None => None,
        };
        self.heard = heard;
        for (index, overlay) in self.overlays.iter_mut().enumerate() {
            let share = f32::from(heard == Some(index));
            if overlay.share.target() != share {
                overlay.share.set_target(share, context.edge());
            }
        }
        usize::MAX
    }

    /// The overlay that plays `span`. If none does, one that is silent starts it.
    fn layer_for(&mut self, span: Span, context: &Context) -> Option<usize> {
        if let Some(index) = self.overlays.iter().position(|it| it.span.as_ref() == Some(&span)) {
            return Some(index);
        }
        let silent = self.overlays.iter_mut().enumerate().filter(|(_, it)| it.share.rests_at(0.0));
        let (index, overlay) = silent.min_by_key(|(_, it)| {
            (!it.layer.has_slice_of(span.slot, span.beats.start), it.span.is_some())
        })?;
        overlay.start(span, context);
        Some(index)
    }
}
