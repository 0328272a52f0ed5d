//! Band-limited waves, sixteen samples at once.
//!
//! Each wave is its naive form, corrected by a polynomial band-limited step at every edge (PolyBLEP)
//! and by its integral at every corner (PolyBLAMP). The corrections are six samples wide. They depend
//! only on the phase and the frequency, so no sample waits for another.

use fearless_simd::{i32x16, prelude::*, u32x16};
use stickpoint_sound::Wave;

use super::vector::{Buffer, CHUNK, Vector, WIDTH, polynomial, running_sum, starts};

/// The kernel reaches this many samples to each side of an edge.
const REACH: f32 = 3.0;

/// The kernel's step response from -1 to 1, as the odd powers of the distance over [`REACH`].
///
/// The kernel is `1 - x²` times an even polynomial, fitted by least squares to pass up to 0.3 of the
/// sample rate, and to stop from 0.66 of it, weighted by 40 times a saw's spectrum.
const STEP: [f32; 7] =
    [5.022_26, -17.635_288, 38.776_14, -52.676_926, 44.505_055, -21.541_018, 4.549_777];

/// Its integral, a rounded `|x|`, in even powers.
const CORNER: [f32; 8] = {
    let mut terms = [1.0; 8];
    let mut index = 1;
    while index < terms.len() {
        terms[index] = STEP[index - 1] / (2 * index) as f32;
        terms[0] -= terms[index];
        index += 1;
    }
    terms
};

/// The Taylor series of `sin(2π x)`, in odd powers.
const SINE: [f32; 6] = {
    use std::f32::consts::TAU;
    let mut terms = [TAU; 6];
    let mut index = 1;
    while index < terms.len() {
        terms[index] = -terms[index - 1] * TAU * TAU / (2 * index * (2 * index + 1)) as f32;
        index += 1;
    }
    terms
};

/// The range of frequencies, in cycles a sample.
const SLOWEST: f32 = 1e-9;
const FASTEST: f32 = 0.49;

/// Phases wrap at 2³², exactly and for ever.
const CYCLE: f32 = (1_u64 << 32) as f32;
const QUARTER: u32 = 1 << 30;

/// Every wave starts at 0 and rises.
#[derive(Clone, Copy, Debug, Default)]
pub struct Oscillator {
    phase: u32,
    modulator_phase: u32,
    noise_count: u32,
}

/// Phase modulation by a sine, as in the MusicKit's FM patches: `wave(φ + index sin(ratio φ))`.
#[derive(Clone, Copy)]
pub struct Modulation<'a> {
    pub indices: &'a Buffer,
    pub ratio: f32,
}

impl Oscillator {
    /// `seed` keeps the noise of different voices apart.
    pub fn new(seed: u32) -> Self {
        Self { phase: 0, modulator_phase: 0, noise_count: seed.wrapping_mul(0x9E37_79B9) }
    }

    /// Turns `len` frequencies, in cycles a sample, into samples.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        wave: Wave,
        modulation: Option<Modulation>,
        buffer: &mut Buffer,
        phases: &mut Phases,
        len: usize,
    ) {
        // In two passes, whose shorter chains of dependent operations the processor can overlap.
        self.advance(simd, buffer, phases, len);
        if let Some(modulation) = modulation {
            self.modulate(simd, modulation, wave != Wave::Sine, buffer, phases, len);
        }
        match wave {
            Wave::Sine => phases.shape(
                simd,
                buffer,
                len,
                #[inline(always)]
                |edges| sine(edges.phases),
            ),
            Wave::Triangle => phases.shape(
                simd,
                buffer,
                len,
                #[inline(always)]
                |edges| edges.triangle(),
            ),
            Wave::Saw => phases.shape(
                simd,
                buffer,
                len,
                #[inline(always)]
                |edges| edges.saw(2 * QUARTER),
            ),
            Wave::Square => phases.shape(
                simd,
                buffer,
                len,
                #[inline(always)]
                |edges| edges.saw(2 * QUARTER) - edges.saw(0),
            ),
            Wave::Noise => {
                for at in starts(len) {
                    buffer.store(at, noise(simd, self.noise_count.wrapping_add(at as u32)));
                }
            }
        }
        self.noise_count = self.noise_count.wrapping_add(len as u32);
    }

    /// The next modulation starts from phase 0.
    pub fn end_modulation(&mut self) {
        self.modulator_phase = 0;
    }

    /// Crossfades the `len` samples that it has just rendered to white noise, by their `shares`.
    #[inline(always)]
    pub fn mix_noise<S: Simd>(&self, simd: S, buffer: &mut Buffer, shares: &Buffer, len: usize) {
        let first = self.noise_count.wrapping_sub(len as u32);
        for at in starts(len) {
            let (wave, noise) = (buffer.load(simd, at), noise(simd, first.wrapping_add(at as u32)));
            buffer.store(at, (noise - wave).mul_add(shares.load(simd, at).max(0.0).min(1.0), wave));
        }
    }

    /// Moves `phases` by the modulator. For a wave that `has_edges`, `frequencies` become the speeds
    /// at which the phases really move, which say how wide each edge is.
    #[inline(always)]
    fn modulate<S: Simd>(
        &mut self,
        simd: S,
        Modulation { indices, ratio }: Modulation,
        has_edges: bool,
        frequencies: &mut Buffer,
        phases: &mut Phases,
        len: usize,
    ) {
        let (mut phase, mut fastest) = (self.modulator_phase, Vector::splat(simd, 0.0));
        for at in starts(len) {
            let carrier = limited(frequencies.load(simd, at));
            let modulator = carrier * ratio;
            let angles = running_sum(as_phase(modulator.min(FASTEST))) + phase;
            phase = angles[(len - at).min(WIDTH) - 1];
            // The harmonics of an edge have wider sidebands than the fundamental.
            let highest =
                highest_index(carrier, if has_edges { modulator * 3.0 } else { modulator });
            let index = indices.load(simd, at).max(0.0).min(highest);
            let turns = sine(angles) * index * std::f32::consts::TAU.recip();
            let samples = &mut phases.samples[at / WIDTH];
            (u32x16::load_array_ref(simd, samples)
                + as_phase((turns - turns.round_ties_even()) * 0.5) * 2)
                .store_array(samples);
            if has_edges {
                let speed =
                    limited((sine(angles + QUARTER) * index).mul_add(modulator, carrier).abs());
                frequencies.store(at, speed);
                fastest = fastest.max(speed);
            }
        }
        (self.modulator_phase, phases.widest) = (phase, fastest.reduce_max() * (REACH * 1.001));
    }

    #[inline(always)]
    fn advance<S: Simd>(&mut self, simd: S, frequencies: &Buffer, phases: &mut Phases, len: usize) {
        let (mut phase, mut fastest) = (u32x16::splat(simd, self.phase), Vector::splat(simd, 0.0));
        for at in starts(len) {
            let frequency = limited(frequencies.load(simd, at));
            let advances = running_sum(as_phase(frequency));
            (advances + phase).store_array(&mut phases.samples[at / WIDTH]);
            phase += advances[WIDTH - 1];
            fastest = fastest.max(frequency);
        }
        self.phase = phases.samples.as_flattened()[..len].last().copied().unwrap_or(self.phase);
        phases.widest = fastest.reduce_max() * (REACH * 1.001);
    }
}

/// Room for the phases of a chunk.
#[derive(Default)]
#[repr(C, align(64))]
pub struct Phases {
    samples: [[u32; WIDTH]; CHUNK / WIDTH],
    /// More than the kernel reaches anywhere in the chunk, in cycles.
    widest: f32,
}

impl Phases {
    /// Replaces the frequencies with the `wave` at these phases.
    #[inline(always)]
    fn shape<S: Simd>(
        &self,
        simd: S,
        buffer: &mut Buffer,
        len: usize,
        wave: impl Fn(Edges<S>) -> Vector<S>,
    ) {
        let widest = self.widest;
        for at in starts(len) {
            let phases = u32x16::load_array_ref(simd, &self.samples[at / WIDTH]);
            buffer.store(
                at,
                wave(Edges { phases, frequency: limited(buffer.load(simd, at)), widest }),
            );
        }
    }
}

struct Edges<S: Simd> {
    phases: u32x16<S>,
    frequency: Vector<S>,
    widest: f32,
}

impl<S: Simd> Edges<S> {
    /// A rising saw that falls at phase `edge`.
    #[inline(always)]
    fn saw(&self, edge: u32) -> Vector<S> {
        let distance = cycles(self.phases - edge);
        let steps = match self.is_near(distance) {
            true => self.around(
                distance,
                #[inline(always)]
                |x| step(x),
            ),
            false => step(Vector::splat(distance.simd, 1.0)).copysign(distance),
        };
        distance + distance - steps
    }

    #[inline(always)]
    fn triangle(&self) -> Vector<S> {
        let rounding = self.corner(3 * QUARTER) - self.corner(QUARTER);
        rounding.mul_add(self.frequency * REACH, fold(self.phases)) * 4.0
    }

    #[inline(always)]
    fn corner(&self, at: u32) -> Vector<S> {
        let distance = cycles(self.phases - at);
        match self.is_near(distance) {
            true => self.around(
                distance,
                #[inline(always)]
                |x| corner(x),
            ),
            false => corner(Vector::splat(distance.simd, 1.0)),
        }
    }

    /// Whether an edge may be in reach. At most pitches that is seldom so.
    #[inline(always)]
    fn is_near(&self, distance: Vector<S>) -> bool {
        distance.abs().simd_lt(self.widest).any_true()
    }

    /// Sums `rounding` over the edges in reach. Only at the highest pitches is there more than one.
    #[inline(always)]
    fn around(&self, distance: Vector<S>, rounding: impl Fn(Vector<S>) -> Vector<S>) -> Vector<S> {
        let width = self.frequency * REACH;
        let scale = width.recip();
        let nearest = rounding((distance * scale).max(-1.0).min(1.0));
        let reaches_others = width.simd_gt(0.5);
        if !reaches_others.any_true() {
            return nearest;
        }
        let mut sum = nearest;
        for cycle in [-1.0, 1.0] {
            sum += rounding(((distance + cycle) * scale).max(-1.0).min(1.0));
        }
        // No sample may depend on its neighbours in the vector, not even by a rounding.
        reaches_others.select(sum, nearest)
    }
}

/// The index at which the sidebands that would fold back into the audible range are at -64 dB.
///
/// If the first of them is number `n`, the Bessel function `J_n` has that level at about
/// `(n - 1.2)² / (n + 7.3)`.
#[inline(always)]
fn highest_index<S: Simd>(carrier: Vector<S>, modulator: Vector<S>) -> Vector<S> {
    /// In cycles a sample. At 48 kHz it folds back to 16.8 kHz.
    const HIGHEST_SIDEBAND: f32 = 0.65;
    let room = -carrier + HIGHEST_SIDEBAND;
    let spare = modulator.mul_add(-1.2, room).max(0.0);
    spare * spare / (modulator * modulator.mul_add(7.3, room))
}

/// The inverse of [`cycles`].
#[inline(always)]
fn as_phase<S: Simd>(cycles: Vector<S>) -> u32x16<S> {
    (cycles * CYCLE).to_int::<i32x16<S>>().bitcast()
}

#[inline(always)]
fn limited<S: Simd>(frequency: Vector<S>) -> Vector<S> {
    frequency.max(SLOWEST).min(FASTEST)
}

#[inline(always)]
fn step<S: Simd>(x: Vector<S>) -> Vector<S> {
    x * polynomial(x * x, STEP)
}

/// What rounding adds to `|x|`.
#[inline(always)]
fn corner<S: Simd>(x: Vector<S>) -> Vector<S> {
    polynomial(x * x, CORNER) - x.abs()
}

/// Phases as -0.5 to 0.5 cycles.
#[inline(always)]
fn cycles<S: Simd>(phases: u32x16<S>) -> Vector<S> {
    phases.bitcast::<i32x16<S>>().to_float::<Vector<S>>() * CYCLE.recip()
}

/// A naive triangle from -0.25 to 0.25.
#[inline(always)]
fn fold<S: Simd>(phases: u32x16<S>) -> Vector<S> {
    cycles(phases + QUARTER).abs() - 0.25
}

#[inline(always)]
fn sine<S: Simd>(phases: u32x16<S>) -> Vector<S> {
    let x = fold(phases);
    x * polynomial(x * x, SINE)
}

/// White noise from -1 to 1: a hash of the sample's number, so that renders repeat.
#[inline(always)]
fn noise<S: Simd>(simd: S, first: u32) -> Vector<S> {
    let mut bits = u32x16::load_array(simd, std::array::from_fn(|index| index as u32)) + first;
    for _ in 0..3 {
        bits = (bits ^ (bits >> 16)) * 0x2C1B_3C6D;
    }
    cycles(bits) * 2.0
}
