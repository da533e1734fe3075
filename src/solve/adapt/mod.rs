//! Refines the mesh until the solution is good enough. `driver` is the loop, and each way to estimate and refine is a
//! `Strategy` of it.

mod axes;
mod corners;
mod decay;
mod defects;
mod directions;
mod driver;
mod dual;
mod fixed;
mod halving;
mod history;
mod hyperbolic;
mod interval;
mod kinks;
mod layer_continuation;
mod local;
mod marches;
mod poles;
mod probes;
mod race;
mod shortfall;
mod sources;
mod surplus;
mod triangles;
mod uniform;

pub use shortfall::POOR;

use super::{log::Log, plan::Plan, run::Run, task::Task};
use crate::error::Result;
use crate::field::Field;
use crate::problem::Name;

/// Solves on the plan's mesh and, if the plan has a goal, on finer ones.
pub fn solve(task: &Task, plan: Plan, start: Option<&[Field]>, log: &mut Log) -> Result<Run> {
    let problem = task.form.problem;
    let is_halved = plan.name == Name::Differences;
    let collocates = plan.name != Name::Fem && problem.dimension() == 1 && problem.time.is_none();
    let is_system_on_line =
        (problem.system.is_some() || problem.eigen.is_some()) && problem.dimension() == 1 && problem.time.is_none();
    let by_cells = is_system_on_line && axes::can_enrich(plan.degree) && problem.method.grid[0].is_none();
    let local = by_cells || plan.adapts_triangles(problem) || local::keeps_grid(problem, &plan);
    match (plan.goal, task.as_scalar()) {
        (None, _) => fixed::solve(task, plan, start, log),
        (Some(goal), _) if is_halved => uniform::solve(task, plan, goal, start, log),
        (Some(goal), _) if local => local::solve(task, plan, goal, start, log),
        (Some(goal), _) if plan.adapts_in_time(problem) => marches::solve(task, plan, goal, log),
        (Some(goal), _) if hyperbolic::suits(problem) => hyperbolic::solve(task, plan, goal, log),
        (Some(goal), Some(scalar)) if collocates && problem.eigen.is_none() => {
            interval::solve(task, &scalar, plan, goal, start, log)
        }
        (Some(goal), _) => uniform::solve(task, plan, goal, start, log),
    }
}
