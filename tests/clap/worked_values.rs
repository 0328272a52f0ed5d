//! The effect, fed 1.0, puts out the values that the segment formulas give.

use clap_host::{Built::Effect, Transport};
use serde_json::{Value, from_value};

use crate::support::*;

#[test]
fn the_effect_plays_the_worked_values_at_any_block_size() {
    let file: Value = serde_json::from_str(include_str!("../frozen/worked-values.json")).unwrap();
    for case in file["cases"].as_array().unwrap() {
        let params = case["params"].as_object().unwrap().iter();
        let state =
            params.fold(exact(case["amp"].clone()), |state, (id, to)| state.with(id, to.clone()));
        let mut events = vec![on(0, A4)];
        events.extend(case["note_off"].as_u64().map(|frame| off(frame as usize, A4)));

        for blocks in [vec![256], vec![1, 7, 255, 32]] {
            let mut player = Effect.start(&state);
            (player.blocks, player.transport) = (blocks, Some(Transport::playing(120.0, 0.0)));
            let gain = player.left(SECOND, &events);
            for (frame, value) in from_value::<Vec<(usize, f64)>>(case["values"].clone()).unwrap() {
                let error = (f64::from(gain[frame]) - value).abs();
                assert!(error <= 1e-5, "{}: sample {frame} is off by {error}", case["name"]);
            }
        }
    }
}
