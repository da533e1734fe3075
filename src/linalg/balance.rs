//! Scales for a matrix whose diagonal is weak, as that of a saddle point is.
//!
//! A largest entry of 1 in each row and column is not enough there: [εA, B; Bᵀ, 0] has that for any small ε. Sums of 1
//! leave no such freedom, since B has more rows than columns.

use super::{Matrix, memory::filled};
use crate::Result;

/// The scales of the rows and of the columns, or none if the pattern is not symmetric.
pub(super) fn balanced(matrix: &Matrix, symmetric: bool) -> Result<Option<[Vec<f64>; 2]>> {
    // The geometric means of mirrored entries depend only on the product of each row's scale and its column's.
    let mut means = filled(0.0, matrix.values.len())?;
    let mirrored = matrix.pattern.mirrors(|below, above| {
        let mean = matrix.values[below].abs().sqrt() * matrix.values[above].abs().sqrt();
        (means[below], means[above]) = (mean, mean);
    })?;
    if !mirrored {
        return Ok(None);
    }
    let mut scales = [unit_sums(matrix, &means)?, filled(0.0, matrix.size())?];
    let [rows, columns] = &mut scales;
    columns.copy_from_slice(rows);
    if !symmetric {
        even_out(matrix, rows, columns)?;
    }
    Ok(scales.iter().flatten().all(|scale| scale.is_normal()).then_some(scales))
}

/// The diagonal S for which the rows of S W S sum to about 1 (Sinkhorn and Knopp, 1967), by the Gauss-Seidel sweeps of
/// Livne and Golub (2004). W has the magnitudes of the matrix's diagonal, and `means` off it.
fn unit_sums(matrix: &Matrix, means: &[f64]) -> Result<Vec<f64>> {
    /// Each sweep strengthens a block that is too weak by a factor of 4 or more.
    const SWEEPS: usize = 100;
    const SETTLED: f64 = 1.25;
    let pattern = &*matrix.pattern;
    let beside = |row: usize, scales: &[f64]| -> f64 {
        let places = pattern.places(row);
        means[places.clone()].iter().zip(&pattern.columns[places]).map(|(mean, &j)| mean * scales[j as usize]).sum()
    };
    let (mut scales, mut next) = (filled(1.0, matrix.size())?, filled(1.0, matrix.size())?);
    // Far from the answer, Gauss-Seidel would leave the order of the rows in the scales. Jacobi's sweeps do not.
    for _ in 0..12 {
        let mut near = true;
        for (row, next) in next.iter_mut().enumerate() {
            let sum = scales[row] * (beside(row, &scales) + matrix.diagonal(row).abs() * scales[row]);
            if sum > 0.0 {
                *next = scales[row] / sum.sqrt();
                near &= (0.125..8.0).contains(&sum);
            }
        }
        scales.copy_from_slice(&next);
        if near {
            break;
        }
    }
    for _ in 0..SWEEPS {
        let mut settled = true;
        for row in 0..matrix.size() {
            // The positive root of |a| s² + 2 half s = 1.
            let half = beside(row, &scales) / 2.0;
            let scale = 1.0 / (half + (half * half + matrix.diagonal(row).abs()).sqrt());
            if scale.is_normal() {
                settled &= (1.0 / SETTLED..SETTLED).contains(&(scale / scales[row]));
                scales[row] = scale;
            }
        }
        if settled {
            break;
        }
    }
    Ok(scales)
}

/// Moves factors between each row's scale and its column's until neither has a large sum (Osborne, 1960).
fn even_out(matrix: &Matrix, rows: &mut [f64], columns: &mut [f64]) -> Result<()> {
    const SWEEPS: usize = 40;
    const LARGE: f64 = 4.0;
    let mut sums = filled([0.0; 2], matrix.size())?;
    for _ in 0..SWEEPS {
        // The ones keep a coupling that goes only one way from being scaled to nothing.
        sums.fill([1.0; 2]);
        for (row, scale) in rows.iter().enumerate() {
            let mut sum = 0.0;
            for (column, value) in matrix.row(row) {
                let size = value.abs() * scale * columns[column];
                sum += size;
                sums[column][1] += size;
            }
            sums[row][0] += sum;
        }
        if sums.as_flattened().iter().all(|&sum| sum < LARGE) {
            break;
        }
        for (index, [across, down]) in sums.iter().enumerate() {
            // Half a step, since the neighbours move too.
            let factor = (across / down).sqrt().sqrt();
            rows[index] /= factor;
            columns[index] *= factor;
        }
    }
    Ok(())
}
