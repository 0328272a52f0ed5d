//! A double-click on a button does what one click does.

use egui::{Event, Key, Modifiers};
use stickpoint_editor::Geometry;
use stickpoint_sound::Product;

use crate::rig::Rig;

#[test]
fn the_second_click_presses_nothing_that_the_first_brought_up() {
    use Product::*;
    let ways: [(Product, &[&str]); 11] = [
        (Effect, &["Accelerando tab", "Build up"]),
        (Effect, &["Accelerando tab", "Build up", "Build up"]),
        (Effect, &["Accelerando tab", "Tape stop"]),
        (Effect, &["Accelerando tab", "Slow it down"]),
        (Effect, &["Use the transport"]),
        (Effect, &["Dismiss"]),
        (Instrument, &["Accelerando tab", "Build up"]),
        (Instrument, &["Accelerando tab", "Speed up what is drawn"]),
        (Instrument, &["Freq lane", "Sine 1/4"]),
        (Instrument, &["Shapes", "Pluck shape"]),
        (Instrument, &["Save"]),
    ];
    for (product, labels) in ways {
        let [once, twice] = [Rig::click, Rig::double_click].map(|click| {
            let mut rig = Rig::sized(product, Geometry::SMALLEST);
            let (last, before) = labels.split_last().unwrap();
            before.iter().for_each(|label| rig.press(label));
            let at = rig.rect(last).center();
            click(&mut rig, at);
            (rig.document(), rig.calls(), rig.controls())
        });
        assert_eq!(once, twice, "{labels:?}");
    }
}

#[test]
fn after_a_pause_the_same_place_takes_a_click() {
    let mut rig = Rig::new(Product::Instrument);
    let save = rig.rect("Save").center();
    let closed = rig.controls();
    rig.click(save);
    rig.pause(0.6);
    assert_ne!(rig.controls(), closed);
    rig.click(save);
    assert_eq!(rig.controls(), closed);
}

#[test]
fn an_enter_that_is_held_presses_once() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Accelerando tab");
    rig.tab_to("Build up");
    let (key, modifiers) = (Key::Enter, Modifiers::NONE);
    let enter = |repeat| Event::Key { key, physical_key: None, pressed: true, repeat, modifiers };
    rig.send(enter(false));
    rig.run();
    let built = (rig.document(), rig.controls());
    for _ in 0..3 {
        rig.send(enter(true));
        rig.run();
    }
    assert_eq!((rig.document(), rig.controls()), built);
}
