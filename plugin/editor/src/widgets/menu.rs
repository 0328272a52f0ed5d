//! Menus and their items.

use egui::{Button, Popup, Response, Ui, vec2};

const ROW: f32 = 22.0;

/// A menu that drops from `button`.
pub fn below(button: &Response, contents: impl FnOnce(&mut Ui)) {
    Popup::menu(button).gap(3.0).show(|ui| {
        prepare(ui, button.rect.width() - 10.0);
        contents(ui);
    });
}

/// A menu for the secondary button.
pub fn at_pointer(over: &Response, contents: impl FnOnce(&mut Ui)) {
    Popup::context_menu(over).show(|ui| {
        prepare(ui, 0.0);
        contents(ui);
    });
}

/// A menu of `options` below `button`. Returns the one that was picked.
pub fn choose<T: PartialEq + Copy>(
    button: &Response,
    options: impl IntoIterator<Item = T>,
    current: Option<T>,
    name: impl Fn(T) -> String,
) -> Option<T> {
    let mut picked = None;
    below(button, |ui| {
        for option in options {
            if ui.add(Button::new(name(option)).selected(current == Some(option))).clicked() {
                picked = Some(option);
            }
        }
    });
    picked
}

fn prepare(ui: &mut Ui, width: f32) {
    ui.set_min_width(width.max(0.0));
    let spacing = ui.spacing_mut();
    (spacing.button_padding, spacing.interact_size.y) = (vec2(8.0, 2.0), ROW);
    spacing.item_spacing = vec2(24.0, 0.0);
}
