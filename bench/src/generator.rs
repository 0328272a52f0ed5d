//! `envelope-core` alone. Every figure is in nanoseconds for a sample of one voice.

use std::hint::black_box;

use anyhow::{Context, Result};
use envelope_core::{Accelerando, Clock, Envelope, Generator, Point, Scaling};
use fearless_simd::{Level, dispatch, prelude::*};

use crate::stopwatch::{self, Of};
use crate::work::{self, BLOCK, SAMPLE_RATE, VOICES};

#[repr(align(64))]
struct Buffer([f32; BLOCK]);

/// Times `render` for each voice and block of one note.
fn time_note(block: usize, mut render: impl FnMut(usize, &mut [f32])) -> Result<f64> {
    let blocks = (work::note_seconds() * SAMPLE_RATE) as usize / block;
    let mut buffer = Buffer([0.0; BLOCK]);
    let total = stopwatch::time(Of::ThisThread, || {
        for _ in 0..blocks {
            (0..VOICES).for_each(|voice| render(voice, black_box(&mut buffer.0[..block])));
        }
        Ok(())
    })?;
    Ok(total / (blocks * block * VOICES) as f64)
}

/// The limit: a constant, on the same vectors.
pub fn fill(level: Level, block: usize) -> Result<f64> {
    #[inline(always)]
    fn fill_with<S: Simd>(simd: S, value: f32, out: &mut [f32]) {
        for vector in out.chunks_exact_mut(S::f32s::LEN) {
            S::f32s::splat(simd, value).store_slice(vector);
        }
    }
    time_note(block, |voice, out| dispatch!(level, simd => fill_with(simd, voice as f32, out)))
}

/// An endless loop of `count` segments.
pub fn looped(durations: &[f64], count: usize) -> Result<Envelope> {
    let points = work::points(durations, count).into_iter().map(|(x, y)| Point::new(x, y));
    Ok(Envelope::new(points)?.with_stick(Some(count))?.with_loop(Some(0))?)
}

fn voices(level: Level, envelope: &Envelope) -> Vec<Generator> {
    let mut generator = Generator::new(SAMPLE_RATE).with_vectors(level);
    generator.reset_envelope(envelope, Scaling::default(), None);
    vec![generator; VOICES]
}

pub fn steady(level: Level, envelope: &Envelope, block: usize) -> Result<f64> {
    let mut voices = voices(level, envelope);
    time_note(block, |voice, out| voices[voice].render(out))
}

/// Each voice has its own clock, whose speed never stops changing.
pub fn accelerating(level: Level, envelope: &Envelope) -> Result<f64> {
    let accelerando = Accelerando::new(0.8, 1.6, 24.0).context("no such accelerando")?;
    let mut clocks = vec![Clock::new(accelerando, SAMPLE_RATE.recip()); VOICES];
    let mut voices = voices(level, envelope);
    time_note(BLOCK, |voice, out| {
        voices[voice].render_warped(out, &clocks[voice]);
        clocks[voice].advance(out.len());
        if clocks[voice].elapsed() >= accelerando.duration() {
            clocks[voice].seek(0.0);
        }
    })
}
