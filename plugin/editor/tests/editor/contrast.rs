//! All text stands out from what is behind it by 4.5, as WCAG 2 asks.

use egui::epaint::Primitive;
use egui::{Key, Modifiers, PointerButton, Shape};
use stickpoint_editor::Geometry;
use stickpoint_sound::{Lane, Param, Product};

use crate::fitting::drop_kick;
use crate::layout::TIES;
use crate::rig::{ADSR, Rig};
use crate::screenshot::Screen;

fn luminance(color: [f32; 3]) -> f32 {
    let [red, green, blue] = color.map(|part| egui::ecolor::linear_from_gamma(part / 255.0));
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}

/// Paints the frame in its order, so that each text is measured against what it is written on.
fn faint_texts(rig: &mut Rig) -> Vec<String> {
    // Menus and sheets fade in.
    rig.pause(0.3);
    let (context, mut screen, mut faint) = (&rig.harness.ctx, Screen::of(rig), Vec::new());
    for clipped in &rig.harness.output().shapes {
        let primitives = context.tessellate(vec![clipped.clone()], 1.0);
        let Shape::Text(text) = &clipped.shape else {
            screen.paint(primitives);
            continue;
        };
        let Some(Primitive::Mesh(mesh)) = primitives.first().map(|it| &it.primitive) else {
            continue;
        };
        let place = text.visual_bounding_rect().intersect(clipped.clip_rect);
        let mut behind = Vec::from_iter(screen.pixels_in(place).map(|it| it.map(f32::from)));
        behind.sort_by(|a, b| luminance(*a).total_cmp(&luminance(*b)));
        // The median, since a line of the grid may cross it.
        let Some(&behind) = behind.get(behind.len() / 2) else { continue };
        let contrast = |ink: egui::Color32| {
            let kept = 1.0 - f32::from(ink.a()) / 255.0;
            let seen = [0, 1, 2].map(|part| f32::from(ink[part]) + behind[part] * kept);
            let [one, other] = [seen, behind].map(|color| luminance(color) + 0.05);
            one.max(other) / one.min(other)
        };
        let least = mesh.vertices.iter().map(|it| contrast(it.color)).fold(f32::MAX, f32::min);
        if least < 4.5 {
            faint.push(format!("“{}”: {least:.2}", text.galley.text()));
        }
    }
    faint
}

/// Looks after each of these is pressed.
fn faint_along(rig: &mut Rig, labels: &[&str]) -> Vec<String> {
    let look = |label: &&str| {
        rig.press(label);
        faint_texts(rig)
    };
    labels.iter().flat_map(look).collect()
}

#[test]
fn in_the_instrument() {
    let mut rig = Rig::sized(Product::Instrument, Geometry::SMALLEST);
    let mut faint = faint_texts(&mut rig);
    rig.automate(Param::SlotKeys, 2.0);
    drop_kick(&mut rig);
    for labels in
        [&["Filter lane", "Filter on", "Slot 3"][..], &["Slot 1", "Edit"], &["Save"], &["Export"]]
    {
        faint.extend(faint_along(&mut rig, labels));
        rig.key(Modifiers::NONE, Key::Escape);
        rig.key(Modifiers::NONE, Key::Escape);
    }
    faint.extend(faint_along(&mut rig, &["Presets: Init (modified)", "Acid Bass"]));
    assert_eq!(faint, [""; 0]);
}

#[test]
fn with_macros_and_in_the_menus_of_a_point() {
    let mut rig = Rig::sized(Product::Instrument, Geometry::SMALLEST);
    rig.load(Lane::Amp, &format!("{ADSR} {TIES}"));
    let mut faint = Vec::new();
    for at in [rig.at(0.5, 0.6), rig.rect("Sustain").center(), rig.rect("Macro 2").center()] {
        rig.click_with(at, PointerButton::Secondary);
        faint.extend(faint_texts(&mut rig));
        rig.key(Modifiers::NONE, Key::Escape);
    }
    assert_eq!(faint, [""; 0]);
}

#[test]
fn in_the_effect() {
    let mut rig = Rig::sized(Product::Effect, Geometry::SMALLEST);
    let mut faint = faint_along(&mut rig, &["Use the sidechain", "Bypass", "Accelerando tab"]);
    faint.extend(faint_along(&mut rig, &["Tape stop", "Cue repeats choices", "every 2 bars"]));
    faint.extend(faint_along(&mut rig, &["Build up", "Accelerando", "Band tab", "Snap"]));
    rig.key(Modifiers::NONE, Key::Escape);
    rig.click_with(rig.rect("Slot 9").center(), PointerButton::Secondary);
    faint.extend(faint_texts(&mut rig));
    assert_eq!(faint, [""; 0]);
}
