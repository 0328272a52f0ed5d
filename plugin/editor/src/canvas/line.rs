//! A curve in pixels, and how it is painted.

use egui::{Color32, Mesh, Painter, Pos2, Rangef, Rect, Stroke, pos2, remap_clamp};

/// A line that is this many times longer than it is wide is a scribble.
const SCRIBBLE: f32 = 30.0;

/// Points from left to right, a few pixels apart at most.
#[derive(Default)]
pub struct Line {
    points: Vec<Pos2>,
    length: f32,
}

impl Line {
    /// Skips a point so close to the last that their joint would be drawn as a spike.
    pub fn push(&mut self, point: Pos2) {
        let step = self.points.last().map(|last| (point - *last).abs());
        if step.is_none_or(|step| step.length_sq() > 0.25) {
            self.length += step.map_or(0.0, |step| step.max_elem());
            self.points.push(point);
        }
    }

    pub fn points(&self) -> &[Pos2] {
        &self.points
    }

    pub fn is_scribble(&self) -> bool {
        let width = self.points.first().zip(self.points.last()).map_or(0.0, |(a, b)| b.x - a.x);
        self.points.len() as f32 > width.max(100.0) && self.length > width * SCRIBBLE
    }

    /// Draws the line, and with `shaded` a shade below it that is strongest at the top of those rows.
    pub fn paint(self, painter: &Painter, stroke: Stroke, shaded: Option<Rangef>) {
        if !self.is_scribble() {
            shaded.inspect(|&rows| shade(painter, &self.points, rows, stroke.color));
            painter.line(self.points, stroke);
            return;
        }
        // One bar for each column of pixels looks the same, and costs a fraction.
        let bars = self.bars();
        let tops: Vec<Pos2> = bars.iter().map(Rect::center_top).collect();
        shaded.inspect(|&rows| shade(painter, &tops, rows, stroke.color));
        let mut mesh = Mesh::default();
        mesh.reserve_vertices(bars.len() * 4);
        mesh.reserve_triangles(bars.len() * 2);
        for bar in bars {
            mesh.add_colored_rect(bar.expand2(egui::vec2(0.0, 0.6)), stroke.color);
        }
        painter.add(mesh);
    }

    fn bars(&self) -> Vec<Rect> {
        let mut bars: Vec<Rect> = Vec::new();
        for &[from, to] in self.points.array_windows() {
            match bars.last_mut() {
                Some(bar) if bar.width() < 1.0 => bar.extend_with(to),
                _ => bars.push(Rect::from_two_pos(from, to)),
            }
        }
        bars
    }
}

impl FromIterator<Pos2> for Line {
    fn from_iter<I: IntoIterator<Item = Pos2>>(points: I) -> Self {
        let mut line = Self::default();
        points.into_iter().for_each(|point| line.push(point));
        line
    }
}

fn shade(painter: &Painter, line: &[Pos2], rows: Rangef, color: Color32) {
    let at = |row: f32| color.gamma_multiply(remap_clamp(row, rows, 0.30..=0.03));
    let floor = at(rows.max);
    let mut mesh = Mesh::default();
    mesh.reserve_vertices(line.len() * 2);
    mesh.reserve_triangles(line.len() * 2);
    for (index, point) in (0..).step_by(2).zip(line) {
        mesh.colored_vertex(*point, at(point.y));
        mesh.colored_vertex(pos2(point.x, rows.max.max(point.y)), floor);
        if index > 0 {
            mesh.add_triangle(index - 2, index - 1, index);
            mesh.add_triangle(index - 1, index, index + 1);
        }
    }
    painter.add(mesh);
}
