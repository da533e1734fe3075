//! Refines single triangles. The error is taken from a second solve of one degree higher on the same cells.

use super::driver::{self, Pass, Policy, Strategy};
use super::{dual, history::History, shortfall::shortfall, sources};
use crate::error::Result;
use crate::field::Field;
use crate::mesh::{Mesh, Tiling};
use crate::solve::log::{Log, Series};
use crate::solve::plan::{Goal, Plan};
use crate::solve::{pass, run::Run, task::Task};
use std::sync::Arc;

/// How often a first mesh is halved if it is too coarse to hold a solution at all. Each time costs four times the last.
const RETRIES: usize = 2;
/// The first meshes show little of the rate of convergence, so their estimates are raised by these factors.
const EARLY_MARGINS: [f64; 2] = [5.0, 2.0];
/// Each mesh here costs two solves, so without a tolerance less is asked of it.
const UNASKED_SLACK: f64 = 5.0;

struct Triangles<'a> {
    task: &'a Task<'a>,
    plan: Plan,
    start: Option<&'a [Field]>,
    tiling: Tiling,
    history: History,
    /// How many meshes have had an estimate, and the last of them with its own.
    count: usize,
    last: Option<(Arc<Mesh>, f64)>,
}

pub fn solve(task: &Task, plan: Plan, goal: Goal, start: Option<&[Field]>, log: &mut Log) -> Result<Run> {
    let problem = task.form.problem;
    let tiling = sources::resolve(task, plan.tiling(problem)?.triangles(), plan.degree, goal.target(problem, 0))?;
    let policy = Policy { slack: if let Goal::Reasonable = goal { UNASKED_SLACK } else { 1.0 }, ..Policy::USUAL };
    let mut strategy = Triangles { task, plan, start, tiling, history: History::default(), count: 0, last: None };
    let run = driver::run(problem, Some(goal), policy, &mut strategy, log)?;
    log.warnings.extend(shortfall(goal, run.estimate));
    Ok(run)
}

impl Triangles<'_> {
    fn mesh(&self, plan: &Plan) -> Result<Arc<Mesh>> {
        let problem = self.task.form.problem;
        plan.check_tiling(problem, self.tiling.cells() as f64)?;
        self.tiling.mesh(plan.degree, problem.domain.symmetry).map(Arc::new)
    }
}

impl Strategy for Triangles<'_> {
    fn solve(&mut self, pass: Pass, log: &mut Log) -> Result<Run> {
        let start = pass.kept.map(|run| run.fields.as_slice()).or(self.start);
        pass::solve(self.task, &self.plan, self.mesh(&self.plan)?, start, log)
    }

    fn estimate(&mut self, mut run: Run, _: Pass, log: &mut Log) -> Result<Option<Run>> {
        let (richer, mut indicators) = (self.plan.neighbour(), Vec::new());
        pass::solve_and(self.task, &richer, self.mesh(&richer)?, Some(&run.fields), log, &mut |newton, u| {
            dual::indicators(newton, u, &run.fields).map(|found| indicators = found)
        })?;
        let margin = EARLY_MARGINS.get(self.count).unwrap_or(&1.0);
        let estimate = (margin * self.history.enter(run.mesh(), &indicators, self.plan.degree)).min(1.0);
        (run.estimate, self.count, self.last) = (Some(estimate), self.count + 1, Some((run.mesh().clone(), estimate)));
        log.approximation(Series::Refinement, self.count, run.field());
        Ok(Some(run))
    }

    fn refine(&mut self, target: f64) -> Result<bool> {
        let (mesh, estimate) = self.last.take().expect("each mesh has an estimate");
        Ok(self.history.refine(&self.tiling, &mesh, target / estimate)?.map(|finer| self.tiling = finer).is_some())
    }

    fn retry(&mut self, number: usize, had_solution: bool, _: &mut Log) -> Result<bool> {
        let hopeful = !had_solution && number <= RETRIES;
        if hopeful {
            self.tiling = self.tiling.halved();
        }
        Ok(hopeful)
    }
}
