//! The last frame as a picture, painted without a display or a graphics card.

use std::path::Path;

use egui::epaint::{Primitive, Vertex};
use egui::{ClippedPrimitive, ColorImage, Pos2, Rect, pos2};

use crate::rig::Rig;

pub struct Screen {
    /// In pixels, of which `scale` make a point.
    window: Rect,
    scale: f32,
    width: usize,
    pixels: Vec<[u8; 3]>,
    /// The glyphs, and a white spot for all else.
    atlas: ColorImage,
}

impl Rig {
    /// Writes a PPM file.
    pub fn screenshot(&self, path: impl AsRef<Path>) {
        let (mut screen, shapes) = (Screen::of(self), self.harness.output().shapes.clone());
        screen.paint(self.harness.ctx.tessellate(shapes, screen.scale));
        let header = format!("P6 {} {} 255\n", screen.width, screen.pixels.len() / screen.width);
        std::fs::write(path, [header.as_bytes(), screen.pixels.as_flattened()].concat()).unwrap();
    }
}

impl Screen {
    /// It starts black.
    pub fn of(rig: &Rig) -> Self {
        let (context, scale) = (&rig.harness.ctx, rig.harness.output().pixels_per_point);
        let window = context.content_rect() * scale;
        let [width, height] = [window.width(), window.height()].map(|side| side.round() as usize);
        let atlas = context.fonts(|fonts| fonts.image());
        Self { window, scale, width, pixels: vec![[0; 3]; width * height], atlas }
    }

    pub fn paint(&mut self, primitives: Vec<ClippedPrimitive>) {
        for clipped in primitives {
            let Primitive::Mesh(mesh) = clipped.primitive else { continue };
            for triangle in mesh.triangles() {
                let corners = triangle.map(|index| mesh.vertices[index as usize]);
                let corners = corners.map(|it| Vertex { pos: it.pos * self.scale, ..it });
                self.fill(corners, (clipped.clip_rect * self.scale).intersect(self.window));
            }
        }
    }

    pub fn pixels_in(&self, rect: Rect) -> impl Iterator<Item = [u8; 3]> {
        let Rect { min, max } = (rect * self.scale).intersect(self.window);
        let row = move |y: usize| (min.x as usize..max.x as usize).map(move |x| y * self.width + x);
        (min.y as usize..max.y as usize).flat_map(row).map(|at| self.pixels[at])
    }

    fn fill(&mut self, [a, b, c]: [Vertex; 3], clip: Rect) {
        let area = cross(a.pos, b.pos, c.pos);
        let bounds = Rect::from_points(&[a.pos, b.pos, c.pos]).intersect(clip);
        let pixels = |from: f32, to: f32| (from - 0.51).ceil() as usize..to.round() as usize;
        let colors = [a, b, c].map(|corner| corner.color.to_array().map(f32::from));
        for row in pixels(bounds.top(), bounds.bottom()) {
            for column in pixels(bounds.left(), bounds.right()) {
                // Just off the centre, so that an edge belongs to one of its triangles only.
                let at = pos2(column as f32 + 0.5013, row as f32 + 0.5029);
                let (u, v) = (cross(b.pos, c.pos, at) / area, cross(c.pos, a.pos, at) / area);
                if !(u >= 0.0 && v >= 0.0 && u + v <= 1.0) {
                    continue;
                }
                let blend = |a: f32, b: f32, c: f32| a * u + b * v + c * (1.0 - u - v);
                let texel =
                    self.texel([0, 1].map(|axis| blend(a.uv[axis], b.uv[axis], c.uv[axis])));
                let ink = |part: usize| {
                    blend(colors[0][part], colors[1][part], colors[2][part]) * texel[part] / 255.0
                };
                let kept = 1.0 - ink(3) / 255.0;
                for (part, value) in self.pixels[row * self.width + column].iter_mut().enumerate() {
                    *value = (ink(part) + f32::from(*value) * kept).round() as u8;
                }
            }
        }
    }

    /// Interpolates between the four nearest, as a graphics card does.
    fn texel(&self, uv: [f32; 2]) -> [f32; 4] {
        let at = |x: f32, y: f32| self.atlas[(x as usize, y as usize)].to_array().map(f32::from);
        if uv == [0.0; 2] {
            return at(0.0, 0.0);
        }
        let [x, y] = [0, 1].map(|axis| {
            let side = self.atlas.size[axis] as f32;
            (uv[axis] * side - 0.5).clamp(0.0, side - 2.0)
        });
        let mix = |from: [f32; 4], to: [f32; 4], share: f32| {
            [0, 1, 2, 3].map(|part| egui::lerp(from[part]..=to[part], share))
        };
        let row = |y: f32| mix(at(x, y), at(x + 1.0, y), x.fract());
        mix(row(y), row(y + 1.0), y.fract())
    }
}

/// Twice the signed area of a triangle.
fn cross(a: Pos2, b: Pos2, c: Pos2) -> f32 {
    (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)
}
