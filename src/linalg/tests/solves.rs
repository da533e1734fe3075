use super::*;
use crate::linalg::sparse::{SparseCholesky, SparseLu};
use nalgebra::DVector;

/// These cross the edges of tiles and of blocks.
const SIZES: [usize; 14] = [1, 2, 3, 4, 5, 7, 8, 9, 63, 64, 65, 68, 130, 199];
const WIDTHS: [usize; 10] = [0, 1, 2, 3, 4, 5, 8, 17, 64, 67];

/// Checks a substitution by itself, since refinement would hide a slip in it.
fn assert_inverts(dense: &DMatrix<f64>, substitute: impl Fn(&mut [f64]), case: &str) {
    let (size, mut next) = (dense.nrows(), noise(2));
    let load = DVector::from_fn(size, |_, _| next());
    let mut x = load.as_slice().to_vec();
    x.resize(size.next_multiple_of(4), 0.0);
    substitute(&mut x);
    assert_eq!(max_norm(&x[size..]), 0.0, "{case}");
    let residual = dense * DVector::from_column_slice(&x[..size]) - load;
    assert!(max_norm(residual.as_slice()) <= 1e-12 * dense.amax() * max_norm(&x), "{case}");
}

fn assert_matches_nalgebra(dense: &DMatrix<f64>, solver: Option<Solver>, used: Solver) {
    let load = DVector::from_fn(dense.nrows(), |i, _| (i as f64).cos());
    let expected = dense.clone().lu().solve(&load).unwrap();
    let factors = Factors::new(sparse(dense), solver).unwrap();
    assert_eq!(factors.solver(), used);
    let error = distance(&factors.solve(load.as_slice()).unwrap(), expected.as_slice());
    assert!(error <= 1e-14 * factors.condition() * expected.amax(), "{used:?} at size {}: {error}", dense.nrows());
}

#[test]
fn symmetric_bands_of_every_shape() {
    let mut next = noise(3);
    for (size, width) in SIZES.into_iter().flat_map(|size| WIDTHS.map(|width| (size, width))) {
        // Every other width has a ragged edge and holes.
        let half = banded(size, width, 0, |_, _| if width % 2 == 1 && next() < 0.6 { 0.0 } else { next() });
        let with_diagonal = |sign: fn(usize) -> f64| {
            let diagonal = DVector::from_fn(size, |i, _| sign(i) * (2 * width + 3) as f64);
            &half + half.transpose() + DMatrix::from_diagonal(&diagonal)
        };
        for dense in [with_diagonal(|_| 1.0), with_diagonal(|_| -1.0)] {
            let ldlt = Ldlt::new(&sparse(&dense), true).unwrap().unwrap();
            assert_inverts(&dense, |x| ldlt.solve(x), &format!("size {size}, width {width}"));
            assert_matches_nalgebra(&dense, None, Solver::BandCholesky);
            let cholesky = SparseCholesky::new(&sparse(&dense)).unwrap().unwrap();
            assert_inverts(&dense, |x| cholesky.solve(&mut x[..size]).unwrap(), &format!("sparse {size}, {width}"));
            assert_matches_nalgebra(&dense, Some(Solver::Cg), Solver::Cg);
        }
        let indefinite = with_diagonal(|i| [1.0, -1.0, 1.0][i % 3]);
        for solver in [Solver::BandLdlt, Solver::Sparse] {
            assert_matches_nalgebra(&indefinite, Some(solver), solver);
        }
        assert_matches_nalgebra(&indefinite, None, if size > 1 { Solver::BandLu } else { Solver::BandCholesky });
    }
}

#[test]
fn general_bands_of_every_shape() {
    let mut next = noise(4);
    for size in SIZES {
        for (below, above) in WIDTHS.into_iter().flat_map(|below| WIDTHS.map(|above| (below, above))) {
            // From a swap in nearly every column to none, in full bands and ragged ones.
            for (diagonal, holes) in [(0.01, -1.0), (0.3, 0.5), (100.0, 0.8)] {
                let diagonal = if below.min(above) == 0 { 1.0 + diagonal } else { diagonal };
                let dense = banded(size, below, above, |i, j| match i.abs_diff(j) {
                    0 => diagonal,
                    gap if gap > 1 && next() < holes => 0.0,
                    _ => next(),
                });
                let case = format!("size {size}, widths {below} and {above}, diagonal {diagonal}");
                let lu = Lu::new(&sparse(&dense)).unwrap().expect(&case);
                assert_inverts(&dense, |x| lu.solve(x), &case);
                assert_inverts(&dense.transpose(), |x| lu.solve_transposed(x), &case);
                if size < 66 {
                    let lu = SparseLu::new(&sparse(&dense)).unwrap().expect(&case);
                    assert_inverts(&dense, |x| lu.solve(&mut x[..size], false).unwrap(), &case);
                    assert_inverts(&dense.transpose(), |x| lu.solve(&mut x[..size], true).unwrap(), &case);
                }
            }
        }
    }
}

#[test]
fn zeros_on_the_diagonal_are_pivoted_past() {
    let mut next = noise(5);
    for (size, below, above) in [(2, 1, 1), (70, 2, 3), (150, 9, 7), (150, 40, 70)] {
        let dense = banded(size, below, above, |i, j| if i == j { 0.0 } else { next() });
        assert_matches_nalgebra(&dense, None, Solver::BandLu);
        assert_matches_nalgebra(&dense, Some(Solver::Sparse), Solver::Sparse);
    }
}

#[test]
fn second_differences_give_a_parabola() {
    // Long enough for the factors to need more than one slab.
    let size = 500_001;
    let parabola: Vec<f64> = (1..=size).map(|i| i as f64 * (size + 1 - i) as f64).collect();
    for solver in BANDED {
        let factors = Factors::new(toeplitz(size, [-1.0, 2.0, -1.0]), Some(solver)).unwrap();
        assert!(distance(&factors.solve(&vec![2.0; size]).unwrap(), &parabola) < 1e-5 * max_norm(&parabola));
    }
}

#[test]
fn empty_systems_and_zero_loads_are_solved() {
    for (solver, size) in SOLVERS.into_iter().flat_map(|solver| [(solver, 0), (solver, 5)]) {
        let factors = Factors::new(toeplitz(size, [-1.0, 2.0, -1.0]), Some(solver)).unwrap();
        assert_eq!(factors.solve(&vec![0.0; size]).unwrap(), vec![0.0; size]);
        assert!(factors.condition() >= 1.0);
    }
}

#[test]
fn refinement_mends_a_small_pivot() {
    let dense = DMatrix::from_row_slice(3, 3, &[1e-11, 1.0, 0.7, 1.0, 0.3, 1.1, 0.7, 1.1, -0.9]);
    assert_matches_nalgebra(&dense, Some(Solver::BandLdlt), Solver::BandLdlt);
}

#[test]
fn symmetry_is_found_from_the_values() {
    let used = |place: (usize, usize), change: f64| {
        let mut dense = banded(9, 1, 1, |i, j| if i == j { 2.0 } else { -1.0 });
        dense[place] += change;
        Factors::new(sparse(&dense), None).unwrap().solver()
    };
    for place in [(3, 4), (4, 3), (0, 8), (8, 0), (2, 5), (5, 2)] {
        assert_eq!([used(place, 1e-15), used(place, 1e-11)], [Solver::BandCholesky, Solver::BandLu], "{place:?}");
    }
}

#[test]
fn decay_never_becomes_subnormal() {
    // The response to a point load falls by 0.8 a row. Left alone, it would stick at the smallest subnormal number.
    let mut load = vec![0.0; 8000];
    load[4000] = 1.0;
    for solver in BANDED {
        let x = Factors::new(toeplitz(8000, [-1.0, 2.05, -1.0]), Some(solver)).unwrap().solve(&load).unwrap();
        assert!(x.iter().all(|x| !x.is_subnormal()));
        assert!((x[4500] * 0.45 / 0.8f64.powi(500) - 1.0).abs() < 1e-10);
    }
}
