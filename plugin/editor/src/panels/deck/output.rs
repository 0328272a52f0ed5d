//! What leaves the plugin: the level, the band that is shaped, and lanes sent to other gear.

use egui::{Align2, Rect, Role, vec2};
use stickpoint_sound::{Lane, Param, Product};

use super::row::{KNOB, Row, control};
use crate::layout::{Cut, band as middle};
use crate::panels::figures::Spectrum;
use crate::theme;
use crate::widgets::{Button, caption};

pub fn width(product: Product) -> f32 {
    match product {
        Product::Instrument => KNOB,
        Product::Effect => 2.0 * KNOB + 4.0,
    }
}

pub fn show(row: &mut Row, mut heading: Rect) {
    let settings = &row.scene.settings;
    let is_audio = !settings.is_on(Param::Output);
    // These are set on pages that may be out of sight.
    let (title, ink) = match is_audio {
        _ if settings.is_on(Param::DetectListen) => ("Listen", theme::WARNING),
        false => ("Lane", theme::WARNING),
        true => ("Output", theme::LABEL),
    };
    caption(row.ui, heading.shrink2(vec2(2.0, 0.0)), Align2::LEFT_CENTER, title, ink);
    if row.scene.product == Product::Effect {
        let (spec, is_on) = (Param::Bypass.spec(), settings.is_on(Param::Bypass));
        let button =
            Button::new(spec.name).role(Role::Switch).small().flat().lit(is_on, theme::WARNING);
        let button = button.show(row.ui, middle(heading.cut_right(50.0), 17.0));
        row.scene.hint(&button, spec.help);
        if button.clicked() {
            row.scene.set(Param::Bypass, f64::from(!is_on));
        }
        row.rest.cut_left(2.0);
    }
    row.knob(control(Param::Gain));
    row.knob(control(Param::Mix).when(is_audio));
}

pub fn band(row: &mut Row, spectrum: &mut Spectrum) {
    row.fields(76.0, &[control(Param::BandLow), control(Param::BandHigh)]);
    let rect = row.figure();
    spectrum.show(row.ui, row.scene, rect);
}

pub fn midi(row: &mut Row) {
    let settings = &row.scene.settings;
    // The lanes would crowd the page, so it offers the chosen one.
    let lane = row.scene.session.lane();
    let sends = Lane::ALL.iter().any(|&lane| settings.is_on(lane.spec().controller));
    let (is_mpe, has_notes) = (settings.is_on(Param::Mpe), settings.is_on(Param::NoteOut));
    row.fields(
        100.0,
        &[control(Param::MidiThru), control(Param::Output), control(Param::BendRange)],
    );
    row.fields(76.0, &[control(Param::Mpe), control(Param::MpeRange).when(is_mpe)]);
    row.fields(76.0, &[control(Param::NoteOut), control(lane.spec().controller)]);
    row.fields(
        84.0,
        &[control(Param::CcChannel).when(sends || has_notes), control(Param::CcRate).when(sends)],
    );
    row.fields(76.0, &[Param::NoteLength, Param::NoteKey].map(|it| control(it).when(has_notes)));
}
