//! By Sylvester's law, a symmetric matrix has as many negative eigenvalues as L D Lᵀ has negative pivots.

use crate::error::Result;
use crate::linalg::choice::ranked;
use crate::linalg::scaling::Scaling;
use crate::linalg::{Ldlt, Matrix, Solver, max_norm, sparse};

impl Matrix {
    /// The number of its negative eigenvalues and of its positive ones. Nothing, if it is not symmetric or a pivot
    /// vanishes.
    pub fn inertia(mut self) -> Result<Option<[usize; 2]>> {
        let largest: Vec<f64> = (0..self.size()).map(|row| max_norm(&self.values[self.pattern.places(row)])).collect();
        if self.size() == 0 || !self.is_symmetric(&largest) {
            return Ok(None);
        }
        Scaling::symmetric(&self)?.apply(&mut self);
        let pivots = match ranked(&self.pattern, true)?[0] {
            Solver::Sparse => sparse::pivots(&self)?,
            _ => Ldlt::new(&self, false)?.map(|factors| factors.reciprocals),
        };
        let negative = pivots.map(|pivots| pivots[..self.size()].iter().filter(|pivot| **pivot < 0.0).count());
        Ok(negative.map(|negative| [negative, self.size() - negative]))
    }
}
