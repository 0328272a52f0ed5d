//! The likeliest way through the candidates, by the Viterbi algorithm.

use super::candidate::Candidate;

/// The most candidates that are kept for a hop.
const KEPT: usize = 6;

/// Costs for one hop, in the unit of clarity. A sound also repeats at twice its period, so each
/// octave down costs a little, and so does each tenfold of power that a candidate leaves out.
const OCTAVE_DOWN: f32 = 0.035;
const LEFT_OUT: f32 = 0.12;
const NO_PITCH: f32 = 0.5;
/// The octaves of 100 Hz, where going down has cost nothing.
const MIDDLE: f32 = 6.64;

/// Costs between two hops: for each octave of a glide, and of what is too fast for a glide.
const GLIDE: f32 = 0.4;
const LEAP: f32 = 3.0;
const FASTEST_RISE: f32 = 0.2;
const FASTEST_FALL: f32 = 0.6;
const ON_OR_OFF: f32 = 1.2;

#[derive(Clone, Copy)]
struct Step {
    candidate: Option<Candidate>,
    total: f32,
    /// The index of the step before.
    from: usize,
}

/// The choice at each hop, or `None` where there is no pitch. A hop counts by its `weight`.
pub fn choose(hops: Vec<Vec<Candidate>>, weight: impl Fn(usize) -> f32) -> Vec<Option<Candidate>> {
    let mut steps = vec![Vec::new(); hops.len()];
    for (hop, mut candidates) in hops.into_iter().enumerate() {
        candidates.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        let earlier: &[Step] = hop.checked_sub(1).map_or(&[], |before| &steps[before]);
        let step = |candidate: Option<Candidate>| {
            let totals = earlier.iter().map(|step| step.total + change(step.candidate, candidate));
            let (from, total) = least(totals);
            let total = total + weight(hop) * candidate.as_ref().map_or(NO_PITCH, cost);
            Step { candidate, total, from }
        };
        steps[hop] = candidates.into_iter().take(KEPT).map(Some).chain([None]).map(step).collect();
    }
    let (mut index, _) = least(steps.last().into_iter().flatten().map(|step| step.total));
    let mut path = vec![None; steps.len()];
    for (choice, steps) in path.iter_mut().zip(&steps).rev() {
        (*choice, index) = (steps[index].candidate, steps[index].from);
    }
    path
}

fn cost(candidate: &Candidate) -> f32 {
    1.0 - candidate.clarity + OCTAVE_DOWN * (MIDDLE - candidate.octaves)
        - LEFT_OUT * candidate.share.log10()
}

fn change(from: Option<Candidate>, to: Option<Candidate>) -> f32 {
    match (from, to) {
        (Some(from), Some(to)) => {
            let rise = to.octaves - from.octaves;
            GLIDE * rise.abs() + LEAP * (rise - rise.clamp(-FASTEST_FALL, FASTEST_RISE)).abs()
        }
        (None, None) => 0.0,
        _ => ON_OR_OFF,
    }
}

fn least(totals: impl Iterator<Item = f32>) -> (usize, f32) {
    totals.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, 0.0))
}
