//! Measures the input and the output for the waveforms behind the editor's curve.

use std::ops::Range;

use stickpoint_sound::PerLane;

use crate::context::Context;
use crate::dsp::vector::{CHUNK, peak};
use crate::lanes::Lanes;
use crate::monitor::{Monitor, Playhead, Trace};

const TRACE_SECONDS: f64 = 0.0007;
const MOST_TRACES: usize = 8;

/// One chunk's input, kept until its output exists.
pub struct Tracer {
    span: Range<usize>,
    trace_len: usize,
    input_peaks: [f32; MOST_TRACES],
    starts: PerLane<Option<Playhead>>,
}

impl Tracer {
    pub fn before(
        lanes: &Lanes,
        input: &[&mut [f32]],
        span: Range<usize>,
        context: &Context,
    ) -> Self {
        let trace_len = (context.samples(TRACE_SECONDS) as usize).max(CHUNK / MOST_TRACES);
        let mut tracer =
            Self { span, trace_len, input_peaks: [0.0; MOST_TRACES], starts: lanes.playheads() };
        for (index, part) in tracer.parts().enumerate() {
            tracer.input_peaks[index] = loudest(input, part);
        }
        tracer
    }

    pub fn report(&self, lanes: &Lanes, output: &[&mut [f32]], monitor: &Monitor) {
        let ends = lanes.playheads();
        for (part, input_peak) in self.parts().zip(self.input_peaks) {
            let share = (part.end - self.span.start) as f32 / self.span.len() as f32;
            let x = PerLane::from_fn(|lane| match (self.starts[lane], ends[lane]) {
                (Some(start), Some(end)) if start.x <= end.x => {
                    Some(start.x + (end.x - start.x) * share)
                }
                (_, end) => end.map(|end| end.x),
            });
            monitor.report_trace(Trace { x, input_peak, output_peak: loudest(output, part) });
        }
    }

    fn parts(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let (end, len) = (self.span.end, self.trace_len);
        self.span
            .clone()
            .step_by(len)
            .take(MOST_TRACES)
            .map(move |start| start..end.min(start + len))
    }
}

fn loudest(channels: &[&mut [f32]], part: Range<usize>) -> f32 {
    channels.iter().map(|channel| peak(&channel[part.clone()])).fold(0.0, f32::max)
}
