//! Phase modulation by a sine, as in the MusicKit's FM patches: `wave(φ + index sin(ratio φ))`.

use std::f32::consts::TAU;

use fearless_simd::prelude::*;

use super::phases::{CYCLE, FASTEST, Phases, QUARTER, as_phase, limited};
use super::waves::sine;
use crate::dsp::smoother::Smoother;
use crate::dsp::vector::{Buffer, Vector, starts};

/// Once its ratio has been still for so long, the modulator glides back in step in as long again.
const ALIGNING_SECONDS: f64 = 0.025;
/// It is in step with any of so many cycles of the carrier. Ratios such as 3/4 take several to recur.
const ALIGNED_CYCLES: u32 = 16;

/// The modulator's phase, which is the ratio times the carrier's. A change of ratio parts the two, and
/// that would stay as DC and another timbre.
#[derive(Clone, Copy, Debug, Default)]
pub struct Modulator {
    phase: u32,
    /// `None` while nothing is modulated.
    ratio: Option<f32>,
    /// The samples since the ratio changed, until it is back in step.
    parted_for: Option<usize>,
    /// By how many cycles it is yet ahead of `phase`.
    lead: Smoother,
}

impl Modulator {
    /// Precedes a chunk that begins at the `carrier`'s phase.
    #[inline(always)]
    pub(super) fn set_ratio(&mut self, ratio: f32, carrier: u32) {
        match self.ratio.replace(ratio) {
            None => self.phase = in_step(ratio, carrier, 0),
            Some(old) if old != ratio => self.parted_for = Some(0),
            Some(_) => {}
        }
    }

    /// Lets `samples` pass, and starts the glide back in step if that is due.
    #[inline]
    pub(super) fn align(&mut self, carrier: u32, samples: usize, sample_rate: f64) {
        let (Some(ratio), Some(parted_for)) = (self.ratio, &mut self.parted_for) else { return };
        *parted_for += samples;
        if *parted_for as f64 > ALIGNING_SECONDS * sample_rate && self.lead.is_still() {
            let leads = (0..ALIGNED_CYCLES).map(|cycles| {
                self.phase.wrapping_sub(in_step(ratio, carrier, cycles)).cast_signed()
            });
            let lead = leads.min_by_key(|lead| lead.unsigned_abs()).unwrap_or(0);
            (self.phase, self.parted_for) = (self.phase.wrapping_sub(lead.cast_unsigned()), None);
            self.lead = Smoother::at(lead as f32 / CYCLE);
            self.lead.set_target(0.0, (ALIGNING_SECONDS * sample_rate) as f32);
        }
    }
}

/// The modulator's phase when the carrier has gone through so many whole `cycles` and its own.
fn in_step(ratio: f32, carrier: u32, cycles: u32) -> u32 {
    (f64::from(ratio) * (u64::from(cycles) << 32 | u64::from(carrier)) as f64) as u64 as u32
}

#[derive(Clone, Copy)]
pub struct Modulation<'a> {
    pub indices: &'a Buffer,
    pub ratio: f32,
}

impl Modulation<'_> {
    /// Moves `phases` by the `modulator`, whose own are left in `angles`.
    ///
    /// For a wave that `has_edges`, `frequencies` become the speeds at which the phases really move,
    /// which say how wide each edge is.
    #[inline(always)]
    pub(super) fn apply<S: Simd>(
        self,
        simd: S,
        modulator: &mut Modulator,
        has_edges: bool,
        frequencies: &mut Buffer,
        [phases, angles]: &mut [Phases; 2],
        len: usize,
    ) {
        let ratio = self.ratio;
        angles.advance(
            simd,
            &mut modulator.phase,
            frequencies,
            len,
            #[inline(always)]
            |carrier| (carrier * ratio).min(FASTEST),
        );
        if !modulator.lead.is_still() {
            for at in starts(len) {
                angles.store(at, angles.load(simd, at) + as_phase(modulator.lead.vector(simd, at)));
            }
            modulator.lead.advance(len);
        }
        // The harmonics of an edge have wider sidebands than the fundamental.
        let spacing = if has_edges { 3.0 * ratio } else { ratio };
        // What is safe at the chunk's highest pitch is safe throughout, which saves a division.
        let safe = highest_index(Vector::splat(simd, phases.fastest * 1.001), spacing);
        let mut fastest = Vector::splat(simd, 0.0);
        for at in starts(len) {
            let (angles, mut index) = (angles.load(simd, at), self.indices.load(simd, at).max(0.0));
            if index.simd_gt(safe).any_true() {
                index = index.min(highest_index(limited(frequencies.load(simd, at)), spacing));
            }
            let turns = sine(angles) * index * TAU.recip();
            let shift = as_phase((turns - turns.round_ties_even()) * 0.5);
            phases.store(at, phases.load(simd, at) + shift + shift);
            if has_edges {
                let slope = sine(angles + QUARTER) * index;
                let carrier = limited(frequencies.load(simd, at));
                let speed = limited(slope.mul_add(carrier * ratio, carrier).abs());
                frequencies.store(at, speed);
                fastest = fastest.max(speed);
            }
        }
        if has_edges {
            phases.fastest = fastest.reduce_max();
        }
    }
}

/// The index at which the sidebands that would fold back into the audible range are at -64 dB.
///
/// They lie `spacing` times the carrier's frequency apart. If the first of them is number `n`, the
/// Bessel function `J_n` has that level at about `(n - 1.2)² / (n + 7.3)`.
#[inline(always)]
fn highest_index<S: Simd>(carrier: Vector<S>, spacing: f32) -> Vector<S> {
    /// In cycles a sample. At 48 kHz it folds back to 16.8 kHz.
    const HIGHEST_SIDEBAND: f32 = 0.65;
    let (room, modulator) = (-carrier + HIGHEST_SIDEBAND, carrier * spacing);
    let spare = modulator.mul_add(-1.2, room).max(0.0);
    spare * spare / (modulator * modulator.mul_add(7.3, room))
}
