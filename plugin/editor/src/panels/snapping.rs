//! One menu for how points move: the two grids that they keep to, and whether they push.

use egui::{Rect, RichText, Ui};

use crate::canvas::COMMAND_KEY;
use crate::layout::Cut;
use crate::model::{TimeSnap, ValueSnap};
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, menu};

/// With all three in force.
pub const WIDTH: f32 = 200.0;
const COLUMN: f32 = 96.0;

/// The button names what is in force.
pub fn show(ui: &Ui, scene: &mut Scene, mut rect: Rect) {
    let (time, value, scale) = (scene.time_snap(), scene.tools.value_snap, scene.scale());
    let in_force = [
        (time != TimeSnap::Off).then(|| time.name()),
        (value != ValueSnap::Off).then(|| value.name(scale).to_owned()),
        scene.tools.pushes.then(|| "push".to_owned()),
    ];
    let in_force = Vec::from_iter(in_force.into_iter().flatten()).join(", ");
    let label = if in_force.is_empty() { "Snap".to_owned() } else { format!("Snap: {in_force}") };
    let width = ui.painter().layout_no_wrap(label.clone(), theme::BODY, theme::TEXT).size().x;
    let button = Button::new("Snap").choice(&label).lit(!in_force.is_empty(), theme::ACCENT);
    let button = button.show(ui, rect.cut_right((width + 28.0).min(WIDTH)));
    scene.hint(
        &button,
        format!("The times and values that points keep to. {COMMAND_KEY} suspends it."),
    );
    menu::below(&button, |ui| {
        ui.horizontal_top(|ui| {
            let picked = column(ui, "Time", TimeSnap::ALL, time, TimeSnap::name);
            scene.tools.time_snap = picked.or(scene.tools.time_snap);
            let picked = column(ui, "Value", ValueSnap::ALL, value, |it| it.name(scale).to_owned());
            scene.tools.value_snap = picked.unwrap_or(value);
        });
        ui.add_space(6.0);
        let push = ui.checkbox(&mut scene.tools.pushes, "Push the later points along");
        scene.hint(
            &push,
            "A moved point takes those after it along. Alt does the opposite for one drag.",
        );
    });
}

fn column<T: Copy + PartialEq>(
    ui: &mut Ui,
    heading: &str,
    options: impl IntoIterator<Item = T>,
    current: T,
    name: impl Fn(T) -> String,
) -> Option<T> {
    let mut picked = None;
    ui.vertical(|ui| {
        ui.label(RichText::new(format!("  {heading}")).font(theme::bold(12.0)).color(theme::LABEL));
        for option in options {
            let item = egui::Button::new(name(option)).selected(option == current);
            let item = ui.add(item.right_text("").min_size(egui::vec2(COLUMN, 0.0)));
            if item.accessible_name(format!("{heading}: {}", name(option))).clicked() {
                picked = Some(option);
            }
        }
    });
    picked
}
