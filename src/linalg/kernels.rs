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
    // Two rows that have exchanged their odd lanes take their weights as they lie in memory, and then swapped. That
    // needs a third fewer loads than spreading each weight over the lanes.
    let (mut a, mut b) = L::load(&tile[0]).exchange_odd(L::load(&tile[1]));
    let (mut c, mut d) = L::load(&tile[2]).exchange_odd(L::load(&tile[3]));
    for (weights, row) in left.iter().zip(right) {
        let ((upper, lower), row) = (L::load(weights).repeat_pairs(), L::load(row));
        a = a.minus(upper.times(row));
        b = b.minus(upper.swap_pairs().times(row));
        c = c.minus(lower.times(row));
        d = d.minus(lower.swap_pairs().times(row));
    }
    ((a, b), (c, d)) = (a.exchange_odd(b), c.exchange_odd(d));
    if let Some([first, second, third, _]) = triangle {
        b = less(b, first[1], a);
        c = less(less(c, first[2], a), second[2], b);
        d = less(less(less(d, first[3], a), second[3], b), third[3], c);
        [a, b, c, d] = [a.flushed(), b.flushed(), c.flushed(), d.flushed()];
    }
    *tile = [a.quad(), b.quad(), c.quad(), d.quad()];
}

/// Appends `weights[k] * rows[k]` to `scaled`, for every k.
#[inline(always)]
pub fn scale_rows<L: Lanes>(scaled: &mut Vec<Quad>, rows: &[Quad], weights: &[f64]) {
    scaled.extend(rows.iter().zip(weights).map(|(row, &weight)| L::load(row).times(L::splat(weight)).quad()));
}

/// Subtracts from each row its own entry in `lane` times the pivot's row. Returns the largest magnitude in each lane.
#[inline(always)]
pub fn clear_lane<L: Lanes>(rows: &mut [Quad], lane: usize, pivot_row: &Quad) -> Quad {
    let (pivot_row, mut largest) = (L::load(pivot_row), L::splat(0.0));
    for row in rows {
        let cleared = less(L::load(row), row[lane], pivot_row);
        (*row, largest) = (cleared.quad(), largest.at_least_abs(cleared));
    }
    largest.quad()
}

/// Sets the columns of a tile from its rows, each column times its weight, and flushes them.
#[inline(always)]
pub fn transpose<L: Lanes>(columns: &mut Tile, [a, b, c, d]: &Tile, weights: &Quad) {
    let column = |j: usize| L::load(&[a[j], b[j], c[j], d[j]]).times(L::splat(weights[j])).flushed().quad();
    *columns = [column(0), column(1), column(2), column(3)];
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
    let (y, (pairs, last)) = (L::load(y), x[..columns.len()].as_chunks_mut::<2>());
    // Two columns share the shuffles that sum their lanes.
    for (x, [first, second]) in pairs.iter_mut().zip(columns.as_chunks().0) {
        let (straight, crossed) = L::load(first).times(y).exchange_odd(L::load(second).times(y));
        let (low, high) = straight.plus(crossed.swap_pairs()).repeat_pairs();
        let [p, q, ..] = L::load(&[x[0], x[1], x[0], x[1]]).minus(low.plus(high)).quad();
        *x = [p, q];
    }
    if let ([x], Some(column)) = (last, columns.last()) {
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

/// The largest magnitude, or NaN if there is one.
#[inline(always)]
pub fn max_norm<L: Lanes>(a: &[f64]) -> f64 {
    let (quads, rest) = a.as_chunks();
    // The lanes' comparison passes over NaN, but the sum shows it.
    let (mut largest, mut sums) = (L::splat(0.0), L::splat(0.0));
    for quad in quads {
        (largest, sums) = (largest.at_least_abs(L::load(quad)), sums.plus(L::load(quad)));
    }
    let [p, q, r, s] = largest.quad();
    let unchecked = if total(sums).is_nan() { a } else { rest };
    unchecked.iter().copied().fold(larger(larger(p, q), larger(r, s)), larger)
}

/// The larger magnitude, or NaN if there is one. Magnitudes are ordered as their bits are, with NaN above infinity.
#[inline(always)]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    f64::from_bits(a.abs().to_bits().max(b.abs().to_bits()))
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
