//! What a plan for a shape or a mesh file may ask.

use super::Plan;
use crate::basis::Shape;
use crate::error::{Error, Result};
use crate::mesh::Geometry;
use crate::method::kirchhoff::{self, power_law};
use crate::problem::{Name, Treatment};
use crate::survey::shapes::{ACROSS, breadth, lengths, tiling};
use crate::survey::{Sampler, Survey, wall_roots};
use crate::text::cited;

pub fn settle(plan: &mut Plan, geometry: &Geometry, sampler: &Sampler, survey: Option<&Survey>) -> Result<()> {
    let (problem, settings) = (sampler.problem, &sampler.problem.method);
    if ![Name::Fem, Name::Dg].contains(&plan.name) {
        let message = text!(
            "The method {name} needs an interval or a plain rectangle. Use fem for this domain.",
            name = cited(plan.name)
        );
        return Err(Error::unsupported("method.name", message));
    }
    if settings.given.contains(&"grid") {
        let message =
            text!("A grid needs an interval or a plain rectangle. On this domain set method.size or method.tolerance.");
        return Err(Error::unsupported("method.grid", message));
    }
    let change_of_variable = match settings.treatment {
        Some(Treatment::Kirchhoff) => Some(power_law(problem.scalar_for("method.treatment")?)?),
        None if settings.name.is_none() => {
            survey.filter(|it| suits_kirchhoff(it)).and_then(|it| power_law(it.problem).ok())
        }
        None | Some(Treatment::Regular) => None,
        Some(treatment) => {
            let message = text!(
                "The treatment {treatment} moves the nodes of a grid, so it needs an interval or a plain rectangle. On this \
                 domain use kirchhoff, or set method.tolerance to refine towards the walls.",
                treatment = cited(treatment)
            );
            return Err(Error::unsupported("method.treatment", message));
        }
    };
    if let Some(output) = change_of_variable {
        (plan.treatment, plan.output) = (Treatment::Kirchhoff, output);
    }
    let by_count =
        settings.cells.map(|[nx, ny]| (lengths(problem)[0] / nx as f64).max(lengths(problem)[1] / ny as f64));
    let size = by_count.or(settings.size).or(plan.goal.is_none().then(|| breadth(problem) / ACROSS[1]));
    plan.shape = Shape::Triangle;
    plan.tiling = match size.filter(|_| !geometry.is_file()) {
        Some(size) => Some(tiling(problem, geometry, size, &sampler.required, plan.degree)?),
        None => sampler.tiling.clone(),
    };
    Ok(())
}

/// Whether there is a wall, and nothing that the change of variable cannot take.
fn suits_kirchhoff(survey: &Survey) -> bool {
    wall_roots(survey).iter().any(Option::is_some) && kirchhoff::check(survey.problem).is_ok()
}
