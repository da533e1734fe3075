//! Overlapping collocation (Ochoa Toledo 2001). The two cells round each vertex form a patch, whose problem gives
//! the mean m at its centre in terms of u at its outer ends:
//!
//! ```text
//! m = ρ₋ u(left) + ρ₊ u(right) + μ
//! ```
//!
//! These equations are tridiagonal at every degree, and lead to the polynomial of standard collocation.

use super::linear::{Linear, Load, negated};
use super::local::{Local, slopes};
use super::tridiagonal::{self, Row, Slopes};
use crate::error::Result;
use crate::linalg::{Factors, SparsityPattern, dot};
use crate::method::{FactoredJacobian, Summary};
use std::rc::Rc;

/// The local problems.
pub struct Patches<'a> {
    pub linear: Rc<Linear<'a>>,
    cells: Vec<Local>,
    /// One for each vertex, and nothing for the two ends.
    patches: Vec<Option<Local>>,
}

impl<'a> Patches<'a> {
    /// Nothing, if a local problem is near resonance.
    pub fn new(linear: &Rc<Linear<'a>>) -> Option<Self> {
        let mut patches = Vec::from([None]);
        for vertex in 1..linear.cells() {
            patches.push(Some(Local::new(linear, vertex - 1..vertex + 1)?));
        }
        patches.push(None);
        Some(Self { linear: linear.clone(), cells: Local::of_each_cell(linear)?, patches })
    }

    fn slopes(&self, cell: usize) -> Slopes {
        [0, 1].map(|end| self.cells[cell].homogeneous.each_ref().map(|solution| slopes(solution)[end]))
    }

    /// ρ₋ and ρ₊.
    fn weights(&self, patch: &Local) -> [f64; 2] {
        patch.homogeneous.each_ref().map(|solution| solution[self.linear.basis.count()])
    }

    pub fn rows(&self) -> Vec<Row> {
        let row = |(vertex, patch): (usize, &Option<Local>)| match patch.as_ref().map(|patch| self.weights(patch)) {
            Some([before, after]) => [-before, 1.0, -after],
            None => tridiagonal::balance(&self.linear, vertex, &|cell| self.slopes(cell)),
        };
        self.patches.iter().enumerate().map(row).collect()
    }

    pub fn right_sides(&self, load: Load) -> Vec<f64> {
        let linear = &*self.linear;
        let loaded = |cell: usize| slopes(&self.cells[cell].particular(linear, load));
        let right = |(vertex, patch): (usize, &Option<Local>)| match patch {
            Some(patch) => {
                let offsets = tridiagonal::offsets(load, [vertex - 1, vertex + 1]);
                patch.particular(linear, load)[linear.basis.count()] + dot(&self.weights(patch), &offsets)
            }
            None => tridiagonal::balance_load(linear, vertex, &|cell| self.slopes(cell), &loaded, load),
        };
        self.patches.iter().enumerate().map(right).collect()
    }

    pub fn recover(&self, means: &[f64], load: Load) -> Vec<f64> {
        tridiagonal::recover(&self.linear, &self.cells, means, load)
    }
}

pub struct Overlapping<'a> {
    patches: Patches<'a>,
    factors: Factors,
}

impl<'a> Overlapping<'a> {
    pub fn new(patches: Patches<'a>) -> Result<Self> {
        Ok(Self { factors: tridiagonal::factor(&patches.rows())?, patches })
    }
}

impl FactoredJacobian for Overlapping<'_> {
    fn correction(&self, _: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        let values = negated(residual);
        let load = self.patches.linear.load(&values);
        Ok(self.patches.recover(&self.factors.solve(&self.patches.right_sides(load))?, load))
    }

    fn condition(&self) -> f64 {
        self.factors.condition()
    }

    fn sparsity(&self, cell: usize) -> Result<SparsityPattern> {
        Ok(tridiagonal::sparsity(&self.factors, cell))
    }

    fn summary(&self) -> Summary {
        tridiagonal::summary(&self.patches.linear)
    }
}
