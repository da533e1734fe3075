//! A = L D Lᵀ for a symmetric band, without pivoting. For a definite matrix this is Cholesky's factorisation in its
//! form without square roots, and is stable.
//!
//! Four rows are made at a time, by forward substitution with the rows above (the bordering method of George and Liu,
//! 1981). Each tile is then read and written once, and all of its updates happen in registers.

use super::{
    Matrix,
    kernels::{self, Tile},
    lanes::{Fast, NEGLIGIBLE},
    memory::{afford, factor_bytes, filled},
    panels::{Panel, Panels, beyond_pivot, scale},
};
use crate::Result;

/// The factors of a symmetric matrix whose entries are about 1 or less.
pub struct Ldlt {
    lower: Panels,
    /// D⁻¹, padded with zeros to a multiple of four.
    pub(super) reciprocals: Vec<f64>,
}

impl Ldlt {
    /// Reads the lower triangle. There are no factors if a pivot vanishes or, when `definite`, changes sign.
    pub fn new(matrix: &Matrix, definite: bool) -> Result<Option<Self>> {
        let (size, pattern) = (matrix.size(), &matrix.pattern);
        let columns: f64 = (0..size).step_by(4).map(|row| (row + 4 - pattern.first_column(row)) as f64).sum();
        afford(matrix.bytes() + factor_bytes(size as f64, 4.0 * columns / size.max(1) as f64))?;
        let mut lower = Panels::new(size.div_ceil(4), columns)?;
        let mut reciprocals = filled(0.0, size.next_multiple_of(4))?;
        // The four rows at hand, by columns: those of L D, and those of L.
        let mut work = filled([0.0; 4], pattern.bandwidths().0 + 8)?;
        let mut scaled = work.clone();
        for row in (0..size).step_by(4) {
            let (first, lanes) = (pattern.first_column(row), (size - row).min(4));
            let base = first / 4 * 4;
            let work = &mut work[..row + 4 - base];
            work.fill([0.0; 4]);
            for lane in 0..lanes {
                for (column, value) in matrix.row(row + lane) {
                    let Some(target) = work.get_mut(column - base) else { break };
                    target[lane] = value;
                }
            }
            lower.range(base / 4..row / 4).for_each(|panel| panel.eliminate(work, base, first));

            let columns = &mut scaled[..row + 4 - first];
            let (left, corner) = work[first - base..].split_last_chunk_mut().expect("a panel has a diagonal tile");
            let (scaled_left, triangle) = columns.split_last_chunk_mut().expect("a panel has a diagonal tile");
            kernels::scale_rows::<Fast>(scaled_left, left, &reciprocals[first..row]);
            kernels::eliminate::<Fast>(corner, scaled_left, left, None);
            *triangle = factor_corner(*corner, &mut reciprocals[row..row + lanes]);

            let sound = |value: &f64| value.abs() < 1.0 / NEGLIGIBLE && (!definite || value * reciprocals[0] > 0.0);
            if !reciprocals[row..row + lanes].iter().all(sound) {
                return Ok(None);
            }
            lower.push(Panel { row, first, columns })?;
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

/// Factors a diagonal tile. Returns the columns of L, and sets the reciprocals of the pivots.
#[inline(always)]
fn factor_corner(mut tile: Tile, reciprocals: &mut [f64]) -> Tile {
    let mut triangle = [[0.0; 4]; 4];
    for lane in 0..4 {
        let Some(reciprocal) = reciprocals.get_mut(lane) else { break };
        *reciprocal = 1.0 / tile[lane][lane];
        triangle[lane] = beyond_pivot(&tile[lane], lane, *reciprocal);
        let pivot_row = tile[lane];
        for (i, row) in tile.iter_mut().enumerate().skip(lane + 1) {
            for (entry, factor) in row.iter_mut().zip(triangle[lane]).skip(i) {
                *entry -= pivot_row[i] * factor;
            }
        }
    }
    triangle
}
