//! The accelerando as it is heard: a held note against the host's beats, with the speed over it.

use std::sync::Arc;

use egui::{
    Align2, CursorIcon, Pos2, Rect, Response, Role, Sense, Stroke, Ui, WidgetInfo, lerp, pos2, vec2,
};
use stickpoint_engine::Ramp;
use stickpoint_sound::{Lane, Param, RampScope, Settings, TimeUnit};

use crate::canvas::Line;
use crate::layout::Cut;
use crate::model::{Knot, Performance, Played, Span, TimeBase, number};
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{caption, text};

/// Samples of the curve in each pixel.
const OVERSAMPLING: f32 = 2.0;
/// More landings than this could not be told apart.
const MOST_LANDINGS: usize = 512;

/// Whether the speed changes, or is fitted to the beat.
pub fn is_ramp(settings: &Settings) -> bool {
    settings[Param::AccelStart] != settings[Param::AccelEnd] || settings.is_on(Param::AccelLand)
}

/// A lane whose note is held for as long as it loops, laid out in elapsed time.
struct Timeline {
    played: Option<Arc<Played>>,
    repeat: Option<Vec<Knot>>,
    ramp: Ramp,
    rect: Rect,
    /// The elapsed time across `rect`.
    duration: f64,
}

/// A click is meant to switch between the small picture and the large one.
pub fn show(ui: &Ui, scene: &mut Scene, rect: Rect) -> Response {
    let is_small = rect.height() < 80.0;
    let (name, size) =
        if is_small { ("Accelerando", "larger") } else { ("Large accelerando", "smaller") };
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::CLICK);
    response.widget_info(|| WidgetInfo::labeled(Role::Figure, true, name));
    let hint = "Where the points really land against the host's bars. The blue line is the speed.";
    scene.hint(&response, format!("{hint} Click to show it {size}."));
    ui.painter().rect_filled(rect, theme::PANEL_RADIUS, theme::WELL);

    let time_base = scene.time_base();
    let ramp = Ramp::plan(
        &scene.settings,
        scene.session.lanes()[Lane::Amp].as_ref(),
        scene.monitor.tempo(),
    );
    let played = scene.played();
    let repeat = played.as_deref().and_then(Played::repeat);
    let length =
        played.as_ref().map_or(0.0, |played| ramp.elapsed(played.duration() * played.speed));
    let is_in_song = scene.settings.choice::<RampScope>(Param::AccelScope) == RampScope::Song;
    let shows_ramp = repeat.is_some() || is_in_song || length == 0.0;
    let duration = if shows_ramp { ramp.duration().max(length) } else { length } * 1.06;

    let mut inner = rect.shrink2(vec2(if is_small { 16.0 } else { 14.0 }, 0.0));
    let heading = inner.cut_top(if is_small { 7.0 } else { 24.0 });
    let ruler = inner.cut_bottom(23.0);
    let margin = (!is_small).then(|| inner.cut_left(54.0));
    let timeline = Timeline { played, repeat, ramp, rect: inner, duration };
    let first_bar = if is_in_song { scene.settings[Param::AccelBar] } else { 1.0 };
    timeline.beats(ui, scene, ruler, first_bar);
    timeline.curve(ui, scene);
    timeline.speed(ui, margin);
    if !is_small {
        describe(ui, heading, ramp, time_base);
    }
    response.on_hover_cursor(CursorIcon::PointingHand)
}

fn describe(ui: &Ui, mut heading: Rect, ramp: Ramp, time_base: TimeBase) {
    let is_slowing = ramp.speed(f64::MAX) < ramp.speed(0.0);
    let title = if is_slowing { "Ritardando" } else { "Accelerando" };
    let title = if ramp.speed(f64::MAX) == ramp.speed(0.0) { "As played" } else { title };
    let drawn = caption(ui, heading, Align2::LEFT_CENTER, title, theme::ACCENT);
    heading.cut_left(drawn.width() + 12.0);
    let [start, end] = [ramp.speed(0.0), ramp.speed(f64::MAX)].map(|speed| number(speed, 3));
    let beats = number(ramp.duration() / time_base.beat(), 4);
    let summary = format!("Speed {start} × to {end} × over {beats} of the host's beats");
    text(ui, heading, Align2::LEFT_CENTER, &summary, theme::SMALL, theme::LABEL);
}

impl Timeline {
    fn x(&self, elapsed: f64) -> f32 {
        lerp(self.rect.x_range(), (elapsed / self.duration) as f32)
    }

    /// `height` gives 0 to 1 for an elapsed time.
    fn line(&self, samples: f32, height: impl Fn(f64) -> f64) -> Vec<Pos2> {
        let steps = (samples as u16).max(1);
        let point = |step: u16| {
            let elapsed = self.duration * f64::from(step) / f64::from(steps);
            pos2(self.x(elapsed), self.row(height(elapsed)))
        };
        (0..=steps).map(point).collect()
    }

    fn row(&self, share: f64) -> f32 {
        lerp(self.rect.bottom()..=self.rect.top(), share as f32)
    }

    fn beats(&self, ui: &Ui, scene: &Scene, ruler: Rect, first_bar: f64) {
        let time_base = scene.time_base();
        let in_beats = TimeBase { unit: TimeUnit::Beats, ..time_base };
        let pixel = self.duration / time_base.beat() / f64::from(self.rect.width());
        // In beats: halves and quarters of one when there is room, and else whole bars.
        let step = |pixels: f64| match pixel * pixels {
            least if least <= 1.0 => least.log2().ceil().exp2(),
            least => {
                time_base.beats_per_bar
                    * (least / time_base.beats_per_bar).log2().ceil().exp2().max(1.0)
            }
        };
        let (line_step, label_step) = (step(9.0).max(step(48.0).min(1.0)), step(48.0));
        // Every other bar is shaded, which shows even behind a fast gate.
        let shaded = line_step.max(time_base.beats_per_bar);
        let beats = (0..1000).map(|count| f64::from(count) * line_step);
        for beat in beats.take_while(|beat| beat * time_base.beat() <= self.duration) {
            let (x, in_bar) = (self.x(beat * time_base.beat()), beat % time_base.beats_per_bar);
            let opacity = if in_bar == 0.0 { 0.22 } else { 0.07 };
            ui.painter().vline(x, self.rect.top()..=ruler.top() + 6.0, (1.0, theme::veil(opacity)));
            if beat % (2.0 * shaded) == shaded {
                let right = self.x((beat + shaded) * time_base.beat()).min(self.rect.right());
                let bar = Rect::from_x_y_ranges(x..=right, self.rect.y_range());
                ui.painter().rect_filled(bar, 0.0, theme::veil(0.045));
            }
            if beat % label_step == 0.0 && x < ruler.right() - 12.0 {
                let bar = number(first_bar + (beat / time_base.beats_per_bar).floor(), 7);
                let (label, color) = match in_bar {
                    0.0 => (format!("Bar {bar}"), theme::TEXT),
                    _ if in_bar.fract() == 0.0 => (format!("{bar}.{}", in_bar + 1.0), theme::LABEL),
                    _ => (format!("+{}", in_beats.label(in_bar.fract())), theme::FAINT),
                };
                let at = pos2(x, ruler.bottom() - 3.0);
                ui.painter().text(at, Align2::CENTER_BOTTOM, label, theme::SMALL, color);
            }
        }
    }

    fn curve(&self, ui: &Ui, scene: &Scene) {
        let Some(played) = &self.played else { return };
        let height = Span::UNIT.union(played.height());
        let repeat = self.repeat.as_deref().unwrap_or_default();
        let pass = Span::around(repeat.iter().map(|knot| knot.time));
        let note =
            Performance::new(played, if repeat.is_empty() { played.held() } else { f64::MAX });
        // Played time has the speed in it, and so has the ramp.
        let at =
            |elapsed: f64| height.share(note.value(self.ramp.travelled(elapsed) / played.speed));
        let line = self.line(self.rect.width() * OVERSAMPLING, at);
        Line::from_iter(line).paint(
            ui.painter(),
            Stroke::new(1.2, scene.color()),
            Some(self.rect.y_range()),
        );

        let held =
            played.stick.filter(|_| !repeat.is_empty()).map_or(usize::MAX, |stick| stick + 1);
        let first = played.knots.iter().take(held).map(|knot| knot.time);
        let passes = (1..if repeat.is_empty() { 0 } else { MOST_LANDINGS }).flat_map(|count| {
            repeat.iter().skip(1).map(move |knot| knot.time + pass.length() * count as f64)
        });
        let landings =
            first.chain(passes).map(|time| self.x(self.ramp.elapsed(time * played.speed)));
        let landings: Vec<f32> =
            landings.take_while(|&x| x <= self.rect.right()).take(MOST_LANDINGS).collect();
        if landings.len() < MOST_LANDINGS {
            let rows = self.rect.bottom() + 2.0..=self.rect.bottom() + 6.0;
            for x in landings {
                ui.painter().vline(x, rows.clone(), (1.0, scene.color()));
            }
        }
    }

    fn speed(&self, ui: &Ui, margin: Option<Rect>) {
        let fastest = self.ramp.speed(0.0).max(self.ramp.speed(f64::MAX));
        let line = self.line(self.rect.width() / 4.0, |elapsed| self.ramp.speed(elapsed) / fastest);
        ui.painter().line(line.clone(), Stroke::new(5.0, theme::WELL.gamma_multiply(0.7)));
        ui.painter().line(line, Stroke::new(2.0, theme::ACCENT));
        if self.ramp.duration() < self.duration {
            let end =
                pos2(self.x(self.ramp.duration()), self.row(self.ramp.speed(f64::MAX) / fastest));
            ui.painter().circle(end, 4.0, theme::ACCENT, (1.5, theme::WELL));
        }
        if let Some(margin) = margin {
            let start = pos2(margin.right() - 11.0, self.row(self.ramp.speed(0.0) / fastest));
            let label = format!("{} ×", number(self.ramp.speed(0.0), 3));
            ui.painter().text(start, Align2::RIGHT_CENTER, label, theme::SMALL, theme::ACCENT);
        }
    }
}
