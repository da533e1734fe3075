//! A = L D Lᵀ for a symmetric band, without pivoting. For a definite matrix this is Cholesky's factorisation in its
//! form without square roots, and is stable.
//!
//! Four rows are made at a time, by forward substitution with the rows above (the bordering method of George and Liu,
//! 1981). Each tile is then read and written once, and all of its updates happen in registers.

use super::{
    Matrix,
    kernels::{self, Tile},
    lanes::{Fast, NEGLIGIBLE, Quad},
    memory::{afford, factor_bytes, filled},
    panels::{Panels, scale},
};
use crate::Result;

/// The factors of a symmetric matrix whose entries are about 1 or less.
pub struct Ldlt {
    lower: Panels,
    /// D⁻¹, padded to a multiple of four.
    pub(super) reciprocals: Vec<f64>,
}

impl Ldlt {
    /// Reads the lower triangle. There are no factors if a pivot vanishes or, when `definite`, changes sign.
    pub fn new(matrix: &Matrix, definite: bool) -> Result<Option<Self>> {
        let (size, pattern) = (matrix.size(), &matrix.pattern);
        let firsts = pattern.firsts.chunks(4).map(|firsts| firsts.iter().copied().fold(size, usize::min));
        let panels = (0..size).step_by(4).zip(firsts);
        let columns: f64 = panels.clone().map(|(row, first)| (row + 4 - first) as f64).sum();
        afford(matrix.bytes() + factor_bytes(size as f64, 4.0 * columns / size.max(1) as f64))?;
        let mut lower = Panels::new(size.div_ceil(4), columns)?;
        let mut reciprocals = filled(0.0, size.next_multiple_of(4))?;
        let mut work = filled([0.0; 4], pattern.bandwidths().0 + 8)?;
        for (row, first) in panels {
            // The four rows at hand, by columns: those of A at first, and then those of L D.
            let (base, lanes) = (first / 4 * 4, (size - row).min(4));
            let work = &mut work[..row + 4 - base];
            for lane in 0..lanes {
                read_row(matrix, row + lane, work, base);
            }
            // Rows past the end of the matrix are those of the identity.
            (lanes..4).for_each(|lane| work[row + lane - base][lane] = 1.0);
            lower.eliminate(base / 4..row / 4, work, base, first);

            let rows = &mut work[first - base..];
            finish_panel(&mut lower, &mut reciprocals, row, first, rows)?;
            rows.fill([0.0; 4]);

            let sound = |value: &f64| value.abs() < 1.0 / NEGLIGIBLE && (!definite || value * reciprocals[0] > 0.0);
            if !reciprocals[row..row + lanes].iter().all(sound) {
                return Ok(None);
            }
        }
        Ok(Some(Self { lower, reciprocals }))
    }

    /// Replaces x, padded with zeros to a multiple of four, by A⁻¹ x.
    pub fn solve(&self, x: &mut [f64]) {
        self.lower.forward(0..self.lower.len(), x);
        scale(x, &self.reciprocals);
        self.lower.backward(0..self.lower.len(), x);
    }
}

/// Stores the panel whose rows of L D are known from the column `first` up to its diagonal tile, and factors that.
#[inline(always)]
pub(super) fn finish_panel(
    lower: &mut Panels,
    reciprocals: &mut [f64],
    row: usize,
    first: usize,
    rows: &mut [Quad],
) -> Result<()> {
    let columns = lower.push(row, first, rows, &reciprocals[first..row + 4])?;
    let (left, triangle) = columns.split_last_chunk_mut().expect("a panel has a diagonal tile");
    let (unscaled, corner) = rows.split_last_chunk_mut().expect("a panel has a diagonal tile");
    kernels::eliminate::<Fast>(corner, left, unscaled, None);
    reciprocals.as_chunks_mut().0[row / 4] = factor_corner(corner, triangle);
    Ok(())
}

/// Copies a row, as far as its diagonal, into its lane of `work`, which holds the columns from `base`.
#[inline(always)]
fn read_row(matrix: &Matrix, row: usize, work: &mut [Quad], base: usize) {
    let (lane, first) = (row % 4, matrix.pattern.firsts[row]);
    let left = matrix.pattern.halves(row).0;
    let places = left.start..left.end + 1;
    if first + left.len() == row {
        // The row has no gaps, so its columns need not be read.
        work[first - base..].iter_mut().zip(&matrix.values[places]).for_each(|(target, &value)| target[lane] = value);
    } else {
        matrix.entries(places).for_each(|(column, value)| work[column - base][lane] = value);
    }
}

/// Factors a diagonal tile, given by columns, into a triangle of L. Returns the reciprocals of the pivots.
#[inline(always)]
fn factor_corner(&[a, b, c, d]: &Tile, triangle: &mut Tile) -> Quad {
    let r0 = 1.0 / a[0];
    let [l10, l20, l30] = [a[1] * r0, a[2] * r0, a[3] * r0];
    let [b1, b2, b3] = [b[1] - a[1] * l10, b[2] - a[2] * l10, b[3] - a[3] * l10];
    let r1 = 1.0 / b1;
    let [l21, l31] = [b2 * r1, b3 * r1];
    let [c2, c3] = [c[2] - a[2] * l20 - b2 * l21, c[3] - a[3] * l20 - b3 * l21];
    let r2 = 1.0 / c2;
    let l32 = c3 * r2;
    *triangle = [[0.0, l10, l20, l30], [0.0, 0.0, l21, l31], [0.0, 0.0, 0.0, l32], [0.0; 4]];
    [r0, r1, r2, 1.0 / (d[3] - a[3] * l30 - b3 * l31 - c3 * l32)]
}
