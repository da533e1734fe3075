//! What each solver makes of an equilibrated matrix.

use super::{
    Ldlt, Lu, Matrix, Solver,
    cg::Gradients,
    choice::ranked,
    condition::{estimate_norm, trial_load},
    max_norm,
    refusals::{needs_pivoting, not_definite, not_symmetric, singular},
    sparse::{SparseCholesky, SparseLu},
};
use crate::{ErrorCode, Result};
use std::sync::OnceLock;

/// An inverse that is seen to be this large is a reason to estimate the condition number at once.
const SUSPECT_GROWTH: f64 = 1e7;
/// From this condition number on, the rounding of the entries alone could make the matrix singular.
const SINGULAR: f64 = 0.25 / f64::EPSILON;

/// From this size on, the five solves of a full estimate of the condition number are worth saving.
const LARGE: usize = 10_000;

enum Kind {
    Ldlt(Ldlt),
    Lu(Lu),
    SparseCholesky(SparseCholesky),
    SparseLu(SparseLu),
    Gradients(Gradients),
}

/// Its methods take the matrix that it was made from.
pub(super) struct Decomposition {
    pub solver: Solver,
    kind: Kind,
    condition: OnceLock<f64>,
}

impl Decomposition {
    pub fn new(matrix: &Matrix, symmetric: bool, named: Option<Solver>) -> Result<Self> {
        let general = |named| Self::by_choice(matrix, false, named)?.ok_or_else(singular)?.regular(matrix);
        let solver = match named {
            Some(Solver::BandLu) => return general(named),
            None | Some(Solver::Sparse) => {
                // A saddle point shows on the diagonal, which saves a Cholesky factorisation that would fail.
                let one_sign = (0..matrix.size()).all(|row| matrix.diagonal(row) * matrix.diagonal(0).signum() > 0.0);
                let definite = if symmetric && one_sign { Self::by_choice(matrix, true, named)? } else { None };
                return definite.map_or_else(|| general(named), |definite| definite.regular(matrix));
            }
            Some(solver) if !symmetric => return Err(not_symmetric(solver)),
            Some(solver) => solver,
        };
        let refusal = match Self::by(matrix, true, solver) {
            Ok(Some(made)) if !made.looks_singular(matrix)? => return Ok(made),
            Ok(Some(_)) if solver != Solver::BandLdlt => return Err(singular()),
            Ok(_) if solver == Solver::BandLdlt => needs_pivoting(),
            Ok(_) => not_definite(solver),
            Err(error) if error.code == ErrorCode::Unsupported => error,
            Err(error) => return Err(error),
        };
        // Only LU can tell a singular matrix from one that does not suit the solver.
        Err(general(None).err().filter(|error| error.code == ErrorCode::NoSolution).unwrap_or(refusal))
    }

    /// By the solver named, or else by the fastest that has the memory.
    fn by_choice(matrix: &Matrix, definite: bool, named: Option<Solver>) -> Result<Option<Self>> {
        if let Some(solver) = named {
            return Self::by(matrix, definite, solver);
        }
        let [faster, slower] = ranked(&matrix.pattern, definite)?;
        Self::by(matrix, definite, faster).or_else(|limit| Self::by(matrix, definite, slower).map_err(|_| limit))
    }

    /// There is none if the factorisation breaks down.
    fn by(matrix: &Matrix, definite: bool, solver: Solver) -> Result<Option<Self>> {
        let kind = match solver {
            // The banded solvers alone take a system with no unknowns.
            Solver::Sparse | Solver::Cg if matrix.size() == 0 => Lu::new(matrix)?.map(Kind::Lu),
            Solver::BandCholesky => Ldlt::new(matrix, true)?.map(Kind::Ldlt),
            Solver::BandLdlt => Ldlt::new(matrix, false)?.map(Kind::Ldlt),
            Solver::BandLu => Lu::new(matrix)?.map(Kind::Lu),
            Solver::Sparse if definite => SparseCholesky::new(matrix)?.map(Kind::SparseCholesky),
            Solver::Sparse => SparseLu::new(matrix)?.map(Kind::SparseLu),
            Solver::Cg => Some(Kind::Gradients(Gradients::new(matrix)?)),
        };
        Ok(kind.map(|kind| Self { solver, kind, condition: OnceLock::new() }))
    }

    /// Replaces x, padded with zeros to a multiple of four, by A⁻¹ x or A⁻ᵀ x. An iteration may stop at a residual of
    /// `enough`, and returns how many steps it took.
    pub fn substitute(&self, matrix: &Matrix, x: &mut [f64], transposed: bool, enough: f64) -> Result<usize> {
        match &self.kind {
            Kind::Ldlt(ldlt) => ldlt.solve(x),
            Kind::Lu(lu) if transposed => lu.solve_transposed(x),
            Kind::Lu(lu) => lu.solve(x),
            Kind::SparseCholesky(cholesky) => cholesky.solve(&mut x[..matrix.size()])?,
            Kind::SparseLu(lu) => lu.solve(&mut x[..matrix.size()], transposed)?,
            Kind::Gradients(gradients) => return gradients.solve(matrix, &mut x[..matrix.size()], enough),
        }
        Ok(0)
    }

    pub fn condition(&self, matrix: &Matrix) -> Result<f64> {
        if let Some(&known) = self.condition.get() {
            return Ok(known);
        }
        let inverse_norm = match &self.kind {
            _ if matrix.size() == 0 => return Ok(1.0),
            Kind::Gradients(gradients) => gradients.inverse_norm,
            _ => estimate_norm(matrix.size(), |x, transposed| self.substitute(matrix, x, transposed, 0.0).map(drop))?,
        };
        let condition = matrix.one_norm()? * inverse_norm;
        Ok(*self.condition.get_or_init(|| condition))
    }

    fn looks_singular(&self, matrix: &Matrix) -> Result<bool> {
        let growth = match &self.kind {
            Kind::Ldlt(Ldlt { reciprocals, .. }) | Kind::Lu(Lu { reciprocals, .. }) => max_norm(reciprocals),
            Kind::Gradients(gradients) => gradients.inverse_norm,
            // faer does not show its pivots, and those of threshold pivoting need not reveal the rank.
            Kind::SparseCholesky(_) | Kind::SparseLu(_) => {
                let mut x = trial_load(matrix.size())?;
                x.iter_mut().for_each(|x| *x = 1.0 - *x / 8.0);
                self.substitute(matrix, &mut x, false, 0.0)?;
                // The inverse of a definite diffusion matrix is nearly positive, so a load near 1 shows its norm.
                if matches!(self.kind, Kind::SparseCholesky(_))
                    && matrix.size() > LARGE
                    && max_norm(&x) <= SUSPECT_GROWTH
                {
                    let condition = matrix.one_norm()? * max_norm(&x);
                    self.condition.get_or_init(|| condition.max(1.0));
                }
                max_norm(&x)
            }
        };
        Ok(!growth.is_finite() || growth > SUSPECT_GROWTH && self.condition(matrix)? >= SINGULAR)
    }

    fn regular(self, matrix: &Matrix) -> Result<Self> {
        if self.looks_singular(matrix)? { Err(singular()) } else { Ok(self) }
    }
}
