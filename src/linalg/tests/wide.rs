//! Matrices whose bands are wide, as those of 2D meshes are.

use super::*;
use crate::ErrorCode;

/// Five-point differences on a grid, with these weights for the left and right neighbours and for the point itself.
fn grid([across, along]: [usize; 2], [left, right, own]: [f64; 3]) -> Matrix {
    let size = across * along;
    let edges: Vec<[u32; 2]> = (0..size)
        .flat_map(|i| [(i % across > 0).then(|| [i - 1, i]), (i >= across).then(|| [i - across, i])])
        .flatten()
        .map(|edge| edge.map(|i| i as u32))
        .collect();
    let mut matrix = Matrix::zeros(Pattern::from_blocks(size, edges.iter().map(|edge| (&edge[..], &edge[..]))));
    for edge in &edges {
        let [back, forth] = if edge[0] + 1 == edge[1] { [left, right] } else { [-1.0; 2] };
        matrix.add_block(edge, edge, &[0.0, forth, back, 0.0]);
    }
    (0..size).for_each(|i| matrix.add(i, i, own));
    matrix
}

/// Checks the answer to a known solution, and gives the solver that was used.
fn solved(matrix: Matrix, solver: Option<Solver>) -> Solver {
    let exact: Vec<f64> = (0..matrix.size()).map(|i| (i as f64).cos()).collect();
    let mut load = exact.clone();
    matrix.multiply(&exact, &mut load);
    let factors = Factors::new(matrix, solver).unwrap();
    assert!(distance(&factors.solve(&load).unwrap(), &exact) < 1e-14 * factors.condition(), "{solver:?}");
    factors.solver()
}

#[test]
fn the_choice_follows_the_width_and_not_the_size() {
    let (definite, indefinite, convected) = ([-1.0, -1.0, 4.0], [-1.0, -1.0, 3.9], [-9.0, 7.0, 4.0]);
    assert_eq!(solved(grid([20, 400], definite), None), Solver::BandCholesky);
    for stencil in [indefinite, convected] {
        assert_eq!(solved(grid([20, 400], stencil), None), Solver::BandLu);
    }
    for stencil in [definite, indefinite, convected] {
        assert_eq!(solved(grid([400, 20], stencil), None), Solver::Sparse);
    }
}

#[test]
fn one_long_row_is_cheap_for_banded_cholesky_alone() {
    let size = 5000;
    let edges: Vec<[u32; 2]> = (0..size).map(|i| [i, (i + 1) % size]).collect();
    let mut ring = Matrix::zeros(Pattern::from_blocks(size as usize, edges.iter().map(|edge| (&edge[..], &edge[..]))));
    edges.iter().for_each(|edge| ring.add_block(edge, edge, &[2.0, -1.0, -1.0, 2.0]));
    assert_eq!(solved(ring.clone(), None), Solver::BandCholesky);
    ring.add(0, 1, 0.5);
    assert_eq!(solved(ring, None), Solver::Sparse);
}

/// The diagonal at which a mode of the 40 by 40 grid has the eigenvalue 0.
fn resonant(mode: [f64; 2]) -> f64 {
    mode.iter().map(|k| 2.0 * (k * std::f64::consts::PI / 41.0).cos()).sum()
}

#[test]
fn conjugate_gradients_find_a_single_negative_eigenvalue() {
    let shifted = |gap: f64| grid([40, 40], [-1.0, -1.0, resonant([1.0, 1.0]) + gap]);
    for gap in [1e-3, 1e-9] {
        let condition = Factors::new(shifted(gap), Some(Solver::Cg)).unwrap().condition();
        assert!((condition * gap / 8.0 - 1.0).abs() < 0.02, "{condition}");
        assert_eq!(Factors::new(shifted(-gap), Some(Solver::Cg)).err().unwrap().code, ErrorCode::Unsupported);
    }
}

#[test]
fn a_resonance_is_refused_or_shows_in_the_condition() {
    for mode in [[1.0, 1.0], [1.0, 2.0], [2.0, 2.0], [7.0, 30.0]] {
        match Factors::new(grid([40, 40], [-1.0, -1.0, resonant(mode)]), Some(Solver::Sparse)) {
            Ok(factors) => assert!(factors.condition() > 1e14, "{mode:?}"),
            Err(error) => assert_eq!(error.code, ErrorCode::NoSolution),
        }
    }
}

#[test]
fn the_preconditioner_survives_a_breakdown() {
    // Kershaw (1978): this matrix is definite, but its last incomplete pivot is negative.
    let rows = [[3.0, -2.0, 0.0, 2.0], [-2.0, 3.0, -2.0, 0.0], [0.0, -2.0, 3.0, -2.0], [2.0, 0.0, -2.0, 3.0]];
    for sign in [1.0, -1.0] {
        solved(sparse(&(DMatrix::from_row_slice(4, 4, rows.as_flattened()) * sign)), Some(Solver::Cg));
    }
}

#[test]
fn sparse_factors_that_would_be_too_large_are_refused_from_the_analysis() {
    // A random graph has no small separators, so its factors are nearly dense.
    let (size, mut next) = (24_000, noise(9));
    let edges: Vec<[u32; 2]> = (0..20 * size).map(|i| [i % size, (next().abs() * f64::from(size)) as u32]).collect();
    let pattern = Pattern::from_blocks(size as usize, edges.iter().map(|edge| (&edge[..], &edge[..])));
    for above in [-1.0, -0.5] {
        let mut matrix = Matrix::zeros(pattern.clone());
        edges.iter().for_each(|edge| matrix.add_block(edge, edge, &[2.0, above, -1.0, 2.0]));
        let error = Factors::new(matrix, Some(Solver::Sparse)).err().unwrap();
        assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Limit, Some("method.cells")));
    }
}
