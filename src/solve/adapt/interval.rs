//! Adaptive collocation on an interval, with finite elements to fall back on if the method was left open.
//!
//! It divides the cells whose defect is large, and accepts a mesh only if its solution agrees with that on the halved
//! mesh. The defect alone misses the error that a cell passes on to others.

use super::defects::{Indicators, vertices};
use super::driver::{self, Pass, Policy, Strategy};
use super::shortfall::{POOR, shortfall};
use super::{halving, layer_continuation, uniform};
use crate::error::{ErrorCode, Result, Warning, WarningCode};
use crate::field::Field;
use crate::problem::Name;
use crate::solve::log::{Log, Series};
use crate::solve::plan::{Goal, Plan};
use crate::solve::task::{ScalarTask, Task};
use crate::solve::{newton::is_recoverable, pass, run::Run, steady::guess_failed};
use crate::survey::{features::close_in, smoothness::is_smooth};

/// Checks come only once the defects are small, so their estimates need not fall steadily.
const POLICY: Policy = Policy {
    // Dividing by 4 takes some twenty passes to reach the finest cell, and layers may appear in turn.
    passes: [1, 100],
    slack: 1.0,
    // An adapted mesh gains far more from its nodes than an even one, and its check has twice as many.
    node_weights: [1.0 / 16.0, 2.0],
    // Near rounding the estimates scatter, and a later one could pass only by chance.
    progress: 0.8,
    noise: 1e-7,
    patience: Some(3),
};
/// How often a mesh without a solution is halved: without a rough solution to start from, and with one, which is cheap.
const MOST_RETRIES: [usize; 2] = [2, 6];
/// A solution whose cells make smaller errors than this is no artefact of its mesh.
const RESOLVED: f64 = 1e-4;

struct Interval<'a> {
    task: &'a Task<'a>,
    scalar: &'a ScalarTask<'a>,
    first: &'a Plan,
    plan: Plan,
    /// Whether the data are smooth, which is surveyed once for all checks.
    smooth: bool,
    /// The solution of a similar problem, for the first pass.
    similar: Option<&'a [Field]>,
    /// This problem's solution on the mesh before, and a rough one from continuation.
    previous: Option<Vec<Field>>,
    rough: Option<Vec<Field>>,
    indicators: Option<Indicators>,
    /// The fraction of the target that the indicators must reach before a mesh is checked.
    caution: f64,
    meshes: usize,
    retries: usize,
    /// The warnings about which solution was found, which hold for all that are resumed from it.
    inherited: Vec<Warning>,
    /// The last solution of a nonlinear problem that its mesh resolved.
    resolved: Option<Run>,
}

pub fn solve(
    task: &Task,
    scalar: &ScalarTask,
    plan: Plan,
    goal: Goal,
    similar: Option<&[Field]>,
    log: &mut Log,
) -> Result<Run> {
    let problem = task.form.problem;
    let mut first = vertices(&*plan.mesh(problem)?).to_vec();
    close_in(scalar.survey, scalar.form, &mut first);
    let (first, inherited) = (&plan.on(first), Vec::new());
    let (plan, previous, rough, indicators, resolved) = (first.clone(), None, None, None, None);
    let mut strategy = Interval {
        task,
        scalar,
        first,
        plan,
        smooth: problem.method.name.is_none() || is_smooth(scalar.survey),
        similar,
        previous,
        rough,
        indicators,
        caution: 0.5,
        meshes: 0,
        retries: 0,
        inherited,
        resolved,
    };
    let mut outcome = driver::run(problem, Some(goal), POLICY, &mut strategy, log);
    outcome.iter_mut().for_each(|run| run.summary.warnings.append(&mut strategy.inherited));

    let improvable = match &outcome {
        // Finite elements would meet rounding no later.
        Ok(run) => run.estimate > Some(Policy::USUAL.noise.max(POLICY.target(problem, goal, run))),
        Err(error) => error.code != ErrorCode::Input,
    };
    if problem.method.name.is_none() && improvable {
        let estimate = |outcome: &Result<Run>| outcome.as_ref().ok().and_then(|run| run.estimate).unwrap_or(1.0);
        let kept = log.warnings.len();
        let other = uniform::solve(task, Plan { name: Name::Fem, ..first.clone() }, goal, similar, log);
        if outcome.is_err() || estimate(&other) < estimate(&outcome) {
            return other;
        }
        log.warnings.truncate(kept);
    }
    // A solution without an estimate has its own warning.
    outcome.inspect(|run| log.warnings.extend(run.estimate.and_then(|estimate| shortfall(goal, Some(estimate)))))
}

impl Interval<'_> {
    fn on_mesh(&mut self, task: &Task, plan: &Plan, start: Option<&[Field]>, log: &mut Log) -> Result<Run> {
        let run = pass::solve(task, plan, plan.mesh(task.form.problem)?, start, log)?;
        self.meshes += 1;
        log.approximation(Series::Refinement, self.meshes, &run.fields);
        Ok(run)
    }

    /// Solves as if this were the only mesh.
    fn start(&mut self, plan: &Plan, log: &mut Log) -> Result<Run> {
        let similar = self.similar.take();
        let run = self.on_mesh(self.task, plan, similar, log)?;
        let about_start = |warning: &&Warning| warning.field.as_deref() == Some("equation.guess");
        self.inherited = run.summary.warnings.iter().filter(about_start).cloned().collect();
        Ok(run)
    }

    /// Solves from the solution on another mesh, or failing that from the guess.
    fn resume(&mut self, plan: &Plan, from: &[Field], log: &mut Log) -> Result<Run> {
        let guided = self.scalar.form.problem.u.guess.is_some() && self.inherited.is_empty();
        match self.on_mesh(&Task { resumed: true, ..*self.task }, plan, Some(from), log) {
            Err(error) if is_recoverable(&error) && guided && self.resolved.is_none() => self.start(plan, log),
            outcome => outcome,
        }
    }
}

impl Strategy for Interval<'_> {
    fn solve(&mut self, _: Pass, log: &mut Log) -> Result<Run> {
        match (self.plan.clone(), self.previous.take()) {
            (plan, Some(from)) => self.resume(&plan, &from, log),
            (plan, None) => self.start(&plan, log),
        }
    }

    fn estimate(&mut self, run: Run, pass: Pass, log: &mut Log) -> Result<Option<Run>> {
        let worst = self.indicators.insert(Indicators::new(self.task, self.scalar, run.field(), 0.0)?).worst;
        let mut checked = None;
        if !self.task.form.linear && worst <= RESOLVED {
            self.resolved = Some(run.clone());
        }
        if pass.last || worst <= self.caution * pass.target {
            let mut fine = self.resume(&self.plan.finer(self.task.form.problem), &run.fields, log)?;
            let estimate = halving::estimate(
                (self.scalar.survey, &self.task.form.gauge),
                self.smooth,
                (run.field(), run.condition),
                &fine,
                pass.kept,
            );
            self.caution = worst / pass.target / (2.0 * estimate / pass.target).clamp(4.0, 256.0);
            fine.estimate = Some(estimate);
            fine.compare_as_estimated(self.task.form, &run, 1.0);
            checked = Some(fine);
        }
        self.previous = Some(run.fields);
        Ok(checked)
    }

    fn refine(&mut self, target: f64) -> Result<bool> {
        let indicators = self.indicators.take().expect("each mesh has indicators");
        self.plan = self.plan.on(indicators.divide(self.caution * target));
        Ok(true)
    }

    fn salvage(&mut self, kept: Option<Run>, _: ErrorCode) -> Option<Run> {
        kept.filter(|best| best.estimate < Some(POOR)).or_else(|| self.resolved.take().map(unchecked))
    }

    fn retry(&mut self, _: usize, _: bool, log: &mut Log) -> Result<bool> {
        self.retries += 1;
        if self.retries > MOST_RETRIES[usize::from(self.rough.is_some())] {
            return Ok(false);
        }
        self.plan = self.plan.finer(self.task.form.problem);
        if self.retries == 1 && !self.task.form.linear {
            self.rough = layer_continuation::follow(self.task, self.scalar, self.first, log)?;
            self.rough.iter().for_each(|rough| self.plan = self.first.on(vertices(rough[0].mesh()).to_vec()));
        }
        self.inherited = self.scalar.form.problem.u.guess.iter().map(guess_failed).collect();
        (self.previous, self.caution) = (self.rough.clone(), 0.5);
        Ok(true)
    }
}

fn unchecked(mut run: Run) -> Run {
    let message = text!(
        "This u meets the equation closely, but on a finer mesh the iteration failed, so its error is unknown and may be \
         large. The problem is very sensitive, as it is at a fold, or where almost nothing holds a shock in place. Move \
         a parameter away from this value, or add diffusion."
    );
    run.summary.warnings.push(Warning::new(WarningCode::Tolerance, message));
    run
}
