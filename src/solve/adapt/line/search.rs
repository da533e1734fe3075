//! Divides the cells whose defect is large, and accepts a mesh only if its solution agrees with that on the halved
//! mesh. The defect alone misses the error that a cell passes on to others.

use super::continuation;
use super::marking::{Marks, vertices};
use crate::error::{ErrorCode, Result, Warning, WarningCode};
use crate::field::Field;
use crate::linalg::add_product;
use crate::solve::adapt::uniform::{POOR, difference, distance};
use crate::solve::log::{Log, Series};
use crate::solve::newton::is_recoverable;
use crate::solve::plan::{Goal, Plan, finest};
use crate::solve::run::{Run, Task};
use crate::solve::steady::guess_failed;

const MOST_ROUNDS: usize = 100;
/// The search ends after this many checks in a row that are no better than the best.
const MOST_STALE: usize = 3;
/// Below this estimate one such check ends it: it has met rounding, and a later one could pass only by chance.
const NOISE: f64 = 1e-7;
/// How often a mesh without a solution is replaced, without a rough solution to start from and with one.
const MOST_RESCUES: [usize; 2] = [2, 6];
/// A solution whose cells make smaller errors than this is no artefact of its mesh.
const RESOLVED: f64 = 1e-4;
/// The estimate is this many times the distance between the two solutions. The first holds if halving divides the
/// error by 1.5, and the second, for a solution that may be singular, if by 1.07.
const SAFETY: [f64; 2] = [2.0, 16.0];
/// Halving multiplies the condition number by about 4. Far more shows an eigenvalue that only the mesh keeps from 0.
const MOST_CONDITION_GROWTH: f64 = 24.0;
/// The relative error that rounding leaves in the operator, alike on all meshes.
const OPERATOR_ROUNDING: f64 = 3e-14;

/// An adapted mesh gains far more from its nodes than an even one, so a solve without a tolerance may have more.
pub fn target(task: &Task, goal: Goal, run: &Run) -> f64 {
    goal.target(task.form.problem, run.field.space.size() / 16)
}

fn halved(plan: &Plan) -> Plan {
    Plan { refine: plan.refine + 1, ..plan.clone() }
}

/// A solution at the nodes of its halved mesh. No coordinates enter, whose rounding would show in a thin layer.
fn on_halves(field: &Field) -> Vec<f64> {
    let element = field.space.element(0);
    let half = |start: f64| element.nodes.iter().map(move |node| [start + node[0] / 2.0, 0.0]);
    let ([table, ..], nodes) = (element.tabulate(&half(0.0).chain(half(0.5)).collect::<Vec<_>>()), element.nodes.len());
    let mut values = vec![0.0; 2 * field.coefficients.len()];
    for (own, halves) in field.coefficients.chunks(nodes).zip(values.chunks_mut(2 * nodes)) {
        add_product(halves, own, &table, 1, 2 * nodes, nodes);
    }
    values
}

pub struct Search<'a, 'b> {
    task: &'a Task<'a>,
    goal: Goal,
    /// Whether the data give no reason to expect a singular solution.
    smooth: bool,
    log: &'a mut Log<'b>,
    meshes: usize,
    /// The warnings about which solution was found, which hold for all that are resumed from it.
    inherited: Vec<Warning>,
    /// The checked solution with the least estimate, and the last resolved one of a nonlinear problem.
    best: Option<Run>,
    resolved: Option<Run>,
}

impl<'a, 'b> Search<'a, 'b> {
    pub fn new(task: &'a Task<'a>, goal: Goal, smooth: bool, log: &'a mut Log<'b>) -> Self {
        Self { task, goal, smooth, log, meshes: 0, inherited: Vec::new(), best: None, resolved: None }
    }

    /// The best solution that was found. It has an estimate, or else a warning that says why not.
    pub fn run(mut self, first: &Plan, similar: Option<&Field>) -> Result<Run> {
        let mut run = self.persist(first, similar)?;
        run.summary.warnings.extend(self.inherited);
        Ok(run)
    }

    /// A mesh can be too coarse to hold a solution at all, or hold only a false one.
    fn persist(&mut self, first: &Plan, similar: Option<&Field>) -> Result<Run> {
        let (mut plan, mut rescues, mut followed) = (first.clone(), 0, None::<Field>);
        let mut outcome = self.start(&plan, similar);
        loop {
            let error = match outcome.and_then(|run| self.refine(run, &mut plan)) {
                Ok(()) => return Ok(self.best.take().expect("refinement ends with a check")),
                Err(error) if is_recoverable(&error) || error.code == ErrorCode::Limit => error,
                Err(error) => return Err(error),
            };
            let best = self.best.take().filter(|best| best.estimate < Some(POOR));
            if let Some(run) = best.or_else(|| self.resolved.take().map(unchecked)) {
                return Ok(run);
            }
            rescues += 1;
            if rescues > MOST_RESCUES[usize::from(followed.is_some())] || error.code == ErrorCode::Limit {
                return Err(error);
            }
            plan = halved(&plan);
            if rescues == 1 && !self.task.form.linear {
                followed = continuation::follow(self.task, first, self.log)?;
                plan = followed.as_ref().map_or(plan, |field| first.on(vertices(field.mesh()).to_vec()));
            }
            self.inherited = self.task.form.problem.equation.guess.iter().map(guess_failed).collect();
            outcome = match &followed {
                Some(field) => self.resume(&plan, field),
                None => self.start(&plan, None),
            };
        }
    }

    fn solve(&mut self, task: &Task, plan: &Plan, start: Option<&Field>) -> Result<Run> {
        let run = task.run(plan, plan.mesh(task.form.problem)?, start, self.log)?;
        self.meshes += 1;
        self.log.approximation(Series::Refinement, self.meshes, &run.field);
        Ok(run)
    }

    /// Solves as if this were the only mesh.
    fn start(&mut self, plan: &Plan, similar: Option<&Field>) -> Result<Run> {
        let run = self.solve(self.task, plan, similar)?;
        let about_start = |warning: &&Warning| warning.field.as_deref() == Some("equation.guess");
        self.inherited = run.summary.warnings.iter().filter(about_start).cloned().collect();
        Ok(run)
    }

    /// Solves from the solution on another mesh, or failing that from the guess.
    fn resume(&mut self, plan: &Plan, from: &Field) -> Result<Run> {
        let guided = self.task.form.problem.equation.guess.is_some() && self.inherited.is_empty();
        match self.solve(&Task { resumed: true, ..*self.task }, plan, Some(from)) {
            Err(error) if is_recoverable(&error) && guided && self.resolved.is_none() => self.start(plan, None),
            outcome => outcome,
        }
    }

    /// Refines until `best` is as good as it will get. On a failure, `plan` is the last that was chosen.
    fn refine(&mut self, mut run: Run, plan: &mut Plan) -> Result<()> {
        let (task, mut caution, mut stale) = (self.task, 0.5f64, 0);
        for round in 1.. {
            let (field, target) = (run.field.clone(), target(task, self.goal, &run));
            let (marks, condition) = (Marks::new(task, &field, 0.0)?, run.condition);
            if !task.form.linear && marks.worst <= RESOLVED {
                self.resolved = Some(run);
            }
            let last = round == MOST_ROUNDS || !self.goal.allows(task.form.problem, 2 * field.space.size());
            if last || marks.worst <= caution * target {
                let mut fine = self.resume(&halved(plan), &field)?;
                let estimate = self.estimate(&field, condition, &fine);
                let least = self.best.as_ref().and_then(|best| best.estimate).unwrap_or(f64::INFINITY);
                stale = if estimate < 0.8 * least { 0 } else { stale + 1 };
                fine.estimate = Some(estimate);
                if estimate <= least {
                    self.best = Some(fine);
                }
                if last || estimate <= target || stale == MOST_STALE || (stale > 0 && least < NOISE) {
                    break;
                }
                caution = marks.worst / target / (2.0 * estimate / target).clamp(4.0, 256.0);
            }
            *plan = plan.on(marks.divide(caution * target));
            run = self.resume(plan, &field)?;
        }
        Ok(())
    }

    /// The relative error of the solution on the halved mesh, from the coarse one and its condition number.
    fn estimate(&self, coarse: &Field, condition: f64, fine: &Run) -> f64 {
        if fine.condition > MOST_CONDITION_GROWTH * condition {
            return 1.0;
        }
        let least = 4.0 * finest(self.task.survey);
        let singular = !self.smooth || vertices(coarse.mesh()).windows(2).any(|ends| ends[1] - ends[0] < least);
        let gap = distance(on_halves(coarse), &fine.field);
        // A check that failed may have met the noise of rounding, in which two solutions can agree by chance.
        let earlier = self.best.as_ref().and_then(|best| difference(&best.field, &fine.field)).unwrap_or(0.0);
        (earlier.max(SAFETY[usize::from(singular)] * gap) + OPERATOR_ROUNDING * fine.magnification)
            .clamp(f64::EPSILON, 1.0)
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
