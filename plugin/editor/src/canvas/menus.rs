//! The commands, laid out in menus.

use egui::{Button, Ui};

use super::command::{COMMAND_KEY, Command};
use super::macros;
use crate::model::Marker;
use crate::scene::Scene;

impl Command {
    /// Lists `groups` of commands in a menu, with a rule between them.
    pub fn menu(ui: &mut Ui, scene: &mut Scene, groups: &[&[Self]]) {
        for (index, group) in groups.iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            for &command in *group {
                let [name, keys, hint] = command.words();
                let is_enabled = command.is_enabled(scene);
                let button = Button::new(name).selected(is_enabled && command.is_in_force(scene));
                let button = button.shortcut_text(keys.replace('#', COMMAND_KEY));
                let response = ui.add_enabled(is_enabled, button).accessible_name(name);
                scene.hint(&response, hint);
                if response.clicked() {
                    command.run(scene);
                }
            }
        }
    }

    /// Everything that acts on the selection or the lane.
    pub fn edit_menu(ui: &mut Ui, scene: &mut Scene) {
        use Command::*;
        let groups: [&[Self]; 3] = [
            &[Cut, Copy, Paste, PasteAfter],
            &[Duplicate, Reverse, Flip, Normalize, Delete],
            &[SelectAll, ZoomToSelection],
        ];
        Self::menu(ui, scene, &groups);
    }
}

/// The menu for a click at `(x, y)`, which has already selected what it hit.
pub fn context_menu(ui: &mut Ui, scene: &mut Scene, (x, y): (f64, f64), is_on_curve: bool) {
    use Command::*;
    if ui.button("Add a point here").clicked() {
        scene.edit(|draft| draft.insert(x, draft.height().clamp(y)));
    }
    macros::selection_items(ui, scene);
    ui.separator();
    if is_on_curve {
        let markers = [Mark(Marker::Stick), Mark(Marker::Loop)];
        Command::menu(
            ui,
            scene,
            &[&Command::SEGMENTS, &markers, &[Duplicate, Delete, ZoomToSelection]],
        );
    } else {
        Command::edit_menu(ui, scene);
    }
}
