//! Refuses what bicubic collocation would get wrong. Its functions have no kinks, and it sees the equation only at
//! points, so it would converge to a wrong answer wherever the flux makes u bend.

use crate::error::{Error, Result};
use crate::field::CellBatch;
use crate::formula::{Formula, Var};
use crate::problem::{Kind, Name};
use crate::survey::{Survey, smoothness::jumps, wall_roots};
use crate::text::cited;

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
