//! Expressions in u and its derivatives up to the second, and their linearisations, at points of a grid's cells.

use super::State;
use super::tensor::{DERIVATIVES, Jets, TensorBasis, widths};
use crate::basis::Rule;
use crate::error::Result;
use crate::field::{CellBatch, CellValues, Integrand, Space};
use crate::formula::{Expr, Formula, Var};
use nalgebra::DMatrix;
use std::{ops::Range, rc::Rc, sync::Arc};

pub struct Pointwise {
    space: Arc<Space>,
    batches: Vec<CellBatch>,
    residuals: Integrand,
    operators: Integrand,
    count: usize,
}

/// The points of one cell, on which formulas have just been run.
pub struct Visit<'a> {
    pub cell: usize,
    pub rule: &'a Rule,
    pub widths: [f64; 2],
    cell_values: &'a CellValues,
    span: Range<usize>,
}

impl Visit<'_> {
    /// The values of one of the expressions.
    pub fn values(&self, index: usize) -> &[f64] {
        &self.cell_values.outputs.row(index)[self.span.clone()]
    }

    /// The weights of an integral over the cell.
    pub fn weights(&self) -> &[f64] {
        &self.cell_values.mapping.weight[self.span.clone()]
    }

    fn apply(&self, operator: usize, jets: &Jets) -> DMatrix<f64> {
        let mut rows = DMatrix::zeros(jets[0].nrows(), jets[0].ncols());
        for (part, [i, j]) in DERIVATIVES.into_iter().enumerate() {
            let scale = self.widths[0].powi(-(i as i32)) * self.widths[1].powi(-(j as i32));
            let coefficients = self.values(DERIVATIVES.len() * operator + part).iter().cycle();
            for ((entry, jet), coefficient) in
                rows.as_mut_slice().iter_mut().zip(jets[part].as_slice()).zip(coefficients)
            {
                *entry += scale * coefficient * jet;
            }
        }
        rows
    }
}

impl Pointwise {
    /// An operator is given by its coefficients of the [`DERIVATIVES`]. Away from facets the expressions may use
    /// the cell's `Width` and `Height`, and its centre as `InsideX` and `InsideY`.
    pub fn new(
        space: &Arc<Space>,
        batches: Vec<CellBatch>,
        residuals: &[Expr],
        operators: &[[Expr; 6]],
        suspects: &[&Formula],
    ) -> Self {
        let on_facets = batches.iter().any(|batch| batch.rule.touches_facets);
        let compile = |outputs: &[Expr]| {
            let suspects = suspects.iter().copied();
            if on_facets { Integrand::one_sided(outputs, suspects) } else { Integrand::new(outputs, suspects) }
        };
        let (count, residuals, operators) = (operators.len(), compile(residuals), compile(operators.as_flattened()));
        Self { space: space.clone(), batches, residuals, operators, count }
    }

    fn sweep(&self, integrand: &Integrand, state: &State, visit: &mut dyn FnMut(&Rc<Rule>, Visit)) -> Result<()> {
        let (mut cell_values, mesh) = (CellValues::default(), &self.space.mesh);
        for batch in &self.batches {
            state.sample(&self.space, batch, &mut cell_values);
            cell_values.load_second_derivatives(batch);
            for (cell, span) in batch.spans().filter(|_| !batch.rule.touches_facets) {
                let values = widths(mesh, cell).into_iter().chain(mesh.centre(cell));
                for (var, value) in [Var::Width, Var::Height, Var::InsideX, Var::InsideY].into_iter().zip(values) {
                    cell_values.variables.column_mut(var)[span.clone()].fill(value);
                }
            }
            integrand.run(&mut cell_values)?;
            for (cell, span) in batch.spans() {
                visit(
                    &batch.rule,
                    Visit { cell, rule: &batch.rule, widths: widths(mesh, cell), cell_values: &cell_values, span },
                );
            }
        }
        Ok(())
    }

    /// Visits each cell, with the residuals as its values.
    pub fn residuals(&self, state: &State, visit: &mut dyn FnMut(Visit)) -> Result<()> {
        self.sweep(&self.residuals, state, &mut |_, at| visit(at))
    }

    /// Visits each cell with a matrix for each operator: what it makes of each function, with a row for each point.
    pub fn operators(
        &self,
        tensor_basis: &TensorBasis,
        state: &State,
        visit: &mut dyn FnMut(Visit, Vec<DMatrix<f64>>),
    ) -> Result<()> {
        let mut table: Option<(Rc<Rule>, Jets)> = None;
        self.sweep(&self.operators, state, &mut |rule, at| {
            table.take_if(|(known, _)| !Rc::ptr_eq(known, rule));
            let (_, jets) = table.get_or_insert_with(|| (rule.clone(), tensor_basis.jets(&rule.points)));
            let rows = (0..self.count).map(|operator| at.apply(operator, jets)).collect();
            visit(at, rows);
        })
    }
}
