//! At the smallest size, with as much on show as there can be.

use std::collections::BTreeSet;

use egui::{Key, Modifiers, Rect, Role};
use egui_kittest::kittest::{NodeT, Queryable};
use stickpoint_editor::Geometry;
use stickpoint_sound::{Lane, Param, Product};

use crate::rig::Rig;
use crate::song_keep::strike;
use crate::song_strip::cue;

const TABS: [&str; 7] = ["Time", "Accelerando", "Slots", "Band", "MIDI", "Voice", "Trigger"];
pub const TIES: &str =
    "macro1:time(1,1,1) macro2:time(2,2,1) macro3:level(2,2,.2) macro4:level(0,0,1)";

/// Opens each page with each lane, under settings that between them bring up every control.
pub fn tour(product: Product, mut look: impl FnMut(&Rig)) {
    use Param::*;
    let mut rig = Rig::sized(product, Geometry::SMALLEST);
    look(&rig);
    rig.press("More controls");
    for lane in Lane::of(product) {
        rig.load(lane, "(0,0) (.1234,1) |: (.5,.6,1.234) | (1,0)");
    }
    rig.load(Lane::Amp, &format!("(0,0) (.1234,1) |: (.5,.6,1.234) | (1,0) {TIES}"));
    #[rustfmt::skip]
    let stops: [(&str, &[(Param, f64)]); 7] = [
        ("Amp lane", &[
            (AccelEnd, 0.0625), (AccelScope, 1.0), (AccelBar, 999.0), (Mpe, 1.0), (AmpCc, 119.0),
            (Amp0, 0.0123), (SlotKeys, 1.0), (SlotFirstKey, 1.0), (SlotChange, 1.0), (MorphSlot, 12.0),
        ]),
        ("Filter lane", &[
            (Trigger, 1.0), (FilterType, 1.0), (TimeUnit, 1.0), (AccelLength, 123.4), (Filter0, 12345.0),
            (TriggerOffset, -123.4), (BandHigh, 12345.0), (AccelStart, 0.123), (MorphVelocity, -0.555),
        ]),
        ("Freq lane", &[
            (Trigger, 3.0), (Output, 3.0), (Freq0, -47.55), (TriggerHold, 123.4), (DetectHigh, 12345.0),
            (TriggerThreshold, -44.4),
        ]),
        ("Freq lane", &[(FreqScale, 1.0), (TriggerDetect, 1.0), (DetectListen, 1.0)]),
        ("Pan lane", &[(NoteOut, 1.0), (Repeat, 2.0), (Trigger, 1.0), (TriggerOnce, 1.0), (SwingSteps, 2.0), (Gate, 1.0)]),
        ("Noise lane", &[(AccelInBars, 1.0), (AccelSwell, -44.4), (AccelLand, 1.0), (PitchTracking, 0.0)]),
        ("FM lane", &[(AccelScope, 0.0), (AccelSteps, 1.0), (FmRatio, 12.345)]),
    ];
    for (lane, values) in stops {
        values.iter().for_each(|&(param, value)| rig.automate(param, value));
        if rig.has(lane) {
            rig.press(lane);
        }
        rig.key(Modifiers::NONE, Key::Escape);
        look(&rig);
        rig.click(rig.at(0.5, 0.6));
        for tab in TABS.map(|title| format!("{title} tab")) {
            if rig.has(&tab) {
                rig.press(&tab);
                look(&rig);
            }
        }
    }
    if product == Product::Effect {
        rig.load_cues([cue(2, 0.0..2.0), cue(3, 16.0..32.0), cue(12, 32.0..36.0)]);
        strike(&mut rig, 1, 2, 4.0..12.0);
        rig.press("Cue 2: Slot 3");
        look(&rig);
    }
}

#[track_caller]
fn assert_apart(things: &[(String, Rect)], window: Rect) {
    for (index, (name, rect)) in things.iter().enumerate() {
        assert!(window.expand(0.1).contains_rect(*rect), "{name} is clipped");
        for (other, other_rect) in &things[..index] {
            assert!(!rect.shrink(0.6).intersects(*other_rect), "{name} overlaps {other}");
        }
    }
}

#[test]
fn nothing_is_clipped_cut_short_or_overlapped() {
    for product in Product::ALL {
        tour(product, |rig| {
            let window = rig.harness.ctx.content_rect();
            let mut texts = Vec::new();
            for clipped in &rig.harness.output().shapes {
                if let egui::Shape::Text(text) = &clipped.shape {
                    // What a macro moves can be any length, and its hint has all of it.
                    let is_of_macro =
                        rig.has("Macro 1") && rig.rect("Macro 1").y_range().contains(text.pos.y);
                    assert!(
                        !text.galley.elided || is_of_macro,
                        "“{}” is cut short",
                        text.galley.text()
                    );
                    texts.push((text.galley.text().to_owned(), text.visual_bounding_rect()));
                }
            }
            texts.retain(|(text, _)| !text.is_empty());
            assert_apart(&texts, window);

            use Role::*;
            let roles = [
                Button,
                Slider,
                Keyboard,
                Status,
                Canvas,
                Switch,
                Tab,
                ComboBox,
                RadioButton,
                TextInput,
                SpinButton,
                Figure,
                ListBox,
            ];
            let controls = roles.into_iter().flat_map(|role| rig.harness.query_all_by_role(role));
            let mut controls: Vec<_> = controls
                .map(|node| (node.accesskit_node().label().unwrap(), node.rect()))
                .collect();
            // A message lies over the canvas.
            let canvas = rig.rect("Envelope");
            controls.retain(|(name, rect)| name == "Envelope" || !canvas.contains_rect(*rect));
            // Points may be out of view.
            controls.retain(|(name, _)| {
                !name.trim_start_matches("Point ").starts_with(char::is_numeric)
            });
            assert_apart(&controls, window);
            assert!(rig.rect("Envelope").contains(window.center()));
        });
    }
}

#[test]
fn the_shapes_of_a_lane_that_is_off_fit_above_the_song_strip() {
    let mut rig = Rig::sized(Product::Effect, Geometry::SMALLEST);
    rig.pick("Accelerando tab", "Build up");
    rig.press("Freq lane");
    assert!(rig.rect("Switch it on").top() > rig.rect("Freq lane").bottom());
    assert!(rig.rect("Random steps 1 bar").bottom() < rig.rect("Bars").top());
}

#[test]
fn every_parameter_has_a_control() {
    for product in Product::ALL {
        let mut missing: BTreeSet<Param> = Param::of(product).collect();
        let has = |rig: &Rig, name: &str| rig.has(name) || rig.shows(&format!("{name}: "));
        tour(product, |rig| missing.retain(|param| !has(rig, param.spec().name)));
        // These go with the ramp's length and options, and with how often the transport triggers.
        let in_menus = [Param::AccelInBars, Param::AccelLand, Param::TriggerOnce];
        missing.retain(|param| !in_menus.contains(param));
        assert_eq!(missing, [Param::EditMark].into());
    }
}

#[test]
fn the_canvas_keeps_half_of_the_window_and_nothing_moves() {
    for product in Product::ALL {
        let mut first = None;
        tour(product, |rig| {
            let canvas = rig.rect("Value ruler") | rig.rect("Envelope") | rig.rect("Time ruler");
            // The song strip and the macros take their room from the canvas alone.
            let taken = ["Song", "Macro 1"].into_iter().filter(|name| rig.has(name));
            let canvas = taken.fold(canvas, |canvas, name| canvas | rig.rect(name).expand(3.0));
            assert!(canvas.area() > rig.harness.ctx.content_rect().area() / 2.0);
            let places = ["Gain", "Time tab", "MIDI tab", "Slot 12"];
            let places = (places.map(|name| rig.rect(name)), rig.rect("Envelope").with_max_y(0.0));
            assert_eq!(*first.get_or_insert(places), places);
        });
    }
}
