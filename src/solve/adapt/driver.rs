//! The adaptive loop: solve, estimate, mark, refine. It alone decides when a solution is good enough, or as good as
//! it will get.

use crate::error::{ErrorCode, Result};
use crate::problem::Problem;
use crate::solve::{checks::Resonance, log::Log, newton::is_recoverable, plan::Goal, run::Run};

/// The error of the values must halve within so many solutions. In the plane, where those are costly, it must also do so
/// while the estimate falls by this factor.
const PATIENCE: (usize, f64) = (3, 16.0);
/// For the sake of the values, one refinement aims at no more than the first of these fractions of the present error, and
/// at no less than the second.
const AIMS: [f64; 2] = [0.5, 0.05];

/// What the loop must know of a strategy to judge it.
#[derive(Clone, Copy)]
pub struct Policy {
    /// No mesh is too large until there have been the first number of passes, and the second ends the loop.
    pub passes: [usize; 2],
    /// A factor on the goal's target.
    pub slack: f64,
    /// What a node counts for in setting the target, and against the limit on size.
    pub node_weights: [f64; 2],
    /// An estimate is progress if it is below this fraction of the least so far.
    pub progress: f64,
    /// Below this estimate, a lack of progress shows that rounding has taken over.
    pub noise: f64,
    /// If there is one, the best solution is kept and not the last, and so many estimates without progress end the loop.
    pub patience: Option<usize>,
}

impl Policy {
    /// For estimates that should halve at least, from mesh to mesh, until rounding shows.
    pub const USUAL: Self =
        Self { passes: [1, 60], slack: 1.0, node_weights: [1.0; 2], progress: 0.5, noise: 1e-11, patience: None };

    /// The error that is good enough for a solution.
    pub fn target(&self, problem: &Problem, goal: Goal, run: &Run) -> f64 {
        self.slack * goal.target(problem, (self.node_weights[0] * run.nodes() as f64) as usize)
    }
}

/// One time round the loop.
#[derive(Clone, Copy)]
pub struct Pass<'a> {
    /// From 1.
    pub number: usize,
    /// The solution that would be returned if the loop ended now.
    pub kept: Option<&'a Run>,
    /// The error that is good enough, once there is a solution.
    pub target: f64,
    /// Whether no other will follow.
    pub last: bool,
}

/// An estimator and a refiner.
pub trait Strategy {
    /// Solves on the present mesh.
    fn solve(&mut self, pass: Pass, log: &mut Log) -> Result<Run>;

    /// The solution to keep, with its estimate if there is one. Nothing, if the mesh is plainly too coarse and this is
    /// not the last pass.
    fn estimate(&mut self, run: Run, pass: Pass, log: &mut Log) -> Result<Option<Run>>;

    /// Marks cells and refines them. Returns false if that can't be done.
    fn refine(&mut self, target: f64) -> Result<bool>;

    /// What can still be vouched for after a failure. A finer mesh that has no solution casts doubt on a coarse one that
    /// has, so usually that is only what was kept when a limit was met.
    fn salvage(&mut self, kept: Option<Run>, code: ErrorCode) -> Option<Run> {
        kept.filter(|_| code == ErrorCode::Limit)
    }

    /// Begins again, since a mesh can be too coarse to hold a solution at all. Returns false if that is no use.
    fn retry(&mut self, _number: usize, _had_solution: bool, _: &mut Log) -> Result<bool> {
        Ok(false)
    }
}

/// The estimates since the loop last began.
#[derive(Default)]
struct Progress {
    least: Option<f64>,
    /// How many in a row have made none.
    stale: usize,
    resonance: Resonance,
    /// The error of the values when it last halved, the estimate then, and the solutions since.
    values: Option<(f64, f64, usize)>,
}

impl Progress {
    /// Records an estimate. Returns whether finer meshes will do no better.
    fn has_stalled(&mut self, policy: &Policy, estimate: f64, run: &Run) -> bool {
        let singular = self.resonance.persists(run);
        let Some(least) = self.least.replace(self.least.unwrap_or(estimate).min(estimate)) else { return false };
        self.stale = if estimate < policy.progress * least { 0 } else { self.stale + 1 };
        (self.stale > 0 && least.min(estimate) < policy.noise)
            || policy.patience.map_or(singular, |most| self.stale == most)
    }

    /// Records the error of the values. Returns whether they have stopped improving, as one that is infinite does.
    fn have_values_stalled(&mut self, problem: &Problem, error: f64, estimate: f64) -> bool {
        let (least, then, waited) =
            self.values.filter(|it| error >= it.0 / 2.0).map_or((error, estimate, 0), |it| (it.0, it.1, it.2 + 1));
        self.values = Some((least, then, waited));
        waited >= PATIENCE.0 || problem.dimension() == 2 && estimate < then / PATIENCE.1
    }
}

/// With no goal there is one pass.
pub fn run(
    problem: &Problem,
    goal: Option<Goal>,
    policy: Policy,
    strategy: &mut dyn Strategy,
    log: &mut Log,
) -> Result<Run> {
    let (mut kept, mut progress) = (None::<Run>, Progress::default());
    for number in 1.. {
        let mut pass = Pass { number, kept: kept.as_ref(), target: 0.0, last: true };
        let outcome = strategy.solve(pass, log).and_then(|run| {
            if let Some(goal) = goal {
                let too_large = !goal.allows(problem, (policy.node_weights[1] * run.nodes() as f64) as usize);
                pass.target = policy.target(problem, goal, &run);
                pass.last = number >= policy.passes[usize::from(!too_large)];
            }
            strategy.estimate(run, pass, log)
        });
        let Pass { target, last: mut done, .. } = pass;
        let excess =
            |run: &Run| goal.map_or(0.0, |goal| run.error_of_values(problem) / goal.for_values(problem, target));
        match outcome {
            Ok(None) => {}
            Ok(Some(run)) => {
                let is_best = progress.least.is_none_or(|least| run.estimate <= Some(least));
                let (is_met, excess) = (run.estimate.is_some_and(|it| it <= target), excess(&run));
                done |= is_met
                    && (excess <= 1.0 || progress.have_values_stalled(problem, excess, run.estimate.unwrap_or(1.0)))
                    || run.estimate.is_some_and(|it| progress.has_stalled(&policy, it, &run));
                if is_best || policy.patience.is_none() {
                    kept = Some(run);
                }
            }
            Err(error) if is_recoverable(&error) || error.code == ErrorCode::Limit => {
                let had_solution = kept.is_some();
                if let Some(run) = strategy.salvage(kept.take(), error.code) {
                    return Ok(run);
                }
                if error.code == ErrorCode::Limit || !strategy.retry(number, had_solution, log)? {
                    return Err(error);
                }
                progress = Progress::default();
                continue;
            }
            Err(error) => return Err(error),
        }
        let for_values =
            |run: &Run| Some(run.estimate? * (AIMS[0] / Some(excess(run)).filter(|&it| it > 1.0)?).max(AIMS[1]));
        if done || !strategy.refine(kept.as_ref().and_then(for_values).map_or(target, |aim| aim.min(target)))? {
            break;
        }
    }
    Ok(kept.expect("the last pass gives a solution"))
}
