//! Steady problems.

pub mod branch;
mod continuation;
mod floating;
mod nonlinear;
mod settling;
mod start;

pub use nonlinear::guess_failed;

use super::log::Series;
use super::newton::Newton;
use super::run::Task;
use crate::error::{Result, Warning};
use crate::field::Field;
use crate::method::State;

/// Above this condition number, a second step wins back digits that the factors lost.
const WORTH_POLISHING: f64 = 1e7;

pub fn solve(
    task: &Task,
    similar: Option<&Field>,
    newton: &mut Newton,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<f64>> {
    let stage = State::steady(&[], 0.0).into();
    if !task.form.linear {
        return nonlinear::solve(task, similar, newton, warnings);
    }
    if floating::floats(task) {
        return floating::solve(task, newton, warnings);
    }
    let u = newton.step(stage, newton.zeros())?;
    for (number, iterate) in newton.jacobian().map(|jacobian| jacobian.sweeps()).unwrap_or_default() {
        let field = newton.field(iterate);
        newton.log.approximation(Series::Sweep, number, &field);
    }
    if newton.jacobian().is_some_and(|jacobian| jacobian.condition() > WORTH_POLISHING) {
        newton.step(stage, u)
    } else {
        Ok(u)
    }
}
