//! The result of a solve, as it is given to users.

use super::answers::ByName;
use super::functionals::{Functionals, Moment, Summary};
use super::log::{Iteration, Log};
use super::{run::Run, stability::Stability, used::Used};
use crate::error::Warning;
use crate::linalg::Solver;
use crate::problem::{Parameter, Problem};
use serde::Serialize;

/// The result of a solve.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The settings that were really used.
    pub method: Used,
    /// The size of the global system that was solved.
    pub unknowns: usize,
    /// The functionals of u, at the end time if there is one.
    #[serde(flatten)]
    pub figures: Functionals,
    /// Those of each unknown and each derived field, by name.
    pub fields: ByName<Summary>,
    /// The time that a march has reached.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<f64>,
    /// On an infinite domain, the ends along each axis of the part that is drawn. Norms and integrals are over that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub drawn: Option<Vec<[f64; 2]>>,
    /// The functionals at each of `output.times`.
    pub times: Vec<Moment>,
    /// The real parts of an eigenproblem's eigenvalues in rising order, each as often as it occurs.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub eigenvalues: Vec<f64>,
    /// Their imaginary parts, if any is not 0. Of a conjugate pair the positive one comes first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub imaginary: Vec<f64>,
    /// The place among those of the mode that the other numbers describe.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mode: Option<usize>,
    /// The estimated relative L2 error, or that of the worst eigenvalue, where an estimate was made.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub estimate: Option<f64>,
    /// The nonlinear iterations in all.
    pub iterations: usize,
    /// The time steps that were accepted.
    pub steps: usize,
    /// The global systems that were factored.
    pub factorisations: usize,
    /// The iterations of the solver `cg` in all, if it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub linear_iterations: Option<usize>,
    /// With a fixed step, how long it is beside the mesh.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stability: Option<Stability>,
    /// The first nonlinear iterations.
    pub history: Vec<Iteration>,
    /// The parameters, with their formulas evaluated.
    pub parameters: Vec<Parameter>,
    /// Reasons to take the result with care.
    pub warnings: Vec<Warning>,
}

impl Report {
    pub(super) fn new(problem: &Problem, run: &Run, figures: Functionals, mut log: Log) -> Self {
        run.summary.warnings.iter().for_each(|warning| log.warn(warning.clone()));
        log.warnings.iter_mut().for_each(|warning| problem.blame(&mut warning.field));
        let values = run.spectrum.iter().flat_map(|it| &it.values);
        let is_complex = values.clone().any(|it| it[1] != 0.0);
        Self {
            eigenvalues: values.clone().map(|it| it[0]).collect(),
            imaginary: values.map(|it| it[1]).filter(|_| is_complex).collect(),
            mode: run.spectrum.as_ref().map(|it| it.principal),
            method: Used::new(problem, run, log.iterations > 0),
            unknowns: run.summary.unknowns,
            fields: ByName(vec![(problem.variables().unknowns[0].clone(), figures.summary())]),
            time: problem.time.map(|_| run.time),
            drawn: problem.domain.is_infinite().then(|| problem.domain.drawn().to_vec()),
            figures,
            times: run.moments.clone(),
            estimate: run.estimate,
            iterations: log.iterations,
            steps: run.steps,
            factorisations: log.factorisations,
            linear_iterations: (problem.method.solver == Some(Solver::Cg)).then(|| log.linear_iterations.get()),
            stability: run.stability,
            history: log.history,
            parameters: problem.parameters.clone(),
            warnings: log.warnings,
        }
    }
}
