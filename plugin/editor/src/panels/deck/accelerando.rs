//! The Accelerando page: the ramp as a sentence, and the switches that bring it to other sounds.

use egui::{Align2, Rect, Ui};
use stickpoint_sound::{Choice, Param, Product, RampScope, Repeat, SlotKeys};

use super::row::Row;
use super::sentence::Part;
use crate::layout::{Cut, band};
use crate::model::{Change, has_sentence};
use crate::panels::advice::lacks_midi;
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, Icon, Line, field, menu, own, paragraph};

const SENTENCE: f32 = 300.0;
const LINE: f32 = 22.0;

/// Returns whether there is a ramp, whose picture belongs in the rest of `row`.
pub fn show(row: &mut Row, heading: Rect) -> bool {
    let is_ramp = has_sentence(&row.scene.settings);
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
        _ if line.scene.sentence().pass.is_some() => {
            "Repeats the loop faster and faster, lands on the beat, and stops."
        }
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
            // Slots that keys play wait for those keys, and the transport would loop them all.
            let is_played = SlotKeys::Play == line.scene.settings.choice(Param::SlotKeys);
            let in_song = line.scene.song().is_some() || (lacks_midi(line.scene) && !is_played);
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
    let place = line.take(68.0);
    field::face(line.ui, line.scene, place, Param::AccelSwell, theme::ACCENT);
    let button = Button::new("Ramp options").label("Options").small().flat().with_menu();
    let button = line.button(button, 64.0, "Whether the ramp lands, and a way to remove it.");
    menu::below(&button, |ui| options(ui, line.scene));
}

fn options(ui: &mut Ui, scene: &mut Scene) {
    let (spec, mut lands) = (Param::AccelLand.spec(), scene.settings.is_on(Param::AccelLand));
    let land = ui.checkbox(&mut lands, spec.name);
    scene.hint(&land, spec.help);
    if land.changed() {
        scene.change(|change| change.set_in_ramp(Param::AccelLand, f64::from(lands)));
    }
    own::item(ui, scene, Param::AccelLand);
    let remove = ui.button("Remove the ramp");
    scene.hint(&remove, "Takes the ramp away, and keeps the drawings.");
    if remove.clicked() {
        scene.change(Change::reset_ramp);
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
    let (product, is_in_bars) = (line.scene.product, line.scene.sentence().bars.is_some());
    let lands = line.scene.settings.is_on(Param::AccelLand);
    let name = |scope: RampScope| match (scope, product) {
        (RampScope::Note, Product::Instrument) => "from each note",
        (RampScope::Note, Product::Effect) => "from each trigger",
        (RampScope::Song, _) if is_in_bars && lands => "landing on",
        (RampScope::Song, _) if is_in_bars => "ending on",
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
        let button = Button::new("Repeat direction").icon(Icon::Down).flat();
        let button = button.show(line.ui, line.rest.cut_right(14.0));
        line.scene.hint(&button, "Plays the repeats forward, or in reverse.");
        let name = |repeat: Repeat| Repeat::NAMES[repeat.index()].to_owned();
        if let Some(it) = menu::choose(&button, Repeat::ALL.iter().copied(), Some(repeat), name) {
            line.scene.choose(Param::Repeat, it.index() as f64);
        }
        let label = if repeat == Repeat::Reverse { name(repeat) } else { "Repeat".to_owned() };
        roll(line, Param::Repeat, &label, 71.0);
    }
    roll(line, Param::NoteOut, Param::NoteOut.spec().label, 87.0);
}

fn roll(line: &mut Line, param: Param, label: &str, width: f32) {
    let (spec, scene): (_, &mut Scene) = (param.spec(), line.scene);
    let (place, is_on) = (line.rest.cut_right(width), scene.settings.is_on(param));
    line.rest.cut_right(3.0);
    let button = field::switch(line.ui, place, [spec.name, label], is_on, theme::ACCENT);
    own::hint(scene, &button, param, spec.help, "");
    own::offer(scene, &button, param);
    own::mark(line.ui, scene, place, param);
    if button.clicked() {
        scene.choose(param, f64::from(!is_on));
    }
}
