//! Keeps a scalar equation meaningful where its polynomials undershoot 0.

use crate::formula::{Expr, Formula, SOLUTION, Var};
use crate::problem::{Diffusion, Equation, Problem, Scalar};

/// A formula's values just below u = 0, at 0 and just above, at some point of the domain.
fn about_zero(problem: &Problem, expr: &Expr) -> [f64; 3] {
    let place = |axis: usize| problem.domain.ranges.get(axis).map_or(0.0, |[from, to]| from + 0.618 * (to - from));
    let time = problem.time.as_ref().map_or(0.0, |time| time.end);
    [-1e-40, 0.0, 1e-40]
        .map(|u| expr.at(&[(Var::U, u), (Var::X, place(0)), (Var::Y, place(1)), (Var::T, time), (Var::Ux, 1.0)]))
}

/// Whether a diffusivity has a value only on the positive side of u = 0, as u^1.5 has.
pub fn is_power_law(problem: &Problem, a: &Expr) -> bool {
    let [below, _, above] = about_zero(problem, a);
    below.is_nan() && !above.is_nan()
}

/// Whether a reaction has a value at u = 0 and none below, as sqrt(u) has.
pub fn is_undefined_below_zero(problem: &Problem, term: &Expr) -> bool {
    let about = term.depends_on(&[Var::U]).then(|| about_zero(problem, term));
    about.is_some_and(|[below, at, _]| below.is_nan() && at.is_finite())
}

/// Polynomials undershoot 0 where u does not, so a diffusivity that depends on u keeps its sign by force.
fn sign_rule(problem: &Problem, a: &Expr, orientation: f64) -> Expr {
    let a = if is_power_law(problem, a) { a.substitute(&[(Var::U, a.graph().var(Var::U).abs())]) } else { a.clone() };
    orientation * a.abs()
}

/// For the same reason, a reaction keeps below 0 the value that it has at 0.
fn clamped_at_zero(problem: &Problem, term: &Expr) -> Expr {
    if !is_undefined_below_zero(problem, term) {
        return term.clone();
    }
    let (u, zero) = (problem.graph.var(Var::U), problem.graph.constant(0.0));
    u.max(&zero).select(term, &term.substitute(&[(Var::U, zero)]))
}

/// Those of c and f that have no value below u = 0.
pub fn clamped_terms<'a>(problem: Scalar<'a>) -> impl Iterator<Item = &'a Formula> {
    let terms = [&problem.equation.c, &problem.equation.f].into_iter();
    terms.filter(move |term| is_undefined_below_zero(&problem, &term.expr))
}

/// The equation under both rules, unless neither applies. `orientation` is the sign of a.
pub fn guarded(problem: Scalar, orientation: f64) -> Option<Equation> {
    let own = problem.equation;
    let a = match &own.a {
        Diffusion::Scalar(a) if a.expr.depends_on(&SOLUTION) => {
            Diffusion::Scalar(a.with(sign_rule(&problem, &a.expr, orientation)))
        }
        _ if clamped_terms(problem).next().is_none() => return None,
        a => a.clone(),
    };
    let [c, f] = [&own.c, &own.f].map(|term| term.with(clamped_at_zero(&problem, &term.expr)));
    Some(Equation { a, c, f, ..own.clone() })
}
