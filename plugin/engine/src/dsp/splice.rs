//! Finds where a tape can be cut without being heard.

/// The rate at which the first, coarse search looks at the audio.
const COARSE_RATE: f64 = 12_000.0;

/// In coarse samples: 20 ms that must match, and 25 ms to search, which holds a cycle of 40 Hz.
const WINDOW: usize = 240;
const CANDIDATES: usize = 300;

/// How far back a search reads, beyond the first delay that it tries.
pub const SEARCH_SECONDS: f64 = (WINDOW + CANDIDATES) as f64 / COARSE_RATE;

/// Among matches that are about as good, the shortest delay wins.
const DELAY_PENALTY: f32 = 0.05;

/// The delay from `shortest` on at which the audio looks most like that at delay `from`.
///
/// `past` gives the sample at a whole delay. The result is fractional, so that a tone keeps its phase.
pub fn matching_delay(
    past: impl Fn(usize) -> f32,
    from: f64,
    shortest: usize,
    sample_rate: f64,
) -> f64 {
    let stride = ((sample_rate / COARSE_RATE) as usize).max(1);
    let origin = from.round() as usize;
    let pattern: [f32; WINDOW] = std::array::from_fn(|index| past(origin + index * stride));
    let region: [f32; WINDOW + CANDIDATES] =
        std::array::from_fn(|index| past(shortest + index * stride));

    let penalty = DELAY_PENALTY * dot(&pattern, &pattern).sqrt() / CANDIDATES as f32;
    let mut best = (0, f32::MIN);
    for (index, candidate) in region.windows(WINDOW).enumerate() {
        let score =
            likeness(dot(&pattern, candidate), dot(candidate, candidate)) - penalty * index as f32;
        if score > best.1 {
            best = (index, score);
        }
    }

    let fine = |delay: usize| {
        let (mut product, mut energy) = (0.0, 0.0);
        for back in 0..WINDOW * stride {
            let sample = past(delay + back);
            product += sample * past(origin + back);
            energy += sample * sample;
        }
        likeness(product, energy)
    };
    let mut delay = shortest + best.0 * stride;
    let mut around = [fine(delay - 1), fine(delay), fine(delay + 1)];
    for _ in 0..2 * stride {
        if around[2] > around[1] {
            delay += 1;
            around = [around[1], around[2], fine(delay + 1)];
        } else if around[0] > around[1] && delay > shortest {
            delay -= 1;
            around = [fine(delay - 1), around[0], around[1]];
        }
    }
    delay as f64 + f64::from(parabola_peak(around)) + (from - origin as f64)
}

/// The correlation, which a louder candidate does not improve.
fn likeness(product: f32, energy: f32) -> f32 {
    product / (energy + 1e-12).sqrt()
}

fn parabola_peak([before, at, after]: [f32; 3]) -> f32 {
    let offset = 0.5 * (after - before) / (2.0 * at - before - after);
    if offset.abs() <= 1.0 { offset } else { 0.0 }
}

/// Eight separate sums, so that it vectorises.
fn dot(a: &[f32], b: &[f32]) -> f32 {
    let mut sums = [0.0; 8];
    for (a, b) in a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0) {
        for lane in 0..8 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum()
}
