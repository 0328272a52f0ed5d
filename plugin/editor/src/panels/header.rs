//! The top strip: the plugin's name, the preset, and files.

use egui::{Align2, Rect, Stroke, Ui, vec2};
use stickpoint_sound::{Lane, Product};

use super::sizing;
use crate::files::Files;
use crate::layout::{Cut, band};
use crate::scene::Scene;
use crate::theme::{self, GAP};
use crate::widgets::{Button, Icon, access, text};

type Open = fn(&mut Files, &Scene);

pub fn show(ui: &mut Ui, scene: &mut Scene, files: &mut Files, rect: Rect) {
    let mut row = band(rect, 28.0);
    logo(ui, scene, row.cut_left(142.0));
    let spare = (row.width() - 470.0).max(0.0);
    row.cut_left(spare / 2.0);
    preset(ui, scene, files, row.cut_left(270.0));
    row.cut_left(GAP);
    let actions: [(&str, &str, Open); 3] = [
        ("Save", "Saves the sound among your presets.", Files::open_save),
        (
            "Import",
            "Reads envelopes from a file, or fits them to a recording. You can also drop it here.",
            Files::open_import,
        ),
        (
            "Export",
            "Writes the lanes as a scorefile, JSON or SuperCollider Env, or the ramp as a MIDI file.",
            Files::open_export,
        ),
    ];
    for (name, hint, open) in actions {
        let button = Button::new(name).flat().show(ui, row.cut_left(56.0));
        scene.hint(&button, hint);
        if button.clicked() {
            open(files, scene);
        }
    }
}

/// It also offers the scales, which can be reached here when the window is larger than the screen.
fn logo(ui: &Ui, scene: &mut Scene, mut rect: Rect) {
    let button = Button::new(scene.product.name()).label("").flat().pointer_only();
    let button = button.show(ui, rect);
    scene.hint(
        &button,
        format!("Version {}. Click to scale the window.", env!("CARGO_PKG_VERSION")),
    );
    sizing::scale_menu(scene, &button);

    let (center, color) = (rect.cut_left(34.0).center(), theme::lane_color(Lane::Amp));
    let corners = [[-11.0, 7.0], [-7.0, -7.0], [-3.0, -1.0], [4.0, -1.0], [6.5, 5.0], [11.0, 7.0]];
    let line = corners.iter().map(|&[x, y]| center + vec2(x, y));
    ui.painter().line(line.collect(), Stroke::new(1.8, color));
    ui.painter().circle_filled(center + vec2(4.0, -1.0), 3.0, theme::ACCENT);
    let name = Product::Instrument.name();
    let drawn = text(ui, rect, Align2::LEFT_CENTER, name, theme::bold(15.0), theme::TEXT);
    if scene.product == Product::Effect {
        rect.cut_left(drawn.width() + 4.0);
        text(ui, rect, Align2::LEFT_CENTER, "FX", theme::bold(15.0), color);
    }
}

fn preset(ui: &Ui, scene: &mut Scene, files: &mut Files, mut rect: Rect) {
    ui.painter().rect_filled(rect, theme::RADIUS, theme::WELL);
    for (name, icon, place, step) in [
        ("Previous preset", Icon::Left, rect.cut_left(28.0), -1),
        ("Next preset", Icon::Right, rect.cut_right(28.0), 1),
    ] {
        let button = Button::new(name).icon(icon).flat().show(ui, place);
        scene.hint(&button, format!("{name}. Undo brings this sound back."));
        if button.clicked() {
            files.step(scene, step);
        }
    }
    let (name, is_modified) = files.current(scene);
    let label = format!("Presets: {name}{}", if is_modified { " (modified)" } else { "" });
    let button = Button::new(&label).label("").flat().show(ui, rect);
    access::announce(&button);
    let inner = rect.shrink2(vec2(14.0, 0.0));
    let drawn = text(ui, inner, Align2::CENTER_CENTER, &name, theme::BODY, theme::TEXT);
    if is_modified {
        ui.painter().circle_filled(drawn.right_center() + vec2(8.0, 0.0), 2.5, theme::ACCENT);
    }
    let note = if is_modified { " The dot means that this one has been changed." } else { "" };
    scene.hint(&button, format!("Click to browse the presets.{note}"));
    if button.clicked() {
        files.open_browser(None);
    }
}
