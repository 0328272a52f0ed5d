//! The accelerando as it will play, from the engine: every lane and every hit against the bars.

use egui::{Align2, CursorIcon, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};
use stickpoint_engine::{Bars, Plot, Tempo, plot, plot_cue};
use stickpoint_sound::{Cue, Document, Lane, Param, Settings, SlotId};

use super::ramp_plot::Picture;
use super::ramp_words::Summary;
use crate::layout::Cut;
use crate::model::{Place, Span};
use crate::panels::deck::format_position;
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{field, text};

const POINTS: usize = 2048;
/// A dragged curve this near to none is none.
const DETENT: f64 = 0.04;

#[derive(Default)]
pub struct RampFigure {
    kept: Option<(Inputs, Plot)>,
    /// Where the drag has taken the curve, before its detent.
    curve: f64,
}

type Inputs = (Document, Settings, SlotId, Tempo, Option<Cue>);

impl RampFigure {
    /// A click is meant to switch between the small picture and the large one.
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, rect: Rect, is_large: bool) -> Response {
        let (session, held) = (&scene.session, held_key(scene));
        let cue = held.or(session.chosen_cue());
        let inputs =
            (session.document().clone(), scene.shared(), session.slot(), session.tempo, cue);
        self.kept.take_if(|(known, _)| *known != inputs);
        let (_, plot) = self.kept.get_or_insert_with(|| {
            let (document, shared, slot, tempo, _) = &inputs;
            let plot = match cue {
                Some(cue) => plot_cue(document, shared, cue, *tempo, POINTS),
                None => plot(scene.product, document, shared, *slot, *tempo, POINTS),
            };
            (inputs, plot)
        });

        let (name, size) =
            if is_large { ("Large accelerando", "smaller") } else { ("Accelerando", "larger") };
        let Summary { mut words, is_warning, advice, unheard } = Summary::of(scene, plot);
        let drawn = drawn_beats(scene);
        if let Some(held) = held {
            words = format!("Lands on {}", format_position(scene, held.beats().end));
        } else if drawn.is_some() && !is_warning {
            words = "Dashed: as drawn".to_owned();
        }
        let settings = &scene.settings;
        let is_curved = settings[Param::AccelStart] != settings[Param::AccelEnd]
            && !settings.is_on(Param::AccelSteps);
        ui.painter().rect_filled(rect, theme::RADIUS, theme::WELL);
        let mut inner = rect.shrink2(vec2(if is_large { 14.0 } else { 6.0 }, 1.0));
        let mut heading = inner.cut_top(if is_large { 22.0 } else { 17.0 });
        let touched = if is_large { rect } else { rect.with_min_y(heading.bottom()) };
        let sense = if is_curved { Sense::click_and_drag() } else { Sense::click() };
        let response = ui.interact(touched, ui.scope_id().with(name), sense);
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(words.clone()),
            ..WidgetInfo::labeled(Role::Figure, true, name)
        });
        let drag = if is_curved { " Drag right to hold back and then rush." } else { "" };
        let hint = format!("What will play, bar by bar.{advice}{drag} Click to show it {size}.");
        scene.hint(&response, hint);
        if is_large {
            text(ui, heading, Align2::RIGHT_CENTER, "— Speed", theme::SMALL, theme::ACCENT);
        } else if is_curved && !is_warning {
            let place = heading.cut_right(46.0);
            field::face(ui, scene, place, Param::AccelCurve, theme::ACCENT);
            text(
                ui,
                heading.cut_right(34.0),
                Align2::LEFT_CENTER,
                "curve",
                theme::SMALL,
                theme::LABEL,
            );
        }
        let ink = if is_warning { theme::WARNING } else { theme::TEXT };
        text(ui, heading, Align2::LEFT_CENTER, &words, theme::SMALL, ink);

        let ruler = inner.cut_bottom(if is_large { 18.0 } else { 13.0 });
        let hits = inner.cut_bottom(if is_large { 14.0 } else { 7.0 });
        let beats = Span {
            from: plot.beats.start,
            to: plot.beats.end.max(plot.ramp.start + drawn.unwrap_or(0.0)),
        };
        let picture = Picture { plot, painter: ui.painter_at(rect), rect: inner, beats };
        let steady = Bars::steady(scene.time_base().beats_per_bar);
        let bars = if cue.is_some() { &scene.session.bars } else { &steady };
        picture.bars(scene.time_base().in_beats(), bars, ruler);
        picture.lanes(scene);
        if drawn.is_some() {
            picture.as_drawn(scene);
        }
        if is_large || (is_curved && drawn.is_none()) {
            picture.speed(is_curved.then_some(&scene.settings));
        }
        picture.hits(scene, hits.with_min_y(hits.top() + 2.0).y_range());
        for beats in unheard {
            let columns = picture.x(beats.start) - 0.5..=picture.x(beats.end);
            let part = Rect::from_x_y_ranges(columns, inner.top() - 1.0..=hits.bottom());
            picture.painter.rect_filled(part, 0.0, theme::WELL.gamma_multiply(0.85));
        }

        // The curve's knee travels 0.4 of the ramp to each side, and so follows the pointer.
        let reach = 0.4 * (picture.x(plot.ramp.end) - picture.x(plot.ramp.start));
        self.bend(scene, &response, reach.max(1.0));
        response.on_hover_cursor(CursorIcon::PointingHand)
    }

    fn bend(&mut self, scene: &mut Scene, response: &Response, reach: f32) {
        if response.drag_started() {
            self.curve = scene.settings[Param::AccelCurve];
        }
        let delta = response.drag_delta();
        if delta != egui::Vec2::ZERO {
            self.curve = (self.curve + f64::from((delta.x + delta.y) / reach)).clamp(-1.0, 1.0);
            let curve =
                if self.curve.abs() < DETENT { 0.0 } else { (self.curve * 100.0).round() / 100.0 };
            scene.preview(|change| change.set(Param::AccelCurve, curve));
        }
        if response.drag_stopped() {
            scene.session.finish(scene.shell);
        }
    }
}

/// The shown slot's build, from where its key was pressed to where it will land.
fn held_key(scene: &Scene) -> Option<Cue> {
    let held = scene.session.held.as_ref().filter(|held| held.slot == scene.session.slot())?;
    Cue::new(held.slot, held.beats.clone(), None).ok()
}

/// How long the drawing would last without the ramp, if it plays once and the ramp moves it.
fn drawn_beats(scene: &Scene) -> Option<f64> {
    let (sentence, lanes) = (scene.sentence(), scene.session.lanes());
    let is_moved = |lane: &Lane| lanes[*lane].as_ref().is_some_and(|it| !it.is_steady());
    let times = Lane::of(scene.product).filter(is_moved).filter_map(|it| scene.played_on(it));
    let longest = times.map(|played| played.held()).reduce(f64::max)?;
    let is_once = sentence.pass.is_none() && scene.session.place(&scene.settings) != Place::Song;
    // A ramp that is much shorter than the drawing must still be seen.
    is_once.then(|| (longest / scene.time_base().beat()).min(4.0 * sentence.beats))
}
