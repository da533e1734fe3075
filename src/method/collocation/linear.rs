//! The linear problem that all four methods solve: the operator at the Gauss points, and at each vertex
//!
//! ```text
//! [u] = j0        [r u + p u'] = j1
//! ```
//!
//! Beyond the domain everything counts as 0, and the ends have only the second condition.

use super::hermite::{Coefficients, Hermite};
use crate::linalg::dot;
use crate::mesh::Axis;
use std::array::from_fn;

pub struct Linear<'a> {
    pub basis: &'static Hermite,
    pub axis: &'a Axis,
    /// At each Gauss point, the coefficients of v, v' and v''.
    pub operator: Vec<[f64; 3]>,
    /// For each cell, (r, p) at its left end and at its right end.
    pub conditions: Vec<[[f64; 2]; 2]>,
    /// No value can be held on an axis, so a local problem cannot have u as its datum there. With this r/p of the
    /// condition on the axis, the two unknowns at the left end are h (r u + p u')/p and u.
    pub on_axis: Option<f64>,
}

/// A right side: a number for each Gauss point, then (j0, j1) for each vertex. Residuals are laid out alike.
#[derive(Clone, Copy)]
pub struct Load<'a> {
    pub points: &'a [f64],
    pub jumps: &'a [[f64; 2]],
}

/// Whether each end of a cell has, in place of u and u', the means of u and of r u + p u' over its two sides.
pub type Joined = [bool; 2];

/// How the left and the right end of a cell count in the jumps at their vertices.
pub const SIGNS: [f64; 2] = [1.0, -1.0];

impl Linear<'_> {
    pub fn cells(&self) -> usize {
        self.axis.cells()
    }

    /// The same problem, with the unknowns of an axis at its left end unless that prescribes the value.
    pub fn about_axis(mut self) -> Self {
        let [r, p] = self.conditions[0][0];
        if p != 0.0 {
            (self.on_axis, self.conditions[0][0]) = (Some(r / p), [p / self.axis.width(0), 0.0]);
        }
        self
    }

    pub fn load<'a>(&self, values: &'a [f64]) -> Load<'a> {
        let (points, jumps) = values.split_at(self.operator.len());
        Load { points, jumps: jumps.as_chunks().0 }
    }

    /// The equation at one Gauss point of a cell.
    pub fn row(&self, cell: usize, point: usize, joined: Joined) -> Coefficients {
        let mut row = self.basis.row(point, self.axis.width(cell), self.operator[cell * self.basis.count() + point]);
        for end in (0..2).filter(|&end| joined[end]) {
            let ([r, p], value) = (self.conditions[cell][end], self.basis.end(end));
            row[value + 1] /= p;
            row[value] -= r * row[value + 1];
        }
        if let Some(ratio) = self.on_axis.filter(|_| cell == 0) {
            (row[0], row[1]) = (row[1] / self.axis.width(0), row[0] - ratio * row[1]);
        }
        row
    }

    /// The right sides of a cell's rows, with the jumps at its joined ends moved over.
    pub fn right_sides(&self, cell: usize, joined: Joined, load: Load) -> impl Iterator<Item = f64> {
        let count = self.basis.count();
        let offset = self.coefficients(cell, joined, &Coefficients::default()[..count + 2], Some(load));
        let jumps = offset.iter().any(|&entry| entry != 0.0);
        let moved = move |point: usize| if jumps { dot(&self.row(cell, point, [false; 2]), &offset) } else { 0.0 };
        (0..count).map(move |point| load.points[cell * count + point] - moved(point))
    }

    /// A cell's coefficients, from its unknowns.
    pub fn coefficients(&self, cell: usize, joined: Joined, unknowns: &[f64], load: Option<Load>) -> Coefficients {
        let mut coefficients = Coefficients::default();
        coefficients[..unknowns.len()].copy_from_slice(unknowns);
        for end in (0..2).filter(|&end| joined[end]) {
            let ([r, p], value) = (self.conditions[cell][end], self.basis.end(end));
            let [j0, j1] = load.map_or([0.0; 2], |load| load.jumps[cell + end].map(|jump| SIGNS[end] * jump / 2.0));
            coefficients[value] += j0;
            coefficients[value + 1] = (coefficients[value + 1] + j1 - r * coefficients[value]) / p;
        }
        if let Some(ratio) = self.on_axis.filter(|_| cell == 0) {
            (coefficients[0], coefficients[1]) = (unknowns[1], unknowns[0] / self.axis.width(0) - ratio * unknowns[1]);
        }
        coefficients
    }

    /// The nodal values of a solution, from the coefficients of each cell.
    pub fn nodal(&self, load: Load, coefficients: &dyn Fn(usize) -> Coefficients) -> Vec<f64> {
        let (cells, nodes) = (self.cells(), self.basis.count() + 2);
        let mut values = Vec::with_capacity(cells * nodes);
        (0..cells).for_each(|cell| values.extend(self.basis.nodal(self.axis.width(cell), coefficients(cell))));
        // A prescribed value is kept clear of the rounding of the solve.
        for (cell, end) in [(0, 0), (cells - 1, 1)] {
            let [r, p] = self.conditions[cell][end];
            if p == 0.0 && (end == 1 || self.on_axis.is_none()) {
                values[cell * nodes + end] = SIGNS[end] * load.jumps[cell + end][1] / r;
            }
        }
        values
    }

    /// The load under which these nodal values are the solution.
    pub fn apply(&self, u: &[f64]) -> Vec<f64> {
        let (count, mut points) = (self.basis.count(), Vec::new());
        let mut jumps = vec![[0.0; 2]; self.cells() + 1];
        for (cell, values) in u.chunks(count + 2).enumerate() {
            let width = self.axis.width(cell);
            let own: Coefficients =
                from_fn(|i| if i < count + 2 { self.basis.coefficient(i, width, values) } else { 0.0 });
            points.extend((0..count).map(|point| dot(&self.row(cell, point, [false; 2]), &own)));
            for (end, condition) in self.conditions[cell].iter().enumerate() {
                jumps[cell + end][0] += SIGNS[end] * values[end];
                jumps[cell + end][1] += SIGNS[end] * dot(condition, &own[self.basis.end(end)..][..2]);
            }
        }
        lay_out(points, jumps)
    }
}

/// A load or a residual, from its parts.
pub fn lay_out(mut points: Vec<f64>, mut jumps: Vec<[f64; 2]>) -> Vec<f64> {
    let last = jumps.len() - 1;
    (jumps[0][0], jumps[last][0]) = (0.0, 0.0);
    points.extend(jumps.as_flattened());
    points
}

pub fn negated(residual: &[f64]) -> Vec<f64> {
    residual.iter().map(|entry| -entry).collect()
}
