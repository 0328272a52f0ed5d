//! What the pointer does on the strip.

use egui::{CursorIcon, PointerButton, Pos2, Response, Ui};
use stickpoint_sound::Cue;

use super::blocks::{self, Block, Item, Source, when};
use super::drag::{Drag, Part};
use super::{Frame, SongStrip, edits};
use crate::canvas::ZOOM_RATE;
use crate::scene::Scene;

/// For each pixel that a drag is beyond the strip's side, it pans so many a second.
const PAN_RATE: f32 = 8.0;

impl SongStrip {
    /// Returns the cue that a drag would give, and whether that is fitted.
    pub(super) fn pointer(
        &mut self,
        ui: &Ui,
        scene: &mut Scene,
        frame: &Frame,
        blocks: &[Block],
    ) -> Option<(Cue, bool)> {
        let (lane, axis) = (&frame.lane, frame.axis);
        self.scroll(ui, frame, lane);
        let item_at = |at: Pos2| blocks::at(blocks, at).map(|block| block.item);
        let pressed = ui.input(|input| input.pointer.press_origin());
        if let Some(at) = pressed.filter(|_| lane.drag_started_by(PointerButton::Primary)) {
            let held = blocks::at(blocks, at).map(|block| {
                let offset = block.beats.start - block.item.cue.beats().start;
                (block.item, Part::at(block, at), offset)
            });
            self.drag = Some(Drag { from: axis.beat(at.x), held });
            held.inspect(|&(item, ..)| self.choose(scene, Some(item)));
            lane.request_focus();
        }
        match lane.interact_pointer_pos() {
            Some(at) if self.drag.is_some() => return self.follow_drag(ui, scene, frame, at),
            Some(at) if lane.clicked_by(PointerButton::Primary) => {
                self.choose(scene, item_at(at));
                lane.request_focus();
            }
            Some(at) if lane.secondary_clicked() => {
                item_at(at).inspect(|&item| self.choose(scene, Some(item)));
                self.pointed = item_at(at).is_none().then(|| axis.beat(at.x));
            }
            _ => self.drag = None,
        }
        let at = lane.hover_pos()?;
        let block = blocks::at(blocks, at);
        ui.set_cursor_icon(block.map_or(CursorIcon::Crosshair, |it| Part::at(it, at).cursor()));
        scene.hint = Some(match block {
            Some(block) => format!(
                "{}. Drag it or an edge; Alt copies. Right-click for more.",
                block.item.description(scene)
            ),
            None => "Drag to make a build. Click to edit what plays around the cues. Wheel: zoom."
                .to_owned(),
        });
        None
    }

    /// The wheel zooms, and a sideways wheel or the middle button pans.
    pub(super) fn scroll(&mut self, ui: &Ui, frame: &Frame, over: &Response) {
        let (mut scroll, pinch) = ui.input(|it| (it.smooth_scroll_delta(), it.zoom_delta()));
        let Some(at) = over.hover_pos() else { return };
        let factor = (f64::from(scroll.y) * ZOOM_RATE).exp() * f64::from(pinch);
        if factor != 1.0 {
            self.window.zoom(frame.axis.beat(at.x), factor);
        }
        if over.dragged_by(PointerButton::Middle) {
            scroll.x += over.drag_delta().x;
        }
        if scroll.x != 0.0 {
            self.window.pan(f64::from(-scroll.x) * frame.axis.pixel());
        }
    }

    fn follow_drag(
        &mut self,
        ui: &Ui,
        scene: &mut Scene,
        Frame { lane, axis }: &Frame,
        at: Pos2,
    ) -> Option<(Cue, bool)> {
        let (drag, modifiers) = (self.drag?, ui.input(|input| input.modifiers));
        let inside = axis.columns.clamp(at.x);
        let grid = axis.grid(&scene.session.bars, modifiers.shift || modifiers.command);
        let finer = if grid.step.is_none() { " Shift: on beats." } else { "" };
        let beats = drag.beats(axis.beat(inside), grid);
        let (item, part) = (drag.held.map(|(item, ..)| item), drag.held.map(|(_, part, _)| part));
        let copies = modifiers.alt && part == Some(Part::Whole);
        if !lane.dragged() {
            self.drag = None;
            match item {
                Some(item) if !copies => edits::place(scene, item, beats),
                Some(item) if beats != item.cue.beats() => edits::copy(scene, item, beats),
                Some(_) => {}
                None => self.wants_sentence |= edits::build(scene, beats),
            }
            return None;
        }
        if at.x != inside {
            let pixels = (at.x - inside) * PAN_RATE * ui.input(|input| input.stable_dt.min(0.1));
            self.window.pan(f64::from(pixels) * axis.pixel());
            ui.request_repaint();
        }
        ui.set_cursor_icon(match part {
            _ if copies => CursorIcon::Copy,
            Some(Part::Whole) => CursorIcon::Grabbing,
            _ => CursorIcon::ResizeHorizontal,
        });
        let slot = match item {
            Some(item) => item.cue.slot(),
            None => scene.session.opened(scene.shell).free_slot().unwrap_or(scene.session.slot()),
        };
        let cue = Cue::new(slot, beats, item.and_then(|item| item.cue.every())).ok()?;
        let subject = match item {
            Some(_) if copies => "A copy".to_owned(),
            Some(item) => item.name(scene) + ",",
            None => "A new build".to_owned(),
        };
        scene.hint = Some(format!("{subject} {}.{finer} Esc takes it back.", when(scene, cue)));
        Some((cue, copies || !matches!(item, Some(Item { source: Source::Ramp, .. }))))
    }
}
