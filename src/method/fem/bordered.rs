//! Solves a system that a constant pressure or a rigid motion makes singular.
//!
//! Each such mode z borders the matrix with ∫ z·u = 0, whose multiplier spreads over the domain what the data leave out
//! of balance. A dense border would fill the factors, so one diagonal entry is raised for each mode instead, and the
//! formula of Woodbury (1950) undoes that.

use super::Fem;
use super::system::{Assembly, System};
use crate::basis::distance;
use crate::error::{Error, ErrorCode, Result};
use crate::field::{CellValues, ranges};
use crate::formula::Program;
use crate::linalg::{Factors, Solver, SparsityPattern, axpy, dot};
use crate::method::{FactoredJacobian, Summary};
use nalgebra::{DMatrix, DVector, Dyn, LU};

/// The modes on one mesh.
pub struct Modes {
    /// For each, the integral of z against the function of each dof, and against that of each node.
    loads: Vec<Vec<f64>>,
    weights: Vec<Vec<f64>>,
    /// Dofs at vertices, each with the value of every mode there times the size of a cell that it belongs to.
    vertices: Vec<(usize, Vec<f64>)>,
}

impl Modes {
    pub fn new(fem: &Fem) -> Self {
        let (modes, dofs, mut cell_values) = (&fem.form.modes, &fem.dofs, CellValues::default());
        let (mut loads, mut weights) =
            (vec![vec![0.0; dofs.size()]; modes.len()], vec![vec![0.0; dofs.size()]; modes.len()]);
        let mut vertices = Vec::new();
        for (unknown, (space, range)) in dofs.spaces.iter().zip(ranges(&dofs.spaces)).enumerate() {
            let part = |mode: &crate::method::Mode| mode.iter().find(|it| it.0 == unknown).map(|it| it.1.clone());
            if modes.iter().all(|mode| part(mode).is_none()) {
                continue;
            }
            let parts: Vec<_> =
                modes.iter().map(|mode| part(mode).unwrap_or(fem.form.problem.graph.constant(0.0))).collect();
            let program = Program::new(&parts);
            for batch in fem.interior.batches.iter().map(|batches| &batches[unknown]) {
                cell_values.place(space, batch, 0.0);
                cell_values.run(&program);
                for mode in 0..modes.len() {
                    let density: Vec<f64> = cell_values
                        .outputs
                        .row(mode)
                        .iter()
                        .zip(&cell_values.mapping.weight)
                        .map(|(z, weight)| z * weight)
                        .collect();
                    let [own, all] = [batch.own(), batch].map(|batch| {
                        let tested = |(_, span): (usize, std::ops::Range<usize>)| {
                            let density = &density[span];
                            batch.basis.parts()[0].chunks(density.len()).map(move |function| dot(function, density))
                        };
                        batch.spans().flat_map(tested).collect::<Vec<f64>>()
                    });
                    dofs.scatter(unknown, batch, &own, &mut loads[mode]);
                    batch.nodes(space).zip(all).for_each(|(node, part)| weights[mode][range.start + node] += part);
                }
                for (cell, span) in batch.spans() {
                    let size = distance(space.mesh.centre(cell), space.mesh.corners(cell).next().unwrap_or_default());
                    let values: Vec<f64> =
                        (0..modes.len()).map(|mode| size * cell_values.outputs.row(mode)[span.start]).collect();
                    let corners = &space.nodes(cell)[..space.mesh.cells[cell].vertices().len()];
                    vertices.extend(corners.iter().map(|&node| (range.start + node as usize, values.clone())));
                }
            }
        }
        loads.iter_mut().for_each(|load| dofs.reduce(load));
        Self { loads, weights, vertices }
    }

    /// A dof for each mode, by Gaussian elimination with partial pivoting. Those of large cells keep the matrix well
    /// conditioned.
    fn pins(&self, assembly: &Assembly) -> Vec<usize> {
        let mut rows: Vec<_> = self.vertices.iter().filter(|it| assembly.has(it.0)).cloned().collect();
        let pin = |mode: usize| {
            let (dof, pivot) = rows.iter().max_by(|a, b| a.1[mode].abs().total_cmp(&b.1[mode].abs()))?.clone();
            rows.retain(|row| row.0 != dof);
            for (_, row) in &mut rows {
                let factor = -row[mode] / pivot[mode];
                axpy(row, factor, &pivot);
            }
            Some(dof)
        };
        (0..self.loads.len()).filter_map(pin).collect()
    }
}

pub struct Bordered<'a> {
    pinned: System<'a, Factors>,
    weights: &'a [Vec<f64>],
    pins: Vec<usize>,
    /// The responses to the load of each mode, and then to that of each pin.
    responses: Vec<Vec<f64>>,
    /// What each equation of the border is divided by, and the factors of those equations.
    scales: Vec<f64>,
    border: LU<f64, Dyn, Dyn>,
}

impl<'a> Bordered<'a> {
    pub fn new(modes: &'a Modes, mut assembly: Assembly<'a>, solver: Option<Solver>) -> Result<Self> {
        let (pins, mut loads) = (modes.pins(&assembly), modes.loads.clone());
        for &dof in &pins {
            let added = assembly.pin(dof);
            loads.push((0..modes.loads[0].len()).map(|other| if other == dof { -added } else { 0.0 }).collect());
        }
        let (pinned, count) = (assembly.factor(solver)?, modes.loads.len());
        let responses: Vec<Vec<f64>> = loads.iter().map(|load| pinned.correction(&[], load)).collect::<Result<_>>()?;
        let scales: Vec<f64> = modes.weights.iter().map(|weights| weights.iter().map(|it| it.abs()).sum()).collect();
        let entry = |row: usize, column: usize| match row.checked_sub(count) {
            None => dot(&modes.weights[row], &responses[column]) / scales[row],
            Some(pin) => responses[column][pins[pin]] - f64::from(row == column),
        };
        let border = DMatrix::from_fn(loads.len(), loads.len(), entry).lu();
        Ok(Self { pinned, weights: &modes.weights, pins, responses, scales, border })
    }
}

impl FactoredJacobian for Bordered<'_> {
    fn correction(&self, u: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        let mut update = self.pinned.correction(u, residual)?;
        let means = self.weights.iter().zip(&self.scales).map(|(it, scale)| (dot(it, u) + dot(it, &update)) / scale);
        let mut factors = -DVector::from_vec(means.chain(self.pins.iter().map(|&dof| update[dof])).collect());
        if !self.border.solve_mut(&mut factors) {
            let message = text!("The iteration reached a u at which its linear problem is singular.");
            return Err(Error::new(ErrorCode::NoSolution, message));
        }
        factors.iter().zip(&self.responses).for_each(|(&factor, response)| axpy(&mut update, factor, response));
        Ok(update)
    }

    fn condition(&self) -> f64 {
        self.pinned.condition()
    }

    fn summary(&self) -> Summary {
        self.pinned.summary()
    }

    fn sparsity(&self, cell: usize) -> Result<SparsityPattern> {
        self.pinned.sparsity(cell)
    }
}
