//! Paints what the engine has played for the accelerando's figure.

use egui::{Color32, Mesh, Painter, Rangef, Rect, Shape, Stroke, lerp, pos2};
use stickpoint_engine::{Bars, Plot};
use stickpoint_sound::{Lane, Param, Product, Repeat, Settings};

use crate::model::{Span, TimeBase, value_at};
use crate::scene::Scene;
use crate::theme;

/// The least pixels between two lines of the grid, and between two of its labels.
const LINE_SPACING: f64 = 14.0;
const LABEL_SPACING: f64 = 30.0;

/// A plot in its place.
pub struct Picture<'a> {
    pub plot: &'a Plot,
    pub painter: Painter,
    pub rect: Rect,
    /// Those that `rect` shows, which may be more than the plot has.
    pub beats: Span,
}

impl Picture<'_> {
    pub fn x(&self, beat: f64) -> f32 {
        lerp(self.rect.x_range(), self.beats.share(beat) as f32)
    }

    fn row(&self, share: f32) -> f32 {
        lerp(self.rect.bottom()..=self.rect.top(), share.clamp(0.0, 1.0))
    }

    pub fn bars(&self, time_base: TimeBase, bars: &Bars, ruler: Rect) {
        let (beats, bar) = (self.beats, bars.at(self.plot.ramp.end - 1e-2).length);
        let time_base = TimeBase { beats_per_bar: bar, ..time_base };
        let pixel = beats.length() / f64::from(self.rect.width());
        let [lines, labels] = [LINE_SPACING, LABEL_SPACING].map(|it| time_base.step(it * pixel));
        // Counted from the ramp's end, so that the bar that it lands on has its number.
        let origin = bars.at(self.plot.ramp.end + 1e-6 * bar).start;
        let multiples = |step: f64| {
            let first = ((beats.from - origin) / step).ceil();
            let all = (0..500).map(move |count| origin + (first + f64::from(count)) * step);
            all.take_while(|beat| *beat <= beats.to)
        };
        for beat in multiples(lines) {
            let opacity = if time_base.is_bar_line(beat - origin) { 0.22 } else { 0.06 };
            let rows = self.rect.top()..=ruler.top();
            self.painter.vline(self.x(beat), rows, (1.0, theme::veil(opacity)));
        }
        for beat in multiples(labels.max(1.0)).filter(|beat| *beat >= 0.0) {
            let within = bars.at(beat + 1e-6 * bar);
            let (number, into) = (within.number + 1.0, beat - within.start);
            let (label, ink) = match into < 1e-3 {
                true if (beat - self.plot.ramp.end).abs() < 1e-3 => {
                    (number.to_string(), theme::ACCENT)
                }
                true => (number.to_string(), theme::LABEL),
                false => (format!("{number}.{}", into.floor() + 1.0), theme::FAINT),
            };
            let label = self.painter.layout_no_wrap(label, theme::SMALL, ink);
            let place = Rect::from_center_size(pos2(self.x(beat), ruler.center().y), label.size());
            if place.right() <= self.painter.clip_rect().right() {
                self.painter.galley(place.min, label, ink);
            }
        }
        let end = self.x(self.plot.ramp.end);
        self.painter.vline(end, self.rect.top()..=ruler.top(), (1.5, theme::ACCENT));
    }

    /// The level is filled and the other lanes are lines. What the effect passes through is grey.
    pub fn lanes(&self, scene: &Scene) {
        let (plot, mut mesh) = (self.plot, Mesh::default());
        let level =
            |at: usize| plot.lanes[Lane::Amp].as_ref().map_or(1.0, |ys| ys[at]) * plot.levels[at];
        let color = theme::lane_color(Lane::Amp);
        for (columns, points) in self.columns() {
            let mut fill = |from: f32, to: f32, color: Color32| {
                let rows = self.row(to) - 0.6..=self.row(from) + 0.6;
                mesh.add_colored_rect(Rect::from_x_y_ranges(columns, rows), color);
            };
            if points.clone().any(|at| plot.is_shaped[at]) {
                // A column that holds several hits is as bright as they are long.
                let high = points.clone().map(level).fold(0.0, f32::max);
                let mean = points.clone().map(level).sum::<f32>() / points.len() as f32;
                fill(
                    0.0,
                    high,
                    color.gamma_multiply(0.7 * (mean / high.max(1e-6)).clamp(0.2, 1.0)),
                );
                for (lane, ys) in plot.lanes.iter().filter(|(lane, _)| *lane != Lane::Amp) {
                    let Some(ys) = ys else { continue };
                    let span = Span::around(points.clone().map(|at| f64::from(ys[at])));
                    fill(span.from as f32 - 0.01, span.to as f32 + 0.01, theme::lane_color(lane));
                }
            } else if scene.product == Product::Effect {
                fill(0.0, 1.0, theme::veil(0.13));
            }
        }
        self.painter.add(mesh);
    }

    /// Each column of pixels, and the points of the plot in it.
    fn columns(&self) -> impl Iterator<Item = (Rangef, std::ops::Range<usize>)> {
        let plotted = Rangef::new(self.rect.left(), self.x(self.plot.beats.end));
        let (count, points) = (plotted.span().max(1.0) as usize, self.plot.levels.len());
        let left = move |column: usize| lerp(plotted, column as f32 / count as f32);
        (0..count).map(move |column| {
            let first = column * points / count;
            let end = ((column + 1) * points / count).max(first + 1).min(points);
            (Rangef::new(left(column), left(column + 1)), first..end)
        })
    }

    /// The lanes as they would play without the ramp.
    pub fn as_drawn(&self, scene: &Scene) {
        for lane in Lane::of(scene.product) {
            let Some(played) = scene.played_on(lane) else { continue };
            let count = self.rect.width().max(1.0) as usize;
            let line = (0..=count).map(|column| {
                let beat = self.beats.at(column as f64 / count as f64);
                let time = (beat - self.plot.ramp.start) * scene.time_base().beat();
                pos2(
                    self.x(beat),
                    self.row(value_at(&played.knots, time.min(played.held())) as f32),
                )
            });
            let stroke = Stroke::new(1.2, theme::lane_color(lane));
            self.painter.extend(Shape::dashed_line(&Vec::from_iter(line), stroke, 3.0, 3.0));
        }
    }

    /// With the settings of a `curved` ramp, a handle shows where it is halfway between its speeds.
    pub fn speed(&self, curved: Option<&Settings>) {
        let speeds = &self.plot.speeds;
        let fastest = speeds.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
        let heard = self.columns().step_by(2).filter(|(_, it)| {
            self.plot.is_shaped.get(it.start) == Some(&true) && self.plot.levels[it.start] > 0.0
        });
        let line: Vec<_> =
            heard.map(|(x, it)| pos2(x.center(), self.row(speeds[it.start] / fastest))).collect();
        let knee = curved.and_then(|settings| {
            let middle = (settings[Param::AccelStart] * settings[Param::AccelEnd]).sqrt();
            let row = self.row((middle * settings[Param::Speed]) as f32 / fastest);
            line.iter().copied().min_by(|a, b| (a.y - row).abs().total_cmp(&(b.y - row).abs()))
        });
        self.painter.line(line, Stroke::new(1.6, theme::ACCENT));
        if let Some(knee) = knee {
            self.painter.circle(knee, 4.0, theme::ACCENT, (1.5, theme::WELL));
        }
    }

    /// A tick for each hit. It is a bar for a note that is sent, and a wedge for a slice that is
    /// repeated, whose high side is where the recording starts.
    pub fn hits(&self, scene: &Scene, rows: Rangef) {
        let (plot, settings, mut mesh) = (self.plot, &scene.settings, Mesh::default());
        let repeat: Repeat = settings.choice(Param::Repeat);
        let stops = settings.is_on(Param::AccelStops) || scene.session.cue().is_some();
        let stop = if stops { plot.ramp.end } else { plot.beats.end };
        let gap = plot.levels.iter().position(|level| *level == 0.0);
        let plotted = Span { from: plot.beats.start, to: plot.beats.end };
        let stop = gap.map_or(stop, |at| plotted.at(at as f64 / plot.levels.len() as f64));
        let mut last = f32::MIN;
        for (index, &beat) in plot.onsets.iter().enumerate() {
            let next = plot.onsets.get(index + 1).copied().unwrap_or(plot.beats.end);
            let (left, right) =
                (self.x(beat), self.x(if beat < stop { next.min(stop) } else { next }));
            // Ticks in one place would only cost time.
            if left - last < 0.25 {
                continue;
            }
            last = left;
            let is_trigger = plot.triggers.iter().any(|trigger| (trigger - beat).abs() < 1e-6);
            let color = if is_trigger { theme::TEXT } else { theme::lane_color(Lane::Amp) };
            self.painter.vline(left, rows, (0.8, color));
            if repeat != Repeat::Off {
                let high = if repeat == Repeat::Reverse && !is_trigger { right } else { left };
                let first = mesh.vertices.len() as u32;
                for corner in [pos2(left, rows.max), pos2(right, rows.max), pos2(high, rows.min)] {
                    mesh.colored_vertex(corner, color.gamma_multiply(0.8));
                }
                mesh.add_triangle(first, first + 1, first + 2);
            } else if settings.is_on(Param::NoteOut) {
                let end = lerp(left..=right, settings[Param::NoteLength] as f32);
                mesh.add_colored_rect(Rect::from_x_y_ranges(left..=end, rows), theme::ACCENT);
            }
        }
        self.painter.add(mesh);
    }
}
