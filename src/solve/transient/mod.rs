//! Time-dependent problems: the march from the initial data to the end, by fixed or adaptive steps.

mod control;
mod error_scale;
mod fixed;
mod initial;
mod march;

use super::{functionals::Moment, newton::Newton, plan::Plan, task::Task};
use crate::error::{Error, Result, Warning};
use crate::problem::Time;
use crate::survey::Events;
use control::Control;
use march::March;

/// The solution at the end, the number of steps, and the functionals at `output.times`.
pub fn solve(
    task: &Task,
    plan: &Plan,
    time: &Time,
    newton: &mut Newton,
    warnings: &mut Vec<Warning>,
) -> Result<(Vec<f64>, usize, Vec<Moment>)> {
    let u = initial::values(task, plan, time, newton)?;
    let moments = vec![None; task.form.problem.output.times.len()];
    let mut march = March { task, time, newton, u: u.clone(), now: time.start, steps: 0, moments };
    let events = Events::new(task.sampler, time);
    let outcome = march.accept(u, time.start).and_then(|()| match time.step {
        Some(size) => fixed::run(&mut march, size, &events, warnings),
        None => Control::new(&mut march, &events)?.run(&mut march, &events),
    });
    outcome.map_err(|error| Error { time: Some(march.now), ..error })?;
    Ok((march.u, march.steps, march.moments.into_iter().flatten().collect()))
}
