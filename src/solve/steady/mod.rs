//! Steady problems.

pub mod continuation;
mod nonlinear;
mod null_space;
mod penalty;
mod pseudo_transient;
mod settle;
mod start;

pub use nonlinear::guess_failed;

use super::log::Series;
use super::newton::Newton;
use super::{plan::Plan, task::Task};
use crate::error::{Result, Warning};
use crate::field::Field;
use crate::method::State;

/// Above this condition number, a second step wins back digits that the factors lost.
const WORTH_POLISHING: f64 = 1e7;

pub fn solve(
    task: &Task,
    plan: &Plan,
    similar: Option<&[Field]>,
    newton: &mut Newton,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<f64>> {
    let stage = State::steady(&[], 0.0).into();
    if !task.form.linear {
        return nonlinear::solve(task, plan, similar, newton, warnings);
    }
    if let Some(scalar) = task.as_scalar().filter(null_space::holds_constants) {
        return null_space::solve(&scalar, newton, warnings);
    }
    let u = newton.step(stage, newton.zeros())?;
    for (number, iterate) in newton.jacobian().map(|jacobian| jacobian.sweeps()).unwrap_or_default() {
        let field = newton.fields(iterate);
        newton.log.approximation(Series::Sweep, number, &field[0]);
    }
    if newton.jacobian().is_some_and(|jacobian| jacobian.condition() > WORTH_POLISHING) {
        newton.step(stage, u)
    } else {
        Ok(u)
    }
}
