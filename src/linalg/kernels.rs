//! The inner loops of the factorisations and their solves.
//!
//! A triangular factor is stored four rows at a time, each column of those rows as one [`Quad`]. The kernels then read
//! memory in order, and nothing has to be packed for them.

use super::lanes::{Lanes, Quad};

/// Four rows by four columns.
pub type Tile = [Quad; 4];

/// Subtracts `left[k][i] * right[k]`, for every k, from row i of the tile, which stays in registers throughout.
/// Then, given the columns of a unit lower triangle, solves with it and flushes the result.
#[inline(always)]
pub fn eliminate<L: Lanes>(tile: &mut Tile, left: &[Quad], right: &[Quad], triangle: Option<&Tile>) {
    let [mut a, mut b, mut c, mut d] = [L::load(&tile[0]), L::load(&tile[1]), L::load(&tile[2]), L::load(&tile[3])];
    for (weights, row) in left.iter().zip(right) {
        let row = L::load(row);
        a = less(a, weights[0], row);
        b = less(b, weights[1], row);
        c = less(c, weights[2], row);
        d = less(d, weights[3], row);
    }
    if let Some([first, second, third, _]) = triangle {
        b = less(b, first[1], a);
        c = less(less(c, first[2], a), second[2], b);
        d = less(less(less(d, first[3], a), second[3], b), third[3], c);
        [a, b, c, d] = [a.flushed(), b.flushed(), c.flushed(), d.flushed()];
    }
    *tile = [a.quad(), b.quad(), c.quad(), d.quad()];
}

/// Sets `scaled[k]` to `weights[k] * rows[k]`.
#[inline(always)]
pub fn scale_rows<L: Lanes>(scaled: &mut [Quad], rows: &[Quad], weights: &[f64]) {
    for ((scaled, row), &weight) in scaled.iter_mut().zip(rows).zip(weights) {
        *scaled = L::load(row).times(L::splat(weight)).quad();
    }
}

/// Subtracts from each row its own entry in `lane` times the pivot's row.
#[inline(always)]
pub fn clear_lane<L: Lanes>(rows: &mut [Quad], lane: usize, pivot_row: &Quad) {
    let pivot_row = L::load(pivot_row);
    for row in rows {
        *row = less(L::load(row), row[lane], pivot_row).quad();
    }
}

/// Subtracts the product of four rows, given by columns, with x from y.
#[inline(always)]
pub fn subtract_product<L: Lanes>(y: &mut Quad, columns: &[Quad], x: &[f64]) {
    // Two sums, so that an addition need not wait for the one before it.
    let (mut even, mut odd) = (L::load(y), L::splat(0.0));
    let ((column_pairs, last_column), (pairs, last)) = (columns.as_chunks::<2>(), x.as_chunks::<2>());
    for (columns, x) in column_pairs.iter().zip(pairs) {
        even = less(even, x[0], L::load(&columns[0]));
        odd = less(odd, x[1], L::load(&columns[1]));
    }
    if let ([column], [x]) = (last_column, last) {
        even = less(even, *x, L::load(column));
    }
    *y = even.plus(odd).quad();
}

/// Subtracts the product of the transpose of four rows, given by columns, with y from x.
#[inline(always)]
pub fn subtract_transposed<L: Lanes>(x: &mut [f64], columns: &[Quad], y: &Quad) {
    let y = L::load(y);
    for (x, column) in x.iter_mut().zip(columns) {
        *x -= total(L::load(column).times(y));
    }
}

/// The inner product of two vectors of one length.
#[inline(always)]
pub fn dot<L: Lanes>(a: &[f64], b: &[f64]) -> f64 {
    let ((a_quads, a_rest), (b_quads, b_rest)) = (a.as_chunks(), b.as_chunks());
    let mut sums = L::splat(0.0);
    for (a, b) in a_quads.iter().zip(b_quads) {
        sums = sums.plus(L::load(a).times(L::load(b)));
    }
    a_rest.iter().zip(b_rest).fold(total(sums), |sum, (a, b)| sum + a * b)
}

#[inline(always)]
fn less<L: Lanes>(from: L, weight: f64, row: L) -> L {
    from.minus(L::splat(weight).times(row))
}

#[inline(always)]
fn total<L: Lanes>(lanes: L) -> f64 {
    let [a, b, c, d] = lanes.quad();
    (a + c) + (b + d)
}
