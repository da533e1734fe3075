//! The numbers that describe a solution at one time.

use super::{extremes, task::Task};
use crate::basis::Rule;
use crate::error::{Error, Result};
use crate::field::{CellBatch, Errors, Field, describe, integrals};
use crate::formula::{Program, Var};
use crate::method::Sides;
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
        let (problem, field, space) = (task.form.problem, &fields[0], &*fields[0].space);
        let value = |(index, &point): (usize, _)| {
            let outside =
                || text!("The point {place} lies outside the domain.", place = describe(point, problem.dimension()));
            field.at(point).map(|jet| jet[0]).ok_or_else(|| Error::input(&format!("output.points.{index}"), outside()))
        };
        let points = problem.output.points.iter().enumerate().map(value).collect::<Result<_>>()?;

        let var = |var| problem.graph.var(var);
        let mut density = problem.graph.constant(0.0);
        for (unknown, row) in task.form.rows.iter().enumerate() {
            let flux = row.given.flux.diffusive.iter().enumerate();
            density = flux.fold(density, |sum, (axis, flux)| sum + flux * var(Var::partial(unknown, axis)));
        }
        let degree = fields.iter().map(|field| field.space.degree()).fold(0, usize::max);
        // An output map makes roots of the polynomials, which need points that crowd towards the edges.
        let rule = |shape| match field.output.is_identity() {
            true => Rule::for_element(shape, degree),
            false => Rule::clustered(shape, degree + 8),
        };
        let program = Program::new(&[var(Var::U), density]);
        let [integral, energy] = integrals(fields, CellBatch::cover(space, rule), &program, time);

        let errors = task.exact.map(|exact| {
            field.errors(exact, time, &Sides::new(problem.u(), space).constrained(), problem.output.samples)
        });
        if errors.is_some_and(|errors| !errors.l2.is_finite()) && integral.is_finite() {
            let message = text!("This is not a finite number everywhere in the domain. Guard it with if, abs or max.");
            return Err(Error::input("equation.exact", message));
        }
        let range = extremes::range(problem.u(), field, time);
        Ok(Self { points, min: range.least, max: range.most, integral, energy, errors })
    }
}
