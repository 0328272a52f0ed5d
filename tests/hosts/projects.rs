//! States, through streams that are slow or damaged.

use clap_host::{Built, Instance, Note, Offer, Plugin, Setup, State, Transport};
use serde_json::json;

use crate::start;
use crate::support::*;

in_both_formats!(
    a_state_survives_any_stream,
    a_damaged_state_is_refused_and_changes_nothing,
    a_slot_that_a_key_chose_while_stopped_is_saved
);

fn a_state_survives_any_stream<I: Instance>() {
    for built in Built::BOTH {
        let mut clap: Plugin = built.load();
        clap.restore(&blip().with("gain", -6.0)).unwrap();
        let state = clap.save().unwrap();
        for offer in Offer::ALL {
            let mut plugin: I = built.load_in(offer);
            plugin.restore(&state).unwrap();
            assert_eq!(plugin.save().unwrap(), state, "{offer:?}");
        }
    }
}

fn a_damaged_state_is_refused_and_changes_nothing<I: Instance>() {
    let whole = blip().0.to_string().into_bytes();
    let with_length = |length: u64, json: &[u8]| [&length.to_le_bytes(), json].concat();
    let nested = "[".repeat(100_000).into_bytes();
    let cut = (0..whole.len()).step_by(13).map(|len| &whole[..len]);
    let texts = Vec::from_iter(cut.chain([&nested[..], b"null", b"{}", b"\xff\xfe"]));
    for offer in [Offer::Everything, Offer::Nothing] {
        let mut plugin: I = Built::Effect.load_in(offer);
        let before = plugin.save().unwrap();
        for &text in &texts {
            assert!(plugin.restore_bytes(text).is_err());
            for length in [text.len() as u64, 1 << 27, u64::MAX] {
                assert!(plugin.restore_bytes(&with_length(length, text)).is_err());
            }
        }
        assert_eq!(plugin.save().unwrap(), before);
    }
}

fn a_slot_that_a_key_chose_while_stopped_is_saved<I: Instance>() {
    let level = |y: f64| json!({"amp": {"points": [{"x": 0, "y": y}]}});
    let slots = json!({"format": 2, "amp": level(1.0)["amp"], "slots": {"3": level(0.25)}});
    let state = State::default().with_envelopes(slots).with("slot_keys", "select");
    for (is_playing, gain) in [(false, 0.25), (true, 1.0)] {
        let mut player = start::<I>(Built::Effect, &state);
        player.transport = Some(Transport { is_playing, ..Transport::playing(120.0, 0.0) });
        assert_near(player.left(2000, &[on(0, Note::key(38))])[1999], 0.25, 1e-6);
        let reopened = start::<I>(Built::Effect, &player.plugin.save().unwrap());
        for mut player in [reopened, player.reactivate(Setup::default()).unwrap()] {
            assert_follows(&player.left(100, &[]), 1e-6, |_| gain);
        }
    }
}
