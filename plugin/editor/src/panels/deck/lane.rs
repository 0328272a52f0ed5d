//! The chosen lane's range, its smoothing, what only it has, and its switches.

use egui::{Align2, Rect, Ui};
use envelope_core::{Envelope, Segment};
use stickpoint_sound::{Document, Kind, Lane, Neutral, Param, Retrigger};

use super::row::{KNOB, Row, control};
use crate::layout::{Cut, band};
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, field, menu, paragraph};

const SMOOTHING: f32 = 58.0;
const FIELDS: f32 = 90.0;
pub const WIDTH: f32 = 2.0 * KNOB + SMOOTHING + FIELDS;

/// Sets one of an envelope's switches.
type Setter = fn(Envelope, bool) -> Envelope;

pub fn show(row: &mut Row, heading: Rect) {
    let lane = row.scene.session.lane();
    let ([low, high], spec) = (row.scene.settings.range(lane).params, lane.spec());
    let envelope = row.scene.session.envelope().cloned();
    match &envelope {
        Some(envelope) => switches(row, band(heading, 18.0), envelope),
        // A lane that gives its top while it is off still uses that, and its other controls.
        None if lane.neutral() == Neutral::Top => {}
        None => {
            paragraph(row.ui, row.rest, Align2::CENTER_CENTER, spec.when_off, theme::FAINT);
            return;
        }
    }
    row.knob(control(low).when(envelope.is_some()));
    row.knob(control(high));
    let has_smoothing = envelope.is_some_and(|it| it.points().iter().skip(1).any(is_smoothed));
    row.wide_knob(SMOOTHING, control(spec.smoothing).when(has_smoothing));
    match *spec.extras {
        [only] if matches!(only.spec().kind, Kind::Number(..)) => {
            row.wide_knob(FIELDS, control(only));
        }
        ref extras => row.fields(FIELDS, &Vec::from_iter(extras.iter().copied().map(control))),
    }
}

/// Whether the segment that leads to `point` is neither a bend, a step nor a hold.
fn is_smoothed(point: &envelope_core::Point) -> bool {
    matches!(point.segment, Segment::Smoothing(amount) if amount > 0.0 && amount.is_finite())
}

fn switches(row: &mut Row, mut heading: Rect, envelope: &Envelope) {
    let place = heading.cut_right(64.0);
    // They wait for a drawing of the user's own.
    let is_initial = Document::initial(row.scene.product)[Lane::Amp].as_ref() == Some(envelope);
    if row.rare.shows_all || !is_initial {
        let button = Button::new("Lane options").label("Options").small().flat().with_menu();
        let button = button.show(row.ui, place);
        row.scene.hint(&button, "How the lane starts, repeats and ends.");
        menu::below(&button, |ui| options(ui, row.scene, envelope));
    }
    if row.scene.session.has_sentence(&row.scene.settings) {
        heading.cut_right(2.0);
        let (name, is_steady) = ("Keep out of the ramp", envelope.is_steady());
        let button =
            field::switch(row.ui, heading.cut_right(136.0), [name; 2], is_steady, row.color);
        row.scene
            .hint(&button, "The lane keeps to the host's time, whatever the accelerando does.");
        if button.clicked() {
            switch(row.scene, envelope, Envelope::with_steady, !is_steady);
        }
    }
}

fn options(ui: &mut Ui, scene: &mut Scene, envelope: &Envelope) {
    let is_forced = scene.settings.choice::<Retrigger>(Param::Retrigger) == Retrigger::Restart;
    let mut option = |[name, hint]: [&str; 2], has_effect: bool, mut is_on: bool, set: Setter| {
        let response = ui.add_enabled(has_effect, egui::Checkbox::new(&mut is_on, name));
        scene.hint(&response, hint);
        if response.changed() {
            switch(scene, envelope, set, is_on);
        }
    };
    option(
        ["Start each trigger from the first point", "Otherwise it goes on from where it is."],
        !is_forced,
        is_forced || envelope.restarts(),
        Envelope::with_restarts,
    );
    if envelope.loop_point().is_some() {
        option(
            [
                "Start each pass from the loop point",
                "Otherwise it goes on from the last one's end.",
            ],
            true,
            envelope.loop_jumps(),
            Envelope::with_loop_jumps,
        );
    }
    if envelope.points().len() > 1 && is_smoothed(&envelope.last()) {
        option(
            ["Let the end ring out", "Otherwise what is left at the last point is cut short."],
            true,
            envelope.rings_out(),
            Envelope::with_rings_out,
        );
    }
}

fn switch(scene: &mut Scene, envelope: &Envelope, set: Setter, is_on: bool) {
    scene.change(|change| *change.envelope() = Some(set(envelope.clone(), is_on)));
}
