//! The collocation methods of an interval.

use super::{Plan, Survey, features, wall_roots};
use crate::error::{Error, Result, Warning, WarningCode};
use crate::formula::{Expr, Formula, SOLUTION, Var};
use crate::linalg::Solver;
use crate::mesh::{Mesh, is_bent};
use crate::method::collocation::{Collocation, is_sealed};
use crate::method::{Form, Method};
use crate::problem::{Diffusion, GridMap, Name, Problem};
use crate::solve::log::Log;
use crate::text::cited;
use std::sync::Arc;

const LEAST_DEGREE: usize = 3;
/// The degree when the method is left open.
const CHOSEN_DEGREE: usize = 8;

/// The method for an interval when none is named. Other settings than these ask for a fixed mesh or a particular
/// solve, and get finite elements.
pub fn preferred(problem: &Problem, survey: &Survey, log: &Log) -> Name {
    let settings = &problem.method;
    let suits = |&key: &&str| match key {
        "tolerance" | "nonlinear_tolerance" => true,
        "degree" => settings.degree >= Some(LEAST_DEGREE),
        "cells" | "size" | "refine" => settings.tolerance.is_some(),
        _ => false,
    };
    let open = problem.time.is_none() && settings.given.iter().all(suits);
    let followed = log.warnings.iter().all(|warning| warning.code != WarningCode::Unresolved);
    if open && followed && is_smooth(survey) { Name::Collocation } else { Name::Fem }
}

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
fn in_flux(problem: &Problem) -> impl Iterator<Item = &Formula> {
    let Diffusion::Scalar(a) = &problem.equation.a else { unreachable!("an interval has no tensors") };
    [a, &problem.equation.b[0]].into_iter()
}

/// Whether it takes a decision on u or its slope. Such decisions on position are what `one_sided` changes.
fn steps_with_solution(expr: &Expr) -> bool {
    if !expr.depends_on(&SOLUTION) {
        return false;
    }
    let var = |var| expr.graph().var(var);
    let moved = expr.substitute(&[(Var::X, var(Var::S)), (Var::U, var(Var::X)), (Var::Ux, var(Var::Y))]);
    moved.one_sided() != moved
}

/// Sets what the method leaves open, and refuses what it cannot take.
pub fn settle(plan: &mut Plan, problem: &Problem, survey: &Survey, log: &mut Log) -> Result<()> {
    let (settings, name) = (&problem.method, plan.name);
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

pub fn build<'a>(plan: &Plan, form: &'a Form<'a>, mesh: Arc<Mesh>) -> Result<Box<dyn Method + 'a>> {
    Ok(Box::new(Collocation::new(form, plan.name, mesh, plan.degree, &plan.required[0])?))
}

impl Plan {
    /// The same method between other vertices.
    pub fn on(&self, vertices: Vec<f64>) -> Self {
        Self { cells: [vertices.len() - 1, 1], refine: 0, adapted: Some(vertices), ..self.clone() }
    }
}
