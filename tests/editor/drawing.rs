//! What the mouse draws is heard, saved, and announced to the host.

use clap_host::{Built, Event, ParamId, State};
use serde_json::{Value, json};

use crate::desktop::Desktop;
use crate::session::{Session, sound_of};

impl Session<'_> {
    fn middle(&mut self) -> (i16, i16) {
        let (width, height) = self.player.plugin.editor_size().unwrap();
        (width as i16 / 2, height as i16 / 2)
    }

    fn double_click_middle(&mut self) {
        self.desktop.move_mouse(self.middle());
        self.linger();
        for _ in 0..2 {
            self.desktop.press();
            self.desktop.release();
        }
    }

    fn add_point(&mut self) -> Value {
        let before = self.amp_points();
        self.double_click_middle();
        self.wait_until("a point was added", |it| it.amp_points().len() == before.len() + 1);
        let is_new = |point: &Value| before.iter().all(|old| old["x"] != point["x"]);
        self.amp_points().into_iter().find(is_new).unwrap()
    }

    /// Expects exactly one gesture, which is what makes a host ask to save the project.
    fn expect_dirty_mark(&mut self) {
        let mark = ParamId::of("edit_mark");
        self.wait_until("the host was told", |it| it.sent.contains(&Event::GestureEnd(mark)));
        self.linger();
        let sent = std::mem::take(&mut self.sent);
        let [Event::GestureBegin(begun), Event::Value(changed, _), Event::GestureEnd(_)] = sent[..]
        else {
            panic!("the host got {sent:?}");
        };
        assert_eq!([begun, changed], [mark; 2]);
    }
}

#[test]
fn a_double_click_adds_a_point_that_is_heard_and_saved() {
    let desktop = Desktop::take_turn();
    for built in Built::BOTH {
        let mut session = Session::open(&desktop, built, &State::default());
        session.add_point();
        session.expect_dirty_mark();

        let drawn = sound_of(&mut session.player);
        let default = sound_of(&mut built.start(&State::default()));
        assert!(drawn.iter().zip(default).any(|(a, b)| (a - b).abs() > 0.005), "{built:?}");
        assert!(drawn == sound_of(&mut built.start(&session.saved())), "{built:?}");
    }
}

#[test]
fn the_audio_passes_through_a_dragged_point() {
    let desktop = Desktop::take_turn();
    let flat = json!({"points": [{"x": 0, "y": 1}, {"x": 1, "y": 1, "bend": 0}]});
    let state = State::default().with_envelopes(json!({"format": 1, "amp": flat}));
    let mut session = Session::open(&desktop, Built::Effect, &state);
    let added = session.add_point();
    session.expect_dirty_mark();

    let (x, y) = session.middle();
    desktop.press();
    for down in [20, 60] {
        session.linger();
        desktop.move_mouse((x, y + down));
    }
    session.linger();
    desktop.release();
    session.expect_dirty_mark();

    let point = &session.amp_points()[1];
    let [x, y] = ["x", "y"].map(|key| point[key].as_f64().unwrap());
    assert!(y < added["y"].as_f64().unwrap() - 0.05, "{added} became {point}");
    // A smoothing of 1 stops 48 dB short of its point.
    let gain = sound_of(&mut session.player)[(x * 48_000.0) as usize - 1];
    assert!((f64::from(gain) - y).abs() < 0.005, "the gain at {point} is {gain}");
}

#[test]
fn drawing_replaces_envelopes_that_could_not_be_read() {
    let desktop = Desktop::take_turn();
    let newer = State::default().with_envelopes(r#"{"format": 2}"#);
    let mut session = Session::open(&desktop, Built::Effect, &newer);
    session.linger();
    assert_eq!(session.saved().envelopes(), newer.envelopes());

    session.double_click_middle();
    session.wait_until("the drawing was saved", |it| !it.amp_points().is_empty());
}

#[test]
fn the_space_bar_still_reaches_the_host_after_drawing() {
    const SPACE: u8 = 65;
    let desktop = Desktop::take_turn();
    let mut session = Session::open(&desktop, Built::Effect, &State::default());
    session.add_point();
    desktop.tap_key(SPACE);
    session.wait_until("the host got the key", |_| desktop.host_keys() == [SPACE]);
}
