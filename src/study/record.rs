//! What a study found, as plain data.

use super::settings::{Settings, Shown};
use super::words::{Extremum, Kind, Norm, Output, Spoilt, Vary};
use crate::error::{Error, Warning};
use crate::field::Field;
use crate::formula::Variables;
use crate::problem::Problem;
use crate::solve::{Report, trial};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// The outcome of a study. [`table`](Self::table), [`to_csv`](Self::to_csv) and [`to_latex`](Self::to_latex) write it out.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Study {
    /// Its kind.
    pub kind: Kind,
    /// What was refined, unless it is a sweep.
    pub vary: Option<Vary>,
    /// The name of the parameter that was swept.
    pub parameter: Option<String>,
    /// Whether its values were spread logarithmically.
    pub logarithmic: bool,
    /// What the sweep reports.
    pub output: Option<Output>,
    /// The name of the value, if that is one of `output.values`, the time of an event or an eigenvalue.
    #[serde(default)]
    pub value: Option<String>,
    /// The names by which an eigenproblem's eigenvalues are values, from `lambda_1` on.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub eigenvalues: Vec<String>,
    /// The names of the coordinates and of the unknown.
    pub variables: Variables,
    /// The point at which it reports u, if it does.
    pub at: Vec<f64>,
    /// What its table and its plot show. This can be changed without solving again.
    pub shown: Shown,
    /// One for each method.
    pub series: Vec<Series>,
    /// What stood in for the exact solution, if there is none.
    pub reference: Option<Reference>,
    /// What a reader of the table should know.
    pub notes: Vec<String>,
    /// About how many rows there will be in all.
    pub planned: usize,
    /// Whether it has yet to finish, as when an observer sees it. Its tables and its plot then say so.
    #[serde(default)]
    pub partial: bool,
}

/// The rows of one method.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Series {
    /// The user's label, or one made from the settings.
    pub label: String,
    /// Its entry of `study.methods`, or one that would give it.
    pub entry: Map<String, Value>,
    /// The keys of `method` that all rows share.
    pub method: Map<String, Value>,
    /// From coarse to fine, or in their order along a branch.
    pub rows: Vec<Row>,
}

/// One solve.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// The cells along each axis of a grid, or else in all.
    pub cells: Vec<usize>,
    /// The mean size of a cell.
    pub h: Option<f64>,
    /// The polynomial degree.
    pub degree: Option<usize>,
    /// The time step, if it varies.
    pub step: Option<f64>,
    /// The size of the global system.
    pub unknowns: Option<usize>,
    /// The time taken to mesh, assemble and solve.
    pub seconds: Option<f64>,
    /// The condition number of the matrix in the 2-norm, if `study.show` asks for it or for the iterations.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub condition: Option<f64>,
    /// Then also the iterations of conjugate gradients, if the matrix is symmetric and definite.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cg: Option<usize>,
    /// The same with the incomplete Cholesky factors as a preconditioner.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub preconditioned_cg: Option<usize>,
    /// The errors that exist and are finite.
    pub errors: BTreeMap<Norm, Measured>,
    /// If there are several unknowns, those of each by its name. `errors` has those of the first.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub fields: BTreeMap<String, BTreeMap<Norm, Measured>>,
    /// Each of `output.values` that exists, the time of an event and the eigenvalues, unless it is a sweep.
    #[serde(default)]
    pub values: BTreeMap<String, f64>,
    /// The absolute errors of those.
    #[serde(default)]
    pub value_errors: BTreeMap<String, Measured>,
    /// The value of the swept parameter.
    pub parameter: Option<f64>,
    /// The output of the sweep.
    pub value: Option<f64>,
    /// The estimated absolute error of that, if it is a value that has one.
    #[serde(default)]
    pub estimate: Option<f64>,
    /// The same, or what rounding may leave if that is more.
    #[serde(skip)]
    pub(super) noise: f64,
    /// Whether a solution that was found by itself is known to be connected to that of the row before.
    #[serde(skip)]
    pub(super) connected: bool,
    /// The nodal values of all the unknowns, while a search for an extremum may start from them.
    #[serde(skip)]
    pub(super) iterate: Vec<f64>,
    /// Whether that value has a maximum or a minimum here.
    #[serde(default)]
    pub extremum: Option<Extremum>,
    /// The branch of the sweep, from 1. Only neighbours on one branch may be joined, and a fold to the next row.
    pub branch: Option<usize>,
    /// Whether the branch turns back here, into the next one.
    pub fold: bool,
    /// On a nonlinear branch, whether small changes of the solution die away in time. Nothing, at a fold or if unknown.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stable: Option<bool>,
    /// Whether any of its eigenvalues is complex.
    #[serde(skip)]
    pub(super) is_complex: bool,
    /// The solve's warnings.
    pub warnings: Vec<Remark>,
    /// Why there is no solution.
    pub failure: Option<Remark>,
    /// The solution, in a comparison.
    #[serde(skip)]
    pub field: Option<Field>,
}

/// An error in one norm.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measured {
    /// Its size.
    pub error: f64,
    /// The power of h, of the step or of 1/degree by which it has fallen since the row before.
    pub order: Option<f64>,
    /// Why that is not to be trusted.
    pub spoilt: Option<Spoilt>,
}

/// The finer solution against which errors were measured.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reference {
    /// Its method, in words.
    pub label: String,
    /// An estimate from above of its own error in L2.
    pub error: f64,
}

/// An [`Error`] or a [`Warning`] of one row.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Remark {
    /// Its code, such as `no-convergence`.
    pub code: String,
    /// What it says.
    pub message: String,
    /// The key that it concerns.
    pub field: Option<String>,
}

impl Remark {
    fn new(code: impl Serialize, message: &impl ToString, field: &Option<String>) -> Self {
        let code = serde_json::json!(code).as_str().unwrap_or_default().to_owned();
        Self { code, message: message.to_string(), field: field.clone() }
    }
}

impl From<&Error> for Remark {
    fn from(error: &Error) -> Self {
        Self::new(error.code, &error.message, &error.field)
    }
}

impl From<&Warning> for Remark {
    fn from(warning: &Warning) -> Self {
        Self::new(warning.code, &warning.message, &warning.field)
    }
}

impl Row {
    /// An error of one of several unknowns or, with no name, of the only one.
    pub(crate) fn error(&self, unknown: Option<&str>, norm: Norm) -> Option<&Measured> {
        unknown.map_or(Some(&self.errors), |name| self.fields.get(name))?.get(&norm)
    }

    pub(super) fn of(report: &Report) -> Self {
        let used = &report.method;
        Self {
            cells: if used.cells.is_empty() { vec![used.elements] } else { used.cells.clone() },
            degree: Some(used.degree),
            unknowns: Some(report.unknowns),
            is_complex: !report.imaginary.is_empty(),
            warnings: report.warnings.iter().map(Remark::from).collect(),
            ..Self::default()
        }
    }
}

impl Study {
    pub(super) fn new(problem: &Problem, settings: &Settings, series: Vec<Series>, planned: usize) -> Self {
        Self {
            kind: settings.kind,
            vary: (settings.kind != Kind::Sweep).then_some(settings.vary),
            parameter: None,
            logarithmic: false,
            output: None,
            value: None,
            eigenvalues: trial::eigenvalue_names(problem),
            variables: problem.variables().clone(),
            at: Vec::new(),
            shown: settings.shown.clone(),
            series,
            reference: None,
            notes: Vec::new(),
            planned,
            partial: true,
        }
    }

    /// Whether it is of the global matrix, and not of errors.
    pub(crate) fn is_of_matrix(&self) -> bool {
        self.vary.is_some() && self.shown.show.is_of_matrix()
    }

    /// Each of these norms for each unknown, which has a name only if there are several.
    pub(crate) fn by_unknown(&self, norms: &[Norm]) -> Vec<(Option<&str>, Norm)> {
        let names = &self.variables.unknowns;
        let names = names.iter().map(|name| (names.len() > 1).then_some(name.as_str()));
        names.flat_map(|name| norms.iter().map(move |&norm| (name, norm))).collect()
    }

    /// The solutions that its rows keep, in order.
    #[doc(hidden)]
    pub fn fields(&mut self) -> impl Iterator<Item = &mut Option<Field>> {
        self.series.iter_mut().flat_map(|series| &mut series.rows).map(|row| &mut row.field)
    }

    /// The rows of all its series.
    pub fn rows(&self) -> impl Iterator<Item = &Row> + Clone {
        self.series.iter().flat_map(|series| &series.rows)
    }
}
