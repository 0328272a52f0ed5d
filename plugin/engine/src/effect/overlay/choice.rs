//! Decides which key or cue is heard, and gives it a layer.

use super::span::{CueSpan, Span};
use super::{Overlay, Overlays};
use crate::context::Context;
use crate::monitor::PlayedSlot;

impl Overlays {
    /// Makes the latest key heard, or else `cue`. Returns the samples until that should be tried again.
    pub(super) fn choose(&mut self, cue: Option<CueSpan>, context: &Context) -> usize {
        self.end_keys(context);
        for overlay in &mut self.overlays {
            let Overlay { span, layer, .. } = overlay;
            // One that is covered goes on unheard.
            let goes_on = match span {
                Some(Span::Key(id)) => self.keys.get_mut(*id).is_some(),
                Some(Span::Cue(own)) if cue.as_ref() != Some(own) => {
                    cue.is_some() && self.cues.is_before(own.beats.end) && !context.time.has_jumped
                }
                Some(Span::Cue(own)) if context.time.has_jumped => {
                    own.start(&mut layer.player, context);
                    true
                }
                _ => true,
            };
            if !goes_on {
                overlay.end();
            }
        }
        let key = self.keys.keys.last().map(|key| Span::Key(key.id));
        let (mut heard, cue_span) = (None, cue);
        let cue = cue_span.clone().map(Span::Cue);
        if let Some(wanted) = key.clone().or(cue.clone()) {
            heard = self.layer_for(wanted, context);
            // The ramp of a key that was covered may have stopped since.
            if self.end_keys(context) {
                return self.choose(cue_span, context);
            }
            // One crossfade ends before the next begins, where it would need a third layer.
            if heard.is_none() {
                return 1;
            }
        }
        // A cue that begins under a key plays too, so that its slice is right when the key is lifted.
        if let Some(cue) =
            cue.filter(|_| key.is_some() && !self.overlays.iter().all(Overlay::is_active))
        {
            self.layer_for(cue, context);
        }
        self.heard = heard;
        for (index, overlay) in self.overlays.iter_mut().enumerate() {
            let share = f32::from(heard == Some(index));
            if overlay.share.target() != share {
                overlay.share.set_target(share, context.edge());
            }
        }
        usize::MAX
    }

    /// Lets go of the keys that are up, or whose ramp has stopped. Says whether there were any.
    fn end_keys(&mut self, context: &Context) -> bool {
        let held = self.keys.keys.len();
        for Overlay { span, layer, .. } in &self.overlays {
            let clock = &layer.player.lanes.clock;
            if let Some(Span::Key(id)) = span
                && let Some(key) = self.keys.get_mut(*id)
            {
                key.is_over |= clock.map().stops && clock.is_over();
            }
        }
        for key in self.keys.keys.extract_if(.., |key| key.is_over) {
            if let Some(origin) = key.origin.filter(|origin| origin.is_in_song) {
                let sample = context.time.beats_a_sample();
                let beats =
                    on_the_grid(origin.beat, sample)..on_the_grid(origin.beat + key.age, sample);
                self.monitor.report_played(PlayedSlot {
                    id: key.id,
                    slot: key.slot,
                    beats,
                    has_ended: true,
                });
            }
        }
        self.keys.keys.len() < held
    }

    /// The overlay that plays `span`. If none does, one that is silent starts it.
    fn layer_for(&mut self, span: Span, context: &Context) -> Option<usize> {
        if let Some(index) = self.overlays.iter().position(|it| it.span.as_ref() == Some(&span)) {
            return Some(index);
        }
        let has_slice = |it: &Overlay| match &span {
            Span::Cue(cue) => it.layer.has_slice_of(cue.slot, cue.beats.start),
            Span::Key(_) => false,
        };
        let silent = self.overlays.iter_mut().enumerate().filter(|(_, it)| it.share.rests_at(0.0));
        let (index, overlay) = silent.min_by_key(|(_, it)| (it.span.is_some(), !has_slice(it)))?;
        overlay.layer.reset();
        let player = &mut overlay.layer.player;
        match &span {
            Span::Cue(cue) => cue.start(player, context),
            Span::Key(id) => {
                let key = self.keys.get_mut(*id)?;
                key.start(player, context);
                if let Some(origin) = key.origin.filter(|origin| origin.is_in_song) {
                    let beats = origin.beat..origin.beat + player.lanes.clock.map().beats();
                    self.monitor.report_played(PlayedSlot {
                        id: *id,
                        slot: key.slot,
                        beats,
                        has_ended: false,
                    });
                }
            }
        }
        player.lanes.settle();
        overlay.span = Some(span);
        Some(index)
    }
}

/// `beat`, or the 64th or its triplet from which only the rounding to a `sample` keeps it.
fn on_the_grid(beat: f64, sample: f64) -> f64 {
    Some((beat * 48.0).round() / 48.0)
        .filter(|line| (line - beat).abs() < 1.5 * sample)
        .unwrap_or(beat)
}
