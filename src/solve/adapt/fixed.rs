//! Estimates the errors of a mesh and of a time step that the user has fixed.

use super::driver::{self, Pass, Policy, Strategy};
use super::kinks;
use super::shortfall::{no_estimate, wave_is_lost};
use crate::error::Result;
use crate::field::Field;
use crate::solve::pass::{self, Check, error_by_second};
use crate::solve::{log::Log, plan::Plan, run::Run, task::Task};

/// Past this many nodes, a second solve would be too high a price for an estimate that was not asked for.
const MOST_NODES: usize = 300_000;
/// One more degree removes at least this part of the error, even at a slit.
const GAINED: f64 = 0.35;
/// The relative error at which a wave has the wrong shape.
const LOST: f64 = 0.3;

struct Fixed<'a> {
    task: &'a Task<'a>,
    plan: Plan,
    start: Option<&'a [Field]>,
}

/// Solves on the plan's mesh. Unless a method is named and no estimate asked for, the result also says how good that mesh is.
pub fn solve(task: &Task, plan: Plan, start: Option<&[Field]>, log: &mut Log) -> Result<Run> {
    driver::run(task.form.problem, None, Policy::USUAL, &mut Fixed { task, plan, start }, log)
}

impl Strategy for Fixed<'_> {
    fn solve(&mut self, _: Pass, log: &mut Log) -> Result<Run> {
        pass::solve(self.task, &self.plan, self.plan.mesh(self.task.form.problem)?, self.start, log)
    }

    fn estimate(&mut self, mut run: Run, _: Pass, log: &mut Log) -> Result<Option<Run>> {
        let problem = self.task.form.problem;
        if problem.method.name.is_none() || problem.output.estimate {
            let is_affordable = run.nodes() <= MOST_NODES || problem.output.estimate;
            let in_space = match problem.variables().are_ordinary() {
                true => Some(f64::from(run.is_unstable())),
                false => is_affordable.then(|| in_space(self.task, &mut run)).flatten(),
            };
            run.estimate = in_space.and_then(|it| Some(it.max(f64::EPSILON) + in_time(self.task, &mut run)?));
            let missed = kinks::missed(self.task, &run);
            kinks::cover(&mut run, &missed);
            log.warnings.extend(run.estimate.is_none().then(no_estimate));
            // A wave that the mesh cannot carry still looks like a wave, so nothing else would show it.
            let is_lost =
                problem.is_hyperbolic() && !run.summary.limited && !run.is_unstable() && run.estimate > Some(LOST);
            log.warnings.extend(is_lost.then(wave_is_lost));
        }
        Ok(Some(run))
    }

    fn refine(&mut self, _: f64) -> Result<bool> {
        Ok(false)
    }
}

/// The relative error of the mesh, from a richer one. An unstable march has no digit.
pub fn in_space(task: &Task, run: &mut Run) -> Option<f64> {
    let error = error_by_second(task, run, Check::Richer, 1.0 / GAINED).map(|error| error.min(1.0));
    if run.is_unstable() { Some(1.0) } else { error }
}

/// The relative error of the time steps, from a run with other steps, or the gap in the balance if that is more.
/// A tolerance bounds only the error of each step.
pub fn in_time(task: &Task, run: &mut Run) -> Option<f64> {
    let Some(time) = task.form.problem.time.filter(|_| !run.is_unstable()) else { return Some(0.0) };
    // Longer steps are cheaper, but a fixed one may be at the edge of stability.
    let tolerance = time.with_step_factor(run.plan.step_factor).tolerance;
    let mut with = |steps: f64, factor: f64| error_by_second(task, run, Check::StepFactor(steps), factor);
    Some(if time.step.is_some() { with(0.5, 2.0)? } else { with(2.0, 1.0)?.max(tolerance) }.max(run.gap.share))
}
