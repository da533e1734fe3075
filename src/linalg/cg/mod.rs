//! Preconditioned conjugate gradients (Hestenes and Stiefel, 1952), for symmetric definite matrices of either sign.

mod count;
mod incomplete;

pub use count::count_iterations;

use super::{
    Matrix, Solver, axpy,
    condition::trial_load,
    dot, max_norm,
    memory::{afford, factor_bytes, filled},
    refusals::{not_definite, too_slow},
};
use crate::{Error, Result};
use incomplete::Incomplete;

/// The trial load has a part of about 1/√n along every eigenvector. Its residual cannot fall this far before the
/// iteration has met each eigenvalue that is tiny or of the wrong sign.
const TRIAL_RESIDUAL: f64 = 1e-8;

/// The preconditioner of an equilibrated matrix, and what a trial solve has shown.
pub(super) struct Gradients {
    preconditioner: Incomplete,
    /// An estimate from below of the 2-norm of the matrix's inverse.
    pub inverse_norm: f64,
}

impl Gradients {
    /// An `unsupported` error says that the matrix is not definite, or that the iteration is too slow on it.
    pub fn new(matrix: &Matrix) -> Result<Self> {
        afford(1.5 * matrix.bytes() + factor_bytes(matrix.size() as f64, 0.0))?;
        let preconditioner = Incomplete::new(matrix)?.ok_or_else(indefinite)?;
        let (mut gradients, load) = (Self { preconditioner, inverse_norm: 0.0 }, trial_load(matrix.size())?);
        let mut x = trial_load(matrix.size())?;
        gradients.solve(matrix, &mut x, TRIAL_RESIDUAL)?;
        // A step of inverse iteration, and its Rayleigh quotient. The Lanczos coefficients would not do: they tell of
        // the preconditioned matrix, which in 1D is the identity however near to singular A is.
        gradients.inverse_norm = (dot(&x, &x) / dot(&x, &load)).abs();
        Ok(gradients)
    }

    /// Replaces x by A⁻¹ x, with a residual that is below `enough` or lost in rounding. Returns the number of iterations.
    pub fn solve(&self, matrix: &Matrix, x: &mut [f64], enough: f64) -> Result<usize> {
        // Poisson's equation takes about √n iterations.
        let most = 1000 + 10 * x.len().isqrt();
        iterate(matrix, Some(&self.preconditioner), x, most, &|residual, x| {
            max_norm(residual) <= enough + 4.0 * f64::EPSILON * max_norm(x)
        })
    }
}

/// Replaces x by A⁻¹ x, once `is_done` with the residual and the iterate. Returns the number of iterations.
fn iterate(
    matrix: &Matrix,
    preconditioner: Option<&Incomplete>,
    x: &mut [f64],
    most: usize,
    is_done: &dyn Fn(&[f64], &[f64]) -> bool,
) -> Result<usize> {
    let (size, sign) = (x.len(), matrix.diagonal(0).signum());
    let (mut residual, mut direction, mut work) = (filled(0.0, size)?, filled(0.0, size)?, filled(0.0, size)?);
    residual.swap_with_slice(x);
    let mut last = f64::INFINITY;
    for done in 0..most {
        if is_done(&residual, x) {
            return Ok(done);
        }
        work.copy_from_slice(&residual);
        preconditioner.inspect(|it| it.solve(&mut work));
        let energy = dot(&residual, &work);
        let kept = energy / last;
        direction.iter_mut().zip(&work).for_each(|(direction, new)| *direction = new + kept * *direction);
        matrix.multiply(&direction, &mut work);
        let curvature = dot(&direction, &work);
        if !(f64::EPSILON..).contains(&(sign * curvature / dot(&direction, &direction))) {
            return Err(indefinite());
        }
        axpy(x, energy / curvature, &direction);
        axpy(&mut residual, -energy / curvature, &work);
        last = energy;
    }
    Err(too_slow(most))
}

fn indefinite() -> Error {
    not_definite(Solver::Cg)
}
