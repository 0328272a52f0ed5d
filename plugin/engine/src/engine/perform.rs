//! Takes an event whose sample has come to the instrument or the effect.

use stickpoint_sound::{Param, Product, SlotKeys};

use super::Engine;
use crate::patch::Patch;
use crate::renderer::Renderer;
use crate::{Event, Output};

impl Engine {
    pub(super) fn handle(
        &mut self,
        event: Event,
        sample: usize,
        emit: &mut dyn FnMut(usize, Output),
    ) {
        let Some(event) = event.checked() else { return };
        let Self { order, patch, renderer, product, .. } = self;
        order.push(event, |event| {
            perform(event, *product, patch, renderer.as_mut(), &mut |output| {
                tell_host(emit, sample, output)
            });
        });
    }

    /// Handles what has waited for the other events of its sample.
    pub(super) fn flush(&mut self, sample: usize, emit: &mut dyn FnMut(usize, Output)) {
        let Self { order, patch, renderer, product, .. } = self;
        order.flush(|event| {
            perform(event, *product, patch, renderer.as_mut(), &mut |output| {
                tell_host(emit, sample, output)
            });
        });
    }
}

/// Lets a slot's key choose it, and hands the rest to the renderer.
fn perform(
    event: Event,
    product: Product,
    patch: &mut Patch,
    renderer: &mut dyn Renderer,
    emit: &mut dyn FnMut(Output),
) {
    if let Event::NoteOn { note, .. } = event
        && let Some(slot) = note.slot(&patch.settings)
    {
        let is_silent = patch.settings.choice::<SlotKeys>(Param::SlotKeys) == SlotKeys::Select;
        // A drum of the instrument leaves the other keys their slot.
        if is_silent || product == Product::Effect {
            patch.slot = slot;
        }
        if is_silent {
            if product == Product::Instrument {
                emit(Output::VoiceEnded(note));
            }
            return renderer.configure(patch);
        }
    }
    renderer.handle(event, patch, emit);
}

/// The host never knew of the editor's notes, so it does not hear of their end.
pub fn tell_host(emit: &mut dyn FnMut(usize, Output), sample: usize, output: Output) {
    if !matches!(output, Output::VoiceEnded(note) if note.is_audition()) {
        emit(sample, output);
    }
}
