//! Typing that arrives faster than frames are drawn, as it does in a busy host.

use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use stickpoint_editor::KeyUse;
use stickpoint_sound::{Param, Product};

use crate::rig::{ADSR, Rig};

fn click(pos: Pos2) -> Vec<Event> {
    let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
    let stroke = |pressed| Event::PointerButton { pos, button, pressed, modifiers };
    vec![Event::PointerMoved(pos), stroke(true), stroke(false)]
}

/// Each character as a window sends it: its key, its text, and the key's release.
fn keys(text: &str) -> Vec<Event> {
    let strike = |character: char| {
        let (key, written) = match character {
            '\n' => (Key::Enter, None),
            '\t' => (Key::Tab, None),
            _ => (Key::from_name(&character.to_string()).unwrap(), Some(character.into())),
        };
        let modifiers = Modifiers::NONE;
        let stroke =
            |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        [Some(stroke(true)), written.map(Event::Text), Some(stroke(false))]
    };
    text.chars().flat_map(strike).flatten().collect()
}

fn send_in_frames(rig: &mut Rig, events: &[Event], per_frame: usize) {
    for frame in events.chunks(per_frame) {
        rig.harness.input_mut().events.extend_from_slice(frame);
        rig.harness.step();
    }
    rig.run();
}

#[test]
fn values_arrive_whole_however_the_keys_fall_into_frames() {
    for per_frame in [1, 2, 3, 5, 8, 100] {
        let mut rig = Rig::new(Product::Instrument);
        rig.press("More controls");
        let [glide, gain] = ["Type Glide", "Type Gain"].map(|name| rig.rect(name).center());
        // The first is left by a click elsewhere, the second by Enter.
        let events = [click(glide), keys("125ms"), click(gain), keys("3.5\n")].concat();
        send_in_frames(&mut rig, &events, per_frame);
        let values = [Param::Portamento, Param::Gain].map(|param| rig.value(param));
        assert_eq!(values, [125.0, 3.5], "{per_frame} a frame");
    }
}

#[test]
fn letters_meant_for_a_box_are_not_taken_as_commands() {
    for per_frame in [2, 7, 100] {
        let mut rig = Rig::with(ADSR);
        rig.click(rig.at(0.02, 1.0));
        rig.pause(0.7);
        // Alone, S would move the stick point here.
        send_in_frames(&mut rig, &keys("\n0.1s\t-6\n"), per_frame);
        rig.assert_amp("(0,0) (.1,.5012) (.5,.6) | (1,0)");
    }
}

#[test]
fn all_keys_are_ours_from_the_frame_of_the_click() {
    let mut rig = Rig::new(Product::Instrument);
    let place = rig.rect("Type Gain").center();
    rig.button(place, PointerButton::Primary, true);
    rig.button(place, PointerButton::Primary, false);
    assert_eq!(rig.harness.state().key_use(&rig.harness.ctx), KeyUse::All);
}
