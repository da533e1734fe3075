//! Adaptive finite elements on triangles: solve, share the error out among the cells, mark, refine.
//!
//! The error is taken from a second solve of one degree higher on the same cells.

use super::marking::History;
use super::shares::compare;
use super::sources;
use super::uniform::shortfall;
use crate::error::{ErrorCode, Result, WarningCode};
use crate::field::Field;
use crate::mesh::Tiling;
use crate::solve::log::{Log, Series};
use crate::solve::newton::is_recoverable;
use crate::solve::plan::{Goal, Plan};
use crate::solve::run::{Run, Task};
use std::sync::Arc;

const MOST_MESHES: usize = 60;
/// How often a first mesh is halved if it is too coarse to hold a solution at all.
const SECOND_CHANCES: usize = 2;
/// The first meshes show little of the rate of convergence, so their estimates are raised by these factors.
const EARLY_MARGINS: [f64; 2] = [5.0, 2.0];
/// Each mesh here costs two solves, so without a tolerance less is asked of it.
const UNASKED_SLACK: f64 = 5.0;

pub fn solve(task: &Task, plan: &Plan, goal: Goal, start: Option<&Field>, log: &mut Log) -> Result<Run> {
    let problem = task.form.problem;
    let mut tiling = sources::resolve(task, plan.tiling(problem)?.triangles(), plan.degree, goal.target(problem, 0))?;
    let (mut last, mut history, mut estimates): (Option<Run>, _, Vec<f64>) = (None, History::default(), Vec::new());
    let slack = if let Goal::Reasonable = goal { UNASKED_SLACK } else { 1.0 };
    for attempt in 0..MOST_MESHES {
        let (mut run, shares) = match pair(task, plan, &tiling, last.as_ref().map(|run| &run.field).or(start), log) {
            Ok(solved) => solved,
            Err(error) if is_recoverable(&error) && last.is_none() && attempt < SECOND_CHANCES => {
                tiling = tiling.halved();
                continue;
            }
            Err(error) if error.code == ErrorCode::Limit && last.is_some() => break,
            Err(error) => return Err(error),
        };
        let (mesh, nodes) = (run.field.space.mesh.clone(), run.field.space.size());
        let margin = EARLY_MARGINS.get(estimates.len()).unwrap_or(&1.0);
        let estimate = (margin * history.enter(&mesh, &shares, plan.degree)).min(1.0);
        estimates.push(estimate);
        log.approximation(Series::Refinement, estimates.len(), &run.field);

        let target = slack * goal.target(problem, nodes);
        let singular = run.summary.warnings.iter().any(|warning| warning.code == WarningCode::IllConditioned);
        let stalled = matches!(estimates[..], [.., before, now] if singular || (now < 1e-11 && now > before / 2.0));
        run.estimate = Some(estimate);
        last = Some(run);
        if estimate <= target || stalled || !goal.allows(problem, nodes) {
            break;
        }
        let Some(finer) = history.refine(&tiling, &mesh, target / estimate)? else { break };
        tiling = finer;
    }
    let run = last.expect("the loop ends after a solve");
    log.warnings.extend(shortfall(goal, run.estimate));
    Ok(run)
}

/// The solution on a tiling, and the shares of its distance from that of the neighbouring degree.
fn pair(task: &Task, plan: &Plan, tiling: &Tiling, start: Option<&Field>, log: &mut Log) -> Result<(Run, Vec<f64>)> {
    let problem = task.form.problem;
    let mut solve = |plan: &Plan, start: Option<&Field>, against: Option<&Field>| {
        plan.check_tiling(problem, tiling.cells() as f64)?;
        let (mesh, mut shares) = (Arc::new(tiling.mesh(plan.degree, problem.domain.symmetry)?), None);
        let run = task.run_and(plan, mesh, start, log, &mut |newton, u| {
            shares = against.map(|other| compare(newton, u, other)).transpose()?;
            Ok(())
        })?;
        Ok((run, shares))
    };
    let (run, _) = solve(plan, start, None)?;
    let (_, shares) = solve(&plan.neighbour(), Some(&run.field), Some(&run.field))?;
    Ok((run, shares.expect("the second solve is compared")))
}
