//! An export sounds like playback, and like the export before it.

use clap_host::Built::{self, Effect, Instrument};
use clap_host::{Note, Setup, State, Transport};

use crate::support::*;

/// All three lanes under an accelerando.
pub fn busy() -> State {
    let state = State::default().with_envelopes(include_str!("../frozen/three-lanes.json"));
    state.with("time_unit", "beats").with("accel_end", 3.0).with("filter_resonance", 0.5)
}

fn projects() -> [(Built, State); 5] {
    [
        (Instrument, busy()),
        (Instrument, busy().with("wave", "noise")),
        (Instrument, busy().with("voice_mode", "legato").with("portamento", 80.0)),
        (Effect, busy().with("pitch_mode", "shift")),
        (Effect, busy().with("trigger", "transport").with("trigger_feel", "triplet")),
    ]
}

fn render(built: Built, state: &State, blocks: &[usize]) -> Vec<f32> {
    let mut player = built.start_with(state, Setup { block: 8192, ..Setup::default() });
    (player.blocks, player.transport) = (blocks.to_vec(), Some(Transport::playing(133.0, 0.0)));
    let mut events = vec![
        (7001, player.plugin.set("filter1", "3 kHz").unwrap()),
        (19_003, player.plugin.set("amp1", "0.6").unwrap()),
        (23_456, player.plugin.set("accel_end", "5").unwrap()),
    ];
    for (n, key) in [48, 64, 55, 71].into_iter().enumerate() {
        events.extend([on(11 + 5003 * n, Note::key(key)), off(21_000 + 4001 * n, Note::key(key))]);
    }
    let tone = |_, channel: usize, frame: usize| (frame as f32 / (20 + 7 * channel) as f32).sin();
    player.play(SECOND, &events, tone).unwrap().channels.concat()
}

#[test]
fn a_project_renders_bit_identically_twice() {
    for (built, state) in projects() {
        let first = render(built, &state, &[256]);
        assert!(peak(&first) > 0.05);
        assert!(first == render(built, &state, &[256]), "{built:?} {}", state.0["params"]);
    }
}

#[test]
fn block_sizes_change_less_than_80_decibels() {
    for (built, state) in projects() {
        let usual = render(built, &state, &[256]);
        for blocks in [&[1][..], &[8192], &[33, 500, 7, 2048]] {
            let other = render(built, &state, blocks);
            let error = peak(&Vec::from_iter(usual.iter().zip(other).map(|(a, b)| a - b)));
            assert!(error < 1e-4, "{built:?} {}, {blocks:?}: {error}", state.0["params"]);
        }
    }
}
