//! The way that a spectrum runs to infinity: upwards for -u'' = λ u, and downwards for u'' = λ u.

use crate::field::Span;
use crate::formula::{Expr, Var};
use crate::problem::Kind;
use crate::solve::task::Task;

/// 1 or -1. Nothing, if it may run both ways, as under a weight that changes sign or in equations of first order.
pub fn of(task: &Task) -> Option<f64> {
    let (sampler, problem, mut signs) = (task.sampler, task.form.problem, Span::EMPTY);
    let origin = |own: usize| problem.system.as_ref().map_or(own, |system| system.origin(own));
    for (own, unknown) in problem.unknowns.iter().enumerate() {
        let (leader, spatial, mut weights) = (unknown.structure.leader, unknown.balance.spatial(), Span::EMPTY);
        // The factors of λ, in the unknown that leads this equation and in those that stand for the same.
        let kin = || (0..problem.unknowns.len()).filter(|&it| origin(it) == origin(leader));
        let factor =
            |term: &Expr, var: Var| (-task.form.orientation * term.derivative(Var::Shift).derivative(var)).sign();
        for (term, var) in kin().flat_map(|it| spatial.iter().zip(Var::jet(it))) {
            weights = weights.join(sampler.span(&sampler.interior, &factor(term, var), &[]));
        }
        for (condition, facets) in sampler.boundaries[own].iter().filter(|it| it.0.kind != Kind::Dirichlet) {
            let inflow = condition.kind.inflow(&unknown.balance.flux, &condition.data.expr)?;
            weights = weights.join(sampler.span(&sampler.along(facets), &factor(&-inflow, Var::value(own)), &[]));
        }
        let has_eigenvalue = spatial.iter().any(|term| term.depends_on(&[Var::Shift]));
        if has_eigenvalue && (unknown.structure.order != 2 || weights.size() == 0.0) {
            return None;
        }
        signs = signs.join(weights);
    }
    (signs.least * signs.most >= 0.0 && signs.size() > 0.0).then(|| (signs.least + signs.most).signum())
}
