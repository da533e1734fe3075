//! Halves the mesh until the solutions on successive meshes agree.

use super::fixed::in_time;
use crate::error::{ErrorCode, Result, Warning, WarningCode};
use crate::field::{Field, Measure};
use crate::linalg::axpy;
use crate::solve::log::Log;
use crate::solve::newton::is_recoverable;
use crate::solve::plan::{Goal, Plan};
use crate::solve::run::{Run, Task};
use crate::text::rounded;

/// Three solutions give two differences, and so a rate of convergence.
const LEAST_LEVELS: usize = 3;
/// Without a tolerance, an estimate above this gets a warning.
pub const POOR: f64 = 1e-2;

pub fn solve(task: &Task, mut plan: Plan, goal: Goal, start: Option<&Field>, log: &mut Log) -> Result<Run> {
    let problem = task.form.problem;
    let (mut last, mut differences): (Option<Run>, Vec<f64>) = (None, Vec::new());
    for level in 1.. {
        log.muted = level < LEAST_LEVELS;
        let from = last.as_ref().map(|run| &run.field).or(start);
        match plan.mesh(problem).and_then(|mesh| task.run(&plan, mesh, from, log)) {
            Ok(mut run) => {
                let halved = last.as_ref().is_some_and(|coarse| coarse.plan.degree == plan.degree);
                differences.extend(last.and_then(|coarse| difference(&coarse.field, &run.field)));
                // What one more degree gains varies too much from odd to even to be counted on.
                run.estimate = estimate(&differences, if halved { 3.0 } else { 1.0 });
                let nodes = run.field.space.size();
                let singular = run.summary.warnings.iter().any(|warning| warning.code == WarningCode::IllConditioned);
                let met = run.estimate.is_some_and(|estimate| estimate <= goal.target(problem, nodes));
                // Past the level of rounding, a finer mesh only adds to it.
                let stalled = matches!(differences[..], [.., before, now] if now < 1e-11 && now > before / 2.0);
                last = Some(run);
                if level >= LEAST_LEVELS
                    && (met || stalled || (singular && level > LEAST_LEVELS) || !goal.allows(problem, nodes))
                {
                    break;
                }
            }
            // A mesh can be too coarse to hold a solution at all.
            Err(error)
                if is_recoverable(&error)
                    && level < LEAST_LEVELS + usize::from(problem.time.is_none() && last.is_none()) =>
            {
                (last, differences) = (None, Vec::new());
            }
            Err(error) if error.code == ErrorCode::Limit && last.is_some() => break,
            Err(error) => return Err(error),
        }
        plan = plan.finer(problem);
    }
    let mut run = last.expect("the loop ends after a solve");
    // The differences show only the error in space. The steps' tolerance is set to leave room for the goal.
    let in_space = run.estimate;
    run.estimate = in_space.and_then(|in_space| Some(in_space.max(in_time(task, &run)?)));
    log.warnings.extend(shortfall(goal, in_space).or_else(|| steps_fall_short(goal, run.estimate?)));
    Ok(run)
}

/// The relative L2 distance between two solutions.
pub fn difference(coarse: &Field, fine: &Field) -> Option<f64> {
    coarse.transfer(&fine.space).map(|values| distance(values, fine))
}

/// The same, for a first solution that is given by its values at the nodes of the second.
pub fn distance(mut gap: Vec<f64>, fine: &Field) -> f64 {
    let (measure, values) = (Measure::new(&fine.space), fine.values());
    axpy(&mut gap, -1.0, &values);
    let gap = measure.rms(&gap);
    if gap == 0.0 { 0.0 } else { gap / measure.rms(&values).max(gap) }
}

/// The sum of the differences still to come. The rate may slow down once a singularity takes over, so no more than
/// second order is counted on, and half of the rate seen.
fn estimate(differences: &[f64], most_gain: f64) -> Option<f64> {
    let &[.., before, now] = differences else { return None };
    let rate = before / now;
    Some(match rate {
        _ if now < 1e-11 => now.max(f64::EPSILON),
        ..2.0 => (now / (rate - 1.0).max(0.2)).min(1.0),
        _ => now / (rate / 2.0 - 1.0).clamp(1.0, most_gain),
    })
}

pub fn shortfall(goal: Goal, estimate: Option<f64>) -> Option<Warning> {
    let shown = rounded(estimate.unwrap_or(1.0), 2);
    let message = match goal {
        Goal::Tolerance(tolerance) if estimate.is_none_or(|estimate| estimate > tolerance) => text!(
            "The tolerance {tolerance} was not reached: the relative error is estimated at {shown}. Raise method.degree, \
             look for a singularity or a thin layer in the data, or ask for less.",
            tolerance = rounded(tolerance, 3),
            shown
        ),
        Goal::Reasonable if estimate.is_none_or(|estimate| estimate > POOR) => text!(
            "The solution still changes as the mesh is refined: its relative error is estimated at {shown}. Set \
             method.tolerance to refine further, and look for a singularity or a thin layer in the data.",
            shown
        ),
        _ => return None,
    };
    Some(Warning::new(WarningCode::Tolerance, message))
}

fn steps_fall_short(goal: Goal, estimate: f64) -> Option<Warning> {
    let allowed = if let Goal::Tolerance(tolerance) = goal { tolerance } else { POOR };
    let message = text!(
        "The time steps leave a relative error of about {shown}, which is over {allowed}. Make time.step or \
         time.tolerance smaller.",
        shown = rounded(estimate, 2),
        allowed = rounded(allowed, 3)
    );
    (estimate > allowed).then(|| Warning::new(WarningCode::Tolerance, message))
}
