//! Opening, closing, sizing, and what the project keeps.

use std::path::PathBuf;

use egui::{Key, Modifiers, vec2};
use stickpoint_editor::{Geometry, Memo};
use stickpoint_library::{Preferences, UserPresets};
use stickpoint_sound::{Lane, Param, Product};

use crate::fake_shell::Call;
use crate::files::browse;
use crate::rig::{ADSR, Rig, ZIGZAG};

fn close(rig: &mut Rig) {
    let shell = rig.shell.clone();
    rig.harness.state_mut().close(&*shell);
}

fn remembered(rig: &Rig) -> Geometry {
    Memo::read(rig.shell.memo.borrow().as_deref()).geometry
}

#[test]
fn opening_looking_and_closing_change_nothing() {
    for product in Product::ALL {
        let mut rig = Rig::new(product);
        assert!(rig.monitor.is_watched());
        for label in ["Freq lane", "Amp lane", "Zoom in", "Presets: Init"] {
            rig.press(label);
        }
        close(&mut rig);
        assert!(!rig.monitor.is_watched());
        assert_eq!((rig.calls(), rig.store.snapshot().revision), (vec![], 0));
        assert_eq!(*rig.shell.memo.borrow(), None);
        assert_eq!(rig.folder.path().read_dir().unwrap().count(), 0);
    }
}

#[test]
fn closing_ends_gestures_and_notes() {
    let mut rig = Rig::with(ADSR);
    let knob = rig.rect("Velocity").center();
    rig.drag_through(&[knob, knob - vec2(0.0, 30.0)]);
    close(&mut rig);
    assert_eq!(rig.calls().last(), Some(&Call::End(Param::Velocity)));

    let mut rig = Rig::with(ADSR);
    rig.drag_through(&[rig.at(0.5, 0.6), rig.at(0.7, 0.3)]);
    close(&mut rig);
    rig.assert_one_edit();

    let mut rig = Rig::with(ADSR);
    rig.drag_through(&[rig.rect("Keyboard").center()]);
    close(&mut rig);
    let auditions = std::iter::from_fn(|| rig.monitor.next_audition());
    assert_eq!(auditions.map(|audition| audition.is_down).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn two_hundred_steps_of_undo_outlast_the_window() {
    let mut rig = Rig::with(ADSR);
    rig.click(rig.at(0.5, 0.6));
    (0..200).for_each(|_| rig.key(Modifiers::SHIFT, Key::ArrowRight));
    assert!(rig.amp().points()[2].x > 0.7);
    close(&mut rig);
    rig.run();
    (0..200).for_each(|_| rig.key(Modifiers::COMMAND, Key::Z));
    assert_eq!(rig.amp(), ADSR.parse().unwrap());
}

#[test]
fn a_lane_that_is_off_keeps_its_drawing_even_in_a_saved_project() {
    let mut rig = Rig::with(ZIGZAG);
    rig.press("Amp on");
    assert_eq!(rig.document()[Lane::Amp], None);
    rig.assert_one_edit();

    let mut reopened = Rig::new(Product::Instrument);
    reopened.store.load(Some(&rig.store.save()));
    reopened.shell.memo.replace(rig.shell.memo.take());
    reopened.run();
    reopened.press("Switch it on");
    reopened.assert_amp(ZIGZAG);
}

#[test]
fn a_new_lane_of_the_effect_rests_where_it_changes_nothing() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Freq on");
    rig.press("Filter on");
    let lanes = [Lane::Amp, Lane::Freq, Lane::Filter];
    let rests = lanes.map(|lane| rig.document()[lane].as_ref().unwrap().resting_value());
    assert_eq!(rests, [1.0, 0.5, 1.0]);
}

#[test]
fn a_load_by_the_host_wins_over_a_drag() {
    let mut rig = Rig::with(ADSR);
    rig.drag_through(&[rig.at(0.5, 0.6), rig.at(0.7, 0.3)]);
    rig.load(Lane::Amp, ZIGZAG);
    rig.release(rig.at(0.8, 0.2));
    rig.assert_amp(ZIGZAG);
}

#[test]
fn unreadable_envelopes_are_reported_and_kept_until_the_user_draws() {
    let mut rig = Rig::new(Product::Instrument);
    let stored = r#"{"format": 99}"#;
    rig.store.load(Some(stored));
    rig.run();
    assert!(rig.shows("could not be read"));
    rig.press("Time tab");
    rig.pick("Time unit", "Beats");
    rig.press("Undo");
    rig.click(rig.at(0.5, 0.6));
    assert_eq!(rig.store.save(), stored);

    rig.double_click(rig.at(0.3, 0.9));
    assert!(!rig.shows("could not be read") && rig.store.save() != stored);
}

#[test]
fn size_and_scale_are_remembered() {
    let mut rig = Rig::new(Product::Instrument);
    rig.harness.set_size(vec2(1300.0, 800.0));
    rig.run();
    rig.pick("Window scale", "150 %");
    assert_eq!(rig.harness.ctx.zoom_factor(), 1.5);
    assert_eq!(remembered(&rig), Geometry { size: [1300.0, 800.0], scale: 1.5 });
    assert_eq!(rig.calls(), []);
}

#[test]
fn a_new_instance_takes_over_the_scale_and_the_folder() {
    let mut rig = Rig::new(Product::Instrument);
    std::fs::write(rig.folder.path().join("here"), "").unwrap();
    browse(&mut rig, "Import", "here");
    rig.key(Modifiers::NONE, Key::Escape);
    rig.pick("Window scale", "150 %");
    let read = |rig: &Rig| Preferences::read(&UserPresets::at(rig.folder.path(), Product::Effect));
    rig.wait(|rig| Memo::first(&read(rig)).geometry.scale == 1.5);

    let stored = std::fs::read(rig.folder.path().join("preferences.json")).unwrap();
    let opens_in = |folder: PathBuf| {
        let mut next = Rig::new(Product::Effect);
        std::fs::write(next.folder.path().join("preferences.json"), &stored).unwrap();
        next.press("Import");
        next.wait(|next| next.text_of("Folder") == folder.display().to_string());
    };
    opens_in(rig.folder.path().to_owned());
    // That folder goes with it.
    drop(rig);
    opens_in(std::env::home_dir().unwrap());
}

#[test]
fn the_grip_resizes_down_to_the_smallest_size() {
    let mut rig = Rig::new(Product::Instrument);
    rig.drag(rig.rect("Resize").center(), egui::pos2(300.0, 300.0));
    rig.pause(0.3);
    assert_eq!(remembered(&rig).size, Geometry::SMALLEST);
    assert_eq!(rig.harness.ctx.content_rect().size(), Geometry::SMALLEST.into());
}

#[test]
fn a_size_that_the_host_undoes_at_once_is_asked_for_again() {
    let mut rig = Rig::new(Product::Instrument);
    rig.shell.memo.replace(Some(r#"{"width": 1000, "height": 600}"#.into()));
    rig.pause(0.1);
    rig.harness.set_size(Geometry::default().size.into());
    rig.pause(0.3);
    assert_eq!(rig.harness.ctx.content_rect().size(), vec2(1000.0, 600.0));
}

#[test]
fn a_damaged_memo_gives_a_usable_window() {
    for text in ["", "[1]", r#"{"width": "wide", "off": 3}"#] {
        assert_eq!(Memo::read(Some(text)), Memo::default());
    }
    let absurd = Memo::read(Some(r#"{"width": -5, "height": 1e300, "scale": 0}"#));
    assert_eq!(absurd.geometry, Geometry { size: [940.0, 4096.0], scale: 0.75 });
}
