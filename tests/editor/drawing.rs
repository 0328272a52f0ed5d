//! What the mouse draws is heard, saved, and announced to the host.

use clap_host::{Built, Event, Offer, ParamId, Request, Setup, State};
use serde_json::Value;

use crate::desktop::Desktop;
use crate::session::{Session, sound_of};

impl Session<'_> {
    fn middle(&mut self) -> (i16, i16) {
        let (width, height) = self.player.plugin.editor_size().unwrap();
        (width as i16 / 2, height as i16 / 2)
    }

    fn double_click_middle(&mut self) {
        // A window that has opened under the mouse learns of it only when it moves.
        self.desktop.move_mouse((1, 1));
        self.desktop.move_mouse(self.middle());
        self.linger();
        for _ in 0..2 {
            self.desktop.press();
            self.desktop.release();
        }
    }

    pub fn add_point(&mut self) -> Value {
        let before = self.amp_points();
        self.double_click_middle();
        self.wait_for_points(before.len() + 1);
        let is_new = |point: &Value| before.iter().all(|old| old["x"] != point["x"]);
        self.amp_points().into_iter().find(is_new).unwrap()
    }

    /// That is what makes a host ask to save the project. It takes no parameter to say so.
    fn expect_dirty_mark(&mut self) {
        let is_told = |it: &mut Self| it.player.plugin.take_requests().contains(&Request::Dirty);
        self.wait_until("the host was told", is_told);
        self.linger();
        assert_eq!(self.sent, []);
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
    let mut session = Session::open_flat(&desktop);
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
    let newer = State::default().with_envelopes(r#"{"format": 99}"#);
    let mut session = Session::open(&desktop, Built::Effect, &newer);
    session.linger();
    assert_eq!(session.saved().envelopes(), newer.envelopes());

    session.double_click_middle();
    session.wait_until("the drawing was saved", |it| !it.amp_points().is_empty());
}

#[test]
fn a_host_that_cannot_be_told_of_a_change_gets_one_gesture() {
    let desktop = Desktop::take_turn();
    let player = Built::Effect.start_in(Offer::Basics, &State::default(), Setup::default());
    let mut session = Session::show(&desktop, player);
    session.add_point();

    let mark = ParamId::of("edit_mark");
    session.wait_until("the host was told", |it| it.sent.contains(&Event::GestureEnd(mark)));
    session.linger();
    let [Event::GestureBegin(begun), Event::Value(changed, _), _] = session.sent[..] else {
        panic!("the host got {:?}", session.sent);
    };
    assert_eq!([begun, changed], [mark; 2]);
}
