//! A slot's own values.

use fearless_simd::Level;
use proptest::prelude::*;
use stickpoint_sound::Role;

use crate::rig::*;
use crate::stress::*;

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_slot_with_own_values_sounds_as_it_would_with_them_shared(
        product in prop::sample::select(&Product::ALL[..]),
        document in documents(-3.0),
        values in prop::collection::vec(
            (prop::sample::select(ownable()), 0.0..=1.0, 0.0..=1.0), 1..30),
        source in prop::sample::select(&["midi", "transport"][..]),
    ) {
        let new = || studio(product, Level::new(), 256).with("trigger", source).with("slot", "3");
        let (mut shared, mut own, mut owning) = (new(), new(), document.clone());
        for (param, position, hidden) in values {
            let [value, hidden] = [position, hidden].map(|it| param.spec().denormalize(it));
            shared.set_value(param, value);
            own.set_value(param, hidden);
            owning[SlotId::ALL[2]].own.set(param, Some(value));
        }
        shared.load(document);
        own.load(owning);
        let keys = [(9, on(60)), (999, on(67)), (9000, on(60)), (15_000, off(60))];
        prop_assert!(shared.play(BEAT, &keys) == own.play(BEAT, &keys));
        prop_assert_eq!(shared.outputs, own.outputs);
    }
}

fn ownable() -> Vec<Param> {
    Param::ALL.iter().copied().filter(|param| param.is(Role::Ownable)).collect()
}

#[test]
fn a_kit_is_the_sum_of_its_drums() {
    let drums = [
        "wave=saw filter_type=highpass filter_resonance=60 gain=-6",
        "wave=sine fm_ratio=3 pitch_tracking=0 fixed_phase=on",
        "wave=square filter_type=bandpass filter_tracking=100",
        "wave=triangle time_unit=beats speed=4 velocity=100",
        "wave=saw filter1=900",
    ];
    let draw = |rig: Rig, slot: usize| {
        let rig = rig.slot(slot, Lane::Amp, "(0,1)(.1,0)").slot(slot, Lane::Fm, "(0,.2)(.1,0)");
        rig.slot(slot, Lane::Filter, "(0,.8)(.1,.3)")
    };
    let (mut kit, mut sum) = (instrument().with("slot_keys", "play"), vec![0.0; 4800]);
    let keys: Vec<_> = (0..5).map(|drum| (drum * 100, on(36 + drum as u8))).collect();
    for ((values, key), slot) in drums.into_iter().zip(&keys).zip(1..) {
        kit = draw(kit, slot).owning(slot, values);
        let alone = draw(instrument(), 1).with_all(values).play(4800, &[*key]);
        sum.iter_mut().zip(alone).for_each(|(sum, sample)| *sum += sample);
    }
    assert_within(difference(&kit.play(4800, &keys), &sum), 0.0, 1e-5);
}

#[test]
fn in_a_morph_numbers_move_in_a_line_and_multiples_in_octaves() {
    let line = "(0,0)(1,1,bend:0)";
    let rig = effect("(0,1)").slot(2, Lane::Amp, "(0,1)").owning(2, "amp1=0.5");
    assert_within(rig.with("morph", "50").play(9, &[])[8], 0.75, 1e-5);
    let rig = effect(line).slot(2, Lane::Amp, line).owning(2, "speed=4").with("morph", "50");
    assert_curve(&{ rig }.play(BEAT, &[(0, on(60))]), 1e-6, |time| 2.0 * time);
}

#[test]
fn in_a_morph_times_are_first_converted_to_the_nearer_slots_unit() {
    let line = "(0,0)(1,1,bend:0)";
    for (morph, other) in [(0.25, line), (0.75, line), (0.25, "(0,0)(.5,.5,bend:0)(1,1)")] {
        // A second, and a beat of half a second.
        let mut rig = effect(line).slot(2, Lane::Amp, other).owning(2, "time_unit=beats");
        rig.set_value(Param::Morph, morph);
        let slope = if other == line { 1.0 / (1.0 - morph / 2.0) } else { 1.0 + morph };
        assert_curve(&rig.play(BEAT, &[(0, on(60))]), 1e-6, |time| slope * time);
    }
}

#[test]
fn a_slot_with_its_own_time_takes_over_where_it_would_have_been() {
    let line = "(0,0)(8,1,bend:0)|(9,1)";
    for (source, keys) in [("midi", &[(0, on(60))][..]), ("transport", &[])] {
        let rig = effect(line).slot(2, Lane::Amp, line).owning(2, "time_unit=beats speed=2");
        let mut rig = rig.with("trigger", source).with("trigger_once", "on").playing_from(0.0);
        rig.play(BEAT, keys);
        rig.set("slot", "2");
        rig.play(480, &[]);
        assert_curve(&rig.play(BEAT, &[]), 1e-5, |time| (0.51 + time) / 2.0);
    }
}

#[test]
fn the_modulation_of_one_voice_adds_to_an_own_value() {
    let note = Note { id: Some(1), ..Note::midi(0, 69) };
    let events = [
        (0, Event::NoteOn { note, velocity: 1.0 }),
        (0, Event::Modulation { id: 1, param: Param::Amp1, offset: 0.125 }),
    ];
    let mut rig = instrument().with("amp1", "2").owning(1, "amp1=0.5");
    assert_within(peak(&rig.play(4800, &events)), 0.75 * VOICE, 1e-4);
}

#[test]
fn a_sweep_of_an_own_speed_does_not_scrub() {
    let rig = effect("(0,0)|:(4,1,bend:0)(8,0)|(9,1)").playing_from(1000.0);
    let mut rig = rig.with_all("trigger=transport trigger_once=on time_unit=beats");
    rig.play(BEAT, &[]);
    let mut gains = Vec::new();
    for step in 1..100 {
        rig = rig.owning(1, &format!("speed=1.{step:02}"));
        gains.extend(rig.play(480, &[]));
    }
    assert!(steepest(&gains) < 2.0 / (4 * BEAT) as f64 + 1e-6);
}
