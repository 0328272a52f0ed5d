//! The strip's keys, and its menu.

use egui::{Button, Event, EventFilter, Key, Modifiers, Ui};
use stickpoint_sound::SlotId;

use super::blocks::{Item, Source, label};
use super::drag::Part;
use super::{Frame, SongStrip, ZOOM_STEP, edits};
use crate::canvas::COMMAND_KEY;
use crate::focus::is_covered;
use crate::scene::Scene;
use crate::widgets::{access, menu};

/// The bars of a cue that is made without a drag.
const NEW_BARS: f64 = 4.0;

pub fn hint() -> String {
    format!(
        "{COMMAND_KEY}+Right: the next cue. Arrows move it; with Shift its end, with Alt its start. \
         Up, Down: zoom. Insert: a new one."
    )
}

impl SongStrip {
    /// Takes the keys that it uses, so that the canvas does not act on them too.
    pub(super) fn keys(&mut self, ui: &Ui, scene: &mut Scene, frame: &Frame) {
        let is_dragging = self.drag.is_some();
        let filter = EventFilter {
            tab: false,
            horizontal_arrows: true,
            vertical_arrows: true,
            escape: is_dragging,
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(frame.lane.id, filter));
        if !is_dragging && (!access::has_focus(&frame.lane) || is_covered(ui.ctx())) {
            return;
        }
        let mut events = ui.input_mut(|input| std::mem::take(&mut input.events));
        events.retain(|event| match *event {
            Event::Key { key, pressed: true, .. } if is_dragging => {
                self.drag.take_if(|_| key == Key::Escape);
                false
            }
            Event::Key { key, pressed: true, modifiers, .. } => {
                !self.press(scene, frame, key, modifiers)
            }
            _ => true,
        });
        ui.input_mut(|input| input.events = events);
    }

    /// Says whether the key is the strip's.
    fn press(&mut self, scene: &mut Scene, frame: &Frame, key: Key, modifiers: Modifiers) -> bool {
        let items = super::blocks::items(scene);
        let at = items.iter().position(|item| item.is_chosen(scene));
        let (chosen, is_right) = (at.map(|at| items[at]), key == Key::ArrowRight);
        match (key, modifiers.command, chosen) {
            (Key::ArrowLeft | Key::ArrowRight, false, Some(item)) => {
                nudge(scene, frame, item, is_right, modifiers);
            }
            (Key::ArrowLeft | Key::ArrowRight, ..) => {
                // Between the last and the first comes what plays around them, unless a ramp is that.
                let has_ramp = items.iter().any(|item| item.source == Source::Ramp);
                let count = items.len() + usize::from(!has_ramp);
                let next = at.unwrap_or(items.len()) + if is_right { 1 } else { count - 1 };
                self.choose(scene, items.get(next % count).copied());
            }
            (Key::ArrowUp, false, _) => self.zoom(scene, ZOOM_STEP),
            (Key::ArrowDown, false, _) => self.zoom(scene, ZOOM_STEP.recip()),
            (Key::Enter, false, _) => self.choose(scene, chosen.or(items.first().copied())),
            (Key::Insert, false, _) => {
                let playhead = scene.monitor.position().beat;
                self.build_from(scene, chosen.map_or(playhead, |item| item.cue.beats().end));
            }
            (Key::D, true, Some(item)) => edits::duplicate(scene, item),
            (Key::Delete | Key::Backspace, false, Some(item)) => edits::delete(scene, item),
            _ => return false,
        }
        true
    }

    /// A build that starts in the bar of `beat`.
    fn build_from(&mut self, scene: &mut Scene, beat: f64) {
        let bars = &scene.session.bars;
        let bar = bars.at(beat.max(0.0) + 1e-6);
        self.wants_sentence |= edits::build(scene, bar.start..bars.start_of(bar.number + NEW_BARS));
    }

    pub(super) fn menu(&mut self, scene: &mut Scene, frame: &Frame) {
        if access::is_pressed(&frame.lane, Key::F10) {
            self.pointed = None;
        }
        menu::at_pointer(&frame.lane, |ui| {
            let chosen = super::blocks::items(scene).into_iter().find(|it| it.is_chosen(scene));
            match chosen.filter(|_| self.pointed.is_none()) {
                Some(item) => item_menu(ui, scene, item),
                None if ui.button("Build up from here").clicked() => {
                    self.build_from(scene, self.pointed.unwrap_or(scene.monitor.position().beat));
                }
                None => {}
            }
        });
    }
}

/// Moves `item`, or one of its edges, by a step of the grid.
fn nudge(scene: &mut Scene, frame: &Frame, item: Item, is_right: bool, modifiers: Modifiers) {
    let beats = item.cue.beats();
    let (part, edge) = match modifiers {
        Modifiers { shift: true, .. } => (Part::End, beats.end),
        Modifiers { alt: true, .. } => (Part::Start, beats.start),
        _ => (Part::Whole, beats.start),
    };
    let grid = part.grid(item, frame.axis.grid(&scene.session.bars, false));
    let beats = match (part, is_right) {
        (Part::Whole, _) => grid.shifted(&beats, if is_right { 1.0 } else { -1.0 }),
        (_, true) => part.resized(item, grid.cell(edge).end, grid),
        (_, false) => part.resized(item, grid.before(edge), grid),
    };
    edits::place(scene, item, beats);
}

fn item_menu(ui: &mut Ui, scene: &mut Scene, item: Item) {
    if ui.button("Duplicate").clicked() {
        edits::duplicate(scene, item);
    }
    if ui.button("Delete").clicked() {
        edits::delete(scene, item);
    }
    let (Source::Cue(index), cue) = (item.source, item.cue) else { return };
    let document = scene.session.document().clone();
    let sharing = document.cues.as_slice().iter().filter(|it| it.slot() == cue.slot()).count();
    if sharing > 1 && ui.button("Give it a slot of its own").clicked() {
        edits::separate(scene, index, cue);
    }
    ui.separator();
    for slot in SlotId::ALL.into_iter().filter(|&slot| !document[slot].is_empty()) {
        let name = match document[slot].label.is_empty() {
            true => format!("Play slot {}", slot.number()),
            false => format!("Play slot {}: {}", slot.number(), label(scene, slot)),
        };
        if ui.add(Button::new(name).selected(slot == cue.slot())).clicked() {
            edits::play_slot(scene, index, cue, slot);
        }
    }
}
