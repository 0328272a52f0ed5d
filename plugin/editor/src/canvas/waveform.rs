//! The effect's input and output, laid along the envelope that shaped them.

use egui::{Color32, Mesh, Painter, Rect};
use stickpoint_sound::Lane;

use super::plot::Plot;
use crate::model::{Played, Span};
use crate::scene::Scene;
use crate::theme;

const BINS: usize = 768;

/// Each pass of the envelope draws over the one before.
#[derive(Default)]
pub struct Waveform {
    /// The lane, and the stretch of its x, that the bins cover.
    covers: Option<(Lane, Span)>,
    /// Input and output peaks.
    bins: Vec<[f32; 2]>,
    last_bin: Option<usize>,
}

impl Waveform {
    pub fn listen(&mut self, scene: &Scene) {
        let lane = scene.session.lane();
        let span = scene.session.envelope().map(|e| Span { from: e.first().x, to: e.last().x });
        let covers = span.map(|span| (lane, span));
        if covers != self.covers {
            *self = Self { covers, ..Self::default() };
        }
        for trace in scene.monitor.take_traces() {
            let x = trace.x[lane];
            let share = x.zip(span).map(|(x, span)| span.share(x.into()));
            let bin = share.map(|share| ((share * BINS as f64) as usize).min(BINS - 1));
            if let Some(bin) = bin {
                self.record(bin, [trace.input_peak, trace.output_peak]);
            }
            self.last_bin = bin;
        }
    }

    pub fn paint(&self, painter: &Painter, scene: &Scene, plot: Plot, played: &Played) {
        let Some((_, span)) = self.covers else { return };
        let edge = |bin: usize| plot.x(played.time(span.at(bin as f64 / BINS as f64)));
        // Quiet tracks are magnified, up to 18 dB.
        let loudest = self.bins.iter().flatten().fold(0.125, |most: f32, &peak| most.max(peak));
        let (middle, reach) = (plot.rect.center().y, plot.rect.height() * 0.46 / loudest);
        let output = scene.color().lerp_to_gamma(Color32::WHITE, 0.45).gamma_multiply(0.2);
        let mut mesh = Mesh::default();
        for (bin, peaks) in self.bins.iter().enumerate() {
            for (&peak, color) in peaks.iter().zip([theme::veil(0.07), output]) {
                if peak > 0.0 {
                    let rows = middle - peak * reach..=middle + peak * reach;
                    mesh.add_colored_rect(
                        Rect::from_x_y_ranges(edge(bin)..=edge(bin + 1), rows),
                        color,
                    );
                }
            }
        }
        painter.add(mesh);
    }

    fn record(&mut self, bin: usize, peaks: [f32; 2]) {
        let peaks = peaks.map(|peak| if peak.is_finite() { peak } else { 0.0 });
        self.bins.resize(BINS, [0.0; 2]);
        match (self.last_bin, self.bins.get_mut(bin)) {
            (Some(last), Some([input, output])) if last == bin => {
                [*input, *output] = [input.max(peaks[0]), output.max(peaks[1])];
            }
            // A short envelope crosses several bins between two traces; a release may skip many.
            (Some(last), _) if last < bin && bin - last < BINS / 8 => {
                self.bins.get_mut(last + 1..=bin).into_iter().for_each(|bins| bins.fill(peaks));
            }
            (_, Some(held)) => *held = peaks,
            (_, None) => {}
        }
    }
}
