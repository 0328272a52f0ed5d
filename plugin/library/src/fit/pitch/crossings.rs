//! Candidates from zero crossings, for sweeps so fast that no two cycles are alike.

use std::f32::consts::PI;

use super::candidate::{Candidate, HOP, LEAST_CLARITY};
use crate::fit::signal::{Signal, dot};

/// Periods in the band's samples. They overlap those of the next bands, since sweeps cross them.
const PERIODS: std::ops::Range<f32> = 10.0..48.0;

/// Below that of a steady note's correlation, which is the better measure.
const BEST_CLARITY: f32 = 0.9;

/// The octaves by which a period may leave the line between its neighbours, at half the clarity.
const KINK: f32 = 0.25;

/// `whole_power` is that of the unfiltered sound, for each sample of `band`.
pub fn add(band: &Signal, whole_power: &[f32], found: &mut [Vec<Candidate>]) {
    let crossings = crossings(&band.samples);
    let hop_at = |place: f32| (f64::from(place) / band.rate / HOP) as f32;
    for (index, &[a, b, c, d, e]) in crossings.array_windows().enumerate() {
        let periods = [c - a, d - b, e - c];
        let [early, middle, late] = periods.map(|period| (band.rate as f32 / period).log2());
        // Noise wanders both ways, and a drum only falls.
        if !PERIODS.contains(&periods[1]) || early < middle || middle < late {
            continue;
        }
        let (first, last) = (a.ceil() as usize, e.ceil() as usize);
        let energy = dot(&band.samples[first..last], &band.samples[first..last]);
        let arches = [[a, b], [b, c], [c, d], [d, e]].map(|ends| arch(&band.samples, ends));
        let kink = (early + late) / 2.0 - middle;
        let likeness = (arches.iter().sum::<f32>() / energy).powi(2);
        let clarity = BEST_CLARITY * likeness / (1.0 + (kink / KINK).powi(2));
        let share = (energy / whole_power[first..last].iter().sum::<f32>()).min(1.0);
        let centres = [a + c, b + d, c + e].map(|sum| hop_at(sum / 2.0));
        let from = if index == 0 { 0.0 } else { centres[0] };
        for hop in
            (from.ceil() as usize..=centres[2] as usize).take_while(|_| clarity > LEAST_CLARITY)
        {
            let (centre, octaves) =
                if (hop as f32) < centres[1] { (centres[0], early) } else { (centres[2], late) };
            let way = (hop as f32 - centres[1]) / (centre - centres[1]);
            let octaves = middle + (octaves - middle) * way;
            found.get_mut(hop).into_iter().for_each(|found| {
                found.push(Candidate { octaves, clarity, share });
            });
        }
    }
}

/// The places of the changes of sign.
fn crossings(samples: &[f32]) -> Vec<f32> {
    let crossing = |(index, &[before, after]): (usize, &[f32; 2])| {
        ((before < 0.0) != (after < 0.0)).then(|| index as f32 + before / (before - after))
    };
    samples.array_windows().enumerate().filter_map(crossing).collect()
}

/// The energy between two crossings that half a cycle of a sine accounts for.
fn arch(samples: &[f32], [from, to]: [f32; 2]) -> f32 {
    let sine = |index: usize| ((index as f32 - from) / (to - from) * PI).sin();
    let overlap: f32 =
        (from.ceil() as usize..to.ceil() as usize).map(|at| samples[at] * sine(at)).sum();
    2.0 * overlap * overlap / (to - from).max(1.0)
}
