//! Icons, drawn as lines so that they are sharp at every scale.

use egui::{Color32, Painter, Pos2, Stroke, vec2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Icon {
    Pointer,
    Pencil,
    Undo,
    Redo,
    Left,
    Right,
    Up,
    Down,
    Plus,
    Minus,
    Fit,
    Close,
    Folder,
    File,
}

impl Icon {
    pub fn paint(self, painter: &Painter, center: Pos2, color: Color32) {
        let mirror = if matches!(self, Self::Redo | Self::Right) { -1.0 } else { 1.0 };
        for line in self.lines() {
            let points = line.iter().map(|&[x, y]| center + vec2(x * mirror, y));
            painter.line(points.collect(), Stroke::new(1.3, color));
        }
    }

    #[rustfmt::skip]
    fn lines(self) -> &'static [&'static [[f32; 2]]] {
        match self {
            Self::Pointer => &[&[[0.5, 1.5], [-2.0, 6.0], [-4.0, -6.0], [5.5, 1.5], [0.5, 1.5], [3.5, 6.5]]],
            Self::Pencil => &[&[[-6.0, 6.0], [-5.0, 2.0], [3.0, -6.0], [6.0, -3.0], [-2.0, 5.0], [-6.0, 6.0]], &[[1.0, -4.0], [4.0, -1.0]]],
            Self::Undo | Self::Redo => &[
                &[[-2.5, -5.5], [-6.0, -2.0], [-2.5, 1.5]],
                &[[-6.0, -2.0], [2.0, -2.0], [4.5, -1.0], [5.6, 1.5], [4.5, 4.0], [2.0, 5.0], [-1.0, 5.0]],
            ],
            Self::Left | Self::Right => &[&[[2.0, -4.5], [-2.5, 0.0], [2.0, 4.5]]],
            Self::Up => &[&[[-4.5, -0.5], [0.0, -5.0], [4.5, -0.5]], &[[0.0, -5.0], [0.0, 5.5]]],
            Self::Down => &[&[[-3.0, -1.5], [0.0, 1.5], [3.0, -1.5]]],
            Self::Plus => &[&[[-4.5, 0.0], [4.5, 0.0]], &[[0.0, -4.5], [0.0, 4.5]]],
            Self::Minus => &[&[[-4.5, 0.0], [4.5, 0.0]]],
            Self::Fit => &[
                &[[-6.0, -2.0], [-6.0, -5.0], [-2.5, -5.0]], &[[6.0, -2.0], [6.0, -5.0], [2.5, -5.0]],
                &[[-6.0, 2.0], [-6.0, 5.0], [-2.5, 5.0]], &[[6.0, 2.0], [6.0, 5.0], [2.5, 5.0]],
            ],
            Self::Close => &[&[[-4.0, -4.0], [4.0, 4.0]], &[[-4.0, 4.0], [4.0, -4.0]]],
            Self::Folder => &[&[[-6.0, 5.0], [-6.0, -5.0], [-2.0, -5.0], [0.0, -3.0], [6.0, -3.0], [6.0, 5.0], [-6.0, 5.0]]],
            Self::File => &[&[[-4.5, 6.0], [-4.5, -6.0], [1.0, -6.0], [4.5, -2.5], [4.5, 6.0], [-4.5, 6.0]]],
        }
    }
}
