//! The nodes of a grid by their indices, with the neighbours that periodic sides give them.

use crate::mesh::{Grid, Mesh};
use crate::problem::Domain;

/// The index of a node along each axis.
pub type Node = [u32; 2];

pub struct Lattice {
    grid: Grid,
    periodic: [bool; 2],
}

impl Lattice {
    pub fn new(mesh: &Mesh, domain: &Domain) -> Self {
        let grid = mesh.grid.clone().expect("the plan has checked that it is a grid");
        let periodic = [0, 1].map(|axis| axis < grid.axes.len() && domain.is_periodic(2 * axis));
        Self { grid, periodic }
    }

    pub fn size(&self) -> usize {
        self.grid.axes.iter().map(|axis| axis.vertices.len()).product()
    }

    pub fn vertex(&self, node: Node) -> usize {
        self.grid.vertex(node.map(|index| index as usize))
    }

    /// The node at a vertex's position. Of periodic twins it is the first.
    pub fn node_at(&self, point: [f64; 2]) -> Node {
        let index = self.grid.indices(point);
        [0, 1].map(|axis| if self.periodic[axis] { index[axis] % self.grid.counts()[axis] } else { index[axis] } as u32)
    }

    /// The index next to one along an axis, below it or above, and the cell between them. Nothing, beyond a side.
    fn next(&self, axis: usize, index: u32, side: usize) -> Option<(u32, usize)> {
        let (count, index) = (self.grid.axes.get(axis)?.cells(), index as usize);
        let cell = if side == 0 { index.checked_sub(1) } else { Some(index).filter(|&index| index < count) };
        let cell = cell.or(self.periodic[axis].then_some([count - 1, 0][side]))?;
        Some(((cell + side) as u32 % (count as u32 + u32::from(!self.periodic[axis])), cell))
    }

    /// The side, low or high, on which a node has no neighbour along an axis.
    pub fn end(&self, node: Node, axis: usize) -> Option<usize> {
        (0..2).find(|&side| axis < self.grid.axes.len() && self.next(axis, node[axis], side).is_none())
    }

    /// The node at an offset of -1, 0 or 1 along each axis.
    pub fn moved(&self, node: Node, offset: [i8; 2]) -> Node {
        [0, 1].map(|axis| match offset[axis] {
            0 => node[axis],
            way => self.next(axis, node[axis], usize::from(way > 0)).map_or(node[axis], |next| next.0),
        })
    }

    pub fn coordinate(&self, node: Node, axis: usize) -> f64 {
        self.grid.axes.get(axis).map_or(0.0, |own| own.vertices[node[axis] as usize])
    }

    /// The middle and the width of the cell on one side of a node. Beyond a side it is the node, and 0.
    pub fn cell(&self, node: Node, axis: usize, side: usize) -> [f64; 2] {
        self.next(axis, node[axis], side).map_or([self.coordinate(node, axis), 0.0], |(_, cell)| {
            [self.grid.axes[axis].coordinate(cell, 0.5), self.grid.axes[axis].width(cell)]
        })
    }

    /// The distance to the neighbour on one side. A ghost point mirrors the neighbour on the other.
    pub fn spacing(&self, node: Node, axis: usize, side: usize) -> f64 {
        self.cell(node, axis, if self.next(axis, node[axis], side).is_some() { side } else { 1 - side })[1]
    }

    /// The length or the area that is nearer to a node than to any other.
    pub fn volume(&self, node: Node) -> f64 {
        (0..self.grid.axes.len())
            .map(|axis| self.cell(node, axis, 0)[1].midpoint(self.cell(node, axis, 1)[1]))
            .product()
    }
}
