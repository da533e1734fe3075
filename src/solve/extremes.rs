//! The range of u, without the Gibbs oscillation at a jump in the Dirichlet data, which no refinement removes.

use crate::basis::Point;
use crate::error::Result;
use crate::field::{CellBatch, CellValues, Field, Limit, Space, Span};
use crate::mesh::{Facet, bounds};
use crate::method::Sides;
use crate::problem::{Kind, Problem, Unknown};
use std::collections::BTreeMap;

/// An oscillation within a cell of this share of the domain's extent would show in no plot.
const UNSEEN: f64 = 0.01;

/// The range of the limits of one kind of data at each vertex of the small cells that have such a side.
fn limits(
    unknown: &Unknown,
    space: &Space,
    (kind, time): (Kind, f64),
    is_small: &dyn Fn(usize) -> bool,
) -> Result<BTreeMap<u32, Span>> {
    let (mut cell_values, mut found) = (CellValues::default(), BTreeMap::new());
    for (condition, facets) in Sides::new(unknown, space).iter().filter(|it| it.0.kind == kind) {
        let (data, facets) = (Limit::new(&condition.data), facets.iter().copied().filter(|it| is_small(it.cell)));
        for batch in CellBatch::over_facets(space, facets, &[(0.0, 1.0), (1.0, 1.0)]) {
            cell_values.place(space, &batch, time);
            let values = data.values(&mut cell_values, true)?;
            for (Facet { cell, local }, ends) in batch.facets().zip(values.chunks(2)) {
                let vertices = space.mesh.cells[cell].vertices().iter().cycle().skip(local);
                for (&vertex, &value) in vertices.zip(ends) {
                    let span = found.entry(vertex).or_insert(Span::EMPTY);
                    *span = span.with(&[value]);
                }
            }
        }
    }
    Ok(found)
}

/// The vertices at which a velocity, or the slope of a stream function, is given two values. A pressure or a vorticity
/// has no L2 norm there.
pub fn corners(problem: &Problem, space: &Space) -> Vec<Point> {
    let (velocities, time, mut corners) = (problem.velocities(), problem.time.map_or(0.0, |time| time.end), Vec::new());
    for (own, unknown) in problem.unknowns.iter().enumerate().filter(|_| problem.dimension() == 2) {
        let kind = match velocities.as_flattened().contains(&own) {
            true => Kind::Dirichlet,
            false if unknown.structure.leader != own => Kind::Neumann,
            false => continue,
        };
        let found = limits(unknown, space, (kind, time), &|_| true).unwrap_or_default();
        let size = found.values().fold(Span::EMPTY, |all, own| all.join(*own)).size();
        let jumps = found.into_iter().filter(|(_, span)| span.most - span.least > 1e-3 * size + 1e-12);
        corners.extend(jumps.map(|(vertex, _)| space.mesh.vertices[vertex as usize]));
    }
    corners
}

/// In small cells at a jump, the limits of the data stand in for the polynomials.
pub fn range(unknown: &Unknown, field: &Field, time: f64) -> Span {
    let (mesh, [least, most]) = (field.mesh(), field.mesh().bounds());
    let is_small = |cell: usize| {
        let [low, high] = bounds(mesh.corners(cell));
        (0..2).all(|axis| high[axis] - low[axis] < UNSEEN * (most[axis] - least[axis]))
    };
    let whole = field.extremes(&|_| true);
    if mesh.dimension() < 2 || field.space.degree() < 2 || !(0..mesh.cells.len()).any(is_small) {
        return whole;
    }
    // Collocation needs no value at a vertex, so the data may have none.
    let mut jumps = limits(unknown, &field.space, (Kind::Dirichlet, time), &is_small).unwrap_or_default();
    jumps.retain(|_, span| span.most - span.least > 1e-3 * (whole.most - whole.least) + 1e-7 * whole.size());
    if jumps.is_empty() {
        return whole;
    }
    let at_jump = |cell: usize| mesh.cells[cell].vertices().iter().any(|vertex| jumps.contains_key(vertex));
    jumps.values().copied().fold(field.extremes(&|cell| !(at_jump(cell) && is_small(cell))), Span::join)
}
