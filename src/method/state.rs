//! The point at which a form is evaluated.

use super::{Form, form::Row, stored::Stored};
use crate::field::{CellBatch, CellValues, OutputMap, Space, ranges};
use crate::formula::{Batch, Program, Var};
use crate::linalg::axpy;
use std::{ops::Range, sync::Arc};

/// An iterate, and the equations that it is put into:
///
/// ```text
/// inertia · acceleration + capacity · rate + weight (source - div(flux)) - artificial Δu = 0
/// rate = shift u - Σ past - target
/// acceleration = shift rate - past_rate
/// ```
///
/// For a stored quantity the factors of `past` sum to `shift`, and each value stands for the quantity at that value.
///
/// A steady problem, a stage of a time step, a projection and a step of continuation are all of this kind.
#[derive(Clone, Copy)]
pub struct State<'a> {
    /// The nodal values of one unknown after another.
    pub u: &'a [f64],
    pub time: f64,
    pub weight: f64,
    /// A diffusivity that is added to each equation.
    pub artificial: f64,
    pub shift: f64,
    /// Earlier iterates, each with its factor.
    pub past: &'a [(f64, &'a [f64])],
    /// The same sum of the earlier rates of a wave. Without it the acceleration is 0.
    pub past_rate: Option<&'a [f64]>,
    /// Functions of position that are being projected, one for each unknown.
    pub target: Option<&'a Program>,
    /// How long before `time` the capacities are taken, which keeps the order of the theta method.
    pub lag: f64,
    /// The size of the explicit step that starts here, for the schemes whose stencils depend on it.
    pub step: f64,
    /// Whether the residual holds the defects of conditions that a method imposes as equations. It does not when it
    /// is only a load: the explicit part of a step, or the right side of an estimate.
    pub constrained: bool,
}

impl<'a> State<'a> {
    /// The steady equation.
    pub fn steady(u: &'a [f64], time: f64) -> Self {
        let (past, past_rate, target) = (&[][..], None, None);
        Self {
            u,
            time,
            weight: 1.0,
            artificial: 0.0,
            shift: 0.0,
            past,
            past_rate,
            target,
            lag: 0.0,
            step: 0.0,
            constrained: true,
        }
    }

    /// The residual of this state is the load -capacity · Σ past, and nothing else.
    pub fn load(u: &'a [f64], time: f64, past: &'a [(f64, &'a [f64])]) -> Self {
        Self { weight: 0.0, past, constrained: false, ..Self::steady(u, time) }
    }

    fn terms(&self) -> impl Iterator<Item = (f64, &'a [f64])> {
        let past = self.past.iter().map(|&(factor, values)| (-factor, values));
        past.chain((self.shift != 0.0).then_some((self.shift, self.u)))
    }

    /// The rate of the one unknown at its nodes, without the target.
    pub fn nodal_rate(&self, Row { output, stored, .. }: &Row) -> Vec<f64> {
        let mut rate = vec![0.0; self.u.len()];
        for (factor, values) in self.terms() {
            for ((rate, &w), &now) in rate.iter_mut().zip(values).zip(self.u) {
                let value = output.apply(w);
                *rate += factor * stored.as_ref().map_or(value, |stored| -stored.gain(value, output.apply(now)));
            }
        }
        rate
    }

    /// The same as [`sample_all`](Self::sample_all), for one unknown with no output map.
    pub fn sample(&self, space: &Space, batch: &CellBatch, cell_values: &mut CellValues) {
        self.place(space, batch, cell_values);
        self.sample_unknown(0, 0..self.u.len(), OutputMap::default(), (space, batch), cell_values);
    }

    /// Places cell values on the batches of each unknown's space, and sets every variable of a form. An unknown and
    /// its gradient are those of the computed variable, and its rate is that of the output.
    pub fn sample_all(&self, form: &Form, spaces: &[Arc<Space>], batches: &[CellBatch], cell_values: &mut CellValues) {
        self.place(&spaces[0], &batches[0], cell_values);
        for (unknown, range) in ranges(spaces).enumerate() {
            let place = (&*spaces[unknown], &batches[unknown]);
            let Row { output, stored, .. } = &form.rows[unknown];
            match stored {
                Some(stored) => self.sample_stored(unknown, range, (*output, stored), place, cell_values),
                None => self.sample_unknown(unknown, range, *output, place, cell_values),
            }
        }
    }

    fn sample_stored(
        &self,
        unknown: usize,
        range: Range<usize>,
        (output, stored): (OutputMap, &Stored),
        (space, batch): (&Space, &CellBatch),
        cell_values: &mut CellValues,
    ) {
        let at_points = |values: &[f64], cell_values: &mut CellValues| {
            batch.sample_values(space, &values[range.clone()], &mut cell_values.samples);
            output.apply_all(&mut cell_values.samples.u);
            cell_values.samples.u.clone()
        };
        let (now, mut rate) = (at_points(self.u, cell_values), vec![0.0; batch.size()]);
        for &(factor, values) in self.past {
            let before = at_points(values, cell_values);
            stored.add_gains(cell_values, factor, [&before, &now], &mut rate);
        }
        if let Some(target) = self.target {
            let wanted = cell_values.run(target).row(unknown).to_vec();
            stored.add_gains(cell_values, 1.0, [&wanted, &now], &mut rate);
        }
        cell_values.variables.column_mut(Var::rate(unknown)).copy_from_slice(&rate);
        batch.sample(space, &self.u[range], &cell_values.mapping, &mut cell_values.samples);
        cell_values.load_samples(unknown);
    }

    fn sample_unknown(
        &self,
        unknown: usize,
        range: Range<usize>,
        output: OutputMap,
        (space, batch): (&Space, &CellBatch),
        cell_values: &mut CellValues,
    ) {
        let rate = Var::rate(unknown);
        cell_values.variables.fill(rate, 0.0);
        for (factor, values) in self.terms() {
            batch.sample_values(space, &values[range.clone()], &mut cell_values.samples);
            output.apply_all(&mut cell_values.samples.u);
            axpy(cell_values.variables.column_mut(rate), factor, &cell_values.samples.u);
        }
        if let Some(target) = self.target {
            cell_values.run(target);
            axpy(cell_values.variables.column_mut(rate), -1.0, cell_values.outputs.row(unknown));
        }
        if let Some(past) = self.past_rate {
            batch.sample_values(space, &past[range.clone()], &mut cell_values.samples);
            let CellValues { samples, variables, .. } = cell_values;
            samples.u.iter_mut().zip(variables.column(rate)).for_each(|(past, rate)| *past = self.shift * rate - *past);
            variables.column_mut(Var::acceleration(unknown)).copy_from_slice(&samples.u);
        }
        batch.sample(space, &self.u[range], &cell_values.mapping, &mut cell_values.samples);
        cell_values.load_samples(unknown);
    }

    fn place(&self, space: &Space, batch: &CellBatch, cell_values: &mut CellValues) {
        cell_values.place(space, batch, self.time);
        self.fill_scalars(&mut cell_values.variables);
    }

    /// Sets the variables that are the same at every point.
    pub fn fill_scalars(&self, variables: &mut Batch) {
        let scalars = [self.weight, self.artificial, self.shift, self.lag];
        for (var, value) in [Var::Weight, Var::ArtificialDiffusion, Var::Shift, Var::Lag].into_iter().zip(scalars) {
            variables.fill(var, value);
        }
    }
}
