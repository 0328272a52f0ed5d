//! Cuts a block into runs that hold no point, and hands each to a kernel.

use fearless_simd::{Simd, dispatch};

use super::legs::ON_THE_SAMPLE;
use super::{Generator, Stage};
use crate::series::{CHUNK, Series};
use crate::{Clock, kernel};

/// A decay is checked for having arrived at least this often, before it sinks into denormals.
const LONGEST_RUN: usize = 1024;
/// Under a changing speed the samples' times are summed in `f32`, so runs are shorter.
const LONGEST_WARPED_RUN: usize = 4 * CHUNK;

impl Generator {
    /// Fills `out` with the next samples, with envelope time in seconds.
    #[inline]
    pub fn render(&mut self, out: &mut [f32]) {
        if !self.render_on(out, self.period) {
            self.render_unwarped(out);
        }
    }

    /// Fills `out` with the next samples, with envelope time as `clock` will give it from now.
    #[inline]
    pub fn render_warped(&mut self, out: &mut [f32], clock: &Clock) {
        let stride = clock.stride(0);
        if stride.is_ramping || out.len() > stride.samples || !self.render_on(out, stride.step) {
            self.render_by_clock(out, clock);
        }
    }

    /// Nearly every block only goes on along the curve of the block before. If this one does, renders
    /// it without the search for points, which at small sizes costs more than the samples.
    #[inline(always)]
    fn render_on(&mut self, out: &mut [f32], step: f64) -> bool {
        let time = f64::from(out.len() as u32) * step;
        let goes_on = out.len() <= LONGEST_RUN
            && time <= self.time_left
            && !self.is_in_real_time()
            && self.curve.slope != 0.0
            && self.curve.growth * step == self.slopes.exponent;
        if goes_on {
            (self.time_left, self.step) = (self.time_left - time, step);
            dispatch!(self.level, simd => self.run_on(simd, out));
        }
        goes_on
    }

    #[inline(always)]
    fn run_on<S: Simd>(&mut self, simd: S, out: &mut [f32]) {
        kernel::steady(simd, &mut self.curve, &self.slopes, self.step, out);
        self.curve.stop_if_arrived();
    }

    fn render_unwarped(&mut self, out: &mut [f32]) {
        dispatch!(self.level, simd => self.render_steady(simd, out, self.period));
    }

    fn render_by_clock(&mut self, out: &mut [f32], clock: &Clock) {
        dispatch!(self.level, simd => self.render_strides(simd, out, clock));
    }

    #[inline(always)]
    fn render_strides<S: Simd>(&mut self, simd: S, mut out: &mut [f32], clock: &Clock) {
        let mut offset = 0;
        while !out.is_empty() {
            let stride = clock.stride(offset);
            let (run, rest) = out.split_at_mut(stride.samples.min(out.len()));
            let steady = if stride.is_ramping {
                self.render_ramping(simd, run, stride.step, &clock.steps)
            } else {
                0
            };
            self.render_steady(simd, &mut run[steady..], stride.step);
            offset += run.len();
            out = rest;
        }
    }

    #[inline(always)]
    fn render_steady<S: Simd>(&mut self, simd: S, mut out: &mut [f32], envelope_step: f64) {
        self.step = envelope_step;
        if self.stage == Stage::Idle {
            return out.fill(0.0);
        }
        while !out.is_empty() && !self.render_short_loop(out, envelope_step, 1.0) {
            let step = if self.is_in_real_time() { self.period } else { envelope_step };
            let reach = self.time_left + ON_THE_SAMPLE * step;
            let mut count = out.len().min(LONGEST_RUN);
            if f64::from(count as u32) * step > reach {
                count = count.min((reach / step) as usize);
            }
            let (run, rest) = out.split_at_mut(count.max(1));
            if count == 0 {
                run[0] = self.take_sample(envelope_step);
            } else if self.curve.slope == 0.0 {
                kernel::constant(simd, self.curve.value as f32, run);
            } else {
                self.slopes.set_exponent(self.curve.growth * step);
                kernel::steady(simd, &mut self.curve, &self.slopes, step, run);
                self.curve.stop_if_arrived();
            }
            self.time_left -= f64::from(count as u32) * step;
            out = rest;
        }
    }

    /// Renders while envelope time matters, and returns how many samples that was.
    #[inline(always)]
    fn render_ramping<S: Simd>(
        &mut self,
        simd: S,
        out: &mut [f32],
        mut step: f64,
        steps: &Series,
    ) -> usize {
        let mut done = 0;
        while done < out.len() && !self.is_in_real_time() {
            if self.render_short_loop(&mut out[done..], step, steps.growth(1.0)) {
                return out.len();
            }
            let is_flat = self.curve.slope == 0.0;
            let growth = if is_flat { 0.0 } else { self.curve.growth.abs() };
            let reach = self.time_left + ON_THE_SAMPLE * step;
            let fits =
                |sum: &f64| step * sum <= reach && growth * step * sum <= kernel::WARPED_REACH;
            let mut count = (out.len() - done).min(LONGEST_WARPED_RUN);
            let mut sum = steps.sum(count);
            if !fits(&sum) {
                count = steps.sums[..count.min(CHUNK)].partition_point(fits);
                sum = steps.sum(count.max(1));
            }
            let run = &mut out[done..done + count.max(1)];
            if count == 0 {
                run[0] = self.take_sample(step);
            } else {
                if is_flat {
                    kernel::constant(simd, self.curve.value as f32, run);
                } else {
                    kernel::warped(simd, &mut self.curve, steps, step, step * sum, run);
                    self.curve.stop_if_arrived();
                }
                self.time_left -= step * sum;
            }
            step *= steps.growth(sum);
            done += run.len();
        }
        done
    }
}
