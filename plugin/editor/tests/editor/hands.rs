//! What a user does with the pointer and the keys.

use egui::{Event, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, Vec2, vec2};
use stickpoint_sound::Lane;

use crate::rig::Rig;

impl Rig {
    /// The modifiers that are down from now on.
    pub fn hold(&mut self, modifiers: Modifiers) {
        self.modifiers = modifiers;
        self.send(Event::ModifiersChanged(modifiers));
    }

    pub fn send(&mut self, event: Event) {
        self.harness.event(event);
        self.harness.step();
    }

    pub fn hover(&mut self, at: Pos2) {
        self.send(Event::PointerMoved(at));
    }

    pub fn button(&mut self, at: Pos2, button: PointerButton, pressed: bool) {
        self.moves += usize::from(pressed);
        self.hover(at);
        self.send(Event::PointerButton { pos: at, button, pressed, modifiers: self.modifiers });
    }

    pub fn click_with(&mut self, at: Pos2, button: PointerButton) {
        self.button(at, button, true);
        self.button(at, button, false);
        self.run();
    }

    pub fn click(&mut self, at: Pos2) {
        self.click_with(at, PointerButton::Primary);
    }

    pub fn double_click(&mut self, at: Pos2) {
        self.click(at);
        self.click(at);
        self.moves -= 1;
    }

    #[track_caller]
    pub fn press(&mut self, label: &str) {
        self.click(self.rect(label).center());
    }

    #[track_caller]
    pub fn pick(&mut self, menu: &str, item: &str) {
        self.press(menu);
        self.press(item);
    }

    /// By its tab or, if it has none yet, from the menu.
    pub fn switch_on(&mut self, lane: Lane) {
        match (lane.spec().name, format!("{} on", lane.spec().name)) {
            (_, switch) if self.has(&switch) => self.press(&switch),
            (name, _) => self.pick("More lanes", &format!("{name} lane")),
        }
    }

    /// Presses at the first position and moves through the others, but does not let go.
    pub fn drag_through(&mut self, path: &[Pos2]) {
        self.button(path[0], PointerButton::Primary, true);
        path.iter().for_each(|&at| self.hover(at));
    }

    pub fn release(&mut self, at: Pos2) {
        self.button(at, PointerButton::Primary, false);
        self.run();
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.drag_through(&[from, from.lerp(to, 0.5), to]);
        self.release(to);
    }

    /// Between two pairs of time and y.
    pub fn drag_on_canvas(&mut self, from: (f64, f64), to: (f64, f64)) {
        self.drag(self.at(from.0, from.1), self.at(to.0, to.1));
    }

    /// Boxes in the points from one time to another.
    pub fn select(&mut self, from: f64, to: f64) {
        self.drag(self.at(to, 0.0) + vec2(6.0, 7.0), self.at(from, 1.0) - vec2(6.0, 7.0));
    }

    pub fn wheel(&mut self, at: Pos2, lines: Vec2) {
        self.moves += 1;
        self.hover(at);
        self.send(Event::MouseWheel {
            unit: MouseWheelUnit::Line,
            delta: lines,
            modifiers: self.modifiers,
            phase: egui::TouchPhase::Move,
            source: egui::MouseWheelSource::Unknown,
        });
        self.run();
    }

    pub fn key(&mut self, modifiers: Modifiers, key: Key) {
        self.moves += 1;
        self.harness.key_press_modifiers(modifiers, key);
        self.run();
    }

    /// Clicks a value, types over it, and presses Enter: two moves.
    #[track_caller]
    pub fn enter(&mut self, label: &str, text: &str) {
        self.write(label, text);
        self.key(Modifiers::NONE, Key::Enter);
    }

    #[track_caller]
    pub fn write(&mut self, label: &str, text: &str) {
        self.press(label);
        self.key(Modifiers::COMMAND, Key::A);
        self.moves -= 1;
        self.send(Event::Text(text.into()));
        self.run();
    }
}
