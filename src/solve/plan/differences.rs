//! What finite differences take, and the schemes that each method suits.

use super::Plan;
use crate::basis::Shape;
use crate::error::{Error, Result};
use crate::problem::{Convection, Kind, Name, Problem};
use crate::text::{Text, cited};

/// Why they cannot take a problem's domain or its equations.
fn obstacle(problem: &Problem, floats: bool) -> Option<(&str, Text)> {
    let jumps = |line: &'_ crate::problem::Interface| {
        line.value.is_some() || line.resistance.is_some() || line.flux.as_ref().is_some_and(|it| it.kind == Kind::Slope)
    };
    let is_oblique = problem.conditions().any(|it| it.oblique.is_some());
    Some(match () {
        () if problem.domain.geometry.is_some() => (
            "method.name",
            text!(
                "The method {name} needs an interval or a plain rectangle. Use fem for this domain.",
                name = cited(Name::Differences)
            ),
        ),
        () if problem.unknowns.iter().any(|it| it.structure.multiplier) => {
            ("method.name", text!("Differences on one grid leave a pressure undetermined. Use the method fem."))
        }
        () if problem.interfaces.iter().any(jumps) => {
            ("interfaces", text!("Differences take only a jump of the flux across an interface. Use the method fem."))
        }
        () if floats || is_oblique || problem.system.as_ref().is_some_and(|it| it.obstacle.is_some()) => {
            let solves =
                |it: &Name| !floats && problem.system.as_ref().is_some_and(|own| own.methods(problem).contains(it));
            let other = cited([Name::Dg, Name::Collocation].into_iter().find(solves).unwrap_or(Name::Fem));
            (
                "method.name",
                text!(
                    "The method {name} cannot take this system. Use {other}.",
                    name = cited(Name::Differences),
                    other
                ),
            )
        }
        () if problem.method.degree.is_some_and(|degree| degree > 1) => {
            ("method.degree", text!("Differences have no degree to raise. Remove it, or use the method fem."))
        }
        () if problem.method.convection == Some(Convection::Upwind)
            && problem.transport().is_some_and(|it| it.is_coupled) =>
        {
            (
                "method.convection",
                text!(
                    "The waves of this system run in several directions, so no side is upwind. Use the scheme lax-friedrichs or lax-wendroff, or the method dg."
                ),
            )
        }
        () => return None,
    })
}

/// Sets what they leave open, and refuses what they cannot take. The grid stays as it was asked for.
pub fn settle(plan: &mut Plan, problem: &Problem, floats: bool) -> Result<()> {
    if let Some((field, message)) = obstacle(problem, floats) {
        return Err(Error::unsupported(field, message));
    }
    (plan.degree, plan.required) = (1, Default::default());
    plan.shape = if problem.dimension() == 1 { Shape::Interval } else { Shape::Quad };
    Ok(())
}

/// Refuses a scheme that does not suit the method.
pub fn check_scheme(plan: &Plan, problem: &Problem) -> Result<()> {
    let Some(scheme) = problem.time.map(|time| time.scheme) else { return Ok(()) };
    let message = match scheme {
        _ if scheme.is_lax() && plan.name != Name::Differences => {
            text!("This scheme is a stencil of finite differences. Use the method differences, or another scheme.")
        }
        _ if scheme.is_lax() && problem.method.convection == Some(Convection::Upwind) => {
            text!("This scheme has central differences of its own. Remove method.convection, or use explicit-euler.")
        }
        _ if scheme.steps_rates() && !plan.has_mass() => text!(
            "This scheme needs a plain mass matrix. Use the method fem or differences, with no change of variable, or an implicit scheme."
        ),
        _ => return Ok(()),
    };
    Err(Error::unsupported("time.scheme", message))
}
