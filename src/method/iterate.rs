//! Between a method's iterates, which hold the computed variables of all unknowns, and fields and formulas.

use super::Form;
use crate::error::Result;
use crate::field::{Field, Space, ranges};
use crate::formula::{Batch, Formula, Program, Values, Var};
use crate::problem::Unknown;
use std::sync::Arc;

impl Form<'_> {
    /// The field of each unknown.
    pub fn fields(&self, spaces: &[Arc<Space>], mut u: Vec<f64>) -> Vec<Field> {
        let mut fields = Vec::new();
        for (space, row) in spaces.iter().zip(&self.rows) {
            let rest = u.split_off(space.size());
            fields.push(Field { space: space.clone(), coefficients: u, output: row.output });
            u = rest;
        }
        fields
    }

    /// The nodal values of the unknowns themselves.
    pub fn outputs(&self, spaces: &[Arc<Space>], mut u: Vec<f64>) -> Vec<f64> {
        ranges(spaces).zip(&self.rows).for_each(|(range, row)| row.output.apply_all(&mut u[range]));
        u
    }

    /// The iterate in which the unknowns have these nodal values.
    pub fn iterate(&self, spaces: &[Arc<Space>], mut values: Vec<f64>) -> Vec<f64> {
        for (range, row) in ranges(spaces).zip(&self.rows).filter(|(_, row)| !row.output.is_identity()) {
            values[range].iter_mut().for_each(|value| *value = row.output.invert(*value));
        }
        values
    }

    /// The iterate that interpolates a solution on another mesh, if that has the same unknowns and dimension.
    pub fn transfer(&self, spaces: &[Arc<Space>], fields: &[Field]) -> Option<Vec<f64>> {
        let mut values = Vec::new();
        for (unknown, space) in spaces.iter().enumerate() {
            values.extend(fields.get(unknown)?.transfer(space)?);
        }
        Some(self.iterate(spaces, values))
    }

    /// A formula's own value at each node, even on a jump, or else its limit. Periodic twins have that of the first.
    fn at_nodes(&self, space: &Space, formula: &Formula) -> Result<Vec<f64>> {
        let (domain, time) = (&self.problem.domain, self.problem.start());
        let (mut points, mut own) = (Batch::default(), Values::default());
        points.resize(space.size());
        points.fill(Var::T, time);
        for (axis, [from, to]) in domain.ranges.iter().copied().enumerate() {
            let place = |at: f64| if at == to && domain.is_periodic(2 * axis) { from } else { at };
            let column = points.column_mut(Var::POSITION[axis]).iter_mut();
            column.zip(&space.mesh.vertices).for_each(|(at, vertex)| *at = place(vertex[axis]));
        }
        Program::new(std::slice::from_ref(&formula.expr)).run(&points, &mut own);
        let limits = space.interpolate(formula, time)?.into_iter().zip(own.row(0));
        Ok(limits.map(|(limit, &own)| if own.is_finite() { own } else { limit }).collect())
    }

    /// The iterate that interpolates one formula of each unknown, and is 0 for an unknown that has none.
    pub fn interpolate(&self, spaces: &[Arc<Space>], which: fn(&Unknown) -> &Option<Formula>) -> Result<Vec<f64>> {
        let mut values = Vec::new();
        for (space, unknown) in spaces.iter().zip(&self.problem.unknowns) {
            match which(unknown) {
                Some(formula) if self.is_nodal => values.extend(self.at_nodes(space, formula)?),
                Some(formula) => values.extend(space.interpolate(formula, self.problem.start())?),
                None => values.resize(values.len() + space.size(), 0.0),
            }
        }
        Ok(self.iterate(spaces, values))
    }
}
