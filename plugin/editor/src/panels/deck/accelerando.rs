//! The Accelerando page: the ways to start a build, and the switches that bring it to other sounds.

use egui::{Align2, Rect};
use stickpoint_sound::{Choice, Param, Product, Repeat};

use super::row::Row;
use super::sentence;
use crate::layout::{Cut, band};
use crate::model::{Build, Place};
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, Icon, Line, field, menu, own, paragraph};

/// Returns whether there is a ramp, whose picture belongs in the rest of `row`.
pub fn show(row: &mut Row, heading: Rect) -> bool {
    let is_ramp = row.scene.session.has_sentence(&row.scene.settings);
    if is_ramp {
        let rect = row.rest.cut_left(sentence::WIDTH);
        sentence::show(&mut Line::new(row.ui, row.scene, rect));
    } else {
        invitation(row);
    }
    rolls(&mut Line::new(row.ui, row.scene, band(heading, 18.0)));
    is_ramp
}

/// A build's name, and what it does.
pub fn words(build: Build) -> [&'static str; 2] {
    match build {
        Build::Up => ["Build up", "Four bars of hits that speed up. Every word can be changed."],
        Build::Down => ["Slow down", "Four bars of hits that slow down."],
        Build::TapeStop => {
            ["Tape stop", "Winds the track down in the last two beats of the phrase."]
        }
        Build::Faster => ["Speed up what is drawn", "From its own tempo to twice that."],
        Build::Slower => ["Slow it down", "What is drawn goes from its own tempo to half of that."],
    }
}

pub fn start(scene: &mut Scene, build: Build) {
    let (playhead, mut result) = (scene.monitor.position().beat, Ok(()));
    scene.retime(false, |change| result = change.start_build(build, playhead));
    if let Err(problem) = result {
        scene.warn(problem);
    }
}

fn invitation(row: &mut Row) {
    let (scene, mut rect) = (&*row.scene, row.rest);
    let is_keyed = scene.session.place(&scene.settings) == Place::Key;
    let hits = match scene.product {
        Product::Effect if !is_keyed => "Chops the track faster and faster into the next drop.",
        _ if scene.sentence().pass.is_some() => {
            "Repeats the loop faster and faster, and lands on the beat."
        }
        _ => "Rolls a held key faster and faster, and lands on the beat.",
    };
    let builds = [(Build::Up, 84.0), (Build::Down, 84.0), (Build::TapeStop, 80.0)];
    let builds = &builds[..if scene.product == Product::Effect { 3 } else { 2 }];
    let drawn = [(Build::Faster, 164.0), (Build::Slower, 88.0)];
    let height = rect.height() / 2.0;
    for (builds, text) in [(builds, hits), (&drawn, "Adds only the ramp, and changes no point.")] {
        let place = rect.cut_top(height);
        let mut line = Line::new(row.ui, row.scene, band(place, 26.0));
        for &(build, width) in builds {
            let [name, hint] = words(build);
            let button = Button::new(name).accent(build == Build::Up, theme::ACCENT);
            if line.button(button, width, hint).clicked() {
                start(line.scene, build);
            }
        }
        let place = place.with_min_x(place.left() + 272.0);
        paragraph(line.ui, place, Align2::LEFT_CENTER, text, theme::LABEL);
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
