//! Lanes for other gear, and MIDI thru.

use clap_host::Built::{self, Effect};
use clap_host::{Event, Note, State};
use serde_json::json;

use crate::support::*;

fn with_filter_ramp() -> State {
    exact(json!(null)).with_envelopes(json!({"format": 1, "filter": ramp(0.5)}))
}

#[test]
fn a_lane_goes_out_as_its_controller_no_faster_than_the_rate() {
    let state =
        with_filter_ramp().with("filter_cc", 74).with("cc_channel", 3).with("cc_rate", 100.0);
    for built in Built::BOTH {
        let sent = built.start(&state).record(SECOND, &[on(0, A4)]).events;
        assert!((45..=53).contains(&sent.len()), "{built:?} sent {}", sent.len());
        assert!(sent.windows(2).all(|pair| pair[1].0 - pair[0].0 >= 480), "{sent:?}");
        for &(frame, event) in &sent {
            let Event::Midi([0xb2, 74, value]) = event else { panic!("{event:?}") };
            assert_near(value, 127.0 * (frame as f64 / BEAT as f64).min(1.0), 1.0);
        }
        assert_eq!(sent.last().unwrap().1, Event::Midi([0xb2, 74, 127]));
    }
}

#[test]
fn the_effect_puts_out_a_lane_as_a_control_signal() {
    let mut player = Effect.start(&with_filter_ramp().with("output", "filter"));
    let take = player.play(BEAT, &[on(0, A4)], |_, channel, frame| noise(channel, frame)).unwrap();
    for channel in &take.channels {
        assert_follows(channel, 1e-5, |t| t / BEAT as f64);
    }
}

#[test]
fn midi_passes_through_only_when_asked() {
    let note = Note { channel: 4, key: 50, id: 3 };
    let events = [
        (10, Event::NoteOn(note, 0.5)),
        (300, Event::Midi([0xb4, 1, 99])),
        (301, Event::Midi([0xe4, 0x11, 0x22])),
        (302, Event::Midi([0xc4, 5, 0])),
        off(700, note),
    ];
    for built in Built::BOTH {
        for (is_on, expected) in [(false, &[][..]), (true, &events)] {
            let state = State::default().with("midi_thru", is_on);
            assert_eq!(built.start(&state).record(1000, &events).events, expected, "{built:?}");
        }
    }
}
