//! The methods that take a system, and the degrees that it needs.

use super::settings::Plan;
use crate::error::{Error, Result};
use crate::formula::Var;
use crate::problem::{Name, Nonlinear, Problem, Treatment};
use crate::survey::Sampler;
use crate::text::cited;

/// From this degree on, triangles do not lock as a solid becomes incompressible (Scott and Vogelius 1985).
const UNLOCKED: usize = 4;
/// A solid that resists a change of volume this many times more than shear is nearly incompressible.
const STIFF: f64 = 10.0;

/// Refuses the settings that are for scalar problems alone.
fn check_settings(problem: &Problem) -> Result<()> {
    let settings = &problem.method;
    let asked = [
        ("method.treatment", settings.treatment.is_some_and(|treatment| treatment != Treatment::Regular)),
        ("method.streamline", settings.streamline == Some(true)),
        ("method.nonlinear", settings.nonlinear == Nonlinear::Picard),
        ("time.lumped", problem.time.is_some_and(|time| time.lumped)),
    ];
    asked.into_iter().filter(|key| key.1).try_for_each(|(field, _)| problem.scalar_for(field).map(drop))
}

/// Collocation for a steady problem on a line, and wherever finite elements cannot go.
pub fn method(problem: &Problem, floats: bool) -> Result<Name> {
    check_settings(problem)?;
    let obstacle = problem.system.as_ref().and_then(|system| system.obstacle.as_ref());
    let takes = |name: Name| !floats && problem.system.as_ref().is_some_and(|it| it.methods(problem).contains(&name));
    let is_line = takes(Name::Collocation);
    let is_smooth =
        problem.time.is_none() && problem.eigen.is_none() && problem.method.degree.is_none_or(|degree| degree >= 3);
    match problem.method.name {
        None | Some(Name::Dg) if problem.transport().is_some() => Ok(Name::Dg),
        None if obstacle.is_some() || is_line && is_smooth => Ok(Name::Collocation),
        None => Ok(Name::Fem),
        Some(Name::Fem) => obstacle.map_or(Ok(Name::Fem), |obstacle| {
            let other = cited(if problem.transport().is_some() { Name::Dg } else { Name::Collocation });
            let message =
                text!("The method fem cannot take this, and {other} can. {cause}", other, cause = obstacle.message);
            Err(Error { message: Box::new(message), ..obstacle.clone() })
        }),
        Some(name) if takes(name) => Ok(name),
        Some(name) => {
            let (name, other) = (
                cited(name),
                cited([Name::Dg, Name::Collocation].into_iter().find(|&it| takes(it)).unwrap_or(Name::Fem)),
            );
            Err(Error::unsupported(
                "method.name",
                text!("The method {name} cannot take this system. Use {other}.", name, other),
            ))
        }
    }
}

/// Whether a vector's flux answers a stretch far more than a shear.
fn is_nearly_incompressible(sampler: &Sampler) -> bool {
    let is_stiff = |[u, _]: [usize; 2]| {
        let flux = &sampler.problem.unknowns[u].balance.flux.diffusive;
        let ratio = flux[0].derivative(Var::partial(u, 0)) / flux[1].derivative(Var::partial(u, 1));
        sampler.span(&sampler.interior, &ratio, &[]).most > STIFF
    };
    sampler.problem.vectors().into_iter().any(is_stiff)
}

/// Sets what a system needs of a plan that was made as for one equation.
pub fn settle(plan: &mut Plan, sampler: &Sampler) -> Result<()> {
    let (problem, settings) = (sampler.problem, &sampler.problem.method);
    if problem.variables().are_ordinary() {
        (plan.degree, plan.cells, plan.refine, plan.goal) = (1, [1; 2], 0, None);
    } else if plan.name == Name::Differences {
        return Ok(());
    } else if problem.system.is_some() && ![Name::Fem, Name::Dg].contains(&plan.name) {
        let least = 1 + problem.unknowns.iter().map(|it| it.structure.order).fold(1, usize::max);
        if settings.degree.is_some_and(|degree| degree < least) {
            let message =
                text!("The method {name} needs degree {least} or more here. Raise it.", name = cited(plan.name), least);
            return Err(Error::unsupported("method.degree", message));
        }
        let usual =
            if settings.name.is_some() { 3 } else { plan.degree.max(if problem.time.is_some() { 6 } else { 4 }) };
        plan.degree = settings.degree.unwrap_or(usual);
    } else if settings.degree.is_none() && settings.name.is_none() && is_nearly_incompressible(sampler) {
        plan.degree = plan.degree.max(UNLOCKED);
    }
    // Every unknown needs a degree of its own that can rise, or a richer solve would say nothing of its error.
    plan.degree = problem.unknowns.iter().fold(plan.degree, |degree, unknown| degree.max(1 + unknown.degree_below));
    Ok(())
}
