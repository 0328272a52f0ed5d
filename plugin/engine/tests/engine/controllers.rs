//! Lanes sent to other gear.

use crate::rig::*;

#[test]
fn a_lane_goes_out_on_its_controller_and_channel_at_the_chosen_rate() {
    for rig in [instrument(), effect("")] {
        let rig = rig.lane(Lane::Filter, "(0,0)(1,1,bend:0)|").with("filter_cc", "74");
        let mut rig = rig.with("cc_channel", "5").with("cc_rate", "50");
        rig.play(96_000, &[(0, on(60))]);
        let expected = (0..=50).map(|look| {
            let y = ((look * 960 + 1) as f64 / RATE).min(1.0);
            (
                look * 960,
                Output::Controller { channel: 4, number: 74, value: (127.0 * y).round() as u8 },
            )
        });
        // Once the lane is still, nothing more is sent.
        assert_eq!(rig.outputs, expected.collect::<Vec<_>>());
    }
}

#[test]
fn a_control_signal_is_the_lanes_y_whatever_the_input_and_the_depths() {
    let rig =
        effect("").fed(sine(440.0)).with("output", "freq").with("gain", "-12").with("freq1", "3");
    let out = rig.lane(Lane::Freq, "(0,-1)(.1,1,bend:0)").play(4800, &[(0, on(60))]);
    (0..4800).for_each(|at| assert_within(out[at], (at + 1) as f64 / 2400.0 - 1.0, 1e-6));
}
