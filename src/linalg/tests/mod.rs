mod assembly;
mod condensation;
mod conditioning;
mod flow;
mod refusals;
mod saddles;
mod solves;
mod wide;

use super::*;
use nalgebra::DMatrix;

const SOLVERS: [Solver; 5] = Solver::ALL;
const BANDED: [Solver; 3] = [Solver::BandCholesky, Solver::BandLdlt, Solver::BandLu];

/// A repeatable stream of numbers in [-1, 1).
fn noise(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    }
}

fn banded(size: usize, below: usize, above: usize, mut entry: impl FnMut(usize, usize) -> f64) -> DMatrix<f64> {
    DMatrix::from_fn(size, size, |i, j| if i <= j + below && j <= i + above { entry(i, j) } else { 0.0 })
}

/// A matrix on the pattern of its nonzero entries.
fn sparse(dense: &DMatrix<f64>) -> Matrix {
    let size = dense.nrows();
    let pairs = (0..size).flat_map(|i| (0..size).map(move |j| (i, j)));
    let entries: Vec<_> = pairs.filter(|&pair| dense[pair] != 0.0).map(|(i, j)| [i as u32, j as u32]).collect();
    let mut matrix = Matrix::zeros(Pattern::from_blocks(size, entries.iter().map(|pair| pair.split_at(1))));
    for (i, j) in entries.iter().map(|&[i, j]| (i as usize, j as usize)) {
        matrix.add(i, j, dense[(i, j)]);
    }
    matrix
}

/// The tridiagonal matrix with the same three entries in each row.
fn toeplitz(size: usize, stencil: [f64; 3]) -> Matrix {
    let mut matrix = Matrix::zeros(Pattern::band(size, 1, 1));
    for i in 0..size {
        (i.saturating_sub(1)..size.min(i + 2)).for_each(|j| matrix.add(i, j, stencil[j + 1 - i]));
    }
    matrix
}

/// Linear elements with the given stiffness in each cell, and a value at the left end or at neither.
fn chain(stiffness: &[f64], held: bool) -> Matrix {
    let node = |i: usize| (i as u32).wrapping_sub(held.into());
    let cells: Vec<_> = (0..stiffness.len()).map(|i| [node(i), node(i + 1)]).collect();
    let size = cells.len() + usize::from(!held);
    let mut matrix = Matrix::zeros(Pattern::from_blocks(size, cells.iter().map(|cell| (&cell[..], &cell[..]))));
    cells.iter().zip(stiffness).for_each(|(cell, &k)| matrix.add_block(cell, cell, &[k, -k, -k, k]));
    matrix
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    max_norm(&a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<_>>())
}
