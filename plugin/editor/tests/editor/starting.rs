//! A fresh effect that gets no MIDI.

use stickpoint_sound::{Lane, Param, Product};

use crate::rig::Rig;
use crate::take::{Take, sample};

#[test]
fn one_move_gives_a_pump_that_fits_the_beat_at_any_tempo() {
    let mut rig = Rig::new(Product::Effect);
    rig.set_tempo(93.0);
    rig.press("Use the transport");
    assert_eq!(rig.moves(), 1);
    assert!(!rig.shows("No MIDI yet"));

    for bpm in [93.0, 60.0, 174.0] {
        rig.set_tempo(bpm);
        let beat = 60.0 / f64::from(bpm);
        let gain = rig.render(&Take::new(4.0 * beat).input(|_| 1.0));
        for count in 0..4 {
            let at = |share: f64| gain[sample((f64::from(count) + share) * beat)];
            assert!(at(0.1) < 1e-3 && at(0.98) > 0.99, "beat {count} at {bpm}");
            // Halfway through a bend of -4: 1 / (1 + e^-2).
            assert!((at(0.5625) - 0.8808).abs() < 2e-3, "beat {count} at {bpm}");
        }
    }
}

#[test]
fn the_transport_keeps_a_drawings_timing_and_repeats_it_on_the_beat_and_undo_takes_all_back() {
    let mut rig = Rig::new(Product::Effect);
    rig.set_tempo(150.0);
    rig.load(Lane::Amp, "(0,0) (.7,1)");
    let before = (rig.document(), rig.shell.settings.borrow().clone());
    rig.press("Use the transport");
    rig.assert_amp("(0,0) |: (1.75,1) (2,1,0) |");
    rig.press("Undo");
    rig.automate(Param::EditMark, 0.0);
    assert_eq!((rig.document(), rig.shell.settings.borrow().clone()), before);
}

#[test]
fn a_pump_is_a_whole_duck_again_under_the_sidechain() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Use the transport");
    rig.pick("Trigger source", "Sidechain");
    let hit = |time: f64| if (0.1..0.11).contains(&time) { 0.9 } else { 0.0 };
    let gain = rig.render(&Take::new(1.2).input(|_| 1.0).sidechain(hit));
    assert!((gain[sample(0.1 + 0.5625 / 2.0)] - 0.8808).abs() < 0.01 && gain[sample(0.65)] > 0.99);
}
