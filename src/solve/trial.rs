//! A solve as a study needs it: timed, and with a second solve that shows one source of its error.

use super::answers::{self, ByName};
use super::log::Log;
use super::matrices::{Assembly, Conditioning};
pub use super::pass::Check;
use super::recipe::{Solution, prepared, reviewed};
use super::{Plan, adapt, clock::timed, pass, run::Run, task::Task};
use crate::error::Result;
use crate::field::{Errors, Field};
use crate::mesh::Facet;
use crate::method::Sides;
use crate::problem::Problem;
use std::collections::BTreeSet;

/// The plan of a problem, and whether one linear solve gives its solution.
pub fn plan(problem: &Problem) -> Result<(Plan, bool)> {
    prepared(problem, None, |task, plan, _| Ok((plan, task.form.linear)))
}

/// The values of the exact solution by two rules, of which the first is the finer. `time` is that of a computed solution.
pub fn exact_values(mut problem: Problem, time: f64) -> Result<[ByName<f64>; 2]> {
    let exact = problem.unknowns.iter().map(|it| Some(it.exact.as_ref()?.expr.clone())).collect::<Option<Vec<_>>>();
    let Some(exact) = exact else { return Ok(Default::default()) };
    let orientation = prepared(&problem, None, |task, _, _| Ok(task.form.orientation))?;
    answers::exact::substitute(&mut problem, &exact, orientation);
    prepared(&problem, None, |task, _, _| Ok(answers::exact::values(task, time)))
}

/// What a study calls the eigenvalues, from `lambda_1` on.
pub fn eigenvalue_names(problem: &Problem) -> Vec<String> {
    let Some((name, eigen)) = problem.variables().eigenvalue.as_ref().zip(problem.eigen) else { return Vec::new() };
    (1..=eigen.asked).map(|number| format!("{name}_{number}")).collect()
}

/// What a study can follow of a run: its values, then the real part of each eigenvalue unless a value has its name.
fn followed(problem: &Problem, run: &Run) -> ByName<f64> {
    let mut all = run.readings.last().map(|it| answers::followed(problem, it)).unwrap_or_default();
    for (name, value) in eigenvalue_names(problem).into_iter().zip(run.spectrum.iter().flat_map(|it| &it.values)) {
        if all.get(&name).is_none() {
            all.0.push((name, value[0]));
        }
    }
    all
}

#[derive(Clone, Copy, Default)]
pub struct Trial<'a> {
    /// The plan from which the method was pinned. Its grading into layers has no key in a document.
    pub like: Option<&'a Plan>,
    /// The problem's solution by other means, which tells this solve which one to find.
    pub start: Option<&'a [Field]>,
    pub check: Option<Check>,
    /// Whether the conditioning of the global system is wanted.
    pub conditions: bool,
}

pub struct Outcome {
    pub solution: Solution,
    /// The plan of the last mesh.
    pub plan: Plan,
    /// Of meshing, assembling and solving, without the errors and the checks.
    pub seconds: f64,
    pub condition: f64,
    pub conditioning: Option<Conditioning>,
    /// The unknowns of the second solution, unless it failed.
    pub second: Option<Vec<Field>>,
    /// What a study can follow, of the solution and of the second one. A march that missed its event has none.
    pub values: [ByName<f64>; 2],
    /// The largest relative distance of an eigenvalue from that of the second solution.
    pub spectral_distance: Option<f64>,
    constrained: Vec<BTreeSet<Facet>>,
    samples: usize,
}

impl Outcome {
    /// How far each of the user's unknowns is from that of another solution.
    pub fn distances_to(&self, other: &[Field]) -> Vec<Errors> {
        let all = self.solution.unknowns().zip(other).zip(&self.constrained);
        all.map(|((own, other), given)| own.errors(other, self.solution.time, given, self.samples)).collect()
    }
}

impl Trial<'_> {
    pub fn run(self, problem: &Problem) -> Result<Outcome> {
        prepared(problem, None, |task, mut plan, first| {
            if let Some(like) = self.like {
                plan.layers = like.layers.clone();
            }
            let start = self.start;
            let task = &Task { resumed: self.start.is_some(), ..*task };
            let ((run, log), seconds) = timed(|| {
                let mut log = Log::new(None, first.warnings.clone());
                let run = match plan.goal {
                    Some(_) => adapt::solve(task, plan.clone(), start, &mut log),
                    None => plan.mesh(problem).and_then(|mesh| pass::solve(task, &plan, mesh, start, &mut log)),
                };
                (run, log)
            });
            let run = run?;
            let conditioning = self.conditions.then(|| {
                let method = task.methods.build(&run.plan, run.mesh().clone())?;
                Assembly::new(task.form, &*method, &run)?.conditioning(run.rate_of_steps(problem))
            });
            let conditioning = conditioning.transpose()?;
            let resumed = Task { resumed: true, ..*task };
            let second = self.check.and_then(|check| pass::second(&resumed, &run, check));
            let values = [Some(&run), second.as_ref()].map(|run| {
                let run = run.filter(|run| run.stopped || problem.output.questions.until.is_none());
                run.map(|run| followed(problem, run)).unwrap_or_default()
            });
            let spectra = run.spectrum.as_ref().zip(second.as_ref().and_then(|run| run.spectrum.as_ref()));
            let spectral_distance = spectra.map(|(own, second)| second.distance(own));
            let second = second.map(|run| run.fields);
            let constrained = problem
                .unknowns
                .iter()
                .zip(&run.fields)
                .map(|(it, own)| Sides::new(it, &own.space).constrained())
                .collect();
            let (plan, condition, samples) = (run.plan.clone(), run.condition, problem.output.samples);
            Ok(Outcome {
                solution: reviewed(task, run, log)?,
                plan,
                seconds,
                condition,
                conditioning,
                second,
                values,
                spectral_distance,
                constrained,
                samples,
            })
        })
    }
}
