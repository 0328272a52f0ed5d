//! A host's tempo that changes within its blocks.

use crate::rig::*;

/// From 60 to 180 bpm in two seconds, which are four beats.
const STEP: f64 = 60.0 / RATE;

fn beats_at(sample: usize) -> f64 {
    let seconds = sample as f64 / RATE;
    seconds + seconds * seconds / 2.0
}

fn ramping(rig: Rig, block: usize) -> Rig {
    let host =
        |at| Transport { tempo_step: STEP, ..playing(60.0 + STEP * at as f64, beats_at(at)) };
    Rig { block, ..rig.with("time_unit", "beats").hosted(host) }
}

#[test]
fn an_envelope_in_beats_follows_the_ramp_at_any_block_size() {
    const LINE: &str = "(0,0)(4,1,bend:0)|(5,0)";
    let play = |rig, block| ramping(rig, block).play(96_000, &[(0, on(69))]);
    let gain = play(effect(LINE), 8192);
    for at in (0..96_000).step_by(97) {
        assert_within(gain[at], beats_at(at + 1) / 4.0, 1e-6);
    }
    assert!(difference(&gain, &play(effect(LINE), 37)) < 1e-6);

    let plain = instrument().play(96_000, &[(0, on(69))]);
    let expected: Vec<f32> = plain.iter().zip(&gain).map(|(wave, gain)| wave * gain).collect();
    for block in [8192, 37] {
        assert!(difference(&play(instrument().lane(Lane::Amp, LINE), block), &expected) < 1e-5);
    }
}

#[test]
fn the_transport_triggers_on_the_beats_of_the_ramp() {
    let expected = [0.0, 1.0, 2.0, 3.0]
        .map(|beat: f64| (((1.0 + 2.0 * beat).sqrt() - 1.0) * RATE).ceil() as usize);
    for block in [8192, 37] {
        let mut rig = ramping(effect(TICK).with("trigger", "transport"), block);
        assert_eq!(rises(&rig.play(95_000, &[])), expected);
    }
}
