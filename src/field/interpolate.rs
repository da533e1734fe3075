//! The nodes of a space: their positions, and formulas at them.

use super::{CellBatch, CellValues, Integrand, Mapping, Space};
use crate::basis::{Element, Point, Rule};
use crate::error::Result;
use crate::formula::{Formula, Program, Var};
use std::slice::from_ref;

/// A formula for points on the boundary of cells. Where it is not a number, as sin(x)/x is at 0, it takes its limit
/// from inside the cell.
pub struct Limit {
    at: Program,
    /// Its values on the way in, each ten times as far as the last.
    near: Program,
    checked: Integrand,
}

/// The limit of values that were taken ever nearer, by Aitken's rule, which is exact for a power of the distance.
fn extrapolate([near, mid, far]: [f64; 3]) -> Option<f64> {
    let (last, before) = (near - mid, mid - far);
    if last.abs() < 0.9 * before.abs() {
        Some(near + last * (last / (before - last)))
    } else {
        (last.abs() <= 1e-3 * near.abs()).then_some(near)
    }
}

impl Limit {
    /// Compiles a formula of position and time.
    pub fn new(formula: &Formula) -> Self {
        let var = |var| formula.expr.graph().var(var);
        let near = [1e2, 1e3, 1e4].map(|reach| {
            let moved = |(at, inside)| (at, var(at) + reach * (var(inside) - var(at)));
            formula.expr.substitute(&[(Var::X, Var::InsideX), (Var::Y, Var::InsideY)].map(moved))
        });
        Self {
            at: Program::new(&[formula.expr.one_sided()]),
            near: Program::new(&near),
            checked: Integrand::one_sided(from_ref(&formula.expr), [formula]),
        }
    }

    /// The values at the present points. A pole is an error, unless `lenient` lets a value near it stand in.
    pub fn values(&self, cell_values: &mut CellValues, lenient: bool) -> Result<Vec<f64>> {
        let mut values = cell_values.run(&self.at).row(0).to_vec();
        if values.iter().all(|value| value.is_finite()) {
            return Ok(values);
        }
        let near = cell_values.run(&self.near);
        for (q, value) in values.iter_mut().enumerate().filter(|(_, value)| !value.is_finite()) {
            let way_in = [0, 1, 2].map(|row| near.row(row)[q]);
            *value = extrapolate(way_in).or(lenient.then_some(way_in[0])).unwrap_or(f64::NAN);
        }
        if !values.iter().all(|value| value.is_finite()) {
            self.checked.run(cell_values)?;
        }
        Ok(values)
    }
}

impl Space {
    /// Batches whose points are the nodes of their cells.
    pub(crate) fn node_batches(&self) -> Vec<CellBatch> {
        CellBatch::cover(self, |shape| Rule::at(Element::of(shape, self.degree()).nodes.iter().copied()))
    }

    /// The position of each node.
    pub fn positions(&self) -> Vec<Point> {
        let (mut positions, mut mapping) = (vec![[0.0; 2]; self.size()], Mapping::default());
        for batch in self.node_batches() {
            batch.place(self, &mut mapping);
            batch.nodes(self).enumerate().for_each(|(q, node)| positions[node] = mapping.point(q));
        }
        positions
    }

    /// A formula's value at each node. A node on a jump takes the mean over its cells.
    pub(crate) fn interpolate(&self, formula: &Formula, time: f64) -> Result<Vec<f64>> {
        let (limit, mut cell_values) = (Limit::new(formula), CellValues::default());
        let (mut means, mut counts) = (vec![0.0; self.size()], vec![0.0; self.size()]);
        for batch in self.node_batches() {
            cell_values.place(self, &batch, time);
            for (node, value) in batch.nodes(self).zip(limit.values(&mut cell_values, true)?) {
                counts[node] += 1.0;
                means[node] += (value - means[node]) / counts[node];
            }
        }
        Ok(means)
    }
}
