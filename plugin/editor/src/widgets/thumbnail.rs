//! A small picture of an envelope.

use egui::{Color32, Rect, Shape, Stroke, Ui, lerp, pos2};
use envelope_core::Envelope;
use stickpoint_sound::{Document, Slot, SlotId};

use crate::model::Span;
use crate::theme;

const MARGIN: f32 = 5.0;
/// More curves would be a blur at this size.
const MOST_LANES: usize = 3;

/// Keeps a slot's curves from frame to frame, since looking up long envelopes is slow.
#[derive(Default)]
pub struct Kept {
    source: Option<(Rect, Slot)>,
    lines: Vec<Shape>,
}

impl Kept {
    pub fn show(&mut self, ui: &Ui, rect: Rect, slot: &Slot) {
        let source = Some((rect, slot.clone()));
        if std::mem::replace(&mut self.source, source) != self.source {
            self.lines = lanes(rect, slot);
        }
        ui.painter().extend(self.lines.iter().cloned());
    }
}

/// The first slot that holds anything.
pub fn document(ui: &Ui, rect: Rect, document: &Document) {
    ui.painter().rect_filled(rect, theme::RADIUS, theme::WELL);
    if let Some(slot) = SlotId::ALL.into_iter().find(|&slot| !document[slot].is_empty()) {
        ui.painter().extend(lanes(rect.shrink(MARGIN), &document[slot]));
    }
}

/// The curves alone of the first lanes that are on, to one scale of time.
pub fn lanes(rect: Rect, slot: &Slot) -> Vec<Shape> {
    let lanes = slot.lanes.iter().filter_map(|(lane, envelope)| Some((lane, envelope.as_ref()?)));
    let lanes = Vec::from_iter(lanes.take(MOST_LANES));
    let longest = lanes.iter().map(|(_, envelope)| duration(envelope)).fold(0.0, f64::max);
    let line = |(lane, envelope)| curve(rect, envelope, longest, theme::lane_color(lane));
    lanes.into_iter().rev().map(line).collect()
}

pub fn envelope(ui: &Ui, rect: Rect, envelope: &Envelope, color: Color32) {
    ui.painter().rect_filled(rect, theme::RADIUS, theme::WELL);
    ui.painter().add(curve(rect.shrink(MARGIN), envelope, duration(envelope), color));
}

fn duration(envelope: &Envelope) -> f64 {
    envelope.last().x - envelope.first().x
}

fn curve(rect: Rect, envelope: &Envelope, duration: f64, color: Color32) -> Shape {
    let steps = rect.width().max(1.0) as u16;
    let share = |step: u16| f32::from(step) / f32::from(steps);
    let value =
        |step| envelope.lookup_asymptotic(envelope.first().x + duration * f64::from(share(step)));
    let values: Vec<f64> = (0..=steps).map(value).collect();
    let height = values.iter().copied().fold(Span::UNIT, Span::including);
    let points = (0..).zip(values).map(|(step, y)| {
        let row = lerp(rect.bottom()..=rect.top(), height.share(y) as f32);
        pos2(lerp(rect.x_range(), share(step)), row)
    });
    Shape::line(points.collect(), Stroke::new(1.2, color))
}
