//! Periodic sides that may not join what their author meant.

use crate::error::{Warning, WarningCode};
use crate::formula::{Expr, Var};
use crate::problem::{Kind, with_solution};
use crate::solve::task::ScalarTask;
use crate::text::rounded;

/// Whether `exact` and its flux are periodic. `allowed` is the gap that each may have.
pub fn mismatch(task: &ScalarTask, exact: &Expr, allowed: [f64; 2]) -> Option<Warning> {
    let flux = with_solution(&Kind::TotalFlux.quantity(task.form.problem.equation), exact);
    let gaps = [task.survey.seam_gap(exact, false), task.survey.seam_gap(&flux, true)];
    let (gap, _) = gaps.into_iter().zip(allowed).find(|(gap, allowed)| gap > allowed)?;
    let message = text!(
        "The exact solution or its flux differs by {gap} between periodic sides, so the errors are measured against the \
         wrong function. Correct it.",
        gap = rounded(gap, 3)
    );
    Some(Warning::new(WarningCode::ExactMismatch, message).at("equation.exact"))
}

/// A factor in front of a second derivative is moved into the flux, and leaves a term in the gradient.
pub fn factor_in_flux(task: &ScalarTask) -> Option<Warning> {
    let (problem, survey) = (task.form.problem, task.survey);
    let equation =
        Some(problem.equation).filter(|it| it.written.is_some() && it.f.expr.depends_on(&[Var::Ux, Var::Uy]))?;
    let is_shifted = problem.domain.periods.iter().any(|period| !period.motion.turns());
    let [[xx, _], [_, yy]] = Some(equation).filter(|_| is_shifted)?.tensor();
    let trace = xx + yy;
    (survey.seam_gap(&trace, false) > 1e-6 * survey.span(&survey.interior, &trace, &[(Var::U, 1.0)]).size())
        .then_some(())?;
    let message = text!(
        "The factor of the second derivative differs between periodic sides. They were joined in flux, which is that \
         factor times the slope. To join the slope itself, divide the equation by the factor."
    );
    Some(Warning::new(WarningCode::Ambiguous, message).at("equation.text"))
}
