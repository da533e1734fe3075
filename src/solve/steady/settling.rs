//! Pseudo-transient continuation (Kelley and Keyes 1998): ever longer backward Euler steps, until u stops changing.
//!
//! It finds stable solutions, and needs no regular Jacobian: a shock or a kink that could stand almost anywhere
//! stays where it formed.

use crate::error::{Result, Warning, WarningCode};
use crate::field::Measure;
use crate::formula::Var;
use crate::linalg::{axpy, max_norm};
use crate::method::State;
use crate::solve::checks::ILL_CONDITIONED;
use crate::solve::newton::{Newton, Stop, avoidable};
use crate::solve::run::Task;

const MOST_STEPS: usize = 60;
/// The longest step is this many times the time of diffusion across the domain.
const LONGEST: f64 = 100.0;
const SOUND: f64 = 1e8;

/// The solution that `u` settles to, if it does. `diffusion` is a typical size of a.
pub fn solve(
    task: &Task,
    mut u: Vec<f64>,
    diffusion: f64,
    newton: &mut Newton,
    warnings: &mut Vec<Warning>,
) -> Result<Option<Vec<f64>>> {
    let (last, slowest) = (newton.stop(), diffusion / task.survey.space.mesh.diameter().powi(2) / LONGEST);
    let (mut shift, mut failures) = (1e5 * slowest, 0);
    for _ in 0..MOST_STEPS {
        let (past, stop) = ([(shift, u.as_slice())], Stop { tolerance: 1e-6, iterations: 8, ..last });
        let state = State { shift, past: &past, ..State::steady(&[], 0.0) };
        let Ok(next) = avoidable(newton.solve(state.into(), u.clone(), stop))? else {
            (shift, failures) = (10.0 * shift, failures + 1);
            if failures > 8 {
                break;
            }
            continue;
        };
        axpy(&mut u, -1.0, &next);
        let settled = shift == slowest && max_norm(&u) <= last.tolerance.max(1e-8) * max_norm(&next);
        (u, shift) = (next, (shift / 3.0).max(slowest));
        if settled {
            return finish(task, u, slowest, newton, warnings).map(Some);
        }
    }
    Ok(None)
}

/// Newton's method confirms the solution, unless it is not an isolated one.
fn finish(task: &Task, u: Vec<f64>, shift: f64, newton: &mut Newton, warnings: &mut Vec<Warning>) -> Result<Vec<f64>> {
    let (form, steady) = (task.form, State::steady(&[], 0.0));
    let inflows = task.survey.sides.iter().map(|(condition, _)| form.inflow(condition.kind, &condition.data.expr));
    let mut terms = inflows.chain(form.spatial.clone().map(Some));
    let floats = terms.all(|term| term.is_some_and(|term| !term.depends_on(&[Var::U])));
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
        warnings.push(super::floating::warning());
        return Ok(u.iter().map(|value| value - mean).collect());
    }
    let message = text!(
        "Other functions meet the equation as well as this one, to within rounding: nothing fixes the level of u, or \
         the place of a layer. This is the one that u settles to. A side with a value, or more diffusion, would fix it."
    );
    warnings.push(Warning::new(WarningCode::IllConditioned, message));
    Ok(u)
}
