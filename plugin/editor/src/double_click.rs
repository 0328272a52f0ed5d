//! Keeps the second click of a double-click from a control that the first one brought up.
//!
//! Many people double-click buttons. Where the first click changes what lies under the pointer, the
//! second would press something that they have not even seen. So would an Enter that is held.

use egui::{Context, Event, Id, Key, Plugin, PointerButton, Pos2, RawInput, Rect, Response, Ui};

/// The longest pause and the furthest slip between two clicks that make a double-click.
const SECONDS: f64 = 0.5;
const DISTANCE: f32 = 6.0;

/// Whether a button whose work must not be done twice was clicked. A double-click counts once.
pub fn is_clicked_once(button: &Response) -> bool {
    button.clicked() && !button.double_clicked() && !button.triple_clicked()
}

#[derive(Default)]
pub struct DoubleClickGuard {
    /// The controls of the last frame, with their places.
    controls: Vec<(Id, Rect)>,
    first: Option<Click>,
    /// A press has been dropped, so its release is dropped too.
    is_dropping: bool,
}

struct Click {
    at: Pos2,
    /// The controls that lay there as it began.
    under: Vec<Id>,
    released: Option<f64>,
}

impl Plugin for DoubleClickGuard {
    fn debug_name(&self) -> &'static str {
        "double-click guard"
    }

    fn input_hook(&mut self, context: &Context, input: &mut RawInput) {
        let now = input.time.unwrap_or_else(|| context.time() + f64::from(input.predicted_dt));
        input.events.retain(|event| match *event {
            Event::PointerButton { pos, button: PointerButton::Primary, pressed, .. } => {
                if pressed { self.admits_press(pos, now) } else { self.admits_release(pos, now) }
            }
            Event::Key { key, repeat, pressed: true, .. } => {
                self.first = None;
                !(repeat && key == Key::Enter)
            }
            _ => true,
        });
    }

    fn on_end_pass(&mut self, ui: &mut Ui) {
        self.controls.clear();
        ui.viewport(|viewport| {
            let widgets = viewport.this_pass.widgets.layers().flat_map(|(_, widgets)| widgets);
            let controls = widgets.filter(|it| it.sense.senses_click() || it.sense.senses_drag());
            self.controls.extend(controls.map(|control| (control.id, control.interact_rect)));
        });
    }
}

impl DoubleClickGuard {
    fn admits_press(&mut self, at: Pos2, now: f64) -> bool {
        let is_just_before = |first: &Click| {
            first.at.distance(at) <= DISTANCE && first.released.is_some_and(|it| now - it < SECONDS)
        };
        let first = self.first.as_ref().filter(|first| is_just_before(first));
        self.is_dropping = first.is_some_and(|first| first.under != self.under(first.at));
        if !self.is_dropping {
            // The frame in which this guard is added does not tell it of the controls.
            let click = Click { at, under: self.under(at), released: None };
            self.first = Some(click).filter(|_| !self.controls.is_empty());
        }
        !self.is_dropping
    }

    fn admits_release(&mut self, at: Pos2, now: f64) -> bool {
        // That was a drag.
        self.first.take_if(|first| first.released.is_none() && first.at.distance(at) > DISTANCE);
        if let Some(first) = &mut self.first {
            first.released.get_or_insert(now);
        }
        !std::mem::take(&mut self.is_dropping)
    }

    fn under(&self, at: Pos2) -> Vec<Id> {
        let under = self.controls.iter().filter(|(_, place)| place.contains(at));
        let mut ids: Vec<Id> = under.map(|&(id, _)| id).collect();
        // The layers come in no fixed order.
        ids.sort_by_key(Id::value);
        ids
    }
}
