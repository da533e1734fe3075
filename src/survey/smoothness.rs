//! Whether a scalar problem's coefficients jump or are singular, which collocation cannot follow.

use super::breaks::lines_across;
use super::zeros::{Line, jumps_across, zeros};
use super::{Survey, features, wall_roots};
use crate::formula::{Expr, Formula, SOLUTION, Var};
use crate::problem::{Diffusion, Scalar};

/// Along each line, as many as the search for breaks in the plane takes.
const SAMPLES: usize = 256;

/// Whether the data give no reason to expect a singular solution, other than at their breaks.
pub fn is_smooth(survey: &Survey) -> bool {
    let problem = survey.problem;
    let bends = |formula: &Formula| formula.expr.switches().iter().any(|switch| switch.depends_on(&SOLUTION));
    !in_flux(problem).any(bends)
        && !problem.equation.coefficients().any(|formula| steps_with_solution(&formula.expr))
        && !features::diffusion_vanishes(survey)
        && !features::has_unbounded_data(survey)
        && wall_roots(survey).iter().all(Option::is_none)
}

/// a and b.
pub fn in_flux<'a>(problem: Scalar<'a>) -> impl Iterator<Item = &'a Formula> {
    let Diffusion::Scalar(a) = &problem.equation.a else { unreachable!("an interval has no tensors") };
    [a, &problem.equation.b[0]].into_iter()
}

/// Whether it takes a decision on u or its slope. Such decisions on position are what `one_sided` changes.
pub fn steps_with_solution(expr: &Expr) -> bool {
    if !expr.depends_on(&SOLUTION) {
        return false;
    }
    let var = |var| expr.graph().var(var);
    let moved = expr.substitute(&[(Var::X, var(Var::S)), (Var::U, var(Var::X)), (Var::Ux, var(Var::Y))]);
    moved.one_sided() != moved
}

/// Whether a formula jumps somewhere in the domain, or at some value of u near the given ones.
pub fn jumps(survey: &Survey, formula: &Formula) -> bool {
    let (problem, given) = (survey.problem, survey.given_values().with(&[-1.0, 1.0]));
    let within = |[from, to]: [f64; 2]| from + 0.381966 * (to - from);
    let time = problem.time.as_ref().map_or(0.0, |time| within([time.start, time.end]));
    let (ranges, levels) = (&problem.domain.ranges, [10.0 * given.least, 10.0 * given.most]);
    let fixed = [(Var::T, time), (Var::X, within(ranges[0])), (Var::U, 1.0), (Var::Ux, 1.0)];
    let ways = [(Var::X, ranges[0], Var::Y), (Var::Y, ranges[1], Var::X), (Var::U, levels, Var::Y)];
    formula.expr.switches().iter().any(|switch| {
        ways.into_iter().filter(|way| switch.depends_on(&[way.0])).any(|(along, range @ [from, to], across)| {
            let lines = lines_across(&problem, switch, usize::from(along == Var::Y));
            let (line, epsilon) = (Line { along, range, across: (across, &lines), fixed: &fixed }, 1e-9 * (to - from));
            let mut places = zeros(switch, line, SAMPLES);
            places.retain(|place| place[0] > from + epsilon && place[0] < to - epsilon);
            jumps_across(formula, line, &places, epsilon).is_some()
        })
    })
}
