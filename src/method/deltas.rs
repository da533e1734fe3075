//! Integrals against deltas: the value of an integrand at a point, or its integral along a line.

use super::along;
use crate::basis::{Rule, gauss};
use crate::field::{CellBatch, CellValues, Space};
use crate::problem::{Interface, Problem, Support};

/// The points at which a delta samples an integrand. There are none if it lies outside the mesh.
pub fn batches(problem: &Problem, support: Support, space: &Space) -> Vec<CellBatch> {
    let point = match support {
        Support::Line(axis, at) if space.mesh.dimension() == 2 => {
            // The mesh may follow a line that differs from this one by rounding.
            let near = |own: &f64| (own - at).abs() <= problem.domain.resolution(axis);
            let at = space.mesh.vertices.iter().map(|vertex| vertex[axis]).find(near).unwrap_or(at);
            let [_, above] = along(&Interface::plain(axis, at), &space.mesh);
            return CellBatch::over_facets(space, above, &gauss(space.degree() + 2));
        }
        Support::Line(_, at) => [at, 0.0],
        Support::Point(point) => point,
    };
    let at = |it: crate::mesh::Location| CellBatch::over_cells(space, [it.cell], |_| Rule::at([it.reference]));
    space.mesh.locate(point).map(at).unwrap_or_default()
}

/// The weight of one of those points, once it has been placed. A point has no area, only the weight of a symmetry.
pub fn weight(space: &Space, batch: &CellBatch, cell_values: &CellValues, q: usize) -> f64 {
    let mapping = &cell_values.mapping;
    if batch.rule.facet.is_some() { mapping.weight[q] } else { space.mesh.symmetry.weight(mapping.position[0][q]) }
}
