//! The preset browser's column of slots: where a preset goes when it is clicked, or dragged to.

use egui::{Align2, CursorIcon, LayerId, Order, Rect, Role, Sense, StrokeKind, Ui, vec2};
use stickpoint_library::Preset;
use stickpoint_sound::{Label, SlotId};

use super::catalog::{self, Item};
use super::slotting;
use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, slot};

#[derive(Default)]
pub struct Destination {
    /// `None` for the whole sound.
    pub slot: Option<SlotId>,
    /// The key of the preset that was last loaded into that slot, and what there is to say of it.
    loaded: Option<(Option<String>, String)>,
    faces: slot::Faces,
}

impl Destination {
    pub fn new(slot: Option<SlotId>) -> Self {
        Self { slot, ..Self::default() }
    }

    pub fn load(&mut self, scene: &mut Scene, key: Option<String>, preset: &Preset) {
        match self.slot {
            Some(slot) => self.loaded = Some((key, slotting::load(scene, slot, preset))),
            None => catalog::load(scene, key, preset),
        }
    }

    /// Whether `item` is what is there now.
    pub fn holds(&self, scene: &Scene, item: &Item) -> bool {
        match (self.slot, &self.loaded) {
            (None, _) => scene.session.preset() == Some(&item.key),
            (Some(_), Some((key, _))) => key.as_ref() == Some(&item.key),
            (Some(slot), None) => scene.session.document()[slot].label == Label::fitted(item.name),
        }
    }

    pub fn advice(&self) -> String {
        match (self.slot, &self.loaded) {
            (None, _) => {
                "A click loads the whole sound. Drag a preset into a slot to keep the others."
                    .to_owned()
            }
            (Some(_), Some((_, news))) => news.clone(),
            (Some(slot), None) => {
                format!("A click loads into slot {}, and keeps the others.", slot.number())
            }
        }
    }

    /// Returns the slot under the pointer, with its place.
    pub fn show(&mut self, ui: &Ui, scene: &Scene, mut rect: Rect) -> Option<(SlotId, Rect)> {
        let whole = Button::new("Whole sound").role(Role::RadioButton);
        if whole.lit(self.slot.is_none(), theme::ACCENT).show(ui, rect.cut_top(28.0)).clicked() {
            self.aim(ui, None);
        }
        rect.cut_top(theme::GAP - 1.0);
        let cells = slot::cells(rect);
        for (id, cell) in SlotId::ALL.into_iter().zip(cells) {
            let name = format!("Into slot {}", id.number());
            let response = ui.interact(cell, ui.scope_id().with(&name), Sense::click());
            if response.clicked() {
                self.aim(ui, Some(id));
            }
            let outline = (self.slot == Some(id)).then_some(theme::ACCENT);
            self.faces.show(ui, scene, (&response, &name), id, outline);
        }
        slot::pointed(ui, &cells).map(|id| (id, cells[id.index()]))
    }

    /// Shows a preset on its way to the slot `over`, and loads it once it is dropped there.
    pub fn carry(&mut self, ui: &Ui, scene: &mut Scene, item: &Item, over: Option<(SlotId, Rect)>) {
        let (at, is_down) = ui.input(|it| (it.pointer.latest_pos(), it.pointer.primary_down()));
        match (over, item.preset, at) {
            (Some((slot, _)), Ok(preset), _) if !is_down => {
                self.aim(ui, Some(slot));
                self.load(scene, Some(item.key.clone()), preset);
            }
            (_, Ok(_), Some(at)) if is_down => {
                ui.set_cursor_icon(CursorIcon::Grabbing);
                let painter = ui.layer_painter(LayerId::new(Order::Tooltip, ui.scope_id()));
                if let Some((_, cell)) = over {
                    painter.rect_stroke(
                        cell,
                        theme::RADIUS,
                        (2.0, theme::ACCENT),
                        StrokeKind::Inside,
                    );
                }
                let name = painter.layout_no_wrap(item.name.to_owned(), theme::BODY, theme::TEXT);
                let place = Align2::RIGHT_CENTER.anchor_size(at - vec2(12.0, 0.0), name.size());
                painter.rect_filled(place.expand(5.0), theme::RADIUS, theme::HOVERED);
                painter.galley(place.min, name, theme::TEXT);
            }
            _ => {}
        }
    }

    fn aim(&mut self, ui: &Ui, slot: Option<SlotId>) {
        (self.slot, self.loaded) = (slot, None);
        ui.request_repaint();
    }
}
