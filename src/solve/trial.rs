//! A solve as a study needs it: timed, and with a second solve that shows one source of its error.

use super::log::Log;
use super::run::Task;
use super::{Plan, Solution, adapt, clock::timed, prepared, reviewed};
use crate::error::Result;
use crate::field::{Errors, Field, Truth};
use crate::mesh::Facet;
use crate::method::Sides;
use crate::problem::Problem;
use std::collections::BTreeSet;

/// The plan of a problem, and whether one linear solve gives its solution.
pub fn plan(problem: &Problem) -> Result<(Plan, bool)> {
    prepared(problem, None, |task, plan, _| Ok((plan, task.form.linear)))
}

/// How the second solve differs from the first.
#[derive(Clone, Copy)]
pub enum Check {
    /// It has a higher degree, or a finer mesh.
    Richer,
    /// Its time steps are about this many times as long.
    StepFactor(f64),
}

#[derive(Clone, Copy, Default)]
pub struct Trial<'a> {
    /// The plan from which the method was pinned. Its grading into layers has no key in a document.
    pub like: Option<&'a Plan>,
    /// The problem's solution by other means, which tells this solve which one to find.
    pub start: Option<&'a Field>,
    pub check: Option<Check>,
}

pub struct Outcome {
    pub solution: Solution,
    /// The plan of the last mesh.
    pub plan: Plan,
    /// Of meshing, assembling and solving, without the errors and the checks.
    pub seconds: f64,
    pub condition: f64,
    /// The second solution, unless it failed.
    pub second: Option<Field>,
    constrained: BTreeSet<Facet>,
    samples: usize,
}

impl Outcome {
    /// How far the solution is from another.
    pub fn distance_to(&self, other: &dyn Truth) -> Errors {
        self.solution.field.errors(other, self.solution.time, &self.constrained, self.samples)
    }
}

impl Trial<'_> {
    pub fn run(self, problem: &Problem) -> Result<Outcome> {
        prepared(problem, None, |task, mut plan, first| {
            if let Some(like) = self.like {
                plan.layers = like.layers.clone();
            }
            let task = &Task { resumed: self.start.is_some(), ..*task };
            let ((run, log), seconds) = timed(|| {
                let mut log = Log::new(None, first.warnings.clone());
                let run = match plan.goal {
                    Some(_) => adapt::solve(task, plan.clone(), self.start, &mut log),
                    None => plan.mesh(problem).and_then(|mesh| task.run(&plan, mesh, self.start, &mut log)),
                };
                (run, log)
            });
            let run = run?;
            let second = self.check.and_then(|check| {
                let mesh = &run.field.space.mesh;
                let (plan, mesh) = match check {
                    Check::Richer => run.plan.richer(problem, mesh),
                    Check::StepFactor(step_factor) => (Plan { step_factor, ..run.plan.clone() }, Ok(mesh.clone())),
                };
                let (task, mut log) = (Task { resumed: true, ..*task }, Log::new(None, Vec::new()));
                task.run(&plan, mesh.ok()?, Some(&run.field), &mut log).ok().map(|run| run.field)
            });
            let constrained =
                Sides::new(problem, &run.field.space).dirichlet().flat_map(|(_, facets)| facets).copied().collect();
            let (plan, condition, samples) = (run.plan.clone(), run.condition, problem.output.samples);
            Ok(Outcome { solution: reviewed(task, run, log)?, plan, seconds, condition, second, constrained, samples })
        })
    }
}
