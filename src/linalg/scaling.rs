//! Equilibration by powers of two, which rounds nothing. It takes units, contrasts and cell sizes out of the choice of
//! pivots and out of the condition number.

use super::{Matrix, balance::balanced, kernels::larger};
use crate::Result;

/// A diagonal entry is weak below this fraction of the largest in its row.
const WEAK: f64 = 1.0 / 64.0;

/// The diagonals R and C that make the largest entry of each row and column of R A C about 1.
pub(super) struct Scaling {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
}

impl Scaling {
    /// Rows and then columns, given the largest magnitude in each row. If that leaves the diagonal weak, it starts
    /// again from [`balanced`] scales.
    pub fn general(matrix: &Matrix, largest: &[f64]) -> Result<Self> {
        let plain = Self::of_rows(matrix, largest.iter().map(|&size| reciprocal(size)).collect());
        if (0..matrix.size()).all(|i| matrix.diagonal(i).abs() * plain.rows[i] * plain.columns[i] >= WEAK) {
            return Ok(plain);
        }
        let Some([mut rows, columns]) = balanced(matrix, false)? else { return Ok(plain) };
        for (row, scale) in rows.iter_mut().enumerate() {
            *scale = reciprocal(matrix.row(row).fold(0.0, |most, (j, value)| larger(most, value * columns[j])));
        }
        Ok(Self::of_rows(matrix, rows))
    }

    /// Scales the columns to suit some scales of the rows.
    fn of_rows(matrix: &Matrix, rows: Vec<f64>) -> Self {
        let mut columns = vec![0.0; rows.len()];
        for (row, scale) in rows.iter().enumerate() {
            for (column, value) in matrix.row(row) {
                columns[column] = larger(columns[column], value * scale);
            }
        }
        columns.iter_mut().for_each(|size| *size = reciprocal(*size));
        Self { rows, columns }
    }

    /// Rows and columns alike. A unit diagonal is nearly the best for a definite matrix (van der Sluis, 1969). Where
    /// the diagonal is too weak for that, the iteration of Ruiz (2001) goes on from there, or from [`balanced`] scales.
    pub fn symmetric(matrix: &Matrix) -> Result<Self> {
        /// Each sweep halves the spread of the exponents, which starts below 2¹².
        const SWEEPS: usize = 16;
        let largest = |row: usize, scales: &[f64]| {
            scales[row] * matrix.row(row).fold(0.0, |most, (column, value)| larger(most, value * scales[column]))
        };
        let size = matrix.size();
        let mut scales: Vec<f64> = (0..size).map(|row| reciprocal_root(matrix.diagonal(row))).collect();
        if !(0..size).all(|row| (1.0..=4.0).contains(&largest(row, &scales))) {
            let strong = |row: usize| matrix.diagonal(row) != 0.0 && WEAK * largest(row, &scales) <= 1.0;
            if !(0..size).all(strong) {
                match balanced(matrix, true)? {
                    Some([rows, _]) => scales = rows.into_iter().map(|scale| power_of_two(exponent(scale))).collect(),
                    None => scales.fill(1.0),
                }
            }
            for _ in 0..SWEEPS {
                let next: Vec<f64> =
                    (0..size).map(|row| scales[row] * reciprocal_root(largest(row, &scales))).collect();
                if next == scales {
                    break;
                }
                scales = next;
            }
        }
        Ok(Self { rows: scales.clone(), columns: scales })
    }

    /// Replaces A by R A C, and returns the largest sum of magnitudes in a row of that.
    pub fn apply(&self, matrix: &mut Matrix) -> f64 {
        let mut norm = 0.0;
        for (row, scale) in self.rows.iter().enumerate() {
            let places = matrix.pattern.places(row);
            let mut sum = 0.0;
            for (value, &column) in matrix.values[places.clone()].iter_mut().zip(&matrix.pattern.columns[places]) {
                *value = *value * scale * self.columns[column as usize];
                sum += value.abs();
            }
            norm = larger(norm, sum);
        }
        norm
    }
}

/// The power of two that brings a magnitude into [1, 2), as far as the exponents allow.
pub(super) fn reciprocal(value: f64) -> f64 {
    power_of_two(-exponent(value))
}

/// The power of two whose square brings a magnitude into [1, 4).
fn reciprocal_root(value: f64) -> f64 {
    power_of_two(-exponent(value).div_euclid(2))
}

/// Zero has the exponent 0, so that it is left unscaled.
fn exponent(value: f64) -> i64 {
    if value == 0.0 { 0 } else { (value.abs().to_bits() >> 52) as i64 - 1023 }
}

fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1022, 1022) + 1023) as u64) << 52)
}
