//! What a jump in the solution of a transport problem leaves in doubt.

use crate::error::{Warning, WarningCode};
use crate::field::Span;
use crate::formula::{Expr, Var};
use crate::problem::{Convection, Name, Scheme};
use crate::solve::{Functionals, run::Run, task::Task};
use crate::text::{cited, rounded};

/// The share of its range by which a solution may pass its bounds.
const OVERSHOOT: f64 = 0.02;

/// A lone unknown that is only carried along keeps within its data. This is a bound that it passes, and by how much.
fn overshoot(task: &Task, functionals: &Functionals) -> Option<[f64; 2]> {
    let (sampler, [unknown]) = (task.sampler, &task.form.problem.unknowns[..]) else { return None };
    let divergence =
        task.form.problem.domain.coordinates().divergence_terms(&unknown.balance.flux.convective, Expr::along);
    let rest = divergence.iter().fold(unknown.balance.source.without(&[Var::Ux, Var::Uy]), |sum, it| sum + it);
    let has_step = unknown.balance.flux.convective.iter().any(|it| it.may_jump(&[Var::X, Var::Y, Var::Region]));
    (rest.vanishes() && !has_step).then_some(())?;
    let sides =
        sampler.boundaries[0].dirichlet().map(|(it, facets)| sampler.span(&sampler.along(facets), &it.data.expr, &[]));
    let initial = unknown
        .initial
        .as_ref()
        .map(|it| it.expr.substitute(&[(Var::T, rest.graph().constant(sampler.problem.start()))]));
    let given =
        sides.chain(initial.iter().map(|it| sampler.span(&sampler.interior, it, &[]))).fold(Span::EMPTY, Span::join);
    let slack = OVERSHOOT * (given.most - given.least);
    let is_passed = |&(sign, level, reached): &(f64, f64, f64)| {
        let starts_beyond = |it: &Expr| sampler.is_ever_positive(&(sign * (it - level) - slack / 2.0));
        slack > 0.0 && sign * (reached - level) > slack && !initial.iter().any(starts_beyond)
    };
    [(1.0, given.most, functionals.max), (-1.0, given.least, functionals.min)]
        .into_iter()
        .find(is_passed)
        .map(|it| [if it.1.abs() < 1e-6 * slack { 0.0 } else { it.1 }, it.2])
}

pub fn doubt(task: &Task, run: &Run, functionals: &Functionals) -> Option<Warning> {
    let (problem, name) = (task.form.problem, run.plan.name);
    let (transport, u) = (problem.transport()?, problem.variables().whole(0));
    let is_explicit = problem.time.is_some_and(|time| time.scheme == Scheme::Ssprk4);
    if let Some([level, reached]) =
        overshoot(task, functionals).filter(|_| name != Name::Dg || is_explicit != run.summary.limited)
    {
        let message = text!(
            "The computed {u} reaches {reached}, but the true solution never passes {level}. The method dg keeps such \
             bounds when its steps are left to Malla.",
            u,
            reached = rounded(reached, 4),
            level = rounded(level, 4)
        );
        return Some(Warning::new(WarningCode::Undershoot, message));
    }
    let is_stored = !transport.capacity.iter().flatten().any(Expr::depends_on_unknowns);
    let is_monotone = problem.method.convection == Some(Convection::Upwind)
        || problem.time.is_some_and(|time| time.scheme == Scheme::LaxFriedrichs);
    let (code, message) = match () {
        () if !transport.steepens() || run.estimate.is_some_and(|it| it < 1e-4) => return None,
        () if name == Name::Differences && !(transport.is_conservative() && is_stored) => (
            WarningCode::Ambiguous,
            text!(
                "These equations can form shocks, which differences move at the right speed only in conservation form. Write \
                 each term as the derivative of a flux, as in ({u}^2/2)_x.",
                u
            ),
        ),
        () if name == Name::Differences && is_monotone => return None,
        () if name == Name::Differences => (
            WarningCode::Unresolved,
            text!(
                "These equations can form shocks, at which central differences oscillate. If they do, use upwind differences, \
                 the scheme lax-friedrichs or the method dg."
            ),
        ),
        () if name != Name::Dg => (
            WarningCode::Unresolved,
            text!(
                "These equations can form shocks, which the method {name} cannot follow. Use dg.",
                name = cited(name)
            ),
        ),
        () if !run.summary.limited => return None,
        () if !is_stored && !is_explicit && problem.time.is_some() => (
            WarningCode::Unresolved,
            text!(
                "A shock has formed, and this scheme does not conserve what is stored across it. Leave the steps to Malla."
            ),
        ),
        () if transport.is_conservative() => return None,
        () if !transport.is_coupled => (
            WarningCode::Ambiguous,
            text!(
                "{u} jumps, and the speed of a shock depends on what is conserved. A term such as {u} {u}_x was read as \
                 ({u}^2/2)_x. Write it as the derivative of a flux to say so.",
                u
            ),
        ),
        () => (
            WarningCode::Ambiguous,
            text!(
                "The solution jumps, and these equations do not say what is conserved across a shock, so its speed and \
                 its height may be wrong. Write each as a conservation law, as in (h u)_t + (h u^2 + g h^2/2)_x = 0."
            ),
        ),
    };
    Some(Warning::new(code, message).at("equation.text"))
}
