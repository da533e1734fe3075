//! The cells of a plane domain and how they join: what is refined, and then made into a mesh of some degree.
//!
//! A curved cell of the first tiling has a [`Patch`]. The cells that refinement cuts from it are windows on its
//! reference cell, so they follow the curve, and cannot fold if the patch does not.

mod following;
mod isoparametric;
mod layers;
mod ordering;
mod refine;
mod seams;

use super::patch::{Patch, linear};
use super::plane::{minus, plus};
use super::{Mesh, Period, bounds};
use crate::basis::{Point, Shape, between, distance};
use std::sync::Arc;

/// The label of an edge that lies on no side.
pub(super) const PLAIN: u32 = u32::MAX;

/// What an edge lies on.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Label {
    pub sides: Vec<usize>,
    /// Whether it has cells on both hands.
    pub inner: bool,
}

/// Triangles and quadrilaterals that meet edge to edge.
#[derive(Clone, Debug)]
pub struct Tiling {
    pub(super) vertices: Vec<Point>,
    pub(super) tiles: Vec<Tile>,
    pub(super) labels: Vec<Label>,
    /// How far the curve that was meant may lie from a patch's edge, as a share of the edge's sag.
    pub(super) doubt: f64,
    pub(super) periods: Vec<Period>,
    /// How far the image of a periodic edge may lie from its twin.
    pub(super) gap: f64,
}

/// One cell. A triangle's newest vertex comes first, so that it is bisected through its edge 1.
#[derive(Clone, Debug)]
pub(super) struct Tile {
    pub shape: Shape,
    /// Anticlockwise.
    pub vertices: [u32; 4],
    /// The label of each edge.
    pub labels: [u32; 4],
    pub region: u32,
    window: Option<Box<Window>>,
}

#[derive(Clone, Debug)]
struct Window {
    patch: Arc<Patch>,
    /// The tile's corners, in the patch's reference cell.
    corners: [Point; 4],
}

/// A vertex of a tile that is being cut, and its place in the tile's window.
type Corner = (u32, Point);

/// The name of an edge, which is the same from both hands.
pub(super) fn edge_key([a, b]: [u32; 2]) -> u64 {
    u64::from(a.min(b)) << 32 | u64::from(a.max(b))
}

fn padded<T: Copy>(items: &[T]) -> [T; 4] {
    [0, 1, 2, 3].map(|index| items[index.min(items.len() - 1)])
}

impl Tile {
    pub fn new(vertices: &[u32], labels: &[u32], region: u32, patch: Option<Patch>) -> Self {
        let shape = if vertices.len() == 3 { Shape::Triangle } else { Shape::Quad };
        let window = |patch| Box::new(Window { patch: Arc::new(patch), corners: padded(shape.corners()) });
        let window = patch.filter(|patch| !patch.is_straight()).map(window);
        Self { shape, vertices: padded(vertices), labels: padded(labels), region, window }
    }

    pub fn count(&self) -> usize {
        self.shape.corners().len()
    }

    pub fn edge(&self, local: usize) -> [u32; 2] {
        self.shape.facet_corners(local).map(|corner| self.vertices[corner])
    }

    fn corner(&self, local: usize) -> Corner {
        let local = local % self.count();
        (self.vertices[local], self.window.as_ref().map_or([0.0; 2], |window| window.corners[local]))
    }

    /// A part of this tile.
    fn child(&self, corners: &[Corner], labels: &[u32]) -> Self {
        let places = padded(corners).map(|corner| corner.1);
        // In so small a window the curve is straight to rounding, and the places would soon run out of digits.
        let wide = |_: &&Window| distance(places[0], places[1]) + distance(places[0], places[2]) > 1e-7;
        let window = self.window.as_deref().filter(wide);
        let window = window.map(|window| Box::new(Window { patch: window.patch.clone(), corners: places }));
        let vertices = padded(corners).map(|corner| corner.0);
        Self { window, ..Self::new(&vertices[..corners.len()], labels, self.region, None) }
    }

    /// Turns a triangle so that its longest edge is the first to be bisected.
    fn turned(self, points: &[Point]) -> Self {
        let size = |local: usize| self.edge(local).map(|vertex| points[vertex as usize]);
        let sizes = [0, 1, 2].map(size).map(|[from, to]| distance(from, to));
        let longest = [0, 2].into_iter().fold(1, |best, local| if sizes[local] > sizes[best] { local } else { best });
        if self.shape == Shape::Quad || longest == 1 {
            return self;
        }
        let order = [2, 0, 1].map(|step| (longest + step) % 3);
        self.child(&order.map(|local| self.corner(local)), &order.map(|local| self.labels[local]))
    }

    /// The point a `fraction` of the way along an edge. A coordinate that is constant on the edge stays exact.
    pub fn along(&self, points: &[Point], local: usize, fraction: f64) -> Point {
        let [from, to] = [local, local + 1].map(|corner| self.corner(corner));
        let straight = between(points[from.0 as usize], points[to.0 as usize], fraction);
        let Some(Window { patch, .. }) = self.window.as_deref() else { return straight };
        let chord = between(patch.offset(from.1), patch.offset(to.1), fraction);
        let offset = minus(patch.offset(between(from.1, to.1, fraction)), chord);
        plus(straight, 1.0, offset.map(|part| if part.abs() <= patch.noise { 0.0 } else { part }))
    }

    /// The map from the reference cell.
    fn map(&self, points: &[Point]) -> impl Fn(Point) -> Point {
        let (count, corners) = (self.count(), self.vertices.map(|vertex| points[vertex as usize]));
        let window = self.window.as_deref().map(|it| (it, it.corners.map(|corner| it.patch.offset(corner))));
        move |reference| {
            let offset = window.map_or([0.0; 2], |(Window { patch, corners }, offsets)| {
                minus(patch.offset(linear(&corners[..count], reference)), linear(&offsets[..count], reference))
            });
            plus(linear(&corners[..count], reference), 1.0, offset)
        }
    }

    /// The image of the reference cell's centre.
    pub fn centre(&self, points: &[Point]) -> Point {
        self.map(points)(self.shape.centre())
    }
}

impl Tiling {
    pub(super) fn new(vertices: Vec<Point>, tiles: Vec<Tile>, labels: Vec<Label>) -> Self {
        let tiles = tiles.into_iter().map(|tile| tile.turned(&vertices)).collect();
        Self { vertices, tiles, labels, doubt: 0.0, periods: Vec::new(), gap: 0.0 }
    }

    /// The cells of a rectangle's straight mesh.
    pub fn of_grid(mesh: &Mesh) -> Self {
        let tile = |cell: &super::Cell| Tile::new(cell.vertices(), &[PLAIN], cell.region, None);
        let mut tiles: Vec<Tile> = mesh.cells.iter().map(tile).collect();
        mesh.boundary.iter().for_each(|(facet, side)| tiles[facet.cell].labels[facet.local] = *side as u32);
        let labels = (0..super::SIDES.len()).map(|side| Label { sides: vec![side], inner: false }).collect();
        Self::new(mesh.vertices.clone(), tiles, labels)
    }

    /// The number of cells.
    pub fn cells(&self) -> usize {
        self.tiles.len()
    }

    /// The same domain, with its vertices and as yet no cells.
    fn emptied(&self) -> Self {
        let (vertices, labels, periods) = (self.vertices.clone(), self.labels.clone(), self.periods.clone());
        Self { vertices, tiles: Vec::new(), labels, periods, ..*self }
    }

    pub(super) fn bounds(&self) -> [Point; 2] {
        let curved = self.tiles.iter().filter(|tile| tile.window.is_some());
        let edges = curved.flat_map(|tile| (0..tile.count()).map(move |local| (tile, local)));
        let outer = edges.filter(|(tile, local)| tile.labels[*local] != PLAIN);
        let bulges = outer.flat_map(|(tile, local)| super::extremes(&|t| tile.along(&self.vertices, local, t)));
        bounds(self.vertices.iter().copied().chain(bulges))
    }
}
