//! Reasons to doubt an answer.

mod bounds;
mod conditioning;
mod data;
mod exact;
mod peclet;
mod resolution;

pub use bounds::broken_bound;
pub use conditioning::{ILL_CONDITIONED, last_system, resonance};

use super::log::Log;
use super::report::Functionals;
use super::run::{Run, Task};
use crate::error::{Error, ErrorCode, Result};

/// Looks over the final solution.
pub fn review(task: &Task, run: &Run, figures: &Functionals, log: &mut Log) -> Result<()> {
    if !(figures.min + figures.max + figures.integral).is_finite() {
        let message = text!("The solution is too large to hold. Check the size of the data, or change the units.");
        return Err(Error::new(ErrorCode::NoSolution, message));
    }
    // The survey may have missed a narrow source that the solution's own mesh has found.
    let on_own_mesh = |_| bounds::left(&Task { survey: &task.survey.on(&run.field.space.mesh), ..*task }, run, figures);
    let out_of_bounds = bounds::left(task, run, figures).and_then(on_own_mesh);
    let warnings = [
        exact::mismatch(task),
        data::side_taken_from_inside(task),
        data::value_out_of_reach(task),
        data::step_in_u(task, figures),
        data::flux_through_axis(task),
        resolution::unseen_data(task, run),
        bounds::negative_root(task, figures),
        peclet::unresolved(task, run),
        peclet::reaction(task, run),
        out_of_bounds.or_else(|| bounds::negative_diffusion(task, run)),
    ];
    warnings.into_iter().flatten().for_each(|warning| log.warn(warning));
    Ok(())
}
