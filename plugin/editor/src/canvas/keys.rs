//! Editing by keyboard.

use egui::{Event, EventFilter, Key, Modifiers, Response, Ui};

use super::command::{COMMAND_KEY, Command};
use super::fields::PointField;
use super::plot::Plot;
use super::{drag, grid, painting};
use crate::areas;
use crate::focus::is_covered;
use crate::model::{Marker, Played, Tool, ValueSnap, value_at};
use crate::scene::{Placement, Scene};
use crate::widgets::{Field, access, entry};

/// How many pixels an arrow key moves a point where there is no grid.
const NUDGE: f32 = 8.0;
const FINE: f32 = 0.125;

#[derive(Default)]
pub struct Keys {
    /// No text box, menu or sheet had the keyboard in the last frame.
    was_free: bool,
    /// The time that the brush paints at, once the keys have moved it.
    pub brush: Option<f64>,
}

impl Keys {
    /// Shortcuts work wherever the focus is, and the other keys unless another control has it.
    pub fn handle(&mut self, ui: &Ui, scene: &mut Scene, canvas: &Response, is_dragging: bool) {
        areas::entrance(ui);
        let is_free = !entry::is_typing(ui.ctx()) && !is_covered(ui.ctx());
        // The key that closed a text box or a menu was meant for that alone.
        if std::mem::replace(&mut self.was_free, is_free) != is_free {
            return ui.request_repaint();
        } else if !is_free {
            return;
        }
        let has_focus = access::has_focus(canvas);
        let is_meant = has_focus || ui.memory(|memory| memory.focused().is_none());
        let escape = !scene.session.selection().is_empty();
        let filter =
            EventFilter { tab: false, horizontal_arrows: true, vertical_arrows: true, escape };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(canvas.id, filter));
        self.brush = self.brush.filter(|_| has_focus && scene.tools.tool == Tool::Brush);
        let mut events = ui.input(|input| input.events.clone()).into_iter().peekable();
        while let Some(event) = events.next().filter(|_| !is_dragging) {
            match event {
                Event::Copy => Command::Copy.run(scene),
                Event::Cut => Command::Cut.run(scene),
                Event::Paste(text) => scene.pasted = Some((text, Placement::WholeLane)),
                // The plugin's window delivers the clipboard as typed text, after the key.
                Event::Key { key: Key::V, pressed: true, modifiers, .. } if modifiers.command => {
                    match events.next_if(|event| matches!(event, Event::Text(_) | Event::Paste(_)))
                    {
                        Some(Event::Text(text) | Event::Paste(text)) => {
                            scene.pasted = Some((text, Placement::WholeLane));
                        }
                        _ => Command::Paste.run(scene),
                    }
                }
                Event::Key { key, pressed: true, modifiers, .. }
                    if is_meant || modifiers.command =>
                {
                    let (plot, stroke) = (Plot::new(canvas.rect, scene.view), (key, modifiers));
                    match (command(key, modifiers), scene.played()) {
                        (Some(command), _) => command.run(scene),
                        (None, Some(played)) if !scene.session.selection().is_empty() => {
                            press_on_points(ui, scene, plot, &played, stroke);
                        }
                        (None, Some(played)) if has_focus => {
                            self.start(scene, plot, &played, stroke)
                        }
                        _ => {}
                    }
                    if key == Key::A && modifiers.command {
                        canvas.request_focus();
                    }
                }
                _ => {}
            }
        }
    }

    /// With nothing selected, the arrows paint with the brush, or else select a point.
    fn start(&mut self, scene: &mut Scene, plot: Plot, played: &Played, stroke: (Key, Modifiers)) {
        let Some((reach, cell)) = grid::reach(scene, played).zip(grid::cell(scene, plot)) else {
            return match stroke.0 {
                Key::ArrowRight | Key::Enter => select(scene, played, 0),
                Key::ArrowLeft => select(scene, played, played.knots.len() - 1),
                _ => {}
            };
        };
        let time = *self.brush.get_or_insert(cell / 2.0);
        let (y, reach) = (value_at(&played.knots, time), reach.max(cell));
        let by = if stroke.1.shift { 0.125 } else { f64::INFINITY };
        let height = |by: f64| plot.position(time, plot.y.clamp(y + by));
        match stroke.0 {
            Key::ArrowLeft => self.brush = Some((time - cell).rem_euclid(reach)),
            Key::ArrowRight => self.brush = Some((time + cell).rem_euclid(reach)),
            Key::ArrowUp => painting::dab(scene, plot, played, height(by), false),
            Key::ArrowDown => painting::dab(scene, plot, played, height(-by), false),
            _ => {}
        }
        // Painting may have turned seconds into beats.
        if let Some(now) = grid::cell(scene, plot).filter(|now| *now != cell) {
            self.brush = Some(time * now / cell);
        }
    }
}

/// What the keys do on the canvas now.
pub fn hint(scene: &Scene) -> String {
    match (scene.session.selection().is_empty(), scene.tools.tool) {
        (true, Tool::Brush) => {
            "Left and Right choose a cell; Up and Down paint it. Shift: a little.".into()
        }
        (true, _) => "Right selects the first point, and Left the last.".into(),
        (false, _) => format!(
            "Arrows move the point. {COMMAND_KEY}+Right: the next. Enter: type. Esc: deselect."
        ),
    }
}

fn command(key: Key, modifiers: Modifiers) -> Option<Command> {
    Some(match (key, modifiers.command) {
        (Key::Z, true) if modifiers.shift => Command::Redo,
        (Key::Z, true) => Command::Undo,
        (Key::Y, true) => Command::Redo,
        (Key::A, true) => Command::SelectAll,
        (Key::D, true) => Command::Duplicate,
        (Key::Delete | Key::Backspace, false) => Command::Delete,
        (Key::S, false) => Command::Mark(Marker::Stick),
        (Key::L, false) => Command::Mark(Marker::Loop),
        (Key::Z, false) => Command::ZoomToSelection,
        _ => return None,
    })
}

fn select(scene: &mut Scene, played: &Played, index: usize) {
    scene.session.select([index]);
    scene.view.reveal(played.knots.get(index).map_or(0.0, |knot| knot.time));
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
        (Key::ArrowLeft, true) => select(scene, played, (index + count - 1) % count),
        (Key::ArrowRight, true) => select(scene, played, (index + 1) % count),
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
