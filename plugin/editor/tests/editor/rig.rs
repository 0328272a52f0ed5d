//! An editor in a window that exists only in memory, and a user's hands.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use egui::{Event, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, Rect, Vec2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use envelope_core::Envelope;
use stickpoint_editor::{Editor, Geometry};
use stickpoint_engine::{Monitor, Store};
use stickpoint_library::{UserPresets, Worker};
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
    modifiers: Modifiers,
    moves: usize,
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
        self.harness.get_all_by_label(label).last().unwrap().rect()
    }

    pub fn at(&self, time: f64, y: f64) -> Pos2 {
        self.harness.state().locate(time, y).unwrap()
    }

    /// The modifiers that are down from now on.
    pub fn hold(&mut self, modifiers: Modifiers) {
        self.modifiers = modifiers;
        self.send(Event::ModifiersChanged(modifiers));
    }

    pub fn send(&mut self, event: Event) {
        self.harness.event(event);
        self.harness.step();
    }

    pub fn hover(&mut self, at: Pos2) {
        self.send(Event::PointerMoved(at));
    }

    pub fn button(&mut self, at: Pos2, button: PointerButton, pressed: bool) {
        self.moves += usize::from(pressed);
        self.hover(at);
        self.send(Event::PointerButton { pos: at, button, pressed, modifiers: self.modifiers });
    }

    pub fn click_with(&mut self, at: Pos2, button: PointerButton) {
        self.button(at, button, true);
        self.button(at, button, false);
        self.run();
    }

    pub fn click(&mut self, at: Pos2) {
        self.click_with(at, PointerButton::Primary);
    }

    pub fn double_click(&mut self, at: Pos2) {
        self.click(at);
        self.click(at);
        self.moves -= 1;
    }

    #[track_caller]
    pub fn press(&mut self, label: &str) {
        self.click(self.rect(label).center());
    }

    #[track_caller]
    pub fn pick(&mut self, menu: &str, item: &str) {
        self.press(menu);
        self.press(item);
    }

    /// Presses at the first position and moves through the others, but does not let go.
    pub fn drag_through(&mut self, path: &[Pos2]) {
        self.button(path[0], PointerButton::Primary, true);
        path.iter().for_each(|&at| self.hover(at));
    }

    pub fn release(&mut self, at: Pos2) {
        self.button(at, PointerButton::Primary, false);
        self.run();
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.drag_through(&[from, from.lerp(to, 0.5), to]);
        self.release(to);
    }

    /// Between two pairs of time and y.
    pub fn drag_on_canvas(&mut self, from: (f64, f64), to: (f64, f64)) {
        self.drag(self.at(from.0, from.1), self.at(to.0, to.1));
    }

    /// Boxes in the points from one time to another.
    pub fn select(&mut self, from: f64, to: f64) {
        self.drag(self.at(to, 0.0) + vec2(6.0, 7.0), self.at(from, 1.0) - vec2(6.0, 7.0));
    }

    pub fn wheel(&mut self, at: Pos2, lines: Vec2) {
        self.moves += 1;
        self.hover(at);
        self.send(Event::MouseWheel {
            unit: MouseWheelUnit::Line,
            delta: lines,
            modifiers: self.modifiers,
            phase: egui::TouchPhase::Move,
            source: egui::MouseWheelSource::Unknown,
        });
        self.run();
    }

    pub fn key(&mut self, modifiers: Modifiers, key: Key) {
        self.moves += 1;
        self.harness.key_press_modifiers(modifiers, key);
        self.run();
    }

    /// Clicks a value, types over it, and presses Enter.
    #[track_caller]
    pub fn enter(&mut self, label: &str, text: &str) {
        self.write(label, text);
        self.key(Modifiers::NONE, Key::Enter);
        self.moves -= 1;
    }

    #[track_caller]
    pub fn write(&mut self, label: &str, text: &str) {
        self.press(label);
        self.key(Modifiers::COMMAND, Key::A);
        self.moves -= 1;
        self.send(Event::Text(text.into()));
        self.run();
    }
}

pub fn gesture(param: Param, value: f64) -> [Call; 3] {
    [Call::Begin(param), Call::Set(param, value), Call::End(param)]
}
