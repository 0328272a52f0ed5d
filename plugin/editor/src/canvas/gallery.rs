//! The shapes to start from: ducks, one-shots, and a table of loops by note value.

use egui::{Align2, Rect, Response, Ui, Vec2, vec2};
use envelope_core::{Envelope, Point};
use stickpoint_sound::{Lane, Param, Product};

use crate::layout::Cut;
use crate::model::{Duck, FILTER_RISE, Levels, Shape, Starter};
use crate::scene::Scene;
use crate::theme::{self, GAP};
use crate::widgets::{Button, caption, text, thumbnail};

/// In beats.
const CYCLES: [f64; 6] = [4.0, 2.0, 1.0, 0.5, 0.25, 1.0 / 3.0];
const PICTURED_SEED: u64 = 0x70f0_30b0_10e0_50a0;
const ROW: f32 = 22.0;
const HEADING: f32 = 18.0;
const DUCKS: f32 = 34.0;
/// The beats of the shortest step that the table offers.
const FINEST: f64 = 1.0 / 16.0;
const CELL: f32 = 42.0;
const PICTURE: f32 = 46.0;
const ONE_SHOT_WIDTH: f32 = 104.0;
const LOOP_WIDTH: f32 = 148.0;

pub const SIZE: Vec2 = vec2(
    ONE_SHOT_WIDTH + GAP + LOOP_WIDTH + CELL * CYCLES.len() as f32,
    DUCKS + HEADING + ROW * Shape::LOOPS.len() as f32,
);

pub fn show(ui: &Ui, scene: &mut Scene, mut rect: Rect) {
    let heading = |place: Rect, title: &str| {
        caption(ui, place.shrink2(vec2(4.0, 0.0)), Align2::LEFT_CENTER, title, theme::FAINT);
    };
    let mut ducks = rect.cut_top(DUCKS);
    heading(ducks.cut_left(PICTURE + 8.0), "Ducks");
    let width = ducks.width() / Duck::ALL.len() as f32;
    for duck in Duck::ALL {
        tile(ui, scene, ducks.cut_left(width), Shape::Duck(duck));
    }
    let height = ROW.min((rect.height() - HEADING) / Shape::LOOPS.len() as f32);
    let mut column = rect.cut_left(ONE_SHOT_WIDTH);
    heading(column.cut_top(HEADING), "Once");
    for shape in Shape::ONE_SHOTS {
        tile(ui, scene, column.cut_top(height), shape);
    }
    if (scene.product, scene.session.lane()) == (Product::Instrument, Lane::Amp) {
        ui.painter().hline(column.x_range().shrink(2.0), column.top(), (1.0, theme::HOVERED));
        for starter in &Starter::ALL {
            starter_tile(ui, scene, column.cut_top(height), starter);
        }
    }
    rect.cut_left(GAP);
    let mut top = rect.cut_top(HEADING);
    heading(top.cut_left(LOOP_WIDTH), "Looped");
    heading(top, "One cycle lasts");
    let time_base = scene.time_base().in_beats();
    let cycles = CYCLES.map(|beats| if beats == 4.0 { time_base.bar() } else { beats });
    let cycles = cycles.map(|beats| (beats, time_base.format_length(beats)));
    for shape in Shape::LOOPS {
        let mut row = rect.cut_top(height);
        tile(ui, scene, row.cut_left(LOOP_WIDTH), shape);
        for (index, (beats, value)) in cycles.iter().enumerate() {
            let at = row.cut_left(CELL);
            if beats / shape.steps() < FINEST {
                continue;
            }
            // In a short meter, the bar is one of the note values.
            let (name, salt) = (format!("{} {value}", shape.name()), index.to_string());
            let cell = Button::new(&name).salted(&salt).label(value).flat().show(ui, at);
            scene.hint(&cell, format!("Loops in time with the song, once every {value}."));
            if cell.clicked() {
                place(scene, shape, Some(*beats));
            }
        }
    }
}

/// A button with a picture, which is followed by the name if it `is_labelled`.
fn pictured(
    ui: &Ui,
    scene: &Scene,
    mut rect: Rect,
    (name, is_labelled): (&str, bool),
    envelope: Option<Envelope>,
) -> Response {
    let button = Button::new(&format!("{name} shape")).label("").flat().show(ui, rect);
    let picture = if is_labelled { rect.cut_left(PICTURE).shrink(1.0) } else { rect.shrink(3.0) };
    if let Some(envelope) = envelope {
        thumbnail::envelope(ui, picture, &envelope, scene.color());
    }
    if is_labelled {
        rect.cut_left(6.0);
        text(ui, rect, Align2::LEFT_CENTER, name, theme::BODY, theme::TEXT);
    }
    button
}

fn starter_tile(ui: &Ui, scene: &mut Scene, rect: Rect, starter: &Starter) {
    let button = pictured(ui, scene, rect, (starter.name, true), starter.level());
    scene.hint(&button, format!("{}. It sets the wave and all lanes.", starter.about));
    if button.clicked() {
        scene.session.select([]);
        scene.retime(false, |change| change.start_from(starter));
    }
}

fn tile(ui: &Ui, scene: &mut Scene, rect: Rect, shape: Shape) {
    let (name, is_duck) = (shape.name(), matches!(shape, Shape::Duck(_)));
    let mut points = shape.points(PICTURED_SEED);
    // Ducks are drawn to one scale, so that their lengths can be compared.
    points.extend(is_duck.then(|| Point::new(1.05, 1.0)));
    let button = pictured(ui, scene, rect, (&name, !is_duck), Envelope::new(points).ok());
    scene.hint(&button, format!("{name}. It replaces the lane; set its rate below the canvas."));
    if button.clicked() {
        place(scene, shape, None);
    }
}

/// A loop with a `cycle`, in beats, follows the tempo. A rise lasts as long as the ramp, or a bar.
fn place(scene: &mut Scene, shape: Shape, cycle: Option<f64>) {
    let (lane, settings, time_base) = (scene.session.lane(), &scene.settings, scene.time_base());
    let is_ramp = scene.sentence().is_ramp;
    let rise = if is_ramp { scene.sentence().beats } else { time_base.beats_per_bar };
    let cycle = if shape == Shape::Rise { Some(rise) } else { cycle };
    // A note value is meant as it is heard, after the speed and the lane's attack knob.
    let lane_speed = cycle.map_or(1.0, |_| settings[Param::Speed] / settings[lane.spec().attack]);
    let mut levels = Levels::new(scene.product, lane, settings);
    if (shape, lane) == (Shape::Rise, Lane::Filter) {
        levels.rise.to = FILTER_RISE;
    }
    let drawn =
        shape.envelope(levels, time_base.beat() * lane_speed, cycle.unwrap_or(shape.usual_cycle()));
    // A roll stays a roll, at its rate.
    let pass = scene.played().and_then(|old| old.pass()).filter(|_| is_ramp && lane == Lane::Amp);
    scene.session.select([]);
    scene.retime(cycle.is_some(), |change| {
        *change.envelope() = drawn.map(|it| it.with_steady(is_ramp && shape == Shape::Rise));
        if let Some(pass) = pass {
            change.make_loop(change.slot, lane, |_| pass);
        }
        change.keep_running(change.slot, lane);
    });
}
