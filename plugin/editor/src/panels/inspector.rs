//! The strip below the canvas: the selected point in numbers, which can be typed.

use egui::{Align2, Id, Rect, Ui};
use envelope_core::{Point, Segment};
use stickpoint_sound::Lane;

use crate::canvas::Command;
use crate::layout::{Cut, band};
use crate::model::{Marker, Played, Scale, number, split_number};
use crate::scene::Scene;
use crate::theme::{self, GAP};
use crate::widgets::{Button, entry, menu, text};

pub const WIDTH: f32 = 684.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Field {
    Time,
    Value,
    Y,
    Curve,
}

pub fn show(ui: &mut Ui, scene: &mut Scene, rect: Rect) {
    let mut row = band(rect, 24.0);
    row.cut_left(6.0);
    let Some(played) = scene.played() else { return };
    let selection = scene.session.selection();
    let (count, last) = (selection.len(), selection.last().copied());
    let title = match (count, last) {
        (1, Some(index)) => format!("Point {}", index + 1),
        (0, _) if played.knots.len() == 1 => "1 point".to_owned(),
        (0, _) => format!("{} points", played.knots.len()),
        _ => format!("{count} points"),
    };
    let title_width = if count == 1 { 68.0 } else { 80.0 };
    text(
        ui,
        row.cut_left(title_width),
        Align2::LEFT_CENTER,
        &title,
        theme::bold(12.0),
        theme::TEXT,
    );
    match last {
        None => durations(ui, scene, row, &played),
        Some(index) if count == 1 => point(ui, scene, row, &played, index),
        Some(index) => {
            segment(ui, scene, &mut row, &played, index);
            for command in [Command::Duplicate, Command::Reverse, Command::Flip, Command::Delete] {
                button(ui, scene, &mut row, command, command.name(), 72.0);
            }
        }
    }
}

/// Opens the selected point's first entry.
pub fn start_typing(ui: &Ui, scene: &Scene) {
    let selection = scene.session.selection();
    if let (1, Some(&index), Some(played)) = (selection.len(), selection.last(), scene.played()) {
        let field = if index == 0 { Field::Value } else { Field::Time };
        entry::open(ui, id(field), field.format(scene, &played, index));
    }
}

fn durations(ui: &Ui, scene: &Scene, mut row: Rect, played: &Played) {
    let time = |index: Option<usize>| Some(played.knots.get(index?)?.time);
    let (stick, loop_start) = (time(played.stick), time(played.loop_point));
    let parts = [
        ("Length", stick.is_none().then(|| played.duration())),
        ("Attack", loop_start.or(stick).filter(|&time| time > 0.0)),
        ("Loop", stick.zip(loop_start).map(|(stick, start)| stick - start)),
        ("Release", stick.map(|stick| played.duration() - stick)),
    ];
    for (name, duration) in parts.into_iter().filter_map(|(name, time)| Some((name, time?))) {
        label(ui, &mut row, name);
        let value = scene.time_base().format(duration, 4);
        let drawn = text(ui, row, Align2::LEFT_CENTER, &value, theme::BODY, theme::TEXT);
        row.cut_left(drawn.width() + 18.0);
    }
}

fn point(ui: &mut Ui, scene: &mut Scene, mut row: Rect, played: &Played, index: usize) {
    let value_name = match scene.session.lane() {
        Lane::Amp => "Level",
        Lane::Freq => "Pitch",
        Lane::Filter => "Cutoff",
    };
    let fields =
        [(Field::Time, "Time", 82.0), (Field::Value, value_name, 70.0), (Field::Y, "y", 58.0)];
    for (field, name, width) in fields {
        label(ui, &mut row, name);
        typed(ui, scene, row.cut_left(width), field, played, index);
        row.cut_left(GAP);
    }
    if index > 0 {
        segment(ui, scene, &mut row, played, index);
    }
    button(ui, scene, &mut row, Command::Mark(Marker::Stick), "Stick", 46.0);
    button(ui, scene, &mut row, Command::Mark(Marker::Loop), "Loop", 46.0);
}

fn segment(ui: &mut Ui, scene: &mut Scene, row: &mut Rect, played: &Played, index: usize) {
    let Some(point) = drawn_point(scene, index) else { return };
    let kind = Command::for_segment(point.segment);
    let button = Button::new("Segment").label(kind.name()).with_menu().show(ui, row.cut_left(90.0));
    scene.hint(&button, format!("How the envelope gets here. {}", kind.hint()));
    menu::below(&button, |ui| Command::menu(ui, scene, &[&Command::SEGMENTS]));
    row.cut_left(4.0);
    typed(ui, scene, row.cut_left(52.0), Field::Curve, played, index);
    row.cut_left(GAP);
}

fn label(ui: &Ui, row: &mut Rect, name: &str) {
    let drawn = text(ui, *row, Align2::LEFT_CENTER, name, theme::SMALL, theme::LABEL);
    row.cut_left(drawn.width() + 5.0);
}

fn button(ui: &Ui, scene: &mut Scene, row: &mut Rect, command: Command, name: &str, width: f32) {
    let button = Button::new(name).enabled(command.is_enabled(scene));
    let button =
        button.lit(command.is_in_force(scene), theme::ACCENT).show(ui, row.cut_left(width));
    row.cut_left(4.0);
    scene.hint(&button, command.hint());
    if button.clicked() {
        command.run(scene);
    }
}

fn typed(ui: &mut Ui, scene: &mut Scene, rect: Rect, field: Field, played: &Played, index: usize) {
    let shown = field.format(scene, played, index);
    let (name, example) = field.words();
    let is_fixed = field == Field::Time && index == 0;
    ui.painter().rect_filled(rect, theme::RADIUS, theme::WELL);
    let button = Button::new(name).label("").flat().enabled(!is_fixed).show(ui, rect);
    let ink = if is_fixed { theme::FAINT } else { theme::TEXT };
    text(ui, rect, Align2::CENTER_CENTER, &shown, theme::BODY, ink);
    let hint = format!("Click to type {example}. Tab goes on to the next.");
    scene.hint(&button, if is_fixed { "Time starts at the first point." } else { &hint });
    if button.clicked() {
        entry::open(ui, id(field), shown);
    }
    let was_open = entry::is_open(ui, id(field));
    if let Some(text) = entry::show(ui, rect, id(field), "Typed value")
        && field.apply(scene, played, index, &text).is_none()
    {
        scene.warn(format!("“{text}” was not understood. Type {example}."));
    }
    if was_open
        && ui.input(|input| input.key_pressed(egui::Key::Tab))
        && let Some(next) = field.next().filter(|&next| next != Field::Curve || index > 0)
        && ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Tab))
        && let Some(played) = scene.played()
    {
        entry::open(ui, id(next), next.format(scene, &played, index));
    }
}

fn id(field: Field) -> Id {
    Id::unique(("point", field))
}

fn drawn_point(scene: &Scene, index: usize) -> Option<Point> {
    scene.session.envelope()?.points().get(index).copied()
}

impl Field {
    /// Its name, and what it takes.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Time => ("Point time", "a time, such as 20 ms, 1.5 s or 3/4 beats"),
            Self::Value => ("Point value", "a value in the ruler's unit"),
            Self::Y => ("Point y", "the stored number, which is usually from 0 to 1"),
            Self::Curve => ("Point curve", "a smoothing from 0 to inf, or a bend from −64 to 64"),
        }
    }

    fn next(self) -> Option<Self> {
        match self {
            Self::Time => Some(Self::Value),
            Self::Value => Some(Self::Y),
            Self::Y => Some(Self::Curve),
            Self::Curve => None,
        }
    }

    fn format(self, scene: &Scene, played: &Played, index: usize) -> String {
        let Some(point) = drawn_point(scene, index) else { return String::new() };
        match (self, point.segment) {
            (Self::Time, _) => scene.time_base().format(played.time(point.x), 4),
            (Self::Value, _) => scene.scale().format(point.y),
            (Self::Y, _) => number(point.y, 4),
            (Self::Curve, Segment::Smoothing(amount) | Segment::Bend(amount)) => number(amount, 3),
        }
    }

    /// `None` if `text` is not what the field takes.
    fn apply(self, scene: &mut Scene, played: &Played, index: usize, text: &str) -> Option<()> {
        let point = drawn_point(scene, index)?;
        match self {
            Self::Time => {
                let time = scene.time_base().parse(text, played.time(point.x))?;
                let (dx, pushes) = (played.distance(index, time), scene.tools.pushes);
                time.is_finite().then(|| scene.edit(|draft| draft.shift(dx, pushes)))?;
                if (drawn_point(scene, index)?.x - point.x - dx).abs() > 1e-9 {
                    scene.tell(
                        "The point stopped at its neighbour. With Push on, later points make way.",
                    );
                }
            }
            Self::Value | Self::Y => {
                let y = if self == Self::Y { Scale::Plain } else { scene.scale() }.parse(text)?;
                scene.edit(|draft| draft.map_y(|_| y));
            }
            Self::Curve => {
                let (amount, _) = split_number(text).filter(|(_, unit)| unit.is_empty())?;
                let segment = match point.segment {
                    Segment::Smoothing(_) => (amount >= 0.0).then_some(Segment::Smoothing(amount)),
                    Segment::Bend(_) => {
                        (amount.abs() <= Segment::MAX_BEND).then_some(Segment::Bend(amount))
                    }
                }?;
                scene.edit(|draft| draft.map_segments(|_| segment));
            }
        }
        Some(())
    }
}
