//! The effect's pictures of what it hears: the detector, and the spectrum with its band.

use std::f64::consts::TAU;

use egui::{Pos2, Rect, Shape, pos2};
use stickpoint_sound::{Lane, Param, Product};

use crate::listening::peak;
use crate::rig::Rig;
use crate::take::{Take, sample};

/// A hit every 300 ms from 100 ms on, whose tail is still loud when the next cuts in.
pub fn kicks(time: f64) -> f64 {
    let age = (time - 0.1) % 0.3;
    let phase = 50.0 * age + 2.0 * (1.0 - (-60.0 * age).exp());
    if age < 0.0 { 0.0 } else { 0.7 * (-6.0 * age).exp() * (TAU * phase).sin() }
}

fn shapes<'a>(rig: &'a Rig, name: &str) -> impl Iterator<Item = &'a Shape> + use<'a> {
    let rect = rig.rect(name);
    let shapes = rig.harness.output().shapes.iter().map(|clipped| &clipped.shape);
    shapes.filter(move |shape| rect.contains(shape.visual_bounding_rect().center()))
}

/// Where the spectrum shows `hertz`: three decades between its margins.
fn place(rect: Rect, hertz: f32) -> Pos2 {
    pos2(egui::lerp(rect.shrink(4.0).x_range(), (hertz / 20.0).log10() / 3.0), rect.center().y)
}

fn band(rig: &Rig) -> [f64; 2] {
    [Param::BandLow, Param::BandHigh].map(|param| rig.value(param))
}

#[test]
fn one_move_ducks_under_each_hit_of_the_sidechain_and_each_trigger_is_shown() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Use the sidechain");
    assert_eq!(rig.moves(), 1);
    let gain = rig.play(&Take::new(1.25).input(|_| 1.0).sidechain(kicks));
    for hit in [0.1, 0.4, 0.7, 1.0] {
        assert!(gain[sample(hit - 0.005)] > 0.95 && gain[sample(hit + 0.03)] < 0.01, "at {hit} s");
    }
    let dots = shapes(&rig, "Detector").filter_map(|shape| match shape {
        Shape::Circle(dot) => Some(dot.center.x),
        _ => None,
    });
    let dots: Vec<f32> = dots.collect();
    // The picture moves by a point every 10 ms.
    assert_eq!(dots.len(), 4);
    assert!(dots.windows(2).all(|pair| (pair[0] - pair[1] - 30.0).abs() <= 1.0), "{dots:?}");
}

#[test]
fn listening_puts_out_the_sidechain_and_the_output_says_so() {
    let mut rig = Rig::new(Product::Effect);
    rig.pick("Use the sidechain", "Listen");
    let audio = rig.render(&Take::new(0.3).sidechain(|time| 0.5 * (TAU * 1e3 * time).sin()));
    assert!((peak(&audio, 0.2, 0.3) - 0.5).abs() < 0.01);
    assert!(rig.reads("LISTEN"));
}

#[test]
fn the_spectrum_peaks_at_the_inputs_frequency() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Band tab");
    for hertz in [70.0, 3000.0] {
        rig.play(&Take::new(0.6).input(move |time| 0.2 * (TAU * f64::from(hertz) * time).sin()));
        let lines = shapes(&rig, "Spectrum").filter_map(|shape| match shape {
            Shape::Path(path) => Some(&path.points),
            _ => None,
        });
        let top = lines.flatten().min_by(|a, b| a.y.total_cmp(&b.y)).unwrap();
        assert!((top.x - place(rig.rect("Spectrum"), hertz).x).abs() < 4.0, "{hertz} Hz");
    }
}

#[test]
fn a_drag_over_the_spectrum_ducks_only_that_band() {
    let mut rig = Rig::new(Product::Effect);
    rig.load(Lane::Amp, "(0,0) (1,0)");
    rig.press("Band tab");
    let rect = rig.rect("Spectrum");
    rig.drag(place(rect, 160.0), place(rect, 5.0));
    assert_eq!(band(&rig), [20.0, 160.0]);
    let [low, high] = [40.0, 1300.0].map(|hertz| {
        let take = Take::new(0.5).input(move |time| (TAU * hertz * time).sin()).note(60, 0.0, 0.5);
        20.0 * peak(&rig.render(&take), 0.3, 0.5).log10()
    });
    assert!(low < -20.0 && high.abs() < 0.3, "{low} and {high} dB");
}

#[test]
fn the_bands_edges_are_dragged_swapped_reset_and_undone() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Band tab");
    let rect = rig.rect("Spectrum");
    for (from, to, expected) in [
        (200.0, 900.0, [200.0, 900.0]),
        (900.0, 5000.0, [200.0, 5000.0]),
        (200.0, 8000.0, [5000.0, 8000.0]),
    ] {
        rig.drag(place(rect, from), place(rect, to));
        assert_eq!(band(&rig), expected);
    }
    rig.press("Undo");
    assert_eq!(band(&rig), [200.0, 5000.0]);
    rig.pause(0.7);
    rig.double_click(rect.center());
    assert_eq!(band(&rig), [20.0, 20_000.0]);
}
