//! One solve on one mesh, and a second one to compare it with.

use super::{checks, log::Log, newton::Newton, plan::Plan, run::Run, steady, task::Task, transient};
use crate::error::{Result, Warning};
use crate::field::{Field, difference};
use crate::mesh::Mesh;
use std::sync::Arc;

/// How a second solve differs from the first.
#[derive(Clone, Copy)]
pub enum Check {
    /// It has a higher degree, or a finer mesh.
    Richer,
    /// Its time steps are about this many times as long.
    StepFactor(f64),
}

type Inspector<'a> = dyn FnMut(&Newton, &[f64]) -> Result<()> + 'a;

/// Solves on a mesh by the plan's method. `start` is the solution of a similar problem, or on another mesh.
pub fn solve(task: &Task, plan: &Plan, mesh: Arc<Mesh>, start: Option<&[Field]>, log: &mut Log) -> Result<Run> {
    solve_and(task, plan, mesh, start, log, &mut |_, _| Ok(()))
}

/// The same, and lets `inspect` use the last factors, with the solution, before they go.
pub fn solve_and(
    task: &Task,
    plan: &Plan,
    mesh: Arc<Mesh>,
    start: Option<&[Field]>,
    log: &mut Log,
    inspect: &mut Inspector,
) -> Result<Run> {
    let (problem, method) = (task.form.problem, task.methods.build(plan, mesh)?);
    let (mut newton, mut warnings) = (Newton::new(task.form, &*method, log), Vec::<Warning>::new());
    let (u, steps, moments) = match problem.time.map(|time| time.with_step_factor(plan.step_factor)) {
        Some(time) => transient::solve(task, plan, &time, &mut newton, &mut warnings)?,
        None => (steady::solve(task, start, &mut newton, &mut warnings)?, 0, Vec::new()),
    };
    let time = problem.time.map_or(0.0, |time| time.end);
    let mut summary = checks::last_system(&mut newton, &u, time)?;
    let (magnification, resonance) = checks::resonance(task, plan, &mut newton)?;
    summary.warnings.extend(warnings.into_iter().chain(resonance));
    let condition = newton.jacobian().map_or(1.0, |jacobian| jacobian.condition());
    inspect(&newton, &u)?;
    let run = Run::new(plan.clone(), newton.fields(u), method.points());
    Ok(Run { time, summary, condition, magnification, steps, moments, ..run })
}

/// A second solution, which leaves no trace in the log. Nothing, if it fails.
pub fn second(task: &Task, run: &Run, check: Check) -> Option<Vec<Field>> {
    let (plan, mesh) = match check {
        Check::Richer => run.plan.richer(task.form.problem, run.mesh()),
        Check::StepFactor(step_factor) => (Plan { step_factor, ..run.plan.clone() }, Ok(run.mesh().clone())),
    };
    solve(task, &plan, mesh.ok()?, Some(&run.fields), &mut Log::new(None, Vec::new())).ok().map(|run| run.fields)
}

/// The relative L2 distance to that solution.
pub fn distance_to_second(task: &Task, run: &Run, check: Check) -> Option<f64> {
    difference(&run.fields, &second(task, run, check)?)
}
