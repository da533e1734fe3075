//! The form of a scalar problem, with its coefficients at hand and its strong form for methods that hold it at points.

use super::form::{Form, Operator};
use crate::formula::{Expr, SOLUTION, Var};
use crate::problem::{Kind, Scalar};
use std::ops::Deref;

/// It dereferences to its form.
#[derive(Clone, Copy)]
pub struct ScalarForm<'a> {
    pub whole: &'a Form<'a>,
    pub problem: Scalar<'a>,
    /// a, after the sign rule, as it multiplies the gradient of the computed variable.
    pub diffusion: &'a [[Expr; 2]; 2],
    /// The source without its term in u_t, then the two components of the flux.
    pub spatial: &'a [Expr; 3],
}

impl Form<'_> {
    /// Nothing, for a system.
    pub fn as_scalar(&self) -> Option<ScalarForm<'_>> {
        let (problem, diffusion) = (self.problem.as_scalar()?, self.diffusion.as_ref()?);
        Some(ScalarForm { whole: self, problem, diffusion, spatial: &self.rows[0].spatial })
    }
}

impl<'a> Deref for ScalarForm<'a> {
    type Target = Form<'a>;

    fn deref(&self) -> &Form<'a> {
        self.whole
    }
}

impl ScalarForm<'_> {
    /// Whether d is not 0 in any part of the domain, as far as its formula shows, so that it can weight a projection.
    pub fn has_mass(&self) -> bool {
        let d = &self.problem.equation.d.expr;
        !d.is_zero() && !d.depends_on(&SOLUTION) && d.switches().is_empty()
    }

    /// The derivatives of an expression in (v, v_x, v_y), through the rate too.
    pub fn linearise(&self, expr: &Expr) -> [Expr; 3] {
        self.slopes(expr, 0)
    }

    pub fn operator(&self) -> Operator {
        self.block(0, 0, true)
    }

    /// The total flux (a grad u - b u).n that a condition lets in, unless it is a Dirichlet condition.
    pub fn inflow(&self, kind: Kind, data: &Expr) -> Option<Expr> {
        self.inflow_of(0, kind, data)
    }

    /// source - div(flux).
    fn balance(&self, terms: [Expr; 3]) -> Expr {
        let divergence = self.problem.domain.coordinates().divergence_terms(&terms[1..], Expr::total_derivative);
        divergence.iter().fold(terms[0].clone(), |rest, term| rest - term)
    }

    /// What a state leaves of the equation at a point. It needs the second derivatives of u.
    pub fn strong_residual(&self) -> Expr {
        self.balance(self.terms(0, true))
    }

    /// The coefficients of (v, v_x, v_y, v_xx, v_xy, v_yy) in an operator.
    pub fn expand(&self, Operator(rows): &Operator) -> [Expr; 6] {
        // Only the adjoint of a d that depends on the gradient has u_t in a flux, and its weights need not be exact.
        let at_rest = |entry: &Expr| entry.without(&[Var::Rate, Var::Acceleration]);
        let [v, vx, vy] =
            [0, 1, 2].map(|j| self.balance([rows[0][j].clone(), at_rest(&rows[1][j]), at_rest(&rows[2][j])]));
        [v, vx - &rows[1][0], vy - &rows[2][0], -&rows[1][1], -(&rows[1][2] + &rows[2][1]), -&rows[2][2]]
    }

    /// The terms of the rate at which a constant added to u would grow, by a balance's source and flux: minus the
    /// reaction, and the divergence of the flux that it brings.
    pub fn growth(&self, spatial: &[Expr; 3]) -> [Expr; 4] {
        let slopes = spatial.each_ref().map(|term| term.derivative(Var::U));
        let [along, across, radial] = self.problem.domain.coordinates().divergence_terms(&slopes[1..], Expr::along);
        [-&slopes[0], along, across, radial]
    }
}
