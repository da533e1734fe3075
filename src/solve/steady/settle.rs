//! The stable solution that a nonlinear problem settles to in pseudo-time.
//!
//! This needs no regular Jacobian: a shock or a kink that could stand almost anywhere stays where it formed.

use super::{null_space, pseudo_transient};
use crate::error::{Result, Warning, WarningCode};
use crate::field::{Measure, ranges};
use crate::formula::Var;
use crate::linalg::axpy;
use crate::method::State;
use crate::solve::checks::ILL_CONDITIONED;
use crate::solve::newton::{Newton, Norm, Stop, avoidable};
use crate::solve::task::{ScalarTask, Task};

/// Enough to reach the longest step from five decades below it, and for slow modes to die out there.
const MOST_STEPS: usize = 60;
/// The longest step is this many times the time of diffusion across the domain, and so all but a step of Newton's.
const LONGEST: f64 = 100.0;
/// Below this condition number, half of the digits of a correction are right.
const SOUND: f64 = 1e8;

/// The solution that `u` settles to, if it does. `diffusion` is a typical size of a.
pub fn solve(
    task: &Task,
    u: Vec<f64>,
    diffusion: f64,
    newton: &mut Newton,
    warnings: &mut Vec<Warning>,
) -> Result<Option<Vec<f64>>> {
    let (stop, longest) = (newton.stop(), LONGEST * task.sampler.space.mesh.diameter().powi(2) / diffusion);
    let unknowns: Vec<_> = ranges(newton.spaces()).collect();
    let mut settled = |before: &[f64], after: &mut [f64]| {
        let (norm, mut change) = (Norm::at(&unknowns, after, stop, Some(&task.form.gauge)), before.to_vec());
        axpy(&mut change, -1.0, after);
        norm.max(&change) <= stop.tolerance.max(1e-8) * norm.scale
    };
    match avoidable(pseudo_transient::march(newton, u, [1e-5 * longest, longest], MOST_STEPS, &mut settled))? {
        Ok((u, true)) => finish(task, u, 1.0 / longest, newton, warnings).map(Some),
        _ => Ok(None),
    }
}

/// Whether only the gradient of u appears in the equation and its conditions.
fn ignores_level(ScalarTask { form, survey }: ScalarTask) -> bool {
    let inflows = survey.sides.iter().map(|(condition, _)| form.inflow(condition.kind, &condition.data.expr));
    inflows.chain(form.spatial.clone().map(Some)).all(|term| term.is_some_and(|term| !term.depends_on(&[Var::U])))
}

/// Newton's method confirms the solution, unless it is not an isolated one.
fn finish(task: &Task, u: Vec<f64>, shift: f64, newton: &mut Newton, warnings: &mut Vec<Warning>) -> Result<Vec<f64>> {
    let (floats, steady) = (task.as_scalar().is_some_and(ignores_level), State::steady(&[], 0.0));
    let regular = avoidable(newton.factor(&State { u: &u, ..steady }))?;
    let condition = regular.ok().and(newton.jacobian()).map_or(f64::INFINITY, |jacobian| jacobian.condition());
    if !floats && condition < ILL_CONDITIONED {
        match avoidable(newton.solve(steady.into(), u.clone(), Stop { iterations: 3, ..newton.stop() }))? {
            Ok(confirmed) => return Ok(confirmed),
            // At a kink of a coefficient Newton's method is slow, but a sound matrix shows that u is isolated.
            Err(_) if condition < SOUND => return Ok(u),
            Err(_) => {}
        }
    }
    newton.factor(&State { u: &u, shift, ..steady })?;
    if floats {
        let mean = Measure::new(newton.method.space()).mean(&u);
        warnings.push(null_space::warning());
        return Ok(u.iter().map(|value| value - mean).collect());
    }
    let message = text!(
        "Other functions meet the equation as well as this one, to within rounding: nothing fixes the level of u, or \
         the place of a layer. This is the one that u settles to. A side with a value, or more diffusion, would fix it."
    );
    warnings.push(Warning::new(WarningCode::IllConditioned, message));
    Ok(u)
}
