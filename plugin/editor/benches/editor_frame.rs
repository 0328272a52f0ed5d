//! How long the editor takes to build a frame: layout, painting and tessellation, but not the GPU.
//!
//! All three lanes hold 4,096 points and 64 voices play.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/editor/fake_shell.rs"]
mod fake_shell;

use std::error::Error;
use std::hint::black_box;
use std::sync::Arc;
use std::time::Instant;

use egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, pos2, vec2};
use envelope_core::{Envelope, Point};
use stickpoint_editor::{Editor, Geometry, Shell};
use stickpoint_engine::{Monitor, Playhead, Store};
use stickpoint_library::{UserPresets, Worker};
use stickpoint_sound::{Document, Lane, MAX_POINTS, MAX_VOICES, Param, Product, SlotId};

use self::fake_shell::FakeShell;

const FRAMES: usize = 500;

struct Bench {
    context: Context,
    editor: Editor,
    shell: FakeShell,
}

fn main() -> Result<(), Box<dyn Error>> {
    let product = Product::Instrument;
    let (store, monitor) = (Arc::new(Store::new(product)), Arc::new(Monitor::default()));
    let mut document = Document::default();
    for lane in Lane::ALL {
        document[lane] = Some(Envelope::new((0..MAX_POINTS).map(|index| point(index, lane)))?);
    }
    store.edit(document);
    let playhead =
        |voice: usize| [Some(Playhead { slot: SlotId::FIRST, x: voice as f32 / 16.0, y: 0.5 }); 3];
    monitor.report_playheads((0..MAX_VOICES).map(playhead));
    let folder = tempfile::tempdir()?;
    let worker = Worker::with_library(UserPresets::at(folder.path(), product), || {});
    let editor = Editor::new(product, store, monitor, worker);
    let mut bench = Bench { context: Context::default(), editor, shell: FakeShell::default() };

    bench.measure("pointer over the canvas", pos2(500.0, 300.0));
    bench.shell.set(Param::AccelEnd, 4.0);
    bench.measure("and the accelerando shown", pos2(500.0, 300.0));
    let Point { x, y, .. } = point(MAX_POINTS / 2, Lane::Amp);
    let pos = bench.editor.locate(x, y).ok_or("no canvas")?;
    let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
    bench.frame(Event::PointerMoved(pos));
    bench.frame(Event::PointerButton { pos, button, pressed: true, modifiers });
    bench.measure("and a point being dragged", pos);
    Ok(())
}

/// Values that jump about, so that no two neighbours share a pixel.
fn point(index: usize, lane: Lane) -> Point {
    let at = index as f64;
    Point::new(at / 1000.0, 0.5 + 0.5 * (at * at * 0.37 + f64::from(lane as u8)).sin())
}

impl Bench {
    fn measure(&mut self, name: &str, pointer: Pos2) {
        let mut time = |frame: usize| {
            let start = Instant::now();
            self.frame(Event::PointerMoved(pointer + vec2(0.0, (frame % 40) as f32)));
            start.elapsed().as_secs_f64() * 1e3
        };
        let mut times: Vec<f64> = (0..FRAMES).map(&mut time).collect();
        times.sort_by(f64::total_cmp);
        let (median, slow) = (times[FRAMES / 2], times[FRAMES * 95 / 100]);
        println!("{name:28} median {median:.2} ms, 95th percentile {slow:.2} ms");
    }

    fn frame(&mut self, event: Event) {
        let window = Rect::from_min_size(Pos2::ZERO, Geometry::default().size.into());
        let input =
            RawInput { screen_rect: Some(window), events: vec![event], ..Default::default() };
        let mut output = self.context.run_ui(input, |ui| self.editor.show(ui, &self.shell));
        output.textures_delta.clear();
        black_box(self.context.tessellate(output.shapes, output.pixels_per_point));
    }
}
