//! Which control has the keyboard, and which keys that leaves to the host.

use std::collections::HashMap;

use egui::{Context, Event, Id, Key, Modifiers, Popup, Rect, StrokeKind, Ui};

use crate::areas::{self, Area};
use crate::outline::Outline;
use crate::panels::SongStrip;
use crate::theme;
use crate::widgets::entry;

/// Used together with the command key.
const SHORTCUTS: [Key; 7] = [Key::A, Key::C, Key::D, Key::V, Key::X, Key::Y, Key::Z];
const ARROWS: [Key; 4] = [Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown];
/// Used with the arrows while a control has the focus.
const CONTROL_KEYS: [Key; 5] = [Key::Enter, Key::Escape, Key::Delete, Key::Backspace, Key::F10];
/// Used besides while a point is selected.
const POINT_KEYS: [Key; 4] = [Key::Insert, Key::S, Key::L, Key::Z];

/// The keys that the editor would act on now. All others are the host's.
#[derive(Clone, Debug, PartialEq)]
pub enum KeyUse {
    /// The user is typing.
    All,
    Only {
        plain: Vec<Key>,
        with_command: Vec<Key>,
    },
}

pub fn key_use(context: &Context, has_selection: bool) -> KeyUse {
    if entry::is_typing(context) {
        return KeyUse::All;
    }
    let (mut plain, mut with_command) = (vec![Key::Tab], Vec::new());
    let is_covered = is_covered(context);
    if is_covered || has_selection || context.memory(|memory| memory.focused().is_some()) {
        plain.extend(ARROWS.into_iter().chain(CONTROL_KEYS));
    }
    if !is_covered {
        plain.push(Key::F6);
        with_command.extend(SHORTCUTS);
    }
    if !is_covered && has_selection {
        plain.extend(POINT_KEYS);
        with_command.extend(ARROWS);
    }
    if !is_covered && context.memory(|memory| memory.has_focus(SongStrip::id())) {
        plain.push(Key::Insert);
        with_command.extend([Key::ArrowLeft, Key::ArrowRight]);
    }
    KeyUse::Only { plain, with_command }
}

/// Whether a menu or a sheet is open.
pub fn is_covered(context: &Context) -> bool {
    Popup::is_any_open(context) || context.memory(|memory| memory.top_modal_layer().is_some())
}

#[derive(Default)]
pub struct Focus {
    /// The keyboard has moved the focus since the pointer was last pressed.
    is_by_keys: bool,
    /// The control of the window itself that had it last, and whether it did in the last frame.
    last: Option<(Id, Rect, bool)>,
    /// For each area, its control that had the focus last.
    visited: HashMap<&'static str, Id>,
}

impl Focus {
    /// Ends a frame. Outlines the control, or gives the focus back once a menu or a box has closed.
    pub fn show(&mut self, ui: &Ui) {
        let areas = areas::take(ui);
        Outline::note(ui, &areas);
        let pressed = |key: Key| ui.input(|input| input.key_pressed(key));
        let is_asked = |event: &Event| matches!(event, Event::AccessKitActionRequest(_));
        if ui.input(|input| input.pointer.any_pressed()) {
            *self = Self::default();
        } else if [Key::Tab, Key::F6].into_iter().any(pressed)
            || ui.input(|input| input.events.iter().any(is_asked))
        {
            self.is_by_keys = true;
        }
        if !self.is_by_keys {
            return;
        }
        if pressed(Key::Tab) || ARROWS.into_iter().any(pressed) {
            // egui may move the focus only with the next frame.
            ui.request_repaint();
        }
        if pressed(Key::F6) && !is_covered(ui.ctx()) {
            return self.leap(ui, &areas);
        }
        let last = self.last;
        self.last = last.map(|(id, rect, _)| (id, rect, false));
        let focused = ui.memory(|memory| memory.focused());
        if entry::is_typing(ui.ctx()) {
            return;
        }
        let shown = |id: Id| ui.viewport(|viewport| viewport.this_pass.widgets.get(id).copied());
        match (focused.and_then(shown), last) {
            (Some(control), _) => {
                let (rect, outline) = (control.interact_rect, (2.0, theme::TEXT));
                let painter = ui.layer_painter(control.layer_id);
                painter.rect_stroke(rect, theme::RADIUS, outline, StrokeKind::Middle);
                if control.layer_id == ui.layer_id() {
                    self.last = Some((control.id, control.rect, true));
                    let area = areas.iter().find(|area| area.has(control.id));
                    self.visited.extend(area.map(|area| (area.name, control.id)));
                }
            }
            (None, Some((.., true))) if pressed(Key::Escape) => self.last = None,
            (None, Some((id, rect, _))) if !is_covered(ui.ctx()) && !pressed(Key::Tab) => {
                let area = areas.iter().find(|area| self.visited.get(area.name) == Some(&id));
                let heir = || area.and_then(|area| area.entrance).or_else(|| nearest(ui, rect));
                if let Some(id) = shown(id).map(|_| id).or_else(heir) {
                    ui.memory_mut(|memory| memory.request_focus(id));
                    ui.request_repaint();
                }
            }
            _ => {}
        }
    }

    /// Goes to the next area that has controls, or with Shift to the one before.
    fn leap(&self, ui: &Ui, areas: &[Area]) {
        let mut areas = Vec::from_iter(areas.iter().filter(|it| it.controls().next().is_some()));
        // Shift may be up again by the end of the frame.
        if ui.input_mut(|input| input.consume_key(Modifiers::SHIFT, Key::F6)) {
            areas.reverse();
        }
        let focused = ui.memory(|memory| memory.focused());
        let at = areas.iter().position(|area| focused.is_some_and(|id| area.has(id)));
        let Some(area) = at.and_then(|at| areas.get(at + 1)).or(areas.first()) else { return };
        let visited = area.controls().find(|id| self.visited.get(area.name) == Some(id));
        if let Some(id) = visited.or(area.entrance).or(area.controls().next()) {
            ui.memory_mut(|memory| memory.request_focus(id));
            ui.request_repaint();
        }
    }
}

/// The control nearest to one that has gone.
fn nearest(ui: &Ui, gone: Rect) -> Option<Id> {
    let distance = |rect: Rect| rect.center().distance(gone.center());
    ui.viewport(|viewport| {
        let widgets = viewport.this_pass.widgets.get_layer(ui.layer_id());
        let controls = widgets.filter(|widget| widget.sense.is_focusable());
        controls.min_by(|a, b| distance(a.rect).total_cmp(&distance(b.rect))).map(|it| it.id)
    })
}
