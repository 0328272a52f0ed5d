//! States, through streams that are slow or damaged.

use clap_host::{Built, Instance, Offer, Plugin};

use crate::support::*;

in_both_formats!(a_state_survives_any_stream, a_damaged_state_is_refused_and_changes_nothing);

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
