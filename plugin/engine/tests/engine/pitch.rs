//! The effect's freq lane.

use crate::rig::*;

fn shifted(input: f64, semitones: f64, mode: &str) -> Vec<f32> {
    let rig =
        effect("").fed(sine(input)).with("freq1", &semitones.to_string()).with("pitch_mode", mode);
    rig.lane(Lane::Freq, "(0,1)|").play(9600 + 32_768, &[(0, on(60))]).split_off(9600)
}

#[test]
fn a_tone_stays_clean_over_two_octaves_each_way() {
    let mut worst = f64::MIN;
    for mode in ["tape", "shift"] {
        for semitones in [-24.0, -12.0, -5.0, 0.3, 7.0, 12.0, 24.0] {
            for input in [55.0, 443.0, 3111.0] {
                let (out, expected) =
                    (shifted(input, semitones, mode), input * (semitones / 12.0_f64).exp2());
                assert_pitch(&out, expected);
                assert_within(decibels(amplitude(&out, expected)), 0.0, 0.1);
                let other = decibels(loudest_other(&out, 24_000.0, |line| line - expected));
                assert!(other < -68.0, "{input} Hz by {semitones} in {mode}: {other} dB");
                worst = worst.max(other);
            }
        }
    }
    println!("the loudest other line: {worst:.1} dB");
}

#[test]
fn shift_finds_where_the_notes_of_a_triad_come_round_together() {
    let mut others = Vec::new();
    for keys in [[57.0, 61.0, 64.0], [57.0, 60.0, 64.0], [48.0, 52.0, 55.0], [52.0, 59.0, 64.0]] {
        for semitones in [-12.0, -5.0, 7.0, 12.0] {
            let notes = keys.map(|key| sine(hertz(key)));
            let rig = effect("").fed(Box::new(move |at| notes.iter().map(|note| note(at)).sum()));
            let rig = rig.with("freq1", &semitones.to_string()).with("pitch_mode", "shift");
            let out = rig.lane(Lane::Freq, "(0,1)|").play(9600 + 32_768, &[(0, on(60))]);
            let distance = |line: f64| {
                keys.map(|key| (line - hertz(key + semitones)).abs())
                    .into_iter()
                    .fold(f64::MAX, f64::min)
            };
            others.push(decibels(loudest_other(&out[9600..], 24_000.0, distance)));
        }
    }
    others.sort_by(f64::total_cmp);
    println!(
        "the loudest other line: {:.0} to {:.0} dB, median {:.0}",
        others[0], others[15], others[8]
    );
    assert!(others[15] < -21.0 && others[8] < -29.0);
}

#[test]
fn what_would_pass_half_the_sample_rate_is_removed() {
    assert!(decibels(peak(&shifted(18_000.0, 12.0, "shift"))) < -60.0);
}

#[test]
fn at_normal_pitch_the_input_is_untouched_before_and_after_a_bend() {
    let input: Vec<f32> = (0..24_000).map(sine(220.0)).collect();
    for bend in [0, 1] {
        let lane = format!("(0,.5)(.1,{bend},bend:0)(.2,.5)");
        let out =
            effect("").fed(sine(220.0)).lane(Lane::Freq, &lane).play(24_000, &[(4800, on(60))]);
        assert_eq!((&out[..4800], &out[16_000..]), (&input[..4800], &input[16_000..]));
        assert!(steepest(&out) < 1.1 * sine_slope(1.0, 440.0));
    }
}

#[test]
fn a_tape_stop_dives_to_silence_and_the_next_starts_from_the_present() {
    // The input steps from 1 kHz to 2 kHz, which the slowing tape never gets to.
    let input = Box::new(|at| sine(if at < 36_000 { 1000.0 } else { 2000.0 })(at));
    let rig = effect("").fed(input).with("freq_scale", "ratio").with("retrigger", "restart");
    let out = rig
        .lane(Lane::Freq, "(0,1)(1,0,bend:0)|")
        .play(84_000, &[(4800, on(60)), (57_600, on(60))]);
    assert_within(frequency(&out[40_300..41_300]), 250.0, 3.0);
    assert_eq!(peak(&out[53_000..57_600]), 0.0);
    assert_within(frequency(&out[81_100..82_100]), 1000.0, 3.0);
    assert!(steepest(&out) < 1.1 * sine_slope(1.0, 2000.0));
}

#[test]
fn shift_stays_in_time() {
    let input = Box::new(|at| if at < 48_000 { sine(440.0)(at) } else { 0.0 });
    let out = effect("")
        .fed(input)
        .with("pitch_mode", "shift")
        .lane(Lane::Freq, "(0,0)|")
        .play(60_000, &[(0, on(60))]);
    assert!(peak(&out[47_000..48_000]) > 0.99);
    assert_eq!(peak(&out[48_000 + 3600..]), 0.0);
}
