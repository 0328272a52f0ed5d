//! How long the editor takes to build a frame: layout, painting and tessellation, but not the GPU.
//!
//! Every lane is on, with 256 points and then with 4,096. In the instrument, 64 voices play.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/editor/fake_shell.rs"]
mod fake_shell;

use std::error::Error;
use std::hint::black_box;
use std::sync::Arc;
use std::time::Instant;

use egui::epaint::ClippedShape;
use egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, Shape, pos2, vec2};
use envelope_core::{Envelope, Point};
use stickpoint_editor::{Editor, Geometry, Shell};
use stickpoint_engine::{Monitor, Playhead};
use stickpoint_library::{Store, UserPresets, Worker};
use stickpoint_sound::{
    Cue, Cues, Document, Lane, MAX_CUES, MAX_POINTS, MAX_VOICES, Param, PerLane, Product, SlotId,
};

use self::fake_shell::FakeShell;

const FRAMES: usize = 500;
const OVER_CANVAS: Pos2 = pos2(500.0, 300.0);

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

struct Bench {
    context: Context,
    editor: Editor,
    shell: FakeShell,
    store: Arc<Store>,
    monitor: Arc<Monitor>,
    shapes: Vec<ClippedShape>,
    points: usize,
}

fn main() -> Outcome {
    [256, MAX_POINTS].into_iter().try_for_each(measure_all)
}

fn measure_all(points: usize) -> Outcome {
    println!("With {points} points in each lane:");
    let folder = tempfile::tempdir()?;
    let presets = |product| UserPresets::at(folder.path(), product);
    let mut bench = Bench::new(Product::Instrument, presets(Product::Instrument), points);
    let slot = SlotId::FIRST;
    let playhead = |voice: usize| {
        PerLane::from_fn(|_| Some(Playhead { x: voice as f32 / 16.0, y: 0.5, slot }))
    };
    bench.monitor.report_playheads((0..MAX_VOICES).map(playhead));
    bench.fill(1)?;
    bench.measure("one full slot", OVER_CANVAS, |_, _| {});
    bench.drag("  a point being dragged")?;

    bench.fill(SlotId::ALL.len())?;
    bench.measure("twelve full slots", OVER_CANVAS, |_, _| {});
    bench.shell.set(Param::AccelEnd, 4.0);
    bench.open("ACCELERANDO")?;
    bench.measure("  with the accelerando", OVER_CANVAS, |_, _| {});
    let sweep = |shell: &FakeShell, share| shell.set(Param::Morph, 0.1 + 0.8 * share);
    bench.measure("  and a morph being swept", OVER_CANVAS, sweep);
    bench.drag("  or a point of it dragged")?;

    let mut bench = Bench::new(Product::Effect, presets(Product::Effect), points);
    let noise: Vec<f32> = (0..16_384).map(|index| point(index, 0).y as f32 - 0.5).collect();
    bench.monitor.report_input(&noise, 48_000.0);
    bench.fill(SlotId::ALL.len())?;
    bench.open("BAND")?;
    bench.measure("the effect, with the spectrum", OVER_CANVAS, |_, _| {});

    bench.shell.set(Param::AccelEnd, 8.0);
    bench.open("ACCELERANDO")?;
    let swell = |shell: &FakeShell, share| shell.set(Param::AccelSwell, 24.0 * share);
    bench.measure("  with a build being changed", OVER_CANVAS, swell);

    // No two are as long, so each has a picture of its own.
    let cue = |index: usize| {
        let start = index as f64 / 3.0;
        Cue::new(SlotId::ALL[index % 12], start..start + 1.0 + start / 100.0, None)
    };
    let mut document = bench.store.snapshot().document;
    document.cues = Cues::new((0..MAX_CUES).map(cue).collect::<Result<Vec<_>, _>>()?)?;
    bench.store.edit(document);
    bench.measure("  with 256 cues", OVER_CANVAS, |_, _| {});
    bench.measure("  all of them being changed", OVER_CANVAS, swell);
    Ok(())
}

/// Values that jump about, so that no two neighbours share a pixel.
fn point(index: usize, seed: usize) -> Point {
    let at = index as f64;
    Point::new(at / 1000.0, 0.5 + 0.5 * (at * at * 0.37 + seed as f64).sin())
}

impl Bench {
    fn new(product: Product, presets: UserPresets, points: usize) -> Self {
        let (store, monitor) = (Arc::new(Store::new(product)), Arc::new(Monitor::default()));
        let worker = Worker::with_library(presets, || {});
        let editor = Editor::new(product, Arc::clone(&store), Arc::clone(&monitor), worker);
        let (context, shell, shapes) = Default::default();
        Self { context, editor, shell, store, monitor, shapes, points }
    }

    fn fill(&mut self, slots: usize) -> Outcome {
        let mut document = Document::default();
        let lanes =
            SlotId::ALL[..slots].iter().flat_map(|&slot| Lane::ALL.map(|lane| (slot, lane)));
        for (seed, (slot, lane)) in lanes.enumerate() {
            document[slot][lane] = Some(Envelope::new((0..self.points).map(|at| point(at, seed)))?);
        }
        self.store.edit(document);
        (0..3).for_each(|_| self.frame(Event::PointerGone));
        Ok(())
    }

    fn open(&mut self, label: &str) -> Outcome {
        let place = self.shapes.iter().find_map(|clipped| match &clipped.shape {
            Shape::Text(text) if text.galley.text() == label => Some(text.visual_bounding_rect()),
            _ => None,
        });
        let at = place.ok_or("no such label")?.center();
        [true, false].into_iter().for_each(|pressed| self.button(at, pressed));
        self.frame(Event::PointerGone);
        Ok(())
    }

    fn drag(&mut self, name: &str) -> Outcome {
        let Point { x, y, .. } = point(self.points / 2, 0);
        let (at, before) = (self.editor.locate(x, y).ok_or("no canvas")?, self.store.snapshot());
        self.button(at, true);
        self.measure(name, at, |_, _| {});
        self.button(at, false);
        let has_edited = self.store.snapshot().revision > before.revision;
        Ok(has_edited.then_some(()).ok_or("the drag missed the curve")?)
    }

    fn button(&mut self, pos: Pos2, pressed: bool) {
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        self.frame(Event::PointerMoved(pos));
        self.frame(Event::PointerButton { pos, button, pressed, modifiers });
    }

    /// `automate` is given how far the run has got, from 0 to 1.
    fn measure(&mut self, name: &str, pointer: Pos2, automate: impl Fn(&FakeShell, f64)) {
        let mut time = |frame: usize| {
            automate(&self.shell, frame as f64 / FRAMES as f64);
            let start = Instant::now();
            let shapes = self.run(Event::PointerMoved(pointer + vec2(0.0, (frame % 40) as f32)));
            black_box(self.context.tessellate(shapes, 1.0));
            start.elapsed().as_secs_f64() * 1e3
        };
        let mut times: Vec<f64> = (0..FRAMES).map(&mut time).collect();
        times.sort_by(f64::total_cmp);
        let (median, slow) = (times[FRAMES / 2], times[FRAMES * 95 / 100]);
        println!("{name:30} median {median:.2} ms, 95th percentile {slow:.2} ms");
        self.frame(Event::PointerMoved(pointer));
    }

    fn frame(&mut self, event: Event) {
        self.shapes = self.run(event);
    }

    fn run(&mut self, event: Event) -> Vec<ClippedShape> {
        let window = Rect::from_min_size(Pos2::ZERO, Geometry::default().size.into());
        let input =
            RawInput { screen_rect: Some(window), events: vec![event], ..Default::default() };
        let mut output = self.context.run_ui(input, |ui| self.editor.show(ui, &self.shell));
        output.textures_delta.clear();
        output.shapes
    }
}
