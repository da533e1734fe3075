//! The choice of a solver, and solves that are checked.

use super::{
    Ldlt, Lu, Matrix, axpy,
    condition::estimate_norm,
    max_norm,
    memory::filled,
    panels::scale,
    scaling::{Scaling, reciprocal},
};
use crate::{Error, ErrorCode, Result, text::Text};
use serde::Serialize;
use std::sync::OnceLock;

/// A pivot this small is a reason to estimate the condition number at once.
const SUSPECT_PIVOT: f64 = 1e-7;
/// From this condition number on, the rounding of the entries alone could make the matrix singular.
const SINGULAR: f64 = 0.25 / f64::EPSILON;
/// Refinement stops at this backward error, or when a step no longer halves it.
const GOOD_RESIDUAL: f64 = 32.0 * f64::EPSILON;
/// The largest backward error that a solution may have.
const POOR_RESIDUAL: f64 = 1e-12;

/// A way to solve a linear system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Solver {
    /// For symmetric matrices that are definite, of either sign.
    BandCholesky,
    /// For symmetric matrices. It does not pivot, so it can break down on an indefinite one.
    BandLdlt,
    /// For any matrix.
    BandLu,
}

enum Decomposition {
    Ldlt(Ldlt),
    Lu(Lu),
}

/// An equilibrated matrix with its factors.
pub struct Factors {
    matrix: Matrix,
    scaling: Scaling,
    /// The infinity norm of the equilibrated matrix.
    norm: f64,
    solver: Solver,
    decomposition: Decomposition,
    condition: OnceLock<f64>,
}

impl Factors {
    /// Factors a matrix. With no solver named, takes Cholesky if it is symmetric and definite, and LU otherwise.
    ///
    /// A matrix is refused as singular when a small pivot gives it away. Some nearly singular matrices have none, and
    /// only [`Self::condition`] shows them.
    pub fn new(mut matrix: Matrix, solver: Option<Solver>) -> Result<Self> {
        let rows = 0..matrix.size();
        let largest: Vec<f64> = rows.map(|row| max_norm(&matrix.values[matrix.pattern.places(row)])).collect();
        if !max_norm(&largest).is_finite() {
            return Err(not_finite());
        }
        let symmetric = matrix.is_symmetric(&largest);
        let scaling = if symmetric { Scaling::symmetric(&matrix) } else { Scaling::general(&matrix, &largest) };
        let norm = scaling.apply(&mut matrix);

        let wanted = solver.unwrap_or(if symmetric { Solver::BandCholesky } else { Solver::BandLu });
        let unpivoted = match wanted {
            Solver::BandLu => None,
            _ if symmetric => Ldlt::new(&matrix, wanted == Solver::BandCholesky)?,
            _ => {
                return Err(wrong_solver(text!(
                    "This solver needs a symmetric matrix, and this problem's is not. Use band-lu, or leave the solver out."
                )));
            }
        };
        // LU runs even when another solver was named, since only it can tell a singular matrix from an unsuitable one.
        let (used, decomposition) = match unpivoted {
            Some(ldlt) => (wanted, Decomposition::Ldlt(ldlt)),
            None => (Solver::BandLu, Decomposition::Lu(Lu::new(&matrix)?.ok_or_else(singular)?)),
        };
        let mut factors = Self { matrix, scaling, norm, solver: used, decomposition, condition: OnceLock::new() };
        if used == Solver::BandLdlt && factors.looks_singular() {
            let lu = Lu::new(&factors.matrix)?.ok_or_else(singular)?;
            factors.solver = Solver::BandLu;
            (factors.decomposition, factors.condition) = (Decomposition::Lu(lu), OnceLock::new());
        }
        match solver {
            _ if factors.looks_singular() => Err(singular()),
            Some(Solver::BandCholesky) if factors.solver == Solver::BandLu => Err(wrong_solver(text!(
                "band-cholesky needs a definite matrix, and this problem's is indefinite. Use band-lu, or leave the solver out."
            ))),
            Some(Solver::BandLdlt) if factors.solver == Solver::BandLu => Err(needs_pivoting()),
            _ => Ok(factors),
        }
    }

    /// The solver that was used.
    pub fn solver(&self) -> Solver {
        self.solver
    }

    /// Solves A x = load. The result is finite and has a small backward error, after refinement if need be.
    pub fn solve(&self, load: &[f64]) -> Result<Vec<f64>> {
        let size = self.matrix.size();
        assert_eq!(load.len(), size);
        // The substitutions flush negligible numbers, so the load must be about 1 too.
        let mut load = load.to_vec();
        scale(&mut load, &self.scaling.rows);
        let unit = reciprocal(max_norm(&load));
        load.iter_mut().for_each(|value| *value *= unit);
        let load_norm = max_norm(&load);

        let (mut x, mut residual) = (filled(0.0, size)?, filled(0.0, size.next_multiple_of(4))?);
        residual[..size].copy_from_slice(&load);
        let mut last = f64::INFINITY;
        let error = loop {
            self.substitute(&mut residual, false);
            axpy(&mut x, 1.0, &residual[..size]);
            self.matrix.multiply(&x, &mut residual[..size]);
            residual.iter_mut().zip(&load).for_each(|(product, load)| *product = load - *product);
            let error = max_norm(&residual) / (self.norm * max_norm(&x) + load_norm + f64::MIN_POSITIVE);
            if !(GOOD_RESIDUAL..last / 2.0).contains(&error) {
                break error;
            }
            last = error;
        };
        x.iter_mut().zip(&self.scaling.columns).for_each(|(x, scale)| *x = *x * scale / unit);
        match self.solver {
            _ if error <= POOR_RESIDUAL && max_norm(&x).is_finite() => Ok(x),
            _ if error <= POOR_RESIDUAL || !load_norm.is_finite() => Err(not_finite()),
            Solver::BandLdlt => Err(needs_pivoting()),
            _ => Err(singular()),
        }
    }

    /// An estimate from below of the equilibrated matrix's condition number in the 1-norm. The first call costs about
    /// five solves.
    pub fn condition(&self) -> f64 {
        *self.condition.get_or_init(|| {
            let size = self.matrix.size();
            if size == 0 {
                return 1.0;
            }
            let mut sums = vec![0.0; size];
            for (&column, value) in self.matrix.pattern.columns.iter().zip(&self.matrix.values) {
                sums[column as usize] += value.abs();
            }
            max_norm(&sums) * estimate_norm(size, |x, transposed| self.substitute(x, transposed))
        })
    }

    fn substitute(&self, x: &mut [f64], transposed: bool) {
        match &self.decomposition {
            Decomposition::Ldlt(ldlt) => ldlt.solve(x),
            Decomposition::Lu(lu) if transposed => lu.solve_transposed(x),
            Decomposition::Lu(lu) => lu.solve(x),
        }
    }

    fn looks_singular(&self) -> bool {
        let reciprocals = match &self.decomposition {
            Decomposition::Ldlt(ldlt) => &ldlt.reciprocals,
            Decomposition::Lu(lu) => &lu.reciprocals,
        };
        max_norm(reciprocals) > 1.0 / SUSPECT_PIVOT && self.condition() >= SINGULAR
    }
}

fn wrong_solver(message: Text) -> Error {
    Error::unsupported("method.solver", message)
}

fn needs_pivoting() -> Error {
    wrong_solver(text!(
        "band-ldlt does not pivot, and this problem's matrix needs it. Use band-lu, or leave the solver out."
    ))
}

fn singular() -> Error {
    let message = text!(
        "The linear system is singular, so the problem has no solution or has many. Check that the boundary conditions fix u, and that c is not at a resonance."
    );
    Error::new(ErrorCode::NoSolution, message)
}

fn not_finite() -> Error {
    let message = text!(
        "The linear system or its solution holds numbers that are infinite or undefined. Check the coefficients and the data for a division by zero or an overflow."
    );
    Error::new(ErrorCode::NoSolution, message)
}
