//! The oscillator's waveforms side by side, each one click away.

use std::f32::consts::TAU;

use egui::{Color32, Rect, Role, Sense, Stroke, Ui, WidgetInfo, vec2};
use stickpoint_sound::{Choice, Param, Wave};

use super::{Button, field, own};
use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme;

const NOISE: [f32; 10] = [0.0, 0.7, -0.4, 1.0, -0.9, 0.3, -0.6, 0.8, -1.0, 0.0];

pub fn show(ui: &Ui, scene: &mut Scene, mut rect: Rect, color: Color32) {
    let (spec, chosen) = (Param::Wave.spec(), scene.settings.choice::<Wave>(Param::Wave));
    let mut faces = field::heading(ui, rect, spec.name);
    let heading = ui.interact(rect.cut_top(14.0), ui.scope_id().with(Param::Wave), Sense::HOVER);
    heading.widget_info(|| WidgetInfo::labeled(Role::RadioGroup, true, spec.name));

    ui.painter().rect_filled(faces, theme::RADIUS, theme::RAISED);
    let width = faces.width() / Wave::ALL.len() as f32;
    for (&wave, name) in Wave::ALL.iter().zip(Wave::NAMES) {
        let button =
            Button::new(name).role(Role::RadioButton).label("").flat().lit(wave == chosen, color);
        let button = button.show(ui, faces.cut_left(width));
        own::hint(scene, &button, Param::Wave, &format!("{name}. {}", spec.help), "");
        own::offer(scene, &button, Param::Wave);
        let place = |[x, y]: [f32; 2]| button.rect.center() + vec2(16.0 * (x - 0.5), -4.5 * y);
        let ink = if wave == chosen { color } else { theme::LABEL };
        ui.painter().line(cycle(wave).into_iter().map(place).collect(), Stroke::new(1.2, ink));
        if button.clicked() {
            scene.set(Param::Wave, wave.index() as f64);
        }
    }
    own::mark(ui, scene, faces, Param::Wave);
}

/// Phases from 0 to 1, and values from -1 to 1.
fn cycle(wave: Wave) -> Vec<[f32; 2]> {
    let phases = |steps: u8| (0..=steps).map(move |step| f32::from(step) / f32::from(steps));
    match wave {
        Wave::Sine => phases(16).map(|phase| [phase, (TAU * phase).sin()]).collect(),
        Wave::Triangle => vec![[0.0, 0.0], [0.25, 1.0], [0.75, -1.0], [1.0, 0.0]],
        Wave::Saw => vec![[0.0, 0.0], [0.5, 1.0], [0.5, -1.0], [1.0, 0.0]],
        Wave::Square => {
            vec![[0.0, 0.0], [0.0, 1.0], [0.5, 1.0], [0.5, -1.0], [1.0, -1.0], [1.0, 0.0]]
        }
        Wave::Noise => phases(9).zip(NOISE).map(Into::into).collect(),
    }
}
