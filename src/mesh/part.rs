//! Some cells of a mesh, as a mesh of their own.

use super::{Cell, Facet, Mesh};
use std::collections::BTreeSet;

impl Mesh {
    /// These cells and those that share a vertex with one, ascending.
    pub fn around(&self, cells: &[usize]) -> Vec<usize> {
        let vertices: BTreeSet<&u32> = cells.iter().flat_map(|&cell| self.cells[cell].vertices()).collect();
        let touches = |cell: &usize| self.cells[*cell].vertices().iter().any(|vertex| vertices.contains(vertex));
        (0..self.cells.len()).filter(touches).collect()
    }

    /// The mesh of some cells, which must be in ascending order. Its boundary is what they have of this one's.
    pub fn part(&self, cells: &[usize]) -> Self {
        let used: BTreeSet<u32> = cells.iter().flat_map(|&cell| self.cells[cell].vertices()).copied().collect();
        let used: Vec<u32> = used.into_iter().collect();
        let mut part = Self { symmetry: self.symmetry, curved_degree: self.curved_degree, ..Self::default() };
        part.vertices = used.iter().map(|&vertex| self.vertices[vertex as usize]).collect();
        for &index in cells {
            let cell = &self.cells[index];
            let vertices = cell.vertices.map(|vertex| used.partition_point(|&other| other < vertex) as u32);
            let curved = cell.curved.map(|_| part.curved_nodes.len() as u32);
            part.curved_nodes.extend(self.geometry_nodes(index).filter(|_| curved.is_some()));
            part.cells.push(Cell { vertices, curved, ..*cell });
        }
        let kept = |&(facet, side): &(Facet, usize)| {
            Some((Facet { cell: cells.binary_search(&facet.cell).ok()?, ..facet }, side))
        };
        part.boundary = self.boundary.iter().filter_map(kept).collect();
        part
    }
}
