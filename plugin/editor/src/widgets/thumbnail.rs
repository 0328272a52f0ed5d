//! A small picture of an envelope.

use egui::{Color32, Rect, Stroke, Ui, lerp, pos2};
use envelope_core::Envelope;
use stickpoint_sound::{Document, Lane};

use crate::model::Span;
use crate::theme;

/// All the lanes that are on, to one scale of time.
pub fn document(ui: &Ui, rect: Rect, document: &Document) {
    ui.painter().rect_filled(rect, theme::RADIUS, theme::WELL);
    let lanes = || Lane::ALL.into_iter().filter_map(|lane| Some((lane, document[lane].as_ref()?)));
    let longest = lanes().map(|(_, envelope)| duration(envelope)).fold(0.0, f64::max);
    for (lane, envelope) in lanes().rev() {
        curve(ui, rect, envelope, longest, theme::lane_color(lane));
    }
}

pub fn envelope(ui: &Ui, rect: Rect, envelope: &Envelope, color: Color32) {
    ui.painter().rect_filled(rect, theme::RADIUS, theme::WELL);
    curve(ui, rect, envelope, duration(envelope), color);
}

fn duration(envelope: &Envelope) -> f64 {
    envelope.last().x - envelope.first().x
}

fn curve(ui: &Ui, rect: Rect, envelope: &Envelope, duration: f64, color: Color32) {
    let rect = rect.shrink(5.0);
    let height = envelope.points().iter().fold(Span::UNIT, |span, point| span.including(point.y));
    let steps = (rect.width() * 2.0) as u16;
    let points = (0..=steps).map(|step| {
        let share = f32::from(step) / f32::from(steps.max(1));
        let y = envelope.lookup_asymptotic(envelope.first().x + duration * f64::from(share));
        pos2(lerp(rect.x_range(), share), lerp(rect.bottom()..=rect.top(), height.share(y) as f32))
    });
    ui.painter().line(points.collect(), Stroke::new(1.3, color));
}
