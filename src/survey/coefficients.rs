//! The survey of a scalar problem's coefficients: their signs, and the values that u is given.

use super::Sampler;
use crate::basis::{Rule, between};
use crate::error::{Error, Result};
use crate::field::{CellBatch, Span};
use crate::formula::{Expr, SOLUTION, Var};
use crate::mesh::Facet;
use crate::method::Sides;
use crate::problem::{Condition, Diffusion, Kind, Scalar, no_wave};
use crate::text::rounded;
use std::ops::Deref;

/// It dereferences to its sampler.
pub struct Survey<'a> {
    sampler: &'a Sampler<'a>,
    pub problem: Scalar<'a>,
    pub sides: &'a Sides<'a>,
    /// -1 if a is negative throughout, else 1.
    pub orientation: f64,
}

impl<'a> Deref for Survey<'a> {
    type Target = Sampler<'a>;

    fn deref(&self) -> &Sampler<'a> {
        self.sampler
    }
}

impl<'a> Survey<'a> {
    /// Refuses coefficients with which the problem is not well posed.
    pub fn new(sampler: &'a Sampler<'a>, problem: Scalar<'a>) -> Result<Self> {
        let mut survey = Self { sampler, problem, sides: &sampler.boundaries[0], orientation: 1.0 };
        survey.orientation = survey.sign_of_diffusion()?;
        survey.check_capacity()?;
        Ok(survey)
    }

    /// The same survey at the points of another sampler.
    pub fn on(&self, sampler: &'a Sampler<'a>) -> Self {
        Self { sampler, sides: &sampler.boundaries[0], ..*self }
    }

    pub fn has_value(&self, side: usize) -> bool {
        let on_side = |facet: &Facet| self.space.mesh.boundary.contains(&(*facet, side));
        self.sides.dirichlet().any(|(_, facets)| facets.iter().any(on_side))
    }

    /// The range of the prescribed values and of the initial data.
    pub fn given_values(&self) -> Span {
        let sides =
            self.sides.dirichlet().map(|(condition, facets)| self.span(&self.along(facets), &condition.data.expr, &[]));
        let initial = self.problem.u.initial.iter().map(|initial| {
            let at_start = initial.expr.substitute(&[(Var::T, self.problem.graph.constant(self.problem.start()))]);
            self.span(&CellBatch::cover(&self.space, |shape| Rule::clustered(shape, 9)), &at_start, &[])
        });
        sides.chain(initial).fold(Span::EMPTY, Span::join)
    }

    /// The range of a coefficient. One that depends on u is tried at the given values, or if it is 0 there, above them.
    fn coefficient(&self, expr: &Expr) -> Span {
        let near_corners = |shape: crate::basis::Shape| {
            Rule::at(shape.corners().iter().map(|&corner| between(corner, shape.centre(), 1e-6)))
        };
        let batches =
            if expr.depends_on(&[Var::X, Var::Y]) { CellBatch::cover(&self.space, near_corners) } else { Vec::new() };
        let at = |u: f64| {
            let fixed = [(Var::U, u), (Var::Ux, 1.0)];
            self.span(&self.interior, expr, &fixed).join(self.span(&batches, expr, &fixed))
        };
        if !expr.depends_on(&SOLUTION) {
            return at(0.0);
        }
        let guess = self.problem.u.guess.iter().map(|guess| self.span(&self.interior, &guess.expr, &[]));
        let given = guess.fold(self.given_values(), Span::join);
        let [least, most] = if given.size() > 1e-7 { [given.least, given.most] } else { [0.0; 2] };
        let span = at(least).join(at(most)).join(at((least + most) / 2.0));
        if span.size() > 0.0 { span } else { at(most + most.abs().max(1.0)) }
    }

    fn has_flux(&self) -> bool {
        let flows = |it: &Condition| matches!(it.kind, Kind::Neumann | Kind::TotalFlux) && !it.derived;
        self.sides.iter().any(|(condition, _)| flows(condition) && !condition.data.expr.is_zero())
    }

    fn sign_of_diffusion(&self) -> Result<f64> {
        let refuse = |message| Err(Error::input("equation.a", message));
        let [[xx, xy], [yx, yy]] = self.problem.equation.tensor();
        if let Diffusion::Tensor(_) = self.problem.equation.a {
            let determinant = self.coefficient(&(&xx * &yy - ((xy + yx) / 2.0).powf(2.0)));
            if !determinant.is_empty()
                && !self.problem.is_degenerate(0)
                && (determinant.least < -1e-12 * determinant.size() || determinant.most <= 0.0)
            {
                return refuse(text!(
                    "This tensor does not diffuse in every direction, so the equation is not elliptic. The product of its \
                     diagonal entries must exceed the square of the mean of the other two."
                ));
            }
        }
        let span = self.coefficient(&(&xx + yy));
        let (negative, positive) = (span.least < -1e-13 * span.size(), span.most > 1e-13 * span.size());
        match (negative, positive) {
            // What is not a number is reported where it is met, with its place.
            _ if span.is_empty() => Ok(1.0),
            (false, false) => refuse(text!(
                "a is 0 throughout, so this is not a diffusion equation. Give it a positive value, however small."
            )),
            (true, true) if !xx.depends_on(&SOLUTION) => refuse(text!(
                "a changes sign inside the domain, so the problem is not well posed. Make it positive throughout."
            )),
            (true, false) if self.problem.equation.is_wave() => refuse(no_wave(&self.problem.variables().unknowns[0])),
            (true, false) if self.problem.time.is_some() => refuse(text!(
                "With a negative a, diffusion runs backwards in time, which has no stable solution. Make a positive."
            )),
            (true, false) if self.problem.equation.written.is_some() && self.has_flux() => refuse(text!(
                "a comes out negative here, which would turn the fluxes round. Write the term of second order as \
                 -div(a grad(u)), with a positive."
            )),
            (true, false) => Ok(-1.0),
            _ => Ok(1.0),
        }
    }

    fn check_capacity(&self) -> Result<()> {
        let span = self.coefficient(self.problem.u.balance.leading(0));
        if span.least < -1e-13 * span.size() && self.problem.equation.is_wave() {
            return Err(Error::input("equation.text", no_wave(&self.problem.variables().unknowns[0])));
        } else if span.least < -1e-13 * span.size() {
            let least = rounded(span.least, 3);
            let message = text!(
                "d falls to {least}. Where it is negative, diffusion runs backwards in time. Make d positive.",
                least
            );
            return Err(Error::input("equation.d", message));
        }
        Ok(())
    }
}
