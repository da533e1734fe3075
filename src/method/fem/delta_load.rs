//! The load of a delta: its strength times the value of each shape function there.

use crate::error::Result;
use crate::field::{CellBatch, CellValues, Integrand};
use crate::formula::Expr;
use crate::linalg::dot;
use crate::method::{deltas, dofs::DofMap};
use crate::problem::{Delta, Problem};

pub struct DeltaLoad {
    batches: Vec<CellBatch>,
    strength: Integrand,
    unknown: usize,
}

impl DeltaLoad {
    /// That of a delta times a `factor`, in its unknown's equation.
    pub fn new(problem: &Problem, delta: &Delta, factor: &Expr, dofs: &DofMap) -> Self {
        let strength = Integrand::one_sided(&[factor * &delta.strength.expr], [&delta.strength]);
        Self {
            batches: deltas::batches(problem, delta.support, &dofs.spaces[delta.unknown]),
            strength,
            unknown: delta.unknown,
        }
    }

    /// Takes it, with a weight, from a residual.
    pub fn subtract(&self, dofs: &DofMap, time: f64, weight: f64, residual: &mut [f64]) -> Result<()> {
        let (space, mut cell_values) = (&dofs.spaces[self.unknown], CellValues::default());
        for batch in &self.batches {
            cell_values.place(space, batch, time);
            self.strength.run(&mut cell_values)?;
            let mut loads = Vec::new();
            for (_, span) in batch.spans() {
                let part = |q: usize| cell_values.outputs.row(0)[q] * deltas::weight(space, batch, &cell_values, q);
                let parts: Vec<f64> = span.map(part).collect();
                let functions = batch.own().basis.parts()[0].chunks(parts.len());
                loads.extend(functions.map(|function| -weight * dot(function, &parts)));
            }
            dofs.scatter(self.unknown, batch, &loads, residual);
        }
        Ok(())
    }
}
