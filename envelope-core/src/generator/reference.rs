//! The plain recurrence, `out = prev + rate * (target - prev)`, one sample at a time. It shares no
//! code with the generator.

use crate::{Envelope, Point, Segment};

pub struct Recurrence<'a> {
    envelope: &'a Envelope,
    period: f64,
    value: f64,
    /// The point that it heads for.
    index: usize,
    /// The time since it set out for that point.
    time: f64,
}

impl<'a> Recurrence<'a> {
    pub fn new(envelope: &'a Envelope, sample_rate: f64) -> Self {
        let index = usize::from(envelope.stick() != Some(0));
        Self { envelope, period: sample_rate.recip(), value: envelope.first().y, index, time: 0.0 }
    }

    pub fn finish(&mut self) {
        if let Some(stick) = self.envelope.stick().filter(|&stick| self.index <= stick) {
            (self.index, self.time) = (stick + 1, 0.0);
        }
    }

    /// The next sample, which is `step` long in envelope time.
    pub fn next(&mut self, step: f64) -> f64 {
        let points = self.envelope.points();
        let mut rest = step;
        while self.index > 0 && rest > 0.0 {
            let Some(&Point { x, y, segment }) = points.get(self.index) else {
                let last = self.envelope.last();
                if points.len() == 1 || last.segment != Segment::Smoothing(f64::INFINITY) {
                    let rate = 1.0 - 0.001_f64.powf(self.period * rest / step / 0.006);
                    self.value += rate * (last.y - self.value);
                }
                break;
            };
            let duration = x - points[self.index - 1].x;
            let is_stick = self.envelope.stick() == Some(self.index);
            let waits = is_stick && self.envelope.loop_point().is_none();
            let to_go = duration - self.time;
            let taken = if waits { rest } else { rest.min(to_go) };
            let rate = match segment {
                Segment::Smoothing(smoothing) => {
                    1.0 - 10_f64.powf(-2.4 * taken / duration / smoothing)
                }
                Segment::Bend(_) if taken >= to_go => 1.0,
                Segment::Bend(0.0) => taken / to_go,
                Segment::Bend(bend) => {
                    (bend * taken / duration).exp_m1() / (bend * to_go / duration).exp_m1()
                }
            };
            self.value += rate * (y - self.value);
            self.time += taken;
            rest -= taken;
            if !waits && taken == to_go {
                let from = self.envelope.loop_point().filter(|_| is_stick).unwrap_or(self.index);
                if from != self.index && self.envelope.loop_jumps() {
                    self.value = self.envelope.lookup_asymptotic(points[from].x);
                }
                (self.index, self.time) = (from + 1, 0.0);
            }
        }
        self.value
    }
}
