//! The one curve of which every segment is a piece.

/// `(exp(x) - 1) / x`, accurate at and near 0.
pub(crate) fn exprel(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { x.exp_m1() / x }
}
