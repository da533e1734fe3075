//! The part of a field that lies in a box.

use super::{Field, Space};
use crate::mesh::{Axis, Grid, Mesh};
use std::sync::Arc;

/// The cells whose middles lie within a range along each axis.
pub fn cells_within(mesh: &Mesh, ranges: &[[f64; 2]]) -> Vec<usize> {
    let is_inside = |&cell: &usize| ranges.iter().zip(mesh.centre(cell)).all(|(&[from, to], at)| from < at && at < to);
    (0..mesh.cells.len()).filter(is_inside).collect()
}

impl Field {
    /// The same in the cells of a box, whose sides the mesh must follow.
    pub(crate) fn within(&self, ranges: &[[f64; 2]]) -> Self {
        let (mesh, cells) = (self.mesh(), cells_within(self.mesh(), ranges));
        if cells.is_empty() || cells.len() == mesh.cells.len() {
            return self.clone();
        }
        let is_straight =
            |grid: &&Grid| grid.axes.iter().all(|axis| (0..axis.cells()).all(|cell| axis.degree(cell) == 1));
        let part = mesh.part(&cells);
        let [low, high] = part.bounds();
        let cut = |(index, axis): (usize, &Axis)| {
            Axis::straight(axis.vertices.iter().copied().filter(|at| (low[index]..=high[index]).contains(at)).collect())
        };
        let grid = mesh
            .grid
            .as_ref()
            .filter(is_straight)
            .map(|grid| Grid { axes: grid.axes.iter().enumerate().map(cut).collect(), ..*grid });
        let space = Space::broken(Arc::new(grid.map_or(part, |grid| grid.mesh(mesh.symmetry))), self.space.degree());
        let values = self.transfer(&space).expect("the dimension is the same");
        Self {
            coefficients: values.into_iter().map(|u| self.output.invert(u)).collect(),
            space: Arc::new(space),
            output: self.output,
        }
    }
}
