//! The last frame as a picture, painted without a display or a graphics card.

use std::path::Path;

use egui::epaint::{Primitive, Vertex};
use egui::{ColorImage, Pos2, Rect, pos2};

use crate::rig::Rig;

struct Screen {
    width: usize,
    pixels: Vec<[u8; 3]>,
    /// The glyphs, and a white spot for all else.
    atlas: ColorImage,
}

impl Rig {
    /// Writes a PPM file.
    pub fn screenshot(&self, path: impl AsRef<Path>) {
        let (context, output) = (&self.harness.ctx, self.harness.output());
        let scale = output.pixels_per_point;
        let window = context.content_rect() * scale;
        let [width, height] = [window.width(), window.height()].map(|side| side.round() as usize);
        let atlas = context.fonts(|fonts| fonts.image());
        let mut screen = Screen { width, pixels: vec![[0; 3]; width * height], atlas };
        for clipped in context.tessellate(output.shapes.clone(), scale) {
            let Primitive::Mesh(mesh) = clipped.primitive else { continue };
            for triangle in mesh.triangles() {
                let corners = triangle.map(|index| mesh.vertices[index as usize]);
                let corners = corners.map(|corner| Vertex { pos: corner.pos * scale, ..corner });
                screen.fill(corners, (clipped.clip_rect * scale).intersect(window));
            }
        }
        let header = format!("P6 {width} {height} 255\n");
        std::fs::write(path, [header.as_bytes(), screen.pixels.as_flattened()].concat()).unwrap();
    }
}

impl Screen {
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
