//! The instrument's measured pitch follows its freq lane.

use clap_host::{Built::Instrument, State};
use serde_json::json;

use crate::support::*;

/// Checks every run of four cycles against `hertz`, a function of seconds.
pub fn assert_pitch_follows(sound: &[f32], hertz: impl Fn(f64) -> f64) {
    let times =
        Vec::from_iter(crossings(sound).iter().map(|frames| (frames + 1.0) / SECOND as f64));
    assert!(times.len() > 100, "only {} cycles", times.len());
    for run in times.windows(5) {
        let span = run[4] - run[0];
        let mean = (0..32).map(|n| hertz(run[0] + span * (f64::from(n) + 0.5) / 32.0) / 32.0);
        let cents = 1200.0 * (4.0 / span / mean.sum::<f64>()).log2();
        assert!(cents.abs() < 2.0, "{cents} cents off at {} s", run[0]);
    }
}

fn sine_with(freq: serde_json::Value) -> State {
    organ().with_envelopes(json!({"format": 1, "amp": null, "freq": freq}))
}

#[test]
fn in_semitones() {
    let state = sine_with(ramp(1.0)).with("freq0", -12.0).with("freq1", 19.0);
    let sound = Instrument.start(&state).left(SECOND, &[on(0, A4)]);
    assert_pitch_follows(&sound, |t| 440.0 * ((31.0 * t - 12.0) / 12.0).exp2());
}

#[test]
fn in_ratios_along_a_smoothing_segment() {
    let state = sine_with(json!({"points": [{"x": 0, "y": 1}, {"x": 1, "y": 0}]}));
    let state = state.with("freq_scale", "ratio").with("ratio0", 0.5).with("ratio1", 3.0);
    let sound = Instrument.start(&state).left(SECOND, &[on(0, A4)]);
    assert_pitch_follows(&sound, |t| 440.0 * (0.5 + 2.5 * 10_f64.powf(-48.0 / 20.0 * t)));
}
