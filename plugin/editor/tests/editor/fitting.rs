//! Envelopes from a recording.

use std::f64::consts::TAU;

use stickpoint_sound::{Lane, Param, Product, SlotId};

use crate::importing::{hertz, peak};
use crate::listening::{assert_within, cents, pitch};
use crate::rig::{ADSR, Rig};
use crate::take::{RATE, Take, sample};

/// It falls from 200 to 55 Hz, and to 1/e in 0.1 seconds.
pub fn kick(time: f64) -> f64 {
    let cycles = 55.0 * time + 145.0 * 0.02 * (1.0 - (-time / 0.02).exp());
    0.9 * (-time / 0.1).exp() * (TAU * cycles).sin()
}

/// 0.6 seconds in 16 bits.
pub fn wav(sound: impl Fn(f64) -> f64) -> Vec<u8> {
    let value = |at: usize| (sound(at as f64 / RATE) * 32_767.0) as i16;
    let data = Vec::from_iter((0..sample(0.6)).flat_map(|at| value(at).to_le_bytes()));
    let size = data.len() as u32;
    let format = [16, 0x0001_0001, 48_000, 96_000, 0x0010_0002].map(u32::to_le_bytes).concat();
    let header: [&[u8]; 6] =
        [b"RIFF", &(size + 36).to_le_bytes(), b"WAVEfmt ", &format, b"data", &size.to_le_bytes()];
    [header.concat(), data].concat()
}

pub fn drop_kick(rig: &mut Rig) {
    rig.drop_file("kick.wav", wav(kick));
    rig.wait(|rig| rig.has("Detail"));
}

/// A little sharp of A4.
fn drop_flute(rig: &mut Rig) {
    rig.drop_file(
        "flute.wav",
        wav(|time| 0.5 * (time * 20.0).min(1.0) * (TAU * 444.0 * time).sin()),
    );
    rig.wait_for("Fitted to flute");
}

/// The name of the recording that Detail would fit.
fn recording(rig: &mut Rig) -> Option<&'static str> {
    rig.has("Detail").then(|| rig.hover(rig.rect("Detail").center()))?;
    rig.run();
    ["flute", "kick"].into_iter().find(|name| rig.shows(&format!("Fits {name} again")))
}

#[test]
fn a_fitted_note_is_in_tune_on_the_keyboard_whatever_the_slot_held() {
    for (before, scale) in [("ADSR shape", 0.0), ("Kick shape", 0.0), ("Bell shape", 1.0)] {
        let mut rig = Rig::new(Product::Instrument);
        rig.pick("Shapes", before);
        rig.automate(Param::FreqScale, scale);
        drop_flute(&mut rig);
        assert!(rig.shows("It was A4 +16"));
        for (key, hertz) in [(69, 440.0), (45, 110.0)] {
            let sound = rig.render(&Take::new(0.5).note(key, 0.0, 0.5));
            assert_within(cents(pitch(&sound, 0.1, 0.5), hertz), 0.0, 2.0);
        }
    }
}

#[test]
fn undo_brings_back_the_recording_that_the_curve_was_fitted_to() {
    let mut rig = Rig::with(ADSR);
    drop_flute(&mut rig);
    let flute = rig.document();
    rig.drop_file("kick.wav", wav(kick));
    rig.wait_for("Fitted to kick");
    rig.press("Undo");
    assert_eq!(recording(&mut rig), Some("flute"));
    rig.press("Redo");
    assert_eq!(recording(&mut rig), Some("kick"));
    rig.press("Undo");

    let point = rig.amp().points()[1];
    rig.drag_on_canvas((point.x, point.y), (point.x, 0.5));
    assert!(rig.document() != flute && recording(&mut rig) == Some("flute"));
    for dismissal in ["Close the recording", "Next preset"] {
        rig.press(dismissal);
        assert_eq!(recording(&mut rig), None);
        rig.press("Undo");
        assert_eq!(recording(&mut rig), Some("flute"));
    }
    let slider = rig.rect("Detail");
    rig.drag(slider.center(), slider.right_center());
    let sound = rig.render(&Take::new(0.5).note(69, 0.0, 0.5));
    assert_within(cents(pitch(&sound, 0.1, 0.5), 440.0), 0.0, 2.0);
}

#[test]
fn each_slot_has_its_own_recording_which_goes_where_the_slot_goes() {
    let mut rig = Rig::with(ADSR);
    drop_flute(&mut rig);
    rig.press("Slot 2");
    assert_eq!(recording(&mut rig), None);
    drop_kick(&mut rig);
    rig.carry("Slot 1", "Slot 2");
    rig.carry("Slot 1", "Slot 3");
    rig.pick_at("Slot 1", "Clear");
    for (slot, name) in [("Slot 1", None), ("Slot 2", Some("flute")), ("Slot 3", Some("kick"))] {
        rig.press(slot);
        assert_eq!(recording(&mut rig), name, "{slot}");
    }
}

#[test]
fn a_dropped_kick_plays_its_pitch_and_decay_at_c4_in_either_time_unit() {
    for unit in [0.0, 1.0] {
        let mut rig = Rig::with(ADSR);
        rig.automate(Param::TimeUnit, unit);
        let before = (rig.document(), rig.value(Param::Wave));
        drop_kick(&mut rig);
        let sound = rig.render(&Take::new(0.5).note(60, 0.0, 0.5));
        assert!((hertz(&sound[sample(0.15)..]) - 55.0).abs() < 0.5);
        assert!((0.22..=0.25).contains(&peak(&sound)), "the gain stays");
        // The first crest comes within half a period.
        let expected = 0.25 * (-0.205_f32 / 0.1).exp();
        assert!((peak(&sound[sample(0.2)..]) / expected - 1.0).abs() < 0.12);

        rig.press("Undo");
        assert_eq!((rig.document(), rig.value(Param::Wave)), before);
        assert!(!rig.has("Detail"));
        rig.press("Redo");
        let fitted = rig.document();
        rig.press("Close the recording");
        assert!(!rig.has("Detail") && rig.document() == fitted);
    }
}

#[test]
fn a_dropped_drum_keeps_its_click_and_says_that_every_key_plays_it() {
    let mut rig = Rig::with(ADSR);
    let click = |time: f64| 0.1 * (-time / 0.004).exp() * (TAU * 6e3 * time).sin();
    rig.drop_file("kick.wav", wav(|time| kick(time) + click(time)));
    rig.wait_for("Pitch tracking is off");
    let sound = rig.render(&Take::new(0.5).note(36, 0.0, 0.5));
    assert!((hertz(&sound[sample(0.15)..]) - 55.0).abs() < 0.5);
    // The second difference of the sine alone is under 0.25 (2π 200 / 48,000)².
    let highs = Vec::from_iter(sound.windows(3).map(|s| s[0] - 2.0 * s[1] + s[2]));
    assert!(peak(&highs[sample(0.002)..sample(0.005)]) > 0.01);
    assert!(peak(&highs[sample(0.1)..]) < 2e-4);
}

#[test]
fn the_slider_trades_points_for_detail_in_one_step() {
    let mut rig = Rig::with(ADSR);
    drop_kick(&mut rig);
    let (usual, slider) = (rig.document(), rig.rect("Detail"));
    assert!(rig.amp().points().len() <= 6);
    rig.drag(slider.center(), slider.right_center());
    assert_eq!(rig.amp().points().len(), 256);
    rig.press("Undo");
    assert_eq!(rig.document(), usual);
    rig.click(slider.left_center() + egui::Vec2::X);
    assert_eq!(rig.document()[Lane::Freq].as_ref().unwrap().points().len(), 2);
}

#[test]
fn a_fit_leaves_the_parameters_of_other_slots() {
    for scale in [0.0, 1.0] {
        let mut rig = Rig::with(ADSR);
        let mut document = rig.document();
        document[SlotId::ALL[1]][Lane::Freq] = "(0,1)(1,0)".parse().ok();
        rig.store.edit(document);
        rig.automate(Param::FreqScale, scale);
        rig.calls();
        drop_kick(&mut rig);
        rig.assert_one_edit();
    }
}

#[test]
fn the_last_hit_becomes_a_duck_of_its_shape() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Use the sidechain");
    let take = Take::new(1.7).input(|_| 1.0).sidechain(|time| kick(time % 0.8));
    rig.play(&take);
    rig.press("Fit the last hit");
    rig.wait(|rig| rig.has("Detail"));
    let gains = rig.render(&take);
    for time in [0.01, 0.05, 0.1, 0.2, 0.4, 0.75] {
        let (gain, expected) = (gains[sample(0.8 + time)], 1.0 - (-time / 0.1).exp());
        assert!((f64::from(gain) - expected).abs() < 0.05, "{gain} at {time}");
    }
    assert_eq!(rig.document()[Lane::Freq], None);
    rig.press("Flip");
    assert_eq!(rig.amp().last().y, 0.0);
}

#[test]
fn a_silent_recording_changes_nothing_and_says_so() {
    let mut rig = Rig::with(ADSR);
    rig.drop_file("empty.wav", wav(|_| 0.0));
    rig.wait_for("it is silent");
    rig.assert_amp(ADSR);
}
