//! The preview, pasting and dropping.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{DroppedFile, Event, HoveredFile};
use envelope_core::Segment;
use stickpoint_sound::{Lane, Param, Product, SlotId};

use crate::files::browse;
use crate::rig::{ADSR, Rig, ZIGZAG};
use crate::take::{RATE, Take};

pub const HERTZ: &str = "time (s),pitch (Hz)\n0,220\n0.2,440\n1,440\n";

#[derive(Debug)]
struct Dropped(PathBuf);

impl DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        unreachable!("the window's thread must not read it")
    }
}

impl Rig {
    pub fn drop_file(&mut self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.folder.path().join(name);
        fs::write(&path, contents).unwrap();
        self.harness.input_mut().dropped_files.push(Arc::new(Dropped(path)));
        self.run();
    }
}

/// Of a steady tone.
pub fn hertz(sound: &[f32]) -> f64 {
    let rises =
        Vec::from_iter((1..sound.len()).filter(|&at| sound[at - 1] < 0.0 && sound[at] >= 0.0));
    RATE * (rises.len() - 1) as f64 / (rises[rises.len() - 1] - rises[0]) as f64
}

pub fn peak(sound: &[f32]) -> f32 {
    sound.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

fn on_a_sine() -> Rig {
    let mut rig = Rig::with(ADSR);
    rig.automate(Param::Wave, 0.0);
    rig
}

#[test]
fn a_table_in_hertz_is_proposed_for_the_freq_lane_and_plays_them_at_c4() {
    let mut rig = on_a_sine();
    let before = (rig.document(), rig.value(Param::Freq0));
    fs::write(rig.folder.path().join("pitch.csv"), HERTZ).unwrap();
    browse(&mut rig, "Import", "pitch.csv");
    rig.press("pitch.csv");
    rig.wait_for("Freq bottom becomes");
    assert_eq!(rig.document(), before.0);
    rig.press("Import into Freq");
    let sound = rig.render(&Take::new(0.8).note(60, 0.0, 0.8));
    assert!((hertz(&sound[14_400..]) - 440.0).abs() < 0.5);
    rig.press("Undo");
    assert_eq!((rig.document(), rig.value(Param::Freq0)), before);
}

#[test]
fn nothing_that_is_pasted_into_amp_is_louder_than_full_level() {
    for text in [HERTZ, "(0,440)(1,880)", "(0,0)(.1,-3)", "time (s),level (dB)\n0,40\n1,90"] {
        let mut rig = on_a_sine();
        rig.send(Event::Paste(text.into()));
        rig.wait_for("To Amp");
        rig.press("To Amp");
        rig.press("Import into Amp");
        let peak = peak(&rig.render(&Take::new(1.0).note(60, 0.0, 1.0)));
        assert!((0.15..=0.2501).contains(&peak), "{text}: {peak}");
    }
}

#[test]
fn a_plain_table_has_lines_unless_smoothing_is_chosen() {
    for (choice, segment) in [(None, Segment::Bend(0.0)), (Some("Smoothed"), Segment::default())] {
        let mut rig = Rig::with(ADSR);
        rig.drop_file("table.txt", "0 0\n1 100\n2 50\n");
        rig.wait_for("Smoothed");
        choice.inspect(|choice| rig.press(choice));
        rig.press("Import into Amp");
        assert_eq!(rig.amp().last().segment, segment);
    }
}

#[test]
fn a_dropped_vital_lfo_arrives_looped() {
    let mut rig = Rig::new(Product::Effect);
    rig.harness.input_mut().hovered_files.push(HoveredFile::default());
    rig.harness.step();
    assert!(rig.shows("Drop it"));
    rig.harness.input_mut().hovered_files.clear();
    let saw = r#"{"name":"Saw","num_points":2,"points":[0,0,1,1],"powers":[0,0],"smooth":false}"#;
    rig.drop_file("saw.vitallfo", saw);
    rig.wait(|rig| rig.amp().loop_point() == Some(0));
    assert!(rig.amp().loop_jumps() && !rig.shows("Drop it"));
    rig.assert_one_edit();
}

#[test]
fn several_shapes_fill_several_slots_in_one_step() {
    let mut rig = Rig::with(ADSR);
    let before = rig.document();
    let shape = |y: f64| format!("envelope shape{} = [(0,0)(1,{y})];\n", y * 100.0);
    rig.drop_file("bank.score", [0.25, 0.5, 0.75].map(shape).concat());
    rig.wait_for("Fill slots 1 to 3");
    rig.press("Fill slots 1 to 3");
    let top = |slot: SlotId| rig.document()[slot][Lane::Amp].as_ref().map(|amp| amp.last().y);
    assert_eq!(SlotId::ALL.map(top)[..4], [Some(0.25), Some(0.5), Some(0.75), None]);
    rig.press("Undo");
    assert_eq!(rig.document(), before);
}

#[test]
fn a_much_louder_preset_is_asked_about() {
    let preset =
        |gain: i32| format!(r#"{{"format":1,"name":"It","parameters":{{"gain":{gain}}}}}"#);
    let mut rig = Rig::with(ZIGZAG);
    rig.drop_file("loud.json", preset(18));
    rig.wait_for("18 dB above full level");
    assert_eq!(rig.value(Param::Gain), 0.0);
    rig.press("Load");
    assert_eq!(rig.value(Param::Gain), 18.0);
    rig.drop_file("soft.json", preset(-3));
    rig.wait(|rig| rig.value(Param::Gain) == -3.0);
}
