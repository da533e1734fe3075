use super::*;
use std::f64::consts::PI;

#[test]
fn second_differences_have_their_known_condition() {
    for (solver, size) in SOLVERS.into_iter().flat_map(|solver| [(solver, 9), (solver, 999)]) {
        let condition = Factors::new(toeplitz(size, [-1.0, 2.0, -1.0]), Some(solver)).unwrap().condition();
        // Conjugate gradients estimate the 2-norm of the inverse.
        let (factor, slack) = if solver == Solver::Cg { (4.0 / PI.powi(2), 0.05) } else { (0.5, 1e-9) };
        assert!((condition / (factor * (size + 1).pow(2) as f64) - 1.0).abs() < slack, "{solver:?}: {condition}");
    }
}

#[test]
fn a_near_resonance_shows_in_the_condition() {
    // The eigenvalues of second differences are 2 - 2 cos(k pi / (n + 1)). Even modes are orthogonal to the first guess.
    for (mode, gap) in [(1.0, 1e-9), (2.0, 1e-9), (7.0, 1e-12), (50.0, 1e-6)] {
        let diagonal = 2.0 * (mode * PI / 101.0).cos() + gap;
        for solver in [None, Some(Solver::Sparse)].into_iter().chain((mode == 1.0).then_some(Some(Solver::Cg))) {
            let condition = Factors::new(toeplitz(100, [-1.0, diagonal, -1.0]), solver).unwrap().condition();
            let ratio = condition * gap / (2.0 + diagonal);
            assert!((0.5..1.5).contains(&ratio), "{solver:?}, mode {mode}: {ratio}");
        }
    }
}

#[test]
fn the_estimate_is_near_the_true_norm() {
    let mut next = noise(6);
    for size in [1, 2, 5, 30, 70, 131] {
        let dense = banded(size, 5, 7, |_, _| next());
        let lu = Lu::new(&sparse(&dense)).unwrap().unwrap();
        let apply = |x: &mut [f64], transposed| {
            (if transposed { Lu::solve_transposed } else { Lu::solve })(&lu, x);
            Ok(())
        };
        let ratio = condition::estimate_norm(size, apply).unwrap() / dense.try_inverse().unwrap().abs().row_sum().max();
        assert!((0.33..1.000001).contains(&ratio), "size {size}: {ratio}");
    }
}

#[test]
fn graded_cells_and_units_cost_no_digits() {
    // Cells grow from 1e-12 to 1, and a unit flux at the far end makes u = x.
    let lengths: Vec<f64> = (0..=12).map(|i| 10f64.powi(i - 12)).collect();
    for (solver, a) in SOLVERS.into_iter().flat_map(|solver| [1e-200, -1e-12, 1.0, 1e12, 1e200].map(|a| (solver, a))) {
        let factors =
            Factors::new(chain(&lengths.iter().map(|h| a / h).collect::<Vec<_>>(), true), Some(solver)).unwrap();
        assert!(factors.condition() < 10.0);
        let mut load = [0.0; 13];
        load[12] = a;
        let mut x = 0.0;
        for (u, h) in factors.solve(&load).unwrap().into_iter().zip(&lengths) {
            x += h;
            assert!((u / x - 1.0).abs() < 1e-14);
        }
    }
}

#[test]
fn scales_of_rows_and_unknowns_are_taken_out() {
    // Rows of any size, with slopes beside values as in collocation; and a symmetric matrix with a zero diagonal.
    let mut next = noise(7);
    let general = banded(40, 2, 3, |i, j| if i == j { 0.0 } else { next() + if i ^ 1 == j { 4.0 } else { 0.0 } });
    let rows: Vec<f64> = (0..40).map(|_| 10f64.powf(12.0 * next())).collect();
    let slopes: Vec<f64> = (0..40).map(|j| [1.0, 1e-9][j % 2]).collect();
    let layers: Vec<f64> = (0..40).map(|j| [1e-6, 1e3][j / 20]).collect();
    for (dense, rows, columns) in
        [(general.clone(), &rows, &slopes), (&general + general.transpose(), &layers, &layers)]
    {
        let scaled = DMatrix::from_fn(40, 40, |i, j| rows[i] * dense[(i, j)] * columns[j]);
        let factors = Factors::new(sparse(&scaled), None).unwrap();
        assert!(factors.condition() < 1000.0, "{}", factors.condition());
        let load: Vec<f64> = (0..40).map(|i| rows[i] * dense.row(i).sum()).collect();
        let x = factors.solve(&load).unwrap();
        assert!(x.iter().zip(columns).all(|(x, scale)| (x * scale - 1.0).abs() < 1e-12));
    }
}

#[test]
fn one_solve_shows_the_condition_of_a_large_definite_matrix() {
    let [quick, full] = [Solver::Sparse, Solver::BandCholesky]
        .map(|solver| Factors::new(toeplitz(20_000, [-1.0, 2.001, -1.0]), Some(solver)).unwrap().condition());
    assert!((0.9 * full..=full).contains(&quick), "{quick} and {full}");
}
