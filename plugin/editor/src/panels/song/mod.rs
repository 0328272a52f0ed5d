//! The song strip: the effect's cues against the song's bars. It shows only while it has something to.

mod axis;
mod blocks;
mod drag;
mod edits;
mod keys;
mod painting;
mod pictures;
mod played;
mod pointer;
mod tree;

use std::time::Duration;

use egui::{Align2, CursorIcon, Id, PointerButton, Pos2, Rect, Response, Role, Sense, Ui};
use egui::{WidgetInfo, pos2, vec2};
use stickpoint_sound::{Cue, Product};

use self::axis::{Axis, Window};
use self::blocks::{Block, Item, Source, Time, chosen};
use self::drag::Drag;
use self::painting::{Face, Look};
use self::pictures::Pictures;
use self::played::Played;
use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, Icon, caption};

const HEIGHT: f32 = 56.0;
const RULER: f32 = 15.0;
/// As wide as the canvas's ruler, which is above it.
const BUTTONS: f32 = 58.0;
const ZOOM_STEP: f64 = 2.0;
const PLAYHEAD_FRAME: Duration = Duration::from_millis(40);
/// Narrower blocks have no picture.
const PICTURED: f32 = 8.0;
/// Where blocks are piled up, only so many times the strip's width of the top ones have theirs.
const MOST_PICTURED: f32 = 3.0;

/// It outlives the window, so that what has been played can still be kept.
#[derive(Default)]
pub struct SongStrip {
    window: Window,
    drag: Option<Drag>,
    pictures: Pictures,
    played: Played,
    /// The chosen item and the held key, as of the last frame. A new one is brought into view.
    seen: [Option<Cue>; 2],
    /// The beat at which the menu was opened, if that was beside the blocks.
    pointed: Option<f64>,
    wants_sentence: bool,
    /// How the last frame was laid out.
    laid_out: Option<(Axis, Rect)>,
}

/// The blocks' lane during one frame.
struct Frame {
    lane: Response,
    axis: Axis,
}

impl SongStrip {
    /// That of the control which takes the keys.
    pub fn id() -> Id {
        Id::unique("song strip")
    }

    /// Takes its room from `canvas`. Returns whether the chosen cue's sentence should be shown.
    pub fn show(&mut self, ui: &Ui, scene: &mut Scene, canvas: &mut Rect) -> bool {
        self.played.listen(scene.monitor);
        scene.session.held = self.played.held().cloned();
        let items = blocks::items(scene);
        if scene.product != Product::Effect || (items.is_empty() && self.played.is_empty()) {
            *self = Self::default();
            return false;
        }
        let mut area = canvas.cut_bottom(HEIGHT);
        canvas.cut_bottom(4.0);
        ui.painter().rect_filled(area, theme::PANEL_RADIUS, theme::WELL);
        let buttons = area.cut_left(BUTTONS).shrink(3.0);
        area = area.with_max_x(area.right() - 6.0).with_max_y(area.bottom() - 3.0);
        let (ruler, lane) = area.split_top_bottom_at_y(area.top() + RULER);

        self.follow(ui, scene, &items, area.width());
        let axis = Axis { beats: self.window.beats, columns: area.x_range() };
        let frame = Frame { lane: ui.interact(lane, Self::id(), Sense::click_and_drag()), axis };
        let blocks = blocks::lay_out(&items, axis, lane);
        self.keys(ui, scene, &frame);
        if frame.lane.has_focus() {
            scene.hint = Some(keys::hint());
        }
        let dragged = self.pointer(ui, scene, &frame, &blocks);
        if frame.lane.contains_pointer() && ui.input(|input| input.pointer.any_released()) {
            // What the pointer has chosen is in view, though perhaps as a repeat.
            self.seen[0] = chosen(scene).map(|item| item.cue);
        }
        self.menu(scene, &frame);
        self.describe(ui, scene, &frame, &blocks);
        self.ruler(ui, scene, &frame, ruler);
        self.buttons(ui, scene, buttons);

        painting::bars(&ui.painter_at(area), &scene.session.bars, axis, ruler, lane);
        self.paint(ui, scene, &frame, &blocks, dragged);
        painting::playhead(ui, axis, area, scene.monitor.position());
        for cue in self.played.held_cue().into_iter().chain(dragged.map(|(cue, _)| cue)) {
            painting::landing(ui, scene, axis, area, cue);
        }
        if self.pictures.renew(scene) || self.window.beats != axis.beats || self.wants_sentence {
            ui.request_repaint();
        }
        self.laid_out = Some((axis, lane));
        std::mem::take(&mut self.wants_sentence)
    }

    /// Forgets a drag whose cue is gone.
    pub fn abandon_drag(&mut self) {
        self.drag = None;
    }

    pub fn close(&mut self) {
        self.abandon_drag();
        self.played.forget_held();
    }

    /// Where the last frame drew `beat`, halfway up the blocks.
    pub fn locate(&self, beat: f64) -> Option<Pos2> {
        self.laid_out.map(|(axis, lane)| pos2(axis.x(beat), lane.center().y))
    }

    fn follow(&mut self, ui: &Ui, scene: &Scene, items: &[Item], width: f32) {
        let playhead = scene.monitor.position();
        if playhead.is_playing {
            ui.request_repaint_after(PLAYHEAD_FRAME);
        }
        let now = [chosen(scene).map(|item| item.cue), self.played.held_cue()];
        let before = std::mem::replace(&mut self.seen, now);
        // The song must stay where it is under a drag.
        if self.drag.is_some() {
            return;
        }
        let cues = items.iter().map(|item| item.cue).chain(now[1]);
        self.window.follow(cues.map(|cue| cue.beats().end).fold(0.0, f64::max), playhead);
        for (before, now) in before.into_iter().zip(now) {
            if let Some(cue) = now.filter(|_| now != before) {
                self.window.reveal(&cue.beats(), width);
            }
        }
    }

    fn choose(&mut self, scene: &mut Scene, item: Option<Item>) {
        edits::choose(scene, item);
        self.wants_sentence |= item.is_some();
    }

    /// About the chosen item, or else the playhead, or else the middle.
    fn zoom(&mut self, scene: &Scene, factor: f64) {
        let beats = chosen(scene).map(|item| item.cue.beats());
        let anchors =
            [beats.map(|it| it.start.midpoint(it.end)), Some(scene.monitor.position().beat)];
        let anchor = anchors.into_iter().flatten().find(|&beat| self.window.shows(beat));
        self.window.zoom(anchor.unwrap_or(self.window.beats.at(0.5)), factor);
    }

    fn ruler(&mut self, ui: &Ui, scene: &mut Scene, frame: &Frame, rect: Rect) {
        let ruler = ui.interact(rect, Self::id().with("ruler"), Sense::CLICK | Sense::DRAG);
        ruler.widget_info(|| WidgetInfo::labeled(Role::ScrollBar, true, "Bars"));
        scene.hint(&ruler, "The song's bars. Drag to pan. Wheel: zoom. Double-click to fit.");
        self.scroll(ui, frame, &ruler);
        if ruler.dragged_by(PointerButton::Primary) {
            self.window.pan(f64::from(-ruler.drag_delta().x) * frame.axis.pixel());
        } else if ruler.double_clicked() {
            self.window.fit();
        }
        ruler.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
    }

    fn buttons(&mut self, ui: &Ui, scene: &mut Scene, mut rect: Rect) {
        let mut top = rect.cut_top(rect.height() / 2.0).shrink2(vec2(0.0, 2.0));
        if self.played.has_ended() {
            let place = top.cut_left(36.0);
            let keep = Button::new("Keep").accent(true, theme::ACCENT).small().show(ui, place);
            scene
                .hint(&keep, "Turns what the keys have just played, the dashed blocks, into cues.");
            let forget =
                Button::new("Forget what was played").icon(Icon::Close).flat().show(ui, top);
            scene.hint(&forget, "Forgets what the keys have just played.");
            if keep.clicked() {
                self.played.keep(scene);
            } else if forget.clicked() {
                self.played.forget_ended();
                ui.request_repaint();
            }
        } else {
            caption(ui, top, Align2::CENTER_CENTER, "Song", theme::LABEL);
        }
        let width = rect.width() / 3.0;
        for (name, icon, factor, hint) in [
            ("Zoom out of the song", Icon::Minus, Some(ZOOM_STEP.recip()), "Shows more bars."),
            (
                "Zoom into the song",
                Icon::Plus,
                Some(ZOOM_STEP),
                "Zooms in, until cues keep to beats.",
            ),
            ("Fit the song", Icon::Fit, None, "Shows all cues."),
        ] {
            let button = Button::new(name).icon(icon).flat().show(ui, rect.cut_left(width));
            scene.hint(&button, hint);
            match factor {
                _ if !button.clicked() => {}
                Some(factor) => self.zoom(scene, factor),
                None => self.window.fit(),
            }
        }
    }

    /// From back to front.
    fn paint(
        &mut self,
        ui: &Ui,
        scene: &Scene,
        Frame { lane, axis }: &Frame,
        blocks: &[Block],
        dragged: Option<(Cue, bool)>,
    ) {
        let face = |block: &Block| Face {
            cue: block.item.cue,
            is_fitted: block.item.source != Source::Ramp,
            look: match block.time {
                Time::First => Look::Solid,
                Time::Repeat => Look::Faint,
                Time::Crowd => Look::Blank,
            },
            is_chosen: block.item.is_chosen(scene),
        };
        let played = self.played.cues(scene).into_iter().chain(self.played.held_cue());
        let loose = played.map(|cue| (cue, true)).chain(dragged);
        let loose = loose.filter(|(cue, _)| axis.overlaps(&cue.beats())).map(|(cue, is_fitted)| {
            let face = Face { cue, is_fitted, look: Look::Outline, is_chosen: false };
            (blocks::place(&cue.beats(), *axis, lane.rect), face)
        });
        let faces: Vec<_> = blocks.iter().map(|it| (it.rect, face(it))).chain(loose).collect();
        let shown = |rect: Rect| rect.intersect(lane.rect).width();
        let mut above: f32 = faces.iter().map(|(rect, _)| shown(*rect)).sum();
        let painter = ui.painter_at(lane.rect);
        for (rect, face) in faces {
            above -= shown(rect);
            let has_picture = rect.width() >= PICTURED && above < MOST_PICTURED * lane.rect.width();
            painting::block(
                &painter,
                scene,
                has_picture.then_some(&mut self.pictures),
                rect,
                &face,
            );
        }
    }
}
