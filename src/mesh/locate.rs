//! Finds the cell that holds a point, and inverts its map.

use super::boxes::Boxes;
use super::plane::{dot, minus, rounding};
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

/// A box that surely holds a cell, whose edges may bulge between their nodes.
fn reach(mesh: &Mesh, cell: usize) -> [Point; 2] {
    let [low, high] = bounds(mesh.geometry_nodes(cell));
    let bulge = if mesh.geometry(cell).degree > 1 { 0.2 } else { 1e-9 };
    let least = mesh.cells[cell].slack + rounding(high).max(rounding(low));
    let margin = [0, 1].map(|axis| bulge * (high[axis] - low[axis]) + least);
    [[low[0] - margin[0], low[1] - margin[1]], [high[0] + margin[0], high[1] + margin[1]]]
}

impl CellMap {
    /// The reference point whose image is nearest to `point`, and the distance left.
    fn invert(&self, shape: Shape, curved: bool, point: Point, noise: f64) -> (Point, f64) {
        let target = [0, 1].map(|axis| point[axis] - self.origin[axis]);
        let gap = |reference: Point| distance(self.jets(reference).map(|jet| jet[0]), target);
        // The Jacobian of a wall cell vanishes on the wall, so the iterates keep a shrinking distance from it.
        let (mut reference, mut margin) = (shape.centre(), if curved { 0.1 } else { 0.0 });
        for _ in 0..80 {
            let [x, y] = self.jets(reference);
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

    /// The point of a cell's boundary that is nearest to `point`, and its distance.
    fn nearest_on_facets(&self, shape: Shape, point: Point) -> (Point, f64) {
        let on_facet = |facet: usize| {
            let (direction, mut fraction) = (minus(shape.on_facet(facet, 1.0), shape.on_facet(facet, 0.0)), 0.5);
            for _ in 0..8 {
                let reference = shape.on_facet(facet, fraction);
                let tangent = self.jacobian(reference).map(|row| dot(row, direction));
                let step = dot(minus(point, self.at(reference)), tangent) / dot(tangent, tangent);
                if !step.is_finite() || step.abs() < 1e-12 {
                    break;
                }
                fraction = (fraction + step).clamp(0.0, 1.0);
            }
            let reference = shape.on_facet(facet, fraction);
            (reference, distance(self.at(reference), point))
        };
        (1..shape.corners().len()).map(on_facet).fold(on_facet(0), |best, it| if it.1 < best.1 { it } else { best })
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

    pub(super) fn boxes(&self) -> &Boxes {
        self.boxes.get_or_init(|| Boxes::new((0..self.cells.len()).map(|cell| reach(self, cell))))
    }

    /// Where a point lies, or nothing if it is outside the domain. One that is inside a curved outline, but that the
    /// polynomial cells just miss, goes to the nearest point of theirs.
    pub fn locate(&self, point: Point) -> Option<Location> {
        let near = self.boxes().meeting([point; 2]);
        let mut nearest: Option<(Location, f64)> = None;
        let mut offer = |cell: usize, (reference, gap): (Point, f64)| {
            if nearest.is_none_or(|(_, least)| gap < least) {
                nearest = Some((Location { cell, reference }, gap));
            }
        };
        let mut missed = Vec::new();
        for cell in near {
            let map = self.map(cell);
            match self.locate_in(cell, &map, point) {
                Some((reference, 0.0)) => return Some(Location { cell, reference }),
                Some(found) => offer(cell, found),
                None if self.cells[cell].slack > 0.0 => missed.push((cell, map)),
                None => {}
            }
        }
        for (cell, map) in missed {
            let found = map.nearest_on_facets(self.cells[cell].shape, point);
            if found.1 <= self.cells[cell].slack {
                offer(cell, found);
            }
        }
        nearest.map(|(location, _)| location)
    }

    /// Where a point lies or, if it is outside, the nearest point of the mesh.
    pub fn nearest(&self, point: Point) -> Location {
        self.locate(point).unwrap_or_else(|| {
            let mut best = (Location { cell: 0, reference: self.cells[0].shape.centre() }, f64::INFINITY);
            self.boxes().approach(point, &mut |cell| {
                let (reference, gap) = self.map(cell).nearest_on_facets(self.cells[cell].shape, point);
                if gap < best.1 {
                    best = (Location { cell, reference }, gap);
                }
                gap
            });
            best.0
        })
    }
}
