//! Where the deltas of the source and of the initial data lie in a mesh.

use crate::basis::{Point, distance};
use crate::error::{Result, Warning};
use crate::mesh::Mesh;
use crate::problem::{Delta, Problem, Support};

/// A line through a point keeps this share of the domain's width from any other, so that it makes no slivers.
const CLEARANCE: f64 = 0.02;

/// The most lines along each axis of a shape, whose mesh must follow them from side to side.
const MOST_ACROSS_SHAPE: usize = 4;

/// Adds the coordinates along an axis at which a mesh should have vertices. A point does without, at some cost.
pub fn add_lines(problem: &Problem, axis: usize, lines: &mut Vec<f64>) {
    let (Some(&[from, to]), domain) = (problem.domain.ranges.get(axis), &problem.domain) else { return };
    for delta in problem.deltas().filter(|delta| delta.point().is_none()) {
        let is_new = |at: &f64| lines.iter().all(|line| (line - at).abs() > domain.resolution(axis));
        lines.extend(delta.support.coordinate(axis).filter(is_new));
    }
    let most = domain.geometry.as_ref().map_or(usize::MAX, |it| if it.is_file() { 0 } else { MOST_ACROSS_SHAPE });
    for point in problem.deltas().filter_map(Delta::point) {
        let is_clear = lines.iter().chain(&[from, to]).all(|line| (line - point[axis]).abs() > CLEARANCE * (to - from));
        lines.extend((is_clear && lines.len() < most).then_some(point[axis]));
    }
}

fn is_on_boundary(mesh: &Mesh, point: Point) -> Option<bool> {
    let (location, near) = (mesh.locate(point)?, 1e-9 * mesh.diameter());
    Some(mesh.boundary.iter().any(|&(facet, _)| {
        let [from, to] = [0.0, 1.0].map(|end| mesh.cells[facet.cell].shape.on_facet(facet.local, end));
        let [s, t] = [0, 1].map(|axis| location.reference[axis] - from[axis]);
        let is_on_it = facet.cell == location.cell && (s * (to[1] - from[1]) - t * (to[0] - from[0])).abs() < 1e-8;
        is_on_it || mesh.facet_ends(facet).iter().any(|&end| distance(end, point) < near)
    }))
}

/// Refuses a point on the outline of a shape, and warns of one outside it.
pub fn check(problem: &Problem, mesh: &Mesh, warnings: &mut Vec<Warning>) -> Result<()> {
    for delta in problem.deltas().filter(|_| problem.domain.geometry.is_some()) {
        let Support::Point(point) = delta.support else { continue };
        match is_on_boundary(mesh, point) {
            None => delta.outside(&problem.variables().axes).add_to(warnings),
            Some(true) => return Err(delta.on_boundary(&problem.variables().axes)),
            Some(false) => {}
        }
    }
    Ok(())
}
