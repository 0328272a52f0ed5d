//! The instrument's FM and noise lanes.

use std::f64::consts::{PI, TAU};

use fearless_simd::Level;

use crate::rig::*;

/// By its integral.
fn bessel(order: i32, x: f64) -> f64 {
    let angles = (0..1000).map(|step| (f64::from(step) + 0.5) * PI / 1000.0);
    angles.map(|angle| (f64::from(order) * angle - x * angle.sin()).cos()).sum::<f64>() / 1000.0
}

fn modulated(index: f64, ratio: f64) -> Rig {
    instrument().lane(Lane::Fm, "(0,1)").with_all(&format!("fm1={index} fm_ratio={ratio}"))
}

#[test]
fn on_the_sine_the_sidebands_are_bessels() {
    assert_within(bessel(2, 1.0), 0.1149, 1e-4);
    for (key, index, ratio) in [(81, 1.0, 0.14), (69, 4.0, 1.41), (45, 16.0, 2.76), (81, 2.0, 3.53)]
    {
        let (out, pitch) =
            (modulated(index, ratio).play(48_000, &[(0, on(key))]), hertz(key.into()));
        for order in -3..=3 {
            let line = amplitude(&out, pitch * (1.0 + f64::from(order) * ratio)) / VOICE;
            assert_within(decibels(line / bessel(order, index).abs()), 0.0, 0.1);
        }
    }
}

#[test]
fn the_wave_is_the_formula() {
    let out = modulated(3.0, 2.0).play(2400, &[(0, on(57))]);
    assert_curve(&out, 2e-5, |time| {
        let phase = TAU * 220.0 * time;
        VOICE * (phase + 3.0 * (2.0 * phase).sin()).sin()
    });
}

#[test]
fn a_saws_fundamental_takes_the_same_deviation() {
    let out = modulated(1.0, 0.137).with("wave", "saw").play(96_000, &[(0, on(69))]);
    for order in -1..=1 {
        let line = amplitude(&out, 440.0 * (1.0 + f64::from(order) * 0.137)) / (VOICE * 2.0 / PI);
        assert_within(decibels(line / bessel(order, 1.0).abs()), 0.0, 0.1);
    }
}

#[test]
fn aliases_below_16_khz_stay_down_on_every_key() {
    for (wave, index, loudest) in [("sine", 16.0, -64.0), ("saw", 1.0, -38.0)] {
        let mut worst = f64::MIN;
        for (key, ratio) in
            (61..=127).step_by(2).flat_map(|key| [1.0, 3.0, 14.0].map(|ratio| (key, ratio)))
        {
            let (mut rig, pitch) = (modulated(index, ratio).with("wave", wave), hertz(key.into()));
            let out = rig.play(8192, &[(0, on(key))]);
            let alias = loudest_other(&out, 16_000.0, |line| line - (line / pitch).round() * pitch);
            worst = worst.max(decibels(alias / VOICE));
        }
        println!("{wave} with an index of {index}: {worst:.1} dB");
        assert!(worst < loudest);
    }
}

#[test]
fn noise_takes_its_share_before_the_filter() {
    let note = |rig: Rig| rig.with("fixed_phase", "on").play(4800, &[(0, on(69))]);
    let filtered = || instrument().lane(Lane::Filter, "(0,.5)");
    let (wave, noise) = (note(filtered()), note(filtered().with("wave", "noise")));
    let mixed: Vec<f32> =
        wave.iter().zip(noise).map(|(wave, noise)| 0.75 * wave + 0.25 * noise).collect();
    assert_within(difference(&note(filtered().lane(Lane::Noise, "(0,.25)")), &mixed), 0.0, 1e-6);
}

#[test]
fn lanes_at_0_change_no_bit() {
    let note = |mut rig: Rig| rig.play(4800, &[(0, on(69))]);
    assert_eq!(
        note(instrument().lane(Lane::Noise, "(0,0)").lane(Lane::Fm, "(0,0)")),
        note(instrument())
    );
}

#[test]
fn noise_is_as_loud_in_the_audible_band_at_higher_sample_rates() {
    for (wave, lane) in [("noise", ""), ("sine", "(0,1)")] {
        for rate in [48_000.0, 88_200.0, 96_000.0, 192_000.0] {
            let rig = Rig::new(Product::Instrument, rate, Level::new()).lane(Lane::Amp, ORGAN);
            let out = rig.with("wave", wave).lane(Lane::Noise, lane).play(1 << 17, &[(0, on(60))]);
            for band in [20.0..4000.0, 4000.0..20_000.0] {
                // Even noise has a third of its peak's square as power, here spread over 24 kHz.
                let due = VOICE * VOICE / 3.0 * (band.end - band.start) / 24_000.0;
                let power = power_between(&out, band.start / rate..band.end / rate);
                assert_within(10.0 * (power / due).log10(), 0.0, 0.3);
            }
        }
    }
}

/// Of a note on A3 that is held, as a share of its level, from 0.1 s on. That is 44 whole cycles.
fn offset(rig: &mut Rig) -> f64 {
    mean(&rig.play(14_400, &[])[4800..]).abs() / VOICE
}

#[test]
fn a_ratio_that_is_turned_and_comes_back_leaves_no_offset() {
    for (wave, home) in [("sine", 1.0), ("sine", 0.5), ("sine", 0.25), ("saw", 2.0), ("saw", 1.5)] {
        let mut rig = modulated(1.84, home).with("wave", wave);
        rig.play(1000, &[(0, on(57))]);
        for turn in 0..12 {
            // In one jump, or by a knob's many steps.
            let steps = [1, 40][turn % 2];
            for step in 1..=steps {
                rig.set_value(Param::FmRatio, home * (1.0 + step as f64 / steps as f64));
                rig.play((1000 + 531 * turn) / steps, &[]);
            }
            rig.set_value(Param::FmRatio, home);
            assert_within(offset(&mut rig), 0.0, 0.01);
        }
    }
}

#[test]
fn a_lane_that_comes_in_mid_note_leaves_no_offset() {
    for wait in (1000..1218).step_by(31) {
        let mut rig =
            instrument().with("fm1", "1.84").slot(2, Lane::Amp, ORGAN).slot(2, Lane::Fm, "(0,1)");
        rig.play(wait, &[(0, on(57))]);
        rig.set("slot", "2");
        assert_within(offset(&mut rig), 0.0, 0.01);
    }
}
