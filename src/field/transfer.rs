//! Carries a field from its own mesh to another.

use super::{Field, Sites, Space};

impl Field {
    /// u at the nodes of another space, unless that reaches outside this field's mesh.
    pub(crate) fn transfer(&self, space: &Space) -> Option<Vec<f64>> {
        let (mesh, mut sites) = (self.mesh(), Sites::default());
        if mesh.dimension() != space.mesh.dimension() {
            return None;
        }
        let mut values = vec![f64::NAN; space.size()];
        for block in space.node_blocks() {
            block.place(space, &mut sites);
            for (cell, span) in block.spans() {
                // The cell under this one's middle is tried first. That is quick, and takes the right side of a jump.
                let under = mesh.locate(space.mesh.map(cell).at(space.element(cell).shape.centre()))?.cell;
                let (map, polynomial) = (mesh.map(under), self.polynomial(under));
                for (&node, point) in space.nodes(cell).iter().zip(span.map(|q| sites.point(q))) {
                    if values[node as usize].is_nan() {
                        values[node as usize] = match mesh.locate_in(under, &map, point) {
                            Some((reference, _)) => self.kirchhoff.to_u(polynomial.at(reference)[0]),
                            None => self.at(point)?[0],
                        };
                    }
                }
            }
        }
        Some(values)
    }
}
