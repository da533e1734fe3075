//! Refuses what bicubic collocation would get wrong. Its functions have no kinks, and it sees the equation only at
//! points, so it would converge to a wrong answer wherever the flux makes u bend.

use super::{Line, Survey, breaks::lines_across, jumps_across, wall_roots, zeros};
use crate::error::{Error, Result};
use crate::field::CellBatch;
use crate::formula::{Formula, Var};
use crate::problem::{Kind, Name};
use crate::text::cited;

const SAMPLES: usize = 256;

/// Whether a formula jumps somewhere in the domain, or at some value of u near the given ones.
fn jumps(survey: &Survey, formula: &Formula) -> bool {
    let (problem, given) = (survey.problem, survey.given_values().with(&[-1.0, 1.0]));
    let within = |[from, to]: [f64; 2]| from + 0.381966 * (to - from);
    let time = problem.time.as_ref().map_or(0.0, |time| within([time.start, time.end]));
    let (ranges, levels) = (&problem.domain.ranges, [10.0 * given.least, 10.0 * given.most]);
    let fixed = [(Var::T, time), (Var::X, within(ranges[0])), (Var::U, 1.0), (Var::Ux, 1.0)];
    let ways = [(Var::X, ranges[0], Var::Y), (Var::Y, ranges[1], Var::X), (Var::U, levels, Var::Y)];
    formula.expr.switches().iter().any(|switch| {
        ways.into_iter().filter(|way| switch.depends_on(&[way.0])).any(|(along, range @ [from, to], across)| {
            let lines = lines_across(problem, switch, usize::from(along == Var::Y));
            let (line, epsilon) = (Line { along, range, across: (across, &lines), fixed: &fixed }, 1e-9 * (to - from));
            let mut places = zeros(switch, line, SAMPLES);
            places.retain(|place| place[0] > from + epsilon && place[0] < to - epsilon);
            jumps_across(formula, line, &places, epsilon).is_some()
        })
    })
}

pub fn check(survey: &Survey, name: Name) -> Result<()> {
    let (problem, equation) = (survey.problem, &survey.problem.equation);
    if !problem.interfaces.is_empty() {
        let message =
            text!("On a rectangle the method {name} cannot take interfaces. Use optimal or fem.", name = cited(name));
        return Err(Error::unsupported("interfaces", message));
    }
    let in_flux =
        |formula: &&Formula| ["equation.c", "equation.d", "equation.f"].iter().all(|&key| formula.field != key);
    if let Some(formula) = equation.coefficients().filter(in_flux).find(|formula| jumps(survey, formula)) {
        let message = text!(
            "This jumps, which gives u a kink that the method {name} cannot form on a rectangle. Use optimal or fem.",
            name = cited(name)
        );
        return Err(Error::unsupported(&formula.field, message));
    }
    if wall_roots(survey).iter().any(Option::is_some) {
        let message = text!(
            "a vanishes on a side that has a value, so u rises from it like a root, which the method {name} cannot follow \
             on a rectangle. Use fem with the treatment mapped.",
            name = cited(name)
        );
        return Err(Error::unsupported("equation.a", message));
    }
    let [[xx, _], [_, yy]] = equation.tensor();
    let (a, fixed) = ((xx + yy).abs(), [(Var::U, 1.0), (Var::Ux, 1.0)]);
    let fluxes = survey.sides.iter().filter(|(condition, _)| condition.kind != Kind::Dirichlet);
    let middles = CellBatch::over_facets(&survey.space, fluxes.flat_map(|(_, facets)| facets).copied(), &[(0.5, 1.0)]);
    if survey.span(&middles, &a, &fixed).least <= 1e-14 * survey.span(&survey.interior, &a, &fixed).most {
        let message = text!(
            "a is 0 on a side that has a flux condition, so the method {name} has no equation there. Use optimal or fem.",
            name = cited(name)
        );
        return Err(Error::unsupported("equation.a", message));
    }
    Ok(())
}
