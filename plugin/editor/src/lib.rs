//! The editor of both plugins, in egui. It knows no plugin framework: see [`Shell`].

mod areas;
mod canvas;
mod double_click;
mod files;
mod focus;
mod layout;
mod model;
mod note;
mod outline;
mod pacing;
mod panels;
mod scene;
mod shell;
mod theme;
mod widgets;

use std::sync::Arc;
use std::time::Duration;

use egui::{Context, Pos2, Rect, Ui, Vec2};
use stickpoint_engine::Monitor;
use stickpoint_library::{Preferences, Store, Worker};
use stickpoint_sound::{Page, Product};

use self::canvas::Canvas;
use self::double_click::DoubleClickGuard;
use self::files::Files;
use self::focus::Focus;
pub use self::focus::KeyUse;
use self::layout::Cut;
pub use self::model::{Geometry, Memo};
use self::model::{PlayedCache, Session, View};
use self::note::{DrawnNote, NoteRequest};
pub use self::outline::Outline;
use self::pacing::Pacing;
use self::panels::{
    Activity, Deck, Notices, Sizing, SongStrip, Strip, header, inspector, status, toolbar,
};
use self::scene::Scene;
pub use self::shell::Shell;
use self::theme::GAP;
use self::widgets::AuditionKeys;

/// How often to look whether the drawn note has been rendered.
const NOTE_POLL: Duration = Duration::from_millis(35);

/// One for each plugin instance. It outlives the window, so that undo does too.
pub struct Editor {
    product: Product,
    monitor: Arc<Monitor>,
    session: Session,
    view: View,
    turn_deadline: f64,
    files: Files,
    deck: Deck,
    song: SongStrip,
    audition: AuditionKeys,
    /// What makes sense only while a window is open.
    shown: Option<Shown>,
}

#[derive(Default)]
struct Shown {
    canvas: Canvas,
    focus: Focus,
    curves: PlayedCache,
    note: DrawnNote,
    strip: Strip,
    activity: Activity,
    notices: Notices,
    sizing: Sizing,
}

impl Editor {
    /// `worker` does the file work, and should wake the window when it has a reply.
    pub fn new(product: Product, store: Arc<Store>, monitor: Arc<Monitor>, worker: Worker) -> Self {
        Self {
            product,
            session: Session::new(product, monitor.tempo(), store),
            monitor,
            view: View::default(),
            turn_deadline: 0.0,
            files: Files::new(worker),
            deck: Deck::default(),
            song: SongStrip::default(),
            audition: AuditionKeys::default(),
            shown: None,
        }
    }

    /// Draws one frame into all of `ui`.
    pub fn show(&mut self, ui: &mut Ui, shell: &dyn Shell) {
        ui.painter().rect_filled(ui.content_rect(), 0.0, theme::WINDOW);
        if !theme::ensure(ui.ctx()) {
            return;
        }
        let shown = self.shown.get_or_insert_with(|| {
            ui.add_plugin(Pacing::default());
            ui.add_plugin(DoubleClickGuard::default());
            self.monitor.set_watched(true);
            self.files.refresh();
            Shown::default()
        });
        self.session.tempo = self.monitor.tempo();
        self.session.bars = self.monitor.bars();
        if self.session.sync(shell) {
            shown.canvas.abandon_drag();
            self.song.abandon_drag();
            self.view.fit();
        }
        let mut tools = self.session.tools();
        let mut scene = Scene {
            product: self.product,
            shell,
            monitor: &self.monitor,
            settings: self.session.settings(shell),
            session: &mut self.session,
            tools: &mut tools,
            view: &mut self.view,
            curves: &shown.curves,
            note: shown.note.overview.as_ref(),
            fits_hit: false,
            chosen_scale: None,
            pointed_slot: None,
            hint: None,
            pasted: None,
            turn_deadline: &mut self.turn_deadline,
        };
        shown.sizing.keep(ui, &mut scene);

        let size = ui.content_rect().size().max(Vec2::from(Geometry::SMALLEST));
        let window = Rect::from_min_size(ui.content_rect().min, size);
        let mut rest = window.shrink2(Vec2::X * GAP);
        let mut top = rest.cut_top(44.0);
        areas::begin(ui, "Preset bar");
        shown.activity.show(ui, &mut scene, top.cut_right(Activity::WIDTH));
        header::show(ui, &mut scene, &mut self.files, top);
        areas::begin(ui, "Lanes and tools");
        toolbar::show(ui, &mut scene, rest.cut_top(30.0));
        rest.cut_top(6.0);
        let bottom = rest.cut_bottom(24.0);
        let (deck, mut row) = (rest.cut_bottom(Deck::HEIGHT), rest.cut_bottom(38.0));
        let keys = row.cut_right((row.width() - inspector::WIDTH).min(AuditionKeys::WIDTH));
        let slots = rest.cut_right(Strip::width(&scene));
        areas::begin(ui, "Song strip");
        if self.song.show(ui, &mut scene, &mut rest) {
            self.deck.open(Page::Accelerando);
        }
        areas::begin(ui, "Drawing");
        self.deck.show_large_ramp(ui, &mut scene, &mut rest);
        // Tab goes through the controls in this order.
        shown.canvas.show(ui, &mut scene, &mut rest);
        shown.notices.show(ui, &mut scene, rest);
        let told = scene.session.notice.clone();
        inspector::show(ui, &mut scene, row);
        self.audition.show(ui, &mut scene, keys.shrink2(Vec2::Y * 5.0));
        self.deck.show(ui, &mut scene, deck);
        areas::begin(ui, "Slot strip");
        shown.strip.show(ui, &mut scene, &mut self.audition, &mut self.files, slots);
        areas::begin(ui, "File bar");
        self.files.show(ui, &mut scene, &mut self.audition, rest);
        status::show(ui, &mut scene, bottom);
        shown.focus.show(ui);
        if let scale @ Some(_) = scene.chosen_scale {
            self.files.remember(Preferences { scale, folder: None });
        }
        let has_news = scene.session.notice != told;
        let request = NoteRequest::of(&scene);
        self.audition.send(&self.monitor);
        self.session.set_tools(shell, tools);
        if shown.note.update(request) {
            ui.request_repaint_after(NOTE_POLL);
        }

        if self.session.is_turning() {
            match Duration::try_from_secs_f64(self.turn_deadline - ui.input(|input| input.time)) {
                Ok(left) if left.is_zero() => {}
                Ok(left) => ui.request_repaint_after(left),
                Err(_) => self.session.finish(shell),
            }
        }
        // Parts that were drawn before an edit in this frame must show it too.
        if self.session.take_change() || has_news {
            ui.request_repaint();
        }
    }

    /// Lets go of everything that the window held: gestures, keys and the audio thread's attention.
    pub fn close(&mut self, shell: &dyn Shell) {
        self.session.finish(shell);
        self.audition.release(&self.monitor);
        self.files.close();
        self.song.close();
        self.monitor.set_watched(false);
        self.shown = None;
    }

    /// Which keys the editor would act on now.
    pub fn key_use(&self, context: &Context) -> KeyUse {
        focus::key_use(context, !self.session.selection().is_empty())
    }

    /// Where the last frame drew a played time and a y.
    pub fn locate(&self, time: f64, y: f64) -> Option<Pos2> {
        Some(self.shown.as_ref()?.canvas.plot?.position(time, y))
    }

    /// Where the last frame drew one of the song's beats, while the song strip shows.
    pub fn locate_beat(&self, beat: f64) -> Option<Pos2> {
        self.song.locate(beat)
    }
}
