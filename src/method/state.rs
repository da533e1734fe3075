//! The point at which a form is evaluated.

use crate::field::{CellBatch, CellValues, Kirchhoff, Space};
use crate::formula::{Program, Var};
use crate::linalg::axpy;

/// An iterate, and the equation that it is put into:
///
/// ```text
/// d rate + weight (-div(a grad u) + div(b u) + c u - f) - artificial Δu = 0
/// rate = shift u - Σ past - target
/// ```
///
/// A steady problem, a stage of a time step, a projection and a step of continuation are all of this kind.
#[derive(Clone, Copy)]
pub struct State<'a> {
    /// The nodal values.
    pub u: &'a [f64],
    pub time: f64,
    pub weight: f64,
    pub artificial: f64,
    pub shift: f64,
    /// Earlier iterates, each with its factor.
    pub past: &'a [(f64, &'a [f64])],
    /// A function of position that is being projected.
    pub target: Option<&'a Program>,
    /// How long before `time` the coefficient d is taken, which keeps the order of the theta method.
    pub lag: f64,
    /// Whether the residual holds the defects of conditions that a method imposes as equations. It does not when it
    /// is only a load: the explicit part of a step, or the right side of an estimate.
    pub constrained: bool,
}

impl<'a> State<'a> {
    /// The steady equation.
    pub fn steady(u: &'a [f64], time: f64) -> Self {
        Self { u, time, weight: 1.0, artificial: 0.0, shift: 0.0, past: &[], target: None, lag: 0.0, constrained: true }
    }

    /// The residual of this state is the load -d Σ past, and nothing else.
    pub fn load(u: &'a [f64], time: f64, past: &'a [(f64, &'a [f64])]) -> Self {
        Self { weight: 0.0, past, constrained: false, ..Self::steady(u, time) }
    }

    fn terms(&self) -> impl Iterator<Item = (f64, &'a [f64])> {
        let past = self.past.iter().map(|&(factor, values)| (-factor, values));
        past.chain((self.shift != 0.0).then_some((self.shift, self.u)))
    }

    /// The rate at the nodes, without the target.
    pub fn nodal_rate(&self, kirchhoff: Kirchhoff) -> Vec<f64> {
        let mut rate = vec![0.0; self.u.len()];
        for (factor, values) in self.terms() {
            rate.iter_mut().zip(values).for_each(|(rate, &w)| *rate += factor * kirchhoff.to_u(w));
        }
        rate
    }

    /// Places cell values on a batch, and sets every variable of a form. Under Kirchhoff's change of variable `U` is u
    /// itself, while `Ux` and `Uy` are the derivatives of w.
    pub fn sample(&self, space: &Space, kirchhoff: Kirchhoff, batch: &CellBatch, cell_values: &mut CellValues) {
        cell_values.place(space, batch, self.time);
        cell_values.variables.fill(Var::Rate, 0.0);
        for (factor, values) in self.terms() {
            batch.sample_values(space, values, &mut cell_values.samples);
            kirchhoff.restore(&mut cell_values.samples.u);
            axpy(cell_values.variables.column_mut(Var::Rate), factor, &cell_values.samples.u);
        }
        if let Some(target) = self.target {
            cell_values.run(target);
            axpy(cell_values.variables.column_mut(Var::Rate), -1.0, cell_values.outputs.row(0));
        }
        batch.sample(space, self.u, &cell_values.mapping, &mut cell_values.samples);
        kirchhoff.restore(&mut cell_values.samples.u);
        cell_values.load_samples();
        let scalars = [self.weight, self.artificial, self.shift, self.lag];
        for (var, value) in [Var::Weight, Var::ArtificialDiffusion, Var::Shift, Var::Lag].into_iter().zip(scalars) {
            cell_values.variables.fill(var, value);
        }
    }
}
