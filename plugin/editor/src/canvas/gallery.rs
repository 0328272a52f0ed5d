//! The shapes to start from: one-shots, and a table of loops by note value.

use egui::{Align2, Rect, Ui, Vec2, vec2};
use envelope_core::Envelope;
use stickpoint_sound::Param;

use super::timing;
use crate::layout::Cut;
use crate::model::{Levels, Shape};
use crate::scene::Scene;
use crate::theme::{self, GAP};
use crate::widgets::{Button, caption, text, thumbnail};

/// In beats.
const CYCLES: [f64; 6] = [4.0, 2.0, 1.0, 0.5, 0.25, 1.0 / 3.0];
const PICTURED_SEED: u64 = 0x70f0_30b0_10e0_50a0;
const ROW: f32 = 23.0;
const HEADING: f32 = 20.0;
const CELL: f32 = 42.0;
const PICTURE: f32 = 46.0;
const ONE_SHOT_WIDTH: f32 = 104.0;
const LOOP_WIDTH: f32 = 148.0;

pub const SIZE: Vec2 = vec2(
    ONE_SHOT_WIDTH + GAP + LOOP_WIDTH + CELL * CYCLES.len() as f32,
    HEADING + ROW * Shape::LOOPS.len() as f32,
);

pub fn show(ui: &Ui, scene: &mut Scene, mut rect: Rect) {
    let heading = |place: Rect, title: &str| {
        caption(ui, place.shrink2(vec2(4.0, 0.0)), Align2::LEFT_CENTER, title, theme::FAINT);
    };
    let mut column = rect.cut_left(ONE_SHOT_WIDTH);
    heading(column.cut_top(HEADING), "Once");
    for shape in Shape::ONE_SHOTS {
        tile(ui, scene, column.cut_top(ROW), shape);
    }
    rect.cut_left(GAP);
    let mut top = rect.cut_top(HEADING);
    heading(top.cut_left(LOOP_WIDTH), "Looped");
    heading(top, "Synced to");
    let time_base = scene.time_base().in_beats();
    let cycles = CYCLES.map(|beats| if beats == 4.0 { time_base.bar() } else { beats });
    let cycles = cycles.map(|beats| (beats, time_base.format_length(beats)));
    for shape in Shape::LOOPS {
        let mut row = rect.cut_top(ROW);
        tile(ui, scene, row.cut_left(LOOP_WIDTH), shape);
        for (index, (beats, value)) in cycles.iter().enumerate() {
            // In a short meter, the bar is one of the note values.
            let (name, salt) = (format!("{} {value}", shape.name()), index.to_string());
            let cell =
                Button::new(&name).salted(&salt).label(value).flat().show(ui, row.cut_left(CELL));
            scene.hint(
                &cell,
                format!("Loops in time with the song, a cycle or a step every {value}."),
            );
            if cell.clicked() {
                place(scene, shape, Some(*beats));
            }
        }
    }
}

fn tile(ui: &Ui, scene: &mut Scene, mut rect: Rect, shape: Shape) {
    let name = shape.name();
    let button = Button::new(&format!("{name} shape")).label("").flat().show(ui, rect);
    let picture = rect.cut_left(PICTURE).shrink(1.0);
    if let Ok(envelope) = Envelope::new(shape.points(PICTURED_SEED)) {
        thumbnail::envelope(ui, picture, &envelope, scene.color());
    }
    rect.cut_left(6.0);
    text(ui, rect, Align2::LEFT_CENTER, &name, theme::BODY, theme::TEXT);
    scene.hint(&button, "Replaces the lane. Its length or rate is set below the canvas.");
    if button.clicked() {
        place(scene, shape, None);
    }
}

/// A loop with a `cycle`, in beats, follows the tempo.
fn place(scene: &mut Scene, shape: Shape, cycle: Option<f64>) {
    let (lane, settings) = (scene.session.lane(), &scene.settings);
    // A note value is meant as it is heard.
    let haste = cycle.map_or(1.0, |_| settings[Param::Speed] / settings[lane.spec().attack]);
    let (levels, beat) =
        (Levels::new(scene.product, lane, settings), scene.time_base().beat() * haste);
    if let Some(envelope) = shape.envelope(levels, beat, cycle.unwrap_or(shape.usual_cycle())) {
        let period = timing::next_period(scene, None, &envelope);
        scene.session.select([]);
        timing::commit(scene, envelope, period, cycle.is_some());
    }
}
