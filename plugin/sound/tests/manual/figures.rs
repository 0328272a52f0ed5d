//! The manual's curves are what the generator plays.

use std::ops::Range;

use envelope_core::{Accelerando, Clock, Envelope, Generator, Morph, Scaling};
use stickpoint_sound::Lane;

use crate::svg::{BLUE, Color, Panel, WHITE, are_alike, figure};
use crate::{check_generated, in_docs};

/// A sample is a pixel, so an `x` of 1 is 100 of them.
const RATE: f64 = 100.0;
const WIDE: usize = 620;
const HALF: usize = 300;
const AMP: Color = Lane::Amp.spec().color;

fn envelope(text: &str) -> Envelope {
    text.parse().unwrap()
}

fn started(envelope: &Envelope) -> Generator {
    let mut generator = Generator::new(RATE);
    generator.set_envelope(envelope, Scaling::default());
    generator.run();
    generator
}

/// Plays `envelope` under `keys`, the first of which is down from the start.
fn play(envelope: &Envelope, keys: &[Range<usize>], width: usize) -> Vec<f32> {
    let mut generator = started(envelope);
    let mut values = vec![generator.value() as f32; width + 1];
    for x in 0..width {
        if keys.iter().any(|key| key.end == x) {
            generator.finish();
        }
        if keys.iter().skip(1).any(|key| key.start == x) {
            generator.run();
        }
        generator.render(&mut values[x + 1..][..1]);
    }
    values
}

/// A panel with one note, whose key is down until `key_up`.
fn note(title: &str, text: &str, key_up: usize, width: usize) -> Panel {
    let key = 0..key_up;
    let values = play(&envelope(text), std::slice::from_ref(&key), width);
    Panel::new(title, width).curve(&values, AMP).key(key)
}

fn stick_point() -> String {
    let adsr = "(0,0) (.5,1,bend:-1) (1.3,.55,bend:-3) | (2.3,0,bend:-3)";
    let long = (note("A long note waits", adsr, 280, 400).dot(0, 0.0).dot(50, 1.0).dot(130, 0.55))
        .label(105, 0.38, "stick point", WHITE)
        .label(200, 0.62, "sustain", AMP)
        .label(320, 0.3, "release", AMP);
    figure([long, note("A short one does not", adsr, 30, 200)])
}

fn segments() -> String {
    let rise = |segment: &str| play(&envelope(&format!("(0,0) (2.4,1,{segment})")), &[], 240);
    let panel = |title: &str, curves: [(&str, usize, f64); 3], prefix: &str| {
        let mut panel = Panel::new(title, HALF);
        for ((amount, x, y), color) in curves.into_iter().zip([BLUE, AMP, WHITE]) {
            panel = panel.curve(&rise(&format!("{prefix}{amount}")), color);
            panel = panel.label(x, y, amount, color);
        }
        panel.dot(0, 0.0).dot(240, 1.0)
    };
    figure([
        panel("Smoothing", [("0.3", 8, 1.05), ("1", 62, 0.62), ("4", 130, 0.36)], ""),
        panel("Bend", [("-4", 50, 0.76), ("0", 112, 0.58), ("4", 185, 0.2)], "bend:"),
    ])
}

fn looped() -> String {
    let text = "(0,0) (.6,1,bend:-2) |: (1,.35,bend:-2) (1.4,1,bend:2) | (2.6,0,bend:-3)";
    let panel = note("An attack, a loop and a release", text, 470, WIDE);
    let panel = panel.dot(0, 0.0).dot(60, 1.0).dot(100, 0.35).dot(140, 1.0);
    figure([panel.label(25, 1.09, "loop point", WHITE).label(112, 1.09, "stick point", WHITE)])
}

fn lanes() -> String {
    let lanes = [
        (Lane::Amp, "Amp: the body", "(0,0) (.02,1,bend:0) (.4,.9,bend:0) (1.9,0,bend:-2)"),
        (Lane::Freq, "Freq: the falling pitch", "(0,1) (1.2,.15,1)"),
        (Lane::Noise, "Noise: the click", "(0,.7) (.25,0,1)"),
    ];
    figure(lanes.map(|(lane, title, text)| {
        Panel::new(title, 193).curve(&play(&envelope(text), &[], 193), lane.spec().color)
    }))
}

fn retrigger() -> String {
    let swell = envelope("(0,0) (.7,1,bend:-1) | (2.2,0,bend:-2)");
    let keys = [0..90, 130..230];
    figure([("From the first point", true), ("From where it is", false)].map(
        |(title, restarts)| {
            let values = play(&swell.clone().with_restarts(restarts), &keys, HALF);
            keys.iter().cloned().fold(Panel::new(title, HALF).curve(&values, AMP), Panel::key)
        },
    ))
}

fn morph() -> String {
    let from = envelope("(0,0) (.6,1,bend:0) (3,0,bend:-4)");
    let to = envelope("(0,0) (4.6,.6,bend:3) (6.2,0,bend:-2)");
    let mut panel = Panel::new("The peak travels", WIDE);
    for (amount, color) in [(0.0, AMP), (1.0, BLUE), (0.5, WHITE)] {
        let between = Morph::new(&from, &to, amount).unwrap().to_envelope().unwrap();
        panel = panel.curve(&play(&between, &[], WIDE), color);
    }
    let panel = panel.label(45, 1.07, "slot 1", AMP).label(445, 0.67, "slot 2", BLUE);
    figure([panel.label(220, 0.87, "Morph at 50 %", WHITE)])
}

fn accelerando() -> String {
    const BEAT: usize = 80;
    let pulse = envelope("(0,0) |: (.25,1,bend:0) (1,0,bend:-3) |");
    let clock = Clock::new(Accelerando::new(1.0, 4.0, 16.0).unwrap(), 1.0 / BEAT as f64);
    let mut values = vec![0.0; WIDE + 1];
    started(&pulse).render_warped(&mut values[1..], &clock);
    let panel = Panel::new("From one pass a beat to four; the lines are the song's beats", WIDE);
    figure([(0..WIDE).step_by(BEAT).fold(panel, Panel::grid_line).curve(&values, AMP)])
}

#[test]
fn the_manuals_curves_are_up_to_date() {
    let figures = [
        ("stick-point", stick_point()),
        ("segments", segments()),
        ("loop", looped()),
        ("lanes", lanes()),
        ("retrigger", retrigger()),
        ("morph", morph()),
        ("ramp", accelerando()),
    ];
    for (name, svg) in figures {
        check_generated(&in_docs(&format!("images/{name}.svg")), &svg, are_alike);
    }
}
