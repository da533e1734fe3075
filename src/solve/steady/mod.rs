//! Steady problems.

mod continuation;
mod floating;
mod start;

use super::log::Series;
use super::newton::{Newton, is_setback};
use super::run::Task;
use crate::error::{Error, ErrorCode, Result, Warning, WarningCode};
use crate::field::Field;
use crate::method::State;
use crate::problem::Nonlinear;
use crate::text::rounded;
use start::Starts;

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
        return nonlinear(task, similar, newton, warnings);
    }
    if floating::floats(task) {
        return floating::solve(task, newton, warnings);
    }
    let u = newton.step(stage, newton.zeros())?;
    for (number, iterate) in newton.inverse().map(|inverse| inverse.sweeps()).unwrap_or_default() {
        let field = newton.field(iterate);
        newton.log.approximation(Series::Sweep, number, &field);
    }
    if newton.inverse().is_some_and(|inverse| inverse.condition() > WORTH_POLISHING) {
        newton.step(stage, u)
    } else {
        Ok(u)
    }
}

/// Tries one start after another, and at last continuation.
fn nonlinear(
    task: &Task,
    similar: Option<&Field>,
    newton: &mut Newton,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<f64>> {
    let (problem, space) = (task.form.problem, newton.method.space().clone());
    let (stage, stop) = (State::steady(&[], 0.0).into(), newton.stop());
    // One who names the iteration or caps it wants to see how that iteration fares.
    let one_try = problem.method.nonlinear == Nonlinear::Picard || problem.method.max_iterations.is_some();
    let given = match &problem.equation.guess {
        Some(guess) => Some(space.interpolate(guess, 0.0)?),
        None => similar.filter(|_| !one_try).and_then(|field| field.transfer(&space)),
    };
    if let Some(values) = given {
        match newton.solve(stage, task.form.kirchhoff.unknowns(values), stop) {
            Err(error) if is_setback(&error) && !one_try => {}
            outcome => return outcome,
        }
        warnings.extend(problem.equation.guess.iter().map(|guess| {
            let message = text!("Newton's method failed from this guess, so it started elsewhere. If there are several solutions, this may not be the one near the guess.");
            Warning::new(WarningCode::Fallback, message).at(&guess.field)
        }));
    }
    let (mut starts, mut blamed) = (Starts::new(task, newton)?, None);
    while let Some(u) = starts.next(newton)? {
        match newton.solve(stage, u, stop) {
            Err(error) if is_setback(&error) && !one_try => blamed = blamed.or(error.field.is_some().then_some(error)),
            outcome => return outcome,
        }
    }
    continuation::solve(task, &starts, newton)?.map_err(|reached| match (blamed, reached) {
        (Some(error), None) => error,
        (_, None) => Error::new(
            ErrorCode::NoConvergence,
            text!("Newton's method found no solution from any start. Check that one exists, give an equation.guess near it, or add a time section to see where u goes."),
        ),
        (_, Some(share)) => Error::new(
            ErrorCode::NoConvergence,
            text!(
                "Newton's method found no solution. With more diffusion there is one, which was followed to {percent}% of \
                 the way here and then lost, as happens at a fold. There may be no solution: weaken the source, refine \
                 the mesh, or give an equation.guess.",
                percent = rounded((1000.0 * share).floor() / 10.0, 3)
            ),
        ),
    })
}
