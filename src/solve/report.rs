//! The numbers that describe a solution.

use super::log::{Iteration, Log};
use super::plan::Used;
use super::run::{Run, Task};
use crate::basis::Rule;
use crate::error::{Error, Result, Warning};
use crate::field::{CellBatch, Errors, Field, Kirchhoff, describe, integrals};
use crate::formula::{Program, Var};
use crate::method::Sides;
use crate::problem::{Parameter, Problem};
use serde::Serialize;

/// The figures of u at one time.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Functionals {
    /// u at `output.points`.
    pub points: Vec<f64>,
    /// The least value of u.
    pub min: f64,
    /// The greatest value of u.
    pub max: f64,
    /// The integral of u.
    pub integral: f64,
    /// The integral of (a grad u).grad u.
    pub energy: f64,
    /// The errors, if the exact solution is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub errors: Option<Errors>,
}

/// The figures at one of `output.times`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Moment {
    /// The time.
    pub time: f64,
    /// The figures then.
    #[serde(flatten)]
    pub figures: Functionals,
}

/// The result of a solve.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The settings that were really used.
    pub method: Used,
    /// The size of the global system that was solved.
    pub unknowns: usize,
    /// The figures of u, at the end time if there is one.
    #[serde(flatten)]
    pub figures: Functionals,
    /// The same at each of `output.times`.
    pub times: Vec<Moment>,
    /// The estimated relative L2 error, where an estimate was made.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub estimate: Option<f64>,
    /// The nonlinear iterations in all.
    pub iterations: usize,
    /// The time steps that were accepted.
    pub steps: usize,
    /// The global systems that were factored.
    pub factorisations: usize,
    /// The first nonlinear iterations.
    pub history: Vec<Iteration>,
    /// The parameters, with their formulas evaluated.
    pub parameters: Vec<Parameter>,
    /// Reasons to take the result with care.
    pub warnings: Vec<Warning>,
}

impl Functionals {
    pub(super) fn of(task: &Task, field: &Field, time: f64) -> Result<Self> {
        let (problem, space) = (task.form.problem, &*field.space);
        let value = |(index, &point): (usize, _)| {
            let outside =
                || text!("The point {place} lies outside the domain.", place = describe(point, problem.dimension()));
            field.at(point).map(|jet| jet[0]).ok_or_else(|| Error::input(&format!("output.points.{index}"), outside()))
        };
        let points = problem.output.points.iter().enumerate().map(value).collect::<Result<_>>()?;

        let [u, ux, uy] = [Var::U, Var::Ux, Var::Uy].map(|var| problem.graph.var(var));
        let polynomial = field.kirchhoff == Kirchhoff::default();
        let a = if polynomial { task.form.diffusion.clone() } else { problem.equation.tensor() };
        let [qx, qy] = a.map(|[along, across]| along * &ux + across * &uy);
        let rule = |shape| {
            if polynomial {
                Rule::for_element(shape, space.degree())
            } else {
                Rule::clustered(shape, space.degree() + 8)
            }
        };
        let [integral, energy] =
            integrals(field, &CellBatch::cover(space, rule), &Program::new(&[u, qx * ux + qy * uy]), time);

        let errors = task.exact.map(|exact| {
            let constrained = Sides::new(problem, space).dirichlet().flat_map(|(_, facets)| facets).copied().collect();
            field.errors(exact, time, &constrained, problem.output.samples)
        });
        if errors.is_some_and(|errors| !errors.l2.is_finite()) && integral.is_finite() {
            let message = text!("This is not a finite number everywhere in the domain. Guard it with if, abs or max.");
            return Err(Error::input("equation.exact", message));
        }
        let range = field.extremes();
        Ok(Self { points, min: range.least, max: range.most, integral, energy, errors })
    }
}

impl Report {
    pub(super) fn new(problem: &Problem, run: &Run, figures: Functionals, mut log: Log) -> Self {
        run.summary.warnings.iter().for_each(|warning| log.warn(warning.clone()));
        log.warnings.iter_mut().for_each(|warning| problem.equation.blame(&mut warning.field));
        Self {
            method: Used::new(problem, run, log.iterations > 0),
            unknowns: run.summary.unknowns,
            figures,
            times: run.moments.clone(),
            estimate: run.estimate,
            iterations: log.iterations,
            steps: run.steps,
            factorisations: log.factorisations,
            history: log.history,
            parameters: problem.parameters.clone(),
            warnings: log.warnings,
        }
    }
}
