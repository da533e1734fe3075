//! The numbers that describe a solution at one time.

use super::answers::ByName;
use super::extremes;
use super::task::{Task, drawn};
use crate::basis::Rule;
use crate::error::{Error, Result};
use crate::field::{CellBatch, Errors, Exact, Field, Quantity, Region, Snapshot, integrals};
use crate::formula::{Program, Var};
use crate::method::Sides;
use crate::problem::{Derived, Problem};
use serde::Serialize;

/// The functionals of u at one time.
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
    /// Each of `output.values`. One that does not exist, as a root may not, is not a number.
    #[serde(skip_serializing_if = "ByName::is_empty")]
    pub values: ByName<f64>,
    /// The estimated absolute error of each, and under `time` that of the time of an event, where an estimate was made.
    #[serde(skip_serializing_if = "ByName::is_empty")]
    pub estimates: ByName<f64>,
}

/// The functionals of one unknown, or of one component of a derived field.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Its values at `output.points`.
    pub points: Vec<f64>,
    /// Its least value.
    pub min: f64,
    /// Its greatest value.
    pub max: f64,
    /// Its integral.
    pub integral: f64,
    /// Its errors, if it is an unknown whose exact solution is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub errors: Option<Errors>,
}

/// The exact solution of each of the user's unknowns that has one.
pub fn exact_solutions(task: &Task, snapshot: &Snapshot) -> Vec<Option<Exact>> {
    let (problem, modes) = (task.form.problem, &task.form.modes);
    if problem.system.is_none() {
        return vec![task.exact.cloned()];
    }
    let all = super::modes::exact_solutions(problem, modes, snapshot).into_iter();
    all.take(problem.variables().unknowns.len()).map(|exact| exact.as_ref().map(Exact::new)).collect()
}

fn at_points(problem: &Problem, field: &Field) -> Result<Vec<f64>> {
    let value = |(index, &point): (usize, _)| {
        let outside =
            || text!("The point {place} lies outside the domain.", place = problem.variables().describe(point));
        field.at(point).map(|jet| jet[0]).ok_or_else(|| Error::input(&format!("output.points.{index}"), outside()))
    };
    problem.output.points.iter().enumerate().map(value).collect()
}

fn errors_of(problem: &Problem, unknown: usize, field: &Field, exact: &Exact, time: f64) -> Result<Errors> {
    let constrained = Sides::new(&problem.unknowns[unknown], &field.space).constrained();
    let errors = field.errors(exact, time, &constrained, problem.output.samples);
    if !errors.l2.is_finite() && field.coefficients.iter().sum::<f64>().is_finite() {
        let message = text!("This is not a finite number everywhere in the domain. Guard it with if, abs or max.");
        return Err(Error::input("equation.exact", message));
    }
    Ok(errors)
}

/// The functionals of each unknown after the first.
pub fn others(problem: &Problem, snapshot: &Snapshot, exacts: &[Option<Exact>]) -> Result<Vec<(String, Summary)>> {
    let of = |(unknown, (field, exact)): (usize, (&Field, &Option<Exact>))| {
        let range = extremes::range(&problem.unknowns[unknown], field, snapshot.time);
        let program = Program::new(&[problem.graph.var(Var::U) * problem.domain.unweighting(&problem.graph)]);
        let batches = CellBatch::cover(&field.space, |shape| Rule::for_element(shape, field.space.degree()));
        let [integral] = integrals(std::slice::from_ref(field), batches, &program, snapshot.time);
        let errors =
            exact.as_ref().map(|exact| errors_of(problem, unknown, field, exact, snapshot.time)).transpose()?;
        let summary =
            Summary { points: at_points(problem, field)?, min: range.least, max: range.most, integral, errors };
        Ok((problem.name_of(unknown), summary))
    };
    snapshot.fields().zip(exacts).enumerate().skip(1).map(of).collect()
}

/// Each component of `output.fields`, as a field with its functionals. Those of a vector q are q_1 and q_2.
pub fn derived(problem: &Problem, snapshot: &Snapshot) -> Vec<(String, (Field, Summary))> {
    let of = |formula| {
        let (mut field, quantity) = (snapshot.projected(formula), Quantity::new(std::slice::from_ref(formula)));
        let points = problem
            .output
            .points
            .iter()
            .map(|&point| snapshot.at(&quantity, snapshot.field.mesh().nearest(point)))
            .collect();
        // They are taken of the formula, since its projection overshoots at a jump and blunts a peak.
        let whole = Region::Cells((0..field.mesh().cells.len()).collect());
        let peak = |sign: f64| snapshot.peak(&quantity, &whole, sign).map(|peak| peak.0).filter(|it| it.is_finite());
        let min = peak(-1.0).unwrap_or_else(|| field.extremes(&|_| true).least);
        let max = peak(1.0).unwrap_or_else(|| field.extremes(&|_| true).most);
        field.coefficients.iter_mut().filter(|it| it.is_finite()).for_each(|it| *it = it.max(min).min(max));
        let integral = snapshot.integral(formula, &whole, !problem.domain.unweighted).value;
        (field, Summary { points, min, max, integral, errors: None })
    };
    let mut all = Vec::new();
    for Derived { name, components, .. } in &problem.output.fields {
        let name = |number: usize| if components.len() == 1 { name.clone() } else { format!("{name}_{number}") };
        all.extend(components.iter().zip(1..).map(|(formula, number)| (name(number), of(formula))));
    }
    all
}

/// The functionals at one of `output.times`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Moment {
    /// The time.
    pub time: f64,
    /// The functionals then.
    #[serde(flatten)]
    pub figures: Functionals,
}

impl Functionals {
    pub(super) fn of(task: &Task, fields: &[Field], time: f64) -> Result<Self> {
        let problem = task.form.problem;
        let parts: Vec<Field> = fields
            .iter()
            .filter(|_| problem.domain.inner.is_some())
            .map(|it| drawn(problem, it).into_owned())
            .collect();
        let fields = if parts.is_empty() { fields } else { &parts };
        let (field, space) = (&fields[0], &*fields[0].space);
        let points = at_points(problem, field)?;
        let density = task.form.energy_density();
        let degree = fields.iter().map(|field| field.space.degree()).fold(0, usize::max);
        // An output map makes roots of the polynomials, which need points that crowd towards the edges.
        let rule = |shape| match field.output.is_identity() {
            true => Rule::for_element(shape, degree),
            false => Rule::clustered(shape, degree + 8),
        };
        let program = Program::new(
            &[problem.graph.var(Var::U), density].map(|it| it * problem.domain.unweighting(&problem.graph)),
        );
        let [integral, energy] = integrals(fields, CellBatch::cover(space, rule), &program, time);

        let own =
            (!task.form.modes.is_empty()).then(|| exact_solutions(task, &Snapshot::new(fields.to_vec(), None, time)));
        let exact = own.as_ref().map_or(task.exact, |own| own[0].as_ref());
        let errors = exact.map(|exact| errors_of(problem, 0, field, exact, time)).transpose()?;
        // At a pole neither the largest error nor that of the gradient is finite.
        let unbounded = |errors: Errors| Errors { h1: f64::INFINITY, max: f64::INFINITY, ..errors };
        let errors = errors.map(|it| if super::answers::singular::has_pole(task, time) { unbounded(it) } else { it });
        let range = extremes::range(problem.u(), field, time);
        let (values, estimates) = Default::default();
        Ok(Self { points, min: range.least, max: range.most, integral, energy, errors, values, estimates })
    }

    /// Those that every unknown has.
    #[doc(hidden)]
    pub fn summary(&self) -> Summary {
        let Self { min, max, integral, errors, .. } = *self;
        Summary { points: self.points.clone(), min, max, integral, errors }
    }
}
