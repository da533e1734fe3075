//! Estimates the errors of a mesh and of a time step that the user has fixed.

use super::uniform::difference;
use crate::error::Result;
use crate::field::Field;
use crate::mesh::Mesh;
use crate::solve::log::Log;
use crate::solve::plan::Plan;
use crate::solve::run::{Run, Task};
use std::sync::Arc;

/// Past this many nodes, a second solve would be too high a price for an estimate that was not asked for.
const MOST_NODES: usize = 300_000;
/// One more degree removes at least this part of the error, even at a slit.
const GAINED: f64 = 0.35;

/// Runs a plan that is only to be compared with, leaving no trace in the log.
fn distance_to(task: &Task, run: &Run, plan: &Plan, mesh: Result<Arc<Mesh>>) -> Option<f64> {
    let other = task.run(plan, mesh.ok()?, Some(&run.field), &mut Log::new(None, Vec::new())).ok()?;
    difference(&run.field, &other.field)
}

/// Solves on the plan's mesh. With no method named, the result also says how good that mesh is.
pub fn solve(task: &Task, plan: &Plan, start: Option<&Field>, log: &mut Log) -> Result<Run> {
    let problem = task.form.problem;
    let mut run = task.run(plan, plan.mesh(problem)?, start, log)?;
    if problem.method.name.is_none() && run.field.space.size() <= MOST_NODES {
        let (richer, mesh) = plan.richer(problem, &run.field.space.mesh);
        let in_space =
            distance_to(task, &run, &richer, mesh).map(|distance| (distance / GAINED).clamp(f64::EPSILON, 1.0));
        run.estimate = in_space.and_then(|in_space| Some(in_space + in_time(task, &run)?));
    }
    Ok(run)
}

/// The relative error of the time steps, from a run at other steps. A tolerance bounds only the error of each step.
pub fn in_time(task: &Task, run: &Run) -> Option<f64> {
    let Some(time) = &task.form.problem.time else { return Some(0.0) };
    let with_factor = |step_factor: f64| {
        distance_to(task, run, &Plan { step_factor, ..run.plan.clone() }, Ok(run.field.space.mesh.clone()))
    };
    // Longer steps are cheaper, but a fixed one may be at the edge of stability.
    if time.step.is_some() { Some(2.0 * with_factor(0.5)?) } else { Some(with_factor(2.0)?.max(time.tolerance)) }
}
