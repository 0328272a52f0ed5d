//! What the mouse does reaches the project and the host, even a host that runs no more blocks.

use std::thread;
use std::time::{Duration, Instant};

use clap_host::Built::Effect;
use clap_host::{Audio, Event, Instance, Offer, ParamId, Player, Request, Setup, State};
use serde_json::{Value, json};

use crate::editors::show;
use crate::watch::{Turn, wait_until};

in_both_formats!(
    a_drawn_edit_marks_the_project_and_touches_no_parameter,
    a_host_that_cannot_be_marked_gets_a_gesture_instead,
    a_knob_turns_and_is_saved_while_no_blocks_come,
    a_preset_is_saved_whole_while_no_blocks_come,
    a_state_that_is_loaded_during_a_drag_stays,
);

/// The button for the next preset, from the top left corner.
const NEXT_PRESET: (i16, i16) = (524, 23);
/// The knob of `amp0`, from the bottom left corner.
const BOTTOM_KNOB: (i16, i16) = (46, -73);

/// An effect with its editor open, in a host that has run one block and then stalled.
struct Stalled<I: Instance> {
    player: Player<I>,
    size: (i16, i16),
    requests: Vec<Request>,
    /// The events of the editor's gestures, once the host has them.
    gestures: Vec<Event>,
    turn: Turn,
}

impl<I: Instance> Stalled<I> {
    fn open(offer: Offer) -> Self {
        let turn = Turn::take();
        let mut player = Effect.start_in::<I>(offer, &State::default(), Setup::default());
        player.processor.render(256, &[], None).unwrap();
        show(&mut player.plugin, &turn.desktop, 0);
        let (width, height) = player.plugin.editor_size().unwrap();
        let size = (width as i16, height as i16);
        Self { player, size, requests: Vec::new(), gestures: Vec::new(), turn }
    }

    fn saved(&mut self) -> State {
        self.player.plugin.save().unwrap()
    }

    /// Gives the editor some frames, and the main thread its turns.
    fn linger(&mut self) {
        let start = Instant::now();
        wait_until("time passed", || {
            self.player.plugin.idle();
            start.elapsed() > Duration::from_millis(300)
        });
        for request in self.player.plugin.take_requests() {
            match request {
                Request::Edit(event) => self.gestures.push(event),
                other => self.requests.push(other),
            }
        }
    }

    /// Runs a block after all.
    fn resume(&mut self) {
        self.player.processor.render(256, &[], None).unwrap();
        self.gestures.extend(self.player.processor.sent().map(|(_, event)| event));
        self.linger();
    }

    fn resume_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        wait_until("the host was told", || {
            self.resume();
            is_done(self)
        });
    }

    /// Clicks so many times, and waits until that has changed the envelopes.
    fn change_envelopes(&mut self, place: (i16, i16), clicks: usize) {
        let before = self.saved();
        self.turn.desktop.move_mouse(place);
        self.linger();
        for _ in 0..clicks {
            self.turn.desktop.press();
            self.turn.desktop.release();
        }
        wait_until("the envelopes changed", || self.saved().envelopes() != before.envelopes());
        self.linger();
    }

    fn add_point(&mut self) {
        self.change_envelopes((self.size.0 / 2, self.size.1 / 2), 2);
        self.resume_until(|host| {
            host.requests.contains(&Request::Dirty) || host.gestures.len() > 2
        });
    }

    /// Presses the mouse on the knob, and returns the place.
    fn grab_knob(&mut self) -> (i16, i16) {
        let place = (BOTTOM_KNOB.0, self.size.1 + BOTTOM_KNOB.1);
        self.turn.desktop.move_mouse(place);
        self.turn.desktop.press();
        place
    }

    fn turn_knob(&mut self) {
        let before = self.saved();
        let (x, y) = self.grab_knob();
        let mut heights = (y - 40..y).rev().step_by(10).cycle();
        wait_until("the knob turned", || {
            self.linger();
            self.turn.desktop.move_mouse((x, heights.next().unwrap()));
            self.saved().param("amp0") != before.param("amp0")
        });
        self.turn.desktop.release();
        self.linger();
    }
}

fn a_drawn_edit_marks_the_project_and_touches_no_parameter<I: Instance>() {
    let mut host = Stalled::<I>::open(Offer::Everything);
    host.add_point();
    assert_eq!(host.requests.iter().filter(|&&it| it == Request::Dirty).count(), 1);
    assert_eq!(host.gestures, []);
}

fn a_host_that_cannot_be_marked_gets_a_gesture_instead<I: Instance>() {
    let mut host = Stalled::<I>::open(Offer::Basics);
    host.add_point();
    let mark = ParamId::of("edit_mark");
    let gesture = [Event::GestureBegin(mark), Event::Value(mark, 1.0), Event::GestureEnd(mark)];
    assert_eq!(host.gestures, gesture);
}

fn a_knob_turns_and_is_saved_while_no_blocks_come<I: Instance>() {
    let mut host = Stalled::<I>::open(Offer::Everything);
    let id = ParamId::of("amp0");
    host.turn_knob();
    host.resume_until(|host| host.gestures.contains(&Event::GestureEnd(id)));
    let [Event::GestureBegin(begun), .., Event::Value(_, last), Event::GestureEnd(ended)] =
        host.gestures[..]
    else {
        panic!("the host got {:?}", host.gestures);
    };
    assert_eq!([begun, ended], [id; 2]);
    assert!((host.player.plugin.value(id).unwrap() - last).abs() < 1e-6);
}

fn a_preset_is_saved_whole_while_no_blocks_come<I: Instance>() {
    let mut host = Stalled::<I>::open(Offer::Everything);
    let params = |state: State| -> Value { state.0["params"].clone() };
    let default = params(host.saved());
    host.change_envelopes(NEXT_PRESET, 1);
    wait_until("the parameters changed", || params(host.saved()) != default);
    host.linger();
    let stalled = params(host.saved());
    host.resume_until(|host| host.requests.contains(&Request::Dirty));
    assert_eq!(params(host.saved()), stalled);
}

/// What the editor did just before must not reach the host from within the load, nor undo it later.
fn a_state_that_is_loaded_during_a_drag_stays<I: Instance>() {
    let mut host = Stalled::<I>::open(Offer::Everything);
    host.turn_knob();
    let turned = host.saved();
    // The main thread gets no turn here, so the host has yet to hear of this drag.
    let (x, y) = host.grab_knob();
    let mut heights = (y - 40..y).rev().step_by(10).cycle();
    wait_until("the knob turned again", || {
        host.turn.desktop.move_mouse((x, heights.next().unwrap()));
        host.saved().param("amp0") != turned.param("amp0")
    });
    host.turn.desktop.release();
    thread::sleep(Duration::from_millis(500));
    host.player.plugin.restore(&State::default().with("amp0", 2.0)).unwrap();
    host.linger();
    host.resume();
    assert_eq!(host.saved().param("amp0"), Some(&json!(2.0)));
}

#[test]
fn the_editor_goes_on_from_a_value_that_a_stalled_vst3_host_has_set() {
    let mut host = Stalled::<vst3_host::Plugin>::open(Offer::Everything);
    let id = ParamId::of("amp0");
    host.linger();
    host.player.plugin.turn(id, 0.5).unwrap();
    host.linger();
    host.turn_knob();
    // A drag upward from the default of 0 would begin far below.
    let Some(&Event::Value(_, first)) = host.gestures.get(1) else { panic!("{:?}", host.gestures) };
    assert!(first >= 0.5, "the drag began at {first}");
}
