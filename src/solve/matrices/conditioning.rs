//! How hard a global system is to solve.

use super::SparseMatrix;
use super::assembly::{Assembly, restricted};
use crate::error::Result;
use crate::linalg::{Arnoldi, Factors, Noise, count_iterations, max_norm};

/// The steps of the Lanczos iteration, which find the largest singular value to about 0.1%.
const STEPS: usize = 40;

pub struct Conditioning {
    /// In the 2-norm. A singular matrix has none.
    pub condition: Option<f64>,
    /// Those of conjugate gradients: plain, and with the incomplete Cholesky factors. Only a definite matrix has them.
    pub iterations: [Option<usize>; 2],
}

/// The root of the largest eigenvalue of a symmetric operator.
fn norm(size: usize, operator: &dyn Fn(&[f64]) -> Result<Vec<f64>>) -> Option<f64> {
    let mut lanczos = Arnoldi::default();
    lanczos.add(Noise::default().values(size));
    lanczos.extend(STEPS, operator).ok()?;
    Some(lanczos.ritz(1)?.first()?.value[0].sqrt())
}

fn condition(matrix: &SparseMatrix) -> Option<f64> {
    let mirrored = matrix.entries.iter().map(|&([row, column], entry)| ([column, row], entry));
    let transposed = SparseMatrix::new(matrix.size, mirrored.collect());
    let [own, other] = [matrix, &transposed].map(|it| Factors::new(it.compressed(), None).ok());
    let (own, other) = (own?, other?);
    let largest = norm(matrix.size, &|vector| Ok(transposed.times(&matrix.times(vector))))?;
    Some(largest * norm(matrix.size, &|vector| own.solve(&other.solve(vector)?))?).filter(|&it| it < 1e15)
}

impl Assembly<'_> {
    /// That of the matrix with the conditions imposed, and in time that of a backward Euler step of one over a shift.
    pub fn conditioning(&self, shift: f64) -> Result<Conditioning> {
        let (rows, solution, volumes) = (self.rows(true), self.solution()?, self.method.volumes());
        let mut matrix = restricted(&self.shifted(shift)?, &rows);
        for ([row, _], entry) in &mut matrix.entries {
            *entry *= volumes.get(rows.dofs[*row as usize]).unwrap_or(&1.0);
        }
        let matrix = SparseMatrix::sum(&[(1.0 / matrix.largest().max(f64::MIN_POSITIVE), &matrix)]);
        let load = matrix.times(&rows.dofs.iter().map(|&dof| solution[dof]).collect::<Vec<_>>());
        let is_own = max_norm(&load).is_normal() && self.form.problem.eigen.is_none();
        let load = if is_own { load } else { Noise::default().values(matrix.size) };
        if matrix.size == 0 {
            return Ok(Conditioning { condition: None, iterations: [None; 2] });
        }
        Ok(Conditioning { condition: condition(&matrix), iterations: count_iterations(&matrix.compressed(), &load) })
    }
}
