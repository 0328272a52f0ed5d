//! A recording, or the instrument's note, behind the curve.

use egui::{Mesh, Painter, Rect};
use stickpoint_sound::Lane;

use super::plot::Plot;
use crate::model::Played;
use crate::scene::Scene;
use crate::theme;

/// On the amp lane it stands on the floor, so that the curve is seen to hug it.
pub fn paint(painter: &Painter, scene: &Scene, plot: Plot, played: &Played) {
    let Some(overview) = scene.backdrop() else { return };
    let Some([lowest, highest]) = overview.range(0.0, overview.seconds()) else { return };
    let peak = f64::from(highest.max(-lowest)).max(1e-6);
    // A recording comes in the lane's own measure.
    let range = scene.settings.range(Lane::Amp);
    let gains = played.knots.iter().map(|knot| range.value(knot.arrival).abs());
    let loudest = gains.fold(0.0, f64::max);
    let height = |share: f64| match range.y(share * loudest) {
        _ if scene.session.recording().is_some() => share * peak,
        y if y.is_finite() => y.max(0.0),
        _ => share,
    };
    let second = scene.time_base().second();
    let mut mesh = Mesh::default();
    for x in (plot.rect.left() as i32..plot.area.right() as i32).map(|column| column as f32) {
        let [from, to] = [x, x + 1.0].map(|x| plot.time(x).max(0.0) / second);
        let Some(range) = overview.range(from, to) else { continue };
        let [low, high] = range.map(|sample| f64::from(sample) / peak);
        let rows = if scene.session.lane() == Lane::Amp {
            plot.row(height(high.max(-low)))..=plot.row(0.0)
        } else {
            let row =
                |sample: f64| plot.rect.center().y - sample as f32 * plot.rect.height() * 0.46;
            row(high) - 0.5..=row(low) + 0.5
        };
        mesh.add_colored_rect(Rect::from_x_y_ranges(x..=x + 1.0, rows), theme::veil(0.1));
    }
    painter.add(mesh);
}
