//! Halves the whole mesh, and estimates the error from the differences between successive solutions.

use super::driver::{self, Pass, Policy, Strategy};
use super::fixed::{in_space, in_time};
use super::kinks;
use super::shortfall::{no_estimate, shortfall, steps_fall_short};
use crate::error::Result;
use crate::field::Field;
use crate::problem::Name;
use crate::solve::plan::{Goal, Plan};
use crate::solve::{Stability, log::Log, newton::Newton, pass, run::Run, task::Task, transient};

/// Three solutions give two differences, and so a rate of convergence.
const LEAST_LEVELS: usize = 3;
/// How often adaptive steps are shortened to meet a tolerance, and the nodes times steps that this may cost.
const MOST_SHORTENINGS: usize = 3;
const MOST_WORK: f64 = 1e7;

struct Uniform<'a> {
    task: &'a Task<'a>,
    plan: Plan,
    start: Option<&'a [Field]>,
    differences: Vec<f64>,
    /// Whether a fixed step would be unstable on the next mesh.
    is_finest: bool,
}

pub fn solve(task: &Task, plan: Plan, goal: Goal, start: Option<&[Field]>, log: &mut Log) -> Result<Run> {
    let policy = Policy { passes: [LEAST_LEVELS, Policy::USUAL.passes[1]], ..Policy::USUAL };
    let plan = if let Goal::Reasonable = goal { stable(task, &plan).unwrap_or(plan) } else { plan };
    let mut strategy = Uniform { task, plan, start, differences: Vec::new(), is_finest: false };
    let mut run = driver::run(task.form.problem, Some(goal), policy, &mut strategy, log)?;
    // The differences show only the error in space.
    let (in_space, doubts) = (run.estimate, run.doubts.clone());
    let mut of_steps = in_time(task, &mut run);
    let time = task.form.problem.time.filter(|time| time.step.is_none());
    for _ in 0..MOST_SHORTENINGS {
        let (Some(time), Some(error), Goal::Tolerance(allowed)) = (time, of_steps, goal) else { break };
        // The theta method may be of order 1.
        let order = if time.theta().is_some() { 1 } else { time.scheme.error_order() };
        let factor = libm::pow(allowed / error / 2.0, 1.0 / f64::from(order));
        if error <= allowed.max(run.gap.share) || (run.steps * run.nodes()) as f64 / factor > MOST_WORK {
            break;
        }
        let plan = Plan { step_factor: factor * run.plan.step_factor, ..run.plan.clone() };
        let Ok(mut shorter) = pass::solve(task, &plan, run.mesh().clone(), None, log) else { break };
        shorter.doubts.clone_from(&doubts);
        (of_steps, run) = (in_time(task, &mut shorter), shorter);
    }
    run.estimate = in_space.zip(of_steps).map(|(in_space, of_steps)| in_space.max(of_steps));
    let of_steps = || run.estimate.map_or(Some(no_estimate()), |estimate| steps_fall_short(goal, estimate));
    log.warnings.extend(shortfall(goal, in_space).or_else(of_steps).filter(|_| !run.is_unstable()));
    Ok(run)
}

/// The first plan on which a fixed step is stable, as its degree falls and then its cells grow. Nothing, if none is.
fn stable(task: &Task, plan: &Plan) -> Option<Plan> {
    let problem = task.form.problem;
    let time = problem.time.filter(|time| time.scheme.has_limit() && !time.is_chosen)?;
    let (step, least) = (time.step?, if plan.name == Name::Fem && problem.system.is_none() { 2 } else { plan.degree });
    let coarser = |plan: &Plan| match plan.degree > least && problem.method.degree.is_none() {
        true => Some(Plan { degree: least, ..plan.clone() }),
        false => (plan.cells != [1; 2] && plan.tiling.is_none())
            .then(|| Plan { cells: plan.cells.map(|it| it.div_ceil(2)), ..plan.clone() }),
    };
    let is_stable = |plan: &Plan| -> Result<bool> {
        let (method, mut log) = (task.methods.build(plan, plan.mesh(problem)?)?, Log::new(None, Vec::new()));
        let mut newton = Newton::new(task.form, &*method, &mut log);
        let all = transient::start(task, plan, &time, &mut newton)?;
        Ok(!Stability::at(&newton, &time, (&all, time.start), step).unstable)
    };
    std::iter::successors(Some(plan.clone()), coarser)
        .take_while(|it| it.cells[0] > 1 || it.cells == plan.cells)
        .find(|it| is_stable(it).unwrap_or(false))
}

impl Strategy for Uniform<'_> {
    fn solve(&mut self, pass: Pass, log: &mut Log) -> Result<Run> {
        let is_limited = self.task.form.problem.time.is_some_and(|time| time.step.is_some() && time.scheme.has_limit());
        log.muted = pass.number < LEAST_LEVELS && !is_limited;
        let start = pass.kept.map(|run| run.fields.as_slice()).or(self.start);
        pass::solve(self.task, &self.plan, self.plan.mesh(self.task.form.problem)?, start, log)
    }

    fn estimate(&mut self, mut run: Run, pass: Pass, _: &mut Log) -> Result<Option<Run>> {
        self.differences.extend(pass.kept.and_then(|coarse| coarse.distance(&self.task.form.gauge, &run)));
        // What one more degree gains varies too much from odd to even to be counted on.
        let halved = pass.kept.is_some_and(|coarse| coarse.plan.degree == run.plan.degree);
        run.estimate = remainder(&self.differences, if halved { 3.0 } else { 1.0 });
        pass.kept.inspect(|coarse| run.compare_as_estimated(self.task.form, coarse, 1.0));
        self.is_finest = run.is_unstable() || run.stability.is_some_and(|it| it.is_near_limit(self.task.form.problem));
        if self.is_finest && run.estimate.is_none() {
            run.estimate = in_space(self.task, &mut run);
        }
        let missed = kinks::missed(self.task, &run);
        kinks::cover(&mut run, &missed);
        Ok(Some(run))
    }

    fn refine(&mut self, _: f64) -> Result<bool> {
        self.plan = self.plan.finer(self.task.form.problem);
        Ok(!self.is_finest)
    }

    fn retry(&mut self, number: usize, had_solution: bool, _: &mut Log) -> Result<bool> {
        self.differences.clear();
        let cheap = self.task.form.problem.time.is_none() && !had_solution;
        Ok(number < LEAST_LEVELS + usize::from(cheap) && self.refine(0.0)?)
    }
}

/// The sum of the differences still to come. The rate may slow down once a singularity takes over, so no more than
/// second order is counted on, and half of the rate seen.
fn remainder(differences: &[f64], most_gain: f64) -> Option<f64> {
    let &[.., before, now] = differences else { return None };
    let rate = before / now;
    Some(match rate {
        _ if now < 1e-11 => now.max(f64::EPSILON),
        ..2.0 => (now / (rate - 1.0).max(0.2)).min(1.0),
        _ => now / (rate / 2.0 - 1.0).clamp(1.0, most_gain),
    })
}
