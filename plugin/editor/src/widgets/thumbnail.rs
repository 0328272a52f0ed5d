//! A small picture of an envelope.

use egui::{Color32, Rect, Stroke, Ui, lerp, pos2};
use envelope_core::Envelope;
use stickpoint_sound::{Document, Lane, Slot, SlotId};

use crate::model::Span;
use crate::theme;

const MARGIN: f32 = 5.0;

/// The first slot that holds anything.
pub fn document(ui: &Ui, rect: Rect, document: &Document) {
    ui.painter().rect_filled(rect, theme::RADIUS, theme::WELL);
    if let Some(slot) = SlotId::ALL.into_iter().find(|&slot| !document[slot].is_empty()) {
        lanes(ui, rect.shrink(MARGIN), &document[slot]);
    }
}

/// The curves alone of all the lanes that are on, to one scale of time.
pub fn lanes(ui: &Ui, rect: Rect, slot: &Slot) {
    let lanes = || Lane::ALL.into_iter().filter_map(|lane| Some((lane, slot[lane].as_ref()?)));
    let longest = lanes().map(|(_, envelope)| duration(envelope)).fold(0.0, f64::max);
    for (lane, envelope) in lanes().rev() {
        curve(ui, rect, envelope, longest, theme::lane_color(lane));
    }
}

pub fn envelope(ui: &Ui, rect: Rect, envelope: &Envelope, color: Color32) {
    ui.painter().rect_filled(rect, theme::RADIUS, theme::WELL);
    curve(ui, rect.shrink(MARGIN), envelope, duration(envelope), color);
}

fn duration(envelope: &Envelope) -> f64 {
    envelope.last().x - envelope.first().x
}

fn curve(ui: &Ui, rect: Rect, envelope: &Envelope, duration: f64, color: Color32) {
    let steps = (rect.width() * 1.5).max(1.0) as u16;
    let share = |step: u16| f32::from(step) / f32::from(steps);
    let value =
        |step| envelope.lookup_asymptotic(envelope.first().x + duration * f64::from(share(step)));
    let values: Vec<f64> = (0..=steps).map(value).collect();
    let height = values.iter().copied().fold(Span::UNIT, Span::including);
    let points = (0..).zip(values).map(|(step, y)| {
        let row = lerp(rect.bottom()..=rect.top(), height.share(y) as f32);
        pos2(lerp(rect.x_range(), share(step)), row)
    });
    ui.painter().line(points.collect(), Stroke::new(1.2, color));
}
