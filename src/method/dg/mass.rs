//! The mass matrix of each cell, which is all that an explicit step has to solve with.

use crate::basis::Rule;
use crate::field::{CellBatch, Mapping, Space};
use crate::linalg::dot;
use crate::mesh::Symmetry;
use nalgebra::DMatrix;

/// For a cell of volume 1: the inverse of its matrix, and the mean of each of its functions.
struct Unit {
    inverse: Vec<f64>,
    means: Vec<f64>,
}

pub struct Mass {
    units: Vec<Unit>,
    /// For each cell, its unit and its first node. Straight cells of one shape share a unit.
    cells: Vec<(usize, usize)>,
    pub volumes: Vec<f64>,
}

impl Mass {
    pub fn new(space: &Space) -> Self {
        let (mesh, mut mapping, mut shared) = (&space.mesh, Mapping::default(), [None; 5]);
        let mut mass =
            Self { units: Vec::new(), cells: vec![(0, 0); mesh.cells.len()], volumes: vec![0.0; mesh.cells.len()] };
        for batch in CellBatch::cover(space, |shape| Rule::gauss(shape, space.degree() + 2)) {
            batch.place(space, &mut mapping);
            let functions: Vec<&[f64]> = batch.basis.parts()[0].chunks(batch.basis.points).collect();
            for (cell, span) in batch.spans() {
                let (weights, corners) = (&mapping.weight[span], mesh.cells[cell].vertices().len());
                let (volume, is_plain) =
                    (weights.iter().sum::<f64>(), mesh.edges(cell).is_some() && mesh.symmetry == Symmetry::Plane);
                let unit = shared[corners].filter(|_| is_plain).unwrap_or_else(|| {
                    let entry = |i: usize, j: usize| {
                        (0..weights.len()).map(|q| weights[q] * functions[i][q] * functions[j][q]).sum::<f64>() / volume
                    };
                    let matrix = DMatrix::from_fn(functions.len(), functions.len(), entry);
                    let means = functions.iter().map(|function| dot(function, weights) / volume).collect();
                    mass.units.push(Unit {
                        inverse: matrix.clone().lu().try_inverse().unwrap_or(matrix * f64::NAN).data.into(),
                        means,
                    });
                    mass.units.len() - 1
                });
                shared[corners] = shared[corners].or(is_plain.then_some(unit));
                (mass.cells[cell], mass.volumes[cell]) = ((unit, space.nodes(cell)[0] as usize), volume);
            }
        }
        mass
    }

    /// Where a cell's nodes lie among those of one unknown.
    pub fn nodes(&self, cell: usize) -> std::ops::Range<usize> {
        let (unit, first) = self.cells[cell];
        first..first + self.units[unit].means.len()
    }

    /// The mean over a cell of the function with these values at its own nodes.
    pub fn mean(&self, cell: usize, values: &[f64]) -> f64 {
        dot(&self.units[self.cells[cell].0].means, values)
    }

    /// Replaces the loads of one unknown by the nodal values of minus the function that has them.
    pub fn solve(&self, loads: &mut [f64]) {
        let mut own = Vec::new();
        for (cell, (&(unit, _), volume)) in self.cells.iter().zip(&self.volumes).enumerate() {
            let (loads, factor) = (&mut loads[self.nodes(cell)], -1.0 / volume);
            own.clear();
            own.extend_from_slice(loads);
            let rows = self.units[unit].inverse.chunks_exact(own.len());
            loads
                .iter_mut()
                .zip(rows)
                .for_each(|(out, row)| *out = factor * row.iter().zip(&own).map(|(a, b)| a * b).sum::<f64>());
        }
    }
}
