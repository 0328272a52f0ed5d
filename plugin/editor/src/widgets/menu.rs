//! Menus and their items.

use egui::accesskit::{Action, HasPopup};
use egui::{
    Button, Event, FocusDirection, Key, PointerButton, Popup, Response, SetOpenCommand, Ui, vec2,
};

use super::access;

const ROW: f32 = 22.0;

/// A menu that drops from `button`.
pub fn below(button: &Response, contents: impl FnOnce(&mut Ui)) {
    let by_keys = button.clicked().then(|| !button.clicked_by(PointerButton::Primary));
    let popup = Popup::menu(button).gap(3.0);
    let is_open = popup.is_open();
    button.ctx.accesskit_node_builder(button.id, |node| {
        node.set_has_popup(HasPopup::Menu);
        node.set_expanded(is_open);
    });
    show(popup, button.rect.width() - 10.0, by_keys, contents);
}

/// A menu for the secondary button, and for Shift+F10.
pub fn at_pointer(over: &Response, contents: impl FnOnce(&mut Ui)) {
    let is_asked = access::is_pressed(over, Key::F10);
    // The control may have a menu below it too.
    let mut popup = Popup::context_menu(over).id(over.id.with("context menu"));
    if is_asked {
        popup = popup.open_memory(SetOpenCommand::Bool(true));
    }
    let by_keys = (is_asked || over.secondary_clicked()).then_some(is_asked);
    if by_keys.unwrap_or_else(|| is_by_keys(&popup)) {
        popup = popup.at_position(over.rect.center());
    }
    show(popup, 0.0, by_keys, contents);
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

/// `by_keys` says how it was opened, in the frame in which it was.
fn show(popup: Popup, width: f32, by_keys: Option<bool>, contents: impl FnOnce(&mut Ui)) {
    if let Some(by_keys) = by_keys {
        popup.ctx().data_mut(|data| data.insert_temp(popup.get_id().with("keys"), by_keys));
    }
    let is_by_keys = is_by_keys(&popup);
    popup.show(|ui| {
        ui.set_min_width(width.max(0.0));
        let spacing = ui.spacing_mut();
        (spacing.button_padding, spacing.interact_size.y) = (vec2(8.0, 2.0), ROW);
        spacing.item_spacing = vec2(24.0, 0.0);
        if is_by_keys {
            take_keyboard(ui, by_keys.is_some());
        }
        contents(ui);
        // egui closes a menu only for the pointer.
        let is_choice = |event: &Event| match event {
            Event::AccessKitActionRequest(request) => request.action == Action::Click,
            event => matches!(event, Event::Key { key: Key::Enter, pressed: true, .. }),
        };
        if by_keys.is_none() && ui.input(|input| input.events.iter().any(is_choice)) {
            ui.close();
            ui.request_repaint();
        }
    });
}

fn is_by_keys(popup: &Popup) -> bool {
    popup.ctx().data(|data| data.get_temp(popup.get_id().with("keys"))).unwrap_or(false)
}

/// Keeps Tab and the arrows within the menu, and starts on its first item.
fn take_keyboard(ui: &Ui, is_opening: bool) {
    let layer = ui.layer_id();
    let has_focus = ui.memory_mut(|memory| {
        memory.set_modal_layer(layer);
        if !is_opening && memory.focused().is_none() {
            memory.move_focus(FocusDirection::Next);
        }
        memory.focused().is_some()
    });
    if is_opening || !has_focus {
        ui.request_repaint();
    }
}
