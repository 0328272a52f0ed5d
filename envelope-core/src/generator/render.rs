//! Cuts a block into runs that hold no point, and hands each to a kernel.

use fearless_simd::{Simd, dispatch};

use super::segments::ON_THE_SAMPLE;
use super::{Generator, Stage};
use crate::kernel::WARPED_REACH;
use crate::series::{LONGEST_RUN, Series};
use crate::{Clock, kernel};

impl Generator {
    /// Fills `out` with the next samples, with envelope time in seconds.
    #[inline]
    pub fn render(&mut self, out: &mut [f32]) {
        if !dispatch!(self.level, simd => self.render_on(simd, out, self.period, None)) {
            self.render_unwarped(out);
        }
    }

    /// Fills `out` with the next samples, with envelope time as `clock` will give it from now.
    #[inline(always)]
    pub fn render_warped(&mut self, out: &mut [f32], clock: &Clock) {
        let has_gone_on = dispatch!(self.level, simd => {
            let stride = clock.stride(0);
            let steps = stride.is_ramping.then_some(&clock.steps);
            out.len() <= stride.samples
                && (!self.is_in_real_time() || self.is_still())
                && self.render_on(simd, out, stride.step, steps)
        });
        if !has_gone_on {
            self.render_by_clock(out, clock);
        }
    }

    /// Then any clock gives the same samples.
    #[inline(always)]
    fn is_still(&self) -> bool {
        self.stage == Stage::Rest && self.curve.slope == 0.0
    }

    /// Nearly every block has one of a few sizes, and only goes on along the curve of the block before.
    /// If this one does, renders it without the loops and the search for points, which cost more than
    /// the samples.
    #[inline(always)]
    fn render_on<S: Simd>(
        &mut self,
        simd: S,
        out: &mut [f32],
        step: f64,
        steps: Option<&Series>,
    ) -> bool {
        match out.len() {
            256 => self.run_on(simd, &mut out[..256], step, steps),
            128 => self.run_on(simd, &mut out[..128], step, steps),
            64 => self.run_on(simd, &mut out[..64], step, steps),
            32 => self.run_on(simd, &mut out[..32], step, steps),
            _ => false,
        }
    }

    #[inline(always)]
    fn run_on<S: Simd>(
        &mut self,
        simd: S,
        out: &mut [f32],
        step: f64,
        steps: Option<&Series>,
    ) -> bool {
        let time = step * steps.map_or(out.len() as f64, |steps| steps.sum(out.len()));
        match steps {
            _ if time > self.time_left => return false,
            _ if self.curve.slope == 0.0 => kernel::constant(simd, self.value() as f32, out),
            None if self.curve.growth * step == self.slopes.exponent => {
                kernel::steady(simd, &mut self.curve, &self.slopes, step, out)
            }
            Some(steps) if (self.curve.growth * time).abs() <= WARPED_REACH => {
                kernel::warped(simd, &mut self.curve, steps, step, time, out)
            }
            _ => return false,
        }
        (self.time_left, self.step) = (self.time_left - time, step);
        true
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
                self.slopes.set_exponent_on(simd, self.curve.growth * step);
                kernel::steady(simd, &mut self.curve, &self.slopes, step, run);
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
            let fits = |sum: f64| step * sum <= reach && growth * step * sum <= WARPED_REACH;
            let count = steps.count_fitting((out.len() - done).min(LONGEST_RUN), fits);
            let sum = steps.sum(count.max(1));
            let run = &mut out[done..done + count.max(1)];
            if count == 0 {
                run[0] = self.take_sample(step);
            } else {
                if is_flat {
                    kernel::constant(simd, self.curve.value as f32, run);
                } else {
                    kernel::warped(simd, &mut self.curve, steps, step, step * sum, run);
                }
                self.time_left -= step * sum;
            }
            step *= steps.growth(sum);
            done += run.len();
        }
        done
    }
}
