//! An editor in a window that exists only in memory.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use egui::{Modifiers, Pos2, Rect};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use envelope_core::Envelope;
use stickpoint_editor::{Editor, Geometry};
use stickpoint_engine::Monitor;
use stickpoint_library::{Store, UserPresets, Worker};
use stickpoint_sound::{Document, Lane, Param, Product, Slot};
use tempfile::TempDir;

use crate::fake_shell::{Call, FakeShell};

/// The instrument's default amp lane.
pub const ADSR: &str = "(0,0) (.02,1) (.5,.6) | (1,0)";
/// Straight lines, a tenth of a second apart.
pub const ZIGZAG: &str = "(0,0,bend:0) (.1,1) (.2,.2) (.3,.8) (.4,.4) (1,0)";

pub struct Rig {
    pub harness: Harness<'static, Editor>,
    pub product: Product,
    pub shell: Rc<FakeShell>,
    pub store: Arc<Store>,
    pub monitor: Arc<Monitor>,
    /// Holds the user's presets, in `presets`.
    pub folder: TempDir,
    pub modifiers: Modifiers,
    pub moves: usize,
}

impl Rig {
    pub fn new(product: Product) -> Self {
        Self::sized(product, Geometry::default().size)
    }

    pub fn sized(product: Product, size: [f32; 2]) -> Self {
        Self::scaled(product, size, 1.0)
    }

    /// On a screen with `scale` pixels to a point.
    pub fn scaled(product: Product, size: [f32; 2], scale: f32) -> Self {
        let (shell, folder) = (Rc::new(FakeShell::default()), TempDir::new().unwrap());
        let (store, monitor) = (Arc::new(Store::new(product)), Arc::new(Monitor::default()));
        let worker = Worker::with_library(UserPresets::at(folder.path(), product), || {});
        let editor = Editor::new(product, store.clone(), monitor.clone(), worker);
        let seen = shell.clone();
        let harness = Harness::builder()
            .with_size(size)
            .with_pixels_per_point(scale)
            .with_step_dt(1.0 / 60.0)
            .with_max_steps(200)
            .build_ui_state(move |ui, editor: &mut Editor| editor.show(ui, &*seen), editor);
        let (modifiers, moves) = Default::default();
        let mut rig = Self { harness, product, shell, store, monitor, folder, modifiers, moves };
        rig.run();
        rig
    }

    /// The instrument, after the host has loaded `text` into its amp lane.
    pub fn with(text: &str) -> Self {
        let mut rig = Self::new(Product::Instrument);
        rig.load(Lane::Amp, text);
        rig
    }

    pub fn load(&mut self, lane: Lane, text: &str) {
        let mut document = self.document();
        document[lane] = Some(text.parse().unwrap());
        self.store.edit(document);
        self.run();
    }

    /// As the host's automation does.
    pub fn automate(&mut self, param: Param, value: f64) {
        self.shell.settings.borrow_mut().set(param, value);
        self.run();
    }

    /// Runs frames until the editor asks for no more at once.
    pub fn run(&mut self) {
        self.harness.run();
    }

    /// Lets `seconds` pass.
    pub fn pause(&mut self, seconds: f32) {
        self.harness.run_steps((seconds * 60.0) as usize);
    }

    /// Runs frames until the file worker has brought about `is_done`.
    #[track_caller]
    pub fn wait(&mut self, is_done: impl Fn(&Self) -> bool) {
        for _ in 0..5000 {
            self.run();
            if is_done(self) {
                return;
            }
            std::thread::sleep(Duration::from_millis(4));
        }
        panic!("it never happened");
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) {
        self.wait(|rig| rig.shows(text));
    }

    pub fn document(&self) -> Document {
        self.store.snapshot().document
    }

    /// The slot that the `slot` parameter names.
    pub fn lanes(&self) -> Slot {
        self.document()[self.shell.settings.borrow().slot(Param::Slot)].clone()
    }

    /// How many clicks, double-clicks, drags, keys, turns of the wheel and typed values there were.
    pub fn moves(&self) -> usize {
        self.moves
    }

    pub fn amp(&self) -> Envelope {
        self.document()[Lane::Amp].clone().unwrap()
    }

    /// The amp lane is `text`, to a thousandth: less than half a pixel.
    #[track_caller]
    pub fn assert_amp(&self, text: &str) {
        let (actual, expected) = (self.amp(), text.parse::<Envelope>().unwrap());
        let marks = |e: &Envelope| (e.points().len(), e.stick(), e.loop_point());
        let is_close = actual.points().iter().zip(expected.points()).all(|(a, b)| {
            (a.x - b.x).abs() < 1e-3 && (a.y - b.y).abs() < 1e-3 && a.segment == b.segment
        });
        assert!(is_close && marks(&actual) == marks(&expected), "{actual}\nis not\n{expected}");
    }

    pub fn value(&self, param: Param) -> f64 {
        self.shell.settings.borrow()[param]
    }

    /// What the host was told since the last call.
    pub fn calls(&self) -> Vec<Call> {
        self.shell.calls.take()
    }

    /// The host was told of exactly one edit, and of nothing else.
    #[track_caller]
    pub fn assert_one_edit(&self) {
        let mark = Param::EditMark;
        assert_eq!(self.calls(), gesture(mark, self.value(mark)));
    }

    pub fn has(&self, label: &str) -> bool {
        self.harness.query_all_by_label(label).next().is_some()
    }

    pub fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    /// The topmost widget of that name.
    #[track_caller]
    pub fn rect(&self, label: &str) -> Rect {
        let node = self.harness.query_all_by_label(label).last();
        let rect = node.map(|node| node.rect()).or_else(|| self.place_of_slot(label));
        rect.unwrap_or_else(|| panic!("there is no “{label}”"))
    }

    /// An empty slot shows once the pointer is there.
    fn place_of_slot(&self, label: &str) -> Option<Rect> {
        let number: f32 = label.strip_prefix("Slot ")?.parse().ok().filter(|&it| it > 2.0)?;
        let [first, second] = ["Slot 1", "Slot 2"].map(|name| self.rect(name));
        Some(first.translate((second.min - first.min) * (number - 1.0)))
    }

    /// The value that the accessibility tree gives for a control.
    #[track_caller]
    pub fn text_of(&self, label: &str) -> String {
        self.harness.get_by_label(label).value().unwrap()
    }

    pub fn at(&self, time: f64, y: f64) -> Pos2 {
        self.harness.state().locate(time, y).unwrap()
    }
}

pub fn gesture(param: Param, value: f64) -> [Call; 3] {
    [Call::Begin(param), Call::Set(param, value), Call::End(param)]
}
