//! The interfaces that have a resistance: whether it has a meaning there, and how large it is.

use super::{Sampler, Survey};
use crate::error::{Error, Result};
use crate::formula::Var;
use crate::method::{along, check_resistance};

/// Refuses a resistance that is negative, or that lies where it would have no single meaning.
pub fn check(sampler: &Sampler) -> Result<()> {
    let problem = sampler.problem;
    for line in &problem.interfaces {
        let Some(resistance) = &line.resistance else { continue };
        let sides = along(line, &sampler.space.mesh);
        let span = sampler.span(&sampler.along(&sides[1]), &resistance.expr, &[]);
        check_resistance(&resistance.field, span.least, span.size())?;

        let facets = sides.concat();
        let state: Vec<_> = (0..problem.unknowns.len()).flat_map(Var::jet).map(|var| (var, 0.618034)).collect();
        let carried = &problem.unknowns[0].balance.flux.convective[line.axis];
        let [across, usual] =
            [&sampler.along(&facets), &sampler.interior].map(|at| sampler.span(at, carried, &state).size());
        let mut inner = sampler.boundaries[0].iter().filter(|(condition, _)| condition.inner).flat_map(|it| it.1);
        let message = if across > 1e-9 * usual {
            text!(
                "b carries u across this interface, so its two sides have different diffusive fluxes, and a resistance \
                 has no single meaning. Make b run along the interface, or use a thin layer with a small a."
            )
        } else if inner.any(|facet| facets.contains(facet)) {
            text!(
                "A condition is given on a curve along this interface, and it could hold on either side of the \
                 resistance. Remove the condition or the resistance."
            )
        } else {
            continue;
        };
        return Err(Error::unsupported(&resistance.field, message));
    }
    Ok(())
}

/// The largest resistance, with its field.
pub fn largest<'a>(sampler: &Sampler<'a>) -> Option<(f64, &'a str)> {
    let sizes = sampler.problem.interfaces.iter().filter_map(|line| {
        let resistance = line.resistance.as_ref()?;
        let batches = sampler.along(&along(line, &sampler.space.mesh)[1]);
        Some((sampler.span(&batches, &resistance.expr, &[]).size(), resistance.field.as_str()))
    });
    sizes.max_by(|a, b| a.0.total_cmp(&b.0))
}

/// That resistance over the one of a wall of the best conductor, as thick as the domain.
pub fn contrast<'a>(survey: &Survey<'a>) -> Option<(f64, &'a str)> {
    let ((resistance, field), [[xx, _], [_, yy]]) = (largest(survey)?, survey.problem.equation.tensor());
    let a = survey.span(&survey.interior, &xx.abs().max(&yy.abs()), &[(Var::U, 1.0), (Var::Ux, 1.0)]).size();
    Some((resistance * a / survey.space.mesh.diameter(), field))
}
