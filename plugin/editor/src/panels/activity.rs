//! Signs of life: MIDI, triggers, the tempo and the output level.

use egui::{Align2, Rect, Role, Sense, Ui, WidgetInfo, lerp};

use crate::layout::{Cut, band};
use crate::model::number;
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{caption, text};

/// Seconds for which a lamp glows.
const GLOW: f32 = 0.25;
/// The meter's range in decibels, and how many of them it falls in a second.
const METER_FLOOR: f32 = -60.0;
const METER_TOP: f32 = 6.0;
const METER_FALL: f32 = 50.0;

#[derive(Default)]
pub struct Activity {
    lamps: [Lamp; 2],
    /// 0 to 1 along the meter.
    levels: [f32; 2],
}

#[derive(Default)]
struct Lamp {
    count: Option<u32>,
    brightness: f32,
}

impl Activity {
    pub const WIDTH: f32 = 316.0;

    pub fn show(&mut self, ui: &Ui, scene: &mut Scene, rect: Rect) {
        let elapsed = ui.input(|input| input.stable_dt);
        let mut row = band(rect, 28.0);
        let signals = [
            ("MIDI", scene.monitor.notes(), "Lights for each note that the host sends."),
            ("Trig", scene.monitor.triggers(), "Lights each time that the envelopes start."),
        ];
        for (lamp, (name, count, hint)) in self.lamps.iter_mut().zip(signals) {
            let is_new = lamp.count.replace(count).is_some_and(|last| last != count);
            lamp.brightness =
                if is_new { 1.0 } else { (lamp.brightness - elapsed / GLOW).max(0.0) };
            let mut place = row.cut_left(52.0);
            describe(ui, scene, place, name, hint);
            let color = theme::HOVERED.lerp_to_gamma(scene.color(), lamp.brightness);
            ui.painter().circle_filled(place.cut_left(14.0).center(), 3.5, color);
            caption(ui, place, Align2::LEFT_CENTER, name, theme::LABEL);
        }
        self.meter(ui, scene, row.cut_right(92.0), elapsed);
        tempo(ui, scene, row);
        let glows = self.lamps.iter().map(|lamp| lamp.brightness);
        if glows.chain(self.levels).any(|level| level > 0.0) {
            ui.request_repaint();
        }
    }

    fn meter(&mut self, ui: &Ui, scene: &mut Scene, rect: Rect, elapsed: f32) {
        describe(ui, scene, rect, "Output meter", "The output's peak level. The mark is at 0 dB.");
        let share = |decibels: f32| (decibels - METER_FLOOR) / (METER_TOP - METER_FLOOR);
        let mut bars = band(rect, 12.0);
        for (level, peak) in self.levels.iter_mut().zip(scene.monitor.take_peaks()) {
            let fallen = *level - METER_FALL * elapsed / (METER_TOP - METER_FLOOR);
            *level = share(20.0 * peak.log10()).max(fallen).clamp(0.0, 1.0);
            let mut bar = bars.cut_top(5.0);
            bars.cut_top(2.0);
            ui.painter().rect_filled(bar, 1.5, theme::WELL);
            let color = if *level > share(0.01) { theme::WARNING } else { theme::ACCENT };
            ui.painter().rect_filled(bar.cut_left(bar.width() * *level), 1.5, color);
        }
        let zero = lerp(rect.x_range(), share(0.0));
        ui.painter().vline(zero, band(rect, 16.0).y_range(), (1.0, theme::FAINT));
    }
}

fn tempo(ui: &Ui, scene: &mut Scene, rect: Rect) {
    let tempo = scene.monitor.tempo();
    let bpm = number(tempo.bpm.into(), 4);
    let (label, color, hint) = if tempo.is_fallback {
        (
            format!("{bpm} BPM (fallback)"),
            theme::WARNING,
            "The host has given no tempo, so this one is used.",
        )
    } else {
        (format!("{bpm} BPM"), theme::TEXT, "The host's tempo.")
    };
    describe(ui, scene, rect, &label, hint);
    let font = if tempo.is_fallback { theme::SMALL } else { theme::BODY };
    text(ui, rect, Align2::CENTER_CENTER, &label, font, color);
}

fn describe(ui: &Ui, scene: &mut Scene, rect: Rect, name: &str, hint: &str) {
    let response = ui.interact(rect, ui.scope_id().with(hint), Sense::HOVER);
    response.widget_info(|| WidgetInfo::labeled(Role::Status, true, name));
    scene.hint(&response, hint);
}
