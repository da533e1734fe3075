//! The nodes of Lagrange elements over a mesh.

use crate::basis::{Element, Shape};
use crate::mesh::Mesh;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Polynomials of one degree on each cell, with a number for each of their nodes.
#[derive(Debug, Serialize, Deserialize)]
pub struct Space {
    pub(crate) mesh: Arc<Mesh>,
    degree: usize,
    len: usize,
    /// Where each cell's nodes start in `nodes`.
    starts: Vec<u32>,
    nodes: Vec<u32>,
    /// The lines, each an axis and a coordinate, whose two sides share no nodes.
    pub(crate) cuts: Vec<(usize, f64)>,
}

/// A vertex, an edge or the inside of a cell: twice the mean number of its vertices, then what tells it from others.
type Entity = (u64, u32, u32);

impl Space {
    /// Each cell has nodes of its own, numbered in a row, so that functions may jump.
    pub fn broken(mesh: Arc<Mesh>, degree: usize) -> Self {
        let mut starts = vec![0];
        for (index, cell) in mesh.cells.iter().enumerate() {
            starts.push(starts[index] + Element::of(cell.shape, degree).nodes.len() as u32);
        }
        let len = starts[mesh.cells.len()];
        Self { mesh, degree, len: len as usize, starts, nodes: (0..len).collect(), cuts: Vec::new() }
    }

    /// Cells share the nodes of their common vertices and edges. Nodes are numbered in step with the vertices
    /// round them, so that a good order of the vertices gives a narrow band.
    pub fn continuous(mesh: Arc<Mesh>, degree: usize) -> Self {
        let mut space = Self::broken(mesh, degree);
        // Each entry is an entity, the slot of its first node in one cell, its number of nodes, and their direction.
        let mut entries: Vec<(Entity, u32, u16, bool)> = Vec::new();
        for (index, cell) in space.mesh.cells.iter().enumerate() {
            let (vertices, element, mut slot) = (cell.vertices(), space.element(index), space.starts[index]);
            let mut add = |entity: Entity, count: usize, reversed: bool| {
                entries.extend((count > 0).then_some((entity, slot, count as u16, reversed)));
                slot += count as u32;
            };
            vertices.iter().for_each(|&vertex| add((2 * u64::from(vertex), vertex, 0), 1, false));
            for facet in (0..vertices.len()).filter(|_| cell.shape != Shape::Interval) {
                let [from, to] = cell.shape.facet_corners(facet).map(|corner| vertices[corner]);
                add((u64::from(from + to), from.min(to), 0), degree - 1, from > to);
            }
            let middle = 2 * vertices.iter().copied().map(u64::from).sum::<u64>() / vertices.len() as u64;
            add((middle, u32::MAX, index as u32), element.nodes.len() - element.outer_nodes(), false);
        }
        entries.sort_unstable_by_key(|entry| entry.0);
        let mut next = 0;
        for shared in entries.chunk_by(|a, b| a.0 == b.0) {
            let count = u32::from(shared[0].2);
            for &(_, slot, _, reversed) in shared {
                for k in 0..count {
                    space.nodes[(slot + k) as usize] = next + if reversed { count - 1 - k } else { k };
                }
            }
            next += count;
        }
        Self { len: next as usize, ..space }
    }

    /// The same, but a node on one of some lines has a copy for each side. Its copies are numbered in a row, and so are
    /// the nodes inside each side of an edge.
    pub(crate) fn cut(self, cuts: Vec<(usize, f64)>) -> Self {
        if cuts.is_empty() {
            return self;
        }
        let (mesh, mut keys) = (&self.mesh, Vec::with_capacity(self.nodes.len()));
        for (index, cell) in mesh.cells.iter().enumerate() {
            // A bit for each axis along which the cell lies beyond a cut through all of these corners.
            let side = |corners: &[usize]| {
                let through = |&&(axis, at): &&(usize, f64)| {
                    corners.iter().all(|&corner| mesh.vertices[cell.vertices()[corner] as usize][axis] == at)
                };
                cuts.iter()
                    .filter(through)
                    .map(|&(axis, at)| u8::from(mesh.centre(index)[axis] > at) << axis)
                    .sum::<u8>()
            };
            let (corners, rest) = self.nodes(index).split_at(cell.vertices().len());
            let (edges, inside) = rest.split_at(self.element(index).outer_nodes() - corners.len());
            keys.extend(corners.iter().enumerate().map(|(corner, &node)| (node, side(&[corner]), node)));
            for (facet, edge) in edges.chunks((self.degree - 1).max(1)).enumerate() {
                let (first, side) = (edge[0].min(edge[edge.len() - 1]), side(&cell.shape.facet_corners(facet)));
                keys.extend(edge.iter().map(|&node| (first, side, node)));
            }
            keys.extend(inside.iter().map(|&node| (node, 0, node)));
        }
        let mut sorted = keys.clone();
        sorted.sort_unstable();
        sorted.dedup();
        let nodes = keys.iter().map(|key| sorted.partition_point(|other| other < key) as u32).collect();
        Self { len: sorted.len(), nodes, cuts, ..self }
    }

    /// The broken space with the same mesh, degree and cuts.
    pub(crate) fn to_broken(&self) -> Self {
        Self { cuts: self.cuts.clone(), ..Self::broken(self.mesh.clone(), self.degree) }
    }

    /// The polynomial degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.len
    }

    /// The element of a cell.
    pub(crate) fn element(&self, cell: usize) -> &'static Element {
        Element::of(self.mesh.cells[cell].shape, self.degree)
    }

    /// That of a method on this mesh, whose degree may be lower in some cells.
    pub(crate) fn own_element(&self, cell: usize) -> &'static Element {
        Element::of(self.mesh.cells[cell].shape, self.mesh.degree_in(cell, self.degree))
    }

    /// The numbers of a cell's nodes: corners first, then along each edge, then inside.
    pub fn nodes(&self, cell: usize) -> &[u32] {
        &self.nodes[self.starts[cell] as usize..self.starts[cell + 1] as usize]
    }
}
