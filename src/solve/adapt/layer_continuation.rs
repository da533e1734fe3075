//! Continuation in diffusion on an interval, with a mesh that follows the solution while its layers sharpen.

use super::defects::Indicators;
use super::driver::{self, Pass, Policy, Strategy};
use crate::error::Result;
use crate::field::Field;
use crate::formula::Var;
use crate::method::State;
use crate::problem::Name;
use crate::solve::newton::{Newton, avoidable};
use crate::solve::plan::{Goal, Plan};
use crate::solve::steady::continuation::{self, Reached};
use crate::solve::task::{ScalarTask, Task};
use crate::solve::{log::Log, run::Run};

/// A search that needs more solves has lost its way, and must not hold up the fallback.
const MOST_SOLVES: usize = 200;
/// One that needs more nodes is resolving the wiggles of a false solution, and not a few layers.
const MOST_NODES: usize = 8000;
/// The relative errors within which the solutions on the way are resolved. A layer in the slope barely shows in u and
/// needs the first. A shock that almost nothing holds in place stays only on the coarser meshes of the second.
const ROUGHNESS: [f64; 2] = [1e-6, 1e-4];
/// A solution with a larger indicator than this may be a false one, and counts as a failure.
const UNRESOLVED: f64 = 0.1;

/// Resolves the solution under one artificial diffusion.
struct Resolver<'a> {
    task: &'a Task<'a>,
    scalar: &'a ScalarTask<'a>,
    plan: Plan,
    artificial: f64,
    /// The last solution that was resolved.
    reached: Option<Vec<Field>>,
    indicators: Option<Indicators>,
    solves: usize,
}

impl Resolver<'_> {
    fn is_spent(&self) -> bool {
        self.solves >= MOST_SOLVES || self.plan.cells[0] * self.plan.degree > MOST_NODES
    }
}

impl Strategy for Resolver<'_> {
    /// Starts from the last solution, or else from the harmonic function.
    fn solve(&mut self, pass: Pass, log: &mut Log) -> Result<Run> {
        self.solves += 1;
        let (form, start) = (self.task.form, pass.kept.map(|run| &run.fields).or(self.reached.as_ref()));
        let method = self.task.methods.build(&self.plan, self.plan.mesh(form.problem)?)?;
        let mut newton = Newton::new(form, &*method, log);
        let u = match start.and_then(|fields| form.transfer(method.spaces(), fields)) {
            None if self.scalar.survey.sides.has_dirichlet() => {
                newton.step(State { weight: 0.0, artificial: 1.0, ..State::steady(&[], 0.0) }.into(), newton.zeros())?
            }
            given => given.unwrap_or_else(|| newton.zeros()),
        };
        let u = continuation::solve_with(&mut newton, self.artificial, u)?;
        Ok(Run::new(self.plan.clone(), newton.fields(u), Vec::new()))
    }

    fn estimate(&mut self, run: Run, _: Pass, _: &mut Log) -> Result<Option<Run>> {
        let indicators = self.indicators.insert(Indicators::new(self.task, self.scalar, run.field(), self.artificial)?);
        Ok(Some(Run { estimate: Some(indicators.worst), ..run }))
    }

    fn refine(&mut self, target: f64) -> Result<bool> {
        let Some(indicators) = self.indicators.take().filter(|it| it.worst < UNRESOLVED) else { return Ok(false) };
        self.plan = self.plan.on(indicators.divide(target));
        Ok(!self.is_spent())
    }
}

/// A rough solution of the problem itself, on a mesh that resolves it, unless it was lost on the way.
pub fn follow(task: &Task, scalar: &ScalarTask, first: &Plan, log: &mut Log) -> Result<Option<Vec<Field>>> {
    let (survey, problem) = (scalar.survey, task.form.problem);
    let fixed = [(Var::U, survey.given_values().size()), (Var::Ux, 1.0)];
    let own = survey.span(&survey.interior, &scalar.form.diffusion[0][0], &fixed).size().max(1e-300);
    for rough in ROUGHNESS {
        // It is only a start, so the sturdiest of the methods finds it.
        let plan = Plan { name: Name::Collocation, ..first.clone() };
        let mut resolver = Resolver { task, scalar, plan, artificial: own, reached: None, indicators: None, solves: 0 };
        let reached = continuation::follow(own, &mut |artificial| {
            if resolver.is_spent() {
                return Ok(false);
            }
            resolver.artificial = artificial;
            let run = avoidable(driver::run(problem, Some(Goal::Tolerance(rough)), Policy::USUAL, &mut resolver, log))?;
            let resolved = run.ok().filter(|run| run.estimate <= Some(rough));
            Ok(resolved.map(|run| resolver.reached = Some(run.fields)).is_some())
        })?;
        if reached == Reached::End {
            return Ok(resolver.reached);
        }
    }
    Ok(None)
}
