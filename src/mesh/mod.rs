//! Meshes of intervals, triangles and quadrilaterals, straight or curved.

mod axis;
mod boxes;
mod curve;
mod degrees;
mod forest;
mod geometry;
pub(crate) mod gmsh;
mod grid;
mod lineage;
mod locate;
mod part;
mod partition;
mod patch;
mod period;
mod plane;
mod shapes;
mod spacing;
mod tiling;
mod typed;

pub use axis::Axis;
pub(crate) use curve::Curve;
pub(crate) use forest::Forest;
pub use geometry::Geometry;
pub use grid::{Cut, Grid, SIDES};
pub use locate::Location;
pub use period::{Motion, Period, Twins};
pub use shapes::Drawing;
pub(crate) use shapes::{Outline, trace};
pub use spacing::{Spacing, Walls, is_bent};
pub use tiling::Tiling;
pub use typed::Typed;

use crate::basis::{Element, Point, Polynomial, Shape, distance};
use serde::{Deserialize, Serialize};
use std::{f64::consts::PI, sync::OnceLock};

/// One cell of a mesh.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cell {
    /// Its reference cell.
    pub shape: Shape,
    vertices: [u32; 4],
    /// Where its nodes start among the mesh's curved nodes, unless its corners alone give its map.
    curved: Option<u32>,
    /// The value of `region` in formulas.
    pub region: u32,
    /// How far outside it the true outline may run.
    slack: f64,
}

impl Cell {
    /// Its vertices, anticlockwise.
    pub fn vertices(&self) -> &[u32] {
        &self.vertices[..self.shape.corners().len()]
    }
}

/// An end of an interval, or an edge of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Facet {
    /// The cell.
    pub cell: usize,
    /// Which of the cell's facets it is.
    pub local: usize,
}

/// What the coordinates stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Symmetry {
    /// They are Cartesian.
    #[default]
    Plane,
    /// x is the distance from an axis.
    Cylinder,
    /// x is the distance from a centre.
    Sphere,
}

impl Symmetry {
    /// The weight that integrals carry at `x`.
    pub fn weight(self, x: f64) -> f64 {
        match self {
            Self::Plane => 1.0,
            Self::Cylinder => 2.0 * PI * x,
            Self::Sphere => 4.0 * PI * x * x,
        }
    }

    /// The power of x in the weight.
    pub fn power(self) -> f64 {
        self as u8 as f64
    }
}

/// A conforming mesh. Unknowns are numbered after its vertices, so their order sets the bandwidth.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Mesh {
    /// The corners of the cells.
    pub vertices: Vec<Point>,
    /// The cells.
    pub cells: Vec<Cell>,
    /// The outer facets, each with the index of its side. One that is on several sides is listed for each.
    pub boundary: Vec<(Facet, usize)>,
    /// The same for the sides that run inside the domain, with the facet of one of each edge's two cells.
    pub inner: Vec<(Facet, usize)>,
    /// What the coordinates stand for.
    pub symmetry: Symmetry,
    /// The axes, if the mesh is their product.
    pub grid: Option<Grid>,
    /// How many degrees the element of each triangle is below the highest. Empty, if all have the same.
    #[serde(skip)]
    lowerings: Vec<u8>,
    /// The facets that periods pair, unless it is a grid.
    #[serde(skip)]
    pub(crate) twins: Vec<Twins>,
    curved_degree: usize,
    curved_nodes: Vec<Point>,
    #[serde(skip)]
    boxes: OnceLock<boxes::Boxes>,
}

/// The map from a reference cell to one cell of a mesh.
pub struct CellMap {
    origin: Point,
    offsets: Offsets,
}

enum Offsets {
    /// The Jacobian.
    Affine([Point; 2]),
    Curved([Polynomial; 2]),
}

impl CellMap {
    /// The offsets in x and y from the first corner, each with its reference gradient.
    fn jets(&self, [s, t]: Point) -> [[f64; 3]; 2] {
        match self.offsets {
            Offsets::Affine([[xs, xt], [ys, yt]]) => [[s * xs + t * xt, xs, xt], [s * ys + t * yt, ys, yt]],
            Offsets::Curved(ref offsets) => Polynomial::both_at(offsets, [s, t]),
        }
    }

    /// The image of a reference point.
    pub fn at(&self, reference: Point) -> Point {
        let [[x, ..], [y, ..]] = self.jets(reference);
        [self.origin[0] + x, self.origin[1] + y]
    }

    /// The reference gradients of x and y.
    pub fn jacobian(&self, reference: Point) -> [Point; 2] {
        let [[_, xs, xt], [_, ys, yt]] = self.jets(reference);
        [[xs, xt], [ys, yt]]
    }
}

/// The determinant and the inverse of the Jacobian whose rows are the reference gradients of x and y.
#[inline]
pub fn invert_jacobian(shape: Shape, [[xs, xt], [ys, yt]]: [Point; 2]) -> (f64, [Point; 2]) {
    let yt = if shape == Shape::Interval { 1.0 } else { yt };
    let determinant = xs * yt - xt * ys;
    let scale = 1.0 / determinant;
    (determinant, [[yt * scale, -xt * scale], [-ys * scale, xs * scale]])
}

impl Mesh {
    /// 1 or 2.
    pub fn dimension(&self) -> usize {
        self.cells[0].shape.dimension()
    }

    /// The element that maps a cell: of degree 1 unless the cell is curved or its nodes are shifted.
    pub fn geometry(&self, cell: usize) -> &'static Element {
        let cell = &self.cells[cell];
        Element::of(cell.shape, if cell.curved.is_some() { self.curved_degree } else { 1 })
    }

    /// The positions of the nodes of a cell's [`geometry`](Self::geometry).
    pub fn geometry_nodes(&self, index: usize) -> impl Iterator<Item = Point> + Clone {
        let cell = &self.cells[index];
        (0..self.geometry(index).nodes.len()).map(move |node| match cell.curved {
            Some(start) => self.curved_nodes[start as usize + node],
            None => self.vertices[cell.vertices[node] as usize],
        })
    }

    /// The positions of a cell's corners.
    pub fn corners(&self, cell: usize) -> impl Iterator<Item = Point> + Clone {
        self.cells[cell].vertices().iter().map(|&vertex| self.vertices[vertex as usize])
    }

    /// The mean of a cell's corners.
    pub fn centre(&self, cell: usize) -> Point {
        let count = self.cells[cell].vertices().len() as f64;
        [0, 1].map(|axis| self.corners(cell).map(|corner| corner[axis]).sum::<f64>() / count)
    }

    /// The two ends of a facet, which coincide in 1D.
    pub fn facet_ends(&self, Facet { cell, local }: Facet) -> [Point; 2] {
        let cell = &self.cells[cell];
        cell.shape.facet_corners(local).map(|corner| self.vertices[cell.vertices[corner] as usize])
    }

    /// The first corner of a cell and the Jacobian of its map, if that is affine.
    #[inline]
    pub fn edges(&self, cell: usize) -> Option<(Point, [Point; 2])> {
        let Cell { shape, vertices, curved, .. } = self.cells[cell];
        let corner = |local: usize| self.vertices[vertices[local] as usize];
        let (origin, along) = (corner(0), plane::minus(corner(1), corner(0)));
        let across = match shape {
            _ if curved.is_some() => return None,
            Shape::Interval => [0.0; 2],
            Shape::Triangle => plane::minus(corner(2), origin),
            Shape::Quad if plane::minus(corner(2), corner(3)) == along => plane::minus(corner(3), origin),
            Shape::Quad => return None,
        };
        Some((origin, [[along[0], across[0]], [along[1], across[1]]]))
    }

    /// The map of a cell. It works with offsets from the first corner, to keep its digits far from the origin.
    pub fn map(&self, cell: usize) -> CellMap {
        if let Some((origin, jacobian)) = self.edges(cell) {
            return CellMap { origin, offsets: Offsets::Affine(jacobian) };
        }
        let origin = self.vertices[self.cells[cell].vertices[0] as usize];
        let offsets = |axis: usize| self.geometry_nodes(cell).map(move |node| node[axis] - origin[axis]);
        CellMap { origin, offsets: Offsets::Curved([0, 1].map(|axis| self.geometry(cell).polynomial(offsets(axis)))) }
    }

    /// The lower left and upper right corners of a box round the mesh.
    pub fn bounds(&self) -> [Point; 2] {
        bounds(self.vertices.iter().chain(&self.curved_nodes).copied())
    }

    /// The diagonal of [`bounds`](Self::bounds).
    pub fn diameter(&self) -> f64 {
        let [low, high] = self.bounds();
        distance(low, high)
    }
}

/// The lower left and upper right corners of the box round some points.
pub fn bounds(points: impl Iterator<Item = Point>) -> [Point; 2] {
    // `min` and `max` are calls in wasm.
    let (less, more) = (|a: f64, b: f64| if b < a { b } else { a }, |a: f64, b: f64| if b > a { b } else { a });
    points.fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], |[low, high], [x, y]| {
        [[less(low[0], x), less(low[1], y)], [more(high[0], x), more(high[1], y)]]
    })
}

/// The box round a flat curve, whose parameter runs from 0 to 1.
fn extremes(curve: &dyn Fn(f64) -> Point) -> [Point; 2] {
    let ends = [curve(0.0), curve(1.0)];
    let extreme = |(axis, sign): (usize, f64)| {
        let found = curve(plane::dip([0.0, 1.0], &|t| sign * curve(t)[axis]));
        // An end that is extreme but for rounding is exact.
        let noise = plane::rounding(found) + 1e-14 * distance(ends[0], ends[1]);
        if ends.iter().all(|end| sign * (end[axis] - found[axis]) > noise) { found } else { ends[0] }
    };
    bounds([(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)].map(extreme).into_iter().chain(ends))
}
