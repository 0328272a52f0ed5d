//! Between pixels and an envelope's time and y.

use egui::{Pos2, Rect, Vec2, pos2, vec2};

use crate::model::{Knot, Span, TimeBase, View};

/// The magnification for each pixel of the wheel.
pub const ZOOM_RATE: f64 = 0.006;

/// The least distance between two labels of the time ruler.
const LABEL_SPACING: f64 = 70.0;

/// Far enough off screen, and small enough for `f32` to draw towards.
const FAR: f64 = 1e5;

#[derive(Clone, Copy, Debug)]
pub struct Plot {
    /// What may be drawn on.
    pub area: Rect,
    /// Where the spans lie: a little inside the area, so that points on their edges are whole.
    pub rect: Rect,
    pub time: Span,
    pub y: Span,
}

impl Plot {
    pub fn new(area: Rect, view: &View) -> Self {
        let rect = Rect::from_min_max(area.min + vec2(10.0, 40.0), area.max - vec2(14.0, 9.0));
        Self { area, rect, time: view.time, y: view.y }
    }

    pub fn x(self, time: f64) -> f32 {
        self.rect.left() + offset(self.time.share(time), self.rect.width())
    }

    pub fn row(self, y: f64) -> f32 {
        self.rect.bottom() - offset(self.y.share(y), self.rect.height())
    }

    pub fn position(self, time: f64, y: f64) -> Pos2 {
        pos2(self.x(time), self.row(y))
    }

    pub fn knot(self, knot: &Knot) -> Pos2 {
        self.position(knot.time, knot.y)
    }

    pub fn time(self, x: f32) -> f64 {
        self.time.at(f64::from(x - self.rect.left()) / f64::from(self.rect.width()))
    }

    pub fn value(self, row: f32) -> f64 {
        self.y.at(f64::from(self.rect.bottom() - row) / f64::from(self.rect.height()))
    }

    /// `(time, y)` with no more digits than a fine move of the pointer can mean.
    pub fn rounded(self, time: f64, y: f64) -> (f64, f64) {
        let round = |value: f64, pixel: f64| {
            let scale = 10_f64.powf((10.0 / pixel).log10().ceil());
            (value * scale).round() / scale
        };
        (round(time, self.pixel()), round(y, self.y.length() / f64::from(self.rect.height())))
    }

    /// The time that one pixel covers.
    pub fn pixel(self) -> f64 {
        self.time.length() / f64::from(self.rect.width())
    }

    /// The time between labelled grid lines, and between all grid lines.
    pub fn grid(self, time_base: TimeBase) -> [f64; 2] {
        let labelled = time_base.step(self.pixel() * LABEL_SPACING);
        [labelled, time_base.part_of(labelled)]
    }

    /// The knots in sight, and the first out of sight on each side, with their indices.
    pub fn visible(self, knots: &[Knot]) -> (usize, &[Knot]) {
        let [from, to] = [self.area.left(), self.area.right()].map(|x| self.time(x));
        let start = knots.partition_point(|knot| knot.time < from).saturating_sub(1);
        let end = (knots.partition_point(|knot| knot.time <= to) + 1).min(knots.len());
        (start, knots.get(start..end).unwrap_or_default())
    }

    /// Moves what is shown along with the pointer.
    pub fn pan(self, view: &mut View, by: Vec2) {
        let share = by / self.rect.size();
        view.pan((-share.x).into(), share.y.into());
    }
}

fn offset(share: f64, length: f32) -> f32 {
    (share * f64::from(length)).clamp(-FAR, FAR) as f32
}
