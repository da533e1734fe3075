//! Finds the cell that holds a point, and inverts its map.

use super::{CellMap, Mesh, bounds, invert_jacobian};
use crate::basis::{Point, Shape, distance};

/// A point of a mesh.
#[derive(Clone, Copy, Debug)]
pub struct Location {
    /// The cell that holds it; of several, the first.
    pub cell: usize,
    /// Its coordinates in the reference cell.
    pub reference: Point,
}

/// A regular lattice of boxes over the mesh, each with the cells that may reach into it.
#[derive(Debug)]
pub(super) struct Buckets {
    bounds: [Point; 2],
    counts: [usize; 2],
    /// Pairs of a bucket and a cell, sorted.
    entries: Vec<(u32, u32)>,
}

/// A box that surely holds a cell, whose edges may bulge between their nodes.
fn reach(mesh: &Mesh, cell: usize) -> [Point; 2] {
    let [low, high] = bounds(mesh.geometry_nodes(cell));
    let bulge = if mesh.geometry(cell).degree > 1 { 0.2 } else { 1e-9 };
    let margin = [0, 1].map(|axis| bulge * (high[axis] - low[axis]) + rounding(high).max(rounding(low)));
    [[low[0] - margin[0], low[1] - margin[1]], [high[0] + margin[0], high[1] + margin[1]]]
}

fn rounding([x, y]: Point) -> f64 {
    4.0 * f64::EPSILON * x.abs().max(y.abs())
}

impl Buckets {
    fn new(mesh: &Mesh) -> Self {
        let wanted = mesh.cells.len() / 4 + 1;
        let counts = match &mesh.grid {
            Some(grid) => grid.counts().map(|count| count.div_ceil(2)),
            None => [wanted.isqrt(); 2],
        };
        let mut buckets = Self { bounds: mesh.bounds(), counts, entries: Vec::new() };
        for cell in 0..mesh.cells.len() {
            let [low, high] = reach(mesh, cell).map(|corner| buckets.holding(corner));
            for j in low[1]..=high[1] {
                buckets.entries.extend((low[0]..=high[0]).map(|i| ((j * counts[0] + i) as u32, cell as u32)));
            }
        }
        buckets.entries.sort_unstable();
        buckets
    }

    fn holding(&self, point: Point) -> [usize; 2] {
        let [low, high] = self.bounds;
        let fraction = |axis: usize| (point[axis] - low[axis]) / (high[axis] - low[axis]);
        [0, 1].map(|axis| ((fraction(axis) * self.counts[axis] as f64) as usize).min(self.counts[axis] - 1))
    }

    fn near(&self, point: Point) -> impl Iterator<Item = usize> {
        let [i, j] = self.holding(point);
        let bucket = (j * self.counts[0] + i) as u32;
        let first = self.entries.partition_point(|entry| entry.0 < bucket);
        self.entries[first..].iter().take_while(move |entry| entry.0 == bucket).map(|entry| entry.1 as usize)
    }
}

impl CellMap {
    /// The reference point whose image is nearest to `point`, and the distance left.
    fn invert(&self, shape: Shape, curved: bool, point: Point, noise: f64) -> (Point, f64) {
        let target = [0, 1].map(|axis| point[axis] - self.origin[axis]);
        let gap = |reference: Point| distance([0, 1].map(|axis| self.offsets[axis].at(reference)[0]), target);
        // The Jacobian of a wall cell vanishes on the wall, so the iterates keep a shrinking distance from it.
        let (mut reference, mut margin) = (shape.centre(), if curved { 0.1 } else { 0.0 });
        for _ in 0..80 {
            let [x, y] = [0, 1].map(|axis| self.offsets[axis].at(reference));
            let (_, inverse) = invert_jacobian(shape, [[x[1], x[2]], [y[1], y[2]]]);
            let step = inverse.map(|row| row[0] * (target[0] - x[0]) + row[1] * (target[1] - y[0]));
            if !(step[0] + step[1]).is_finite() {
                break;
            }
            let next = shape.clamp([reference[0] + step[0], reference[1] + step[1]], margin);
            let moved = distance(reference, next);
            (reference, margin) = (next, margin / 8.0);
            if moved < 1e-14 {
                break;
            }
        }
        // There rounding also hides the last 1e-8 of the way, so a point that fits as well on the edge goes onto it.
        let mut left = gap(reference);
        for axis in 0..shape.dimension() {
            let mut snapped = reference;
            snapped[axis] = reference[axis].round();
            snapped = shape.clamp(snapped, 0.0);
            if distance(snapped, reference) < 1e-2 && gap(snapped) <= left + noise {
                (reference, left) = (snapped, gap(snapped));
            }
        }
        (reference, left)
    }
}

impl Mesh {
    /// The reference coordinates of a point in one cell, and its distance from the cell, if that is negligible.
    pub fn locate_in(&self, cell: usize, map: &CellMap, point: Point) -> Option<(Point, f64)> {
        let ([low, high], geometry) = (reach(self, cell), self.geometry(cell));
        let noise = rounding(low).max(rounding(high));
        let (reference, gap) = map.invert(geometry.shape, geometry.degree > 1, point, noise);
        (gap <= 1e-9 * distance(low, high) + noise).then_some((reference, (gap - noise).max(0.0)))
    }

    /// Where a point lies, or nothing if it is outside the mesh.
    pub fn locate(&self, point: Point) -> Option<Location> {
        let mut nearest: Option<(Location, f64)> = None;
        for cell in self.buckets.get_or_init(|| Buckets::new(self)).near(point) {
            let [low, high] = reach(self, cell);
            if !(0..self.dimension()).all(|axis| (low[axis]..=high[axis]).contains(&point[axis])) {
                continue;
            }
            let Some((reference, gap)) = self.locate_in(cell, &self.map(cell), point) else { continue };
            if nearest.is_none_or(|(_, least)| gap < least) {
                nearest = Some((Location { cell, reference }, gap));
            }
            if gap == 0.0 {
                break;
            }
        }
        nearest.map(|(location, _)| location)
    }
}
