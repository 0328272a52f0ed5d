//! A playing instance with a host window for its editor.

use std::time::{Duration, Instant};

use clap_host::{Built, Event, Note, Player, State};
use serde_json::{Value, json};

use crate::desktop::Desktop;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

pub fn wait_until(what: &str, mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() {
        assert!(start.elapsed() < PATIENCE, "timed out before {what}");
        Desktop::serve_windows();
        std::thread::sleep(Duration::from_millis(5));
    }
}

pub struct Session<'a> {
    pub player: Player,
    /// All that the plugin has sent to the host.
    pub sent: Vec<Event>,
    pub desktop: &'a Desktop,
    pub window: u32,
}

impl<'a> Session<'a> {
    /// Returns once the editor is on the screen.
    pub fn open(desktop: &'a Desktop, built: Built, state: &State) -> Self {
        Self::show(desktop, built.start(state))
    }

    pub fn show(desktop: &'a Desktop, mut player: Player) -> Self {
        let window = desktop.window(0, player.plugin.editor_size().unwrap());
        player.plugin.open_editor(window).unwrap();
        let mut session = Self { player, sent: Vec::new(), desktop, window };
        session.wait_until("the editor shows", |_| desktop.is_painted(window));
        session
    }

    /// The effect, with a line of two points and one second.
    pub fn open_flat(desktop: &'a Desktop) -> Self {
        let flat = json!({"points": [{"x": 0, "y": 1}, {"x": 1, "y": 1, "bend": 0}]});
        let state = State::default().with_envelopes(json!({"format": 1, "amp": flat}));
        Self::open(desktop, Built::Effect, &state)
    }

    pub fn wait_for_points(&mut self, count: usize) {
        self.wait_until(&format!("{count} points"), |it| it.amp_points().len() == count);
    }

    /// Plays on, as a host would, until `is_done`.
    pub fn wait_until(&mut self, what: &str, mut is_done: impl FnMut(&mut Self) -> bool) {
        wait_until(what, || {
            self.play(&[]);
            is_done(self)
        });
    }

    /// Gives the editor some frames in which to do what it should not, or to see the mouse.
    pub fn linger(&mut self) {
        let start = Instant::now();
        self.wait_until("time passed", |_| start.elapsed() > Duration::from_millis(400));
    }

    pub fn play(&mut self, events: &[(usize, Event)]) {
        let take = self.player.play(256, events, |_, _, _| 1.0).unwrap();
        self.sent.extend(take.events.into_iter().map(|(_, event)| event));
    }

    pub fn saved(&mut self) -> State {
        self.player.plugin.save().unwrap()
    }

    pub fn amp_points(&mut self) -> Vec<Value> {
        let document: Value = serde_json::from_str(self.saved().envelopes().unwrap()).unwrap();
        document["amp"]["points"].as_array().cloned().unwrap_or_default()
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        self.player.plugin.close_editor().unwrap();
    }
}

/// A note of 0.6 s and its release, from silence, with 1.0 at the inputs.
pub fn sound_of(player: &mut Player) -> Vec<f32> {
    player.processor.reset();
    let note = [(0, Event::NoteOn(Note::key(69), 1.0)), (28_800, Event::NoteOff(Note::key(69)))];
    player.play(72_000, &note, |_, _, _| 1.0).unwrap().channels.swap_remove(0)
}
