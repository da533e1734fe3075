//! Runs formulas at the points of a block.

use super::{Block, Field, Samples, Sites, Space};
use crate::formula::{Batch, Program, Values, Var};

/// How far towards the middle of its cell a point is moved to decide an `if` on position.
const NUDGE: f64 = 1e-6;

/// The buffers for one pass over a mesh: [`place`](Self::place) it on a block, [`sample`](Self::sample) u if the
/// formulas need it, and [`run`](Self::run) them.
#[derive(Default)]
pub struct Probe {
    /// Where the points are.
    pub sites: Sites,
    /// The function that was last sampled.
    pub samples: Samples,
    /// The variables at the points.
    pub batch: Batch,
    /// The outputs of the last run.
    pub values: Values,
}

impl Probe {
    /// Sets position, time and region, and on the boundary of cells all that one-sided formulas need.
    pub fn place(&mut self, space: &Space, block: &Block, time: f64) {
        block.place(space, &mut self.sites);
        let Self { sites, batch, .. } = self;
        batch.resize(block.size());
        batch.fill(Var::T, time);
        for (cell, span) in block.spans() {
            batch.column_mut(Var::Region)[span].fill(f64::from(space.mesh.cells[cell].region));
        }
        for (axis, [at, inside, normal]) in
            [[Var::X, Var::InsideX, Var::Nx], [Var::Y, Var::InsideY, Var::Ny]].into_iter().enumerate()
        {
            batch.column_mut(at).copy_from_slice(&sites.position[axis]);
            if block.rule.facet.is_some() {
                batch.column_mut(normal).iter_mut().zip(&sites.normal).for_each(|(out, normal)| *out = normal[axis]);
            }
            for (cell, span) in block.spans().filter(|_| block.rule.touches_facets) {
                let centre = space.mesh.centre(cell)[axis];
                for (out, &at) in batch.column_mut(inside)[span.clone()].iter_mut().zip(&sites.position[axis][span]) {
                    let way = centre - at;
                    let step = (NUDGE * way.abs()).max(64.0 * f64::EPSILON * at.abs()).min(way.abs() / 2.0);
                    *out = at + step.copysign(way);
                }
            }
        }
    }

    /// Moves points on facets a distance into the domain.
    pub fn move_inwards(&mut self, distance: f64) {
        for (axis, vars) in [[Var::X, Var::InsideX], [Var::Y, Var::InsideY]].into_iter().enumerate() {
            let moved = self.sites.position[axis]
                .iter()
                .zip(&self.sites.normal)
                .map(|(at, normal)| at - distance * normal[axis]);
            vars.into_iter().for_each(|var| {
                self.batch.column_mut(var).iter_mut().zip(moved.clone()).for_each(|(out, at)| *out = at)
            });
        }
    }

    /// Sets u and its gradient from a field.
    pub fn sample(&mut self, field: &Field, block: &Block) {
        field.sample(block, &self.sites, &mut self.samples);
        self.load_samples();
    }

    /// Sets u and its gradient from `samples`.
    pub fn load_samples(&mut self) {
        let Samples { u, gradient: [ux, uy], .. } = &self.samples;
        for (var, column) in [(Var::U, u), (Var::Ux, ux), (Var::Uy, uy)] {
            self.batch.column_mut(var).copy_from_slice(column);
        }
    }

    /// Sets the second derivatives of the function that was last sampled, on cells with linear maps.
    pub fn load_second_derivatives(&mut self, block: &Block) {
        let parts = block.second_derivatives(&self.sites, &self.samples);
        for (var, column) in [Var::Uxx, Var::Uxy, Var::Uyy].into_iter().zip(parts) {
            self.batch.column_mut(var).copy_from_slice(&column);
        }
    }

    /// Evaluates a program at the points.
    pub fn run(&mut self, program: &Program) -> &Values {
        program.run(&self.batch, &mut self.values);
        &self.values
    }
}
