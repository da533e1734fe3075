//! Repeats the march of a wave or of transport, each time on a finer mesh and with shorter steps.
//!
//! Nothing damps its fine detail, and that detail goes everywhere. So a march keeps to one mesh, which also keeps its
//! energy, and its error is taken from the distance between two marches.

use super::driver::{self, Pass, Policy, Strategy};
use super::shortfall::{POOR, shortfall};
use crate::error::Result;
use crate::field::{Field, Measure, Space, difference};
use crate::linalg::axpy;
use crate::problem::{Name, Problem};
use crate::solve::log::Log;
use crate::solve::pass;
use crate::solve::plan::{Goal, Plan};
use crate::solve::run::Run;
use crate::solve::task::Task;
use std::sync::Arc;

/// The tolerance of the steps in the first march, and the least factor by which it falls for each of the others.
const STEPS: (f64, f64) = (1e-2, 1.5);
/// The degree on a line, and the degrees that each mesh of the plane is tried with.
const DEGREE: usize = 6;
/// The degree where a limiter is at work, which a higher one would only slow: at jumps that are carried, and at shocks.
const AT_JUMPS: [usize; 2] = [2, 1];
const DEGREES: [usize; 3] = [3, 4, 6];
/// Marches that are further apart than this have yet to resolve the wave.
const UNRESOLVED: f64 = 0.1;
/// The power of the cell size with which the error is taken to fall: at least, until it has been seen, and at most.
const ORDERS: [f64; 3] = [0.4, 1.0, 5.0];
const MOST_GAIN: f64 = 2.5;
/// The error of the steps may fall a little less than their tolerance does.
const SAFETY: f64 = 1.25;
/// A wave that has fallen below this share of its greatest size is measured against that share.
const FAINT: f64 = 0.1;
/// The nodes times steps that the next march may take: if the error is hard to see in a plot, if it is not, and with a
/// tolerance.
const MOST_WORK: [f64; 3] = [8e5, 6e6, 3e7];
/// Without a tolerance, a march of more work than this may have a larger error in proportion.
const QUICK: f64 = 3e4;
/// A march that fails may only have been too coarse, up to this one.
const RETRIES: usize = 3;

struct Hyperbolic<'a> {
    task: &'a Task<'a>,
    plan: Plan,
    goal: Goal,
    /// The factors by which the nodes last came closer, and the tolerance of the steps fell.
    gains: [f64; 2],
    /// The distance between the last two marches.
    distance: Option<f64>,
    last: Last,
}

/// What is known of the last march.
#[derive(Clone, Copy, Default)]
struct Last {
    work: f64,
    /// The worst of its errors as the loop judges them, and its error as the result gives it.
    error: f64,
    whole: Option<f64>,
    limited: bool,
    /// Whether one degree less would lose less of it than its steps may have.
    is_resolved: bool,
}

/// Whether a problem is one of those, and its steps adapt.
pub fn suits(problem: &Problem) -> bool {
    problem.is_hyperbolic() && problem.time.is_some_and(|time| time.scheme.is_high() && time.step.is_none())
}

fn is_degree_free(problem: &Problem, plan: &Plan) -> bool {
    problem.method.degree.is_none() && problem.method.treatment.is_none() && [Name::Fem, Name::Dg].contains(&plan.name)
}

/// The share of its relative error that counts for a wave that has left, or that is passing through 0.
fn share(goal: Goal, run: &Run, error: f64) -> f64 {
    let is_asked = matches!(goal, Goal::Tolerance(_)) && error < UNRESOLVED;
    if is_asked { 1.0 } else { (run.remnant / FAINT).clamp(f64::EPSILON, 1.0) }
}

/// The largest relative distance of any unknown from its interpolant of one degree less.
fn tail(run: &Run) -> f64 {
    let of = |field: &Field| {
        let lower = Arc::new(Space::broken(field.space.mesh.clone(), (field.space.degree() - 1).max(1)));
        difference(&field.on_same_cells(&lower), field).unwrap_or(1.0)
    };
    run.fields.iter().map(of).fold(0.0, f64::max)
}

/// The largest distance in L1 between the unknowns of two solutions, relative to the second's.
fn mean_distance(coarse: &[Field], fine: &[Field]) -> Option<f64> {
    coarse.iter().zip(fine).try_fold(0.0f64, |most, (coarse, fine)| {
        let (measure, own, mut gap) = (Measure::new(&fine.space), fine.values(), coarse.transfer(&fine.space)?);
        axpy(&mut gap, -1.0, &own);
        Some(most.max(measure.mean_size(&gap) / measure.mean_size(&own)))
    })
}

pub fn solve(task: &Task, mut plan: Plan, goal: Goal, log: &mut Log) -> Result<Run> {
    let problem = task.form.problem;
    if is_degree_free(problem, &plan) {
        let is_crowded = plan.tiling.as_ref().is_some_and(|tiling| tiling.cells() > 2000);
        plan.degree = if problem.dimension() == 1 { DEGREE } else { DEGREES[0] - usize::from(is_crowded) };
    }
    let mut strategy = Hyperbolic { task, plan, goal, gains: [2.0; 2], distance: None, last: Last::default() };
    strategy.set_tolerance(STEPS.0);
    let policy = Policy { passes: [30; 2], node_weights: [0.0; 2], noise: 1e-10, ..Policy::USUAL };
    let mut run = driver::run(problem, Some(goal), policy, &mut strategy, log)?;
    log.warnings.extend(shortfall(goal, run.estimate));
    run.estimate = strategy.last.whole.or(run.estimate);
    Ok(run)
}

impl Hyperbolic<'_> {
    fn tolerance(&self) -> f64 {
        self.task.form.problem.time.map_or(0.0, |time| time.with_step_factor(self.plan.step_factor).tolerance)
    }

    fn set_tolerance(&mut self, tolerance: f64) {
        self.plan.step_factor *= (tolerance / self.tolerance()).sqrt().sqrt();
    }

    /// The relative error of the later of two marches.
    fn remainder(&mut self, coarse: &[Field], fine: &[Field]) -> Option<f64> {
        let (distance, [closer, tightened]) = (self.task.form.gauge.difference(coarse, fine)?, self.gains);
        let [least, unseen, most] = ORDERS.map(|order| libm::pow(closer, order));
        let seen = self.distance.replace(distance).filter(|&before| before < 3.0 * UNRESOLVED);
        let gain = seen.map_or(unseen, |before| (before / distance).clamp(least, most.min(MOST_GAIN))).min(tightened);
        // Where the error falls slowly it is detail that the coarser march lacks, so squares add up.
        let factor = (SAFETY / (gain - 1.0)).min(1.5 / (closer - 1.0).sqrt());
        Some(if distance < 1e-11 { distance.max(f64::EPSILON) } else { (factor * distance).min(1.0) })
    }

    /// A mesh that leaves most of the error to the steps only gets a higher degree.
    fn finer(&self) -> Plan {
        let (problem, plan, Last { work, limited, is_resolved, .. }) = (self.task.form.problem, &self.plan, self.last);
        let (halved, is_plane) = (Plan { refine: plan.refine + 1, ..plan.clone() }, problem.dimension() == 2);
        let highest = if is_plane { DEGREES[2] } else { DEGREE + 5 };
        // A smooth solution is limited too until it is resolved, which is worth waiting for while marches are cheap.
        let jumps = limited && (problem.has_rough_data() || work > QUICK / 2.0);
        let lowest = AT_JUMPS[usize::from(problem.transport().is_some_and(|it| it.steepens()))];
        match plan.degree {
            _ if !is_degree_free(problem, plan) => halved,
            degree if jumps && degree > lowest => {
                Plan { degree: lowest, refine: halved.refine + usize::from(degree > 4), ..halved }
            }
            _ if limited => halved,
            degree if degree >= highest => Plan { degree: if is_plane { DEGREES[1] } else { DEGREE }, ..halved },
            degree if is_plane && (degree < DEGREES[1] || self.distance.is_none_or(|it| it < UNRESOLVED)) => {
                plan.neighbour()
            }
            _ if is_resolved => plan.neighbour(),
            _ => halved,
        }
    }
}

impl Strategy for Hyperbolic<'_> {
    fn solve(&mut self, pass: Pass, log: &mut Log) -> Result<Run> {
        log.muted = pass.kept.is_none();
        pass::solve(self.task, &self.plan, self.plan.mesh(self.task.form.problem)?, None, log)
    }

    fn estimate(&mut self, mut run: Run, pass: Pass, _: &mut Log) -> Result<Option<Run>> {
        run.estimate = pass.kept.and_then(|coarse| self.remainder(&coarse.fields, &run.fields));
        pass.kept.inspect(|coarse| run.compare_as_estimated(self.task.form, coarse, 0.5));
        // The result has the relative error itself, unless nothing but error is left.
        let whole = run.estimate.filter(|&it| it < UNRESOLVED || run.remnant > FAINT).map(|it| it.max(run.gap.share));
        // A jump that is spread over a few cells is drawn well, though it has a large error in L2.
        let in_mean = pass.kept.filter(|_| run.summary.limited && matches!(self.goal, Goal::Reasonable));
        let in_mean = in_mean.and_then(|coarse| mean_distance(&coarse.fields, &run.fields)).unwrap_or(1.0);
        run.estimate = run.estimate.map(|it| (it.min(in_mean) * share(self.goal, &run, it)).max(run.gap.share));
        let error = run.estimate.unwrap_or(1.0).max(run.error_of_values(self.task.form.problem));
        let is_resolved = run.gap.share.max(tail(&run) * share(self.goal, &run, 1.0)) < self.tolerance() / 30.0;
        self.last = Last { work: run.work, error, whole, limited: run.summary.limited, is_resolved };
        Ok(Some(run))
    }

    fn refine(&mut self, target: f64) -> Result<bool> {
        let (finer, Last { work, error, is_resolved, .. }, before) = (self.finer(), self.last, self.tolerance());
        let nodes = |plan: &Plan| ((plan.degree + usize::from(plan.name == Name::Dg)) << plan.refine) as f64;
        let closer = nodes(&finer) / nodes(&self.plan);
        let most = match self.goal {
            Goal::Reasonable => MOST_WORK[usize::from(error > POOR / 2.0)],
            Goal::Tolerance(_) => MOST_WORK[2],
        };
        let next = work * closer.powi(self.task.form.problem.dimension() as i32 + 1);
        let is_enough = matches!(self.goal, Goal::Reasonable) && error < (target * work / QUICK).min(POOR / 3.0);
        if self.distance.is_some() && next > most || is_enough || before < 1e-13 {
            return Ok(false);
        }
        // The steps need be no better than the next mesh may be.
        let aim = self.distance.map_or(before / 8.0, |distance| target.max(distance / 20.0) / 2.0);
        self.plan = finer;
        self.set_tolerance(aim.min(before / if error > POOR { STEPS.1 } else { MOST_GAIN }));
        self.gains = [if is_resolved { closer.max(2.0) } else { closer }, before / self.tolerance()];
        Ok(true)
    }

    fn retry(&mut self, number: usize, _: bool, _: &mut Log) -> Result<bool> {
        self.distance = None;
        Ok(number < RETRIES && self.refine(0.0)?)
    }
}
