use std::f64::consts::PI;

use crate::rig::*;

/// The analogue second-order responses, under the bilinear transform.
fn response(kind: &str, hertz: f64, cutoff: f64, q: f64) -> f64 {
    let ratio = (PI * hertz / RATE).tan() / (PI * cutoff / RATE).tan();
    let above = match kind {
        "lowpass" => 1.0,
        "bandpass" => ratio / q,
        _ => ratio * ratio,
    };
    above / (1.0 - ratio * ratio).hypot(ratio / q)
}

#[test]
fn both_plugins_have_the_textbook_responses() {
    for kind in ["lowpass", "bandpass", "highpass"] {
        for (resonance, q) in [("0", 0.5_f64.sqrt()), ("100", 12.0)] {
            for key in [57, 81, 105] {
                let pitch = hertz(key.into());
                for (rig, level) in [(instrument(), VOICE), (effect("").fed(sine(pitch)), 1.0)] {
                    // Half-way between 220 and 3520 Hz in pitch.
                    let rig = rig
                        .with("filter0", "220")
                        .with("filter1", "3520")
                        .lane(Lane::Filter, "(0,.5)");
                    let out = rig
                        .with("filter_type", kind)
                        .with("filter_resonance", resonance)
                        .play(14_400, &[(0, on(key))]);
                    assert_within(
                        decibels(amplitude(&out[4800..], pitch) / level),
                        decibels(response(kind, pitch, 880.0, q)),
                        0.02,
                    );
                }
            }
        }
    }
}

#[test]
fn with_full_tracking_every_voice_has_its_own_cutoff() {
    let keys: Vec<u8> = (50..110).step_by(3).collect();
    let mut rig = instrument()
        .with("filter0", "261.6256")
        .with("filter_tracking", "100")
        .lane(Lane::Filter, "(0,0)");
    let out = rig.play(32_768, &keys.iter().map(|&key| (0, on(key))).collect::<Vec<_>>());
    keys.iter().for_each(|&key| {
        assert_within(amplitude(&out, hertz(key.into())) / VOICE, 0.5_f64.sqrt(), 0.002)
    });
}

#[test]
fn a_voice_is_filtered_alike_however_many_come_and_go_beside_it() {
    let play = |keys: &[u8]| {
        let note = |&key: &u8| {
            let start = 301 * usize::from(key - 48);
            [(start, on(key)), (start + 6000, off(key))]
        };
        let mut events: Vec<_> = keys.iter().flat_map(note).collect();
        events.sort_by_key(|&(at, _)| at);
        let rig = instrument().with("wave", "square").with("filter_resonance", "60");
        rig.lane(Lane::Filter, "(0,1)(.1,.3,bend:-2)").play(14_000, &events)
    };
    let keys: Vec<u8> = (48..68).collect();
    let add = |sum: Vec<f32>, note: Vec<f32>| sum.iter().zip(note).map(|(a, b)| a + b).collect();
    let sum = keys.iter().map(|&key| play(&[key])).reduce(add).unwrap();
    assert!(peak(&sum) > 1.0);
    assert_within(difference(&play(&keys), &sum), 0.0, 1e-4);
}

#[test]
fn it_is_stable_when_the_cutoff_jumps_end_to_end_every_few_samples() {
    for samples in [1.0, 2.0, 7.0, 50.0] {
        for kind in ["lowpass", "bandpass", "highpass"] {
            let step = samples / RATE;
            let rig = instrument()
                .with("wave", "square")
                .with("filter_type", kind)
                .with("filter_resonance", "100")
                .with("filter0", "20");
            let out = rig
                .lane(Lane::Filter, &format!("(0,0)|:({step},1,0)({},0)|", 2.0 * step))
                .play(96_000, &[(0, on(57))]);
            // A resonance of 12 on the square's fundamental is the most that a still filter gives.
            assert!(peak(&out) < VOICE * 12.0 * 4.0 / PI, "{kind}, {samples}: {}", peak(&out));
            assert!(peak(&out[48_000..]) < 1.1 * peak(&out[..48_000]));
        }
    }
}

#[test]
fn an_open_filter_leaves_the_effects_input_untouched() {
    for (kind, lane) in [("lowpass", "(0,1)"), ("highpass", "(0,0)")] {
        let mut rig = effect("")
            .fed(sine(9000.0))
            .with("filter0", "20")
            .with("filter_type", kind)
            .lane(Lane::Filter, lane);
        assert_eq!(rig.play(1000, &[]), (0..1000).map(sine(9000.0)).collect::<Vec<f32>>());
    }
}

#[test]
fn switching_the_lane_or_the_type_does_not_click() {
    let mut rig = effect("").fed(sine(100.0)).with("filter_type", "highpass");
    let mut out = rig.play(1100, &[]);
    rig.draw(Lane::Filter, "(0,.5)");
    out.extend(rig.play(1200, &[]));
    rig.set("filter_type", "lowpass");
    out.extend(rig.play(1200, &[]));
    rig.draw(Lane::Filter, "");
    out.extend(rig.play(1200, &[]));
    assert!(steepest(&out) < 1.3 * sine_slope(1.0, 100.0));
}
