//! How little a fresh instance shows, and that the rest is there when it is wanted.

use egui::accesskit::Action;
use egui_kittest::kittest::{NodeT, Queryable};
use stickpoint_editor::Geometry;
use stickpoint_sound::{Param, Product};

use crate::rig::Rig;

impl Rig {
    /// The names of all that can take the keyboard, but for the drawing's points.
    pub fn controls(&self) -> Vec<String> {
        let nodes = self.harness.query_all_by(|node| node.data().supports_action(Action::Focus));
        let names = nodes.map(|node| node.accesskit_node().label().unwrap_or_default());
        names.filter(|name| !name.starts_with("Point ")).collect()
    }
}

#[test]
fn it_has_fifty_controls_at_most() {
    for product in Product::ALL {
        for size in [Geometry::SMALLEST, Geometry::default().size] {
            let controls = Rig::sized(product, size).controls();
            assert!(controls.len() <= 50, "{}: {controls:?}", controls.len());
        }
    }
}

#[test]
fn a_rare_control_shows_once_it_is_in_use_and_stays_when_it_is_reset() {
    let mut rig = Rig::new(Product::Instrument);
    let velocity = rig.rect("Velocity");
    assert!(!rig.has("Glide"));
    rig.automate(Param::Portamento, 100.0);
    rig.double_click(rig.rect("Glide").center());
    assert!(rig.value(Param::Portamento) == 0.0 && rig.has("Glide") && !rig.has("Voices"));

    rig.press("More controls");
    assert!(["Voices", "Declick", "Lane options"].iter().all(|name| rig.has(name)));
    assert_eq!(rig.rect("Velocity"), velocity);
    rig.press("More controls");
    assert!(!rig.has("Glide") && !rig.has("Declick"));
}

#[test]
fn the_slots_end_with_one_that_is_empty_until_the_pointer_or_the_keys_want_all() {
    let mut rig = Rig::new(Product::Instrument);
    let count = |rig: &Rig| (1..=12).filter(|number| rig.has(&format!("Slot {number}"))).count();
    assert_eq!(count(&rig), 2);
    rig.carry("Slot 1", "Slot 7");
    assert_eq!((count(&rig), rig.moves()), (12, 1));
    rig.press("Slot 1");
    rig.press("Time tab");
    assert_eq!(count(&rig), 8);
    rig.automate(Param::SlotKeys, 2.0);
    assert_eq!(count(&rig), 12);
}
