//! Why a linear system has no answer.

use super::Solver;
use crate::text::{Text, cited};
use crate::{Error, ErrorCode};

fn wrong_solver(message: Text) -> Error {
    Error::unsupported("method.solver", message)
}

/// The solver for any matrix that is most like this one.
fn remedy(solver: Solver) -> &'static str {
    if solver == Solver::Cg { Solver::Sparse } else { Solver::BandLu }.name()
}

pub(super) fn not_symmetric(solver: Solver) -> Error {
    wrong_solver(text!(
        "{solver} needs a symmetric matrix, and this problem's is not. Use {other}, or leave the solver out.",
        solver = cited(solver.name()),
        other = cited(remedy(solver)),
    ))
}

pub(super) fn not_definite(solver: Solver) -> Error {
    wrong_solver(text!(
        "{solver} needs a definite matrix, and this problem's is indefinite. Use {other}, or leave the solver out.",
        solver = cited(solver.name()),
        other = cited(remedy(solver)),
    ))
}

pub(super) fn needs_pivoting() -> Error {
    wrong_solver(text!(
        "band-ldlt does not pivot, and this problem's matrix needs it. Use band-lu, or leave the solver out."
    ))
}

pub(super) fn too_slow(count: usize) -> Error {
    wrong_solver(text!("cg has not converged after {count} iterations. Use sparse, or leave the solver out.", count))
}

pub(super) fn singular() -> Error {
    let message = text!(
        "The linear system is singular, so the problem has no solution or has many. Check that the boundary conditions fix u, and that c is not at a resonance."
    );
    Error::new(ErrorCode::NoSolution, message)
}

pub(super) fn not_finite() -> Error {
    let message = text!(
        "The linear system or its solution holds numbers that are infinite or undefined. Check the coefficients and the data for a division by zero or an overflow."
    );
    Error::new(ErrorCode::NoSolution, message)
}
