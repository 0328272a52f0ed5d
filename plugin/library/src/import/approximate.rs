//! Follows any curve with a few bends.

use envelope_core::Segment;

/// How far bends may miss a curve where they are checked, as a share of its height. It leaves room
/// for the half per cent that holds everywhere.
pub const TOLERANCE: f64 = 0.003;

/// A piece is halved at most this often, which only a root's upright start comes near.
const MAX_SPLITS: u32 = 24;

/// Where one bend ends.
pub struct Piece {
    /// From 0 to 1.
    pub fraction: f64,
    pub value: f64,
    pub bend: f64,
}

/// The bends that stay within `tolerance` of `curve` from 0 to 1, in order.
pub fn approximate(curve: impl Fn(f64) -> f64, tolerance: f64) -> impl Iterator<Item = Piece> {
    let mut open = vec![(0.0, 1.0_f64, 0)];
    std::iter::from_fn(move || {
        loop {
            let (start, end, splits) = open.pop()?;
            let middle = end.midpoint(start);
            let values @ [low, _, high] = [start, middle, end].map(&curve);
            let bend = bend_through(values);
            let fits = checked_shares().all(|share| {
                let drawn = low + (high - low) * Segment::Bend(bend).progress(share);
                (drawn - curve(start + (end - start) * share)).abs() <= tolerance
            });
            if fits || splits == MAX_SPLITS {
                return Some(Piece { fraction: end, value: high, bend });
            }
            open.extend([(middle, end, splits + 1), (start, middle, splits + 1)]);
        }
    })
}

/// The bend with this start, middle and end, or a straight line if there is none.
pub fn bend_through([start, middle, end]: [f64; 3]) -> f64 {
    let bend = 2.0 * ((end - middle) / (middle - start)).ln();
    if (1e-9..=Segment::MAX_BEND).contains(&bend.abs()) { bend } else { 0.0 }
}

/// Evenly spread, and ever closer to the ends, where a steep curve does all of its moving.
fn checked_shares() -> impl Iterator<Item = f64> {
    let near_ends = (7..15).map(|halvings| 0.5_f64.powi(halvings));
    (1..64).map(|step| f64::from(step) / 64.0).chain(near_ends.flat_map(|gap| [gap, 1.0 - gap]))
}
