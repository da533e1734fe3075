//! The solution as far as it has come.

use crate::error::Result;
use crate::field::{Field, Sizes, Space, Span, ranges};
use crate::formula::Formula;
use crate::linalg::max_norm;
use crate::problem::Time;
use crate::solve::functionals::{Functionals, Moment};
use crate::solve::newton::{Newton, Stop};
use crate::solve::stepper::{Step, Taken, advance};
use crate::solve::task::Task;
use crate::survey::{Balance, Coverage};
use std::sync::Arc;

/// Long steps are filled in from the dense output, so that an observer gets about this many frames at least.
const LEAST_FRAMES: f64 = 50.0;

/// What outlasts a change of mesh.
pub struct Progress {
    pub now: f64,
    pub steps: usize,
    /// The start, and the end of each step.
    pub times: Vec<f64>,
    /// The functionals at those of `output.times` that have been passed.
    pub moments: Vec<Option<Moment>>,
    pub balance: Balance,
    /// The sum over the steps that were tried of the nodes that they had.
    pub work: f64,
}

/// The march on one mesh.
pub struct March<'a, 'b, 'c> {
    pub task: &'a Task<'a>,
    pub time: &'a Time,
    pub newton: &'a mut Newton<'b, 'c>,
    pub coverage: Coverage<'a>,
    pub u: Vec<f64>,
    pub progress: &'a mut Progress,
}

/// The interpolant of a formula in each cell of a field by itself, which has no Gibbs oscillation at a jump between them.
fn cell_by_cell(formula: &Formula, field: &Field, time: f64) -> Option<Field> {
    let space = Arc::new(Space::broken(field.space.mesh.clone(), field.space.degree()));
    Some(Field { coefficients: space.interpolate(formula, time).ok()?, space, ..*field })
}

impl March<'_, '_, '_> {
    /// The range of each unknown at its nodes.
    pub fn spans(&self, u: &[f64]) -> Vec<Span> {
        let mut spans = Vec::new();
        for (range, row) in ranges(self.newton.spaces()).zip(&self.task.form.rows) {
            let Span { least, most } = Span::EMPTY.with(&u[range]);
            spans.push(Span::EMPTY.with(&[least, most].map(|w| row.output.apply(w))));
        }
        spans
    }

    /// The floors under Newton's test. A variable with an output map leaves 0 by updates that are tiny but growing, so
    /// it has none.
    pub fn floors(&self, sizes: Sizes) -> Sizes {
        if self.task.form.is_mapped() { Sizes::default() } else { sizes }
    }

    pub fn step(&mut self, step: Step) -> Result<Vec<f64>> {
        let mut sizes = Sizes::default();
        sizes
            .iter_mut()
            .zip(ranges(self.newton.spaces()))
            .for_each(|(size, own)| *size = 1e-3 * max_norm(&self.u[own]));
        let stop = Stop { floors: self.floors(sizes), ..self.newton.stop() };
        advance(self.newton, self.time.scheme, &self.u, step, stop).map(|taken| taken.end)
    }

    fn show(&mut self, u: &[f64], time: f64) {
        let (form, spaces, span) = (self.task.form, self.newton.spaces(), self.time.end - self.time.start);
        let shows_data = time == self.time.start && self.time.lets_mesh_adapt() && form.problem.follows_initial_data();
        self.newton.log.frame(time, (time - self.time.start) / span, &|| {
            let field = form.fields(spaces, u.to_vec()).swap_remove(0);
            let initial = form.problem.u().initial.as_ref().filter(|_| shows_data && field.output.is_identity());
            initial.and_then(|initial| cell_by_cell(initial, &field, time)).unwrap_or(field)
        });
    }

    /// Shows the solution at times within a long step.
    pub fn show_within(&mut self, step: Step, taken: &Taken) -> Result<()> {
        let parts = (LEAST_FRAMES * step.size / (self.time.end - self.time.start) - 0.01).ceil();
        for fraction in (1..parts as usize).map(|part| part as f64 / parts) {
            let Some(mut u) =
                self.newton.log.shows_frames().then(|| taken.within(self.time.scheme, &self.u, fraction)).flatten()
            else {
                break;
            };
            self.newton.method.impose(&mut u, step.at(fraction))?;
            self.show(&u, step.at(fraction));
        }
        Ok(())
    }

    /// Moves on to a new solution. Times to report that lie before it get a step of their own, so that asking for
    /// them does not change the steps.
    pub fn accept(&mut self, u: Vec<f64>, to: f64) -> Result<()> {
        let (span, times) = (self.time.end - self.time.start, &self.task.form.problem.output.times);
        for (index, &time) in times.iter().enumerate() {
            if self.progress.moments[index].is_none() && time <= to + 1e-11 * span {
                let within = Step::between(self.progress.now, time);
                let values = if time >= to - 1e-11 * span { u.clone() } else { self.step(within)? };
                let figures = Functionals::of(self.task, &self.newton.fields(values), time)?;
                self.progress.moments[index] = Some(Moment { time, figures });
            }
        }
        self.show(&u, to);
        if self.progress.times.last().is_none_or(|&last| last < to) {
            self.progress.times.push(to);
        }
        (self.u, self.progress.now) = (u, to);
        Ok(())
    }
}
