//! A node's shape function, and a cell's matrix with its terms on sides.

use super::Fem;
use crate::error::Result;
use crate::mesh::Location;
use crate::method::inspection::{CellMatrix, Inspection, Role, at_node, nearest_node};
use crate::method::{Method, State};

impl Fem<'_> {
    pub(super) fn inspection_at(&self, state: &State, place: Location) -> Result<Inspection> {
        let (space, nodes) = (self.space(), self.space().own_element(place.cell).nodes.clone());
        let free: Vec<usize> = (0..nodes.len()).filter(|&node| !self.dofs.is_dependent(0, place.cell, node)).collect();
        let node = free[nearest_node(&space.mesh, place, &free.iter().map(|&node| nodes[node]).collect::<Vec<_>>())];
        let shared = self.dofs.constraints[0].dofs(place.cell)[node] as usize;
        let values = self.dofs.function_of(shared);

        let mut entries = Vec::new();
        self.cell_matrices(state, &mut |cell, matrix| entries.extend(matrix.iter().filter(|_| cell == place.cell)))?;
        let columns: Vec<String> = (0..nodes.len()).map(|node| at_node("u", node)).collect();
        Ok(Inspection {
            nodes,
            node,
            prescribed: self.dofs.constraints[0].constrained[shared],
            functions: vec![(Role::Basis, "u".to_owned(), values)],
            matrix: CellMatrix { rows: columns.clone(), columns, entries },
        })
    }
}
