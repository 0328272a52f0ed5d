//! A slot in a column of twelve: its number, its key, its label and a picture of its lanes.

use egui::{Align2, Color32, FontId, Rect, Response, Role, StrokeKind, Ui, WidgetInfo, pos2, vec2};
use stickpoint_sound::{Param, Product, Slot, SlotId};

use super::{text, thumbnail};
use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme;

/// The width that holds a label of two words.
pub const LABELLED: f32 = 108.0;
const NUMBER: FontId = FontId::proportional(9.0);
const LABEL: FontId = FontId::proportional(9.5);

pub type Cells = [Rect; SlotId::ALL.len()];

/// Paints slots, and keeps their pictures from frame to frame.
#[derive(Default)]
pub struct Faces([thumbnail::Kept; SlotId::ALL.len()]);

pub fn cells(mut column: Rect) -> Cells {
    let height = column.height() / SlotId::ALL.len() as f32;
    SlotId::ALL.map(|_| column.cut_top(height).shrink2(vec2(0.0, 1.0)))
}

/// The slot under the pointer, whatever it drags and whatever lies on top.
pub fn pointed(ui: &Ui, cells: &Cells) -> Option<SlotId> {
    let at = ui.input(|input| input.pointer.latest_pos())?;
    SlotId::ALL.into_iter().find(|slot| cells[slot.index()].expand(1.0).contains(at))
}

impl Faces {
    /// `outline` says that it is the chosen one.
    pub fn show(
        &mut self,
        ui: &Ui,
        scene: &Scene,
        (cell, name): (&Response, &str),
        id: SlotId,
        outline: Option<Color32>,
    ) {
        let (slot, mut rect) = (&scene.session.document()[id], cell.rect);
        cell.widget_info(|| WidgetInfo {
            current_text_value: Some(contents(slot)),
            ..WidgetInfo::selected(Role::RadioButton, true, outline.is_some(), name)
        });
        let face = match slot.is_empty() {
            _ if cell.hovered() => theme::RAISED,
            false => theme::WELL,
            true => theme::WELL.gamma_multiply(0.35),
        };
        let stroke = (1.0, outline.unwrap_or(face));
        ui.painter().rect(rect, theme::RADIUS, face, stroke, StrokeKind::Inside);

        let cues = scene.session.document().cues.as_slice();
        if scene.product == Product::Effect && cues.iter().any(|cue| cue.slot() == id) {
            let mark = rect.shrink2(vec2(1.0, 4.0)).cut_left(2.0);
            ui.painter().rect_filled(mark, 1.0, theme::slot_color(id));
        }

        let ink = if slot.is_empty() && outline.is_none() { theme::FAINT } else { theme::LABEL };
        let key = scene.key_of(id).map(|key| Param::SlotFirstKey.spec().format(key.into()));
        let words = rect.cut_left(if key.is_some() { 26.0 } else { 17.0 });
        let at = pos2(words.left() + 4.0, words.center().y);
        let align = if key.is_some() { Align2::LEFT_BOTTOM } else { Align2::LEFT_CENTER };
        ui.painter().text(at, align, id.number(), NUMBER, ink);
        if let Some(key) = key {
            let ink = if slot.is_empty() { theme::FAINT } else { theme::ACCENT };
            ui.painter().text(at - vec2(0.0, 0.5), Align2::LEFT_TOP, key, NUMBER, ink);
        }
        let mut picture = rect.shrink(4.0).with_min_x(rect.left() + 1.0);
        if !slot.label.is_empty() {
            let line = picture.cut_top(10.0).translate(vec2(0.0, -2.0));
            text(ui, line, Align2::LEFT_CENTER, slot.label.as_str(), LABEL, theme::TEXT);
        }
        self.0[id.index()].show(ui, picture, slot);
    }
}

/// Its label, and the lanes that are on.
fn contents(slot: &Slot) -> String {
    let lanes = slot.lanes.iter().filter(|(_, envelope)| envelope.is_some());
    let names: Vec<&str> = lanes.map(|(lane, _)| lane.spec().name).collect();
    let names = if names.is_empty() { "Empty".to_owned() } else { names.join(", ") };
    if slot.label.is_empty() { names } else { format!("{}: {names}", slot.label.as_str()) }
}
