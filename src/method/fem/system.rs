//! The global system. From degree 3 up in 2D, the nodes inside each cell are eliminated before it is formed.

use crate::error::Result;
use crate::linalg::{Condensed, Factors, Matrix, NONE, Solver, SparsityPattern};
use crate::method::dofs::{DofMap, Numbering};
use crate::method::{FactoredJacobian, Summary};

/// The global system, first as a matrix and then as its factors.
pub struct System<'a, M> {
    dofs: &'a DofMap,
    numbering: &'a Numbering,
    symmetric: bool,
    eliminated: Vec<(usize, Condensed)>,
    global: M,
}

pub type Assembly<'a> = System<'a, Matrix>;

impl<'a> Assembly<'a> {
    pub fn new(dofs: &'a DofMap, numbering: &'a Numbering, symmetric: bool) -> Self {
        Self { dofs, numbering, symmetric, eliminated: Vec::new(), global: Matrix::zeros(numbering.pattern.clone()) }
    }

    /// Adds a cell's matrix, given by rows. Returns false if its inner nodes cannot be eliminated.
    pub fn add(&mut self, cell: usize, matrix: &[f64]) -> bool {
        let rows = self.numbering.of_cell(cell);
        if !self.numbering.condensed {
            self.global.add_block(rows, rows, matrix);
            return true;
        }
        let Some((condensed, schur)) = Condensed::new(matrix, rows.len(), self.symmetric) else { return false };
        self.global.add_block(rows, rows, &schur);
        self.eliminated.push((cell, condensed));
        true
    }

    pub fn factor(self, solver: Option<Solver>) -> Result<System<'a, Factors>> {
        let Self { dofs, numbering, symmetric, eliminated, global } = self;
        Ok(System { dofs, numbering, symmetric, eliminated, global: Factors::new(global, solver)? })
    }
}

impl FactoredJacobian for System<'_, Factors> {
    fn correction(&self, _: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        let (numbering, mut own) = (self.numbering, Vec::new());
        let free = || numbering.rows.iter().enumerate().filter(|(_, row)| **row != NONE);
        let mut load = vec![0.0; numbering.pattern.size()];
        free().for_each(|(dof, &row)| load[row as usize] = -residual[dof]);
        let (mut inner, mut outer, mut values) = (Vec::new(), Vec::new(), vec![0.0; residual.len()]);
        for (cell, condensed) in &self.eliminated {
            let kept = self.dofs.of_cell(*cell, &mut own);
            inner.clear();
            inner.extend(own[kept..].iter().map(|&dof| -residual[dof]));
            outer.resize(kept, 0.0);
            condensed.reduce(&mut inner, &mut outer);
            own[kept..].iter().zip(&inner).for_each(|(&dof, &value)| values[dof] = value);
            for (&row, part) in numbering.of_cell(*cell).iter().zip(&outer).filter(|(row, _)| **row != NONE) {
                load[row as usize] += part;
            }
        }
        let solution = self.global.solve(&load)?;
        free().for_each(|(dof, &row)| values[dof] = solution[row as usize]);
        for (cell, condensed) in &self.eliminated {
            let kept = self.dofs.of_cell(*cell, &mut own);
            let mut local: Vec<f64> = own.iter().map(|&dof| values[dof]).collect();
            let (outer, inner) = local.split_at_mut(kept);
            condensed.recover(inner, outer);
            own[kept..].iter().zip(&*inner).for_each(|(&dof, &value)| values[dof] = value);
        }
        Ok(self.dofs.expand(values))
    }

    fn condition(&self) -> f64 {
        self.global.condition()
    }

    fn sparsity(&self, cell: usize) -> Result<SparsityPattern> {
        Ok(self.global.sparsity(self.numbering.of_cell(cell), self.numbering.of_cell(cell)))
    }

    fn summary(&self) -> Summary {
        Summary { unknowns: self.numbering.pattern.size(), solver: Some(self.global.solver()), warnings: Vec::new() }
    }
}
