//! Paints the song's bars, the blocks and the playhead.

use egui::emath::GuiRounding;
use egui::{Align2, FontId, Mesh, Painter, Rect, Shape, StrokeKind, Ui, pos2, vec2};
use stickpoint_engine::{Bars, Position};
use stickpoint_sound::Cue;

use super::axis::Axis;
use super::blocks::label;
use super::pictures::Pictures;
use crate::layout::Cut;
use crate::panels::deck::format_position;
use crate::scene::Scene;
use crate::theme;

/// The least pixels between two bar lines, and between two of their numbers.
const LINE_SPACING: f64 = 7.0;
const NUMBER_SPACING: f64 = 44.0;
const LABEL: FontId = FontId::proportional(9.5);
const RADIUS: f32 = 3.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    Solid,
    /// A repeat.
    Faint,
    /// Repeats that are too close together to show one by one.
    Blank,
    /// Not a cue yet: it is being dragged, or has been played.
    Outline,
}

/// What a block shows.
pub struct Face {
    pub cue: Cue,
    /// It is not the ramp in song scope.
    pub is_fitted: bool,
    pub look: Look,
    pub is_chosen: bool,
}

pub fn bars(painter: &Painter, bars: &Bars, axis: Axis, ruler: Rect, lane: Rect) {
    let first = bars.at(axis.beats.from);
    let every = |pixels: f64| (pixels * axis.pixel() / first.length).log2().ceil().exp2().max(1.0);
    let (lines, numbers) = (every(LINE_SPACING), every(NUMBER_SPACING));
    let column = |beat: f64| axis.x(beat).round_to_pixel_center(painter.pixels_per_point());
    let has_beats = axis.grid(bars, false).step.is_some();
    for count in 0..1000 {
        let number = ((first.number / lines).floor() + f64::from(count)) * lines;
        let (start, end) = (bars.start_of(number), bars.start_of(number + 1.0));
        if start > axis.beats.to {
            break;
        }
        let (x, is_numbered) = (column(start), number % numbers == 0.0);
        let (top, opacity) = if is_numbered { (ruler.top(), 0.2) } else { (lane.top(), 0.09) };
        painter.vline(x, top..=lane.bottom(), (1.0, theme::veil(opacity)));
        if is_numbered && x + 28.0 < ruler.right() && x >= ruler.left() - 1.0 {
            let at = pos2(x + 4.0, ruler.center().y);
            painter.text(at, Align2::LEFT_CENTER, number + 1.0, theme::SMALL, theme::LABEL);
        }
        let beats = (1..64).map(|beat| start + f64::from(beat));
        for beat in beats.take_while(|&beat| has_beats && beat < end) {
            painter.vline(column(beat), lane.y_range(), (1.0, theme::veil(0.035)));
        }
    }
}

/// Without `pictures`, it is only a coloured box.
pub fn block(
    painter: &Painter,
    scene: &Scene,
    pictures: Option<&mut Pictures>,
    rect: Rect,
    face: &Face,
) {
    let (color, clip) = (theme::slot_color(face.cue.slot()), painter.clip_rect());
    let (tint, ink, edge) = match face.look {
        Look::Solid => (0.26, 1.0, 0.6),
        Look::Faint | Look::Blank => (0.13, 0.5, 0.3),
        Look::Outline => (0.06, 0.55, 1.0),
    };
    let fill = theme::WELL.lerp_to_gamma(color, tint);
    let outline = rect.intersect(clip.expand(2.0 * RADIUS));
    let stroke = (1.0, color.gamma_multiply(edge));
    if face.look == Look::Outline {
        painter.rect_filled(outline, 0.0, fill.gamma_multiply(0.85));
        let inner = outline.shrink(0.5);
        let corners = [inner.min, inner.right_top(), inner.max, inner.left_bottom(), inner.min];
        painter.extend(Shape::dashed_line(&corners, stroke, 3.0, 2.0));
    } else {
        painter.rect(outline, RADIUS, fill, stroke, StrokeKind::Inside);
    }
    if let Some(pictures) = pictures.filter(|_| face.look != Look::Blank) {
        let mut inner = rect.shrink2(vec2(1.0, 2.0));
        let heading = inner.cut_top(11.0).intersect(clip).shrink2(vec2(3.0, 0.0));
        // Audio triggers may cut a ramp in song scope anywhere.
        if (face.is_fitted || !scene.follows_audio())
            && let Some(picture) = pictures.get(scene, face.cue, face.is_fitted)
        {
            let mut mesh = Mesh::default();
            picture.paint(&mut mesh, inner, clip.x_range(), color.gamma_multiply(ink));
            painter.add(mesh);
        }
        // Where the label has no room, the slot's number stands for it.
        let slot = face.cue.slot();
        let ink = if face.look == Look::Faint { theme::LABEL } else { theme::TEXT };
        let label = label(scene, slot);
        let first_word = label.split(' ').next().filter(|&word| word != "Slot").map(str::to_owned);
        let words = [Some(label), first_word, Some(slot.number().to_string())];
        let mut galleys =
            words.into_iter().flatten().map(|it| painter.layout_no_wrap(it, LABEL, ink));
        if let Some(galley) = galleys.find(|galley| galley.size().x <= heading.width() + 2.0) {
            painter.galley(heading.min - vec2(0.0, 0.5), galley, ink);
        }
    }
    if face.is_chosen {
        let stroke = (1.5, theme::TEXT.gamma_multiply(ink));
        painter.rect_stroke(outline, RADIUS, stroke, StrokeKind::Inside);
    }
}

/// A flag on the ruler that names where `cue` ends.
pub fn landing(ui: &Ui, scene: &Scene, axis: Axis, area: Rect, cue: Cue) {
    let (end, color) = (cue.beats().end, theme::slot_color(cue.slot()));
    let (x, painter) = (axis.x(end), ui.painter_at(area));
    let name = painter.layout_no_wrap(format_position(scene, end), theme::bold(10.0), theme::WELL);
    let size = name.size() + vec2(8.0, 1.0);
    let left = if x + size.x <= area.right() { x } else { x.min(area.right()) - size.x };
    painter.vline(x, area.y_range(), (1.5, color));
    painter.rect_filled(Rect::from_min_size(pos2(left, area.top() + 1.0), size), 2.0, color);
    painter.galley(pos2(left + 4.0, area.top() + 1.5), name, theme::WELL);
}

pub fn playhead(ui: &Ui, axis: Axis, area: Rect, playhead: Position) {
    let (x, top) = (axis.x(playhead.beat), area.top());
    if area.x_range().contains(x) {
        let color = if playhead.is_playing { theme::TEXT } else { theme::LABEL };
        ui.painter().vline(x, area.y_range(), (1.2, color));
        let head = vec![pos2(x - 3.5, top), pos2(x + 3.5, top), pos2(x, top + 5.0)];
        ui.painter().add(Shape::convex_polygon(head, color, egui::Stroke::NONE));
    }
}
