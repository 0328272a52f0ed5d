//! The amp lane on one band.

use stickpoint_engine::band_response;

use crate::drums::{Dice, played};
use crate::rig::*;

fn banded(low: &str, high: &str, gain: f64) -> Rig {
    effect("").with("band_low", low).with("band_high", high).with("amp1", &gain.to_string())
}

/// The gain in decibels at any frequency, from the answer to an impulse.
fn response(rig: Rig) -> impl Fn(f64) -> f64 {
    let out = rig.fed(Box::new(|at| f32::from(at == 0))).play(12_000, &[]);
    move |hertz| {
        let turn = |(at, &sample): (usize, &f32)| {
            rustfft::num_complex::Complex::from_polar(
                f64::from(sample),
                std::f64::consts::TAU * hertz * at as f64 / RATE,
            )
        };
        decibels(
            out.iter().enumerate().map(turn).sum::<rustfft::num_complex::Complex<f64>>().norm(),
        )
    }
}

fn thirds() -> impl Iterator<Item = f64> {
    (0..31).map(|third| 20.0 * (f64::from(third) / 3.0).exp2())
}

#[test]
fn at_a_gain_of_one_the_output_is_the_input_with_no_latency() {
    let dice = &mut Dice(1);
    let noise: Vec<f32> = (0..4800).map(|_| dice.between(-1.0, 1.0) as f32).collect();
    for (low, high) in [("20", "160"), ("160", "20000"), ("200", "2000")] {
        let mut rig = banded(low, high, 1.0).fed(played(noise.clone()));
        assert_eq!((rig.play(4800, &[]), rig.engine.latency()), (noise.clone(), 0));
    }
}

#[test]
fn an_edge_takes_its_side_down_and_leaves_the_other() {
    // Two octaves inside, and a little over three outside.
    for (low, high, inside, outside) in [
        ("20", "160", 40.0, 1300.0),
        ("160", "20000", 640.0, 19.7),
        ("2000", "20000", 8000.0, 246.0),
    ] {
        let [none, half] = [0.0, 0.5].map(|gain| response(banded(low, high, gain)));
        assert!(none(inside) < -20.0);
        assert_within(half(inside), -6.0, 0.5);
        for response in [none, half] {
            assert_within(response(outside), 0.0, 0.01);
            assert!(thirds().all(|hertz| response(hertz) < 0.01));
        }
    }
}

#[test]
fn between_two_edges_it_sounds_as_the_editor_draws_it_in_either_order() {
    for (low, high) in [("200", "800"), ("800", "200"), ("300", "300"), ("100", "20000")] {
        for gain in [0.1, 2.0] {
            let settings = banded(low, high, gain).settings;
            let response = response(banded(low, high, gain));
            for hertz in thirds() {
                assert_within(
                    response(hertz),
                    decibels(band_response(&settings, gain, hertz)),
                    0.05,
                );
            }
        }
    }
    // The whole gain at the centre, and about the mean power on an edge.
    let response = response(banded("200", "800", 0.1));
    assert_within(response(400.0), -20.0, 0.05);
    assert_within(response(800.0), 10.0 * 0.505_f64.log10(), 0.4);
}

#[test]
fn mix_does_not_comb() {
    let (mixed, half) =
        (response(banded("20", "160", 0.0).with("mix", "50")), response(banded("20", "160", 0.5)));
    thirds().for_each(|hertz| assert_within(mixed(hertz), half(hertz), 1e-3));
}

#[test]
fn a_duck_takes_the_bass_and_leaves_the_highs() {
    let rig = effect("(0,1)(.005,0,bend:0)|(.1,1,bend:0)").with("band_high", "160");
    let out = rig
        .fed(Box::new(|at| sine(40.0)(at) + sine(3000.0)(at)))
        .play(48_000, &[(100, on(60)), (24_000, off(60))]);
    assert!(amplitude(&out[4800..24_000], 40.0) < 0.1);
    assert_within(amplitude(&out[4800..24_000], 3000.0), 1.0, 1e-3);
    assert_within(amplitude(&out[28_800..], 40.0), 1.0, 1e-3);
}

#[test]
fn a_duck_to_silence_has_no_sharper_corner_than_three_of_its_own() {
    // A straight fall over 4 ms ends in a corner of 1/192, on a wave of up to 1.
    for start in (4800..5700).step_by(100) {
        let mut rig =
            effect("(0,1)(.004,0,bend:0)|(.1,1)").with("band_high", "160").fed(sine(53.0));
        let out = rig.play(6000, &[(start, on(60))]);
        let slopes: Vec<f32> = out[4000..].windows(2).map(|pair| pair[1] - pair[0]).collect();
        assert!(steepest(&slopes) < 3.0 / 192.0);
    }
}

#[test]
fn switching_and_moving_the_edges_does_not_click_or_leave_dc() {
    for hertz in [60.0, 1000.0] {
        let mut rig = banded("20", "20000", 0.25).fed(sine(hertz));
        let mut out = rig.play(1111, &[]);
        for (low, high) in [
            ("20", "160"),
            ("20", "20000"),
            ("300", "20000"),
            ("300", "900"),
            ("20", "900"),
            ("20", "20000"),
        ] {
            rig.set("band_low", low);
            rig.set("band_high", high);
            out.extend(rig.play(4911, &[]));
            assert_within(mean(&out[out.len() - 2400..]), 0.0, 1e-3);
        }
        // The change in gain, 0.75, takes at least a millisecond.
        assert!(steepest(&out) < sine_slope(1.0, hertz) + 0.75 / 48.0, "{}", steepest(&out));
        assert!(peak(&out) < 1.2, "{}", peak(&out));
    }
}
