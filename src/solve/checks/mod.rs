//! Reasons to doubt an answer.

mod bounds;
mod capacity;
mod conditioning;
mod data;
mod exact;
mod peclet;
mod resolution;
mod rest;
mod sealed;
mod seams;
mod shocks;
mod system;
mod trivial;

pub use bounds::broken_bound;
pub use conditioning::{ILL_CONDITIONED, Resonance, last_system, resonance};

use super::task::{ScalarTask, Task};
use super::{functionals::Functionals, log::Log, run::Run};
use crate::error::{Error, ErrorCode, Result};

/// Looks over the final solution. Most of the checks rest on the coefficients of a scalar problem.
pub fn review(task: &Task, run: &Run, functionals: &Functionals, log: &mut Log) -> Result<()> {
    if !(functionals.min + functionals.max + functionals.integral).is_finite() {
        let message = text!("The solution is too large to hold. Check the size of the data, or change the units.");
        return Err(Error::new(ErrorCode::NoSolution, message));
    }
    // The one warning of an unstable march says all that there is to say.
    if run.is_unstable() {
        return Ok(());
    }
    if task.form.problem.eigen.is_some() {
        log.warnings.extend(resolution::unseen_data(run));
        return Ok(());
    }
    log.warnings.extend(trivial::hint(task, functionals));
    let Some(task) = &task.as_scalar() else {
        log.warnings.extend(
            resolution::unseen_data(run)
                .into_iter()
                .chain(system::mismatch(task.sampler))
                .chain(rest::overturns(task, run))
                .chain(shocks::doubt(task, run, functionals)),
        );
        return Ok(());
    };
    // The survey may have missed a narrow source that the solution's own mesh has found.
    let on_own_mesh = |_| {
        let sampler = task.survey.on_mesh(run.mesh());
        bounds::left(&ScalarTask { survey: &task.survey.on(&sampler), ..*task }, run, functionals)
    };
    let out_of_bounds = bounds::left(task, run, functionals).and_then(on_own_mesh);
    let warnings = [
        exact::mismatch(task),
        seams::factor_in_flux(task),
        data::side_taken_from_inside(task),
        sealed::value_out_of_reach(task, run, functionals),
        data::step_in_u(task, run, functionals),
        data::flux_through_axis(task),
        capacity::skipped_peak(task, functionals),
        data::pole(task, run).or_else(|| resolution::unseen_data(run)),
        bounds::negative_root(task, functionals),
        peclet::unresolved(task, run),
        peclet::reaction(task, run),
        out_of_bounds.or_else(|| bounds::negative_diffusion(task, run)),
    ];
    warnings.into_iter().flatten().for_each(|warning| log.warn(warning));
    Ok(())
}
