//! Time-dependent problems: the march from the initial data to the end, by fixed or adaptive steps.

mod control;
mod error_scale;
mod events;
mod fixed;
mod initial;
mod scheme;

pub use events::Events;

use super::newton::{Newton, Stop};
use super::plan::Plan;
use super::report::{Functionals, Moment};
use super::run::Task;
use crate::error::{Error, Result, Warning};
use crate::field::{Kirchhoff, Span};
use crate::linalg::max_norm;
use crate::problem::Time;
use control::Control;
use scheme::{Step, advance};

/// The solution as far as it has come.
struct March<'a, 'b, 'c> {
    task: &'a Task<'a>,
    time: &'a Time,
    newton: &'a mut Newton<'b, 'c>,
    u: Vec<f64>,
    now: f64,
    steps: usize,
    /// The figures at those of `output.times` that have been passed.
    moments: Vec<Option<Moment>>,
}

/// The solution at the end, the number of steps, and the figures at `output.times`.
pub fn solve(
    task: &Task,
    plan: &Plan,
    time: &Time,
    newton: &mut Newton,
    warnings: &mut Vec<Warning>,
) -> Result<(Vec<f64>, usize, Vec<Moment>)> {
    let u = initial::values(plan, time, newton)?;
    let moments = vec![None; task.form.problem.output.times.len()];
    let mut march = March { task, time, newton, u: u.clone(), now: time.start, steps: 0, moments };
    let events = Events::new(task.survey, time);
    let outcome = march.accept(u, time.start).and_then(|()| match time.step {
        Some(size) => fixed::run(&mut march, size, &events, warnings),
        None => Control::new(&mut march, &events)?.run(&mut march, &events),
    });
    outcome.map_err(|error| Error { time: Some(march.now), ..error })?;
    Ok((march.u, march.steps, march.moments.into_iter().flatten().collect()))
}

impl March<'_, '_, '_> {
    /// The range of u at the nodes.
    fn range(&self, unknowns: &[f64]) -> Span {
        let Span { least, most } = Span::EMPTY.with(unknowns);
        Span::EMPTY.with(&[least, most].map(|w| self.task.form.kirchhoff.to_u(w)))
    }

    /// The floor under Newton's test. Kirchhoff's w leaves 0 by updates that are tiny but growing, so it has none.
    fn floor(&self, size: f64) -> f64 {
        if self.task.form.kirchhoff == Kirchhoff::default() { size } else { 0.0 }
    }

    fn step(&mut self, step: Step) -> Result<Vec<f64>> {
        let stop = Stop { floor: self.floor(1e-3 * max_norm(&self.u)), ..self.newton.stop() };
        advance(self.newton, self.time.theta, &self.u, step, stop).map(|taken| taken.end)
    }

    /// Moves on to a new solution. Times to report that lie before it get a step of their own, so that asking for
    /// them does not change the march.
    fn accept(&mut self, u: Vec<f64>, to: f64) -> Result<()> {
        let (span, times) = (self.time.end - self.time.start, &self.task.form.problem.output.times);
        for (index, &time) in times.iter().enumerate() {
            if self.moments[index].is_none() && time <= to + 1e-11 * span {
                let values =
                    if time >= to - 1e-11 * span { u.clone() } else { self.step(Step::between(self.now, time))? };
                self.moments[index] =
                    Some(Moment { time, figures: Functionals::of(self.task, &self.newton.field(values), time)? });
            }
        }
        let field = self.newton.field(u);
        self.newton.log.frame(to, (to - self.time.start) / span, &field);
        (self.u, self.now) = (field.coefficients, to);
        Ok(())
    }
}
