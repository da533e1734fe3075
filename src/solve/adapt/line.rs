//! Adaptive collocation on an interval, with finite elements to fall back on if the method was left open.

mod continuation;
mod marking;
mod search;

use super::uniform::{self, shortfall};
use crate::error::{ErrorCode, Result};
use crate::field::Field;
use crate::problem::Name;
use crate::solve::log::Log;
use crate::solve::plan::{Goal, Plan, close_in, is_smooth};
use crate::solve::run::{Run, Task};
use marking::vertices;
use search::{Search, target};

/// Under an estimate this small, finite elements would do no better.
const ROUNDING: f64 = 1e-11;

pub fn solve(task: &Task, plan: Plan, goal: Goal, start: Option<&Field>, log: &mut Log) -> Result<Run> {
    let problem = task.form.problem;
    let mut first = vertices(&*plan.mesh(problem)?).to_vec();
    close_in(task.survey, task.form, &mut first);
    let (plan, named) = (plan.on(first), problem.method.name.is_some());
    let outcome = Search::new(task, goal, !named || is_smooth(task.survey), log).run(&plan, start);

    let improvable = match &outcome {
        Ok(run) => run.estimate.is_some_and(|estimate| estimate > ROUNDING.max(target(task, goal, run))),
        Err(error) => error.code != ErrorCode::Input,
    };
    if !named && improvable {
        let estimate = |outcome: &Result<Run>| outcome.as_ref().ok().and_then(|run| run.estimate).unwrap_or(1.0);
        let kept = log.warnings.len();
        let other = uniform::solve(task, Plan { name: Name::Fem, ..plan }, goal, start, log);
        if outcome.is_err() || estimate(&other) < estimate(&outcome) {
            return other;
        }
        log.warnings.truncate(kept);
    }
    // A solution without an estimate has its own warning.
    outcome.inspect(|run| log.warnings.extend(run.estimate.and_then(|estimate| shortfall(goal, Some(estimate)))))
}
