//! The four bicubics of a vertex, and the equations at a cell's four Gauss points.

use super::Bicubic;
use crate::basis::{Rule, Shape};
use crate::error::Result;
use crate::mesh::Location;
use crate::method::State;
use crate::method::inspection::{CellMatrix, Inspection, Role, gauss_names, nearest_node};

impl Bicubic<'_> {
    /// The equations at a cell's Gauss points.
    pub(super) fn equations_of(&self, cell: usize) -> Vec<u32> {
        Rule::gauss(Shape::Quad, 2).points.iter().map(|&point| self.lattice.equation(cell, point) as u32).collect()
    }

    pub(super) fn inspection_at(&self, state: &State, place: Location) -> Result<Inspection> {
        let (nodes, unknowns) = self.tensor_basis.unknowns(16);
        let node = nearest_node(&self.space.mesh, place, &nodes);
        let own = self.dofs.of_cell(place.cell).zip(&unknowns).filter(|(_, unknown)| unknown.node == node);
        let functions = own.map(|(slot, unknown)| {
            let mut unit = vec![0.0; self.dofs.size];
            unit[self.dofs.unknowns[slot] as usize] = 1.0;
            (Role::Basis, unknown.name.clone(), self.values(&unit))
        });
        let rows = self.rows(state)?;
        let entries = self.equations_of(place.cell).into_iter().flat_map(|row| rows[row as usize].entries).collect();
        let matrix =
            CellMatrix { rows: gauss_names(4), columns: unknowns.iter().map(ToString::to_string).collect(), entries };
        Ok(Inspection { functions: functions.collect(), nodes, node, prescribed: false, matrix })
    }
}
