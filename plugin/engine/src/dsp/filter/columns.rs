//! Turns rows of samples into vectors that hold one sample of each row, and back.
//!
//! Processors shuffle cheaply only within four elements, so the rest is left to loads and stores.

use fearless_simd::prelude::*;

/// How many samples of each row are turned at once.
pub const COLUMNS: usize = 4;

/// The first samples of each `row`, of which there are `V::LEN`.
#[inline(always)]
pub fn load_columns<'a, S: Simd, V: SimdFloat<S, Element = f32>>(
    simd: S,
    row: impl Fn(usize) -> &'a [f32],
) -> [V; COLUMNS] {
    let mut squares = [V::splat(simd, 0.0); COLUMNS];
    for index in 0..V::LEN {
        let place = index / COLUMNS * COLUMNS;
        squares[index % COLUMNS].as_mut_slice()[place..][..COLUMNS]
            .copy_from_slice(&row(index)[..COLUMNS]);
    }
    transpose(simd, squares)
}

/// Gives each row's number and samples to `store`.
#[inline(always)]
pub fn store_columns<S: Simd, V: SimdFloat<S, Element = f32>>(
    simd: S,
    columns: [V; COLUMNS],
    mut store: impl FnMut(usize, &[f32]),
) {
    let squares = transpose(simd, columns);
    for index in 0..V::LEN {
        store(index, &squares[index % COLUMNS].as_slice()[index / COLUMNS * COLUMNS..][..COLUMNS]);
    }
}

/// Transposes each square of four by four.
#[inline(always)]
fn transpose<S: Simd, V: SimdFloat<S, Element = f32>>(
    simd: S,
    [a, b, c, d]: [V; COLUMNS],
) -> [V; COLUMNS] {
    let ([e, f], [g, h]) = (interleave(simd, a, c), interleave(simd, b, d));
    let ([a, b], [c, d]) = (interleave(simd, e, g), interleave(simd, f, h));
    [a, b, c, d]
}

/// Interleaves the first halves of each four elements, and the second.
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
#[inline(always)]
fn interleave<S: Simd, V: SimdFloat<S, Element = f32>>(simd: S, a: V, b: V) -> [V; 2] {
    #[cfg(target_arch = "x86_64")]
    if let Some(halves) = wide::interleave(simd, a, b) {
        return halves;
    }
    let (low, high) = a.interleave(b);
    [low, high]
}

/// `fearless_simd` interleaves only whole vectors, which on these takes twice the shuffles.
#[cfg(target_arch = "x86_64")]
mod wide {
    use std::arch::x86_64::*;

    use fearless_simd::{Avx2, Avx512, f32x8, f32x16, kernel, prelude::*};

    #[inline(always)]
    pub fn interleave<S: Simd, V: SimdFloat<S, Element = f32>>(
        simd: S,
        a: V,
        b: V,
    ) -> Option<[V; 2]> {
        let (a, b) = (a.as_slice(), b.as_slice());
        match V::LEN {
            8 => {
                let avx2 = simd.level().as_avx2()?;
                let [low, high] =
                    eight(avx2, f32x8::from_slice(avx2, a), f32x8::from_slice(avx2, b));
                Some([V::from_slice(simd, low.as_slice()), V::from_slice(simd, high.as_slice())])
            }
            16 => {
                let avx512 = simd.level().as_avx512()?;
                let [low, high] =
                    sixteen(avx512, f32x16::from_slice(avx512, a), f32x16::from_slice(avx512, b));
                Some([V::from_slice(simd, low.as_slice()), V::from_slice(simd, high.as_slice())])
            }
            _ => None,
        }
    }

    kernel!(
        #[inline(always)]
        fn eight(token: Avx2, a: f32x8<Avx2>, b: f32x8<Avx2>) -> [f32x8<Avx2>; 2] {
            let (a, b) = (a.into(), b.into());
            [_mm256_unpacklo_ps(a, b).simd_into(token), _mm256_unpackhi_ps(a, b).simd_into(token)]
        }
    );

    kernel!(
        #[inline(always)]
        fn sixteen(token: Avx512, a: f32x16<Avx512>, b: f32x16<Avx512>) -> [f32x16<Avx512>; 2] {
            let (a, b) = (a.into(), b.into());
            [_mm512_unpacklo_ps(a, b).simd_into(token), _mm512_unpackhi_ps(a, b).simd_into(token)]
        }
    );
}
