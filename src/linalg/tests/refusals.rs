use super::*;
use crate::{Error, ErrorCode};

fn refusal(matrix: Matrix, solver: Option<Solver>) -> Error {
    Factors::new(matrix, solver).err().expect("the matrix is refused")
}

#[test]
fn an_unsuitable_solver_names_one_that_works() {
    let cases = [
        ([-1.0, 2.0, -0.5], Solver::BandCholesky),
        ([-1.0, 2.0, -0.5], Solver::BandLdlt),
        ([-1.0, 1.5, -1.0], Solver::BandCholesky),
        ([-1.0, 0.0, -1.0], Solver::BandLdlt),
        ([-1.0, 2.0, -0.5], Solver::Cg),
        ([-1.0, 1.5, -1.0], Solver::Cg),
        ([-1.0, 0.0, -1.0], Solver::Cg),
    ];
    for (stencil, solver) in cases {
        let error = refusal(toeplitz(10, stencil), Some(solver));
        assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Unsupported, Some("method.solver")));
        let remedy = if solver == Solver::Cg { Solver::Sparse } else { Solver::BandLu };
        assert!(error.to_string().contains(&format!("Use {}", remedy.name())));
        assert!(Factors::new(toeplitz(10, stencil), Some(remedy)).is_ok());
    }
}

#[test]
fn growth_that_refinement_cannot_mend_is_an_error() {
    let dense = DMatrix::from_row_slice(3, 3, &[1e-19, 1.0, 0.7, 1.0, 0.3, 1.1, 0.7, 1.1, -0.9]);
    let outcome = Factors::new(sparse(&dense), Some(Solver::BandLdlt)).and_then(|factors| factors.solve(&[1.0; 3]));
    assert_eq!(outcome.unwrap_err().code, ErrorCode::Unsupported);
}

#[test]
fn singular_matrices_have_no_solution() {
    let mut next = noise(8);
    let mut matrices = vec![toeplitz(6, [0.0; 3]), toeplitz(7, [1.0, 0.0, 1.0]), sparse(&DMatrix::zeros(3, 3))];
    for cells in [1, 2, 10, 1000, 20_000] {
        matrices.push(chain(&vec![0.1; cells], false));
        matrices.push(chain(&(0..cells).map(|_| 2.0 + next()).collect::<Vec<_>>(), false));
    }
    for matrix in matrices {
        for solver in SOLVERS.map(Some).into_iter().chain([None]) {
            assert_eq!(refusal(matrix.clone(), solver).code, ErrorCode::NoSolution, "{solver:?}");
        }
    }
}

#[test]
fn numbers_that_are_not_finite_have_no_solution() {
    let factors = Factors::new(toeplitz(2, [0.0, 1e-10, 0.0]), None).unwrap();
    for bad in [f64::NAN, f64::INFINITY] {
        assert_eq!(refusal(toeplitz(5, [-1.0, 2.0, bad]), None).code, ErrorCode::NoSolution);
    }
    for bad in [f64::NAN, f64::INFINITY, 1e300] {
        assert_eq!(factors.solve(&[1.0, bad]).unwrap_err().code, ErrorCode::NoSolution);
    }
}

#[test]
fn too_wide_a_band_is_refused_before_it_is_stored() {
    let size = 100_000;
    let pairs: Vec<_> = (0..size / 2).map(|i| [i, i + size / 2]).collect();
    let mut matrix =
        Matrix::zeros(Pattern::from_blocks(size as usize, pairs.iter().map(|pair| (&pair[..], &pair[..]))));
    pairs.iter().for_each(|pair| matrix.add_block(pair, pair, &[2.0, 1.0, 1.0, 2.0]));
    for error in BANDED.map(|solver| refusal(matrix.clone(), Some(solver))) {
        assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Limit, Some("method.cells")));
    }
    assert_eq!(Factors::new(matrix, None).unwrap().solver(), Solver::Sparse);
    assert_eq!(memory::reserve::<f64>(usize::MAX / 8).unwrap_err().code, ErrorCode::Limit);
}

#[test]
fn only_a_solver_that_would_form_a_band_is_refused_for_it() {
    let fits = |half_bandwidth, solver| system_bytes(2e6, half_bandwidth, solver) < MEMORY_LIMIT;
    for solver in SOLVERS {
        assert!(fits(16.0, Some(solver)));
        assert_eq!(fits(1415.0, Some(solver)), !BANDED.contains(&solver));
    }
    assert!(fits(1415.0, None));
}

#[test]
fn the_estimate_for_lu_admits_a_large_flow_and_no_more() {
    // P2-P1 has 9 unknowns for each square, and 28 entries a row.
    let fits = |cells: f64| lu_bytes(9.0 * cells * cells, 9.0 * cells, 28.0) < MEMORY_LIMIT;
    assert!(fits(260.0) && !fits(420.0));
}
