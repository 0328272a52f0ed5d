//! Opening and closing the editor is harmless.

use std::thread;
use std::time::Duration;

use clap_host::{Built, ProcessStatus, State};

use crate::desktop::Desktop;
use crate::session::{Session, sound_of, wait_until};

#[test]
fn an_open_editor_changes_nothing_and_writes_no_automation_back() {
    let desktop = Desktop::take_turn();
    let state = State::default().with_envelopes(include_str!("../frozen/three-lanes.json"));
    for built in Built::BOTH {
        let mut unopened = built.start(&state);
        let automation = [(0, unopened.plugin.set("amp_attack", "1.7").unwrap())];
        unopened.play(1, &automation, |_, _, _| 1.0).unwrap();
        let expected = unopened.plugin.save().unwrap();

        let mut session = Session::open(&desktop, built, &state);
        session.play(&automation);
        session.linger();
        assert_eq!(session.sent, []);
        assert_eq!(session.saved().0["params"], expected.0["params"]);
        assert_eq!(session.saved().envelopes(), expected.envelopes());
        assert!(sound_of(&mut session.player) == sound_of(&mut unopened), "{built:?}");
    }
}

#[test]
fn an_editor_draws_once_it_has_its_parent_even_after_automation() {
    let desktop = Desktop::take_turn();
    let mut player = Built::Effect.start(&State::default());
    let window = desktop.window(0, player.plugin.editor_size().unwrap());
    player.plugin.create_editor(None).unwrap();
    for gain in -20..0 {
        let automation = player.plugin.set("gain", &gain.to_string()).unwrap();
        player.play(256, &[(0, automation)], |_, _, _| 1.0).unwrap();
        thread::sleep(Duration::from_millis(10));
    }
    // Not every host asks to show it.
    player.plugin.set_editor_parent(window).unwrap();
    wait_until("the editor shows", || desktop.is_painted(window));
    player.plugin.close_editor().unwrap();
}

#[test]
fn the_size_is_saved_with_the_project() {
    let desktop = Desktop::take_turn();
    let mut session = Session::open(&desktop, Built::Instrument, &State::default());
    let (width, height) = session.player.plugin.editor_size().unwrap();
    let larger = (width + 120, height + 80);
    session.player.plugin.resize_editor(larger).unwrap();
    session.wait_until("the size was saved", |it| {
        Built::Instrument.start(&it.saved()).plugin.editor_size().unwrap() == larger
    });
}

#[test]
fn an_editor_wakes_a_sleeping_plugin_and_keeps_it_awake() {
    let desktop = Desktop::take_turn();
    for built in Built::BOTH {
        let mut player = built.start(&State::default());
        let block =
            |player: &mut clap_host::Player| player.play(256, &[], |_, _, _| 0.0).unwrap().status;
        assert_ne!(block(&mut player), ProcessStatus::Continue);
        assert!(!player.plugin.take_wake_request());
        let window = desktop.window(0, player.plugin.editor_size().unwrap());
        player.plugin.open_editor(window).unwrap();
        // The host brings a block only when it is asked to.
        wait_until("the plugin stays awake", || {
            player.plugin.take_wake_request() && block(&mut player) == ProcessStatus::Continue
        });
        player.plugin.close_editor().unwrap();
    }
}
