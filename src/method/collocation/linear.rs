//! The linear problem that all four methods solve: the operator at the Gauss points, and at each vertex
//!
//! ```text
//! [u] = j0        [r u + p u'] = j1
//! ```
//!
//! Beyond the domain everything counts as 0, and the ends have only the second condition.
//!
//! At a contact of resistance R, each side has in place of u its value in the middle of the contact, u ± R/2 (r u + p u').
//! The conditions then read as above, so every method takes them as it takes any others.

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
    /// For each cell, those of its ends that lie on a contact. It is empty if there is none.
    pub contacts: Vec<[Option<Contact>; 2]>,
}

/// One side of a contact.
#[derive(Clone, Copy)]
pub struct Contact {
    /// The factors of the middle value and of u' in u.
    factors: [f64; 2],
    /// The unit of the mean flux, which is small under a large resistance, so that it does not outweigh its rows.
    unit: f64,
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

/// The least factor of u in the middle value of a contact. Its reciprocal magnifies rounding.
const LEAST_SHARE: f64 = 1e-3;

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

    /// The same problem with contacts, each a vertex and half of its resistance.
    pub fn with_contacts(mut self, contacts: &[(usize, f64)]) -> Self {
        for &(vertex, half) in contacts {
            let conductance = |end: usize| self.conditions[vertex - end][end][1].abs() / self.axis.width(vertex - end);
            let unit = 1.0 / (1.0 + half.abs() * conductance(0).max(conductance(1)));
            self.contacts.resize(self.axis.cells(), [None; 2]);
            for (end, half) in SIGNS.map(|sign| sign * half).into_iter().enumerate() {
                let [r, p] = self.conditions[vertex - end][end];
                // Under an a that depends on u, an iterate may leave u out of the middle value. A slightly inexact
                // Jacobian keeps it in.
                let r = if (1.0 - half * r).abs() < LEAST_SHARE { (1.0 - LEAST_SHARE) / half } else { r };
                let gain = 1.0 / (1.0 - half * r);
                self.conditions[vertex - end][end] = [gain * r, gain * p];
                self.contacts[vertex - end][end] = Some(Contact { factors: [gain, gain * half * p], unit });
            }
        }
        self
    }

    /// The unit of the mean flux at a joined end.
    fn unit(&self, cell: usize, end: usize) -> f64 {
        self.contacts.get(cell).and_then(|ends| ends[end]).map_or(1.0, |contact| contact.unit)
    }

    /// The ends of a cell that lie on a contact, each with its factors.
    pub fn contacts_of(&self, cell: usize) -> impl Iterator<Item = (usize, [f64; 2])> {
        self.contacts.get(cell).into_iter().flat_map(|ends| (0..2).filter_map(|end| Some((end, ends[end]?.factors))))
    }

    pub fn load<'a>(&self, values: &'a [f64]) -> Load<'a> {
        let (points, jumps) = values.split_at(self.operator.len());
        Load { points, jumps: jumps.as_chunks().0 }
    }

    /// The equation at one Gauss point of a cell.
    pub fn row(&self, cell: usize, point: usize, joined: Joined) -> Coefficients {
        let mut row = self.basis.row(point, self.axis.width(cell), self.operator[cell * self.basis.count() + point]);
        for (end, [by_middle, by_slope]) in self.contacts_of(cell) {
            let value = self.basis.end(end);
            row[value + 1] += by_slope * row[value];
            row[value] *= by_middle;
        }
        for end in (0..2).filter(|&end| joined[end]) {
            let ([r, p], value) = (self.conditions[cell][end], self.basis.end(end));
            row[value + 1] /= p;
            row[value] -= r * row[value + 1];
            row[value + 1] *= self.unit(cell, end);
        }
        if let Some(ratio) = self.on_axis.filter(|_| cell == 0) {
            (row[0], row[1]) = (row[1] / self.axis.width(0), row[0] - ratio * row[1]);
        }
        row
    }

    /// The right sides of a cell's rows, with the jumps at its joined ends moved over.
    pub fn right_sides(&self, cell: usize, joined: Joined, load: Load) -> impl Iterator<Item = f64> {
        let count = self.basis.count();
        let offset = self.unjoined(cell, joined, &Coefficients::default()[..count + 2], Some(load));
        let jumps = offset.iter().any(|&entry| entry != 0.0);
        let moved = move |point: usize| if jumps { dot(&self.row(cell, point, [false; 2]), &offset) } else { 0.0 };
        (0..count).map(move |point| load.points[cell * count + point] - moved(point))
    }

    /// A cell's coefficients, from its unknowns.
    pub fn coefficients(&self, cell: usize, joined: Joined, unknowns: &[f64], load: Option<Load>) -> Coefficients {
        let mut coefficients = self.unjoined(cell, joined, unknowns, load);
        for (end, factors) in self.contacts_of(cell) {
            let value = self.basis.end(end);
            coefficients[value] = dot(&factors, &coefficients[value..][..2]);
        }
        coefficients
    }

    /// The same, but with the middle value at a contact.
    fn unjoined(&self, cell: usize, joined: Joined, unknowns: &[f64], load: Option<Load>) -> Coefficients {
        let mut coefficients = Coefficients::default();
        coefficients[..unknowns.len()].copy_from_slice(unknowns);
        for end in (0..2).filter(|&end| joined[end]) {
            let ([r, p], value) = (self.conditions[cell][end], self.basis.end(end));
            let [j0, j1] = load.map_or([0.0; 2], |load| load.jumps[cell + end].map(|jump| SIGNS[end] * jump / 2.0));
            coefficients[value] += j0;
            coefficients[value + 1] *= self.unit(cell, end);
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
            let mut own: Coefficients =
                from_fn(|i| if i < count + 2 { self.basis.coefficient(i, width, values) } else { 0.0 });
            for (end, [by_middle, by_slope]) in self.contacts_of(cell) {
                let value = self.basis.end(end);
                own[value] = (own[value] - by_slope * own[value + 1]) / by_middle;
            }
            points.extend((0..count).map(|point| dot(&self.row(cell, point, [false; 2]), &own)));
            for (end, condition) in self.conditions[cell].iter().enumerate() {
                jumps[cell + end][0] += SIGNS[end] * own[self.basis.end(end)];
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
