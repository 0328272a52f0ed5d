//! The Accelerando page: the ramp as a sentence, and the switches that bring it to other sounds.

use egui::{Align2, Rect, Role};
use stickpoint_sound::{Choice, Param, Product, RampScope, Repeat};

use super::row::Row;
use super::sentence::Part;
use crate::layout::{Cut, band};
use crate::model::{Change, has_ramp};
use crate::panels::advice::lacks_midi;
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, Icon, Line, field, menu, paragraph};

const SENTENCE: f32 = 300.0;
const LINE: f32 = 22.0;

/// Returns whether there is a ramp, whose picture belongs in the rest of `row`.
pub fn show(row: &mut Row, heading: Rect) -> bool {
    let is_ramp = has_ramp(&row.scene.settings);
    if is_ramp {
        let rect = row.rest.cut_left(SENTENCE);
        sentence(&mut Line::new(row.ui, row.scene, rect), rect);
    } else {
        invitation(row);
    }
    rolls(&mut Line::new(row.ui, row.scene, band(heading, 18.0)));
    is_ramp
}

fn invitation(row: &mut Row) {
    let mut rect = row.rest.shrink(4.0);
    let mut line = Line::new(row.ui, row.scene, rect.cut_bottom(26.0));
    let words = match line.scene.product {
        Product::Effect => "Chops the track faster and faster, lands on the drop, and stops.",
        Product::Instrument => {
            "Turns a held note into a roll that speeds up and lands on the beat."
        }
    };
    paragraph(line.ui, rect, Align2::LEFT_CENTER, words, theme::LABEL);
    for (name, is_slowing) in [("Build up", false), ("Slow down", true)] {
        let button = Button::new(name).lit(!is_slowing, theme::ACCENT);
        if line.button(button, 100.0, "Starts with four bars. Every word can be changed.").clicked()
        {
            let in_song = line.scene.song().is_some() || lacks_midi(line.scene);
            line.scene.retime(false, |change| change.start_build(is_slowing, in_song));
        }
    }
}

fn sentence(line: &mut Line, rect: Rect) {
    let step = (rect.height() - LINE) / 2.0;
    let [first, second, third] = [0.0, step, 2.0 * step]
        .map(|down| rect.with_min_y(rect.top() + down).with_max_y(rect.top() + down + LINE));

    start(line, first, "From");
    line.typed(Part::From, 58.0);
    line.label("to");
    line.typed(Part::To, 58.0);
    let smoothly = ("smoothly", "The speed changes with every hit.", 62.0);
    either(line, Param::AccelSteps, [smoothly, ("in steps", Param::AccelSteps.spec().help, 56.0)]);

    start(line, second, "over");
    line.typed(Part::Over, 76.0);
    scope(line);

    start(line, third, "then");
    let go_on = ("go on", "The last speed goes on after the ramp.", 42.0);
    either(line, Param::AccelStops, [go_on, ("stop", Param::AccelStops.spec().help, 38.0)]);
    line.label("swell");
    let place = line.take(60.0);
    field::face(line.ui, line.scene, place, Param::AccelSwell, theme::ACCENT);
    let (spec, lands) = (Param::AccelLand.spec(), line.scene.settings.is_on(Param::AccelLand));
    let land =
        field::switch(line.ui, line.rest.cut_left(62.0), [spec.name, "Land"], lands, theme::ACCENT);
    line.scene.hint(&land, spec.help);
    if land.clicked() {
        line.scene.change(|change| change.set_in_ramp(Param::AccelLand, f64::from(!lands)));
    }
    let remove = Button::new("Remove the ramp").icon(Icon::Close).flat();
    if line.button(remove, 20.0, "Takes the ramp away, and keeps the drawings.").clicked() {
        line.scene.change(Change::reset_ramp);
    }
}

/// Goes on in `rect`, after a first word that is as wide as the others.
fn start(line: &mut Line, mut rect: Rect, word: &str) {
    line.rest = rect;
    line.label(word);
    rect.cut_left(32.0);
    line.rest = rect;
}

fn either(line: &mut Line, switch: Param, options: [(&str, &str, f32); 2]) {
    if let Some(is_on) = line.either(switch.spec().name, options, line.scene.settings.is_on(switch))
    {
        line.scene.change(|change| change.set_in_ramp(switch, f64::from(is_on)));
    }
}

fn scope(line: &mut Line) {
    let (spec, current) = (Param::AccelScope.spec(), line.scene.settings.choice(Param::AccelScope));
    let (product, lands) = (line.scene.product, line.scene.sentence().bars.is_some());
    let name = |scope: RampScope| match (scope, product) {
        (RampScope::Note, Product::Instrument) => "from each note",
        (RampScope::Note, Product::Effect) => "from each trigger",
        (RampScope::Song, _) if lands => "landing on",
        (RampScope::Song, _) => "starting on",
    };
    let width = if current == RampScope::Song { 92.0 } else { 130.0 };
    let button = line.button(Button::new(spec.name).choice(name(current)), width, spec.help);
    let item =
        |scope| format!("{}{}", name(scope), if scope == RampScope::Song { " a bar" } else { "" });
    if let Some(scope) = menu::choose(&button, RampScope::ALL.iter().copied(), Some(current), item)
    {
        let needs_transport = lacks_midi(line.scene);
        line.scene.change(|change| change.set_scope(scope, needs_transport));
    }
    if current == RampScope::Song {
        line.typed(Part::Bar, 62.0);
    }
}

fn rolls(line: &mut Line) {
    if line.scene.product == Product::Effect {
        let repeat: Repeat = line.scene.settings.choice(Param::Repeat);
        let is_reversed = repeat == Repeat::Reverse;
        let place = line.rest.cut_right(18.0);
        if repeat != Repeat::Off {
            let button = Button::new("Repeat in reverse").role(Role::Switch).icon(Icon::Left);
            let button = button.lit(is_reversed, theme::ACCENT).show(line.ui, place);
            line.scene.hint(&button, "Plays each repeat in reverse.");
            if button.clicked() {
                let other = if is_reversed { Repeat::Forward } else { Repeat::Reverse };
                line.scene.set(Param::Repeat, other.index() as f64);
            }
        }
        roll(line, Param::Repeat, 66.0);
    }
    roll(line, Param::NoteOut, 88.0);
}

fn roll(line: &mut Line, param: Param, width: f32) {
    let (spec, scene): (_, &mut Scene) = (param.spec(), line.scene);
    line.rest.cut_right(2.0);
    let (place, is_on) = (line.rest.cut_right(width), scene.settings.is_on(param));
    let button = field::switch(line.ui, place, [spec.name, spec.label], is_on, theme::ACCENT);
    scene.hint(&button, spec.help);
    if button.clicked() {
        scene.choose(param, f64::from(!is_on));
    }
}
