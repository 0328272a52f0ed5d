//! Playing without a MIDI keyboard: keys in the instrument, a trigger button in the effect.

use egui::{
    Align2, Color32, FontId, Key, Pos2, Rect, Response, Role, Sense, Ui, WidgetInfo, pos2, vec2,
};
use stickpoint_engine::Monitor;
use stickpoint_sound::Product;

use super::{Button, Icon};
use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme;

const MIDDLE_C: u8 = 60;
const LOWEST_C: u8 = 12;
const HIGHEST_C: u8 = 96;
const WHITE_KEYS: f32 = 15.0;
/// Each key of an octave: whether it is black, and its middle in widths of a white key.
#[rustfmt::skip]
const OCTAVE: [(bool, f32); 12] = [
    (false, 0.5), (true, 0.95), (false, 1.5), (true, 2.05), (false, 2.5), (false, 3.5),
    (true, 3.9), (false, 4.5), (true, 5.0), (false, 5.5), (true, 6.1), (false, 6.5),
];

pub struct AuditionKeys {
    first_key: u8,
    /// The key under the pointer in this frame, and the one that the engine knows to be down.
    pressed: Option<u8>,
    sounding: Option<u8>,
}

impl Default for AuditionKeys {
    fn default() -> Self {
        Self { first_key: MIDDLE_C - 12, pressed: None, sounding: None }
    }
}

impl AuditionKeys {
    pub const WIDTH: f32 = 310.0;

    pub fn show(&mut self, ui: &Ui, scene: &mut Scene, mut rect: Rect) {
        if scene.product == Product::Effect {
            let button =
                Button::new("Hold to trigger").accent(self.sounding.is_some(), scene.color());
            let button = button.show(ui, rect.cut_right(150.0)).interact(Sense::DRAG);
            scene.hint(&button, "Starts the envelopes, and releases them when you let go.");
            if button.is_pointer_button_down_on() || button.clicked() || is_held(&button) {
                // A key that belongs to a slot would choose that slot.
                let is_taken = scene.settings.slot_of_key(MIDDLE_C).is_some();
                self.press(ui, if is_taken { MIDDLE_C + 12 } else { MIDDLE_C });
            }
            return;
        }
        for (name, icon, place, key) in [
            ("Octave down", Icon::Left, rect.cut_left(20.0), self.first_key - 12),
            ("Octave up", Icon::Right, rect.cut_right(20.0), self.first_key + 12),
        ] {
            let button = Button::new(name).icon(icon).flat();
            let button = button.enabled((LOWEST_C..=HIGHEST_C).contains(&key)).show(ui, place);
            scene.hint(&button, format!("{name}."));
            if button.clicked() {
                self.first_key = key;
            }
        }
        self.keyboard(ui, scene, rect);
    }

    /// Tells the engine what changed in this frame.
    pub fn send(&mut self, monitor: &Monitor) {
        let pressed = self.pressed.take();
        if pressed != self.sounding {
            // Down before up, so that a slide across the keys is legato.
            for (key, is_down) in [(pressed, true), (self.sounding, false)] {
                key.inspect(|&key| monitor.audition(stickpoint_engine::Audition { key, is_down }));
            }
            self.sounding = pressed;
        }
    }

    pub fn release(&mut self, monitor: &Monitor) {
        self.pressed = None;
        self.send(monitor);
    }

    /// Holds `key` for this frame.
    pub fn press(&mut self, ui: &Ui, key: u8) {
        self.pressed = Some(key);
        // The next frame lights the key, or lets go of one that was only clicked.
        let is_down = ui.input(|input| input.pointer.any_down() || input.key_down(Key::Enter));
        if self.sounding != self.pressed || !is_down {
            ui.request_repaint();
        }
    }

    fn keyboard(&mut self, ui: &Ui, scene: &mut Scene, rect: Rect) {
        let response = ui.interact(rect, ui.scope_id().with("keyboard"), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Keyboard"));
        scene.hint(&response, "Hold a key, or Enter, to hear the envelopes.");
        if is_held(&response) || (response.clicked() && response.interact_pointer_pos().is_none()) {
            self.press(ui, self.first_key + 12);
        }
        let width = rect.width() / WHITE_KEYS;
        let place = |(offset, &(is_black, middle)): (u8, &(bool, f32))| {
            let x = rect.left() + (f32::from(offset / 12 * 7) + middle) * width;
            let size = if is_black {
                vec2(width * 0.62, rect.height() * 0.6)
            } else {
                vec2(width - 1.0, rect.height())
            };
            (
                is_black,
                self.first_key + offset,
                Align2::CENTER_TOP.anchor_size(pos2(x, rect.top()), size),
            )
        };
        let mut keys: Vec<_> = (0..=24).zip(OCTAVE.iter().cycle()).map(place).collect();
        keys.sort_by_key(|&(is_black, ..)| is_black);
        let under =
            |at: Pos2| keys.iter().rev().find(|(.., key)| key.expand(0.6).contains(rect.clamp(at)));
        let pointer = response.interact_pointer_pos();
        let pointer =
            pointer.filter(|_| response.is_pointer_button_down_on() || response.clicked());
        if let Some(&(_, key, _)) = pointer.and_then(under) {
            self.press(ui, key);
        }
        for &(is_black, key, place) in &keys {
            let color = match is_black {
                _ if self.sounding == Some(key) => scene.color(),
                true => theme::WELL,
                false => Color32::from_rgb(0xa9, 0xb1, 0xc0),
            };
            ui.painter().rect_filled(place, 2.0, color);
            if key % 12 == 0 {
                let (name, font) = (format!("C{}", key / 12 - 1), FontId::proportional(8.0));
                ui.painter().text(
                    place.center_bottom(),
                    Align2::CENTER_BOTTOM,
                    name,
                    font,
                    theme::WELL,
                );
            }
        }
    }
}

fn is_held(response: &Response) -> bool {
    response.has_focus() && response.ctx.input(|input| input.key_down(Key::Enter))
}
