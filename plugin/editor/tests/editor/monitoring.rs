//! What the editor shows of the sound, and how it plays it.

use egui::{Color32, Shape, ViewportId, vec2};
use stickpoint_engine::{Audition, Playhead, Tempo, Trace};
use stickpoint_sound::{Lane, Param, PerLane, Product, SlotId};

use crate::rig::{ADSR, Rig};

fn auditions(rig: &Rig) -> Vec<(u8, bool)> {
    let queue = std::iter::from_fn(|| rig.monitor.next_audition());
    queue.map(|Audition { key, is_down }| (key, is_down)).collect()
}

fn shapes(rig: &Rig) -> impl Iterator<Item = &Shape> {
    rig.harness.output().shapes.iter().map(|clipped| &clipped.shape)
}

fn is_idle(rig: &Rig) -> bool {
    rig.harness.output().viewport_output[&ViewportId::ROOT].repaint_delay.as_secs() > 3600
}

#[test]
fn an_idle_editor_asks_for_no_frames_even_after_sound_and_messages() {
    for product in Product::ALL {
        let mut rig = Rig::new(product);
        rig.hover(rig.at(0.1, 0.5));
        rig.wait(is_idle);

        rig.pick("Edit", "Copy");
        rig.monitor.report_note();
        rig.monitor.report_peaks([1.0, f32::INFINITY]);
        rig.harness.step();
        assert!(!is_idle(&rig));
        rig.pause(3.5);
        assert!(is_idle(&rig));
    }
}

#[test]
fn the_keyboard_holds_a_note_and_slides_legato() {
    let mut rig = Rig::new(Product::Instrument);
    let keys = rig.rect("Keyboard");
    let white = |index: f32| keys.left_bottom() + vec2((index + 0.5) * keys.width() / 15.0, -3.0);
    rig.drag_through(&[white(0.0)]);
    assert_eq!(auditions(&rig), [(48, true)]);
    rig.hover(white(7.0));
    rig.release(white(7.0));
    assert_eq!(auditions(&rig), [(60, true), (48, false), (60, false)]);

    rig.press("Octave up");
    rig.click(keys.left_top() + vec2(keys.width() / 15.0, 3.0));
    assert_eq!(auditions(&rig), [(61, true), (61, false)]);
}

#[test]
fn the_trigger_button_is_held_for_as_long_as_the_user_likes() {
    let mut rig = Rig::new(Product::Effect);
    let button = rig.rect("Hold to trigger").center();
    rig.drag_through(&[button]);
    rig.pause(2.0);
    assert_eq!(auditions(&rig), [(60, true)]);
    rig.release(button);
    assert_eq!(auditions(&rig), [(60, false)]);
}

fn on_amp<T: Copy>(value: T) -> PerLane<Option<T>> {
    PerLane::from_fn(|lane| (lane == Lane::Amp).then_some(value))
}

#[test]
fn each_voice_has_a_playhead_in_played_time() {
    let mut rig = Rig::with(ADSR);
    rig.automate(Param::AmpAttack, 0.5);
    let voices = [0.25, 0.75].map(|x| on_amp(Playhead { slot: SlotId::FIRST, x, y: 0.5 }));
    rig.monitor.report_playheads(voices.into_iter());
    rig.run();
    let dots = shapes(&rig).filter_map(|shape| match shape {
        Shape::Circle(circle) if circle.fill == Color32::WHITE => Some(circle.center),
        _ => None,
    });
    assert_eq!(dots.collect::<Vec<_>>(), [rig.at(0.125, 0.5), rig.at(0.5, 0.5)]);
}

#[test]
fn the_effects_waveform_lies_where_the_envelope_was() {
    let mut rig = Rig::new(Product::Effect);
    for step in 100..=200 {
        let x = on_amp(step as f32 / 1000.0);
        rig.monitor.report_trace(Trace { x, input_peak: 0.8, output_peak: 0.4 });
    }
    rig.run();
    let [from, to] = [0.1, 0.2].map(|time| rig.at(time, 0.0).x);
    let spans =
        |rect: egui::Rect| (rect.left() - from).abs() < 2.0 && (rect.right() - to).abs() < 2.0;
    assert!(
        shapes(&rig).any(|shape| matches!(shape, Shape::Mesh(mesh) if spans(mesh.calc_bounds())))
    );
}

#[test]
fn the_effect_says_why_midi_does_nothing() {
    let mut rig = Rig::new(Product::Effect);
    assert!(rig.shows("No MIDI yet"));
    rig.monitor.report_note();
    rig.run();
    assert!(!rig.shows("No MIDI yet") && rig.shows("none is on the trigger's channel"));
    rig.monitor.report_trigger();
    rig.run();
    assert!(!rig.has("Dismiss"));
}

#[test]
fn a_fallback_tempo_is_flagged() {
    let mut rig = Rig::new(Product::Instrument);
    assert!(rig.has("120 BPM (fallback)"));
    rig.monitor.report_tempo(Tempo { bpm: 93.5, is_fallback: false, beats_per_bar: 4.0 });
    rig.run();
    assert!(rig.has("93.5 BPM"));
}

#[test]
fn the_hint_line_describes_what_is_under_the_pointer() {
    let mut rig = Rig::with(ADSR);
    rig.hover(rig.at(0.5, 0.6));
    assert!(rig.shows("Double-click to remove"));
    rig.press("More controls");
    rig.hover(rig.rect("Glide").center());
    assert!(rig.shows(Param::Portamento.spec().help));
}
