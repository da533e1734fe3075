//! Time-dependent problems: the march from the initial data to the end, by fixed or adaptive steps.

mod control;
mod initial;
mod scheme;

use super::newton::{Newton, is_setback};
use super::plan::Plan;
use super::report::{Figures, Moment};
use super::run::Task;
use crate::error::{Error, ErrorCode, Result, Warning, WarningCode};
use crate::linalg::{axpy, dot, max_norm};
use crate::problem::Time;
use crate::text::{Text, rounded};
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
    let outcome = march.accept(u, time.start).and_then(|()| match time.step.map(|step| step / plan.substeps as f64) {
        Some(size) => march.by_fixed_steps(size, warnings),
        None => Control::new(&mut march)?.run(&mut march),
    });
    outcome.map_err(|error| Error { time: Some(march.now), ..error })?;
    Ok((march.u, march.steps, march.moments.into_iter().flatten().collect()))
}

impl March<'_, '_, '_> {
    fn step(&mut self, step: Step) -> Result<Vec<f64>> {
        let stop = crate::solve::newton::Stop { floor: 1e-3 * max_norm(&self.u), ..self.newton.stop() };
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
                    Some(Moment { time, figures: Figures::of(self.task, &self.newton.field(values), time)? });
            }
        }
        let field = self.newton.field(u);
        self.newton.log.frame(to, (to - self.time.start) / span, &field);
        (self.u, self.now) = (field.coefficients, to);
        Ok(())
    }

    fn by_fixed_steps(&mut self, size: f64, warnings: &mut Vec<Warning>) -> Result<()> {
        let (time, count) = (self.time, self.time.count(size) as usize);
        let (mut last_change, mut swings) = (Vec::new(), 0);
        for index in 1..=count {
            let to = if index == count { time.end } else { time.start + index as f64 * size };
            // Steps that differ only by rounding keep one size, and with it their factors.
            let step = Step {
                from: self.now,
                to,
                size: if (to - self.now - size).abs() <= 1e-9 * size { size } else { to - self.now },
            };
            let u = self.step(step).map_err(|error| self.fixed_step_failed(error))?;
            if time.theta.is_some_and(|theta| theta < 0.5) {
                let mut change = u.clone();
                axpy(&mut change, -1.0, &self.u);
                let unstable = index > 1 && dot(&change, &last_change) < -dot(&last_change, &last_change);
                (last_change, swings) = (change, if unstable { swings + 1 } else { swings });
            }
            self.steps += 1;
            self.accept(u, to)?;
        }
        warnings.extend((swings > 1).then(|| Warning::new(WarningCode::Undershoot, unstable()).at("time.step")));
        Ok(())
    }

    fn fixed_step_failed(&self, error: Error) -> Error {
        if !is_setback(&error) {
            return error;
        }
        let (now, cause) = (rounded(self.now, 6), &error.message);
        let message = if self.time.theta.is_some_and(|theta| theta < 0.5) {
            text!("The step from t = {now} failed. {cause}", now, cause = unstable())
        } else {
            text!(
                "The step from t = {now} failed. {cause} Try a smaller time.step, or remove it to let it adapt.",
                now,
                cause
            )
        };
        Error::new(ErrorCode::NoConvergence, message).at(error.field.as_deref().unwrap_or("time.step"))
    }
}

fn unstable() -> Text {
    text!(
        "With theta below 1/2 the scheme is unstable at this step: u swings further each time. Use a smaller step, or a theta of 1/2 or more."
    )
}
