//! The mesh of an interval, or of a rectangle as the product of two axes.

use super::{Axis, Cell, Facet, Mesh, Symmetry};
use crate::basis::{Element, Point, Shape};
use serde::{Deserialize, Serialize};

/// The sides of a grid. Side `2 axis + end` lies at the low (0) or high (1) end of an axis.
pub const SIDES: [&str; 4] = ["left", "right", "bottom", "top"];

/// How the rectangles of a grid become cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Cut {
    /// They stay whole.
    Whole,
    /// Two triangles, parted from lower right to upper left.
    Falling,
    /// Two triangles, parted from lower left to upper right.
    Rising,
}

/// One axis, or the product of two.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Grid {
    /// x, and in 2D y.
    pub axes: Vec<Axis>,
    /// How rectangles become cells.
    pub cut: Cut,
    /// Whether the centre node of a quadratic cell slides onto the straight diagonal, as in Rudomin (1984).
    pub straight_diagonals: bool,
}

type Corner = [usize; 2];

impl Grid {
    /// A grid whose cells are intervals or whole rectangles.
    pub fn whole(axes: Vec<Axis>) -> Self {
        Self { axes, cut: Cut::Whole, straight_diagonals: false }
    }

    /// The number of intervals or rectangles along x and y.
    pub fn counts(&self) -> [usize; 2] {
        [0, 1].map(|axis| self.axes.get(axis).map_or(1, Axis::cells))
    }

    /// The place of rectangle (i, j) in the mesh's order. If it is cut, its triangles are at twice this and the next.
    pub fn index(&self, at: [usize; 2]) -> usize {
        short_way(self.counts(), at)
    }

    /// The number of the vertex that has these indices.
    pub(crate) fn vertex(&self, at: [usize; 2]) -> usize {
        short_way([0, 1].map(|axis| self.axes.get(axis).map_or(1, |own| own.vertices.len())), at)
    }

    /// The indices of the vertex at a point.
    pub(crate) fn indices(&self, point: Point) -> [usize; 2] {
        [0, 1].map(|axis| self.axes.get(axis).map_or(0, |own| own.vertices.partition_point(|&at| at < point[axis])))
    }

    /// For each cell, the way to it through halves of the grid and their halves, as bits from the highest down.
    pub fn dissection(&self) -> Vec<u32> {
        let (counts, pieces) = (self.counts(), self.pieces().1.len());
        let (mut ways, mut parts) = (vec![0; counts[0] * counts[1] * pieces], vec![([0, 0], counts, 0, 1 << 31)]);
        while let Some((first, sizes, way, bit)) = parts.pop() {
            let axis = usize::from(sizes[1] > sizes[0]);
            if sizes[axis] == 1 {
                ways[self.index(first) * pieces..][..pieces].fill(way);
                continue;
            }
            let (mut low, mut high, mut middle) = (sizes, sizes, first);
            low[axis] /= 2;
            high[axis] -= low[axis];
            middle[axis] += low[axis];
            parts.extend([(first, low, way, bit >> 1), (middle, high, way | bit, bit >> 1)]);
        }
        ways
    }

    /// The shape of the cells, and the corners of those in one rectangle.
    fn pieces(&self) -> (Shape, &'static [&'static [Corner]]) {
        match self.cut {
            _ if self.axes.len() == 1 => (Shape::Interval, &[&[[0, 0], [1, 0]]]),
            Cut::Whole => (Shape::Quad, &[&[[0, 0], [1, 0], [1, 1], [0, 1]]]),
            Cut::Falling => (Shape::Triangle, &[&[[0, 0], [1, 0], [0, 1]], &[[1, 1], [0, 1], [1, 0]]]),
            Cut::Rising => (Shape::Triangle, &[&[[1, 0], [1, 1], [0, 0]], &[[0, 1], [0, 0], [1, 1]]]),
        }
    }

    /// Where a reference point of one piece of the rectangle `at` lies.
    fn position(&self, at: [usize; 2], piece: &[Corner], [s, t]: Point) -> Point {
        let (first, second, last) = (piece[0], piece[1], piece[piece.len() - 1]);
        let local = [0, 1].map(|axis| {
            let from = first[axis] as f64;
            from + s * (second[axis] as f64 - from) + t * (last[axis] as f64 - from)
        });
        let mut fractions = [0, 1].map(|k| self.axes.get(k).map_or(0.0, |axis| axis.fraction(at[k], local[k])));
        if self.straight_diagonals && local == [0.5; 2] {
            let [a, b] = fractions;
            let across = |along: f64| if self.cut == Cut::Falling { 1.0 - along } else { along };
            fractions = if a == 0.5 { [across(b), b] } else { [a, across(a)] };
        }
        [0, 1].map(|k| self.axes.get(k).map_or(0.0, |axis| axis.coordinate(at[k], fractions[k])))
    }

    /// The mesh, numbered the short way so that its matrices have a narrow band.
    pub fn mesh(self, symmetry: Symmetry) -> Mesh {
        let (shape, pieces) = self.pieces();
        let counts = self.counts();
        let lines = [0, 1].map(|axis| self.axes.get(axis).map_or(1, |axis| axis.vertices.len()));
        let vertex = |at: [usize; 2]| [0, 1].map(|k| self.axes.get(k).map_or(0.0, |axis| axis.vertices[at[k]]));
        let degrees = self.axes.iter().flat_map(|axis| (0..axis.cells()).map(|cell| axis.degree(cell)));
        let curved_degree = degrees.max().unwrap_or(1);

        let (mut cells, mut boundary, mut curved_nodes) = (Vec::new(), Vec::new(), Vec::new());
        for (at, piece) in in_order(counts).flat_map(|at| pieces.iter().map(move |piece| (at, piece))) {
            let corner = |local: usize| [0, 1].map(|axis| at[axis] + piece[local.min(piece.len() - 1)][axis]);
            for local in 0..piece.len() {
                let ends = shape.facet_corners(local).map(corner);
                let holds = |&side: &usize| ends.iter().all(|end| end[side / 2] == side % 2 * counts[side / 2]);
                let side = (0..2 * self.axes.len()).find(holds);
                boundary.extend(side.map(|side| (Facet { cell: cells.len(), local }, side)));
            }
            let curved = self.axes.iter().zip(at).any(|(axis, cell)| axis.degree(cell) > 1).then(|| {
                let start = curved_nodes.len() as u32;
                let nodes = &Element::of(shape, curved_degree).nodes;
                curved_nodes.extend(nodes.iter().map(|&node| self.position(at, piece, node)));
                start
            });
            let vertices = [0, 1, 2, 3].map(|local| short_way(lines, corner(local)) as u32);
            cells.push(Cell { shape, vertices, curved, region: 0, slack: 0.0 });
        }
        let vertices = in_order(lines).map(vertex).collect();
        Mesh { vertices, cells, boundary, symmetry, grid: Some(self), curved_degree, curved_nodes, ..Mesh::default() }
    }
}

fn short_way([nx, ny]: [usize; 2], [i, j]: [usize; 2]) -> usize {
    if nx <= ny { j * nx + i } else { i * ny + j }
}

fn in_order([nx, ny]: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
    (0..nx * ny).map(move |index| if nx <= ny { [index % nx, index / nx] } else { [index / ny, index % ny] })
}
