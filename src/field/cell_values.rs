//! Runs formulas at the points of a batch.

use super::{CellBatch, Field, Mapping, Samples, Space};
use crate::formula::{Batch, Program, Values, Var};

/// How far towards the middle of its cell a point is moved to decide an `if` on position.
const NUDGE: f64 = 1e-6;

/// The buffers for one pass over a mesh: [`place`](Self::place) it on a batch, [`sample`](Self::sample) u if the
/// formulas need it, and [`run`](Self::run) them.
#[derive(Default)]
pub struct CellValues {
    /// Where the points are.
    pub mapping: Mapping,
    /// The function that was last sampled.
    pub samples: Samples,
    /// The variables at the points.
    pub variables: Batch,
    /// The outputs of the last run.
    pub outputs: Values,
}

impl CellValues {
    /// Sets position, time and region, and on the boundary of cells all that one-sided formulas need.
    pub fn place(&mut self, space: &Space, batch: &CellBatch, time: f64) {
        batch.place(space, &mut self.mapping);
        let Self { mapping, variables, .. } = self;
        variables.resize(batch.size());
        variables.fill(Var::T, time);
        for (cell, span) in batch.spans() {
            variables.column_mut(Var::Region)[span].fill(f64::from(space.mesh.cells[cell].region));
        }
        for (axis, [at, inside, normal]) in
            [[Var::X, Var::InsideX, Var::Nx], [Var::Y, Var::InsideY, Var::Ny]].into_iter().enumerate()
        {
            variables.column_mut(at).copy_from_slice(&mapping.position[axis]);
            if batch.rule.facet.is_some() {
                variables
                    .column_mut(normal)
                    .iter_mut()
                    .zip(&mapping.normal)
                    .for_each(|(out, normal)| *out = normal[axis]);
            }
            for (cell, span) in batch.spans().filter(|_| batch.rule.touches_facets) {
                let centre = space.mesh.centre(cell)[axis];
                for (out, &at) in
                    variables.column_mut(inside)[span.clone()].iter_mut().zip(&mapping.position[axis][span])
                {
                    let way = centre - at;
                    let step = (NUDGE * way.abs()).max(64.0 * f64::EPSILON * at.abs()).min(way.abs() / 2.0);
                    *out = at + step.copysign(way);
                }
            }
        }
    }

    /// Moves points on facets a distance into the domain.
    #[inline(never)]
    pub fn move_inwards(&mut self, distance: f64) {
        for (axis, vars) in [[Var::X, Var::InsideX], [Var::Y, Var::InsideY]].into_iter().enumerate() {
            let moved = self.mapping.position[axis]
                .iter()
                .zip(&self.mapping.normal)
                .map(|(at, normal)| at - distance * normal[axis]);
            vars.into_iter().for_each(|var| {
                self.variables.column_mut(var).iter_mut().zip(moved.clone()).for_each(|(out, at)| *out = at)
            });
        }
    }

    /// Sets u and its gradient from a field.
    pub fn sample(&mut self, field: &Field, batch: &CellBatch) {
        field.sample(batch, &self.mapping, &mut self.samples);
        self.load_samples(0);
    }

    /// Sets each unknown and its gradient from its field, with the batch of that field's space.
    pub fn sample_all(&mut self, fields: &[Field], batches: &[CellBatch]) {
        for (unknown, (field, batch)) in fields.iter().zip(batches).enumerate() {
            field.sample(batch, &self.mapping, &mut self.samples);
            self.load_samples(unknown);
        }
    }

    /// Sets an unknown and its gradient from `samples`.
    #[inline(never)]
    pub fn load_samples(&mut self, unknown: usize) {
        let Samples { u, gradient: [ux, uy], .. } = &self.samples;
        for (var, column) in Var::jet(unknown).into_iter().zip([u, ux, uy]) {
            self.variables.column_mut(var).copy_from_slice(column);
        }
    }

    /// Sets the second derivatives of the function that was last sampled, on cells with linear maps.
    pub fn load_second_derivatives(&mut self, batch: &CellBatch) {
        let parts = batch.second_derivatives(&self.mapping, &self.samples);
        for (var, column) in [Var::Uxx, Var::Uxy, Var::Uyy].into_iter().zip(parts) {
            self.variables.column_mut(var).copy_from_slice(&column);
        }
    }

    /// Evaluates a program at the points.
    pub fn run(&mut self, program: &Program) -> &Values {
        program.run(&self.variables, &mut self.outputs);
        &self.outputs
    }
}
