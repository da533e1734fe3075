//! The incomplete factorisation A ≈ L D Lᵀ in which L keeps the pattern of A (Meijerink and van der Vorst, 1977).
//!
//! It can break down on a definite matrix. It is then made again with a heavier diagonal (Manteuffel, 1980).

use crate::Result;
use crate::linalg::{
    Matrix,
    lanes::flush,
    memory::{filled, reserve},
};

/// A pivot that has fallen to this fraction of its diagonal entry would make a poor preconditioner.
const LEAST_PIVOT: f64 = 1e-10;
/// The fractions by which the diagonal grows. The last outweighs the rest of any row of a definite matrix, and leaves
/// Jacobi's preconditioner.
const SHIFTS: [f64; 9] = [0.0, 0.001, 0.01, 0.03, 0.1, 0.3, 1.0, 10.0, 1e8];

pub struct Incomplete {
    /// The columns and values of L left of the diagonal, by rows, and where each row starts.
    columns: Vec<u32>,
    values: Vec<f64>,
    starts: Vec<usize>,
    /// D⁻¹.
    reciprocals: Vec<f64>,
}

impl Incomplete {
    /// Reads the lower triangle. A matrix that has no factors is not definite.
    pub fn new(matrix: &Matrix) -> Result<Option<Self>> {
        let (size, pattern) = (matrix.size(), &matrix.pattern);
        let count = (0..size).map(|row| pattern.halves(row).0.len()).sum();
        let (mut columns, mut starts) = (reserve(count)?, filled(0, size + 1)?);
        for row in 0..size {
            columns.extend_from_slice(&pattern.columns[pattern.halves(row).0]);
            starts[row + 1] = columns.len();
        }
        let mut factors = Self { columns, values: filled(0.0, count)?, starts, reciprocals: filled(0.0, size)? };
        let mut work = filled(0.0, size)?;
        let found = SHIFTS.iter().any(|&shift| (0..size).all(|row| factors.factor_row(matrix, row, shift, &mut work)));
        Ok(found.then_some(factors))
    }

    #[inline(always)]
    fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let places = self.starts[row]..self.starts[row + 1];
        self.columns[places.clone()].iter().zip(&self.values[places]).map(|(&column, &value)| (column as usize, value))
    }

    /// Returns whether the pivot is sound. `work` holds the row of L D meanwhile, and is left zero.
    fn factor_row(&mut self, matrix: &Matrix, row: usize, shift: f64, work: &mut [f64]) -> bool {
        let diagonal = matrix.diagonal(row) * (1.0 + shift);
        let mut pivot = diagonal;
        for (place, (column, entry)) in (self.starts[row]..).zip(matrix.entries(matrix.pattern.halves(row).0)) {
            work[column] = self.row(column).fold(entry, |rest, (k, value)| rest - value * work[k]);
            self.values[place] = work[column] * self.reciprocals[column];
            pivot -= self.values[place] * work[column];
        }
        self.row(row).for_each(|(column, _)| work[column] = 0.0);
        self.reciprocals[row] = 1.0 / pivot;
        pivot / diagonal > LEAST_PIVOT && pivot * self.reciprocals[0] > 0.0
    }

    /// Replaces x by (L D Lᵀ)⁻¹ x.
    pub fn solve(&self, x: &mut [f64]) {
        for row in 0..x.len() {
            x[row] = flush(self.row(row).fold(x[row], |rest, (column, value)| rest - value * x[column]));
        }
        crate::linalg::panels::scale(x, &self.reciprocals);
        for row in (0..x.len()).rev() {
            let solved = flush(x[row]);
            self.row(row).for_each(|(column, value)| x[column] -= value * solved);
            x[row] = solved;
        }
    }
}
