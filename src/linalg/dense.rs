//! Operations on dense vectors and row-major matrices.

use super::{
    kernels,
    lanes::{Fast, Lanes},
};
use std::{iter::Zip, slice::ChunksExact};

/// The inner product.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    kernels::dot::<Fast>(a, b)
}

/// y += scale x.
#[inline]
pub fn axpy(y: &mut [f64], scale: f64, x: &[f64]) {
    assert_eq!(y.len(), x.len());
    for (y, x) in y.iter_mut().zip(x) {
        *y += scale * x;
    }
}

/// The largest magnitude, or NaN if there is one.
#[inline]
pub fn max_norm(a: &[f64]) -> f64 {
    kernels::max_norm::<Fast>(a)
}

/// The identity matrix, by rows.
pub fn identity(size: usize) -> Vec<f64> {
    (0..size * size).map(|at| f64::from(at % (size + 1) == 0)).collect()
}

/// c += aᵀ b, all row-major: a is k by m, b is k by n, and c is m by n.
pub fn add_product(c: &mut [f64], a: &[f64], b: &[f64], m: usize, n: usize, k: usize) {
    add_product_on::<Fast>(c, a, b, m, n, k);
}

/// [`add_product`] on the given lanes.
pub fn add_product_on<L: Lanes>(c: &mut [f64], a: &[f64], b: &[f64], m: usize, n: usize, k: usize) {
    /// So many rows of a and b are taken at a time, and stay in the cache.
    const DEPTH: usize = 96;
    let (c, a, b) = (&mut c[..m * n], &a[..k * m], &b[..k * n]);
    if c.is_empty() {
        return;
    }
    if m < 4 && n < 4 {
        let sizes = [
            [add_small::<1, 1>, add_small::<1, 2>, add_small::<1, 3>],
            [add_small::<2, 1>, add_small::<2, 2>, add_small::<2, 3>],
            [add_small::<3, 1>, add_small::<3, 2>, add_small::<3, 3>],
        ];
        return sizes[m - 1][n - 1](c, a, b);
    }
    // The lanes need four columns to run along. Where c has fewer, they run along those of its transpose.
    let (a, b, m, n, steps) = if n >= 4 { (a, b, m, n, [n, 1]) } else { (b, a, n, m, [1, n]) };
    for (a, b) in a.chunks(DEPTH * m).zip(b.chunks(DEPTH * n)) {
        let rows = a.chunks_exact(m).zip(b.chunks_exact(n));
        for i in (0..m).step_by(4) {
            let add = [add_rows::<L, 1>, add_rows::<L, 2>, add_rows::<L, 3>, add_rows::<L, 4>][(m - i).min(4) - 1];
            add(&mut c[i * steps[0]..], steps, &rows, i, n);
        }
    }
}

/// The product when c is M by N, and too small for the lanes.
fn add_small<const M: usize, const N: usize>(c: &mut [f64], a: &[f64], b: &[f64]) {
    let target: &mut [[f64; N]; M] = &mut c.as_chunks_mut().0.as_chunks_mut().0[0];
    let mut sums = *target;
    for (weights, row) in a.as_chunks::<M>().0.iter().zip(b.as_chunks::<N>().0) {
        for i in 0..M {
            for j in 0..N {
                sums[i][j] += weights[i] * row[j];
            }
        }
    }
    *target = sums;
}

/// Adds R rows of the product, from row i, to the first R of c. `steps` lead to c's next row and next column.
fn add_rows<L: Lanes, const R: usize>(
    c: &mut [f64],
    steps: [usize; 2],
    rows: &Zip<ChunksExact<f64>, ChunksExact<f64>>,
    i: usize,
    n: usize,
) {
    for fresh in (0..n).step_by(4) {
        // The last block moves back to fit, and drops the columns that it shares with the one before.
        let j = fresh.min(n - 4);
        let mut sums = [L::splat(0.0); R];
        for (a, b) in rows.clone() {
            // A range or `as_chunks` here would make a test build several times slower.
            let (weights, row, mut r) = (&a[i..][..R], L::load(b[j..].first_chunk().expect("the block fits")), 0);
            while r < R {
                sums[r] = sums[r].plus(L::splat(weights[r]).times(row));
                r += 1;
            }
        }
        for (r, sum) in sums.into_iter().enumerate() {
            let target = &mut c[r * steps[0] + j * steps[1]..];
            if j == fresh && steps[1] == 1 {
                let target = &mut target.as_chunks_mut().0[0];
                *target = L::load(target).plus(sum).quad();
            } else {
                for (lane, value) in sum.quad().into_iter().enumerate().skip(fresh - j) {
                    target[lane * steps[1]] += value;
                }
            }
        }
    }
}
