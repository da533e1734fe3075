//! A field at the nodes of its cells. Neighbours share a node unless u jumps there.

use super::Subject;
use crate::basis::{Element, Point, Rule};
use crate::field::{CellBatch, CellValues, Space};
use crate::linalg::max_norm;

/// Values that differ by less than this share of the largest are one value, seen from two cells.
const ROUNDING: f64 = 1e-11;

pub struct Node {
    pub position: Point,
    pub u: f64,
    /// Not a number where there is no exact solution.
    pub exact: f64,
}

/// The name of a value at the nodes, and how to get it.
type Column = (&'static str, fn(&Node) -> f64);

const COLUMNS: [Column; 3] =
    [("u", |node| node.u), ("exact", |node| node.exact), ("error", |node| node.u - node.exact)];

pub struct Nodes {
    pub all: Vec<Node>,
    /// For each cell, the indices of its nodes, in the order of its element's.
    pub cells: Vec<Vec<usize>>,
}

impl Subject<'_> {
    /// The nodes of a degree. `place` gives the reference position of an element's node.
    pub(super) fn nodes(&self, degree: usize, place: fn(&Element, usize) -> Point) -> Nodes {
        let (own, shared) = (self.field.space(), Space::continuous(self.field.space.mesh.clone(), degree));
        let rule = |shape| {
            let element = Element::of(shape, degree);
            Rule::at((0..element.nodes.len()).map(|node| place(element, node)))
        };
        let (mut cell_values, mut seen) = (CellValues::default(), Vec::new());
        seen.resize_with(own.mesh.cells.len(), Vec::new);
        for batch in CellBatch::cover(own, rule) {
            cell_values.place(own, &batch, self.time.unwrap_or(0.0));
            cell_values.sample(self.field, &batch);
            let exact = self.exact.map(|exact| cell_values.run(&exact.one_sided).row(0).to_vec());
            for (cell, span) in batch.spans() {
                let exact = |q: usize| exact.as_ref().map_or(f64::NAN, |exact| exact[q]);
                let node =
                    |q| Node { position: cell_values.mapping.point(q), u: cell_values.samples.u[q], exact: exact(q) };
                seen[cell] = span.map(node).collect();
            }
        }

        // The polynomials are compared, since an output map's root magnifies their rounding.
        let (output, slack) = (self.field.output, ROUNDING * max_norm(&self.field.coefficients));
        let mut nodes = Nodes { all: Vec::new(), cells: Vec::new() };
        let mut sides: Vec<Vec<usize>> = vec![Vec::new(); shared.size()];
        for (cell, seen) in seen.into_iter().enumerate() {
            let index = |(node, &number): (Node, &u32)| {
                let sides = &mut sides[number as usize];
                let agrees = |&side: &usize| (output.invert(nodes.all[side].u) - output.invert(node.u)).abs() <= slack;
                sides.iter().copied().find(agrees).unwrap_or_else(|| {
                    sides.push(nodes.all.len());
                    nodes.all.push(node);
                    nodes.all.len() - 1
                })
            };
            let indices = seen.into_iter().zip(shared.nodes(cell)).map(index).collect();
            nodes.cells.push(indices);
        }
        nodes
    }

    pub(super) fn columns(&self) -> &'static [Column] {
        &COLUMNS[..if self.exact.is_some() { 3 } else { 1 }]
    }
}
