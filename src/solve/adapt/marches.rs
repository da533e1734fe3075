//! Repeats a march whose mesh adapts as it goes, each time with tighter tolerances and richer elements.
//!
//! A tolerance bounds only what one step adds, and the equation may magnify that. So the error at the end is taken from
//! the distance between two marches that differ in their steps, their cells and their degree.

use super::driver::{self, Pass, Policy, Strategy};
use super::shortfall::{POOR, died_out, shortfall};
use crate::error::{ErrorCode, Result};
use crate::mesh::Forest;
use crate::problem::Problem;
use crate::solve::plan::{Goal, Plan, Remeshing};
use crate::solve::{log::Log, pass, run::Run, task::Task};
use std::sync::Arc;

/// The least and the greatest factor by which the tolerances fall from one march to the next.
const TIGHTENING: [f64; 2] = [8.0, 64.0];
/// The indicators measure the error of one degree less, which is at least about this many times larger.
const PESSIMISM: f64 = 4.0;
/// The estimate of the second march is its distance from the first over this, if they share one mesh and if they do not.
const FIRST_GAINS: [f64; 2] = [1.0, 0.5];
/// Higher degrees than these, in 1D and in 2D, cost more than they gain.
const HIGHEST_DEGREE: [usize; 2] = [10, 6];
/// The nodes that a mesh may have in 1D and in 2D, without a tolerance and with one.
const MOST_NODES: [[usize; 2]; 2] = [[4000, 20_000], [12_000, 40_000]];
/// Without a tolerance, a march of more nodes times steps than the first is the last if its error is hard to see in a
/// plot, and one of more than the second in any case. With a tolerance, only the third ends them.
const MOST_WORK: [f64; 3] = [5e4, 2e6, 1e7];
/// The relative error of a value that is worth a costly march, in 1D and in 2D.
const POOR_VALUE: [f64; 2] = [POOR / 5.0, POOR];
/// Below this fraction of its greatest size, a solution on which two marches disagree has died out.
const EXTINCT: f64 = 1e-6;
/// Steps this much shorter than the second march's ask for a million times its accuracy, and may be lost in rounding.
const SHORTEST: f64 = 0.03;

struct Marches<'a> {
    task: &'a Task<'a>,
    plan: Plan,
    goal: Goal,
    /// The factor by which the tolerances last fell.
    tightened: f64,
    /// The last distance between two marches, and the last march's estimate and work.
    distance: Option<f64>,
    last: (Option<f64>, f64),
    /// Whether one of its values has too few digits to be of use.
    has_poor_value: bool,
    died_out: bool,
}

/// The degree of the first march that may be kept, on a first mesh of so many cells.
fn degree(problem: &Problem, target: f64, cells: usize) -> usize {
    let digits = -libm::log10(target);
    let suited =
        if problem.dimension() == 1 { digits.round().clamp(5.0, 8.0) } else { (digits - 1.0).round().clamp(4.0, 5.0) };
    let affordable = if problem.dimension() == 1 { 8 } else { (2 * MOST_NODES[1][0] / cells).isqrt() };
    let least = problem.unknowns.iter().map(|unknown| 2 + unknown.degree_below).fold(2, usize::max);
    problem.method.degree.unwrap_or((suited as usize).min(affordable).max(least))
}

/// Whether nothing but error is left of the solution, which no tighter march would change.
fn has_died_out(run: &Run) -> bool {
    run.remnant < EXTINCT && run.estimate.is_some_and(|estimate| estimate > 10.0 * POOR)
}

pub fn solve(task: &Task, mut plan: Plan, goal: Goal, log: &mut Log) -> Result<Run> {
    let (problem, asked) = (task.form.problem, matches!(goal, Goal::Tolerance(_)));
    let roots = match problem.dimension() {
        1 => Forest::of_intervals(&plan.mesh(problem)?.vertices.iter().map(|vertex| vertex[0]).collect::<Vec<_>>()),
        _ => Forest::of_triangles(&plan.tiling(problem)?),
    };
    let (target, most_nodes) = (goal.target(problem, 0), MOST_NODES[problem.dimension() - 1][usize::from(asked)]);
    // The first march is there only to be compared with the second.
    plan.degree = degree(problem, target, roots.cells()) - usize::from(problem.method.degree.is_none());
    plan.step_factor = TIGHTENING[0].sqrt().sqrt();
    plan.remeshing = Some(Remeshing { roots, tolerance: TIGHTENING[0] * (PESSIMISM * target).min(5e-3), most_nodes });
    let mut strategy = Marches {
        task,
        plan,
        goal,
        tightened: 1.0,
        distance: None,
        last: (None, 0.0),
        has_poor_value: false,
        died_out: false,
    };
    let policy = Policy { passes: [8; 2], slack: if asked { 1.0 } else { 5.0 }, noise: 1e-10, ..Policy::USUAL };
    let run = driver::run(problem, Some(goal), policy, &mut strategy, log)?;
    log.warnings.extend(if has_died_out(&run) { Some(died_out(run.remnant)) } else { shortfall(goal, run.estimate) });
    Ok(run)
}

impl Marches<'_> {
    fn remeshing(&mut self) -> &mut Remeshing {
        self.plan.remeshing.as_mut().expect("these marches remesh")
    }

    /// The error of the later of two marches.
    fn remainder(&mut self, coarse: &Run, fine: &Run) -> Option<f64> {
        let gauge = &self.task.form.gauge;
        // The distance is taken on each mesh, since either may have detail that the other's nodes miss.
        let distance =
            gauge.difference(&coarse.fields, &fine.fields)?.max(gauge.difference(&fine.fields, &coarse.fields)?);
        // The error is taken to fall by far less than the tolerances have, and by no more than it was seen to. Until it
        // has been seen to, a march on other meshes may even be the worse.
        let seen = self.distance.replace(distance).map(|before| before / distance);
        let first = FIRST_GAINS[usize::from(coarse.remeshed || fine.remeshed)];
        let gain = seen.map_or(first, |seen| (self.tightened.cbrt().min(seen) - 1.0).max(0.25));
        Some(if distance < 1e-11 { distance.max(f64::EPSILON) } else { (distance / gain).min(1.0) })
    }
}

impl Strategy for Marches<'_> {
    fn solve(&mut self, pass: Pass, log: &mut Log) -> Result<Run> {
        let (problem, roots) = (self.task.form.problem, self.remeshing().roots.clone());
        log.muted = pass.number == 1;
        if problem.dimension() == 2 {
            self.plan.check_tiling(problem, roots.cells() as f64)?;
        }
        let mesh = Arc::new(roots.mesh(self.plan.degree, problem.domain.symmetry)?);
        pass::solve(self.task, &self.plan, mesh, None, log)
    }

    fn estimate(&mut self, mut run: Run, pass: Pass, _: &mut Log) -> Result<Option<Run>> {
        let remainder = pass.kept.and_then(|coarse| self.remainder(coarse, &run));
        run.estimate = remainder.map(|remainder| remainder.max(run.gap.share).max(run.estimate.unwrap_or(0.0)));
        pass.kept.inspect(|coarse| run.compare_as_estimated(self.task.form, coarse, 0.5));
        (self.last, self.died_out) = ((run.estimate, run.work), has_died_out(&run));
        let problem = self.task.form.problem;
        self.has_poor_value = run.error_of_values(problem) > POOR_VALUE[problem.dimension() - 1];
        Ok(Some(run))
    }

    fn refine(&mut self, target: f64) -> Result<bool> {
        let (problem, (estimate, work)) = (self.task.form.problem, self.last);
        let spent = |estimate: f64| match self.goal {
            Goal::Reasonable => work > MOST_WORK[usize::from(estimate > POOR / 10.0 || self.has_poor_value)],
            Goal::Tolerance(_) => work > MOST_WORK[2],
        };
        if self.died_out || estimate.is_some_and(spent) || self.remeshing().tolerance < 1e-13 {
            return Ok(false);
        }
        self.tightened = estimate.map_or(0.0, |it| it / target).clamp(TIGHTENING[0], TIGHTENING[1]);
        self.plan.step_factor /= self.tightened.sqrt().sqrt();
        self.remeshing().tolerance /= self.tightened;
        if problem.method.degree.is_none() && self.plan.degree < HIGHEST_DEGREE[problem.dimension() - 1] {
            self.plan.degree += 1;
        } else {
            let roots = &mut self.remeshing().roots;
            *roots = roots.halved();
        }
        Ok(true)
    }

    fn salvage(&mut self, kept: Option<Run>, code: ErrorCode) -> Option<Run> {
        kept.filter(|_| code == ErrorCode::Limit || self.plan.step_factor < SHORTEST)
    }

    /// A rough march may fail where a more careful one does not.
    fn retry(&mut self, number: usize, _: bool, _: &mut Log) -> Result<bool> {
        (self.distance, self.last) = (None, (None, 0.0));
        Ok(number == 1 && self.refine(0.0)?)
    }
}
