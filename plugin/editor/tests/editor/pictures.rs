//! The pictures in the manual. To renew them:
//!
//! ```sh
//! cargo test -p stickpoint-editor --test editor pictures -- --ignored
//! mogrify -format png -path docs/images target/tmp/*.ppm
//! ```

use std::f64::consts::TAU;

use stickpoint_editor::Geometry;
use stickpoint_sound::{Cue, Label, Lane, Param, Product};

use crate::builds::{build_to_bar_17, stepped_build_under_a_high_pass};
use crate::figures::kicks;
use crate::rig::Rig;
use crate::slot_presets::kit;
use crate::song_keep::bank;
use crate::song_strip::slot;
use crate::take::Take;

fn open(product: Product) -> Rig {
    let mut rig = Rig::scaled(product, Geometry::default().size, 1.5);
    rig.set_tempo(124.0);
    rig
}

/// Plays `take`, and saves the frame at its end.
fn save(mut rig: Rig, take: Take, name: &str) {
    rig.send(egui::Event::PointerGone);
    rig.pause(3.5);
    if rig.product == Product::Instrument {
        // For the drawn note.
        std::thread::sleep(std::time::Duration::from_secs(1));
    }
    rig.play(&take);
    rig.screenshot(format!("{}/{name}.ppm", env!("CARGO_TARGET_TMPDIR")));
}

fn pad(seconds: f64) -> Take {
    let chord = [55.0, 110.3, 164.8, 219.6, 261.6, 329.9, 392.0];
    Take::new(seconds).input(move |time| chord.iter().map(|hz| 0.1 * (TAU * hz * time).sin()).sum())
}

/// A pump with three builds. The second is chosen, and has a gap.
fn song(mut rig: Rig) -> Rig {
    rig.press("Use the transport");
    rig.pick("Accelerando tab", "Build up");
    rig.drag_on_strip(48.0, 64.0);
    rig.press("Ramp in steps: in steps");
    rig.pick("Filter lane", "Rise shape");
    rig.pick("Filter type", "High-pass");
    rig.drag_on_strip(80.0, 96.0);
    rig.pick("Repeat", "Fit the song");
    let mut document = rig.document();
    for (number, label) in (1..).zip(["Pump", "Gate", "Steps", "Stutter"]) {
        document[slot(number)].label = Label::fitted(label);
    }
    rig.store.edit(document);
    rig.run();
    rig.click(rig.on_strip(56.0));
    rig.enter(Param::AccelGap.spec().name, "2 beats");
    rig.press("Amp lane");
    rig
}

#[test]
#[ignore = "it only makes pictures to look through"]
fn song_strip() {
    let shoot = |rig: &Rig, name: &str| {
        rig.screenshot(format!("{}/song-{name}.pnm", env!("CARGO_TARGET_TMPDIR")));
    };
    let mut rig = song(Rig::sized(Product::Effect, Geometry::SMALLEST));
    let fill = Cue::new(slot(7), 6.0..8.0, Some(32.0)).unwrap();
    rig.load_cues(rig.cue_list().into_iter().chain([fill]));
    rig.put_playhead(42.0, true);
    rig.drag_through(&[24.0, 30.0, 32.0].map(|beat| rig.on_strip(beat)));
    shoot(&rig, "drag");
    rig.release(rig.on_strip(32.0));
    rig.press("Freq lane");
    shoot(&rig, "lane-off");

    let mut rig = bank(Rig::sized(Product::Effect, Geometry::SMALLEST));
    rig.press("Accelerando tab");
    rig.play(&pad(11.0).note(37, 1.0, 8.0).note(38, 8.4, 9.5).note(37, 10.2, 16.0));
    shoot(&rig, "keys");
}

#[test]
#[ignore = "it only makes the manual's pictures"]
fn pictures() {
    let mut rig = open(Product::Instrument);
    let pulses = "(0,0) (.09,1) (.42,.5,1) |: (.66,.78,bend:2.2) (.86,.34,bend:-3) (1.1,.86,1.4) \
                  (1.36,.5,bend:-2) | (2.1,0,1) loop_jumps";
    rig.load(Lane::Amp, pulses);
    rig.load(Lane::Filter, "(0,.5) (.3,.92) (1.36,.6,bend:2) | (2,.3,1) restarts");
    save(rig, Take::new(1.25).note(60, 0.0, 2.0).note(67, 0.5, 2.0), "instrument");

    let mut rig = open(Product::Effect);
    rig.press("Use the sidechain");
    rig.automate(Param::Amp0, 10_f64.powf(-18.0 / 20.0));
    save(rig, pad(3.67).sidechain(|time| kicks(time * 0.62)), "effect");

    let mut rig = open(Product::Effect);
    rig.pick("Use the transport", "Brush");
    let levels = [1.0, 0.0, 0.7, 1.0, 0.0, 0.5, 0.0, 1.0, 0.8, 0.0, 0.3, 0.0, 1.0, 0.0, 0.7, 0.4];
    let cells = (0..).zip(levels).map(|(cell, y)| rig.at((f64::from(cell) + 0.5) / 4.0, y));
    let path: Vec<_> = cells.collect();
    rig.drag_through(&path);
    rig.release(path[15]);
    save(rig, pad(2.85), "gate");

    let mut rig = open(Product::Effect);
    build_to_bar_17(&mut rig);
    rig.press("Accelerando");
    save(rig, pad(0.1), "build-up");

    let mut rig = open(Product::Effect);
    stepped_build_under_a_high_pass(&mut rig);
    rig.press("Accelerando");
    save(rig, pad(0.1), "accelerando");

    let mut rig = song(open(Product::Effect));
    rig.press("Accelerando");
    save(rig, pad(26.3), "song");

    let mut rig = kit(open(Product::Instrument));
    rig.pick("Close Presets", "Slot 1");
    save(rig, Take::new(0.1).note(36, 0.0, 0.05), "slots");

    let mut rig = open(Product::Instrument);
    rig.press("Presets: Init");
    rig.key(egui::Modifiers::NONE, egui::Key::ArrowDown);
    save(rig, Take::new(0.1), "presets");
}

#[test]
#[ignore = "it only makes pictures to look through"]
fn every_page() {
    for (product, size) in Product::ALL
        .into_iter()
        .flat_map(|it| [(it, Geometry::SMALLEST), (it, Geometry::default().size)])
    {
        let (mut rig, mut count) = (Rig::sized(product, size), 10);
        let mut shoot = |rig: &mut Rig, labels: &[&str]| {
            for label in labels {
                if rig.has(label) {
                    rig.press(label);
                    count += 1;
                    let folder = env!("CARGO_TARGET_TMPDIR");
                    rig.screenshot(format!("{folder}/page-{product:?}-{}-{count}.pnm", size[0]));
                }
            }
        };
        #[rustfmt::skip]
        shoot(&mut rig, &[
            "Amp lane", "Use the transport", "Time tab", "Slots tab", "Band tab", "Accelerando tab",
            "Build up", "Filter lane", "Rise shape", "Send notes", "Accelerando", "Repeat",
            "MIDI tab", "More lanes", "Pan lane", "More lanes", "Noise lane", "More lanes", "FM lane",
            "Lane options",
        ]);
    }
}

#[test]
#[ignore = "it only makes pictures to look through"]
fn own_values() {
    let shoot = |rig: &Rig, name: &str| {
        rig.screenshot(format!("{}/own-{name}.pnm", env!("CARGO_TARGET_TMPDIR")));
    };
    let mut rig = kit(Rig::sized(Product::Instrument, Geometry::SMALLEST));
    rig.drag_through(&["Low Tom", "Into slot 5"].map(|it| rig.rect(it).center()));
    shoot(&rig, "browser");
    rig.release(rig.rect("Into slot 5").center());
    rig.press("Close Presets");
    rig.click_with(rig.rect("Slot 3").center(), egui::PointerButton::Secondary);
    shoot(&rig, "kit");

    let mut rig = open(Product::Effect);
    rig.pick("Use the transport", "Slot 2");
    build_to_bar_17(&mut rig);
    rig.click_with(rig.rect("Mix").center(), egui::PointerButton::Secondary);
    shoot(&rig, "build");
}
