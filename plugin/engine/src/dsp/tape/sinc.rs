//! Windowed-sinc interpolation from a polyphase table. The kernel widens with the speed.

use std::f64::consts::PI;
use std::sync::LazyLock;

use fearless_simd::{f32x8, prelude::*};

/// Zero crossings on each side.
const CROSSINGS: usize = 12;
/// Up to this speed it widens to keep aliases out.
const WIDEST: usize = 4;
/// The most samples that it reads on each side.
pub const REACH: usize = CROSSINGS * WIDEST;

/// The table's steps for each unit of speed, and between two samples. It is read in straight lines
/// between them.
const SPEED_BITS: u32 = 3;
const PHASE_BITS: u32 = 6;
const SPEED_STEPS: usize = 1 << SPEED_BITS;
const PHASES: usize = 1 << PHASE_BITS;
const SPEEDS: usize = (WIDEST - 1) * SPEED_STEPS + 1;
/// Just below the table's last step, so that interpolation never reads past it.
const FASTEST: f32 = WIDEST as f32 - 1e-5;
const TAPS: usize = 8;

/// The weights of the samples around a place, oldest first.
type Kernel = [f32; 2 * REACH];
type Kernels = [Kernel; PHASES + 1];

/// All instances share one.
#[derive(Clone, Copy)]
pub struct Sinc(&'static [Kernels; SPEEDS]);

impl Sinc {
    pub fn new() -> Self {
        static TABLE: LazyLock<Box<[Kernels; SPEEDS]>> = LazyLock::new(|| {
            // By way of a `Vec`, since it is too large for some hosts' stacks.
            let kernels = |step| std::array::from_fn(|phase| kernel(step, phase));
            let table: Vec<Kernels> = (0..SPEEDS).map(kernels).collect();
            table.try_into().expect("one for each speed")
        });
        Self(&TABLE)
    }

    /// Each channel's value at `phase` / 2³² of a sample before its sample number [`REACH`].
    #[inline(always)]
    pub fn read<S: Simd>(
        self,
        simd: S,
        channels: [&Kernel; 2],
        phase: u32,
        speed: f32,
    ) -> [f32; 2] {
        let row = (phase >> (32 - PHASE_BITS)) as usize;
        let later = fraction(phase << PHASE_BITS);
        let mut sums = [f32x8::splat(simd, 0.0); 2];
        if speed <= 1.0 {
            for at in (REACH - CROSSINGS..REACH + CROSSINGS).step_by(TAPS) {
                let weights = taps(simd, &self.0[0][row], at) * (1.0 - later);
                add(
                    &mut sums,
                    channels,
                    at,
                    taps(simd, &self.0[0][row + 1], at).mul_add(later, weights),
                );
            }
        } else {
            // The low bits of a number from 8 to 16 count in steps of 2^-20.
            let bits = (if speed < FASTEST { speed } else { FASTEST } + 7.0).to_bits() % (1 << 22);
            let step = ((bits >> (20 - SPEED_BITS)) as usize).min(SPEEDS - 2);
            let wider = fraction(bits << (12 + SPEED_BITS));
            // Narrower kernels are 0 at both ends.
            let unused = (((SPEEDS - 2 - step) * CROSSINGS) >> SPEED_BITS) / (TAPS / 2);
            let (mut at, last) =
                (unused * (TAPS / 2), (2 * REACH - TAPS).saturating_sub(unused * (TAPS / 2)));
            while at <= last {
                // Bilinear interpolation would read four rows of the table. Both widths pass the audio
                // alike, so three rows are enough.
                let weights = taps(simd, &self.0[step][row], at) * (1.0 - later - wider);
                let weights = taps(simd, &self.0[step][row + 1], at).mul_add(later, weights);
                add(
                    &mut sums,
                    channels,
                    at,
                    taps(simd, &self.0[step + 1][row], at).mul_add(wider, weights),
                );
                at += TAPS;
            }
        }
        // Both channels are summed at once.
        let [(a, b), (c, d)] = [sums[0].split(), sums[1].split()];
        let (low, high) = (a + b).interleave(c + d);
        let pairs = low + high;
        let frame = pairs + pairs.slide::<2>(pairs);
        [frame[0], frame[1]]
    }
}

/// `bits` / 2³².
#[inline(always)]
fn fraction(bits: u32) -> f32 {
    f32::from_bits(1_f32.to_bits() | bits >> 9) - 1.0
}

#[inline(always)]
fn add<S: Simd>(sums: &mut [f32x8<S>; 2], channels: [&Kernel; 2], at: usize, weights: f32x8<S>) {
    for (sum, channel) in sums.iter_mut().zip(channels) {
        *sum = weights.mul_add(taps(weights.simd, channel, at), *sum);
    }
}

#[inline(always)]
fn taps<S: Simd>(simd: S, samples: &Kernel, at: usize) -> f32x8<S> {
    f32x8::from_slice(simd, &samples[at..at + TAPS])
}

/// A sinc under a Blackman window, with a sum of 1.
fn kernel(step: usize, phase: usize) -> Kernel {
    let speed = 1.0 + step as f64 / SPEED_STEPS as f64;
    let weights: [f64; 2 * REACH] = std::array::from_fn(|tap| {
        let angle = PI * (tap as f64 - REACH as f64 + phase as f64 / PHASES as f64) / speed;
        let along = angle / CROSSINGS as f64;
        match along.abs() {
            0.0 => 1.0,
            PI.. => 0.0,
            _ => (0.34 + (0.5 + 0.16 * along.cos()) * along.cos()) * angle.sin() / angle,
        }
    });
    let sum: f64 = weights.iter().sum();
    weights.map(|weight| (weight / sum) as f32)
}
