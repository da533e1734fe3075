//! The equation that closes an end. A condition on a flux says nothing where a, or the weight of a symmetry, is 0.

use crate::error::{Error, Result};
use crate::formula::{Expr, Var};
use crate::method::ScalarForm;
use crate::problem::{Condition, Kind, Scalar};

pub enum End {
    /// A quantity, along x, has this value.
    Prescribed(Kind, Expr),
    /// This residual of the differential equation, which has lost its second derivative there, is 0.
    Equation(Expr),
}

/// An expression at a fraction of the domain from an end, for a u that is nothing special.
fn near(problem: Scalar, expr: &Expr, end: usize, fraction: f64) -> f64 {
    if let Some(value) = expr.as_constant() {
        return value;
    }
    let ends = problem.domain.ranges[0];
    let [x, inside] = [fraction, fraction.max(1e-9)].map(|part| ends[end] + part * (ends[1 - end] - ends[end]));
    let time = problem.time.as_ref().map_or(0.0, |time| time.start + 0.381966 * (time.end - time.start));
    let place = [(Var::X, x), (Var::InsideX, inside), (Var::Nx, 2.0 * end as f64 - 1.0), (Var::T, time)];
    let state = [(Var::U, 0.618034), (Var::Ux, 0.754878), (Var::Weight, 1.0)];
    expr.one_sided().at(&[&place[..], &state[..]].concat())
}

/// Whether an expression is 0 at an end, up to a root of the rounding of that end's position.
fn vanishes(problem: Scalar, expr: &Expr, end: usize) -> bool {
    near(problem, expr, end, 0.0).abs() <= 1e-6 * near(problem, expr, end, 1e-3).abs()
}

pub fn on_axis(problem: Scalar, end: usize) -> bool {
    problem.domain.symmetry.power() > 0.0 && problem.domain.ranges[0][end] == 0.0
}

/// Whether nothing can diffuse through the left (0) or the right (1) end, whatever u is.
pub fn is_sealed(problem: Scalar, end: usize) -> bool {
    on_axis(problem, end) || vanishes(problem, &problem.equation.tensor()[0][0], end)
}

impl End {
    pub fn choose(form: ScalarForm, given: &Condition, end: usize) -> Result<Self> {
        let (problem, data) = (form.problem, &given.data.expr);
        let zero = problem.graph.constant(0.0);
        let level = Self::Prescribed(Kind::Slope, zero.clone());
        let carried = || !vanishes(problem, &problem.equation.b[0].expr, end);
        let along_x = data * problem.graph.var(Var::Nx);
        Ok(match given.kind {
            Kind::Dirichlet => Self::Prescribed(Kind::Dirichlet, data.clone()),
            _ if on_axis(problem, end) && carried() => Self::Prescribed(Kind::TotalFlux, zero),
            _ if on_axis(problem, end) => level,
            Kind::Slope => Self::Prescribed(Kind::Slope, data.clone()),
            Kind::TotalFlux if carried() => Self::Prescribed(Kind::TotalFlux, along_x),
            // Unlike the flux, the slope keeps its meaning where an a that depends on u passes through 0.
            _ if !is_sealed(problem, end) && data.is_zero() => level,
            kind if !is_sealed(problem, end) => Self::Prescribed(kind, along_x),
            _ if vanishes(problem, data, end) => Self::equation(form, end).unwrap_or(level),
            _ => {
                let message = text!(
                    "a is 0 at this end, so this flux needs an infinite slope, which collocation cannot give. Use the \
                     method fem, or a flux of 0."
                );
                return Err(Error::unsupported(&given.data.field, message));
            }
        })
    }

    /// Nothing, if at the end the equation reads 0 = 0 or is not a number.
    fn equation(form: ScalarForm, end: usize) -> Option<Self> {
        let problem = form.problem;
        let residual = form.strong_residual().substitute(&[(Var::Uxx, problem.graph.constant(0.0))]);
        let slopes = [Var::U, Var::Ux].map(|var| residual.derivative(var));
        let finite = slopes.iter().chain([&residual]).all(|part| near(problem, part, end, 0.0).is_finite());
        let says_something = problem.time.is_some() || !slopes.iter().all(|slope| vanishes(problem, slope, end));
        (finite && says_something).then_some(Self::Equation(residual))
    }
}
