//! Editing by keyboard, and which keys that leaves to the host.

use egui::{Context, Event, EventFilter, Key, Modifiers, Popup, Response, Ui};

use super::command::Command;
use super::fields::{Field, PointField};
use super::plot::Plot;
use super::{drag, grid};
use crate::model::{Marker, Played, Session, ValueSnap, value_at};
use crate::scene::{Placement, Scene};

/// How many pixels an arrow key moves a point where there is no grid.
const NUDGE: f32 = 8.0;
const FINE: f32 = 0.125;

/// Used together with the command key.
const SHORTCUTS: [Key; 7] = [Key::A, Key::C, Key::D, Key::V, Key::X, Key::Y, Key::Z];

/// Used while a point is selected.
#[rustfmt::skip]
const POINT_KEYS: [Key; 13] = [
    Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown, Key::Delete, Key::Backspace,
    Key::Insert, Key::Enter, Key::Escape, Key::Tab, Key::S, Key::L, Key::Z,
];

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

pub fn key_use(context: &Context, session: &Session) -> KeyUse {
    if context.text_edit_focused() {
        KeyUse::All
    } else if is_covered(context) {
        KeyUse::Only { plain: vec![Key::Escape], with_command: Vec::new() }
    } else if session.selection().is_empty() {
        KeyUse::Only { plain: Vec::new(), with_command: SHORTCUTS.into() }
    } else {
        let arrows = [Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown];
        let with_command = SHORTCUTS.into_iter().chain(arrows).collect();
        KeyUse::Only { plain: POINT_KEYS.into(), with_command }
    }
}

fn is_covered(context: &Context) -> bool {
    Popup::is_any_open(context) || context.memory(|memory| memory.top_modal_layer().is_some())
}

/// The canvas holds the keyboard whenever no text box, menu or sheet does.
pub fn handle(ui: &Ui, scene: &mut Scene, canvas: &Response, is_dragging: bool) {
    if ui.text_edit_focused() || is_covered(ui.ctx()) {
        return;
    }
    let had_focus = ui.memory(|memory| memory.had_focus_last_frame(canvas.id));
    ui.memory_mut(|memory| {
        if !memory.has_focus(canvas.id) {
            memory.request_focus(canvas.id);
        }
        let all =
            EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: true };
        memory.set_focus_lock_filter(canvas.id, all);
    });
    if !had_focus {
        // The key that closed a text box or a menu was meant for that alone.
        return ui.request_repaint();
    }
    let mut events = ui.input(|input| input.events.clone()).into_iter().peekable();
    while let Some(event) = events.next().filter(|_| !is_dragging) {
        match event {
            Event::Copy => Command::Copy.run(scene),
            Event::Cut => Command::Cut.run(scene),
            Event::Paste(text) => scene.pasted = Some((text, Placement::WholeLane)),
            // The plugin's window delivers the clipboard as typed text, after the key.
            Event::Key { key: Key::V, pressed: true, modifiers, .. } if modifiers.command => {
                match events.next_if(|event| matches!(event, Event::Text(_) | Event::Paste(_))) {
                    Some(Event::Text(text) | Event::Paste(text)) => {
                        scene.pasted = Some((text, Placement::WholeLane));
                    }
                    _ => Command::Paste.run(scene),
                }
            }
            Event::Key { key, pressed: true, modifiers, .. } => {
                press(ui, scene, Plot::new(canvas.rect, scene.view), key, modifiers);
            }
            _ => {}
        }
    }
}

fn press(ui: &Ui, scene: &mut Scene, plot: Plot, key: Key, modifiers: Modifiers) {
    let command = match (key, modifiers.command) {
        (Key::Z, true) if modifiers.shift => Command::Redo,
        (Key::Z, true) => Command::Undo,
        (Key::Y, true) => Command::Redo,
        (Key::A, true) => Command::SelectAll,
        (Key::D, true) => Command::Duplicate,
        (Key::Delete | Key::Backspace, false) => Command::Delete,
        (Key::S, false) => Command::Mark(Marker::Stick),
        (Key::L, false) => Command::Mark(Marker::Loop),
        (Key::Z, false) => Command::ZoomToSelection,
        _ => {
            if let Some(played) = scene.played() {
                press_on_points(ui, scene, plot, &played, (key, modifiers));
            }
            return;
        }
    };
    command.run(scene);
}

fn press_on_points(
    ui: &Ui,
    scene: &mut Scene,
    plot: Plot,
    played: &Played,
    (key, modifiers): (Key, Modifiers),
) {
    let count = played.knots.len();
    let Some(&index) = scene.session.selection().last() else { return };
    let sign = if matches!(key, Key::ArrowRight | Key::ArrowUp) { 1.0 } else { -1.0 };
    let pixels = sign * NUDGE * if modifiers.shift { FINE } else { 1.0 };
    match (key, modifiers.command) {
        (Key::Tab, false) | (Key::ArrowLeft | Key::ArrowRight, true) => {
            let is_back = key == Key::ArrowLeft || (key == Key::Tab && modifiers.shift);
            let next = (index + if is_back { count - 1 } else { 1 }) % count;
            scene.session.select([next]);
            scene.view.reveal(played.knots.get(next).map_or(0.0, |knot| knot.time));
        }
        (Key::Escape, _) => scene.session.select([]),
        (Key::Enter, false) if scene.session.selection().len() == 1 => {
            if index == 0 { PointField::Value } else { PointField::Time }.open(ui, scene);
        }
        (Key::Insert, false) => {
            let beyond = played.duration() + plot.time.length() / 10.0;
            let time = played.segment(index + 1).map_or(beyond, |(a, b)| a.time.midpoint(b.time));
            scene.edit(|draft| draft.insert(played.x(time), value_at(&played.knots, time)));
        }
        (Key::ArrowUp | Key::ArrowDown, true) => {
            if let Some(segment) = drag::curved(plot, played, index, -pixels) {
                scene.edit(|draft| draft.map_segments(|_| segment));
            }
        }
        (Key::ArrowLeft | Key::ArrowRight, false) => {
            let time = played.knots.get(index).map_or(0.0, |knot| knot.time);
            let time = match grid::step(scene, plot).filter(|_| !modifiers.shift) {
                Some(step) => ((time / step).round() + f64::from(sign)) * step,
                None => time + f64::from(pixels) * plot.pixel(),
            };
            let pushes = scene.tools.pushes != modifiers.alt;
            scene.edit(|draft| draft.shift(played.distance(index, time), pushes));
        }
        (Key::ArrowUp | Key::ArrowDown, false) => {
            let (snap, scale) = (scene.tools.value_snap, scene.scale());
            let by = plot.value(0.0) - plot.value(pixels);
            let is_free = snap == ValueSnap::Off || modifiers.shift;
            scene.edit(|draft| {
                let height = draft.height();
                let moved =
                    |y: f64| if is_free { y + by } else { snap.apply(scale, y, sign.into()) };
                draft.map_y(|y| height.clamp(moved(y)));
            });
        }
        _ => {}
    }
}
