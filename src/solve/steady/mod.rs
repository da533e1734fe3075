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
use crate::error::{Error, ErrorCode, Result, Warning};
use crate::field::Field;
use crate::method::State;
use crate::survey::contacts;

/// Above this condition number, a second step wins back digits that the factors lost.
const WORTH_POLISHING: f64 = 1e7;
/// From about this contrast on, a resistance can make a matrix singular to working precision.
const PARTING: f64 = 1e7;

/// Blames a singular matrix on a resistance, if there is one that is large enough. A system gets advice of its own.
fn blame(task: &Task, error: Error) -> Error {
    let is_singular = error.code == ErrorCode::NoSolution && error.field.is_none();
    if is_singular && task.form.problem.system.is_some() {
        let message = text!(
            "The linear system is singular, so the problem has no solution or has many. Check that the conditions hold \
             every unknown in place, and that no load is at a resonance or at buckling."
        );
        return Error::new(ErrorCode::NoSolution, message);
    }
    let Some((_, field)) = task.survey.and_then(contacts::contrast).filter(|it| is_singular && it.0 > PARTING) else {
        return error;
    };
    let message = text!(
        "This resistance is so large that nothing fixes u on one side of it. Lower it, or give a side a value in each part."
    );
    Error::new(ErrorCode::NoSolution, message).at(field)
}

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
    let u = newton.step(stage, newton.zeros()).map_err(|error| blame(task, error))?;
    for (number, iterate) in newton.jacobian().map(|jacobian| jacobian.sweeps()).unwrap_or_default() {
        let field = newton.fields(iterate);
        newton.log.approximation(Series::Sweep, number, &field);
    }
    if newton.jacobian().is_some_and(|jacobian| jacobian.condition() > WORTH_POLISHING) {
        newton.step(stage, u)
    } else {
        Ok(u)
    }
}
