//! How finely each cell of a graded mesh is drawn. Its few large cells fill the picture, so they get more pieces.

use super::scale::Span;
use crate::basis::{Point, distance};
use crate::mesh::{Facet, Mesh};

pub struct Parts<'a> {
    pub mesh: &'a Mesh,
    pub window: [Span; 2],
    /// The pieces of the shortest edge.
    pub least: usize,
    pub most: usize,
    /// The longest that a piece should be, as a fraction of the window.
    pub pitch: f64,
}

impl Parts<'_> {
    /// The pieces of an edge, on which the cells on both sides of it agree: the least, times a power of two.
    pub fn of_edge(&self, facet: Facet) -> usize {
        let scaled = |point: Point| [0, 1].map(|axis| self.window[axis].fraction(point[axis]));
        let [from, to] = self.mesh.facet_ends(facet).map(scaled);
        let mut parts = self.least;
        while 2 * parts <= self.most && distance(from, to) > self.pitch * parts as f64 {
            parts *= 2;
        }
        parts
    }

    fn of_cell(&self, cell: usize) -> usize {
        let edges = 0..self.mesh.cells[cell].vertices().len();
        edges.map(|local| self.of_edge(Facet { cell, local })).fold(self.least, usize::max)
    }

    /// The cells, by the pieces of their longest edges. Slivers could take any number, so `budget` bounds the sum.
    pub fn groups(&mut self, cells: &[usize], budget: usize) -> Vec<(usize, Vec<usize>)> {
        let mut groups: Vec<_> =
            (0..=(self.most / self.least).ilog2()).map(|k| (self.least << k, Vec::new())).collect();
        for &cell in cells {
            groups[(self.of_cell(cell) / self.least).ilog2() as usize].1.push(cell);
        }
        let triangles: usize = groups.iter().map(|(parts, cells)| parts * parts * cells.len()).sum();
        if triangles > budget && groups.len() > 1 {
            self.most /= 2;
            return self.groups(cells, budget);
        }
        groups
    }
}
