//! The frames of a march. Where its mesh has changed, they are carried to one mesh to be blended and joined.

use super::scale::Span;
use crate::field::{Field, Space};
use crate::linalg::axpy;
use crate::mesh::{Axis, Grid};
use crate::solve::{Event, Solution};
use std::sync::Arc;

/// A time, with each unknown then. The auxiliary ones come last.
pub type Frame = (f64, Vec<Field>);

/// The frame that a solve has ended with.
pub fn last_frame(solution: &Solution) -> Frame {
    (solution.time, solution.unknowns().chain(&solution.auxiliaries).cloned().collect())
}

/// Joins the unknowns of a system, which a solve tells of in two events.
#[derive(Default)]
pub struct Gatherer(Vec<Field>);

impl Gatherer {
    /// All the unknowns, if the event is a frame or an approximation.
    pub fn take(&mut self, event: &Event) -> Option<Vec<Field>> {
        match *event {
            Event::Others(others) => self.0 = others.to_vec(),
            Event::Frame { field, .. } | Event::Approximation { field, .. } => {
                return Some([field.clone()].into_iter().chain(self.0.drain(..)).collect());
            }
            Event::Iteration(_) => {}
        }
        None
    }
}

pub fn share_nodes(one: &Field, other: &Field) -> bool {
    one.coefficients.len() == other.coefficients.len() && one.mesh().vertices == other.mesh().vertices
}

pub fn carried(field: &Field, space: &Arc<Space>) -> Field {
    let values = field.transfer(space).expect("all frames have one dimension");
    Field { space: space.clone(), coefficients: values.iter().map(|&u| field.output.invert(u)).collect(), ..*field }
}

/// The sum of some fields with weights, on the mesh of the last.
pub fn combined(terms: &[(f64, &Field)]) -> Field {
    let last = terms[terms.len() - 1].1;
    let mut coefficients = vec![0.0; last.coefficients.len()];
    for &(weight, field) in terms {
        let moved = (!share_nodes(field, last)).then(|| carried(field, &last.space));
        axpy(&mut coefficients, weight, &moved.as_ref().unwrap_or(field).coefficients);
    }
    Field { coefficients, space: last.space.clone(), ..*last }
}

/// Lagrange's polynomial in time through some frames.
pub fn blended(frames: &[Frame], time: f64) -> Vec<Field> {
    if let Some(frame) = frames.iter().find(|frame| frame.0 == time) {
        return frame.1.clone();
    }
    let weight = |own: f64| frames.iter().filter(|it| it.0 != own).map(|it| (time - it.0) / (own - it.0)).product();
    let terms = |unknown: usize| frames.iter().map(|it| (weight(it.0), &it.1[unknown])).collect::<Vec<_>>();
    (0..frames.iter().map(|frame| frame.1.len()).min().unwrap_or(0)).map(|it| combined(&terms(it))).collect()
}

/// A space for about so many columns, with the vertices that all frames have and an even choice of the others in the
/// window. Nothing, if the frames share their nodes already.
pub fn common_space(frames: &[Frame], window: Span, columns: usize) -> Option<Arc<Space>> {
    let first = &frames[0].1[0];
    frames.iter().any(|frame| !share_nodes(first, &frame.1[0])).then_some(())?;
    let mut all: Vec<f64> =
        frames.iter().flat_map(|frame| &frame.1[0].mesh().vertices).map(|vertex| vertex[0]).collect();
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
