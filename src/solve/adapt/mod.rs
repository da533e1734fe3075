//! Refines the mesh until the solution is good enough.

mod fixed;
mod line;
mod local;
mod marking;
mod shares;
mod sources;
mod uniform;

use super::log::Log;
use super::plan::Plan;
use super::run::{Run, Task};
use crate::error::Result;
use crate::field::Field;
use crate::problem::Name;

/// Solves on the plan's mesh and, if the plan has a goal, on finer ones.
pub fn solve(task: &Task, plan: Plan, start: Option<&Field>, log: &mut Log) -> Result<Run> {
    match plan.goal {
        None => fixed::solve(task, &plan, start, log),
        Some(goal) if plan.adapts_triangles(task.form.problem) => local::solve(task, &plan, goal, start, log),
        Some(goal)
            if plan.name != Name::Fem && task.form.problem.dimension() == 1 && task.form.problem.time.is_none() =>
        {
            line::solve(task, plan, goal, start, log)
        }
        Some(goal) => uniform::solve(task, plan, goal, start, log),
    }
}
