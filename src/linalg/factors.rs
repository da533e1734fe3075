//! Solves that are checked, whatever the solver.

use super::{
    Matrix, Solver, SparsityPattern, axpy,
    decomposition::Decomposition,
    max_norm,
    memory::filled,
    panels::scale,
    refusals::{needs_pivoting, not_finite, singular},
    scaling::{Scaling, reciprocal},
};
use crate::Result;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Refinement stops at this backward error, or when a step no longer halves it.
const GOOD_RESIDUAL: f64 = 32.0 * f64::EPSILON;
/// The largest backward error that a solution may have.
const POOR_RESIDUAL: f64 = 1e-12;

/// An equilibrated matrix with its factors.
pub struct Factors {
    matrix: Matrix,
    scaling: Scaling,
    /// The infinity norm of the equilibrated matrix.
    norm: f64,
    decomposition: Decomposition,
    iterations: AtomicUsize,
}

impl Factors {
    /// Factors a matrix. With no solver named, takes Cholesky if it is symmetric and definite, and LU otherwise, banded
    /// or sparse as its pattern suggests.
    ///
    /// A matrix is refused as singular when a small pivot or a trial solve gives it away. Some nearly singular matrices
    /// pass, and only [`Self::condition`] shows them.
    pub fn new(mut matrix: Matrix, solver: Option<Solver>) -> Result<Self> {
        let rows = 0..matrix.size();
        let largest: Vec<f64> = rows.map(|row| max_norm(&matrix.values[matrix.pattern.places(row)])).collect();
        if !max_norm(&largest).is_finite() {
            return Err(not_finite());
        }
        let symmetric = matrix.is_symmetric(&largest);
        let scaling = if symmetric { Scaling::symmetric(&matrix)? } else { Scaling::general(&matrix, &largest)? };
        let norm = scaling.apply(&mut matrix);
        let decomposition = Decomposition::new(&matrix, symmetric, solver)?;
        Ok(Self { matrix, scaling, norm, decomposition, iterations: 0.into() })
    }

    /// The solver that was used.
    pub fn solver(&self) -> Solver {
        self.decomposition.solver
    }

    /// The iterations of conjugate gradients in all solves so far.
    pub fn iterations(&self) -> usize {
        self.iterations.load(Relaxed)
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
        if !load_norm.is_finite() {
            return Err(not_finite());
        }

        let (mut x, mut residual) = (filled(0.0, size)?, filled(0.0, size.next_multiple_of(4))?);
        residual[..size].copy_from_slice(&load);
        let (mut last, mut terms) = (f64::INFINITY, load_norm);
        let error = loop {
            let steps =
                self.decomposition.substitute(&self.matrix, &mut residual, false, GOOD_RESIDUAL / 8.0 * terms)?;
            self.iterations.fetch_add(steps, Relaxed);
            axpy(&mut x, 1.0, &residual[..size]);
            self.matrix.multiply(&x, &mut residual[..size]);
            residual.iter_mut().zip(&load).for_each(|(product, load)| *product = load - *product);
            terms = self.norm * max_norm(&x) + load_norm + f64::MIN_POSITIVE;
            let error = max_norm(&residual) / terms;
            if !(GOOD_RESIDUAL..last / 2.0).contains(&error) {
                break error;
            }
            last = error;
        };
        x.iter_mut().zip(&self.scaling.columns).for_each(|(x, scale)| *x = *x * scale / unit);
        match self.solver() {
            _ if error <= POOR_RESIDUAL && max_norm(&x).is_finite() => Ok(x),
            _ if error <= POOR_RESIDUAL => Err(not_finite()),
            Solver::BandLdlt => Err(needs_pivoting()),
            _ => Err(singular()),
        }
    }

    /// What the matrix looks like, with the entries in some rows and some columns picked out.
    pub fn sparsity(&self, rows: &[u32], columns: &[u32]) -> SparsityPattern {
        self.matrix.pattern.sparsity([rows, columns], self.solver().name(), self.condition())
    }

    /// The equilibrated matrix.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// An estimate from below of the equilibrated matrix's condition number in the 1-norm. The first call costs about
    /// five solves.
    ///
    /// It is infinite if there is no memory left for those solves, since nothing can then be vouched for.
    pub fn condition(&self) -> f64 {
        self.decomposition.condition(&self.matrix).unwrap_or(f64::INFINITY)
    }
}
