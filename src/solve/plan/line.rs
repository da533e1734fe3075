//! The collocation methods of an interval.

use super::{Plan, contacts};
use crate::error::{Error, Result, Warning, WarningCode};
use crate::formula::Formula;
use crate::linalg::Solver;
use crate::mesh::is_bent;
use crate::method::collocation::is_sealed;
use crate::problem::{GridMap, Name};
use crate::solve::log::Log;
use crate::survey::smoothness::{in_flux, is_smooth, steps_with_solution};
use crate::survey::{Survey, wall_roots};
use crate::text::cited;

/// A cell has u and its slope at both ends, which takes a cubic.
const LEAST_DEGREE: usize = 3;
/// The degree when the method is left open. It is high, since that is done only for smooth solutions.
const CHOSEN_DEGREE: usize = 8;

/// The method for an interval when none is named. Other settings than these ask for a fixed mesh or a particular
/// solve, and get finite elements.
pub fn preferred(survey: &Survey, log: &Log) -> Name {
    let (problem, settings) = (survey.problem, &survey.problem.method);
    let suits = |&key: &&str| match key {
        "tolerance" | "nonlinear_tolerance" => true,
        "degree" => settings.degree >= Some(LEAST_DEGREE),
        "cells" | "size" | "refine" => settings.tolerance.is_some(),
        _ => false,
    };
    let open = problem.time.is_none() && settings.given.iter().all(suits);
    let followed = log.warnings.iter().all(|warning| warning.code != WarningCode::Unresolved);
    if open && followed && is_smooth(survey) && contacts::suit_collocation(survey) {
        Name::Collocation
    } else {
        Name::Fem
    }
}

/// Sets what the method leaves open, and refuses what it cannot take.
pub fn settle(plan: &mut Plan, survey: &Survey, log: &mut Log) -> Result<()> {
    let (problem, settings, name) = (survey.problem, &survey.problem.method, plan.name);
    plan.degree = settings.degree.unwrap_or(if settings.name.is_some() { LEAST_DEGREE } else { CHOSEN_DEGREE });
    if settings.name.is_none() {
        return Ok(());
    }
    let lost = |formula: &&Formula| {
        let about = |it: &Warning| it.code == WarningCode::Unresolved && it.field.as_ref() == Some(&formula.field);
        steps_with_solution(&formula.expr) || log.warnings.iter().any(about)
    };
    let walls = wall_roots(survey);
    let (field, message) = if name == Name::Optimal {
        (
            "method.name",
            text!("The method optimal is for rectangles. On an interval, use trefftz-herrera or collocation."),
        )
    } else if plan.degree < LEAST_DEGREE {
        (
            "method.degree",
            text!("The method {name} needs degree 3 or more. Raise it, or use the method fem.", name = cited(name)),
        )
    } else if settings.solver.is_some_and(|solver| solver != Solver::BandLu) {
        let message = text!(
            "The matrix of the method {name} is not symmetric. Use band-lu, or the method fem.",
            name = cited(name)
        );
        ("method.solver", message)
    } else if matches!(&settings.grid[0], Some(GridMap::Listed(cells)) if cells.iter().any(is_bent)) {
        let message = text!(
            "The method {name} cannot take mid-nodes away from the middle. List only the vertices, or use the method fem.",
            name = cited(name)
        );
        ("method.grid.x", message)
    } else if let Some(formula) = in_flux(problem).find(lost) {
        let message = text!(
            "This can jump inside a cell, where the method {name} would not see it and would give a wrong answer. Smooth \
             the jump with tanh, write a kink with min, max or abs, or use the method fem.",
            name = cited(name)
        );
        (formula.field.as_str(), message)
    } else if name == Name::TrefftzHerrera && (0..2).any(|end| is_sealed(problem, end) || walls[end].is_some()) {
        let message = text!(
            "The method trefftz-herrera cannot take an end at which a or the radius is 0, since the value there drops \
             out of its equations. Use collocation or overlapping."
        );
        ("method.name", message)
    } else {
        if walls.iter().flatten().any(|root| root.is_finite()) && plan.goal.is_none() {
            let message = text!(
                "a vanishes at an end that holds a value, so u grows like a root there, and collocation converges very \
                 slowly. Leave the method to Malla, or use fem with the treatment mapped."
            );
            log.warn(Warning::new(WarningCode::Unresolved, message).at("method.name"));
        }
        return Ok(());
    };
    Err(Error::unsupported(field, message))
}
