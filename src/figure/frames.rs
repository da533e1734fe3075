//! The frames of a march whose mesh has changed, carried to one mesh so that they can be blended and joined.

use super::scale::Span;
use crate::field::{Field, Space};
use crate::linalg::axpy;
use crate::mesh::{Axis, Grid};
use std::sync::Arc;

pub fn share_nodes(one: &Field, other: &Field) -> bool {
    one.coefficients.len() == other.coefficients.len() && one.mesh().vertices == other.mesh().vertices
}

pub fn carried(field: &Field, space: &Arc<Space>) -> Field {
    let values = field.transfer(space).expect("all frames have one dimension");
    Field { space: space.clone(), coefficients: values.iter().map(|&u| field.output.invert(u)).collect(), ..*field }
}

/// Lagrange's polynomial in time through some frames, on the mesh of the last.
pub fn blended(frames: &[(f64, Field)], time: f64) -> Field {
    if let Some(frame) = frames.iter().find(|frame| frame.0 == time) {
        return frame.1.clone();
    }
    let last = &frames[frames.len() - 1].1;
    let mut coefficients = vec![0.0; last.coefficients.len()];
    for (own, field) in frames {
        let others = frames.iter().filter(|other| other.0 != *own);
        let weight = others.map(|other| (time - other.0) / (own - other.0)).product();
        let moved = (!share_nodes(field, last)).then(|| carried(field, &last.space));
        axpy(&mut coefficients, weight, &moved.as_ref().unwrap_or(field).coefficients);
    }
    Field { coefficients, space: last.space.clone(), ..*last }
}

/// A space for about so many columns, with the vertices that all frames have and an even choice of the others in the
/// window. Nothing, if the frames share their nodes already.
pub fn common_space(frames: &[(f64, Field)], window: Span, columns: usize) -> Option<Arc<Space>> {
    let first = &frames[0].1;
    frames.iter().any(|frame| !share_nodes(first, &frame.1)).then_some(())?;
    let mut all: Vec<f64> = frames.iter().flat_map(|frame| &frame.1.mesh().vertices).map(|vertex| vertex[0]).collect();
    all.sort_by(f64::total_cmp);
    let (mut vertices, mut others) = (Vec::new(), Vec::new());
    for copies in all.chunk_by(|a, b| a == b) {
        if copies.len() == frames.len() {
            vertices.push(copies[0]);
        } else if window.overlaps(Span(copies[0], copies[0])) {
            others.push(copies[0]);
        }
    }
    vertices.extend(others.iter().step_by(others.len().div_ceil(columns / 3).max(1)));
    vertices.extend([all[0], all[all.len() - 1]]);
    vertices.sort_by(f64::total_cmp);
    vertices.dedup();
    let degree = (columns / vertices.len()).clamp(2, first.space().degree().max(2));
    let mesh = Grid::whole(vec![Axis::straight(vertices)]).mesh(first.mesh().symmetry);
    Some(Arc::new(Space::broken(Arc::new(mesh), degree)))
}
