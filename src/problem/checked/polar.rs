//! Uses of `r` and `theta` that may not mean what their author took them for.

use super::Problem;
use crate::error::{Warning, WarningCode};
use crate::formula::Formula;

/// One warning for each of the two names, at the first formula that earns it.
pub fn doubts(problem: &Problem) -> Vec<Warning> {
    let of = |which: fn(&super::Unknown) -> &Option<Formula>| problem.unknowns.iter().flat_map(which);
    let parts = problem.conditions().flat_map(|condition| &condition.part);
    let formulas: Vec<&Formula> =
        of(|u| &u.exact).chain(problem.data()).chain(parts).chain(of(|u| &u.initial)).chain(of(|u| &u.guess)).collect();
    let revolved =
        problem.dimension() == 2 && problem.domain.symmetry.power() > 0.0 && problem.variables().axes[0] != "r";
    let radius = formulas.iter().find(|it| revolved && problem.scope.get("r").is_none() && it.mentions("r")).map(|it| {
        let message = text!(
            "r was read as sqrt(x^2 + y^2), the distance from the origin. With this symmetry the distance from the axis \
             is x. Write the one that you mean, or define r."
        );
        Warning::new(WarningCode::Ambiguous, message).at(&it.field)
    });
    let angle = formulas.iter().find(|it| it.mentions("theta") && it.expr.tests_negative_angle()).map(|it| {
        let message = text!(
            "This tests theta as if it could be negative, but it runs from 0 to 2 pi. For an angle from -pi to pi, write \
             atan2(y, x)."
        );
        Warning::new(WarningCode::Ambiguous, message).at(&it.field)
    });
    radius.into_iter().chain(angle).collect()
}
