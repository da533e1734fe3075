//! The search for a solution of a steady nonlinear problem.

use super::continuation::{self, Reached};
use super::{penalty, settle, start::Starts};
use crate::error::{Error, ErrorCode, Result, Warning, WarningCode};
use crate::field::{Field, Span};
use crate::formula::Formula;
use crate::linalg::max_norm;
use crate::method::State;
use crate::problem::Nonlinear;
use crate::solve::checks::broken_bound;
use crate::solve::newton::{Newton, avoidable};
use crate::solve::{plan::Plan, task::Task};
use crate::text::rounded;

/// A solution that passes a bound by this fraction of its range is on a false branch, and not merely coarse.
const FAR_OUT: f64 = 0.3;

fn from(u: Vec<f64>, newton: &mut Newton) -> Result<Vec<f64>> {
    newton.solve(State::steady(&[], 0.0).into(), u, newton.stop())
}

/// The same, or else by way of softer kinks. The inner error is one that another start may avoid.
fn from_or_softened(plan: &Plan, u: Vec<f64>, newton: &mut Newton) -> Result<Result<Vec<f64>>> {
    Ok(match avoidable(from(u.clone(), newton))? {
        Err(error) => penalty::solve(plan, u, newton)?.ok_or(error),
        found => found,
    })
}

/// The iteration's own errors give no such advice, since a march shares them and has no use for a guess.
fn suggest_guess(error: Error) -> Error {
    if error.code != ErrorCode::NoConvergence {
        return error;
    }
    let message = text!("{cause} An equation.guess nearer to the solution may help.", cause = error.message);
    Error { message: Box::new(message), ..error }
}

pub fn guess_failed(guess: &Formula) -> Warning {
    let message = text!(
        "Newton's method failed from this guess, so it started elsewhere. If there are several solutions, this may \
             not be the one near the guess."
    );
    Warning::new(WarningCode::Fallback, message).at(&guess.field)
}

pub fn solve(
    task: &Task,
    plan: &Plan,
    similar: Option<&[Field]>,
    newton: &mut Newton,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<f64>> {
    let (problem, spaces) = (task.form.problem, newton.spaces());
    let restart = similar.and_then(|fields| task.form.transfer(spaces, fields));
    if let Some(u) = restart.as_ref().filter(|_| task.resumed) {
        return from(u.clone(), newton);
    }
    // One who names the iteration or caps it wants to see how that iteration fares.
    let one_try = problem.method.nonlinear == Nonlinear::Picard || problem.method.max_iterations.is_some();
    if let Some(guess) = problem.unknowns.iter().find_map(|unknown| unknown.guess.as_ref()) {
        match avoidable(from(task.form.interpolate(spaces, |unknown| &unknown.guess)?, newton))? {
            Err(_) if !one_try => {}
            outcome => return outcome.map_err(suggest_guess),
        }
        warnings.push(guess_failed(guess));
    }
    if one_try {
        let first = Starts::new(task, newton)?.next(newton)?;
        return from(first.expect("there is always a start"), newton).map_err(suggest_guess);
    }
    if problem.system.is_some() {
        return of_system(task, plan, restart, newton, warnings);
    }
    let u = match restart.map(|u| from_or_softened(plan, u, newton)).transpose()? {
        Some(Ok(u)) => u,
        _ => search(task, plan, newton, warnings)?,
    };
    let u = within_bounds(task, u, newton)?;
    beside_zero(task, u, newton, warnings)
}

/// Heavily damped steps wander, and in a flow may end at a solution of the mesh's own making. So a system is followed
/// from more diffusion as soon as nearly full steps fail. On a line that costs little and comes first, since it keeps to
/// the branch that a boundary layer has.
fn of_system(
    task: &Task,
    plan: &Plan,
    restart: Option<Vec<f64>>,
    newton: &mut Newton,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<f64>> {
    let direct = |u: Vec<f64>, newton: &mut Newton| avoidable(continuation::directly(newton, u)).map(Result::ok);
    if let Some(u) = restart.map(|u| direct(u, newton)).transpose()?.flatten() {
        return Ok(u);
    }
    let mut u = Starts::new(task, newton)?.first();
    let (first, is_line) = (u.clone(), task.form.problem.dimension() == 1);
    if !is_line && let Some(u) = direct(u.clone(), newton)? {
        return Ok(u);
    }
    match continuation::on_one_mesh(newton, 1.0, &mut u)? {
        Reached::End => Ok(u),
        _ if is_line => direct(first, newton)?.map_or_else(|| search(task, plan, newton, warnings), Ok),
        // Other starts would cost a flow many factorisations, and a finer mesh is the likelier remedy.
        Reached::Share(share) if !task.form.problem.velocities().is_empty() => Err(lost(share)),
        _ => search(task, plan, newton, warnings),
    }
}

fn lost(share: f64) -> Error {
    let message = text!(
        "Newton's method found no solution. With more diffusion there is one, which was followed to {percent}% \
         of the way here and then lost, as happens at a fold or where a formula jumps with u. There may be no \
         solution: weaken the source, smooth a jump with tanh, refine the mesh, or give an equation.guess.",
        percent = rounded((1000.0 * share).floor().min(999.0) / 10.0, 3)
    );
    Error::new(ErrorCode::NoConvergence, message)
}

/// Tries one start after another, then lets u settle, and at last follows it from a problem with more diffusion.
fn search(task: &Task, plan: &Plan, newton: &mut Newton, warnings: &mut Vec<Warning>) -> Result<Vec<f64>> {
    let (mut starts, mut blamed) = (Starts::new(task, newton)?, None);
    while let Some(u) = starts.next(newton)? {
        match from_or_softened(plan, u, newton)? {
            Ok(u) => return Ok(u),
            Err(error) => blamed = blamed.or(error.field.is_some().then_some(error)),
        }
    }
    if let Some(u) = settle::solve(task, starts.first(), starts.diffusion, newton, warnings)? {
        return Ok(u);
    }
    let mut u = starts.raised(1e-3 * starts.rise);
    let reached = continuation::on_one_mesh(newton, starts.diffusion, &mut u)?;
    let message = match (blamed, reached) {
        (_, Reached::End) => return Ok(u),
        (Some(error), Reached::Nothing) => return Err(suggest_guess(error)),
        (_, Reached::Nothing) => text!(
            "Newton's method found no solution from any start. Check that one exists, give an equation.guess near \
                 it, or add a time section to see where u goes."
        ),
        (_, Reached::Share(share)) => return Err(lost(share)),
    };
    Err(Error::new(ErrorCode::NoConvergence, message))
}

/// A solution that `other` may replace, with factors that belong to the one returned.
fn or_else(other: Result<Vec<f64>>, u: Vec<f64>, newton: &mut Newton) -> Vec<f64> {
    other.unwrap_or_else(|_| {
        newton.forget();
        u
    })
}

/// A long step can cross a pole, such as that of u/(K + u), to a solution that means nothing. From the bound that
/// it broke, the iteration comes up on the right side.
fn within_bounds(task: &Task, u: Vec<f64>, newton: &mut Newton) -> Result<Vec<f64>> {
    let output = task.form.rows[0].output;
    let found = u.iter().fold(Span::EMPTY, |span, &w| span.with(&[output.apply(w)]));
    let Some([level, _]) = task.as_scalar().and_then(|task| broken_bound(&task, found, FAR_OUT)) else { return Ok(u) };
    let other = avoidable(from(vec![output.invert(level); u.len()], newton))?;
    Ok(or_else(other, u, newton))
}

/// Where u = 0 is a solution but an unstable one, as for Fisher's equation, the one that is wanted lies above it.
fn beside_zero(task: &Task, mut u: Vec<f64>, newton: &mut Newton, warnings: &mut Vec<Warning>) -> Result<Vec<f64>> {
    if max_norm(&u) == 0.0 {
        let other = Starts::new(task, newton)?.balanced(newton)?;
        newton.forget();
        let Some(start) = other else { return Ok(u) };
        u = or_else(avoidable(from(start, newton))?, u, newton);
    }
    if max_norm(&u) > 0.0 && newton.is_solved_by_zero(State::steady(&[], 0.0).into())? {
        let message = text!("u = 0 is a solution too. Give an equation.guess to choose between them.");
        warnings.push(Warning::new(WarningCode::Ambiguous, message).at("equation.guess"));
    }
    Ok(u)
}
