//! The iterations that a course counts, with the preconditioner and without.

use super::{Incomplete, iterate};
use crate::linalg::{Matrix, dot, max_norm};

/// They end when the residual's length has fallen to this share of the load's.
const REDUCTION: f64 = 1e-8;

/// From a start of 0. Nothing, unless the matrix is symmetric and definite and the iteration ends.
pub fn count_iterations(matrix: &Matrix, load: &[f64]) -> [Option<usize>; 2] {
    let largest: Vec<f64> =
        (0..matrix.size()).map(|row| max_norm(&matrix.values[matrix.pattern.places(row)])).collect();
    let preconditioner = matrix.is_symmetric(&largest).then(|| Incomplete::new(matrix).ok().flatten()).flatten();
    let Some(preconditioner) = preconditioner else { return [None; 2] };
    let (unit, most) = (max_norm(load), 1000 + (20 * matrix.size()).min(50_000));
    [None, Some(&preconditioner)].map(|preconditioner| {
        let mut x: Vec<f64> = load.iter().map(|entry| entry / unit).collect();
        let enough = REDUCTION * REDUCTION * dot(&x, &x);
        iterate(matrix, preconditioner, &mut x, most, &|residual, _| dot(residual, residual) <= enough).ok()
    })
}
