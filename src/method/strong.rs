//! The equation with its derivatives written out, for methods that hold it at points.

use super::form::{Form, Operator};
use crate::formula::{Expr, Var};

impl Form<'_> {
    /// source - div(flux), with the term that a symmetry adds.
    fn balance(&self, [source, qx, qy]: [Expr; 3]) -> Expr {
        let radial_term = self.problem.domain.symmetry.power() * &qx / self.problem.graph.var(Var::X);
        source - qx.total_derivative(0) - qy.total_derivative(1) - radial_term
    }

    /// What a state leaves of the equation at a point. It needs the second derivatives of u.
    pub fn strong_residual(&self) -> Expr {
        self.balance(self.residual(true))
    }

    /// The coefficients of (v, v_x, v_y, v_xx, v_xy, v_yy) in an operator.
    pub fn expand(&self, Operator(rows): &Operator) -> [Expr; 6] {
        // Only the adjoint of a d that depends on the gradient has u_t in a flux, and its weights need not be exact.
        let at_rest = |entry: &Expr| entry.substitute(&[(Var::Rate, self.problem.graph.constant(0.0))]);
        let [v, vx, vy] =
            [0, 1, 2].map(|j| self.balance([rows[0][j].clone(), at_rest(&rows[1][j]), at_rest(&rows[2][j])]));
        [v, vx - &rows[1][0], vy - &rows[2][0], -&rows[1][1], -(&rows[1][2] + &rows[2][1]), -&rows[2][2]]
    }
}

impl Operator {
    /// The formal adjoint, under the weight of the symmetry.
    pub fn adjoint(&self) -> Self {
        Self([0, 1, 2].map(|i| [0, 1, 2].map(|j| self.0[j][i].clone())))
    }
}
