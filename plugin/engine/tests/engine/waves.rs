use std::f64::consts::PI;

use crate::rig::*;

fn note(wave: &str, key: u8) -> Vec<f32> {
    instrument().with("wave", wave).play(16_384, &[(0, on(key))])
}

#[test]
fn aliases_below_16_khz_are_80_db_down_up_to_key_100_and_68_above() {
    for wave in ["sine", "triangle", "saw", "square"] {
        let worst = (40..=127).map(|key| {
            let (out, pitch) = (note(wave, key), hertz(key.into()));
            let alias = loudest_other(&out, 16_000.0, |line| {
                line - (line / pitch).round().max(1.0) * pitch
            });
            decibels(alias / amplitude(&out, pitch))
        });
        let worst: Vec<f64> = worst.collect();
        let loudest = |keys: &[f64]| keys.iter().copied().fold(f64::MIN, f64::max);
        println!(
            "{wave}: {:.1} dB up to key 100, {:.1} dB in all",
            loudest(&worst[..=60]),
            loudest(&worst)
        );
        assert!(loudest(&worst[..=60]) < -80.0 && loudest(&worst) < -68.0);
    }
}

#[test]
fn harmonics_follow_the_fourier_series() {
    type Series = fn(f64) -> f64;
    let series: [(&str, Series); 4] = [
        ("sine", |n| f64::from(n == 1.0)),
        ("triangle", |n| n % 2.0 * 8.0 / (PI * n).powi(2)),
        ("saw", |n| 2.0 / (PI * n)),
        ("square", |n| n % 2.0 * 4.0 / (PI * n)),
    ];
    for (wave, harmonic) in series {
        let out = note(wave, 45);
        for n in [1.0, 2.0, 3.0, 4.0, 5.0, 9.0] {
            assert_within(amplitude(&out, 110.0 * n) / VOICE, harmonic(n), 0.002);
        }
    }
}

#[test]
fn every_wave_has_headroom_and_no_dc() {
    for wave in ["sine", "triangle", "saw", "square", "noise"] {
        let out = instrument().with("wave", wave).play(480_000, &[(0, on(69))]);
        assert!((0.24..0.32).contains(&peak(&out)), "{wave}: {}", peak(&out));
        assert_within(mean(&out), 0.0, 6e-4);
    }
}

#[test]
fn noise_is_white_and_differs_between_voices() {
    let one = instrument().with("wave", "noise").play(100_000, &[(0, on(60))]);
    let two = instrument().with("wave", "noise").play(100_000, &[(0, on(60)), (0, on(64))]);
    let correlation = |a: &[f32], lag: usize| {
        mean(&a.iter().zip(&a[lag..]).map(|(a, b)| a * b).collect::<Vec<f32>>())
    };
    // Uniform noise has a third of its peak's power, and the powers of unrelated noises add.
    let power = VOICE * VOICE / 3.0;
    assert_within(correlation(&one, 0) / power, 1.0, 0.02);
    assert_within(correlation(&two, 0) / power, 2.0, 0.04);
    (1..40).for_each(|lag| assert_within(correlation(&one, lag) / power, 0.0, 0.02));
}

#[test]
fn a_stopped_oscillator_is_silent() {
    let mut rig =
        instrument().with("freq_scale", "ratio").lane(Lane::Freq, "(0,1)(.0103,0,bend:0)");
    assert_eq!(peak(&rig.play(4800, &[(0, on(69))])[2400..]), 0.0);
}

#[test]
fn a_change_of_wave_is_faded() {
    let mut rig = instrument();
    let mut out = rig.play(1000, &[(0, on(33))]);
    rig.set("wave", "triangle");
    out.extend(rig.play(1000, &[]));
    assert!(steepest(&out) < 1.1 * sine_slope(VOICE, 55.0));
}

#[test]
fn the_pitch_follows_the_freq_lane_in_both_scales() {
    let steps = "(0,0)(.2,0,0)(.4,.5)(.6,1)";
    let semitones = instrument().with("freq0", "-12").with("freq1", "24").lane(Lane::Freq, steps);
    let ratios = instrument()
        .with("freq_scale", "ratio")
        .with("ratio0", "1")
        .with("ratio1", "4")
        .lane(Lane::Freq, steps);
    for (mut rig, pitches) in
        [(semitones, [220.0, hertz(75.0), 1760.0]), (ratios, [440.0, 1100.0, 1760.0])]
    {
        let out = rig.play(28_800, &[(0, on(69))]);
        out.chunks(9600).zip(pitches).for_each(|(step, pitch)| assert_pitch(step, pitch));
    }
}
