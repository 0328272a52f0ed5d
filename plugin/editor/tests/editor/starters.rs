//! Drums and a bell from the shapes, and lanes that start to suit the sound.

use egui::Key;
use stickpoint_sound::{Lane, Param, Product, SlotId};

use crate::jobs::type_in;
use crate::listening::{assert_within, cents, correlation, peak, pitch};
use crate::rig::Rig;
use crate::take::{Take, sample};

/// What is left of the sound by its second difference, which removes a low sine.
fn highs(audio: &[f32]) -> Vec<f32> {
    audio.array_windows().map(|[a, b, c]| a - 2.0 * b + c).collect()
}

#[test]
fn a_kick_with_a_click_on_a_chosen_note_takes_five_moves_in_either_time_unit() {
    for unit in [0.0, 1.0] {
        let mut rig = Rig::new(Product::Instrument);
        rig.set_tempo(77.0);
        rig.automate(Param::TimeUnit, unit);
        rig.automate(Param::FreqScale, unit);
        rig.pick("Shapes", "Kick shape");
        let take = Take::new(2.0).note(36, 0.0, 0.05).note(72, 1.0, 1.9);
        assert_within(cents(pitch(&rig.render(&take), 0.11, 0.3), 55.0), 0.0, 2.0);
        rig.pick("Freq lane", "End value");
        type_in(&mut rig, "C2", Key::Enter);
        assert_eq!(rig.moves(), 5);

        let audio = rig.render(&take);
        assert_within(cents(pitch(&audio, 0.11, 0.3), 65.406), 0.0, 2.0);
        assert!(correlation(&audio[..sample(1.0)], &audio[sample(1.0)..]) > 0.999);
        assert!(
            peak(&highs(&audio), 0.002, 0.006) > 0.03 && peak(&highs(&audio), 0.02, 0.9) < 1e-3
        );
        assert!(peak(&audio, 0.41, 1.0) < 1e-4);
    }
}

#[test]
fn an_fm_bell_takes_two_moves_even_after_a_drum() {
    for before in [None, Some("Kick shape"), Some("Hi-hat shape")] {
        let mut rig = Rig::new(Product::Instrument);
        before.into_iter().for_each(|drum| rig.pick("Shapes", drum));
        let moves = rig.moves();
        rig.pick("Shapes", "Bell shape");
        assert_eq!(rig.moves() - moves, 2);
        let audio = rig.render(&Take::new(3.6).note(69, 0.0, 0.1));
        // A sine's second difference is (2π 440 / 48,000)² of it, and partials add to that.
        let brightness =
            |from, to| peak(&highs(&audio), from, to) / peak(&audio, from, to) / 0.003_32;
        assert!(brightness(0.01, 0.1) > 10.0);
        assert_within(brightness(3.1, 3.5), 1.0, 0.05);
        assert_within(cents(pitch(&audio, 3.1, 3.5), 440.0), 0.0, 1.0);
    }
}

#[test]
fn a_drum_is_one_step_and_leaves_the_other_slots_as_they_sounded() {
    for drum in ["Kick shape", "Snare shape", "Hi-hat shape"] {
        let mut rig = Rig::new(Product::Instrument);
        let take = Take::new(0.5).note(60, 0.0, 0.5);
        let saw = rig.render(&take);
        rig.carry("Slot 1", "Slot 2");
        rig.assert_one_step(|rig| rig.pick("Shapes", drum));
        let audio = rig.render(&take);
        assert!(peak(&audio, 0.0, 0.02) > 0.1 && peak(&audio, 0.41, 0.5) < 1e-4, "{drum}");
        rig.press("Slot 1");
        assert!(rig.render(&take) == saw && rig.document()[SlotId::FIRST].own.is_empty());
    }
}

#[test]
fn noise_that_is_switched_on_in_a_pluck_is_a_click() {
    let mut rig = Rig::new(Product::Instrument);
    rig.press("Sine");
    rig.pick("Shapes", "Pluck shape");
    rig.switch_on(Lane::Noise);
    let highs = highs(&rig.render(&Take::new(0.5).note(36, 0.0, 0.5)));
    assert!(peak(&highs, 0.002, 0.008) > 0.1 && peak(&highs, 0.04, 0.4) < 1e-3);
}

#[test]
fn a_new_lane_moves_while_the_sound_is_heard() {
    for (peak, length) in [(0.001, 0.06), (0.003, 4.0), (2.0, 8.0)] {
        let mut rig = Rig::with(&format!("(0,0) ({peak},1) ({length},0)"));
        for lane in [Lane::Freq, Lane::Filter, Lane::Pan, Lane::Noise, Lane::Fm] {
            rig.switch_on(lane);
            let drawn = rig.lanes()[lane].clone().unwrap();
            let time = drawn.loop_duration().unwrap_or(drawn.last().x);
            assert!(time <= length && (time > peak || lane == Lane::Pan), "{lane:?}: {drawn}");
            assert!(time == length || ![Lane::Filter, Lane::Fm].contains(&lane), "{drawn}");
        }
    }
}
