//! Carries a field from its own mesh to another.

use super::{CellBatch, Field, Mapping, Samples, Space};
use crate::basis::{Element, Point, Rule, between};
use std::sync::Arc;

impl Field {
    /// u at the nodes of another space, of the same dimension. Outside this field's mesh it is that of the nearest point.
    pub(crate) fn transfer(&self, space: &Space) -> Option<Vec<f64>> {
        let (mesh, mut mapping) = (self.mesh(), Mapping::default());
        if mesh.dimension() != space.mesh.dimension() {
            return None;
        }
        let mut values = vec![f64::NAN; space.size()];
        for batch in space.node_batches() {
            batch.place(space, &mut mapping);
            for (cell, span) in batch.spans() {
                // The cell under this one's middle is tried first. That is quick, and takes the right side of a jump.
                let under = mesh.nearest(space.mesh.map(cell).at(space.element(cell).shape.centre())).cell;
                let (map, polynomial) = (mesh.map(under), self.polynomial(under));
                for (&node, point) in space.nodes(cell).iter().zip(span.map(|q| mapping.point(q))) {
                    if values[node as usize].is_nan() {
                        values[node as usize] = match mesh.locate_in(under, &map, point) {
                            Some((reference, _)) => self.output.apply(polynomial.at(reference)[0]),
                            None if !space.cuts.is_empty() => self.limit_at(point, space.mesh.centre(cell)),
                            None => self.in_cell(mesh.nearest(point))[0],
                        };
                    }
                }
            }
        }
        Some(values)
    }

    /// u at a point at which it may jump, from the side of another point.
    fn limit_at(&self, point: Point, side: Point) -> f64 {
        let mesh = self.mesh();
        let mut near = mesh.nearest(between(point, side, 1e-6));
        if let Some((reference, _)) = mesh.locate_in(near.cell, &mesh.map(near.cell), point) {
            near.reference = reference;
        }
        self.in_cell(near)[0]
    }

    /// The field in another space whose cells are this one's, though they may be mapped by another degree.
    pub(crate) fn on_same_cells(&self, space: &Arc<Space>) -> Self {
        let nodes = |shape| Rule::at(Element::of(shape, space.degree()).nodes.iter().copied());
        let (mut mapping, mut samples, mut coefficients) =
            (Mapping::default(), Samples::default(), vec![0.0; space.size()]);
        let remapped = !Arc::ptr_eq(&self.space.mesh, &space.mesh);
        for batch in CellBatch::cover(&self.space, nodes) {
            batch.sample_values(&self.space, &self.coefficients, &mut samples);
            if remapped
                && batch
                    .cells
                    .iter()
                    .any(|&cell| self.mesh().geometry(cell).degree.max(space.mesh.geometry(cell).degree) > 1)
            {
                // The two maps of a curved cell differ by little, so one term of Taylor's series bridges them.
                batch.place(&self.space, &mut mapping);
                batch.sample(&self.space, &self.coefficients, &mapping, &mut samples);
                for (cell, span) in
                    batch.spans().filter(|&(cell, _)| space.mesh.geometry(cell).degree == space.degree())
                {
                    for (q, [x, y]) in span.zip(space.mesh.geometry_nodes(cell)) {
                        let [from, [ux, uy]] = [mapping.point(q), samples.gradient.each_ref().map(|part| part[q])];
                        samples.u[q] += ux * (x - from[0]) + uy * (y - from[1]);
                    }
                }
            }
            batch.nodes(space).zip(&samples.u).for_each(|(node, &value)| coefficients[node] = value);
        }
        Self { space: space.clone(), coefficients, output: self.output }
    }
}
