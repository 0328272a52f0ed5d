//! Spreads a burst of input over several frames, so that no typing is lost.
//!
//! egui settles once a frame what has the keyboard. Keys that arrive in the frame of the click or
//! the Tab that opens a text box, as they do when the host is busy, would find no box yet.

use egui::{Context, Event, Key, Plugin, RawInput, Ui};

#[derive(Default)]
pub struct Pacing {
    waiting: Vec<Event>,
}

/// A frame takes strokes of one kind only.
#[derive(Clone, Copy, PartialEq)]
enum Stroke {
    Button,
    Key,
    /// A key that may move the keyboard to another widget, and so needs a frame to itself.
    Leap,
}

impl Plugin for Pacing {
    fn debug_name(&self) -> &'static str {
        "pacing"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        // The space bar is the host's, and egui would take it for a click. Text arrives by itself.
        input.events.retain(|event| !matches!(event, Event::Key { key: Key::Space, .. }));
        self.waiting.append(&mut input.events);
        let mut last = None;
        let is_too_soon = |event: &Event| {
            let Some(stroke) = Stroke::of(event) else { return false };
            last.replace(stroke).is_some_and(|last| last != stroke || last == Stroke::Leap)
        };
        let count = self.waiting.iter().position(is_too_soon).unwrap_or(self.waiting.len());
        input.events.extend(self.waiting.drain(..count));
    }

    fn on_end_pass(&mut self, ui: &mut Ui) {
        if !self.waiting.is_empty() {
            ui.request_repaint();
        }
    }
}

impl Stroke {
    fn of(event: &Event) -> Option<Self> {
        match event {
            Event::PointerButton { .. } => Some(Self::Button),
            Event::Key { pressed: false, .. } => None,
            Event::Key { key: Key::Enter | Key::Tab | Key::Escape | Key::F6, .. } => {
                Some(Self::Leap)
            }
            Event::Key { .. } | Event::Text(_) | Event::Paste(_) => Some(Self::Key),
            _ => None,
        }
    }
}
