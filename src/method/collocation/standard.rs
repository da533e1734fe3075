//! Standard collocation: all equations in one band matrix, with N diagonals on each side of the main one.
//!
//! The unknowns are two for each vertex, with each cell's bubbles between them.

use super::linear::{Joined, Linear, SIGNS, negated};
use crate::error::{Result, Warning};
use crate::linalg::{Factors, Matrix, Pattern, Solver, SparsityPattern};
use crate::method::{FactoredJacobian, Summary};
use std::rc::Rc;

pub struct Standard<'a> {
    linear: Rc<Linear<'a>>,
    factors: Factors,
    /// Why it stands in for another method.
    warning: Option<Warning>,
}

fn joined(linear: &Linear, cell: usize) -> Joined {
    [cell > 0, cell + 1 < linear.cells()]
}

impl<'a> Standard<'a> {
    pub fn new(linear: Rc<Linear<'a>>, warning: Option<Warning>) -> Result<Self> {
        let (count, cells) = (linear.basis.count(), linear.cells());
        let last = count * cells + 1;
        let mut matrix = Matrix::zeros(Pattern::staircase(last + 1, |row| match row {
            0 => 0..2,
            _ if row == last => last - 1..last + 1,
            _ => (row - 1) / count * count..((row - 1) / count + 1) * count + 2,
        }));
        for (end, row) in [0, last].into_iter().enumerate() {
            matrix.set_row(row, &linear.conditions[end * (cells - 1)][end].map(|it| SIGNS[end] * it));
        }
        for (cell, point) in (0..cells).flat_map(|cell| (0..count).map(move |point| (cell, point))) {
            matrix.set_row(1 + cell * count + point, &linear.row(cell, point, joined(&linear, cell))[..count + 2]);
        }
        Ok(Self { factors: Factors::new(matrix, Some(Solver::BandLu))?, linear, warning })
    }
}

impl FactoredJacobian for Standard<'_> {
    fn correction(&self, _: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        let (linear, values) = (&*self.linear, negated(residual));
        let (load, count) = (linear.load(&values), linear.basis.count());
        let mut right = vec![load.jumps[0][1]];
        (0..linear.cells()).for_each(|cell| right.extend(linear.right_sides(cell, joined(linear, cell), load)));
        right.push(load.jumps[linear.cells()][1]);
        let unknowns = self.factors.solve(&right)?;
        Ok(linear.nodal(load, &|cell| {
            linear.coefficients(cell, joined(linear, cell), &unknowns[cell * count..][..count + 2], Some(load))
        }))
    }

    fn condition(&self) -> f64 {
        self.factors.condition()
    }

    fn sparsity(&self, cell: usize) -> Result<SparsityPattern> {
        let (count, first) = (self.linear.basis.count(), (cell * self.linear.basis.count()) as u32);
        let columns: Vec<u32> = (first..).take(count + 2).collect();
        Ok(self.factors.sparsity(&columns[1..=count], &columns))
    }

    fn summary(&self) -> Summary {
        let warnings = self.warning.iter().cloned().collect();
        Summary { warnings, ..Summary::of(self.linear.operator.len() + 2, &self.factors) }
    }
}
