//! What a parameter's control says and offers about a slot's own value.

use egui::{Align2, Checkbox, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};
use stickpoint_sound::{Page, Param};

use super::menu;
use crate::scene::Scene;
use crate::theme;

/// The item of a menu that gives `param` to the shown slot, or back.
pub fn item(ui: &mut Ui, scene: &mut Scene, param: Param) {
    if !scene.session.may_own(param) {
        return;
    }
    let mut is_owned = scene.session.owns(param);
    let checkbox = ui.add(Checkbox::new(&mut is_owned, "Only in this slot"));
    let subject =
        if param.spec().page == Page::Accelerando { "The accelerando" } else { param.spec().name };
    let slot = scene.session.slot().number();
    let hint = match scene.session.owns(param) {
        true => format!("{subject} is shared with the other slots again, and follows automation."),
        false => format!("{subject} can then differ in slot {slot}, and ignores automation there."),
    };
    scene.hint(&checkbox, hint);
    if checkbox.changed() {
        scene.change(|it| if is_owned { it.own(it.slot, param) } else { it.share(it.slot, param) });
        scene.view.fit();
    }
}

/// The same as a menu of its own, for a control that has none.
pub fn offer(scene: &mut Scene, control: &Response, param: Param) {
    if scene.session.may_own(param) {
        menu::at_pointer(control, |ui| item(ui, scene, param));
    }
}

/// A control's hint: what it does, and then whose it is or else `how` it is worked.
pub fn hint(scene: &mut Scene, control: &Response, param: Param, help: &str, how: &str) {
    let session = &scene.session;
    let text = match session.slot().number() {
        slot if session.owns(param) => format!("Only in slot {slot}, without automation. {help}"),
        _ if session.may_own(param) => format!("{help} Right-click: only in this slot."),
        _ => format!("{help}{how}"),
    };
    scene.hint(control, text);
}

/// Pins the slot's number to the top right corner of `control`, if the slot owns `param`.
pub fn mark(ui: &Ui, scene: &Scene, control: Rect, param: Param) {
    if !scene.session.owns(param) {
        return;
    }
    let slot = scene.session.slot().number();
    let size = vec2(if slot < 10 { 11.0 } else { 15.0 }, 11.0);
    let badge = Align2::RIGHT_CENTER.anchor_size(control.right_top() + vec2(2.0, 0.0), size);
    ui.painter().rect_filled(badge, 3.0, theme::TEXT);
    ui.painter().text(badge.center(), Align2::CENTER_CENTER, slot, theme::bold(8.5), theme::WELL);
    let name = format!("{} is only in slot {slot}", param.spec().name);
    let response = ui.interact(badge, ui.scope_id().with((param, "own")), Sense::HOVER);
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, &name));
}
