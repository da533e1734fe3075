//! The global system on the skeleton, and the recovery of u inside the cells.

use super::{Optimal, local::Cell};
use crate::error::{Result, Warning, WarningCode};
use crate::linalg::{Factors, Matrix, NONE, SparsityPattern};
use crate::method::{FactoredJacobian, State, Summary};
use nalgebra::{DMatrix, DVector};

/// Optimal functions this much larger than their traces are those of a local problem that is nearly singular.
const DOUBTFUL_GROWTH: f64 = 30.0;

pub struct System<'a> {
    method: &'a Optimal<'a>,
    cells: Vec<Cell>,
    factors: Factors,
}

impl<'a> System<'a> {
    pub fn new(method: &'a Optimal<'a>, state: &State) -> Result<Self> {
        let (family, dofs, weak) = (&method.family, &method.skeleton.dofs, &method.operators.weak);
        let (matrices, equations) = method.local_problems(state)?;
        let (mut global, mut cells) = (Matrix::zeros(method.skeleton.pattern.clone()), Vec::new());
        for (index, (matrix, equations)) in matrices.into_iter().zip(equations).enumerate() {
            let (cell, own) = Cell::new(&matrix, &equations, family).ok_or_else(|| method.singular(index))?;
            let (unknowns, scales) = (&dofs.unknowns[dofs.of_cell(index)], &dofs.scales[dofs.of_cell(index)]);
            let by_rows = DMatrix::from_fn(dofs.slots, dofs.slots, |j, i| {
                // The mean keeps rounding from hiding a symmetry.
                scales[i] * scales[j] * if weak.symmetric { (own[(i, j)] + own[(j, i)]) / 2.0 } else { own[(i, j)] }
            });
            global.add_block(unknowns, unknowns, by_rows.as_slice());
            cells.push(cell);
        }
        Ok(Self { method, cells, factors: Factors::new(global, method.form.problem.method.solver)? })
    }
}

impl FactoredJacobian for System<'_> {
    fn correction(&self, _: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        let (family, dofs) = (&self.method.family, &self.method.skeleton.dofs);
        let (skeleton, interior) = (family.skeleton, family.interior);
        let mut load: Vec<f64> = residual[..dofs.size].iter().map(|entry| -entry).collect();
        let weak = residual[dofs.size..].chunks(interior);
        let local = residual[residual.len() - interior * self.cells.len()..].chunks(interior);
        let mut coefficients = DMatrix::zeros(skeleton + interior, self.cells.len());
        for (index, (cell, (weak, local))) in self.cells.iter().zip(weak.zip(local)).enumerate() {
            let mut particular = -DVector::from_column_slice(local);
            cell.factors.solve_mut(&mut particular);
            let mut left = &cell.coupling * &particular;
            cell.weights.iter().for_each(|weights| left += weights * &DVector::from_column_slice(weak));
            for (slot, left) in dofs.of_cell(index).zip(&left).filter(|(slot, _)| dofs.unknowns[*slot] != NONE) {
                load[dofs.unknowns[slot] as usize] -= dofs.scales[slot] * left;
            }
            particular.iter().enumerate().for_each(|(n, &value)| coefficients[(skeleton + n, index)] = value);
        }
        let solution = self.factors.solve(&load)?;
        for (index, cell) in self.cells.iter().enumerate() {
            let traces = DVector::from_vec(dofs.of_cell(index).map(|slot| dofs.coefficient(slot, &solution)).collect());
            let inside = &cell.base * &traces;
            traces.iter().chain(&inside).enumerate().for_each(|(n, value)| coefficients[(n, index)] += value);
        }
        Ok(family.tensor_basis.values(&coefficients))
    }

    fn condition(&self) -> f64 {
        self.factors.condition()
    }

    fn sparsity(&self, cell: usize) -> Result<SparsityPattern> {
        let dofs = &self.method.skeleton.dofs;
        let own = &dofs.unknowns[dofs.of_cell(cell)];
        Ok(self.factors.sparsity(own, own))
    }

    fn summary(&self) -> Summary {
        let doubt = self.cells.iter().position(|cell| cell.growth() > DOUBTFUL_GROWTH).map(|cell| {
            let message = text!(
                "The local problem of the cell round {place} is nearly singular, which spoils its optimal functions. Use \
                 more cells, or the variant hermite-4 with local = \"fem\".",
                place = self.method.place(cell)
            );
            Warning::new(WarningCode::IllConditioned, message).at("method.cells")
        });
        let unknowns = self.method.skeleton.dofs.size;
        Summary { warnings: doubt.into_iter().collect(), ..Summary::of(unknowns, &self.factors) }
    }
}
