//! Chebyshev economisation: short polynomials for a stretch of an exponential.

use crate::curve::EXPREL;

/// `s * exprel(x * s)` for `s` from 0 to 1, by powers of `x` and then by powers of `s` up to `degree`,
/// which is at most 6.
///
/// Each higher power of `s` is replaced by its remainder on division by a Chebyshev polynomial. That
/// errs `2 * 4^degree` times less than leaving it out, and as much up as down.
pub(crate) const fn economised(degree: usize) -> [[f32; 8]; EXPREL.len()] {
    let divisor = chebyshev(degree + 1);
    let mut table = [[0.0; 8]; EXPREL.len()];
    let mut remainder = ONE;
    let mut row = 0;
    while row < table.len() {
        remainder = times_s(remainder);
        let quotient = remainder[degree + 1] / divisor[degree + 1];
        let mut power = 0;
        while power < remainder.len() {
            remainder[power] -= quotient * divisor[power];
            table[row][power] = (remainder[power] * EXPREL[row]) as f32;
            power += 1;
        }
        row += 1;
    }
    table
}

/// By rising powers of `s`.
type Polynomial = [f64; 8];

const ONE: Polynomial = [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];

const fn times_s([a, b, c, d, e, f, g, _]: Polynomial) -> Polynomial {
    [0.0, a, b, c, d, e, f, g]
}

/// The shifted Chebyshev polynomial, which swings between -1 and 1 for `s` from 0 to 1.
const fn chebyshev(degree: usize) -> Polynomial {
    let mut terms = [0.0; 8];
    terms[0] = if degree.is_multiple_of(2) { 1.0 } else { -1.0 };
    let mut power = 0;
    while power < degree {
        let ratio =
            ((degree + power) * (degree - power)) as f64 / ((2 * power + 1) * (power + 1)) as f64;
        terms[power + 1] = -2.0 * ratio * terms[power];
        power += 1;
    }
    terms
}

#[test]
fn the_polynomials_are_as_close_as_chebyshev_promises() {
    // The bound is twice the first power left out, over `2 * 4^degree`, plus the table's rounding.
    for (degree, x) in [(3, 0.07_f64), (3, -0.3), (5, 0.5), (5, -0.9)] {
        let bound = x.abs().powi(degree as i32) * EXPREL[degree] / 4_f64.powi(degree as i32) + 2e-9;
        for s in (0..=100).map(|step| f64::from(step) / 100.0) {
            let at = |row: &[f32; 8]| row.iter().rfold(0.0, |sum, &term| sum * s + f64::from(term));
            let actual = economised(degree).iter().rfold(0.0, |sum, row| sum * x + at(row));
            assert!((actual - (x * s).exp_m1() / x).abs() < bound, "{degree}, {x}, {s}");
        }
    }
}
