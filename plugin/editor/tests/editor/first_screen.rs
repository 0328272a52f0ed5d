use egui::accesskit::Action;
use egui_kittest::kittest::{NodeT, Queryable};
use stickpoint_editor::Geometry;
use stickpoint_sound::Product;

use crate::rig::Rig;

#[test]
fn survey() {
    for product in Product::ALL {
        let rig = Rig::new(product);
        for node in rig.harness.query_all_by(|_| true) {
            let n = node.accesskit_node();
            println!(
                "{product:?} {:?} {:?} click={} focus={}",
                n.role(),
                n.label(),
                n.data().supports_action(Action::Click),
                n.data().supports_action(Action::Focus)
            );
        }
        rig.screenshot(format!("/tmp/calm/before-{product:?}.ppm"));
        Rig::sized(product, Geometry::SMALLEST)
            .screenshot(format!("/tmp/calm/before-small-{product:?}.ppm"));
    }
}
